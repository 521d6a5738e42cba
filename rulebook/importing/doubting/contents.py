"""Entries of the document's own contents list for which there is no rule."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rulebook.files.places import say_place
from rulebook.importing.blocks import Doubt
from rulebook.importing.doubting.counting import Doubted
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.languages.figures import grouped
from rulebook.languages.saying import say

ENTRY = re.compile(r"[-*\[ ]*(?P<number>(?:§ ?|[A-Z]{1,3}[ .]?)?\d+(?:\.\d+)*[a-z]?)\.?\** +\**[^\W\d_]")
LEADERS = re.compile(r" ?\.{4}.*")


class Entry(NamedTuple):
    number: str
    place: str
    words: str


def entries_without_rules(manuscript: Manuscript) -> Iterator[Doubted]:
    """Those that follow one another make one doubt, on the last rule before they would stand."""
    rules = manuscript.rules
    places: dict[str, int] = {}
    for index, rule in enumerate(rules):
        words = rule.content.number.split()  # an entry may leave out a module's name, or "Chapter"
        for start in range(len(words)):
            places.setdefault("".join(words[start:]), index)
    titles = {_letters(rule.content.title): rule for rule in rules if rule.content.title and not rule.content.number}
    absent: list[Entry] = []
    for entry in _entries(manuscript) if rules else ():
        place = places.get(entry.number.replace(" ", ""))
        if place is None and (heading := titles.get(_letters(entry.words.removeprefix(entry.number)))):
            message = say(
                "The contents list (%(place)s) gives this heading the number %(number)s.",
                place=say_place(entry.place),
                number=entry.number,
            )
            yield heading, Doubt("contents", heading.place, message, entry.words, entry.number)
        elif place is None:
            absent.append(entry)
        elif absent:
            yield _doubt(rules[max(place - 1, 0)], absent)
            absent = []
    if absent:
        yield _doubt(rules[-1], absent)


def _letters(title: str) -> str:
    return "".join(filter(str.isalpha, title)).casefold()


def _entries(manuscript: Manuscript) -> Iterator[Entry]:
    for remark in manuscript.remarks:
        for line in remark.source.split("\n") if remark.about == "contents" else ():
            if found := ENTRY.match(line):
                yield Entry(found["number"], remark.place, LEADERS.sub("", line.lstrip("-*[ "))[:200])


def _doubt(rule: Found, absent: list[Entry]) -> Doubted:
    first, more = absent[0], len(absent) - 1
    named = {"place": say_place(first.place), "number": first.number}
    if more:
        message = say(
            "The contents list (%(place)s) has %(number)s and %(count)s more up to %(last)s, and there is no such "
            "rule.",
            count=grouped(more),
            last=absent[-1].number,
            **named,
        )
    else:
        message = say("The contents list (%(place)s) has %(number)s, and there is no such rule.", **named)
    return rule, Doubt("contents", rule.place, message, first.words, first.number)
