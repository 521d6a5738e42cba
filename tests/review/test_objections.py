import pytest
from django.contrib.auth.models import Group

from rulebook.publishing import digest_edition
from rulebook.refusals import Refused
from rulebook.review import answer_thread, approve_edition, comment_on_rule, submit_for_review
from tests.books import draft, rule_id


@pytest.fixture
def edition(book, author):
    edition = draft(book, "2099-01-01", {"103": "Ring."}, author)
    submit_for_review(edition, by=author)
    return edition


def comment(edition, by):
    return comment_on_rule(edition, rule_id(edition, "103"), "Is a ring enough?", by=by)


def test_an_author_answers_an_objection_but_cannot_resolve_it(edition, author, approver, client):
    thread = comment(edition, approver)
    client.force_login(author)
    assert 'name="resolve"' not in client.get(f"/drafts/{edition.pk}/").text
    response = client.post(f"/drafts/{edition.pk}/comments", {"thread": thread.pk, "text": "It is.", "resolve": "yes"})
    assert (response.status_code, "only approver or another approver" in response.text) == (400, True)
    answer_thread(thread, "It is.", by=author)
    thread.refresh_from_db()
    assert (thread.resolved_by, thread.answers.count()) == (None, 1)


def test_the_objector_or_another_approver_resolves_it(edition, approver, make_user):
    for resolver in (approver, make_user("second", "approver")):
        answer_thread(thread := comment(edition, approver), "", by=resolver, resolved=True)
        assert thread.resolved_by == resolver


def test_a_writer_who_is_also_an_approver_does_not_count_as_another(edition, author, approver):
    author.groups.add(Group.objects.get(name="approver"))
    author = type(author).objects.get(pk=author.pk)
    answer_thread(thread := comment(edition, approver), "It is.", by=author)
    with pytest.raises(Refused, match="objection"):
        answer_thread(thread, "", by=author, resolved=True)


def test_an_objection_outlasts_its_makers_account_and_can_be_made_in_an_authors_thread(edition, author, approver):
    answer_thread(comment(edition, author), "", by=author, resolved=True)
    answer_thread(thread := comment(edition, author), "No, it is not.", by=approver)
    approver.groups.clear()
    with pytest.raises(Refused, match="objection"):
        answer_thread(thread, "", by=author, resolved=True)


def test_approving_with_an_open_thread_needs_a_word_on_the_record(edition, author, approver, client):
    comment(edition, author)
    with pytest.raises(Refused, match="1 comment still open"):
        approve_edition(edition, by=approver, seen_digest=digest_edition(edition), note=" ")
    client.force_login(approver)
    client.post(
        f"/drafts/{edition.pk}/", {"step": "approve", "digest": digest_edition(edition), "note": "It can wait."}
    )
    assert edition.events.get(action="approved").note == "Approved with 1 comment still open: It can wait."
