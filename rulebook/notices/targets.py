"""Which rule, and which paragraph of it, an instruction speaks of."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from rulebook.content import fold
from rulebook.languages.saying import say
from rulebook.notices.grammar import PART
from rulebook.notices.phrasing import PHRASINGS
from rulebook.outline import Entry, Outline

ORDINALS = {word: at for phrasing in PHRASINGS for at, word in enumerate(phrasing.ordinals)}
ORDINALS |= {p.last: -1 for p in PHRASINGS} | {p.last_but_one: -2 for p in PHRASINGS} | {"final": -1, "terzultimo": -3}
ARTICLE = r"(?:,? ?(?:(?:of the|of|in|the|il|lo|la|(?:a|de|ne)(?:l|ll[oa])) |(?:l|all|dell|nell)'))?"
LATIN = "bis|ter|quater|quinquies|sexies|septies|octies"
COUNT = rf"\d+(?:[- ]?(?:{LATIN})|[a-z])?"
PARAGRAPH = re.compile(
    rf"{ARTICLE}(?:(?P<whole>text|testo)|(?:(?P<word>{'|'.join(ORDINALS)})|(?P<figure>[1-9]\d{{0,5}})(?:st|nd|rd|th|°))"
    r" (?:paragraph|subparagraph|capoverso))\b",
    re.IGNORECASE,
)
COMMA = re.compile(rf"{ARTICLE}(?:comma|paragraph) \(?(?P<comma>{COUNT})\)?(?![\w.])", re.IGNORECASE)
BY_KEY = re.compile(rf"{ARTICLE}(?:rule|regola) [“«](?P<name>.*)[”»] \((?P<key>\S+)\)", re.IGNORECASE)
BY_NUMBER = re.compile(
    rf"{ARTICLE}(?P<name>(?:{PART}\.?|§) ?(?P<number>.+?))(?:,? comma (?P<comma>{COUNT}))?"
    rf"(?: (?:of(?: the)? |del(?:l[aeo])? |dell')(?!{PART})(?P<book>(?-i:[A-Z“«\"]).*))?$",
    re.IGNORECASE,
)
SAME_WORD = re.compile(r"^(?:articolo|article|art)\b\.?")
# These words can go with a bare number. "Annex 1" is never the chapter 1.
OF_ANY_RULE = re.compile(r"rule|regola|clause|point|punto|paragra|section|chapter|capitolo|§", re.IGNORECASE)


class Unclear(Exception):
    """The instruction is listed for the author. The message says why."""


class Target(NamedTuple):
    entry: Entry
    paragraph: int | None = None  # from the end if negative
    is_text: bool = False  # "the text of", not the rule itself


class Targets:
    """Finds rules as they stood before the act."""

    def __init__(self, outline: Outline, phrases: Iterable[str]) -> None:
        self.outline = outline
        books = {fold(named["book"]) for named in map(BY_NUMBER.search, phrases) if named and named["book"]}
        self.has_several_books = any(not book.startswith(min(books)) for book in books)
        self.without_commi: dict[int, Entry] = {}  # articles in which one was looked for in vain
        self.numbered: dict[str, list[Entry]] = defaultdict(list)
        for entry in outline:
            self.numbered[_spelling(entry.content.number or entry.content.title)].append(entry)

    def find(self, phrase: str, scope: Entry | None) -> Target:
        paragraph = PARAGRAPH.match(phrase)
        phrase = phrase[paragraph.end() :].strip() if paragraph else phrase
        comma = COMMA.match(phrase)
        phrase = phrase[comma.end() :].strip() if comma else phrase
        entry = self._rule(phrase) if phrase else scope
        if entry is None:
            raise Unclear(say("it does not say which rule it amends, or that rule was not found"))
        entry = self._comma(entry, comma["comma"]) if comma else entry
        if not paragraph or paragraph["whole"]:
            return Target(entry, None, bool(paragraph))
        return Target(entry, ORDINALS[paragraph["word"].lower()] if paragraph["word"] else int(paragraph["figure"]) - 1)

    def _rule(self, phrase: str) -> Entry:
        if by_key := BY_KEY.fullmatch(phrase):
            name, entry = by_key["name"], self.outline.find(by_key["key"])
            if entry and entry.content.name == name:
                return entry
            return _only([entry for entry in self.outline if entry.content.name == name], f"“{name}”")
        named = BY_NUMBER.fullmatch(phrase)
        if not named:
            raise Unclear(say("“%(phrase)s” does not name one rule or one paragraph", phrase=phrase[:80]))
        if named["book"] and self.has_several_books:
            raise Unclear(say("the act amends several documents; import only the part for this book"))
        name, number = _spelling(named["name"]), _spelling(named["number"])
        is_bare = OF_ANY_RULE.match(name) or (name[:3] == "art" and not any(n[:3] == "art" for n in self.numbered))
        found = [entry for entry in self.numbered.get(number, []) if is_bare and entry.content.number]
        found = found or self.numbered.get(name, [])
        exact = [entry for entry in found if entry.content.number in (named["name"], named["number"])]
        entry = _only(exact or found, named["name"])
        return self._comma(entry, named["comma"]) if named["comma"] else entry

    def _comma(self, article: Entry, number: str) -> Entry:
        children = self.outline.children(article)
        found = [child for child in children if _spelling(last_part(child.content.number)) == _spelling(number)]
        if not found:
            self.without_commi[article.rule_id] = article
        return _only(found, f"comma {number} in {article.content.name}")


def text_holder(outline: Outline, entry: Entry) -> Entry:
    """An import makes the text under a heading a rule of its own, which an act knows by the heading's number."""
    within = [below for below in outline.subtree(entry)[1:] if not below.content.deleted]
    is_its_text = len(within) == 1 and not (entry.content.text or within[0].content.number or within[0].content.title)
    return within[0] if is_its_text and not within[0].content.local else entry


def last_part(number: str) -> str:
    """ "2" of "Art. 3.2" and of "§ 5(2)"."""
    found = re.search(rf"({COUNT})\W*$", number)
    return found[1] if found else ""


def _spelling(number: str) -> str:
    return re.sub(rf"\s|-(?={LATIN})", "", SAME_WORD.sub("art", fold(number)))


def _only(entries: list[Entry], name: str) -> Entry:
    live = [entry for entry in entries if not entry.content.deleted] or entries
    if not live:
        raise Unclear(say("the book has no %(name)s", name=name[:80]))
    if len(live) > 1:
        raise Unclear(say("the book has more than one %(name)s", name=name[:80]))
    return live[0]
