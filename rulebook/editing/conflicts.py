"""Where a draft and an edition published in the meantime both touched a rule."""

from dataclasses import dataclass, replace
from typing import Literal

from django.db import transaction

from rulebook.access import Actor, require
from rulebook.content import Content
from rulebook.editing.drafts import lock_draft, note_change
from rulebook.editing.merging import merged_content, merged_text
from rulebook.editing.versions import Edit, own_versions, published_versions, rewrite, write_versions
from rulebook.history import signed
from rulebook.languages.saying import say
from rulebook.models import Edition, RuleVersion
from rulebook.refusals import Refused


@dataclass(frozen=True)
class Conflict:
    base: RuleVersion | None  # what the author started from
    theirs: RuleVersion | None  # what is published now; none if the edition that brought the rule was withdrawn
    ours: RuleVersion

    @property
    def token(self) -> str:
        return (self.theirs.token if self.theirs else "") + self.ours.token

    @property
    def both_texts(self) -> str | None:
        """A text with the changes of both sides, if they are to different words."""
        if not (self.base and self.theirs) or self.theirs.deleted or self.ours.deleted:
            return None
        return merged_text(self.base.text, self.theirs.text, self.ours.text)

    def merged(self, text: str) -> Content:
        content = self.ours.content
        if self.base and self.theirs:
            content = merged_content(self.base.content, self.theirs.content, content)
        return replace(content, text=text, deleted=False)


def conflicts_in(draft: Edition) -> list[Conflict]:
    if not draft.book.editions.filter(sequence=1).exists():  # spares reading a whole first edition
        versions = list(draft.versions.filter(base__isnull=False))
    else:
        versions = list(draft.versions.order_by("pk"))
    published = published_versions([version.rule_id for version in versions], draft)
    return list(filter(None, (conflict_of(version, published.get(version.rule_id)) for version in versions)))


def conflict_of(ours: RuleVersion, theirs: RuleVersion | None) -> Conflict | None:
    if (theirs.state if theirs else None) in (ours.base, ours.state):
        return None
    return Conflict(RuleVersion(**ours.base) if ours.base else None, theirs, ours)


def settle_shared_changes(draft: Edition) -> None:
    """Where the same change has now been published, the draft starts from there, and so can take it back."""
    versions = list(draft.versions.all())
    published = published_versions([version.rule_id for version in versions], draft)
    for version in versions:
        if (theirs := published.get(version.rule_id)) and theirs.state == version.state != version.base:
            draft.versions.filter(pk=version.pk).update(base=theirs.state)


@transaction.atomic
def resolve_conflict(
    draft: Edition, rule_id: int, keep: Literal["ours", "theirs"] | Content, *, by: Actor, seen: str
) -> None:
    """`keep` names a side, or is the author's merger of the two."""
    user = require(by, "rulebook.write_edition", draft.book)
    lock_draft(draft)
    ours, theirs = own_versions(draft, [rule_id]).get(rule_id), published_versions([rule_id], draft).get(rule_id)
    conflict = conflict_of(ours, theirs) if ours else None
    if not ours or not conflict or conflict.token != seen:
        raise Refused(say("This rule changed again while you were choosing. Look at it once more."))
    ours.base = theirs.state if theirs else None
    if keep != "theirs":
        rewrite(ours, ours.state, theirs, user, "Kept this draft's version over the published one.")
    elif theirs:
        rewrite(ours, theirs.state, theirs, user, "Took the published version.")
    else:
        ours.deleted = True
        signed(ours, user, "Dropped with the edition that was withdrawn.").delete()
    note_change(draft, user)
    if isinstance(keep, Content):
        base = conflict.base
        at = theirs if theirs and base and (ours.parent_id, ours.position) == (base.parent_id, base.position) else ours
        edit = Edit(rule_id, keep, at.parent_id, at.position)
        write_versions(draft, [edit], by=by, reason="Merged with the published version.")
