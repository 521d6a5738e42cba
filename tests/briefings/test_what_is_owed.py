from datetime import UTC, date, datetime

import pytest
from django.contrib.auth.models import User

from lineside.record.verifying import verify_record
from rulebook.briefings import positions
from rulebook.briefings.acknowledging import acknowledge_edition
from rulebook.briefings.due import outstanding_for
from rulebook.content import Content, Local
from rulebook.editing.books import create_book
from rulebook.editing.drafts import describe_draft
from rulebook.models.briefings import Acknowledgement, KeptWording, Receipt, Showing
from rulebook.publishing import publish_without_review, withdraw_edition
from rulebook.sealing import seal
from tests.books import amend, draft, publish, publish_first
from tests.briefings.doing import acknowledge, form_on, give, move, owed, urgent

BRIEFING = "/books/RB/briefing"


@pytest.fixture
def briefed(book, client, driver, signaller, set_clock):
    """The driver and the signaller have read edition 1."""
    set_clock("2027-01-15")
    for user in (driver, signaller):
        acknowledge(client, user)


def test_a_newcomer_is_shown_the_rules_of_their_role_with_the_changes_first(coming, client, driver):
    assert owed(client, driver)[:2] == [("OR.DEF.1", ""), ("OR.DEF.1", "Changed")]
    assert {"OR.DEF.2", "103"} <= (numbers := {number for number, _ in owed(client, driver)})
    assert not {"OR.DEF.3", "104"} & numbers
    acknowledge(client, driver)
    assert (owed(client, driver), outstanding_for(driver)) == ([], [])


def test_a_new_role_briefs_its_rules_and_takes_the_tick_away(briefed, book, client, signaller):
    publish(book, "2027-03-01", {"104": "Dictate slowly.", "105": "Proceed at 10 km/h."})
    acknowledge(client, signaller)
    assert "✓ Acknowledged" in client.get(f"{BRIEFING}?edition=2").text
    give(signaller, ["Driver"])
    assert owed(client, signaller) == [("105", ""), ("105", "Changed"), ("OR.DEF.2", ""), ("103", "")]
    assert "✓ Acknowledged" not in client.get(f"{BRIEFING}?edition=2").text
    acknowledge(client, signaller)
    give(signaller, ["Signaller"])
    assert owed(client, signaller) == []


def test_a_page_counts_only_for_what_stood_on_it(briefed, book, client, signaller):
    publish(book, "2027-03-01", {"104": "Dictate slowly."})
    form = form_on(client.get(BRIEFING))
    give(signaller, ["Signaller", "Driver"])
    publish(book, "2027-03-01", {"OR.DEF.3": "Log it twice."})
    client.post(BRIEFING, form)
    assert [number for number, _ in owed(client, signaller)] == ["OR.DEF.3", "OR.DEF.2", "103", "105"]


def test_a_new_area_briefs_its_instructions_but_not_those_that_have_lapsed(briefed, book, client, driver):
    def local(ends_on):
        return {"text": "Use the hut.", "local": Local("RB", "103", ("North",), date(2027, 1, 1), ends_on)}

    give(driver, areas=["South"])
    publish(book, "2027-01-15", {"L1": local(None), "L2": local(date(2027, 1, 14))})
    assert owed(client, driver) == []
    give(driver, areas=["South", "North"])
    assert owed(client, driver) == [("L1", "New")]


def test_a_change_of_order_is_briefed_to_all_who_have_a_step(briefed, book, client, driver, signaller, make_user):
    publish(book, "2027-01-15", {"900": {"text": "Couple up.", "roles": ("Shunter",)}})
    acknowledge(client, shunter := make_user("shunter", roles=["Shunter"]))
    publish_without_review(move(draft(book, "2027-03-01", {}), "104", after="105"))
    assert [owed(client, user) for user in (shunter, signaller, driver)] == [[], *[[("100", "New order of steps")]] * 2]
    assert "<ins>" in client.get(BRIEFING).text


def test_several_editions_come_as_one_net_change_and_each_text_is_dated(briefed, book, client, driver, set_clock):
    for day, speed in (("2027-02-01", 30), ("2027-03-01", 25), ("2027-06-01", 20)):
        publish(book, day, {"OR.DEF.1": f"Run at {speed} km/h."})
    set_clock("2027-04-01")
    client.force_login(driver)
    page = client.get(BRIEFING).text
    assert "<del>40</del><ins>25</ins>" in page.split("In force since <time>2027-03-01")[1]
    assert "<del>25</del><ins>20</ins>" in page.split("From <time>2027-06-01")[1]
    assert (">30<" in page, client.get("/briefings/").text.count("What changes for me")) == (False, 1)


def test_going_back_to_earlier_words_is_a_change_unless_the_step_between_was_never_shown(
    briefed, book, client, driver, signaller, set_clock
):
    publish(book, "2027-02-01", {"OR.DEF.1": "Run at 25 km/h."})
    acknowledge(client, driver)
    publish(book, "2027-03-01", {"OR.DEF.1": "Run at 40 km/h."})
    set_clock("2027-03-01")
    assert (owed(client, driver), owed(client, signaller)) == ([("OR.DEF.1", "Changed")], [])


@pytest.mark.parametrize("published", ["2027-02-01", "2027-03-01T07:00"])
def test_an_edition_replaced_on_the_day_that_i_joined_is_still_mine(book, make_user, set_clock, published):
    set_clock(published)
    publish(book, "2027-02-01", {"103": "Wave."})
    newcomer = make_user("newcomer", roles=["Driver"])
    newcomer.date_joined = datetime(2027, 3, 1, 8, tzinfo=UTC)
    set_clock("2027-03-01T15:00")
    third = publish(book, "2027-03-01", {"105": "Go."})
    acknowledge_edition(third, by=newcomer, seen_digest=third.digest)
    assert [briefing.edition.label for briefing in outstanding_for(newcomer)] == ["2"]


def test_a_withdrawal_is_told_only_to_those_who_had_acknowledged(briefed, coming, client, driver, signaller):
    acknowledge(client, driver)
    withdraw_edition(coming, "Too slow.", by=None)
    assert (owed(client, signaller), owed(client, driver)) == ([], [("OR.DEF.1", "Withdrawn")])
    assert "<del>25</del><ins>40</ins>" in client.get(BRIEFING).text
    acknowledge(client, driver)
    assert owed(client, driver) == []
    publish_without_review(coming)
    assert owed(client, driver) == [("OR.DEF.1", "Changed")]


def test_publishing_again_asks_only_for_what_differs_which_a_date_does(briefed, coming, client, driver):
    acknowledge(client, driver)
    withdraw_edition(coming, "One more.", by=None)
    publish_without_review(amend(coming, {"103": "Wave."}))
    assert owed(client, driver) == [("103", "Changed")]
    withdraw_edition(coming, "Sooner.", by=None)
    describe_draft(coming, "2", date(2027, 2, 15), "", by=None)
    publish_without_review(coming)
    assert owed(client, driver) == [("OR.DEF.1", "Changed"), ("103", "Changed")]


def test_the_withdrawal_of_a_books_only_edition_is_told_too(client, driver, set_clock):
    set_clock("2027-01-15")
    first = publish_first(create_book("NEW", by=None), [(None, Content("1", text="Stop."))], on="2027-03-01")
    acknowledge(client, driver, "/books/NEW/briefing")
    withdraw_edition(first, "Not ready.", by=None)
    assert owed(client, driver, "/books/NEW/briefing") == [("1", "Withdrawn")]
    acknowledge(client, driver, "/books/NEW/briefing")
    assert "nothing to acknowledge" in client.get("/briefings/").text


def test_a_long_briefing_is_acknowledged_page_by_page(book, client, driver, monkeypatch):
    monkeypatch.setattr(positions, "SUBJECTS_A_SHEET", 6)
    first = owed(client, driver)
    assert client.post(BRIEFING, form_on(client.get(BRIEFING))).url == BRIEFING
    assert (len(first), len(owed(client, driver)), Acknowledgement.objects.count()) == (6, 5, 0)
    acknowledge(client, driver)
    assert (owed(client, driver), Acknowledgement.objects.count()) == ([], 1)


def test_a_page_is_of_no_use_to_someone_else_or_once_altered_and_counts_once(book, client, driver, signaller):
    client.force_login(driver)
    form = form_on(client.get(BRIEFING))
    assert client.post(BRIEFING, form | {"shown": form["shown"][1:]}).status_code == 400
    assert [client.post(BRIEFING, form).status_code for _ in range(2)] == [302, 302]
    client.force_login(signaller)
    assert (client.post(BRIEFING, form).status_code, Receipt.objects.count()) == (400, 1)


def test_people_who_were_shown_the_same_share_its_record(book, client, driver, make_user):
    acknowledge(client, driver)
    stored = (Showing.objects.count(), KeptWording.objects.count())
    acknowledge(client, make_user("second", roles=["Driver"]))
    assert (Showing.objects.count(), KeptWording.objects.count()) == stored == (1, 11)
    assert verify_record().problems == []


def test_an_account_can_be_marked_as_needing_no_briefings(book, client, administrator, manager):
    client.force_login(administrator)
    client.post(f"/staff/{manager.pk}/", {"is_active": "on", "needs_no_briefings": "on"})
    assert [person.username for person in client.get("/briefings/tomorrow/").context["page"]] == ["administrator"]
    assert owed(client, User.objects.get(pk=manager.pk)) == []


def as_in_release_1(edition, user, *roles):
    facts = {"digest": edition.digest, "published_at": edition.published_at, "at": edition.published_at}
    seal([Acknowledgement.objects.create(user=user, edition=edition, roles=list(roles), **facts)])


def test_an_earlier_acknowledgement_counts_for_the_roles_that_it_recorded(book, coming, client, signaller):
    for edition in book.editions.all():
        as_in_release_1(edition, signaller, "Signaller")
    assert owed(client, signaller) == []
    give(signaller, ["Signaller", "Driver"])
    assert [number for number, _ in owed(client, signaller)] == ["OR.DEF.2", "103", "105"]


def test_an_earlier_acknowledgement_does_not_count_for_a_new_order_that_it_did_not_show(book, client, driver):
    publish_without_review(move(draft(book, "2099-01-01", {}), "104", after="105"))
    for edition in book.editions.all():
        as_in_release_1(edition, driver, "Driver")
    assert owed(client, driver) == [("100", "New order of steps")]


def test_an_earlier_acknowledgement_outlives_an_urgent_amendment_and_a_withdrawal(book, coming, client, driver):
    for edition in book.editions.all():
        as_in_release_1(edition, driver, "Driver")
    head = verify_record().head
    publish_without_review(urgent(book, {"103": "Wave."}))
    assert owed(client, driver) == [("103", "Changed")]
    withdraw_edition(coming, "Too slow.", by=None)
    assert owed(client, driver) == [("OR.DEF.1", "Withdrawn"), ("103", "Changed")]
    assert verify_record(head).problems == []
