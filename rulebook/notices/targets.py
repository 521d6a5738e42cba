"""Which rule, and which paragraph of it, an instruction speaks of."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from rulebook.content import fold
from rulebook.languages.files import languages
from rulebook.languages.saying import say
from rulebook.languages.words import any_word, one_of
from rulebook.notices.grammar import act_words
from rulebook.notices.phrasing import Phrasing, phrasing_for
from rulebook.outline import Entry, Outline

LATIN = "bis|ter|quater|quinquies|sexies|septies|octies"
COUNT = rf"\d+(?:[- ]?(?:{LATIN})|[a-z])?"


class _Names:
    """How drafters name a rule or a part of one."""

    def __init__(self) -> None:
        self.ordinals: dict[str, int] = {}
        for code, file in ((code, file) for code, file in languages().items() if "acts" in file):
            words = phrasing_for(code).words
            self.ordinals |= {word: at for at, word in enumerate(words["ordinals"])}
            self.ordinals |= {word: -at for at, word in enumerate(words["from_end"], 1)}
            self.ordinals |= {word: -int(at) for word, at in file["acts"].get("from_end", {}).items()}
        article = rf"(?i)(?:,? ?(?:{act_words('articles')} |{act_words('elided')}'))?"
        part, comma = act_words("parts") + r"\b", act_words("commi")
        figure = rf"(?P<figure>[1-9]\d{{0,5}})(?:{any_word('ordinal_endings')}|°)"
        self.paragraph = re.compile(
            rf"{article}(?:(?P<whole>{act_words('text')})|(?:(?P<word>{one_of(self.ordinals)})|{figure})"
            rf" {act_words('paragraphs')})\b"
        )
        self.comma = re.compile(rf"{article}{comma} \(?(?P<comma>{COUNT})\)?(?![\w.])")
        self.by_key = re.compile(rf"{article}{act_words('rules')} [“«](?P<name>.*)[”»] \((?P<key>\S+)\)")
        self.by_number = re.compile(
            rf"{article}(?P<name>(?:{part}\.?|§) ?(?P<number>.+?))(?:,? {comma} (?P<comma>{COUNT}))?"
            rf"(?: {act_words('of_book')}(?: |(?<='))(?!{part})(?P<book>(?-i:[A-Z“«\"]).*))?$"
        )
        self.article = re.compile(rf"^{act_words('article')}\b\.?")
        self.of_any_rule = re.compile(rf"(?i){act_words('any_rule')}|§")


_names = cache(_Names)


class Unclear(Exception):
    """The instruction is listed for the author. The message says why."""


class Target(NamedTuple):
    entry: Entry
    paragraph: int | None = None  # from the end if negative
    is_text: bool = False  # "the text of", not the rule itself


class Targets:
    """Finds rules as they stood before the act."""

    def __init__(self, outline: Outline, phrases: Iterable[str], own: Phrasing | None = None) -> None:
        self.outline, self.own = outline, own
        books = {fold(named["book"]) for named in map(_names().by_number.search, phrases) if named and named["book"]}
        self.has_several_books = any(not book.startswith(min(books)) for book in books)
        self.without_commi: dict[int, Entry] = {}  # articles in which one was looked for in vain
        self.numbered: dict[str, list[Entry]] = defaultdict(list)
        for entry in outline:
            self.numbered[_spelling(entry.content.number or entry.content.title)].append(entry)

    def find(self, phrase: str, scope: Entry | None) -> Target:
        if self.own and (target := self._as_we_write(phrase, scope, self.own)):
            return target
        paragraph = _names().paragraph.match(phrase)
        phrase = phrase[paragraph.end() :].strip() if paragraph else phrase
        comma = _names().comma.match(phrase)
        phrase = phrase[comma.end() :].strip() if comma else phrase
        entry = self._rule(phrase) if phrase else _needed(scope)
        entry = self._comma(entry, comma["comma"]) if comma else entry
        if not paragraph or paragraph["whole"]:
            return Target(entry, None, bool(paragraph))
        return Target(
            entry, _names().ordinals[paragraph["word"].lower()] if paragraph["word"] else int(paragraph["figure"]) - 1
        )

    def _as_we_write(self, phrase: str, scope: Entry | None, own: Phrasing) -> Target | None:
        is_text, index = phrase.lower() == own.sentences["text"].lower(), own.paragraph_named(phrase)
        if is_text or index is not None:
            return Target(_needed(scope), index, is_text)
        keyed = own.quoted("(?P<name>.*)") + r" \((?P<key>\S+)\)"
        for form in ("rule", "to rule", "named rule", "to named rule"):
            if found := re.fullmatch(own.pattern(form, name=keyed), phrase, re.IGNORECASE):
                return Target(self._by_key(found["name"], found["key"]))
            if found := re.fullmatch(own.pattern(form, name="(.+)"), phrase, re.IGNORECASE):
                alike = self.numbered.get(_spelling(found[1]), ())
                if entries := [entry for entry in alike if entry.content.number == found[1]]:
                    return Target(_only(entries, phrase))
        return None

    def _by_key(self, name: str, key: str) -> Entry:
        entry = self.outline.find(key)
        if entry and entry.content.name == name:
            return entry
        return _only([entry for entry in self.outline if entry.content.name == name], f"“{name}”")

    def _rule(self, phrase: str) -> Entry:
        if by_key := _names().by_key.fullmatch(phrase):
            return self._by_key(by_key["name"], by_key["key"])
        named = _names().by_number.fullmatch(phrase)
        if not named:
            raise Unclear(say("“%(phrase)s” does not name one rule or one paragraph", phrase=phrase[:80]))
        if named["book"] and self.has_several_books:
            raise Unclear(say("the act amends several documents; import only the part for this book"))
        name, number = _spelling(named["name"]), _spelling(named["number"])
        is_bare = _names().of_any_rule.match(name) or (
            name[:3] == "art" and not any(n[:3] == "art" for n in self.numbered)
        )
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


def _needed(entry: Entry | None) -> Entry:
    if entry is None:
        raise Unclear(say("it does not say which rule it amends, or that rule was not found"))
    return entry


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
    return re.sub(rf"\s|-(?={LATIN})", "", _names().article.sub("art", fold(number)))


def _only(entries: list[Entry], name: str) -> Entry:
    live = [entry for entry in entries if not entry.content.deleted] or entries
    if not live:
        raise Unclear(say("the book has no %(name)s", name=name[:80]))
    if len(live) > 1:
        raise Unclear(say("the book has more than one %(name)s", name=name[:80]))
    return live[0]
