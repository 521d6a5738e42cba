"""The names by which books cite each other, and the references that use them: "SUBSET-026 [1], 5.6.2.2"."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache, lru_cache, partial
from typing import NamedTuple
from urllib.parse import quote

from django.db import transaction

from links.books import library, names_of
from links.models import Ties
from rulebook.access import Actor, may, require
from rulebook.checks.findings import Finding
from rulebook.content import fold, one_line
from rulebook.editions import outline_of
from rulebook.history import save_with_history
from rulebook.languages.saying import say
from rulebook.library import Shelf
from rulebook.models import Book
from rulebook.outline import Entry, Outline
from rulebook.reading import Reading
from rulebook.refusals import Refused
from rulebook.text.citations import NUMBER
from rulebook.text.cited_numbers import Reference, is_in_an_absent_chapter
from rulebook.text.cues import Cues, cues_in
from rulebook.text.links import Link, Linker
from rulebook.text.number_index import index_of, pattern_of
from rulebook.text.render import plain_text

MOST_NAMES, LONGEST_NAME = 20, 100
DASH_OR_SPACE = r"[-‐‑–\s]?"


class Cited(NamedTuple):
    start: int
    end: int
    name: str
    number: str


@transaction.atomic
def name_book(book: Book, names: Iterable[str], *, by: Actor) -> None:
    user = require(by, "rulebook.administer" if may(by, "rulebook.administer") else "rulebook.write_edition", book)
    wanted = {_squeezed(name): one_line(name) for name in names if name.strip()}
    if len(wanted) > MOST_NAMES:
        raise Refused(say("A book can have up to %(limit)s names.", limit=MOST_NAMES))
    book.locked()
    taken = {_squeezed(name) for shelf in library().values() if shelf.book != book for name in names_of(shelf)}
    for key, name in wanted.items():
        if not 2 <= len(key) <= LONGEST_NAME or not any(map(str.isalnum, key)):
            raise Refused(
                say(
                    "“%(name)s” cannot be a name. Use 2 to %(limit)s characters, such as SUBSET-026.",
                    name=name[:60],
                    limit=LONGEST_NAME,
                )
            )
        if key in taken:
            raise Refused(say("Another book is cited as “%(name)s” already.", name=name))
    ties = Ties.objects.filter(book=book).first() or Ties(book=book)
    ties.names = "\n".join(wanted.values())
    save_with_history(ties, user)


def named_among(shelves: Iterable[Shelf]) -> dict[str, Shelf]:
    return {name: shelf for shelf in shelves if shelf.editions for name in names_of(shelf)}


def linkers_for(reading: Reading) -> list[Linker]:
    """Links only into the books that this person may read, as they stand on the day that is being read."""
    named = named_among(reading.other_shelves)
    query = f"?on={reading.day.isoformat()}" if reading.pin else ""

    def link(words: str) -> Iterator[Link]:
        for cited, shelf, outline in _resolved(words, named, reading.day):
            if target := outline.find(cited.number):
                url = f"{shelf.book.get_absolute_url()}rules/{quote(target.address)}{query}"
                yield Link(cited.start, cited.end, url, "reference", f"{shelf.book} {target.content.name}")

    return [link] if named else []


def citation_findings(entries: Iterable[Entry], named: dict[str, Shelf], day: date) -> Iterator[Finding]:
    """A chapter that was not imported cannot be checked."""
    for entry in entries if named else ():
        text = entry.content.text
        if not any(_pattern(name).search(text) for name in named):
            continue
        for cited, shelf, outline in _resolved(plain_text(text), named, day):
            found = partial(Finding, other_book_id=shelf.book.pk)
            target, cited_rule = outline.find(cited.number), f"{cited.name} {cited.number}"
            if target is None:
                is_absent = is_in_an_absent_chapter(Reference(0, 0, cited.number, None), outline)
                if not is_absent and pattern_of(cited.number) in index_of(outline).patterns:
                    yield found(
                        "error",
                        "missing_reference",
                        entry,
                        say("It cites %(cited_rule)s, which does not exist.", cited_rule=cited_rule),
                        cited_rule,
                    )
            elif target.content.deleted:
                yield found(
                    "error",
                    "deleted_reference",
                    entry,
                    say("It cites %(cited_rule)s, which is deleted.", cited_rule=cited_rule),
                    cited_rule,
                )
            elif fold(cited.number) != fold(target.address):
                yield found(
                    "info",
                    "former_number",
                    entry,
                    say("It cites %(cited_rule)s, now %(rule)s.", cited_rule=cited_rule, rule=target.content.name),
                    cited_rule,
                )


def _resolved(text: str, named: dict[str, Shelf], day: date) -> Iterator[tuple[Cited, Shelf, Outline]]:
    for name, shelf in named.items():
        for cited in cited_in(text, name):
            if edition := shelf.in_force(day):
                yield cited, shelf, outline_of(edition)


def cited_in(text: str, name: str) -> Iterator[Cited]:
    """A plain number needs a word such as "clause" before it. A version ("v3.6.0") or a quantity is no rule."""
    for found in _pattern(name).finditer(text):
        cues = cues_in(text)
        before_name, before_number = _around_a_name(cues)
        before = before_name.search(text, max(found.start() - 80, 0), found.start())
        if before and _is_a_rule(before["number"], before["cue"]):
            yield Cited(*before.span("number"), name, before["number"])
            continue
        gap = before_number.match(text, found.end())
        cue = gap["cue"] if gap else None
        while gap and (number := NUMBER.match(text, gap.end())):
            if not _is_a_rule(number[0], cue) or cues.quantity.match(text, number.end()):
                break
            yield Cited(*number.span(), name, number[0])
            gap, cue = cues.next_in_list.match(text, number.end()), None if "." in number[0] else cue


@cache
def _around_a_name(cues: Cues) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """A number before a book's name, and what may stand between the name and a number after it."""
    cue = rf"(?P<cue>(?i:{cues.any_part}) ?)?"
    within = rf"{cues.words('documents.of', 'documents.in')}[ '’](?:{cues.words('documents.the')} )?"
    return (
        re.compile(rf"{cue}(?P<number>{NUMBER.pattern})(?: ?\(?[a-z]\))?,? {within}$"),
        re.compile(rf"(?: ?\[\w{{1,8}}\])?[,:]? ?{cue}"),
    )


def _is_a_rule(number: str, cue: str | None) -> bool:
    return bool(cue or "." in number) and not re.match(r"[vV]\.?\d", number)


@lru_cache(maxsize=256)
def _pattern(name: str) -> re.Pattern[str]:
    words = DASH_OR_SPACE.join(map(re.escape, filter(None, re.split(r"[-‐‑–\s]+", name))))
    return re.compile(rf"(?<![\w-]){words}(?!\w|-\w)", re.IGNORECASE)


def _squeezed(name: str) -> str:
    return re.sub(DASH_OR_SPACE, "", fold(name))
