"""Adding, changing, deleting and restoring one rule of a draft. Only a renumbering reads the whole book."""

from dataclasses import replace

from django.db import transaction

from rulebook.access import Actor, require
from rulebook.content import IMAGE_ADDRESS, Content
from rulebook.editing.drafts import checked_note, lock_draft, note_change
from rulebook.editing.places import Place, descendants, lineage, locate
from rulebook.editing.renumbering import citations_renumbered
from rulebook.editing.versions import Edit, new_rules, supplemented_rule_id, version_in, write_versions
from rulebook.editions import outline_of
from rulebook.history import signed
from rulebook.models import Edition, RuleVersion
from rulebook.refusals import Refused


class ChangedMeanwhile(Refused):
    def __init__(self, current: RuleVersion) -> None:
        super().__init__(f"Rule {current.content.name} was changed by another save while you were editing it.")
        self.current = current


class NumberTaken(Refused):
    pass


@transaction.atomic
def add_rule(
    draft: Edition, content: Content, place: Place, *, by: Actor, reason: str = "", reuse_number: bool = False
) -> int:
    """Returns the new rule's id."""
    require(by, "rulebook.write_edition")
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
        raise ChangedMeanwhile(current)
    if current.deleted:
        raise Refused(f"Rule {current.content.name} is deleted. Restore it before editing it.")
    content = _checked(draft, content, current, reuse_number)
    edit = Edit(rule_id, content, current.parent_id, current.position)
    if current.number and content.number not in ("", current.number):
        # Found before the number changes: afterwards it may be another rule's, or a repeat.
        citing = citations_renumbered(outline_of(draft), rule_id, content.number)
        others = [each for each in citing if each.rule_id != rule_id]
        write_versions(draft, others, by=by, reason=f"{current.number} is now {content.number}.")
    return bool(write_versions(draft, [edit], by=by, reason=reason))


@transaction.atomic
def move_rule(draft: Edition, rule_id: int, place: Place, *, by: Actor, reason: str = "") -> None:
    current = _open(draft, rule_id, by)
    write_versions(draft, [Edit(rule_id, current.content, *locate(draft, rule_id, place))], by=by, reason=reason)


@transaction.atomic
def delete_rule(draft: Edition, rule_id: int, *, by: Actor, reason: str = "") -> None:
    """With all that stands under it. A published rule leaves a stub; one that only this draft had leaves none."""
    user = require(by, "rulebook.write_edition")
    versions = [_open(draft, rule_id, by), *descendants(draft, rule_id)]
    stubs = []
    for version in versions:
        if version.edition_id == draft.pk and version.base is None:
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
    """Brings back the content of one save; by default, the last one in which the rule was not deleted."""
    require(by, "rulebook.write_edition")
    lock_draft(draft)
    saves = RuleVersion.history.filter(rule_id=rule_id, rule__book=draft.book, deleted=False)
    if history_id:
        save = saves.filter(history_id=history_id).first()
    else:  # never by default from a rival draft
        published = list(draft.book.editions.filter(state="published").order_by("-sequence"))
        save = next(filter(None, (saves.filter(edition_id=e.pk).first() for e in (draft, *published))), None)
    if save is None:
        raise Refused("There is no earlier text of this rule to restore.")
    at = version_in(draft, rule_id) or save
    lineage(draft, at.parent_id)
    reason = f"Restored the save of {save.history_date:%Y-%m-%d %H:%M} UTC."
    write_versions(draft, [Edit(rule_id, save.content, at.parent_id, at.position)], by=by, reason=reason)


def _open(draft: Edition, rule_id: int, by: Actor) -> RuleVersion:
    require(by, "rulebook.write_edition")
    lock_draft(draft)
    version = version_in(draft, rule_id)
    if version is None:
        raise Refused(f"That rule is not in {draft}. It may have been deleted from the draft.")
    return version


def _checked(draft: Edition, content: Content, current: RuleVersion | None, reuse_number: bool) -> Content:
    content = content.tidied()
    before = current.content if current else Content()
    if content.number.startswith("~"):
        raise Refused("A number cannot begin with “~”, which marks the address of a rule without a number.")
    if content.number not in ("", before.number) and not reuse_number:
        others = RuleVersion.objects.filter(number=content.number, edition__book=draft.book)
        if other := others.exclude(rule_id=current.rule_id if current else 0).first():
            raise NumberTaken(f"Another rule has the number {content.number} in {other.edition}.")
    for digest in set(IMAGE_ADDRESS.findall(content.text)) - set(IMAGE_ADDRESS.findall(before.text)):
        if not draft.book.images.filter(digest=digest).exists():
            raise Refused(f"The picture image:{digest[:12]}… is not in this book. Upload it here.")
    if content.local and content.local != before.local and not supplemented_rule_id(content.local, draft):
        raise Refused(f"{content.local.book} has no published rule {content.local.number} to supplement.")
    return content
