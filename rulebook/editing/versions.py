"""The one way in which rule versions are written, whether one from the editor or thousands from a file."""

import secrets
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F
from django.utils.text import slugify
from simple_history.utils import bulk_create_with_history

from rulebook import limits
from rulebook.access import Actor, require
from rulebook.content import ChangeMark, Content, Local
from rulebook.editing.drafts import checked_note, lock_draft, note_change
from rulebook.editions import layers_of, published_below
from rulebook.history import save_with_history, signed
from rulebook.languages.figures import grouped
from rulebook.languages.saying import say
from rulebook.models import Book, Edition, Rule, RuleVersion
from rulebook.refusals import Refused
from rulebook.roles import area_named, resolve_roles, role_spellings

BATCH = 900


@dataclass(frozen=True, slots=True)
class Edit:
    """All that a rule is to say in the draft."""

    rule_id: int
    content: Content
    parent_id: int | None
    position: str  # from fractional_indexing
    notes: tuple[ChangeMark, ...] = ()  # imported "Change per" boxes that the rule does not have yet


def new_rules(book: Book, contents: Sequence[Content], keys: Sequence[str] = ()) -> list[Rule]:
    """Identities for rules that are new to the book. `keys` are the ones that a file asks for, or ""."""
    wanted = [key or _key_for(content) for content, key in zip(contents, keys or [""] * len(contents), strict=True)]
    if len(wanted) == 1:  # the editor: spare it reading every key
        clash = book.rules.filter(key=wanted[0]).exists()
        return [book.rules.create(key=f"{wanted[0][:70]}-{secrets.token_hex(3)}" if clash else wanted[0])]
    taken = set(book.rules.values_list("key", flat=True))
    if len(taken) + len(wanted) > limits.RULES_IN_BOOK:
        raise Refused(
            say(
                "%(book)s would have %(count)s rules; the limit is %(limit)s.",
                book=book,
                count=grouped(len(taken) + len(wanted)),
                limit=grouped(limits.RULES_IN_BOOK),
            )
        )
    rules, repeats = [], dict.fromkeys(wanted, 1)
    for stem in wanted:
        key = stem
        while key in taken:
            repeats[stem] += 1
            key = f"{stem[:70]}-{repeats[stem]}"
        taken.add(key)
        rules.append(Rule(book=book, key=key))
    return Rule.objects.bulk_create(rules, batch_size=BATCH)


@transaction.atomic
def write_versions(edition: Edition, edits: Sequence[Edit], *, by: Actor, reason: str = "") -> int:
    """Returns how many rules changed. An edit that changes nothing leaves no trace, and keeps an approval."""
    user = require(by, "rulebook.write_edition", edition.book)
    lock_draft(edition)
    reason = checked_note(reason, "reason")
    rule_ids = [edit.rule_id for edit in edits]
    own, published = own_versions(edition, rule_ids), published_versions(rule_ids, edition)
    spellings = role_spellings()
    added, changed = [], 0
    for edit in edits:
        version, below = own.get(edit.rule_id), published.get(edit.rule_id)
        current, content = version or below, edit.content.tidied()
        state = _state(edit, content)
        if current and current.content.roles == content.roles:
            state["role_ids"] = current.role_ids
        else:
            state["roles"], state["role_ids"] = resolve_roles(content.roles, spellings, user)
        if content.local:
            _bind_local(state, content.local, current, edition, edits)
        notes = [{"date": mark.date.isoformat(), "note": mark.note} for mark in edit.notes]
        if current and current.state == state and not notes:
            continue
        changed += 1
        if version:
            version.notes += notes
            rewrite(version, state, below, user, reason)
        else:
            base = below.state if below else None
            added.append(
                RuleVersion(rule_id=edit.rule_id, edition=edition, base=base, notes=notes, reason=reason, **state)
            )
    bulk_create_with_history(added, RuleVersion, BATCH, default_user=user, default_change_reason=reason)
    if changed:
        note_change(edition, user)
    return changed


def rewrite(
    version: RuleVersion, state: dict[str, Any], published: RuleVersion | None, user: User | None, reason: str
) -> None:
    """A version that is back at what is published is dropped: the draft no longer touches the rule."""
    for name, value in state.items():
        setattr(version, name, value)
    version.reason = reason or version.reason
    if published and state == published.state and not version.notes:
        signed(version, user, reason).delete()
    else:
        save_with_history(version, user, reason)


def version_in(draft: Edition, rule_id: int) -> RuleVersion | None:
    """What one rule says in a draft, found without reading the book."""
    versions = RuleVersion.objects.filter(layers_of(draft), rule_id=rule_id)
    return versions.order_by(F("edition__sequence").desc(nulls_first=True)).first()


def own_versions(edition: Edition, rule_ids: Collection[int]) -> dict[int, RuleVersion]:
    return {v.rule_id: v for ids in _batches(rule_ids) for v in edition.versions.filter(rule_id__in=ids)}


def published_versions(rule_ids: Collection[int], draft: Edition | None = None) -> dict[int, RuleVersion]:
    """The latest published version of each; with a draft, the latest that the draft lies over."""
    published = RuleVersion.objects.filter(published_below(draft)).order_by("edition__sequence")
    return {v.rule_id: v for ids in _batches(rule_ids) for v in published.filter(rule_id__in=ids)}


def _batches(ids: Collection[int]) -> Iterator[list[int]]:
    listed = list(ids)
    return (listed[start : start + BATCH] for start in range(0, len(listed), BATCH))


def _key_for(content: Content) -> str:
    words = content.number.replace(".", " ") if content.number else content.name
    return "~" + (slugify(words)[:50].strip("-") or content.kind)


def _state(edit: Edit, content: Content) -> dict[str, Any]:
    return {
        "number": content.number,
        "kind": content.kind,
        "title": content.title,
        "text": content.text,
        "roles": list(content.roles),
        "symbol": content.symbol,
        "deleted": content.deleted,
        "local": None,
        "parent_id": edit.parent_id,
        "position": edit.position,
        "supplements_id": None,
    }


def _bind_local(
    state: dict[str, Any], local: Local, current: RuleVersion | None, edition: Edition, edits: Sequence[Edit]
) -> None:
    """Ties a local instruction to its rule's identity, so that it follows a renumbering."""
    state["local"] = local.as_json() | {"areas": [area_named(area).name for area in local.areas]}
    before = current.content.local if current else None
    if current and before and (before.book, before.number) == (local.book, local.number):
        state["supplements_id"] = current.supplements_id
        return
    if local.book.lower() == edition.book.code.lower():
        state["supplements_id"] = next((e.rule_id for e in edits if e.content.number == local.number), None)
    state["supplements_id"] = state["supplements_id"] or supplemented_rule_id(local, edition)


def supplemented_rule_id(local: Local, edition: Edition) -> int | None:
    numbered = RuleVersion.objects.filter(number=local.number, edition__book__code__iexact=local.book)
    visible = numbered.filter(edition__sequence__isnull=False) | numbered.filter(edition=edition)
    return visible.order_by(F("edition__sequence").desc(nulls_first=True)).values_list("rule_id", flat=True).first()
