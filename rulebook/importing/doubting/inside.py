"""Numbers of the book's own shape that open a line or a sentence inside another rule's text."""

import re
from collections import Counter
from collections.abc import Iterator

from rulebook.content import fold
from rulebook.importing.blocks import Doubt
from rulebook.importing.doubting.counting import Doubted, last_figure
from rulebook.importing.manuscript import Found
from rulebook.importing.vocabulary import CAPTION, NOT_ROLES, UNITS
from rulebook.importing.wording import expects_number
from rulebook.languages.saying import say

NUMBER = (
    r"(?:(?:§|Art\.|Article|Rule) ?|[A-Z]{1,4}(?:\.[A-Z]{1,4})*[ .-]?)?\d+(?:[.-]\d+)*[a-z]?|\(\d+\)|第\w{1,8}?[条條]"
)
OPENS = re.compile(
    r"(?:(?P<line>(?:^|<br>)[ #-]*)|(?P<cell>^\| )|(?<=[.:;!?。)*]) |(?<=[a-z]) (?=\S+\.\d+\.?\** ?\**[A-Z]))"
    rf"\**(?P<number>{NUMBER})\.?\**(?P<words>(?: \||) \**(?=[^\W\d_a-zà-ÿ])|(?=[A-Z][a-z ])|(?= *$))",
    re.MULTILINE,
)
LAST_LINE = re.compile(r"\n\n\**(?P<number>\d{1,2}|[IVX]{1,4}|[A-Z])\.\** \**[A-Z][^\n.:;,]{2,80}\Z")
ANY_FIGURES = re.compile(
    r"^[^\w\s]{0,3} ?(?P<number>(?P<word>[^\W\d]{1,9}\.? ?|§ ?)?(?P<figures>\d+(?:(?:[.,] ?|-)\d+)*)\S{0,4}?)[.*]*"
    r"(?P<sign> §)? [^\W\d_a-zà-ÿ]",
    re.MULTILINE,
)
COUNTED_TITLE = re.compile(
    r"(?<=\.\n\n)\**(?P<number>(?P<word>[A-ZÀ-Þ][^\W\d]{2,}) (?P<count>\d{1,3}))\**"
    r"(?: [-–—]|[.:])? \**[A-ZÀ-Þ][^\n]{2,80}(?<![.:;,])\n\n"
)
MOST_A_RULE = 10
UNREAD = 3  # so many lines of one other shape that count on may be rules of a kind that was not recognised


class Numbers:
    """What the book's numbers look like, without their modules' names."""

    def __init__(self, rules: list[Found]) -> None:
        self.all = {re.sub(r"\A.*\d\S* (?=\d)", "", rule.content.number) for rule in rules} - {""}
        self.shapes = set(map(_shape, self.all))
        stems = {figure[0] for number in self.all if (figure := last_figure(number))}
        self.stems = stems - {""} | {f"{number}." for number in self.all}

    def could_hold(self, number: str) -> bool:
        figure = last_figure(number)
        return number not in self.all and figure is not None and figure[0] in self.stems


def numbers_inside(rules: list[Found]) -> Iterator[Doubted]:
    numbers = Numbers(rules)
    for rule in rules:
        alike: list[re.Match[str]] = []
        others: list[re.Match[str]] = []
        own: list[re.Match[str]] = []
        for found in _openings(rule.content.text):
            number, opens_line = found["number"], found["line"] is not None and "-" not in found["line"]
            opens_line = opens_line and not found.string.startswith(
                "|", found.string.rfind("\n", 0, found.start() + 1) + 1
            )
            if numbers.could_hold(number) or _is_next_paragraph(rule, number):
                own.append(found)
            elif (
                opens_line
                and not (number in numbers.all and found[0].endswith("."))
                and not re.fullmatch(r"\d{1,2}[a-z]?|\(\d+\)", number)
            ):
                is_closed = (
                    number.isdecimal() and "0" in numbers.shapes and found.string.startswith(".", found.end("number"))
                )
                (alike if _shape(number) in numbers.shapes or is_closed else others).append(found)
        for found in own[:MOST_A_RULE]:
            yield (
                rule,
                _doubt(
                    rule,
                    found,
                    say("%(number)s stands inside this rule. It may begin a rule of its own.", number=found["number"]),
                ),
            )
        if not own and (title := LAST_LINE.search(rule.content.text[-200:])) and _is_no_item(title, rule.content.text):
            yield (
                rule,
                _doubt(rule, title, say("This rule ends in a numbered title, which may head the rules after it.")),
            )
        if not own and (near := _near_own(rule)):
            yield (
                rule,
                _doubt(
                    rule, near, say("%(number)s may be a misprinted or inserted rule's number.", number=near["number"])
                ),
            )
        is_list_of_rules = (
            len(alike) > 1 and not rule.content.number and all(f["number"] in numbers.all for f in alike[:2])
        )
        first = alike[0] if alike and not is_list_of_rules else _first_of_count(others)
        if first:
            yield (
                rule,
                _doubt(
                    rule,
                    first,
                    say("A line of this rule opens with %(number)s, as a rule might.", number=first["number"]),
                ),
            )


def counted_titles(rules: list[Found]) -> Iterator[Doubted]:
    """ "Fiche 1 - Départ" and "Fiche 2 - Arrêt" head parts of a kind that no language's file names."""
    titles = [
        (rule, found)
        for rule in rules
        for found in COUNTED_TITLE.finditer(rule.content.text)
        if fold(found["word"]) not in NOT_ROLES and not CAPTION.match(found["number"])
    ]
    counts = Counter((found["word"], int(found["count"])) for _, found in titles)
    for rule, found in titles:  # steps and cases are counted again and again, and parts only once
        if found["count"] == "1" and counts[found["word"], 1] == counts[found["word"], 2] == 1:
            message = say("A line of this rule opens with %(number)s, as a rule might.", number=found["number"])
            yield rule, _doubt(rule, found, message)


def _openings(text: str) -> Iterator[re.Match[str]]:
    for found in OPENS.finditer(text) if re.search(r"\d|第", text) else ():
        if found["line"] is None and found["cell"] is None:
            is_sentence = found.end() < len(text) and text[found.end()] != "\n"
            if not is_sentence or expects_number(text[max(found.start() - 30, 0) : found.start()]):
                continue
        if not UNITS.match(text, found.end()):
            yield found


def _shape(number: str) -> str:
    return re.sub(r"\d", "0", number) if number.isdecimal() else re.sub(r"\d+", "0", number)


def _is_next_paragraph(rule: Found, number: str) -> bool:
    figure = last_figure(rule.content.number)
    return figure is not None and number == f"({figure[1] + 1}{figure[2]}"


def _near_own(rule: Found) -> re.Match[str] | None:
    """A later line that opens with this rule's figures or the next one's, whatever stands around them: "9,3"."""
    number, text = rule.content.number or (rule.parent.content.number if rule.parent else ""), rule.content.text
    own = list(map(int, re.findall(r"\d+", number)))
    for found in ANY_FIGURES.finditer(text, text.find("\n")) if own and "\n" in text else ():
        figures = list(map(int, re.findall(r"\d+", found["figures"])))
        is_named_alike = bool(found["sign"]) or (bool(found["word"]) and number.startswith(found["word"]))
        is_near = figures[:-1] == own[:-1] and figures[-1] - own[-1] in (0, 1)
        if (
            is_near
            and (is_named_alike or figures[1:] or "(" in found["number"])
            and not UNITS.match(text, found.end() - 1)
        ):
            return found
    return None


def _is_no_item(line: re.Match[str], text: str) -> bool:
    """No line before it is counted in the same way, or leads into it."""
    before = text[: -len(line[0])]
    return not before.endswith(":") and not re.search(r"(?m)^\**\w{1,4}\.\** ", before)


def _first_of_count(lines: list[re.Match[str]]) -> re.Match[str] | None:
    figures = {figure: line for line in lines if (figure := last_figure(line["number"]))}
    for (stem, count, end), line in figures.items():
        if all((stem, count + step, end) in figures for step in range(UNREAD)):
            return line
    return None


def _doubt(rule: Found, found: re.Match[str], message: str) -> Doubt:
    words = found.string[found.start("number") :].split("\n")[0][:200]
    return Doubt("number_inside", rule.place, message, words, found["number"])
