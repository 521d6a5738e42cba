"""Makes one rule of a rule and the next."""

from dataclasses import replace

from django.db import transaction

from rulebook.access import Actor
from rulebook.content import EVERYONE, TITLED_KINDS, Content, fold
from rulebook.editing.cutting import as_title, joined_text
from rulebook.editing.following import follow_join
from rulebook.editing.nesting import at_depths
from rulebook.editing.renumbering import citations_renumbered
from rulebook.editing.rules import delete_rule
from rulebook.editing.selection import open_rules
from rulebook.editing.versions import Edit, published_versions, write_versions
from rulebook.editions import outline_of
from rulebook.languages.everyone import everyone_in
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.outline import Entry, Outline
from rulebook.refusals import Refused
from rulebook.text.escaping import escape_text


def next_rule(outline: Outline, entry: Entry) -> Entry | None:
    """The one that is read next, stubs aside."""
    later = (outline.entries[index] for index in range(entry.index + 1, len(outline)))
    return next((each for each in later if not each.content.deleted), None)


@transaction.atomic
def join_rules(
    draft: Edition,
    rule_id: int,
    next_id: int,
    *,
    by: Actor,
    seen: str,
    seen_next: str,
    run_on: bool = False,
    keep_number: bool | None = None,
    reason: str = "",
) -> None:
    """The next rule's title and text follow this one's: as a new paragraph, or with `run_on` in the same sentence.

    Its number stays as words of the text if `keep_number`, which is the default where no stub will keep it.
    Otherwise citations of it are pointed at this rule. Whoever read either rule reads the joined one.
    """
    outline, _ = open_rules(draft, {rule_id: seen, next_id: seen_next}, by)
    first, second = outline.by_id[rule_id], outline.by_id[next_id]
    if next_rule(outline, first) is not second:
        raise Refused(
            say(
                "%(second)s is not the rule after %(first)s, so they cannot be joined.",
                second=second.content.name,
                first=first.content.name,
            )
        )
    is_published = bool(published_versions([next_id], draft))
    keep_number = not is_published if keep_number is None else keep_number
    reason = reason or f"Joined {second.content.name[:60]} to {first.content.name[:60]}."
    joined = _joined(first.content, second.content, run_on, keep_number, draft.book.language)
    notes = () if is_published else tuple(mark for mark in second.changes if mark.note and mark not in first.changes)
    write_versions(draft, [Edit(rule_id, joined, first.parent_id, first.position, notes)], by=by, reason=reason)
    if first.content.number and not keep_number:
        citing = citations_renumbered(outline_of(draft), next_id, first.content.number)
        write_versions(draft, citing, by=by, reason=reason)
    write_versions(draft, _rehung(outline_of(draft), rule_id, next_id), by=by, reason=reason)
    follow_join(draft, rule_id, next_id)
    delete_rule(draft, next_id, by=by, reason=reason)


def _joined(first: Content, second: Content, run_on: bool, keep_number: bool, language: str) -> Content:
    if first.local != second.local:
        raise Refused(
            say(
                "%(first)s and %(second)s do not apply in the same areas and on the same days.",
                first=first.name,
                second=second.name,
            )
        )
    if first.symbol and second.symbol and first.symbol != second.symbol:
        raise Refused(
            say(
                "%(first)s and %(second)s have different symbols, and a rule has one. Remove one first.",
                first=first.name,
                second=second.name,
            )
        )
    whole = replace(first, roles=_readers(first.roles, second.roles, language), symbol=first.symbol or second.symbol)
    head = escape_text(" ".join(filter(None, [second.number if keep_number else "", second.title])))
    added = joined_text(head, second.text, run_on=not second.title)
    if run_on and first.title and not first.text:  # a title that ran over two lines
        line, _, rest = added.partition("\n")
        return replace(whole, title=f"{first.title} {as_title(line)}", text=rest)
    return replace(whole, text=joined_text(first.text, added, run_on))


def _readers(first: tuple[str, ...], second: tuple[str, ...], language: str) -> tuple[str, ...]:
    """A rule with no role is for everyone, and so is what it becomes part of."""
    roles = (*first, *second)
    if roles and not (first and second) and not any(fold(role) in EVERYONE for role in roles):
        return (*roles, everyone_in(language))
    return roles


def _rehung(outline: Outline, rule_id: int, next_id: int) -> list[Edit]:
    """What stood under the second rule goes under the first; beside it, if only the second was a heading."""
    first, second = outline.by_id[rule_id], outline.by_id[next_id]
    below = outline.subtree(second)[1:]
    if not below:
        return []
    beside = second.content.kind in TITLED_KINDS and first.content.kind not in TITLED_KINDS
    depth = first.depth + (0 if beside and second.depth <= first.depth else 1)
    depths = {entry: entry.depth - second.depth - 1 + depth for entry in below}
    stubs = outline.entries[first.index + 1 : second.index]
    depths |= {stub: depth for stub in stubs if stub.depth < depth}
    return at_depths(outline, depths, without=second)
