from datetime import date
from io import BytesIO

import pytest
from PIL import Image

from rulebook.content import Content, Local
from rulebook.editing.books import create_book
from rulebook.publishing import withdraw_edition
from rulebook.roles import area_named
from tests.books import draft, publish, publish_first


@pytest.fixture
def plan(book, client, driver, set_clock):
    set_clock("2027-02-01")
    client.force_login(driver)
    return lambda: client.get("/offline/books/RB/plan?mine").json()


def test_the_plan_has_todays_edition_and_the_coming_ones_but_no_draft(book, plan):
    for day in ("2021-01-01", "2027-03-01", "2027-03-01", "2027-04-01", "2027-05-01", "2027-06-01"):
        publish(book, day, {"103": f"Call, edition {book.editions.count() + 1}."})
    draft(book, "2027-07-01", {"103": "Wave."})
    editions = [(edition["label"], "parts" in edition) for edition in plan()["book"]["editions"]]
    assert editions == [("2", True), ("4", True), ("5", True), ("6", True), ("7", False)]


def test_a_part_holds_my_rules_and_the_other_roles_steps_only(plan, client):
    part = client.get(plan()["book"]["editions"][0]["parts"][0]).json()
    rules = {rule["number"]: rule for rule in part["rules"]}
    assert "Watch the line ahead." in rules["OR.DEF.2"]["html"]
    assert "Log the caution" not in str(part)
    assert [number for number, rule in rules.items() if rule["isFolded"]] == ["104"]
    assert part["stems"]["passing"] == "pass"


def test_no_part_of_a_withdrawn_edition_or_a_private_book_is_served(book, plan, client, author):
    coming = publish(book, "2027-03-01", {"103": "Wave."})
    current, withdrawn = (edition["parts"][0] for edition in plan()["book"]["editions"])
    withdraw_edition(coming, "Too soon.", by=None)
    client.force_login(author)
    assert client.get(withdrawn).status_code == 404
    client.logout()
    assert [client.get(url).status_code for url in (current, "/offline/books/RB/plan")] == [302, 302]


def test_another_books_instructions_come_for_my_area_with_the_days_of_each_wording(plan, driver):
    def local(number, area):
        return None, Content(number, text="Use the telephone.", local=Local("RB", "103", (area,), date(2027, 2, 10)))

    other = create_book("LOCAL", by=None)
    publish_first(other, [local("L1", "North"), local("L2", "South")])
    publish(other, "2027-03-01", {"L1": "Use the radio."})
    driver.staff.areas.add(area_named("North"))
    assert [(i["text"], i["first"], i["last"]) for i in plan()["book"]["editions"][0]["instructions"]] == [
        ("Use the telephone.", "2027-02-10", "2027-02-28"),
        ("Use the radio.", "2027-03-01", "9999-12-31"),
    ]


def test_only_the_shells_own_files_are_served_under_its_version(plan, client):
    script = next(url for url in plan()["shell"]["files"] if url.endswith("js/offline/finding.js"))
    assert client.get(script)["Content-Type"] == "text/javascript"
    assert client.get(script.replace("js/offline/finding.js", "../manage.py")).status_code == 404


def test_the_manifest_has_icons_of_the_sizes_that_it_states(client, db):
    manifest = client.get("/manifest.webmanifest").json()
    sizes = {icon["sizes"]: Image.open(BytesIO(client.get(icon["src"]).content)).size for icon in manifest["icons"]}
    assert (manifest["display"], sizes) == ("standalone", {"192x192": (192, 192), "512x512": (512, 512)})
