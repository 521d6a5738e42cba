"""Whether a line carries on the one before it, or was begun on purpose."""

from itertools import pairwise

from rulebook.importing.rule_numbers import split_number
from rulebook.importing.vocabulary import CHANGE_BOX, UNFINISHED, UNITS
from rulebook.importing.wording import (
    ends_sentence,
    expects_number,
    is_deleted,
    looks_like_title,
    starts_small,
    starts_with_amount,
)


def wrap_width(lines: list[str]) -> int:
    """The column at which the writer broke sentences; 0 if they did not."""
    broken = sorted(
        len(line) for line, after in pairwise(lines) if len(line) > 40 and "\t" not in line and starts_small(after)
    )
    return broken[len(broken) * 3 // 4] if broken else 0


def carries_on(before: str, line: str, width: int, is_markdown: bool) -> bool:
    last, text = before.strip(), line.strip()
    if CHANGE_BOX.match(text) or CHANGE_BOX.fullmatch(last) or is_deleted(text):
        return False
    is_full = 0 < width * 0.9 < len(before) + len(text.split()[0]) and len(before) < width * 1.3
    number, number_before = split_number(text), split_number(last)
    is_title = looks_like_title(number_before.rest if number_before else last, 6)
    if last.rsplit(" ", 1)[-1] in UNFINISHED or (number and not is_title and expects_number(last)):
        return True
    if number and not starts_small(number.rest) and not UNITS.match(number.rest):
        is_amount = number.scheme == "whole" and not (number_before and number_before.scheme == "whole")
        return is_full and is_amount and not ends_sentence(last) and not is_title
    if starts_small(text) or (starts_with_amount(text) and not is_title and not ends_sentence(last) and " " in last):
        return True
    if number_before and not number_before.rest:
        return False
    if is_markdown and last.count("**") % 2:
        return True
    if is_full:
        return not last.endswith(":")
    return is_markdown and not is_title and not looks_like_title(text, 3)
