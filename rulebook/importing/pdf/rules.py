"""What the lines across a page mean for its words: they strike them, underline them, or part rows."""

from bisect import bisect
from collections.abc import Callable

from rulebook.importing.pdf.lines import Box, Line, Word

SHORTEST_ROW_RULE = 40


def rules_across(rules: list[Box]) -> list[Box]:
    """From the top down, with those joined that were drawn piece by piece."""
    whole: list[Box] = []
    for rule in sorted((r for r in rules if r.width > r.height), key=lambda r: (round(r.centre[1]), r.left)):
        if whole and abs(rule.centre[1] - whole[-1].centre[1]) < 1 and whole[-1].touches(rule, 2.5):
            whole[-1] = whole[-1].around(rule)
        else:
            whole.append(rule)
    return whole


def with_struck(words: list[Word], rules: list[Box], letters_of: Callable[[Word], list[Word]]) -> list[Word]:
    heights = sorted((rule.centre[1], rule.left, rule.right) for rule in rules if rule.width > rule.height)
    if not heights:
        return words
    through: dict[tuple[float, float], list[tuple[float, float, float]]] = {}
    marked: list[Word] = []
    for word in words:
        if (key := (word.base, word.size)) not in through:
            low, high = (bisect(heights, (word.base - share * word.size,)) for share in (0.52, 0.15))
            through[key] = heights[low:high]
        strokes = [(left, right) for _, left, right in through[key] if left < word.right and word.left < right]
        if not strokes or word.span == (0, 0):
            marked.append(word)
            continue
        for letter in letters_of(word):
            if any(left < letter.centre[0] < right for left, right in strokes):
                letter.styles = tuple(sorted((*letter.styles, "s")))
            marked.append(letter)
    return marked


def note_rules(lines: list[Line], across: list[Box]) -> None:
    """Tells each line of the rule next above and below it, unless that only underlines or strikes words."""
    bases = [line.base for line in lines]
    for rule in (rule for rule in across if rule.width > SHORTEST_ROW_RULE):
        y = rule.centre[1]
        at = bisect(bases, y)
        above, below = lines[at - 1] if at else None, lines[at] if at < len(lines) else None
        if above and y - above.base < 0.25 * above.size and _is_as_wide_as_words(rule, above):
            continue
        if below and below.base - y < 0.55 * below.size:
            continue
        if (
            above
            and y - above.base < 1.6 * above.size
            and not (above.rule_below and above.rule_below.width > rule.width)
        ):
            above.rule_below = rule
        if below and below.base - y < 2.2 * below.size:
            below.rule_above = rule


def _is_as_wide_as_words(rule: Box, line: Line) -> bool:
    return any(each.left - 2 < rule.left and rule.right < each.right + 4 for each in line.stretches)
