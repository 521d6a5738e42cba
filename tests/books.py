"""Short ways to build and read books in tests."""

from dataclasses import replace
from datetime import date

from fractional_indexing import generate_n_keys_between

from rulebook.content import Content
from rulebook.editing.drafts import start_draft
from rulebook.editing.places import Place
from rulebook.editing.rules import add_rule, delete_rule, save_rule
from rulebook.editing.versions import Edit, new_rules, version_in, write_versions
from rulebook.editions import outline_of
from rulebook.library import edition_in_force
from rulebook.publishing import publish_without_review


def publish_first(book, rules, on="2020-01-01"):
    """`rules` are pairs of the parent's number and a Content."""
    edition = start_draft(book, "1", date.fromisoformat(on), by=None, is_imported=True)
    ids = [rule.pk for rule in new_rules(book, [content for _, content in rules])]
    id_of = {content.number: rule_id for (_, content), rule_id in zip(rules, ids, strict=True)}
    positions = generate_n_keys_between(None, None, len(rules))
    edits = [
        Edit(i, content, id_of.get(parent), p) for i, (parent, content), p in zip(ids, rules, positions, strict=True)
    ]
    write_versions(edition, edits, by=None)
    publish_without_review(edition)
    return edition


def amend(edition, changes, by=None):
    """`changes` maps a number to its new text, to a dict of Content fields, or to None to delete the rule."""
    for number, change in changes.items():
        fields = {"text": change} if isinstance(change, str) else change
        entry = outline_of(edition).find(number)
        if entry is None:
            add_rule(edition, Content(number, **fields), Place(), by=by)
        elif change is None:
            delete_rule(edition, entry.rule_id, by=by)
        else:
            seen = version_in(edition, entry.rule_id).token
            save_rule(edition, entry.rule_id, replace(entry.content, **fields), by=by, seen=seen)
    return edition


def draft(book, on, changes, by=None, label=None, is_imported=False):
    label = label or str(book.editions.count() + 1)
    return amend(start_draft(book, label, date.fromisoformat(on), by=by, is_imported=is_imported), changes, by)


def publish(book, on, changes, label=None):
    edition = draft(book, on, changes, label=label, is_imported=True)
    publish_without_review(edition)
    return edition


def rule_id(edition, number):
    return outline_of(edition).find(number).rule_id


def text_of(book, number, on):
    return outline_of(edition_in_force(book, date.fromisoformat(on))).find(number).content.text
