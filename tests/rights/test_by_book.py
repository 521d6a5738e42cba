from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from links.importing import import_links
from links.translating.pairing import start_translation
from procedures.walking import end_walk, mark_step, start_walk
from rulebook.access import may_read, readable_books
from rulebook.briefings import mailing
from rulebook.briefings.acknowledging import acknowledge_edition
from rulebook.briefings.due import outstanding_for
from rulebook.content import Content, Local
from rulebook.editing.books import create_book
from rulebook.editing.drafts import discard_draft, start_draft
from rulebook.importing.books import import_book
from rulebook.late_notices.proposing import propose_notice
from rulebook.publishing import digest_edition, publish_edition
from rulebook.refusals import Refused
from rulebook.review import approve_edition, comment_on_rule, submit_for_review
from rulebook.urgent.amending import start_amendment
from tests.books import amend, draft, publish, publish_first, rule_id
from tests.briefings.doing import acknowledge, issue_notice
from tests.links.shorthand import link, translation_of
from tests.rights.narrowing import narrow


def test_only_those_named_write_approve_and_publish(book, author, approver, make_user, as_):
    writer, second = make_user("writer", "author"), make_user("second", "approver")
    narrow(book, write=[writer], approve=[second])
    edition = draft(book, "2999-01-01", {"103": "Call."}, by=writer)
    for step in (
        lambda: start_draft(book, "X", by=author),
        lambda: start_amendment(book, by=author),
        lambda: amend(edition, {"103": "Wave."}, by=author),
        lambda: discard_draft(edition, by=author),
        lambda: submit_for_review(edition, by=author),
        lambda: comment_on_rule(edition, rule_id(edition, "103"), "Why?", by=approver),
        lambda: import_book(b"1.1 Stop here.", "new.md", code="rb", by=author),
        lambda: propose_notice(book, "Slack", "Slow.", by=author, ends_at=timezone.now() + timedelta(days=1)),
        lambda: approve_edition(edition, by=approver, seen_digest=digest_edition(edition)),
        lambda: publish_edition(edition, by=author),
    ):
        with pytest.raises(PermissionDenied):
            step()
    page = as_(author).get("/books/RB/editions")
    assert (page.status_code, "Start a draft" in page.text, "/drafts/" + str(edition.pk) in page.text) == (200, 0, 0)
    assert "Start a draft" in as_(writer).get("/books/RB/editions").text
    submit_for_review(edition, by=writer)
    approve_edition(edition, by=second, seen_digest=digest_edition(edition))
    publish_edition(edition, by=writer)
    assert may_read(author, edition)


def test_late_notices_follow_their_book_also_when_they_come_later(book, driver, signaller, make_user, as_):
    narrow(book, read=[signaller, approver := make_user("second", "approver")])
    issue_notice(book, approver, "2099-01-01")
    assert [each.code for each in readable_books(signaller)] == ["RB", "RB-LN"]
    assert (list(readable_books(driver)), outstanding_for(driver)) == ([], [])
    assert "Slack" not in as_(driver).get("/late-notices/").text


def test_nobody_is_owed_mailed_or_missing_for_a_closed_book(
    book, driver, signaller, administrator, as_, mail_set, mailoutbox, django_capture_on_commit_callbacks
):
    narrow(book, read=[signaller])
    with django_capture_on_commit_callbacks(execute=True):
        edition = publish(book, "2021-01-01", {"102": "To move the train."})
    assert sorted(letter.to[0] for letter in mailoutbox) == ["administrator@example.org", "signaller@example.org"]
    assert [user.username for user, _ in mailing.people_to_remind()] == ["administrator", "signaller"]
    assert mailing.write_announcement(driver, edition.pk) is None  # a letter that was waiting already
    for address in ("/books/RB/briefing/report?format=csv&status=all", "/briefings/tomorrow/?format=csv"):
        listed = as_(administrator).get(address).text
        assert ("signaller@" in listed, "driver@" in listed) == (True, False)
    with pytest.raises(PermissionDenied):
        acknowledge_edition(edition, by=driver, seen_digest=edition.digest)
    narrow(book)
    assert outstanding_for(driver)


def test_a_manager_who_may_not_read_a_book_still_sees_that_a_driver_is_not_briefed(book, driver, manager, as_):
    narrow(book, read=[driver])
    assert "Driver,,another book" in as_(manager).get("/briefings/tomorrow/?format=csv").text
    page = as_(manager).get(f"/briefings/people/{driver.pk}/").text
    assert ("a book that is closed to you" in page, "Nothing is outstanding" in page) == (True, False)


def test_a_finished_history_closes_with_its_book(book, driver, signaller, client):
    acknowledge(client, driver)
    result = client.get(f"/briefings/people/{driver.pk}/history.pdf")["Location"] + "result"
    assert client.get(result).status_code == 200
    narrow(book, read=[signaller])
    assert client.get(result).status_code == 404


def test_a_translation_warns_without_the_words_of_an_original_that_is_closed(book, driver, signaller, as_):
    translation_of(book, "RB-IT", "it")
    publish(book, "2021-01-01", {"OR.DEF.1": "Crawl past the quokka."})
    pages = ["/books/RB-IT/chapters/1", "/books/RB-IT/briefing"]

    def shown(user):
        client = as_(user)
        part = client.get("/offline/books/RB-IT/plan").json()["book"]["editions"][0]["parts"][0]
        return ["quokka" in client.get(address).text for address in (*pages, part)]

    assert shown(driver) == [True, True, True]
    narrow(book, read=[signaller])
    assert shown(signaller) == [True, False, False]  # a briefing and a device's copy are shared by all its readers
    assert shown(driver) == [False, False, False]
    assert "behind its original" in as_(driver).get(pages[0]).text


def test_a_new_translation_starts_with_the_readers_of_its_original(book, author, approver, driver):
    narrow(book, read=[author, approver])
    translation = start_translation(book, "RB-DE", "Regeln", "de", by=author)
    translation.state = "published"
    assert (may_read(approver, translation), may_read(driver, translation)) == (True, False)


def test_an_author_learns_only_that_a_link_to_a_closed_book_needs_a_look(
    book, author, approver, insider, make_user, as_
):
    regulation = create_book("QUOKKA", by=None)
    publish_first(regulation, [(None, Content("1.1", text="Run slowly."))])
    link(book, "OR.DEF.1,QUOKKA,1.1")
    publish(regulation, "2021-01-01", {"1.1": "Crawl."})
    edition = draft(book, "2999-01-01", {"103": "Call."}, by=author)
    rule = rule_id(edition, "OR.DEF.1")
    pages = [f"/drafts/{edition.pk}/", f"/drafts/{edition.pk}/rules/{rule}/", f"/rules/{rule}/links?q=crawl", "/links/"]
    narrow(regulation, read=[insider, approver])
    assert ["QUOKKA" in as_(insider).get(page).text for page in pages] == [True] * 4
    assert ["QUOKKA" in as_(author).get(page).text for page in pages] == [False] * 4
    assert "only some people may read" in as_(author).get(pages[0]).text
    with pytest.raises(Refused, match="There is no book “QUOKKA”"):
        import_links(b"number,source_book,source_number\n103,QUOKKA,1.1", "links.csv", book, by=author)


def test_a_log_shows_no_instruction_that_the_walker_was_not_shown(book, driver, manager, as_):
    local = Local("RB", "103", (), timezone.localdate() - timedelta(days=1))
    yard = create_book("YARD", by=None)
    publish_first(yard, [(None, Content("1", text="Mind the quokka.", local=local))])
    narrow(yard, read=[manager])
    edition = book.editions.get()
    walk = start_walk(edition, rule_id(edition, "100"), "", by=driver)
    mark_step(walk, rule_id(edition, "103"), "done", by=driver, seen=None)
    end_walk(walk, "Stopped.", by=driver)
    narrow(yard)
    assert "quokka" in as_(driver).get("/books/RB/rules/103").text
    assert "quokka" not in as_(manager).get(f"/walks/{walk.pk}/").text
