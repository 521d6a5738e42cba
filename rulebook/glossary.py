"""The terms that an edition defines, and where other rules use them."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from rulebook.content import fold
from rulebook.languages.files import known_of
from rulebook.languages.telling import likeliest
from rulebook.languages.words import any_word
from rulebook.layers.derived import once_an_outline
from rulebook.outline import Entry, Outline
from rulebook.phrases import Phrases, unaccented, words_of
from rulebook.text.blocks import parse_text
from rulebook.text.links import Link, Linker
from rulebook.text.runs import words_in

LONGEST_NAME = 80
SAMPLE = 50  # rules, by which the language is told
WITH_SHORT_FORM = re.compile(r"(.+?) \((\w*[A-Z]\w*[A-Z]\w*)\)")


class _Patterns:
    def __init__(self) -> None:
        lists, fillers = any_word("glossary.short_forms", "glossary.lists"), any_word("glossary.fillers")
        self.short_forms = re.compile(any_word("glossary.short_forms"), re.IGNORECASE)
        self.names_a_list = re.compile(rf"\b{lists}\b", re.IGNORECASE)
        self.only_names_a_list = re.compile(rf"(?:(?:(?:{lists}|{fillers})\b|[,/&.:])\s*)+", re.IGNORECASE)
        self.meaning = re.compile(any_word("glossary.meaning"), re.IGNORECASE)
        self.opening_name = re.compile(
            r"\*\*([^*\n]{1,80}?)[.:]?\*\*|[“\"‘'„«»]([^”“\"’'«»\n]{1,80})[”“\"’'«»]"
            rf"\s*(?:{any_word('glossary.means')}\b|:)"
        )


_patterns = cache(_Patterns)


@dataclass(frozen=True, slots=True, eq=False)
class Term:
    name: str
    home: Entry  # the rule that a link leads to
    definitions: tuple[Entry, ...] = ()
    meaning: str = ""  # in place of definitions, for a row of a table

    @property
    def spellings(self) -> tuple[str, ...]:
        both = WITH_SHORT_FORM.fullmatch(self.name)
        return (self.name, *both.groups()) if both else (self.name,)

    @property
    def initial(self) -> str:
        letter = next((letter for letter in unaccented(self.name) if letter.isalnum()), "")
        return letter.upper() if letter.isalpha() else "0–9"

    def holds(self, entry: Entry) -> bool:
        return self.home.index <= entry.index < (self.home.end if self.definitions else self.home.index + 1)


class Glossary:
    def __init__(self, outline: Outline) -> None:
        self.terms = sorted(_terms_in(outline), key=lambda term: (term.initial, unaccented(term.name)))
        language = likeliest(" ".join(entry.content.text[:200] for entry in outline.entries[:SAMPLE]))
        self._spelt: Phrases[tuple[str, Term | None]] = Phrases()
        for term in self.terms:
            for spelling in term.spellings:
                for form in _inflected(spelling, language):
                    self._spelt.add(form, (form, term))
        # Role names are found too, so that "Shunting area manager" is not taken for a "shunting area".
        for role in {role for entry in outline for role in entry.content.roles}:
            for form in _inflected(role, language):
                self._spelt.add(form, (form.lower(), None))

    def uses(self, text: str) -> Iterator[tuple[int, int, list[Term]]]:
        """Start, end and meanings of each term in `text`, the longest first where they overlap."""
        for start, end, found in self._spelt.find(text, _is_spelt_right):
            terms = [term for _, term in found if term]
            if len(terms) == len(found):
                yield start, end, list(dict.fromkeys(terms))

    def meanings(self, typed: str) -> list[Term]:
        return next((terms for start, end, terms in self.uses(typed) if end - start == len(typed)), [])


@once_an_outline
def glossary_of(outline: Outline) -> Glossary:
    return Glossary(outline)


def term_linker(outline: Outline, entry: Entry, url: Callable[[Entry], str]) -> Linker:
    """Links the first use of each term in one rule. It remembers what it has linked, so make one for each rendering."""
    glossary = glossary_of(outline)
    linked: set[Term] = set()

    def link(text: str) -> list[Link]:
        links = []
        for start, end, terms in glossary.uses(text):
            if linked.isdisjoint(terms) and not any(term.holds(entry) for term in terms):
                linked.update(terms)
                links.append(Link(start, end, url(terms[0].home), "term", terms[0].meaning if len(terms) == 1 else ""))
        return links

    return link


def _terms_in(outline: Outline) -> Iterator[Term]:
    under_heading: dict[Entry, list[Entry]] = defaultdict(list)
    for entry in outline:
        content, parent = entry.content, outline.parent(entry)
        # A local instruction holds only in its areas and dates, so it defines nothing for the whole book.
        if content.deleted or content.local:
            continue
        if "|" in content.text:
            yield from _table_terms(entry, parent)
        if content.kind != "definition":
            continue
        opening = _patterns().opening_name.match(content.text)
        if name := content.title or (opening and (opening[1] or opening[2])):
            yield Term(name, entry, (entry,))
        elif parent and parent.content.kind == "heading" and _is_a_name(parent.content.title):
            under_heading[parent].append(entry)
    for heading, definitions in under_heading.items():
        yield Term(heading.content.title, heading, tuple(definitions))


def _table_terms(entry: Entry, parent: Entry | None) -> Iterator[Term]:
    """A table counts if its first column is headed so, or if it has two columns and stands under such a heading."""
    titles = f"{entry.content.title} {parent.content.title if parent else ''}"
    for head, *rows in _tables_in(entry.content.text):
        if len(head) < 2:
            continue
        if not _patterns().only_names_a_list.fullmatch(head[0]):
            if len(head) > 2 or not _patterns().names_a_list.search(titles):
                continue
            if not _patterns().short_forms.search(titles) and not _patterns().meaning.fullmatch(head[1]):
                continue
            if not _patterns().meaning.fullmatch(head[1]):  # a table without a header: its first row is a term too
                rows.insert(0, head)
        yield from (Term(row[0], entry, meaning=row[1]) for row in rows if row[1:] and row[1] and _is_a_name(row[0]))


def _tables_in(text: str) -> list[list[list[str]]]:
    tables: list[list[list[str]]] = []
    for block in parse_text(text):
        if block.opens_table:
            tables.append([])
        if block.is_row:
            tables[-1].append([" ".join(words_in(cell).split()) for cell in block.cells])
    return tables


def _is_a_name(title: str) -> bool:
    return 0 < len(title) <= LONGEST_NAME and not _patterns().only_names_a_list.fullmatch(title)


def _inflected(name: str, language: str) -> list[str]:
    """By the English endings too: books in any language borrow English terms."""
    if len(name) < 2 or not any(map(str.isalpha, name)):  # a lone letter or a number would be found everywhere
        return []
    forms = [name]
    for code in ("en", language) if name[-1].isalpha() else ():
        endings = known_of(code, "glossary.inflections") or {}
        ending = max((each for each in endings if name.endswith(each)), key=len, default="")
        forms += [name.removesuffix(ending) + other for other in endings.get(ending, ())]
    return list(dict.fromkeys(forms))


def _is_spelt_right(typed: str, found: tuple[str, Term | None]) -> bool:
    """Capitals inside a word must be as defined: "OS" is a mode, and "os" is not."""
    pairs = zip(words_of(found[0]), words_of(typed), strict=False)
    return all(word == used or (word[1:] == fold(word[1:]) and fold(word) == fold(used)) for word, used in pairs)
