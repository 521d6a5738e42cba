"""Tables that are set by the space between their columns, with a few rules across or with none."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise

from rulebook.importing.blocks import Doubt
from rulebook.importing.pdf.labels import MARKER, is_number
from rulebook.importing.pdf.lines import Box, Grid, Line, Stretch
from rulebook.importing.vocabulary import CAPTION
from rulebook.importing.wording import ends_sentence
from rulebook.languages.saying import later

Span = tuple[float, float]
GUTTER = 1.2  # in ems, where nothing else says that this is a table
NARROW_GUTTER = 0.6
LONGEST_HEAD = 6  # words
DEEPEST_HEAD = 4  # lines
MARKER_OR_NUMBER = re.compile(r"\W|\(?\w{1,4}[.)]|\S*\d+\.\d\S*")
SPACED = later("This was read as a table only because its words stand in columns. Check its rows and columns.")
WRAPPED = later(
    "This table has no lines between its rows, and some lines of text could belong to the row above or below."
)
STRADDLED = later("This table has no lines between its columns, and some words reach from one column into the next.")


@dataclass(slots=True)
class Table:
    """The lines that were taken so far."""

    lines: list[Line]
    columns: list[Span]
    rule: Box | None = None  # the one at its head
    is_headed: bool = False
    causes: set[str] = field(default_factory=set)

    @property
    def gutter(self) -> float:
        return NARROW_GUTTER if self.is_headed or len(self.lines) > 2 else GUTTER


def with_headed_tables(lines: list[Line]) -> list[Line]:
    """A row of short heads, bold or ruled off, opens a table even if rule numbers fill its first column."""
    return _with_tables(lines, needs_head=True)


def with_spaced_tables(lines: list[Line]) -> list[Line]:
    """Two or more lines in a row that leave the same gutters free are a table."""
    return _with_tables(lines, needs_head=False)


def columns_of(stretches: Iterable[Stretch], gutter: float, shift: float = 0) -> list[Span]:
    columns: list[Span] = []
    for stretch in sorted(stretches, key=lambda stretch: stretch.left):
        if columns and stretch.left - shift - columns[-1][1] < gutter * stretch.size:
            columns[-1] = columns[-1][0], max(columns[-1][1], stretch.right - shift)
        else:
            columns.append((stretch.left - shift, stretch.right - shift))
    return columns


def _with_tables(lines: list[Line], *, needs_head: bool) -> list[Line]:
    found: list[Line] = []
    at = 0
    while at < len(lines):
        line = lines[at]
        table = None if len(line.stretches) < 2 else _headed(lines, at) if needs_head else _spaced(line)
        if table and (end := _grow(table, lines, at + 1)) and _is_table(table):
            while table.rule and found and _tops_a_column(found[-1], table):
                table.lines.insert(0, found.pop())
            if beside := [each for each in line.stretches if not any(each in own.stretches for own in table.lines)]:
                found.append(replace(line, stretches=beside, doubts=(), notes=()))
            found.append(_solid(table))
            at = end
        else:
            found.append(line)
            at += 1
    return found


def _headed(lines: list[Line], at: int) -> Table | None:
    line = lines[at]
    near = [line.rule_above, *(each.rule_below for each in lines[at : at + DEEPEST_HEAD] if each.page == line.page)]
    rule = next((rule for rule in near if rule and rule.right + 2 > line.stretches[-1].right), None)
    heads = line.stretches
    if rule and heads[0].right < rule.left and is_number(heads[0].words):
        heads = heads[1:]
    if rule and rule.left - 2 > heads[0].left:
        rule = None
    if len(heads) < 2 or is_number(heads[0].words) or MARKER_OR_NUMBER.fullmatch(heads[0].words):
        return None
    if any(head.words.count(" ") >= LONGEST_HEAD or _is_phrase(head) for head in heads[1:]):
        return None
    below = lines[at + 1].stretches if at + 1 < len(lines) else []
    is_bold = line.is_bold and bool(below) and not lines[at + 1].is_bold
    if not (rule or (is_bold and (len(heads) > 2 or is_number(below[0].words)))):
        return None
    return Table([replace(line, stretches=heads)], columns_of(heads, NARROW_GUTTER, line.shift), rule, is_headed=True)


def _is_phrase(head: Stretch) -> bool:
    return head.words.endswith((".", ":", ";")) and len(head.words) > 5


def _tops_a_column(line: Line, table: Table) -> bool:
    """The first line of a head that is deeper than its neighbours."""
    head = table.lines[0]
    if not line.stretches or line.page != head.page or not 0 < head.base - line.base < 1.4 * line.size:
        return False
    is_within = table.columns[0][1] < line.left and line.right < table.columns[-1][1] + line.size
    return is_within and not ends_sentence(line.words) and line.words.count(" ") < LONGEST_HEAD


def _spaced(line: Line) -> Table | None:
    columns = columns_of(line.stretches, GUTTER, line.shift)
    if len(columns) < 2 or (len(columns) == 2 and _is_hanging(line)):
        return None
    return Table([line], columns)


def _is_hanging(line: Line) -> bool:
    """A number or bullet, then its text. "40" beside "25" is a row of figures."""
    first, rest = line.stretches[0].words, line.stretches[1:]
    if first.endswith((":", "-", "–")) and sum(len(each.words.split()) for each in rest) > 4:
        return True
    return bool(MARKER_OR_NUMBER.fullmatch(first)) or (
        any(map(str.isdigit, first))
        and len(first.split()) < 3
        and (sum(len(each.words.split()) for each in rest) > 4 or (is_number(first) and not first.isdecimal()))
    )


def _grow(table: Table, lines: list[Line], start: int) -> int:
    """Takes the lines that keep to its columns, and returns where the first other one is."""
    head = table.lines[0]
    for at in range(start, len(lines)):
        line, before = lines[at], lines[at - 1]
        if (
            not line.stretches
            or line.size > (1.3 if before is lines[start - 1] else 1.12) * before.size
            or CAPTION.match(line.words)
        ):
            return at
        is_overleaf = line.page != before.page
        if is_overleaf and line.words == head.words:
            continue
        is_enclosed = _is_enclosed(table, lines, at)
        if not _may_follow(table, before, line, is_enclosed=is_enclosed) or not _take(table, line, is_enclosed):
            return at
    return len(lines)


def _is_enclosed(table: Table, lines: list[Line], at: int) -> bool:
    """Whether another of the table's rules comes soon below."""
    rule = table.rule
    for before, line in pairwise(lines[at - 1 : at + 12] if rule else ()):
        if not line.stretches or line.page != lines[at].page or line.base - before.base > 2.4 * line.size:
            return False
        if rule and (below := line.rule_below):
            return abs(below.width - rule.width) < 4
    return False


def _may_follow(table: Table, before: Line, line: Line, *, is_enclosed: bool) -> bool:
    head, gap = table.lines[0], (line.base - before.base) / line.size
    if table.rule and not table.rule.left - 3 < line.left + head.shift < line.right + head.shift < table.rule.right + 9:
        return False
    is_lone = len(columns_of(line.stretches, table.gutter)) == 1
    if line.page != before.page:
        return not is_lone and len(table.lines) > 1 and all(_is_in_line(each, line, table) for each in line.stretches)
    if is_number(line.stretches[0].words) and not is_enclosed and not is_lone and len(table.lines) > 1:
        has_numbers = any(is_number(each.stretches[0].words) for each in table.lines)
        is_rule = not has_numbers and ends_sentence(line.words)
        if is_rule or not all(_is_in_line(each, line, table) for each in line.stretches[1:2]):
            return False
    if is_enclosed:
        return gap > 0
    if not is_lone and gap > 1.9 and _opens_another(table, line):
        return False
    if not is_lone:
        return 0 < gap < (1.9 if before.rule_below and len(table.lines) > DEEPEST_HEAD and line.is_bold else 3)
    is_first_column = line.left < table.columns[0][1]
    return 0 < gap < 1.45 and not before.rule_below and (not is_first_column or line.words[:1].islower())


def _opens_another(table: Table, line: Line) -> bool:
    rule = line.rule_below or line.rule_above
    return bool(table.rule and rule and abs(rule.width - table.rule.width) > 4)


def _is_in_line(stretch: Stretch, line: Line, table: Table) -> bool:
    """With the left edge, the right edge or the middle of a column."""
    left, right = stretch.left - line.shift, stretch.right - line.shift
    return any(min(abs(left - a), abs(right - b), abs(left + right - a - b) / 2) < 4 for a, b in table.columns)


def _take(table: Table, line: Line, is_enclosed: bool) -> bool:
    merged: list[Span] = []
    for left, right in sorted([*table.columns, *columns_of(line.stretches, table.gutter, line.shift)]):
        if merged and left - merged[-1][1] < table.gutter * line.size / (2 if is_enclosed else 1):
            merged[-1] = merged[-1][0], max(merged[-1][1], right)
        else:
            merged.append((left, right))
    if all(sum(left <= a and b <= right for a, b in table.columns) < 2 for left, right in merged):
        table.columns = merged
    elif not is_enclosed or (len(line.stretches) == 1 and ends_sentence(line.words) and line.words.count(" ") > 5):
        return False
    elif len(line.stretches) > 1:
        table.causes.add(STRADDLED)
    table.lines.append(line)
    return True


def _is_table(table: Table) -> bool:
    rows = [line for line in table.lines if len(columns_of(line.stretches, table.gutter)) > 1]
    if table.is_headed and not table.rule and len(table.columns) > len(rows[0].stretches) + 1:
        return False
    return len(rows) > 1 and not all(MARKER.match(line.words) for line in rows[1:])


def _solid(table: Table) -> Line:
    first, rows = table.lines[0], _rows(table)
    causes = sorted(table.causes) if table.is_headed or first.is_bold else [SPACED]
    doubts = [Doubt("table", f"page {first.page}", cause, first.words[:200]) for cause in causes]
    return Line(
        first.page,
        first.base,
        solid=Grid(rows, [*(left for left, _ in table.columns), table.columns[-1][1]], is_open=True),
        areas=[box for line in table.lines for box in line.boxes],
        doubts=(*doubts, *(doubt for line in table.lines for doubt in line.doubts)),
        notes=tuple(note for line in table.lines for note in line.notes),
    )


def _rows(table: Table) -> list[list[list[Line]]]:
    lines = table.lines
    ruled = [at for at, line in enumerate(lines[:-1], 1) if table.rule and line.rule_below]
    head_depth = ruled[0] if ruled and ruled[0] <= DEEPEST_HEAD else 1
    pitches = [line.base - before.base for before, line in pairwise(lines[head_depth:]) if line.page == before.page]
    rows: list[list[list[Line]]] = []
    for at, line in enumerate(lines):
        cells: list[list[Stretch]] = [[] for _ in table.columns]
        for stretch in line.stretches:
            cells[_column_of(stretch.left - line.shift, stretch.right - line.shift, table.columns)].append(stretch)
        if not at or at in ruled or (at >= head_depth and not _runs_on(table, at, cells, max(pitches, default=0))):
            rows.append([[] for _ in table.columns])
        for lines_in_cell, own in zip(rows[-1], cells, strict=True):
            lines_in_cell += [Line(line.page, line.base, own)] if own else []
    return rows


def _column_of(left: float, right: float, columns: list[Span]) -> int:
    overlaps = [min(right, b) - max(left, a) for a, b in columns]
    return next((at for at, overlap in enumerate(overlaps) if overlap > 3), overlaps.index(max(overlaps)))


def _runs_on(table: Table, at: int, cells: list[list[Stretch]], widest_pitch: float) -> bool:
    """Whether a line only holds the rest of the cells above it."""
    before, line = table.lines[at - 1 : at + 1]
    pitch, filled = line.base - before.base, [cell for cell in cells if cell]
    if not 0 < pitch < 1.5 * line.size or (at == 1 and before.is_bold != line.is_bold):
        return False
    is_small = all(cell[0].words.lstrip("(“")[:1].islower() for cell in filled)
    if pitch < widest_pitch - 0.25 * line.size and (is_small or not cells[0]):
        return True
    if cells[0] and cells[0][0].words[:1].islower() and sum(bool(each.rule_below) for each in table.lines) > 2:
        return True
    if all(cells):
        return False
    if is_small:
        return True
    if cells[0]:
        return False
    if (
        len(filled) == 1
        and cells[-1]
        and before.right + filled[0][0].first_word_right - line.left - line.shift > table.columns[-1][1] - line.size
    ):
        return True
    table.causes.add(WRAPPED)
    return len(filled) == 1 and any(map(str.isalpha, line.words)) and before.stretches[-1].words.count(" ") > 2
