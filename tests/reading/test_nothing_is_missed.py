"""Role views, local instructions and editions of one day must never hide a rule, or show one out of its setting."""

from datetime import date

import pytest

from rulebook.content import Content, Local
from rulebook.editing.books import create_book
from rulebook.editing.places import Place
from rulebook.editing.rules import add_rule, move_rule
from rulebook.refusals import Refused
from rulebook.roles import find_role, save_role
from tests.books import amend, draft, publish, publish_first, rule_id


@pytest.fixture
def as_driver(client, book, driver):
    client.force_login(driver)
    return client


def beside(number, ends_on=None):
    return {"text": "Sound the horn.", "local": Local("RB", number, ("North",), date(2020, 1, 1), ends_on)}


@pytest.mark.parametrize(("number", "chapter"), [("OR.DEF.3", "1"), ("104", "2")])
def test_a_drivers_local_instruction_shows_beside_a_signallers_rule(as_driver, book, number, chapter):
    publish(book, "2021-01-01", {"L1": beside(number) | {"roles": ("Driver",)}})
    assert "Sound the horn." in as_driver.get(f"/books/RB/chapters/{chapter}").text


def test_a_rule_for_everyone_is_not_shown_without_the_rule_that_it_stands_under(as_driver, book):
    publish(book, "2021-01-01", {"OR.DEF.10": {"roles": ("Signaller",)}, "OR.DEF.2": {"roles": ("Signaller",)}})
    assert 'lang="en">Caution speed</h3>' in as_driver.get("/books/RB/chapters/1").text


def test_an_instruction_that_supplements_another_shows_in_its_own_place(as_driver):
    book = create_book("LI", by=None)
    first, second = (Local("LI", number, ("North",), date(2020, 1, 1)) for number in ("1", "L1"))
    rules = [Content("1", text="Stop."), Content("L1", text="Horn.", local=first)]
    publish_first(book, [(None, content) for content in (*rules, Content("L2", text="Twice at night.", local=second))])
    assert "Twice at night." in as_driver.get("/books/LI/chapters/1").text


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda e: add_rule(e, Content(text="Twice."), Place("under", rule_id(e, "L1")), by=None), "one rule"),
        (lambda e: move_rule(e, rule_id(e, "105"), Place("under", rule_id(e, "L1")), by=None), "one rule"),
        (lambda e: amend(e, {"100": beside("OR.DEF.1")}), "one rule"),
        (lambda e: amend(e, {"105": beside("105")}), "cannot supplement itself"),
        (lambda e: amend(e, {"L2": beside("L1")}), "is a local instruction itself"),
    ],
)
def test_a_local_instruction_cannot_be_put_where_it_would_not_lapse_or_not_show(book, attempt, message):
    with pytest.raises(Refused, match=message):
        attempt(draft(book, "2099-01-01", {"L1": beside("103")}))


def test_the_timeline_does_not_call_a_lapsed_instruction_in_force(as_driver, book):
    publish(book, "2021-01-01", {"L1": beside("103", date(2021, 1, 31))})
    page = as_driver.get("/books/RB/timeline/L1").text
    assert "From 2020-01-01 to 2021-01-31." in page
    assert "In force" not in page.split("<h1>")[1]


@pytest.fixture
def corrected(book):
    publish(book, "2099-01-01", {"OR.DEF.1": "Run at 250 km/h.", "103": "Ring the box."})
    publish(book, "2099-01-01", {"OR.DEF.1": "Run at 25 km/h."})


def test_the_coming_text_is_that_of_the_last_correction(as_driver, corrected):
    address = as_driver.get("/books/RB/rules/OR.DEF.1").context["coming_url"]
    assert as_driver.get(address).context["entry"].content.text == "Run at 25 km/h."


def test_an_edition_corrected_before_its_day_says_that_it_will_never_be_in_force(as_driver, corrected):
    assert "Edition 3 takes its place from the same day." in as_driver.get("/books/RB/?edition=2").text


def test_a_corrections_changes_do_not_hide_the_other_changes_of_its_day(as_driver, corrected):
    page = as_driver.get("/books/RB/changes?edition=3").text
    assert (
        "<ins>Ring</ins>" in page,
        page.count("This wording does not hold."),
    ) == (True, 1)
    assert as_driver.get("/books/RB/?edition=3").context["change_count"] == 3


def test_a_name_that_rules_print_cannot_be_taken_from_its_role(book, administrator):
    role = save_role(find_role("Driver"), "Train driver", [], by=administrator)
    with pytest.raises(Refused, match="“Driver” is printed on rules"):
        save_role(role, "Train driver", ["Unused"], by=administrator)
    save_role(role, "Train driver", ["Driver", "Unused"], by=administrator)
    assert save_role(role, "Train driver", ["Driver"], by=administrator).aliases == ["Driver"]
