"""Makes two rules of one: at a place in its text, or where a line of it is really a heading or a numbered rule.

`at` counts characters of the stored text. The order in which the words are read never changes.
"""

import re
from dataclasses import replace
from itertools import takewhile

from django.db import transaction

from rulebook.access import Actor
from rulebook.content import TITLED_KINDS, Content, one_line
from rulebook.editing.cutting import as_title, cut_text, first_word, without_number
from rulebook.editing.following import follow_split
from rulebook.editing.nesting import at_depths
from rulebook.editing.places import ONE_RULE, Place
from rulebook.editing.rules import add_rule, save_rule
from rulebook.editing.selection import open_rules
from rulebook.editing.versions import write_versions
from rulebook.editions import outline_of
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.outline import Entry, Outline
from rulebook.refusals import Refused

LAST_FIGURE = re.compile(r"(.*?)([0-9]+)\D*")


@transaction.atomic
def split_rule(
    draft: Edition,
    rule_id: int,
    at: int,
    *,
    by: Actor,
    seen: str,
    number: str = "",
    reason: str = "",
    reuse_number: bool = False,
) -> int:
    """The text from `at` becomes the next rule, with the same roles. Returns its id.

    If that text opens with `number`, the number moves to the margin.
    """
    outline, [entry] = open_rules(draft, {rule_id: seen}, by)
    content, number = entry.content, one_line(number)
    before, after = cut_text(content.text, at)
    if not after or not (before or content.title or (content.number and number)):
        raise Refused(
            say("Choose a place inside the text of %(rule)s: one of the two rules would be empty.", rule=content.name)
        )
    reason = reason or f"Split {content.name[:60]}."
    save_rule(draft, rule_id, replace(content, text=before), by=by, seen=seen, reason=reason)
    second = _continuing(content, without_number(after, number), number)
    new_id = _add_after(draft, entry, second, _depth_for(outline, entry, second), by, reason, reuse_number)
    follow_split(draft, rule_id, [new_id])
    return new_id


@transaction.atomic
def make_numbered_rule(
    draft: Edition,
    rule_id: int,
    at: int,
    *,
    by: Actor,
    seen: str,
    number: str = "",
    reason: str = "",
    reuse_number: bool = False,
) -> int:
    """The number is by default the word at `at`. A rule with none takes it itself, from its start. Returns the id."""
    _, [entry] = open_rules(draft, {rule_id: seen}, by)
    content = entry.content
    before, after = cut_text(content.text, at)
    if not (number := one_line(number)):
        number = first_word(after)
        if not re.search(r"\d|^\(?[A-Za-z]\)?$|^[IVXLC]+$", number):
            raise Refused(
                say(
                    "“%(number)s” does not look like a number. Say which number the rule is to have.",
                    number=number[:30],
                )
            )
    if before or content.number or (content.title and without_number(after, number) != after):
        return split_rule(draft, rule_id, at, by=by, seen=seen, number=number, reason=reason, reuse_number=reuse_number)
    title = without_number(content.title, number) if content.title.startswith(f"{number} ") else content.title
    numbered = replace(content, number=number, title=title, text=without_number(after, number))
    save_rule(draft, rule_id, numbered, by=by, seen=seen, reason=reason or "Numbered.", reuse_number=reuse_number)
    return rule_id


@transaction.atomic
def make_heading(
    draft: Edition,
    rule_id: int,
    at: int,
    *,
    by: Actor,
    seen: str,
    end: int | None = None,
    number: str = "",
    reason: str = "",
    reuse_number: bool = False,
) -> int:
    """The words from `at` to `end`, or to the end of the line, become a heading. Returns its id.

    The rest of the text goes under it, and so do the rules that follow, up to the next heading.
    """
    outline, [entry] = open_rules(draft, {rule_id: seen}, by)
    content, number = entry.content, one_line(number)
    if content.local:
        raise Refused(say(ONE_RULE))
    before, line, rest = _around_line(content.text, at, end)
    if not (title := as_title(without_number(line, number))):
        raise Refused(say("There are no words at that place in %(rule)s to make a heading of.", rule=content.name))
    reason = reason or f"Made “{title[:60]}” a heading."
    if before or content.title or (number and content.number not in ("", number)):
        save_rule(draft, rule_id, replace(content, text=before), by=by, seen=seen, reason=reason)
        heading = Content(number, "heading", title)
        heading_id = _add_after(draft, entry, heading, _depth_for(outline, entry, heading), by, reason, reuse_number)
    else:
        heading = replace(content, number=number or content.number, kind="heading", title=title, text="")
        save_rule(draft, rule_id, heading, by=by, seen=seen, reason=reason, reuse_number=reuse_number)
        heading_id = rule_id
    _take_followers(draft, heading_id, by, reason)
    parts = [heading_id]
    if rest:
        placed = outline_of(draft).by_id[heading_id]
        parts.append(_add_after(draft, placed, _continuing(content, rest, ""), placed.depth + 1, by, reason, False))
    follow_split(draft, rule_id, parts)
    return heading_id


def _around_line(text: str, at: int, end: int | None) -> tuple[str, str, str]:
    if end is None:
        start = len(text) - len(text[at:].lstrip())
        end = start + len(text[start:].partition("\n")[0])
    upper, rest = cut_text(text, end)
    return *cut_text(upper, min(at, len(upper))), rest


def _continuing(content: Content, text: str, number: str) -> Content:
    kind = "clause" if content.kind in TITLED_KINDS else content.kind
    return replace(content, number=number, kind=kind, title="", text=text)


def _depth_for(outline: Outline, entry: Entry, new: Content) -> int:
    """Where its number says that it belongs; failing that, beside the rule, or under one that has others under it."""
    if new.local:
        return entry.depth
    for above in (entry, *reversed(outline.ancestors(entry))):
        if _extends(new.number, above.content.number):
            return above.depth + 1
        if _follows(new.number, above.content.number):
            return above.depth
    is_parent = entry.content.kind in TITLED_KINDS or (outline.children(entry) and not new.number)
    return entry.depth + bool(is_parent)


def _extends(number: str, above: str) -> bool:
    return above not in ("", number) and number.startswith(above) and not number[len(above)].isalnum()


def _follows(number: str, earlier: str) -> bool:
    this, that = LAST_FIGURE.fullmatch(number), LAST_FIGURE.fullmatch(earlier)
    return bool(this and that and this[1] == that[1] and int(this[2]) == int(that[2]) + 1)


def _add_after(draft: Edition, entry: Entry, new: Content, depth: int, by: Actor, reason: str, reuse: bool) -> int:
    """As the next rule to be read. Deeper rules that follow it come to stand under it."""
    children = outline_of(draft).children(entry)
    place = Place("before", children[0].rule_id) if children else Place("after", entry.rule_id)
    new_id = add_rule(draft, new, place, by=by, reason=reason, reuse_number=reuse)
    outline = outline_of(draft)
    write_versions(draft, at_depths(outline, {outline.by_id[new_id]: depth}), by=by, reason=reason)
    return new_id


def _take_followers(draft: Edition, heading_id: int, by: Actor, reason: str) -> None:
    outline = outline_of(draft)
    heading = outline.by_id[heading_id]
    number = heading.content.number

    def belongs(entry: Entry) -> bool:
        if number and entry.content.number:
            return _extends(entry.content.number, number)
        return entry.content.kind not in TITLED_KINDS

    later = [entry for entry in outline.children(outline.parent(heading)) if entry.index > heading.index]
    depths = {each: each.depth + 1 for entry in takewhile(belongs, later) for each in outline.subtree(entry)}
    write_versions(draft, at_depths(outline, depths), by=by, reason=reason)
