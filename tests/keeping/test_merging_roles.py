import json

import pytest

from lineside.record.verifying import verify_record
from rulebook.editions import changes_in, outline_of
from rulebook.exporting.formats import export_edition
from rulebook.keeping.roles import merge_role, remove_role
from rulebook.library import edition_in_force
from rulebook.models import Role
from rulebook.publishing import digest_edition, publish_edition
from rulebook.refusals import Refused
from rulebook.review import approve_edition, submit_for_review
from rulebook.roles import find_role, save_role
from tests.books import draft, publish
from tests.briefings.doing import acknowledge, owed

MISSPELT = {"105": {"roles": ("Drvier",)}}
BOTH = ["Call the signal box.", "Proceed as"]


@pytest.fixture
def edition(book):
    return publish(book, "2021-01-01", MISSPELT)


def merge(name="Drvier", into="Driver"):
    merge_role(find_role(name), find_role(into), by=None)


def read(client, address="/books/RB/chapters/2"):
    page = client.get(address).text
    return [words for words in (*BOTH, "Dictate") if words in page]


def test_people_of_either_role_read_the_rules_of_both_at_once(edition, client, driver, make_user, administrator):
    other = make_user("relief", roles=["Drvier"])
    client.force_login(driver)
    assert read(client) == BOTH[:1]
    client.force_login(administrator)
    client.post(f"/roles/{find_role('Drvier').pk}/merge", {"into": find_role("Driver").pk})
    for person in (driver, other):
        client.force_login(person)
        assert read(client) == BOTH
    assert [role.name for role in other.staff.roles.all()] == ["Driver"]
    assert "Proceed" in client.get("/search/?q=says").text
    assert [read(client, f"/books/RB/chapters/2?role={name}") for name in ("Drvier", "Signaller")] == [
        BOTH,
        ["Dictate"],
    ]


def test_editions_say_what_they_said_and_seals_and_approvals_hold(edition, author, approver):
    coming = draft(edition.book, "2099-01-01", {"103": {"roles": ("Drvier",)}}, author)
    submit_for_review(coming, by=author)
    approve_edition(coming, by=approver, seen_digest=digest_edition(coming))
    before = export_edition(edition, "json"), len(changes_in(edition))
    merge()
    edition = edition_in_force(edition.book)
    assert (export_edition(edition, "json"), len(changes_in(edition))) == before
    assert digest_edition(edition) == edition.digest
    publish_edition(coming, by=approver)
    assert verify_record().problems == []


def test_a_role_that_took_in_another_can_be_merged_in_its_turn(edition):
    merge()
    merge("Driver", "Signaller")
    extract = json.loads(export_edition(edition_in_force(edition.book), "json", [find_role("Drvier").pk]))
    assert [rule["number"] for rule in extract["rules"] if rule["kind"] == "step"] == ["103", "104", "105"]
    assert Role.objects.get().aliases == ["Driver", "Drvier"]


def test_a_device_and_a_session_that_remember_the_former_role_miss_nothing(edition, client, driver):
    former = find_role("Drvier").pk
    client.force_login(driver)
    client.get("/books/RB/?role=Drvier")
    merge()
    assert set(BOTH) <= set(read(client))
    plan = client.get(f"/offline/books/RB/plan?roles={former},{find_role('Signaller').pk}").json()
    assert plan["book"]["editions"][0]["roles"] == ["Driver", "Signaller"]


def test_a_rule_for_both_roles_can_still_be_edited(book):
    publish(book, "2021-01-01", {"105": {"roles": ("Driver", "Drvier")}})
    merge()
    entry = outline_of(draft(book, "2099-01-01", {"105": "Go."})).find("105")
    assert (entry.content.roles, set(entry.role_ids)) == (("Driver", "Drvier"), {find_role("Driver").pk})


def test_only_a_role_that_nothing_uses_is_removed(book, make_user):
    make_user("guard", roles=["Guard"])
    draft(book, "2099-01-01", {"103": {"roles": ("Pilot",)}, "104": {"roles": ("All", "Lookout")}})
    for name in ("Guard", "Pilot", "Lookout", "Driver"):
        with pytest.raises(Refused, match="in use"):
            remove_role(find_role(name), by=None)
    remove_role(save_role(Role(), "Typo", [], by=None), by=None)
    assert not Role.objects.filter(name="Typo").exists()


def test_a_role_is_not_merged_into_itself_or_twice(edition):
    former, driver = find_role("Drvier"), find_role("Driver")
    with pytest.raises(Refused, match="another role"):
        merge_role(driver, driver, by=None)
    merge()
    with pytest.raises(Refused, match="merged or removed meanwhile"):
        merge_role(driver, former, by=None)


def test_a_merger_briefs_people_on_the_rules_that_they_gain_and_on_no_others(edition, client, driver, signaller):
    for person in (driver, signaller):
        acknowledge(client, person)
    merge()
    assert (owed(client, driver), owed(client, signaller)) == ([("105", "")], [])
