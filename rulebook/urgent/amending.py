"""Starting an urgent amendment, and settling how it carries into a later edition."""

from itertools import count
from typing import Any

from django.db import transaction

from rulebook.access import Actor, require
from rulebook.content import IMAGE_ADDRESS, Content, fold
from rulebook.editing.drafts import describe_draft, lock_draft, note_change, start_draft
from rulebook.history import save_with_history
from rulebook.languages.saying import say
from rulebook.library import shelf_of
from rulebook.models import Book, Edition
from rulebook.refusals import Refused
from rulebook.urgent.carrying import CarriedRule, carries_of, clashes_in_words
from rulebook.urgent.states import State, merged


@transaction.atomic
def start_amendment(book: Book, *, by: Actor) -> Edition:
    """An urgent draft for today, labelled after the edition that it amends."""
    require(by, "rulebook.write_edition", book)
    book = book.locked()
    return start_draft(book, amendment_label(book), by=by, is_urgent=True)


def amendment_label(book: Book) -> str:
    taken = set(map(fold, book.editions.values_list("label", flat=True)))
    shelf = shelf_of(book)
    amended = shelf.in_force()
    while amended and amended.is_urgent:
        amended = shelf.before(amended)
    stem = amended.label[:50] if amended else book.code
    return next(label for number in count(1) if fold(label := f"{stem}-U{number}") not in taken)


@transaction.atomic
def make_urgent(draft: Edition, *, by: Actor) -> None:
    """For an ordinary draft whose date turns out to lie before a published edition's."""
    user = require(by, "rulebook.write_edition", draft.book)
    lock_draft(draft)
    if not draft.is_urgent:
        draft.is_urgent = True
        save_with_history(draft, user, "Made an urgent amendment.")
        describe_draft(draft, draft.label, draft.valid_from, draft.summary, by=by)
        note_change(draft, user)


def refuse_clashes(draft: Edition) -> None:
    """For the command line, where nobody can settle one."""
    if clashes := clashes_in_words(draft):
        why = say("The amendment cannot be carried into the later editions.")
        way_out = say("Nothing was saved. Start an urgent amendment in the browser, where a clash can be settled.")
        raise Refused(" ".join([why, *clashes, way_out]))


@transaction.atomic
def settle_clash(
    draft: Edition,
    edition_id: int,
    rule_id: int,
    choice: str,
    *,
    by: Actor,
    seen: str,
    text: str = "",
    number: str = "",
) -> None:
    """`choice` is "amendment", "edition", "written" (with `text` and `number`), "deleted", or "open" to choose anew."""
    user = require(by, "rulebook.write_edition", draft.book)
    lock_draft(draft)
    rules = (rule for carry in carries_of(draft) if carry.edition.pk == edition_id for rule in carry.rules)
    rule = next((rule for rule in rules if rule.rule_id == rule_id and rule.token == seen), None)
    if rule is None:
        raise Refused(say("This rule changed again while you were choosing. Look at it once more."))
    which: dict[str, Any] = {"edition_id": edition_id, "rule_id": rule_id}
    if choice == "open":
        draft.settlements.filter(**which).delete()
    else:
        state = _chosen(draft, rule, choice, text, number)
        draft.settlements.update_or_create(defaults={"clash": seen, "state": state}, **which)
    note_change(draft, user)


def _chosen(draft: Edition, rule: CarriedRule, choice: str, text: str, number: str) -> State:
    amended, later = rule.amended or rule.after, rule.before or rule.after
    state = merged(rule.base, amended, later, prefer=amended if choice == "amendment" else later)
    assert state
    if choice in ("amendment", "edition"):
        return state
    if choice == "deleted":
        return state | {"text": "", "deleted": True}
    if choice != "written":
        raise Refused(say("Choose what the rule is to say in that edition."))
    written = Content(number, text=text).tidied()
    if not written.text and not state["title"]:
        raise Refused(say("Write the text that the rule is to have in that edition."))
    if written.number.startswith("~"):
        raise Refused(say("A number cannot begin with “~”, which marks the address of a rule without a number."))
    pictures = set(IMAGE_ADDRESS.findall(written.text))
    if draft.book.images.filter(digest__in=pictures).count() < len(pictures):
        raise Refused(say("The text names a picture that is not in this book."))
    return state | {"number": written.number, "text": written.text, "deleted": False}
