from django.db.models import QuerySet

from forms.issuing import issue_form
from forms.loading import load_builtin_definitions
from forms.posts import save_post
from rulebook.briefings.acknowledging import acknowledge_edition
from rulebook.models import Book, Edition, Proposal
from tests.books import draft, publish


def home_of(client, user):
    client.force_login(user)
    return client.get("/").text


def test_a_new_installation_says_how_to_begin(client, db):
    assert "lineside add_user NAME" in client.get("/").text


def test_a_stranger_is_offered_only_public_books(client, book, driver):
    page = client.get("/").text
    assert ("Test rules" in page, "add_user" in page) == (False, False)
    Book.objects.update(is_public=True)
    assert "Test rules" in client.get("/").text


def test_a_driver_finds_their_rules_and_what_is_still_to_acknowledge(client, book, driver):
    first, coming = book.editions.get(), publish(book, "2999-01-01", {"103": "Call control."})
    acknowledge_edition(first, by=driver, seen_digest=first.digest)
    page = home_of(client, driver)
    assert ('href="/books/RB/?role=mine"' in page, "What changes on 2999-01-01" in page) == (True, True)
    assert ("A briefing to read" in page, "Issue a form" in page, "Drafts" in page) == (True, False, False)
    acknowledge_edition(coming, by=driver, seen_digest=coming.digest)
    assert "to read and acknowledge" not in home_of(client, driver)


def test_a_signaller_finds_the_forms_and_what_is_live(client, signaller):
    load_builtin_definitions()
    save_post("NB", "Northby", by=None)
    issue_form("oi-3", {"A": "4711", "3.10": True}, post="NB", by=signaller, at_standstill=True)
    page = home_of(client, signaller)
    assert ('href="/forms/oi-1/fill"' in page, "NB-0001" in page, "Train 4711" in page) == (True, True, True)


def test_an_author_finds_drafts_and_proposals_and_an_approver_only_what_is_in_review(client, book, author, approver):
    edition = draft(book, "2999-01-01", {"103": "Call control."}, by=author, label="Spring")
    Proposal.objects.create(rule=book.rules.first(), by=approver, reason="Unclear.")
    page = home_of(client, author)
    assert ("Spring" in page, "A proposal to answer" in page) == (True, True)
    assert "Spring" not in home_of(client, approver)
    QuerySet(Edition).filter(pk=edition.pk).update(state="in_review")
    assert "Spring" in home_of(client, approver)
