from datetime import date
from io import BytesIO

import pytest
from django.core.exceptions import PermissionDenied
from PIL import Image

from rulebook.checks.book import check_edition
from rulebook.editing.books import change_book
from rulebook.editing.drafts import describe_draft
from rulebook.editing.images import add_image
from rulebook.editions import changes_in
from rulebook.publishing import digest_edition, publish_edition
from rulebook.refusals import Refused
from rulebook.review import (
    accept_findings,
    answer_thread,
    approve_edition,
    comment_on_rule,
    request_changes,
    submit_for_review,
)
from tests.books import amend, draft, publish, rule_id, text_of


def in_review(book, author, changes=None, on="2099-01-01"):
    edition = draft(book, on, changes or {"OR.DEF.1": "Run at 25 km/h."}, by=author)
    submit_for_review(edition, by=author)
    return edition


def approve(edition, by):
    approve_edition(edition, by=by, seen_digest=digest_edition(edition))
    return edition


@pytest.fixture
def approved(book, author, approver):
    return approve(in_review(book, author), approver)


def test_the_record_tells_each_step(book, approved, author):
    publish_edition(approved, by=author)
    assert [(event.action, event.by.username) for event in approved.events.all()] == [
        ("started", "author"),
        ("submitted", "author"),
        ("approved", "approver"),
        ("published", "author"),
    ]
    assert text_of(book, "OR.DEF.1", on="2099-01-01") == "Run at 25 km/h."


def test_an_edition_is_not_published_unapproved(book, author):
    with pytest.raises(Refused, match="has not been approved"):
        publish_edition(in_review(book, author), by=author)


def test_an_author_cannot_approve(book, author):
    with pytest.raises(PermissionDenied):
        approve(in_review(book, author), author)


def test_an_approver_who_wrote_any_part_cannot_approve(book, author, make_user):
    both = make_user("both", "author", "approver")
    with pytest.raises(Refused, match="did not write"):
        approve(amend(in_review(book, author), {"103": "Ring."}, both), both)


def test_a_one_person_book_shows_it_on_the_record(book, make_user, administrator):
    both = make_user("both", "author", "approver")
    change_book(book, by=administrator, needs_second_person=False)
    edition = approve(in_review(book, both), both)
    assert edition.events.last().note.startswith("Approved by one of its writers")
    change_book(book, by=administrator, needs_second_person=True)
    with pytest.raises(Refused, match="has not been approved"):
        publish_edition(edition, by=both)


def test_what_changed_during_the_reading_is_not_approved(book, author, approver):
    edition = in_review(book, author)
    seen = digest_edition(edition)
    amend(edition, {"OR.DEF.1": "Run at 250 km/h."}, author)
    with pytest.raises(Refused, match="changed while you were reading"):
        approve_edition(edition, by=approver, seen_digest=seen)


@pytest.mark.parametrize(
    "change",
    [
        {"roles": ("Signaller",)},
        {"title": "Calling"},
        {"symbol": "system"},
        {"kind": "note"},
        {"text": "Call the [signal box](https://example.org/)."},
        {"text": "Call the signal box.![](image:{digest})"},
    ],
)
def test_any_change_is_listed_and_voids_the_approval(book, approved, author, change):
    Image.new("RGB", (2, 2)).save(picture := BytesIO(), "PNG")
    if "text" in change:
        change = {"text": change["text"].format(digest=add_image(book, picture.getvalue(), by=author).digest)}
    amend(approved, {"103": change}, author)
    assert [c.entry.content.number for c in changes_in(approved)] == ["OR.DEF.1", "103"]
    assert (approved.state, approved.approved_by, approved.events.last().action) == ("draft", None, "approval_voided")


def test_another_date_voids_the_approval(approved, author):
    describe_draft(approved, approved.label, date(2099, 1, 2), "", by=author)
    assert approved.state == "draft"


def test_a_save_that_changes_nothing_keeps_the_approval(approved, author):
    amend(approved, {"OR.DEF.1": "Run at 25 km/h.\r\n", "103": "Call the signal box."}, author)
    describe_draft(approved, approved.label, approved.valid_from, "", by=author)
    assert approved.state == "approved"


def test_text_changed_behind_the_editor_is_not_published(approved, author):
    approved.versions.update(text="Run at 250 km/h.")
    with pytest.raises(Refused, match="not been approved as it now stands"):
        publish_edition(approved, by=author)


def test_an_edition_published_in_the_meantime_voids_the_approval(book, approved):
    publish(book, "2098-01-01", {"103": "Ring."})
    approved.refresh_from_db()
    assert (approved.state, approved.events.last().note) == ("draft", "3 was published in the meantime.")


def test_an_approval_that_waited_past_its_date_is_not_published(approved, author, set_clock):
    set_clock("2099-01-02")
    with pytest.raises(Refused, match="Only an imported edition may be dated in the past"):
        publish_edition(approved, by=author)


def test_an_imported_edition_shows_when_it_was_really_published(book, set_clock):
    set_clock("2030-05-05")
    edition = publish(book, "2021-01-01", {"103": "Ring."})
    assert edition.published_at.date() == date(2030, 5, 5)
    assert edition.events.last().note == "Published from the command line without review."


def test_a_new_error_blocks_approval_until_it_is_accepted_with_a_reason(book, author, approver):
    edition = in_review(book, author, {"OR.DEF.1": None})
    with pytest.raises(Refused, match="brings in errors"):
        approve(edition, approver)
    keys = [finding.key for finding in check_edition(edition) if finding.grade == "error"]
    with pytest.raises(Refused, match="Write the reason"):
        accept_findings(edition, keys, " ", by=approver)
    accept_findings(edition, keys, "Rule 105 goes next month.", by=approver)
    assert approve(edition, approver).events.last().note.endswith("Reason: Rule 105 goes next month.")


def test_an_inherited_error_does_not_block(book, author, approver):
    publish(book, "2098-01-01", {"OR.DEF.1": None})
    assert approve(in_review(book, author, {"103": "Ring."}), approver).state == "approved"


def test_requested_changes_send_it_back(approved, approver):
    request_changes(approved, "Say why.", by=approver)
    assert (approved.state, approved.digest, approved.events.last().note) == ("draft", "", "Say why.")


def test_a_thread_is_answered_resolved_and_opened_again_without_touching_the_approval(approved, author, approver):
    thread = comment_on_rule(approved, rule_id(approved, "103"), "Which box?", by=approver)
    answer_thread(thread, "The nearest.", by=author, resolved=True)
    assert thread.resolved_by == author
    answer_thread(thread, "Say so.", by=approver)
    assert (thread.resolved_by, [answer.text for answer in thread.answers.all()]) == (None, ["The nearest.", "Say so."])
    assert thread.edition.state == "approved"


def test_the_review_page_points_out_a_speed_and_what_cites_the_rule(client, book, author, approver):
    client.force_login(approver)
    page = client.get(f"/drafts/{in_review(book, author).pk}/").text
    assert "<del>40 km/h</del> → <ins>25 km/h</ins>" in page
    assert 'cite it: <a href="/books/RB/rules/105?edition=2">105</a>' in page
