"""How an edition is cut into pages, and the HTML of each."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from rulebook.comparison import Change
from rulebook.content import TITLED_KINDS, Content
from rulebook.digests import digest_of
from rulebook.linking import between_books
from rulebook.outline import Entry, Outline
from rulebook.presenting import ShownChange, ShownRule, form_mentions, role_tags, show_rules
from rulebook.reading import Reading, local_instructions

RULES_A_PAGE = 300
LINES_OF_CONTENTS = 400


@dataclass
class FoldedSteps:
    """Other roles' steps, as one line that leads to the whole procedure."""

    steps: list[Entry]
    url: str
    is_folded = True

    @property
    def roles(self) -> list[tuple[str, str]]:
        return list(dict.fromkeys(tag for step in self.steps for tag in role_tags(step)))


class Box(NamedTuple):
    """All that a "Change per" box shows."""

    change: Change
    day: date | None
    html: SafeString
    notes: tuple[tuple[date, SafeString], ...]
    is_corrected: bool


@dataclass(frozen=True)
class Rendered:
    rendered: SafeString


@lru_cache(maxsize=12)
def page_starts(outline: Outline) -> list[int]:
    """A page is a chapter. One too long for a phone is cut between its parts, never inside a procedure."""
    starts: list[int] = []
    for chapter in outline.chapters():
        starts.append(chapter[0].index)
        last = chapter[-1].index + 1
        whole_until = 0
        for entry in chapter[1:] if len(chapter) > RULES_A_PAGE else []:
            if entry.index < whole_until:
                continue
            is_whole = entry.end - entry.index <= RULES_A_PAGE or entry.content.kind == "procedure"
            is_full = min(entry.end, last) - starts[-1] > RULES_A_PAGE
            if is_full and outline.entries[entry.index - 1].depth >= entry.depth:
                starts.append(entry.index)
            whole_until = entry.end if is_whole else 0
    return starts


def page_number(outline: Outline, entry: Entry) -> int:
    return bisect_right(page_starts(outline), entry.index) - 1


def page_entries(outline: Outline, number: int) -> list[Entry]:
    starts = page_starts(outline)
    if not 0 <= number < len(starts):
        return []
    return outline.entries[starts[number] : starts[number + 1] if number + 1 < len(starts) else None]


def url_in_chapter(reading: Reading, entry: Entry) -> str:
    first = reading.outline.entries[page_starts(reading.outline)[page_number(reading.outline, entry)]]
    return reading.url(first, "chapters") + ("" if first is entry else f"#r{entry.rule_id}")


@lru_cache(maxsize=12)
def contents_of(outline: Outline) -> list[Entry]:
    """The first rule of each chapter, and its headings and procedures, as deep as stays quick to scan."""
    firsts = {chapter[0].index for chapter in outline.chapters()}
    lines = [e for e in outline if e.index in firsts or (e.content.kind in TITLED_KINDS and not e.content.deleted)]
    for depth in (2, 1, 0):
        lines = [entry for entry in lines if entry.depth <= depth]
        if len(lines) <= LINES_OF_CONTENTS:
            break
    return lines


def headings_html(outline: Outline, number: int) -> SafeString:
    """Links to the headings of one page, to stand beside it."""
    entries = page_entries(outline, number)
    titled = [entry for entry in entries[1:] if entry.content.kind in TITLED_KINDS and not entry.content.deleted]
    top = min((entry.depth for entry in titled), default=0)
    lines = [(entry, entry.depth - top) for entry in titled if entry.depth <= top + 1]
    return render_to_string("rulebook/reading/headings.html", {"lines": lines})


def rules_html(
    reading: Reading, entries: list[Entry], *, editable: bool = False, with_first: bool = False
) -> SafeString:
    """A run of rules as this person reads them. `with_first` shows the first one whoever it is for."""
    lines: list[ShownRule | FoldedSteps | Rendered] = [*_lines(reading, entries, with_first)]
    language = get_language()
    for index, line in enumerate(lines):
        if not editable and isinstance(line, ShownRule) and line.is_plain:
            plain = (line.entry.rule_id, line.content, line.url, tuple(line.roles), line.html, line.level)
            boxes = tuple(Box(b.change, b.day, b.html, tuple(b.notes), b.is_corrected) for b in line.boxes)
            lines[index] = _plain_rule_html(*plain, boxes, line.language, language)
    if lines and len(rendered := [line.rendered for line in lines if isinstance(line, Rendered)]) == len(lines):
        lines = [Rendered(SafeString("".join(rendered)))]  # spares the template its loop
    return render_to_string("rulebook/rules.html", {"lines": lines, "reading": reading, "editable": editable})


@lru_cache(maxsize=10_000)
def _plain_rule_html(
    rule_id: int,
    content: Content,
    url: str,
    roles: tuple[tuple[str, str], ...],
    html: SafeString,
    level: int,
    boxes: tuple[Box, ...],
    language: str,
    readers_language: str,
) -> Rendered:
    """Kept by all that it shows, so it serves every role, and every later edition that leaves the rule alone."""
    entry = Entry(rule_id, content)
    changes = [ShownChange(entry, "", [], b.change, b.day, b.html, None, [*b.notes], "", b.is_corrected) for b in boxes]
    rule = ShownRule(entry, url, list(roles), html, level, changes, language=language)
    return Rendered(render_to_string("rulebook/rule.html", {"rule": rule}))


def cache_key(reading: Reading, *more: object) -> str:
    """Has all that a page of rules depends on, so that no reader can be served another's text."""
    book, beside = reading.book, (s for own in reading.supplements.values() for s in own)
    elsewhere = (s for others in reading.elsewhere.values() for s in others)
    return digest_of(
        [
            reading.edition.stamp,  # read before the rules were, so a save in between cannot leave a stale page
            [reading.standing, reading.day, reading.query, reading.role_ids, reading.outline.mismatches],
            [book.title, book.language, book.time_zone, get_language(), form_mentions().stamp],
            [entry.rule_id for entry in local_instructions(reading.outline) if reading.applies(entry)],
            [[s.edition.stamp, s.edition.book.caution, s.entry.rule_id] for s in beside],
            [[s.edition.stamp, s.entry.rule_id] for s in elsewhere],
            between_books().key_for(reading),
            more,
        ]
    )


def _lines(reading: Reading, entries: list[Entry], with_first: bool) -> list[ShownRule | FoldedSteps]:
    outline = reading.outline
    if reading.edition.is_published:  # a local instruction stands beside its rule, so not in its own place too
        wanted = [e for e in reading.shown(entries) if not (e.content.local and reading.supplemented(e))]
    else:
        wanted = outline.for_roles(entries, reading.role_ids)
    if with_first and entries[0] not in wanted[:1]:
        wanted.insert(0, entries[0])
    shown = {rule.entry.rule_id: rule for rule in show_rules(reading, wanted)}
    lines: list[ShownRule | FoldedSteps] = []
    for entry in entries:
        parent = outline.parent(entry)
        if entry.rule_id in shown:
            lines.append(shown[entry.rule_id])
        elif parent and parent.content.kind == "procedure" and not (entry.content.deleted or entry.content.local):
            last = lines[-1] if lines else None
            if isinstance(last, FoldedSteps) and last.steps[0].parent_id == entry.parent_id:
                last.steps.append(entry)
            else:
                lines.append(FoldedSteps([entry], f"{reading.url(parent, 'procedures')}#r{entry.rule_id}"))
    return lines
