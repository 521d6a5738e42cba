"""Writes a plan into a draft."""

from dataclasses import replace

from rulebook import limits
from rulebook.access import Actor
from rulebook.content import tidy_text
from rulebook.editing.images import add_image
from rulebook.editing.rules import delete_rule
from rulebook.editing.versions import Edit, new_rules, version_in, write_versions
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.planning import Plan
from rulebook.models import Comment, Edition


def write_plan(
    plan: Plan, manuscript: Manuscript, draft: Edition, by: Actor, reason: str, *, whole: bool
) -> dict[int, int]:
    """`whole` is for a plan made against another draft, whose rules this one does not inherit.

    Returns the id of each new rule, by the one that it had in the plan.
    """
    for picture in manuscript.images.values():
        add_image(draft.book, picture, by=by)
    new = [rule for rule in manuscript.rules if plan.ids[rule] < 0]
    identities = new_rules(draft.book, [rule.content for rule in new], [rule.key for rule in new]) if new else []
    saved = {plan.ids[rule]: identity.pk for rule, identity in zip(new, identities, strict=True)}
    unpublished = set(draft.versions.filter(base__isnull=True).values_list("rule_id", flat=True))
    # A rule that readers never saw leaves no stub.
    dropped = {entry.rule_id for entry in plan.missing if whole or entry.rule_id in unpublished}
    edits = [
        Edit(saved.get(e.rule_id, e.rule_id), e.content, saved.get(e.parent_id or 0, e.parent_id), e.position, e.notes)
        for e in (_with_the_rest(plan) if whole else plan.edits)
        if e.rule_id not in dropped
    ]
    write_versions(draft, edits, by=by, reason=reason)
    for rule_id in dropped & unpublished:
        if version_in(draft, rule_id):
            delete_rule(draft, rule_id, by=by, reason=reason)
    comments = [
        (saved.get(plan.ids[rule], plan.ids[rule]), tidy_text(comment)[: limits.NOTE_CHARACTERS])
        for rule in manuscript.rules
        for comment in rule.comments
    ]
    known = set(draft.comments.values_list("rule_id", "text"))
    Comment.objects.bulk_create(
        Comment(edition=draft, rule_id=i, text=text) for i, text in comments if (i, text) not in known
    )
    return saved


def _with_the_rest(plan: Plan) -> list[Edit]:
    edits = {e.rule_id: Edit(e.rule_id, e.content, e.parent_id, e.position, e.changes) for e in plan.old}
    for edit in plan.edits:
        earlier = edits[edit.rule_id].notes if edit.rule_id in edits else ()
        edits[edit.rule_id] = replace(edit, notes=(*earlier, *edit.notes))
    return list(edits.values())
