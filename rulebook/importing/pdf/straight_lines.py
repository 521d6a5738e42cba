"""Tells a drawing of only straight lines and plain areas from the frames, shades and table rules that look like it."""

from collections import Counter

from rulebook.importing.pdf.drawings import Drawings
from rulebook.importing.pdf.lines import Box, Stretch

NEAR = 3
BORDER = 8  # a line that ends this near the edge goes right across, as the inner one of a double frame does
LONGEST_PATCH = 8  # times its width; a longer area is a bar or a band
MOST_LINES = 200


def is_line_drawing(box: Box, drawings: Drawings, words: list[Stretch]) -> bool:
    """`words` are those in the box, and none of them is running text."""
    rules = [rule for rule in drawings.rules if box.covers(rule, NEAR) and max(rule.width, rule.height) > NEAR]
    if len(rules) > MOST_LINES or _stand_in_rows(words):
        return False
    across = _joined([rule for rule in rules if rule.width > rule.height])
    down = _joined([rule for rule in rules if rule.width <= rule.height])
    patches = [each for each in drawings.outlines if box.covers(each, NEAR) and not _is_ruled(each, across, down)]
    if any(patch.touches(word.box) for patch in patches for word in words):
        return False
    if any(max(each.width, each.height) < LONGEST_PATCH * min(each.width, each.height) for each in patches):
        return True
    crossing = [line for own, others in ((across, down), (down, across)) for line in own if _meets(line, others)]
    if any(line.width < box.width - 2 * BORDER and line.height < box.height - 2 * BORDER for line in crossing):
        return True
    return bool(crossing) and not words and not _is_ruled(box, across, down)


def _stand_in_rows(words: list[Stretch]) -> bool:
    return sum(count > 1 for count in Counter(round(word.base) for word in words).values()) > 1


def _joined(rules: list[Box]) -> list[Box]:
    """A border is often drawn a cell at a time. The rules all run one way."""
    lines: list[Box] = []
    for rule in sorted(rules, key=lambda each: each.left + each.top):
        before = [line for line in lines if line.touches(rule, 1)]
        lines = [*(line for line in lines if line not in before[:1]), rule.around(before[0]) if before else rule]
    return lines


def _meets(line: Box, others: list[Box]) -> bool:
    return any(line.touches(other, 1) for other in others)


def _is_ruled(box: Box, across: list[Box], down: list[Box]) -> bool:
    """On all four sides."""
    levels = [line.centre[1] for line in across if line.width > box.width - BORDER]
    uprights = [line.centre[0] for line in down if line.height > box.height - BORDER]
    sides = ((box.top, levels), (box.bottom, levels), (box.left, uprights), (box.right, uprights))
    return all(any(abs(side - line) < NEAR for line in lines) for side, lines in sides)
