"""Puts pages into one column of lines, whether they have two columns or margins that change sides."""

from collections import Counter
from dataclasses import replace
from itertools import groupby

from rulebook.importing.pdf.lines import Line, Sheet, in_lines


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
    for spans, band in groupby(sheet.lines, lambda line: any(s.left < middle < s.right for s in line.stretches)):
        lines = list(band)
        if spans:
            ordered += lines
            continue
        own = [stretch for line in lines for stretch in line.stretches]
        left = in_lines((each for each in own if each.left < middle), sheet.number)
        ordered += sorted([*left, *(line for line in lines if line.solid)], key=lambda line: line.base)
        ordered += [replace(line, shift=shift) for line in in_lines((s for s in own if s.left >= middle), sheet.number)]
    return ordered


def _gutter(sheet: Sheet) -> float | None:
    """An upright strip near the middle, with running text on both sides."""
    stretches = [stretch for line in sheet.lines for stretch in line.stretches]
    prose = [each for each in stretches if each.right - each.left > 0.27 * sheet.width and each.words.count(" ") > 3]
    if len(prose) < 8:
        return None
    middle = (min(each.left for each in stretches) + max(each.right for each in stretches)) / 2
    left, right = sum(each.right < middle for each in prose), sum(each.left > middle for each in prose)
    return middle if min(left, right) >= 4 and left + right > 0.75 * len(prose) else None
