"""Gaps and repeats in the rules' numbers, found by counting each stem's last figure."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from rulebook.content import TITLED_KINDS
from rulebook.files.places import say_place
from rulebook.importing.blocks import Doubt
from rulebook.importing.manuscript import Found
from rulebook.importing.number_paths import counted
from rulebook.languages.saying import say

Doubted = tuple[Found, Doubt]
RARE = 2
LAST_FIGURE = re.compile(r"(?P<stem>.*?)(?P<count>\d{1,9})(?P<end>\)?)")
CHINESE = re.compile(r"(?P<stem>.*第)(?P<count>[〇零一二三四五六七八九十百千]+)(?P<end>\w)")


def repeats(rules: list[Found]) -> Iterator[Doubted]:
    firsts: dict[str, Found] = {}
    for rule in rules:
        content = rule.content
        if content.number and not content.deleted and (first := firsts.setdefault(content.number, rule)) is not rule:
            message = say(
                "The number %(number)s is used again; it first stands at %(place)s.",
                number=content.number,
                place=say_place(first.place),
            )
            yield rule, Doubt("repeat", rule.place, message, content.title or content.text[:200])


def oddities(rules: list[Found]) -> Iterator[Doubted]:
    """A number of a shape that next to no other rule has may be a figure, or another document's."""
    shapes: dict[str, list[Found]] = defaultdict(list)
    for rule in rules:
        if number := rule.content.number and CHINESE.sub("第0", rule.content.number):
            shapes[re.sub(r"0(?:[.-]0)*[A-Za-z]?(?![A-Za-z0])", "0", re.sub(r"\d+", "0", number))].append(rule)
    total, parents = sum(map(len, shapes.values())), {rule.parent for rule in rules}
    for alike in shapes.values():
        for rule in alike if len(alike) <= RARE < total // 20 else ():
            if rule.content.kind not in TITLED_KINDS and rule not in parents and not _is_under_own(rule):
                message = say(
                    "Hardly any other rule has a number like %(number)s. It may be part of the text.",
                    number=rule.content.number,
                )
                yield rule, Doubt("order", rule.place, message, rule.content.text[:200])


def _is_under_own(rule: Found) -> bool:
    above = rule.parent.content.number.split()[-1:] if rule.parent else []
    return bool(above) and bool(re.search(rf"{re.escape(above[0])}[.( ]", rule.content.number))


def miscounts(rules: list[Found]) -> Iterator[Doubted]:
    """A doubt stands on the rule before the gap, since that is where a missed rule would be."""
    counts: dict[tuple[str, str], list[tuple[int, int]]] = defaultdict(list)
    for index, rule in enumerate(rules):
        if figure := last_figure(rule.content.number):
            counts[figure[0], figure[2]].append((figure[1], index))
    numbers = {rule.content.number for rule in rules}
    first_numbered = next((index for index, rule in enumerate(rules) if rule.content.number), 0)
    for (stem, end), found in counts.items():
        steps = [b - a for (a, _), (b, _) in pairwise(found)]
        is_nested = bool(re.search(r"\d\W\Z", stem))
        is_short = len(steps) < 3 and (is_nested or (found[0][0] == 1 and found[-1][0] < 100))
        if not is_short and steps.count(1) < len(steps) * (0.3 if is_nested else 0.7):
            continue  # serial numbers, or ones that leave room on purpose
        first = rules[found[0][1]].content.number
        width = len(first) - len(stem + end) if first.startswith(f"{stem}0") else 0  # as in 2-01
        is_there = partial(_is_there, stem, end, width, numbers)
        may_begin_late = not is_nested or found[0][1] == first_numbered  # as an excerpt does
        for (before, _), (count, index) in pairwise([(found[0][0] - 1 if may_begin_late else 0, 0), *found]):
            rule, missing = rules[index], (before + 1, count - 1)
            if count < before and (is_nested or len(steps) > 7):
                message = say(
                    "%(number)s comes after %(before)s. It may be a reference, or a misprint.",
                    number=rule.content.number,
                    before=f"{stem}{before:0{width}}{end}",
                )
                yield rule, Doubt("order", rule.place, message, rule.content.title or rule.content.text[:200])
            elif count > before + 1 and not _opens_group(count, is_nested) and not all(map(is_there, missing)):
                yield _gap(rules, index, [f"{stem}{c:0{width}}{end}" for c in missing])
    yield from _without_parents(rules, numbers)


def _is_there(stem: str, end: str, width: int, numbers: set[str], count: int) -> bool:
    """Somewhere, or at least the first rule under it."""
    return any(f"{stem}{count:0{width}}{after}" in numbers for after in (end, ".1", "(1)", "(a)", ".1.1"))


def _without_parents(rules: list[Found], numbers: set[str]) -> Iterator[Doubted]:
    """4.2.1 without a 4.2, in a book that has a 4.1 or a 4.3."""
    for index, rule in enumerate(rules):
        parent = rule.content.number.removesuffix(".1")
        if numbers.isdisjoint((parent, f"{parent}.0")) and index and (figure := last_figure(parent)):
            stem, count, _ = figure
            is_named = bool(rule.parent and rule.parent.content.number.endswith(f" {parent}"))  # Chapter 4.2
            if not is_named and numbers & {f"{stem}{count - 1}", f"{stem}{count + 1}"}:
                yield _gap(rules, index, [parent, parent])


def _gap(rules: list[Found], index: int, span: list[str]) -> Doubted:
    first, last = span
    rule, after = rules[max(index - 1, 0)], rules[index].content.number
    if first == last:
        message = say("%(number)s is missing before %(next)s.", number=first, next=after)
    else:
        message = say("%(first)s to %(last)s are missing before %(next)s.", first=first, last=last, next=after)
    return rule, Doubt("gap", rule.place, message, rule.content.text[-200:], first)


def _opens_group(count: int, is_nested: bool) -> bool:
    """Chapters may begin at 100, 200 or at 101, 201, and serial numbers leave room up to the next ten."""
    return (count >= 100 and count % 100 < 2) or (not is_nested and count % 10 == 0)


def last_figure(number: str) -> tuple[str, int, str] | None:
    if found := LAST_FIGURE.fullmatch(number):
        return found["stem"], int(found["count"]), found["end"]
    found = CHINESE.fullmatch(number)
    return (found["stem"], counted(found["count"]), found["end"]) if found else None
