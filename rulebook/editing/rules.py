"""Adding, changing, deleting and restoring one rule of a draft. Only a renumbering reads the whole book."""

from collections import Counter
from dataclasses import replace
from typing import Any

from django.db import transaction

from rulebook.access import Actor, require
from rulebook.content import IMAGE_ADDRESS, Content, Local
from rulebook.editing.clashes import save_with_token
from rulebook.editing.drafts import checked_note, lock_draft, note_change
from rulebook.editing.places import ONE_RULE, Place, children, descendants, lineage, locate
from rulebook.editing.renumbering import Numbers, cited_anew, renumbered, with_children
from rulebook.editing.versions import (
    Edit,
    new_rules,
    published_versions,
    supplemented_rule_id,
    version_in,
    write_versions,
)
from rulebook.editions import outline_of, published_below
from rulebook.history import signed
from rulebook.languages.saying import say
from rulebook.linking import between_books
from rulebook.models import Edition, RuleVersion
from rulebook.outline import Outline
from rulebook.refusals import Refused
from rulebook.text.references import find_references


class ChangedMeanwhile(Refused):
    def __init__(self, current: RuleVersion) -> None:
        super().__init__(
            say("Rule %(rule)s was changed by another save while you were editing it.", rule=current.content.name)
        )
        self.current = current


class NumberTaken(Refused):
    pass


@transaction.atomic
def add_rule(
    draft: Edition, content: Content, place: Place, *, by: Actor, reason: str = "", reuse_number: bool = False
) -> int:
    """Returns the new rule's id."""
    require(by, "rulebook.write_edition", draft.book)
    lock_draft(draft)
    content = _checked(draft, content, None, reuse_number)
    [rule] = new_rules(draft.book, [content])
    write_versions(draft, [Edit(rule.pk, content, *locate(draft, rule.pk, place))], by=by, reason=reason)
    return rule.pk


@transaction.atomic
def save_rule(
    draft: Edition,
    rule_id: int,
    content: Content,
    *,
    by: Actor,
    seen: str,
    reason: str = "",
    reuse_number: bool = False,
) -> bool:
    """`seen` is the token of the version that the author started from. Returns whether anything changed."""
    current = _open(draft, rule_id, by)
    if current.token != seen and current.content != content.tidied():
        started_from = save_with_token(rule_id, seen)
        if not started_from or started_from.content != current.content:  # a move leaves nothing to undo
            raise ChangedMeanwhile(current)
    if current.deleted:
        raise Refused(say("Rule %(rule)s is deleted. Restore it before editing it.", rule=current.content.name))
    content = _checked(draft, content, current, reuse_number)
    content = _follow_renumbering(draft, current, content, by, reuse_number)
    edit = Edit(rule_id, content, current.parent_id, current.position)
    is_changed = bool(write_versions(draft, [edit], by=by, reason=reason))
    if is_changed and replace(content.tidied(), number=current.number, kind=current.kind) != current.content:
        between_books().note_amendments(draft, {rule_id}, by)
    return is_changed


@transaction.atomic
def move_rule(draft: Edition, rule_id: int, place: Place, *, by: Actor, reason: str = "") -> None:
    current = _open(draft, rule_id, by)
    write_versions(draft, [Edit(rule_id, current.content, *locate(draft, rule_id, place))], by=by, reason=reason)


@transaction.atomic
def delete_rule(draft: Edition, rule_id: int, *, by: Actor, reason: str = "") -> None:
    """With all that stands under it. A published rule leaves a stub; one that only this draft had leaves none."""
    user = require(by, "rulebook.write_edition", draft.book)
    versions = [_open(draft, rule_id, by), *descendants(draft, rule_id)]
    published = published_versions([version.rule_id for version in versions], draft)
    stubs = []
    for version in versions:
        if version.rule_id not in published:
            version.deleted = True
            signed(version, user, checked_note(reason, "reason")).delete()
            note_change(draft, user)
        else:
            stubs.append(
                Edit(version.rule_id, replace(version.content, deleted=True), version.parent_id, version.position)
            )
    write_versions(draft, stubs, by=by, reason=reason)


@transaction.atomic
def restore_rule(draft: Edition, rule_id: int, *, by: Actor, history_id: int | None = None) -> None:
    """Brings back the content of one save; by default, what the rule said before it was deleted."""
    require(by, "rulebook.write_edition", draft.book)
    lock_draft(draft)
    if history_id:
        save = _saves(draft, rule_id).filter(history_id=history_id).first()
    else:
        save = _before_deletion(draft, rule_id)
    if save is None:
        raise Refused(say("There is no earlier text of this rule to restore."))
    current = version_in(draft, rule_id)
    at = current or save
    lineage(draft, at.parent_id)
    if current:
        _follow_renumbering(draft, current, save.content, by, reuse_number=True)
    reason = f"Restored the save of {save.history_date:%Y-%m-%d %H:%M} UTC." if history_id else "Restored."
    changed = write_versions(draft, [Edit(rule_id, save.content, at.parent_id, at.position)], by=by, reason=reason)
    approved = RuleVersion.objects.filter(rule_id=rule_id, edition__state="published", text=save.text, title=save.title)
    if changed and history_id and save.history_user_id and not approved.exists():
        draft.writers.add(save.history_user_id)  # the words are theirs, so they cannot approve them


@transaction.atomic
def restore_with_descendants(draft: Edition, rule_id: int, *, by: Actor) -> None:
    """Those that an earlier edition deleted on their own stay deleted."""
    deleted_in, back = _open(draft, rule_id, by).edition_id, {rule_id}
    restore_rule(draft, rule_id, by=by)
    edits = []
    for stub in descendants(draft, rule_id):
        went_with_it = stub.deleted and stub.edition_id == deleted_in and stub.parent_id in back
        if went_with_it and (before := _before_deletion(draft, stub.rule_id)):
            edits.append(Edit(stub.rule_id, before.content, stub.parent_id, stub.position))
            back.add(stub.rule_id)
    write_versions(draft, edits, by=by, reason="Restored.")


def refuse_repeats(outline: Outline, numbers: Numbers) -> None:
    """Refuses new numbers that a rule of the draft, or its stub, would still have."""
    counts = Counter(numbers.get(entry.rule_id, entry.content.number) for entry in outline)
    for rule_id, number in numbers.items():
        if counts[number] > 1:
            raise NumberTaken(
                say(
                    "%(rule)s would become %(number)s, which another rule has.",
                    rule=outline.by_id[rule_id].content.name,
                    number=number,
                )
            )


def _saves(draft: Edition, rule_id: int) -> Any:
    """History rows, newest first."""
    return RuleVersion.history.filter(rule_id=rule_id, rule__book=draft.book, deleted=False)


def _before_deletion(draft: Edition, rule_id: int) -> Any:
    """The draft's own wording, unless that was typed back; else the last that was published. Never a rival draft's."""
    own = _saves(draft, rule_id).filter(edition_id=draft.pk).first()
    if own and own.history_type != "-":
        return own
    published = RuleVersion.objects.filter(published_below(draft), rule_id=rule_id, edition__book=draft.book)
    return published.filter(deleted=False).order_by("edition__sequence").last()


def _follow_renumbering(
    draft: Edition, current: RuleVersion, content: Content, by: Actor, reuse_number: bool
) -> Content:
    """Before the number changes: afterwards it may be another rule's. Returns `content`, citing its children anew."""
    if not current.number or content.number in ("", current.number):
        return content
    outline = outline_of(draft)
    numbers = with_children(outline, {current.rule_id: content.number})
    below = {rule_id: number for rule_id, number in numbers.items() if rule_id != current.rule_id}
    if not reuse_number:
        refuse_repeats(outline, numbers)
    others = [edit for edit in renumbered(outline, numbers) if edit.rule_id != current.rule_id]
    write_versions(draft, others, by=by, reason=f"{current.number} is now {content.number}.")
    references = find_references(content.text, outline, outline.by_id[current.rule_id])
    return replace(content, text=cited_anew(content.text, references, below, content.number))


def _open(draft: Edition, rule_id: int, by: Actor) -> RuleVersion:
    require(by, "rulebook.write_edition", draft.book)
    lock_draft(draft)
    version = version_in(draft, rule_id)
    if version is None:
        raise Refused(say("That rule is not in %(edition)s. It may have been deleted from the draft.", edition=draft))
    return version


def _checked(draft: Edition, content: Content, current: RuleVersion | None, reuse_number: bool) -> Content:
    content = content.tidied()
    before = current.content if current else Content()
    if content.number.startswith("~"):
        raise Refused(say("A number cannot begin with “~”, which marks the address of a rule without a number."))
    if content.number not in ("", before.number) and not reuse_number:
        others = RuleVersion.objects.filter(number=content.number, edition__book=draft.book)
        if other := others.exclude(rule_id=current.rule_id if current else 0).first():
            raise NumberTaken(
                say(
                    "Another rule has the number %(number)s in %(edition)s.",
                    number=content.number,
                    edition=other.edition,
                )
            )
    for digest in set(IMAGE_ADDRESS.findall(content.text)) - set(IMAGE_ADDRESS.findall(before.text)):
        if not draft.book.images.filter(digest=digest).exists():
            raise Refused(say("The picture image:%(digest)s… is not in this book. Upload it here.", digest=digest[:12]))
    if content.local and content.local != before.local:
        _check_local(draft, content.local, current)
    return content


def _check_local(draft: Edition, local: Local, current: RuleVersion | None) -> None:
    target_id = supplemented_rule_id(local, draft)
    if not target_id:
        raise Refused(
            say("%(book)s has no published rule %(number)s to supplement.", book=local.book, number=local.number)
        )
    if current and current.rule_id == target_id:
        raise Refused(say("A rule cannot supplement itself."))
    target = version_in(draft, target_id) or published_versions([target_id])[target_id]
    if target.local:
        raise Refused(
            say("%(number)s is a local instruction itself. Name the rule that it supplements.", number=local.number)
        )
    if current and any(not child.deleted for child in children(draft, [current.rule_id])):
        raise Refused(say("Other rules stand under %(rule)s.", rule=current.content.name) + " " + say(ONE_RULE))
