"""Takes footnotes from the foot of each page, and hands each to the line that cites it."""

import re
from collections.abc import Iterator
from itertools import groupby

from rulebook.importing.blocks import Doubt
from rulebook.importing.pdf.lines import Grid, Line, Stretch
from rulebook.importing.wording import ends_sentence
from rulebook.languages.saying import later
from rulebook.text.runs import Run, cut, words_in

MARK = re.compile(r"[(\[]?(\d{1,3}|[a-z]|[*†‡]{1,3})[)\].]?")
LEVEL_MARK = re.compile(r"[(\[]?(\d{1,3})[)\].]? |([*†‡]{1,3})\)? ?")
SEVERAL = re.compile(r"\d+|[a-z]|[*†‡]+")
POWER = re.compile(r"(?:\b[cdkm]?m|/s|\b10|\bft|\bin)\Z")
UNCITED = later("No words on the page cite this footnote, so it stays where it is printed.")
CITED_TWICE = later(
    "More than one raised figure on the page could cite this footnote or be a power. The first was taken."
)
Citation = tuple[Line, Stretch, int]  # the line, table or picture on the page; the words; which of their runs


def take_footnotes(lines: list[Line], body_size: float) -> list[Line]:
    kept: list[Line] = []
    unfinished: list[Line] | None = None
    for _, on_page in groupby(lines, lambda line: line.page):
        page: list[Line] = []
        notes: list[tuple[str, list[Line]]] = []
        for _, in_column in groupby(on_page, lambda line: line.shift):
            column, count = list(in_column), len(notes)
            start = _small_print(column, body_size)
            page += column[:start]
            for line in column[start:]:
                if mark := _mark_of(line, page):
                    notes.append((mark, [line]))
                elif len(notes) > count:
                    notes[-1][1].append(line)
                elif unfinished and (_is_ruled_off(line) or unfinished[-1].page == line.page):
                    unfinished.append(line)
                else:
                    page.append(line)
        for mark, note in notes:
            _hand_over(mark, note, page)
        unfinished = notes[-1][1] if notes and not ends_sentence(notes[-1][1][-1].words) else None
        kept += page
    return kept


def _is_ruled_off(line: Line) -> bool:
    return bool(line.rule_above) and line.words[:1].islower()


def _small_print(lines: list[Line], body_size: float) -> int:
    """Where the last lines begin that are smaller than the text, or that a short rule parts from it."""
    start = len(lines)
    while start > 1 and lines[start - 1].stretches and lines[start - 1].size < 0.95 * body_size:
        start -= 1
    for at in range(start - 1, max(start - 12, 0), -1):
        line = lines[at]
        if not line.stretches:
            break
        if line.rule_above and line.rule_above.width < 200 and "sup" in line.stretches[0].runs[0].styles:
            return at
    return start


def _mark_of(line: Line, body: list[Line]) -> str:
    first = line.stretches[0]
    if "sup" in first.runs[0].styles and (raised := MARK.fullmatch(first.runs[0].text.strip())):
        return raised[1]
    level = LEVEL_MARK.match(line.words)
    mark = level[1] or level[2] if level else ""
    return mark if mark and any(_citations(mark, body)) else ""


def _citations(mark: str, lines: list[Line], holder: Line | None = None) -> Iterator[Citation]:
    for line in lines:
        if isinstance(line.solid, Grid):
            yield from _citations(mark, [each for row in line.solid.rows for cell in row for each in cell], line)
        for stretch in line.stretches:
            for at, run in enumerate(stretch.runs):
                is_raised = "sup" in run.styles and not run.text.startswith("[") and not run.text.isalpha()
                is_raised |= "sup" in run.styles and len(run.text) == 1
                is_starred = not mark.isalnum() and re.search(rf"[\w.]{re.escape(mark)}(?![*\w])", run.text)
                if is_starred or (is_raised and mark in SEVERAL.findall(run.text)):
                    yield holder or line, stretch, at


def _hand_over(mark: str, note: list[Line], page: list[Line]) -> None:
    found = list(_citations(mark, page))
    likely = [(line, each, at) for line, each, at in found if not POWER.search(words_in(each.runs[:at]))] or found
    place, first = f"page {note[0].page}", note[0]
    if not likely:
        first.doubts += (Doubt("footnote", place, UNCITED, first.words),)
        page[-1].notes += (note,)
        return
    line, stretch, at = likely[0]
    if len(likely) > 1 and mark in ("2", "3"):
        line.doubts += (Doubt("footnote", place, CITED_TWICE, first.words),)
    line.notes += (note,)
    if stretch.runs[at].text.strip("() ") == mark:
        run = stretch.runs[at]
        cited = run._replace(text=f"[{mark}]" + " " * run.text.endswith(" "))
        stretch.reword((*stretch.runs[:at], cited, *stretch.runs[at + 1 :]))
        opening = re.match(rf"[(\[]?{re.escape(mark)}[)\].]? ?", first.stretches[0].words)
        rest = list(cut(first.stretches[0].runs, [opening.end() if opening else 0]))[1]
        first.stretches[0].reword((Run(f"[{mark}]", ("sup",)), Run(" "), *rest))
