"""Whatever stops a form from being saved, the words come back."""

import pytest

from rulebook.publishing import publish_without_review
from tests.books import draft, rule_id

TYPED = "A long and careful thought."


@pytest.mark.parametrize(
    ("address", "field"),
    [
        ("/drafts/{}/comments", "text"),
        ("/drafts/{}/conflicts", "text"),
        ("/drafts/{}/", "note"),
        ("/drafts/{}/details", "summary"),
        ("/books/RB/new-draft", "summary"),
        ("/books/RB/propose/103", "reason"),
        ("/proposals/1/answer", "answer"),
    ],
)
def test_typing_comes_back_after_the_sign_in_has_expired(client, book, address, field):
    assert TYPED in client.post(address.format(draft(book, "2099-01-01", {}).pk), {field: TYPED}).text


@pytest.mark.parametrize(("page", "field"), [("comments", "text"), ("conflicts", "text"), ("", "note")])
def test_typing_comes_back_when_the_draft_was_published_meanwhile(client, book, make_user, page, field):
    edition = draft(book, "2021-01-01", {"103": "Ring."}, is_imported=True)
    publish_without_review(edition)
    client.force_login(make_user("both", "author", "approver"))
    typed = {field: TYPED, "rule": rule_id(edition, "103"), "step": "request_changes"}
    assert TYPED in client.post(f"/drafts/{edition.pk}/{page}", typed).text


def test_a_comment_does_not_lead_back_to_the_address_that_forgets_the_typing(client, book, author):
    edition = draft(book, "2099-01-01", {})
    client.force_login(author)
    assert "saved=" not in client.get(f"/drafts/{edition.pk}/rules/{rule_id(edition, '103')}/?saved=key").text
