"""Puts pages into one column of lines, whether they have two columns or margins that change sides."""

from collections import Counter
from itertools import groupby

from rulebook.importing.pdf.lines import Box, Line, Sheet
from rulebook.importing.pdf.stretches import in_lines


def in_reading_order(sheets: list[Sheet]) -> list[Line]:
    lines = [line for sheet in sheets for line in _one_column(sheet)]
    odd, even = ([line for line in lines if line.stretches and line.page % 2 == side] for side in (1, 0))
    if len(odd) > 20 and len(even) > 20:
        shift = text_edge(even) - text_edge(odd)
        if abs(shift) > 2 and abs(right_edge(even) - right_edge(odd) - shift) < min(abs(shift) / 2, 6):
            for line in even:
                line.shift += shift
    return lines


def text_edge(lines: list[Line]) -> float:
    """Where most of the text begins."""
    starts: Counter[int] = Counter()
    for line in lines:
        for stretch in line.stretches:
            starts[round(stretch.left - line.shift)] += len(stretch.words)
    return starts.most_common(1)[0][0] if starts else 0


def right_edge(lines: list[Line]) -> float:
    ends = sorted(line.right for line in lines if line.stretches)
    return ends[int(0.97 * len(ends))] if ends else 0


def _one_column(sheet: Sheet) -> list[Line]:
    middle = _gutter(sheet)
    if middle is None:
        return sheet.lines
    stretches = [stretch for line in sheet.lines for stretch in line.stretches]
    shift = min(each.left for each in stretches if each.left >= middle) - min(each.left for each in stretches)
    ordered: list[Line] = []
    for spans, band in groupby(sheet.lines, lambda line: any(box.left < middle < box.right for _, box in line.boxes)):
        lines = list(band)
        if spans:
            ordered += lines
            continue
        ordered += _column(lines, Box(0, 0, middle, sheet.height), 0)
        ordered += _column(lines, Box(middle, 0, sheet.width, sheet.height), shift)
    return ordered


def _column(lines: list[Line], side: Box, shift: float) -> list[Line]:
    owners = {id(each): line for line in lines for each in line.stretches if side.left <= each.left < side.right}
    own = in_lines((each for line in lines for each in line.stretches if id(each) in owners), lines[0].page)
    for line in own:
        whole = owners[id(line.stretches[0])]
        line.shift, line.doubts = shift, whole.doubts
        line.rule_above, line.rule_below = (
            rule if rule and side.covers(rule) else None for rule in (whole.rule_above, whole.rule_below)
        )
    solids = [line for line in lines if line.solid and side.left <= max(line.areas[0][1].left, 0) < side.right]
    for line in solids:
        line.shift = shift
    return sorted([*own, *solids], key=lambda line: line.base)


def _gutter(sheet: Sheet) -> float | None:
    """An upright strip near the middle, with running text on both sides."""
    stretches = [stretch for line in sheet.lines for stretch in line.stretches]
    prose = [each for each in stretches if each.right - each.left > 0.27 * sheet.width and each.words.count(" ") > 3]
    if len(prose) < 8:
        return None
    middle = (min(each.left for each in stretches) + max(each.right for each in stretches)) / 2
    left, right = sum(each.right < middle for each in prose), sum(each.left > middle for each in prose)
    return middle if min(left, right) >= 4 and left + right > 0.75 * len(prose) else None
