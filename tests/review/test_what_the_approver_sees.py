"""Nothing is published that the approver was not shown, or wrote."""

import pytest

from rulebook.editing.books import create_book
from rulebook.editing.drafts import describe_draft
from rulebook.editing.rules import restore_rule
from rulebook.editions import outline_of
from rulebook.models import RuleVersion
from rulebook.proposals import answer_proposal, propose_change
from rulebook.publishing import digest_edition
from rulebook.review import submit_for_review, was_written_by
from tests.books import amend, draft, rule_id
from tests.reading.test_nothing_is_missed import beside


@pytest.fixture
def review(client, approver):
    client.force_login(approver)
    return lambda edition, **query: client.get(f"/drafts/{edition.pk}/", query)


def test_a_small_first_edition_is_shown_whole(review, author):
    edition = draft(create_book("YB", by=None), "2099-01-01", {"1": "Shunt at walking pace."}, by=author)
    assert "Shunt at walking pace." in review(edition).text


def test_saves_made_during_the_review_are_pointed_out(review, book, author):
    edition = draft(book, "2099-01-01", {"103": "Ring.", "104": "Dictate."}, by=author)
    submit_for_review(edition, by=author)
    assert "since it was sent for review" not in review(edition).text
    amend(edition, {"104": "Do not dictate."}, by=author)
    assert [name for name, _ in review(edition).context["late_saves"]] == ["104"]
    describe_draft(edition, edition.label, edition.valid_from, "Nothing of note.", by=author)
    assert "Its label, date or summary has changed" in review(edition).text


def test_a_later_page_says_when_the_earlier_ones_have_changed(review, book, author):
    edition = draft(book, "2099-01-01", {"103": "Ring."}, by=author)
    seen = digest_edition(edition)
    assert "Start again" not in review(edition, page=1, seen=seen).text
    amend(edition, {"103": "Do not ring."}, by=author)
    assert "Start again" in review(edition, page=1, seen=seen).text


def test_a_speed_in_a_title_is_pointed_out(review, book):
    edition = draft(book, "2099-01-01", {"OR.DEF.10": {"title": "Caution speed 40 km/h"}})
    assert [(alert.what, alert.new) for alert in review(edition).context["rows"][0]["alerts"]] == [
        ("quantity", "40 km/h")
    ]


def test_a_date_in_the_past_is_pointed_out(review, book):
    edition = draft(book, "2021-01-01", {"103": "Ring."}, is_imported=True)
    assert "every day since 2021-01-01" in review(edition).text


def test_an_area_that_nobody_is_in_is_pointed_out(review, book):
    assert "No member of staff is in North" in review(draft(book, "2099-01-01", {"L1": beside("103")})).text


def test_whoever_proposed_the_wording_has_written_part_of_the_edition(book, author, approver):
    published, edition = book.editions.get(), draft(book, "2099-01-01", {}, by=author)
    proposal = propose_change(published, outline_of(published).find("103"), "Ring.", "Shorter.", by=approver)
    answer_proposal(proposal, accept=True, answer="", by=author, into=edition)
    assert was_written_by(edition, approver)


def test_whoever_typed_a_save_that_is_taken_from_a_rival_draft_has_written_part_of_it(book, author, make_user):
    both = make_user("both", "author", "approver")
    rival, edition = draft(book, "2099-01-01", {"103": "Ring."}, by=both), draft(book, "2099-01-01", {}, by=author)
    save = RuleVersion.history.get(edition_id=rival.pk)
    restore_rule(edition, rule_id(edition, "103"), by=author, history_id=save.history_id)
    assert was_written_by(edition, both)


def test_an_old_number_that_renumbering_left_in_a_text_is_pointed_out(review, book):
    edition = draft(book, "2099-01-01", {"105": "Do what 103 says, not 1030.", "104": "Form 103.1."})
    rows = review(amend(edition, {"103": {"number": "106"}})).context["rows"]
    assert [entry.content.number for entry, _ in rows[0]["old_number"]] == ["105"]
