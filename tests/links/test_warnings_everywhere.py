"""Whoever reads a translation misses nothing that a reader of the original is told."""

from datetime import date
from io import BytesIO
from zipfile import ZipFile

import pytest

from lineside.accounts.tokens import create_token
from links.linking import remove_link
from links.models import Link
from rulebook.content import Content, Local
from rulebook.editing.books import change_book, create_book
from rulebook.editing.places import Place
from rulebook.editing.rules import add_rule
from rulebook.editions import changes_in
from rulebook.exporting.formats import export_edition
from rulebook.importing.books import import_book
from rulebook.library import find_book, shelf_of
from rulebook.publishing import publish_without_review
from rulebook.roles import find_role
from tests.books import draft, publish, publish_first, rule_id
from tests.briefings.doing import issue_notice
from tests.links.shorthand import statuses, translation_of
from tests.links.test_translations import BEHIND, SLOWER, everywhere, paper_in_english

NOTICE, DIFFER = "Go at 20 km/h.", "figures in this translation differ"


def planned(client, code):
    plan = client.get(f"/offline/books/{code}/plan?roles=").json()
    return plan.get("book", plan)


def local_to(code, number, ends_on=None):
    return Local(code, number, (), date(2020, 1, 1), ends_on)


@pytest.mark.parametrize("issued_for", ["RB", "IT", "DE"])
def test_a_late_notice_stands_beside_its_rule_in_every_language(book, italian, approver, driver, client, issued_for):
    books = {"RB": book, "IT": italian, "DE": translation_of(book, "DE", "de")}
    client.force_login(driver)
    assert NOTICE not in client.get("/books/IT/chapters/1").text
    issue_notice(books[issued_for], approver, "2026-06-03T18:00", rule="OR.DEF.1")
    for code in books:
        pages = [client.get(f"/books/{code}/{page}").text for page in ("rules/OR.DEF.1", "chapters/1", "chapters/2")]
        assert [page.count(NOTICE) for page in pages] == [1, 1, 0]
        assert (f"Supplements {issued_for} OR.DEF.1" in pages[0]) == (code != issued_for)
        [kept] = planned(client, code)["editions"][0]["instructions"]
        assert kept["beside"] and NOTICE in kept["html"]


def test_a_private_notice_is_not_shown_through_a_public_translation(book, italian, approver, client):
    change_book(italian, is_public=True, by=None)
    issue_notice(book, approver, "2026-06-03T18:00", rule="OR.DEF.1")
    for address in ("/books/IT/rules/OR.DEF.1", "/api/v1/books/IT/rules", "/offline/books/IT/plan?roles="):
        answer = client.get(address)
        assert answer.status_code == 200 and NOTICE not in answer.text


def test_another_books_instruction_follows_a_renumbered_or_untranslated_rule(book, italian, driver, client):
    publish(italian, "2026-01-01", {"OR.DEF.1": {"number": "N.1"}, "OR.DEF.2": None})
    rules = [Content(f"L{n}", text=f"Mind gate {n}.", local=local_to("RB", f"OR.DEF.{n}")) for n in (1, 2)]
    publish_first(create_book("YARD", by=None), [(None, rule) for rule in rules])
    client.force_login(driver)
    assert "Mind gate 1." in client.get("/books/IT/rules/N.1").text
    assert "Mind gate 2." in client.get("/books/IT/chapters/1").text


def test_a_translated_instruction_stands_for_the_originals_until_their_dates_part(db, driver, client):
    book = create_book("RB", by=None)
    local = Content("2", text="Mind the gate.", local=local_to("RB", "1", date(2026, 7, 1)))
    publish_first(book, [(None, Content("1", text="Stop.")), (None, local)])
    translation_of(book, "IT", "it")
    client.force_login(driver)
    page = client.get("/books/IT/rules/1").text
    assert "IT: Mind the gate." in page and page.count("Mind the gate.") == 1
    publish(book, "2026-06-01", {"2": {"local": local_to("RB", "1")}})
    assert "Mind the gate." in client.get("/books/IT/rules/1?on=2026-08-01").text


def test_readers_are_warned_of_figures_that_differ(book, italian, driver, client):
    publish(italian, "2026-01-01", {"OR.DEF.1": "Vai a 60 km/h."})
    client.force_login(driver)
    assert [DIFFER in words and "The original says" in words for words in everywhere(client)] == [True] * 4
    change_book(italian, is_public=True, by=None)
    client.logout()
    assert [DIFFER in words and "The original says" not in words for words in everywhere(client)] == [True] * 4


def test_a_briefing_and_the_api_warn_of_a_rule_that_is_behind(book, italian, driver, client):
    def warnings(**headers):
        found = client.get("/api/v1/books/IT/rules/OR.DEF.1", headers=headers).json()["translation_warnings"]
        return [(each["what"], each["original_text"]) for each in found]

    def sheet_url():
        return next(b for b in planned(client, "IT")["briefings"] if b["code"] == "IT")["sheets"][0]["url"]

    token = {"Authorization": f"Bearer {create_token('cab', may_write=False, by=driver)}"}
    client.force_login(driver)
    before = sheet_url()
    assert BEHIND not in client.get("/books/IT/briefing").text and warnings(**token) == []
    publish(book, "2026-01-01", SLOWER)
    assert sheet_url() != before
    for address in ("/books/IT/briefing", sheet_url()):
        assert BEHIND in client.get(address).text and "Run at 25" in client.get(address).text
    assert warnings(**token) == [("behind", "Run at 25 km/h.")]
    change_book(italian, is_public=True, by=None)
    client.logout()
    assert warnings() == [("behind", None)]


@pytest.mark.parametrize(("format", "ending"), [("json", "json"), ("markdown", "md"), ("csv", "csv"), ("docx", "docx")])
def test_an_export_names_what_is_behind_and_still_imports_unchanged(book, italian, format, ending):
    def exported():
        data = export_edition(italian.editions.get(), format)
        if isinstance(data, str):
            return data.encode(), data
        return data, ZipFile(BytesIO(data)).read("word/document.xml").decode()

    warning = "does not match its original, or soon will not, at OR.DEF.1."
    if format == "docx":
        warning = "non corrisponde all’originale, o presto non corrisponderà, in OR.DEF.1."
    assert warning[:25] not in exported()[1]
    publish(book, "2026-01-01", SLOWER)
    data, words = exported()
    assert warning in words
    imported = import_book(data, f"it.{ending}", code="IT", label="2", by=None)
    assert list(changes_in(imported.edition)) == []


def test_a_removed_link_counts_for_the_days_on_which_it_stood(book, regulation, author, set_clock, client):
    set_clock("2026-09-01")
    remove_link(Link.objects.get(), "Another book covers it.", by=author)
    days = ("2026-05-31", "2026-06-01", "2026-08-31", "2026-09-01")
    assert [statuses(book, regulation, day)["1.1"] for day in days] == ["open", "met", "met", "open"]
    client.force_login(author)
    assert "The link was removed on 2026-09-01." in client.get("/books/RB/compliance/REG?on=2026-07-01").text


def for_drivers(client):
    """The first chapter on screen, on a device and on paper."""
    role = find_role("Driver").pk
    plan = client.get(f"/offline/books/IT/plan?roles={role}").json()
    part = plan.get("book", plan)["editions"][0]["parts"][0]
    paper = paper_in_english(export_edition(shelf_of(find_book("IT")).in_force(), "pdf", [role]))
    return [client.get("/books/IT/chapters/1").text, client.get(part).text, paper]


def test_a_rule_that_the_original_gives_to_the_readers_role_is_not_hidden(book, italian, driver, client):
    client.force_login(driver)
    assert ["Log the caution" in words for words in for_drivers(client)] == [False] * 3
    publish(book, "2026-01-01", {"OR.DEF.3": {"roles": ("Driver", "Signaller")}})
    assert ["Log the caution" in words and BEHIND in words for words in for_drivers(client)] == [True] * 3


def test_an_untranslated_rule_is_not_hidden_with_another_roles_rule_before_it(book, italian, driver, client):
    edition = draft(book, "2026-01-01", {}, is_imported=True)
    horn = Content("OR.DEF.4", text="Sound the horn.", roles=("Driver",))
    add_rule(edition, horn, Place("after", rule_id(edition, "OR.DEF.3")), by=None)
    publish_without_review(edition)
    client.force_login(driver)
    assert ["Sound the horn." in words for words in for_drivers(client)] == [True] * 3


def test_a_rule_translated_for_the_wrong_role_is_shown_with_a_warning(italian, driver, client):
    publish(italian, "2026-01-01", {"OR.DEF.2": {"roles": ("Signaller",)}})
    client.force_login(driver)
    assert "The original of this rule is for other roles" in client.get("/books/IT/chapters/1").text
