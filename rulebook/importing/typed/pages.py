"""Text that was taken from a PDF has a form feed between its pages."""

from collections import defaultdict

from rulebook.importing.rule_numbers import split_number
from rulebook.importing.vocabulary import CHANGE_BOX
from rulebook.importing.wording import ends_sentence


def running_headers(lines: list[str]) -> set[int]:
    """Where a line stands that opens most pages."""
    tops: dict[str, list[int]] = defaultdict(list)
    is_top = False
    for index, line in enumerate(lines):
        is_top = is_top or line.startswith("\f")
        if is_top and (words := " ".join(line.split())):
            tops[words].append(index)
            is_top = False
    pages = sum(map(len, tops.values()))
    return {
        index
        for words, indexes in tops.items()
        if len(indexes) > max(1, pages / 2) and " " in words
        if not (ends_sentence(words) or split_number(words) or CHANGE_BOX.match(words))
        for index in indexes
    }
