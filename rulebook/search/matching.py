"""The rules of one edition that match, as one person reads it."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice

from rulebook.outline import Entry
from rulebook.reading import Reading
from rulebook.search.engines import Wanted, matching_versions
from rulebook.search.query import as_one_phrase
from rulebook.search.vocabulary import vocabulary_of
from rulebook.search.words import terms_in

# Ranking every match of a common word would take longer the larger the book. The likeliest are ranked: those with
# the words in their title, then with the words together, then the first others. The rest follow unranked.
RANKED = 100
NAMING_KINDS = ("heading", "procedure", "definition")


class Matches:
    def __init__(self, reading: Reading, wanted: Wanted) -> None:
        self.reading, self.wanted = reading, wanted
        self.for_other_roles = False
        self._seen: set[int] = set()
        self._padded = [[f" {' '.join(phrase)} " for phrase in group] for group in wanted]
        self._together = f" {' '.join(as_one_phrase(wanted))} "
        self.rest = self._readable(matching_versions(reading.book.pk, wanted))

    def ranked(self, parts: list[list[str]]) -> list[tuple[float, Entry]]:
        entries, book_id = list(islice(self.rest, RANKED)), self.reading.book.pk
        if len(entries) == RANKED:
            entries += islice(self._readable(matching_versions(book_id, self.wanted, in_title=True)), RANKED)
            if len(self.wanted) > 1:
                entries += islice(self._readable(matching_versions(book_id, [[as_one_phrase(self.wanted)]])), RANKED)
        as_typed = re.compile(rf"(?:{'|'.join(re.escape(word) for part in parts for word in part)})\b")
        # "signal" and "signaller" have one stem, and whoever types the first wants its rules first.
        return [(self._score(e) + bool(as_typed.search(e.content.text.lower())), e) for e in entries]

    def _readable(self, version_ids: Iterable[int]) -> Iterator[Entry]:
        reading, by_version = self.reading, vocabulary_of(self.reading.outline).by_version
        for entry in filter(None, map(by_version.get, version_ids)):
            if entry.rule_id in self._seen or not reading.applies(entry):
                continue
            if is_read(reading, entry):
                self._seen.add(entry.rule_id)
                yield entry
            else:
                self.for_other_roles = True

    def _score(self, entry: Entry) -> float:
        title, text = _terms_of(entry.content.title, entry.content.text, self.reading.book.language)
        damping = 0.6 + len(text) / 400  # a word says more about a short rule than about a long one
        score = 0.0
        for group in self._padded:
            times = sum(map(text.count, group))
            score += times / (times + damping) + 2 * any(phrase in title for phrase in group)
        score /= len(self._padded)
        score += 4 * (title == self._together) + (self._together in title or self._together in text)
        return score + 0.2 * (entry.content.kind in NAMING_KINDS)


@lru_cache(maxsize=8192)
def _terms_of(title: str, text: str, language: str) -> tuple[str, str]:
    terms = terms_in(language)
    return f" {terms.of_text(title)} ", f" {terms.of_text(text)} "


def is_read(reading: Reading, entry: Entry) -> bool:
    """A rule for another role is read too where it stands above one's own."""
    if entry.is_for(reading.role_ids):
        return True
    return entry.end > entry.index + 1 and bool(reading.outline.for_roles([entry], reading.role_ids))
