from rulebook.editing.rules import restore_rule
from rulebook.editions import changes_in, outline_of
from rulebook.models import RuleVersion
from rulebook.publishing import publish_without_review
from tests.books import amend, draft, publish, rule_id


def restored_text(edition, number):
    restore_rule(edition, rule_id(edition, number), by=None)
    return outline_of(edition).find(number).content.text


def test_restoring_does_not_undo_an_urgent_amendment(book):
    yearly = amend(draft(book, "2099-12-01", {"OR.DEF.1": "Run at 60 km/h."}), {"OR.DEF.1": "Run at 40 km/h."})
    publish(book, "2099-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    assert restored_text(amend(yearly, {"OR.DEF.1": None}), "OR.DEF.1") == "Run at 25 km/h."


def test_restoring_brings_back_what_was_published_and_not_an_abandoned_wording(book):
    edition = amend(draft(book, "2099-01-01", {"103": "Never approved."}), {"103": None})
    publish_without_review(edition)
    assert restored_text(draft(book, "2099-02-01", {}), "103") == "Call the signal box."


def test_a_chapter_comes_back_with_all_that_was_deleted_with_it(client, book, author):
    publish(book, "2098-01-01", {"104": None})
    edition = draft(book, "2099-01-01", {"2": None})
    client.force_login(author)
    client.post(f"/drafts/{edition.pk}/rules/{rule_id(edition, '2')}/restore", {"whole": "yes"})
    assert changes_in(edition) == []


def test_restoring_an_old_number_rewrites_the_rules_that_cite_it(book):
    edition = draft(book, "2099-01-01", {"OR.DEF.1": {"number": "OR.DEF.9"}})
    first = RuleVersion.history.get(number="OR.DEF.1")
    restore_rule(edition, first.rule_id, by=None, history_id=first.history_id)
    assert changes_in(edition) == []


def test_a_new_rule_that_was_deleted_can_be_found_again(client, book, author):
    edition = draft(book, "2099-01-01", {"900": "An hour of work."})
    history = f'href="/rules/{rule_id(edition, "900")}/history"'
    amend(edition, {"900": None})
    client.force_login(author)
    assert history in client.get(f"/drafts/{edition.pk}/").text
