"""The rules of one edition that match, as one person reads it."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice

from rulebook.outline import Entry
from rulebook.reading import Reading
from rulebook.search.engines import matching_versions
from rulebook.search.phrases import Phrase, RuleTerms, for_the_index, rule_terms
from rulebook.search.query import Part
from rulebook.search.vocabulary import vocabulary_of
from rulebook.search.words import terms_in

# Ranking every match of a common word would take longer the larger the book. The likeliest are ranked: those with
# the words in their title, then with the words together, then the first others. The rest follow unranked.
RANKED = 100
NAMING_KINDS = ("heading", "procedure", "definition")


class Matches:
    """No rule is given twice, nor one whose id is in `seen`."""

    def __init__(self, reading: Reading, phrases: Sequence[Phrase], seen: set[int] | None = None) -> None:
        self.reading, self.phrases, self.seen = reading, phrases, set() if seen is None else seen
        self.for_other_roles = False
        self._language = reading.book.language
        self._together = Phrase.joining(phrases)
        self.rest = self._readable(phrases)

    def ranked(self, parts: Sequence[Part]) -> list[tuple[float, Entry]]:
        entries = list(islice(self.rest, RANKED))
        if len(entries) == RANKED:
            entries += islice(self._readable(self.phrases, in_title=True), RANKED)
            if len(self.phrases) > 1 and all(len(place) == 1 for place in self._together.places):
                entries += islice(self._readable([self._together]), RANKED)
        as_typed = [f" {word} " for word in terms_in("").of_words([word for part in parts for word in part.words])]
        return [(self._score(entry, as_typed), entry) for entry in entries]

    def terms_of(self, entry: Entry) -> RuleTerms:
        return rule_terms(entry.content.title, entry.content.text, self._language)

    def _readable(self, phrases: Sequence[Phrase], in_title: bool = False) -> Iterator[Entry]:
        reading, by_version = self.reading, vocabulary_of(self.reading.outline).by_version
        to_read = [phrase for phrase in phrases if not phrase.is_known_to_the_index]
        if wanted := for_the_index(phrases):
            ids = matching_versions(reading.book.pk, wanted, in_title=in_title)
        else:
            ids = (pk for pk, entry in by_version.items() if entry.content.title or not in_title)
        roles, seen = frozenset(reading.role_ids), self.seen
        for entry in filter(None, map(by_version.get, ids)):
            if entry.rule_id in seen or not reading.applies(entry):
                continue
            is_own = not entry.role_ids or not roles.isdisjoint(entry.role_ids) or is_read(reading, entry)
            if not is_own and self.for_other_roles:
                continue
            if to_read and not all(phrase.is_in(self.terms_of(entry)) for phrase in to_read):
                continue
            if is_own:
                seen.add(entry.rule_id)
                yield entry
            else:
                self.for_other_roles = True

    def _score(self, entry: Entry, as_typed: list[str]) -> float:
        """static/js/offline/matching.js ranks in the same way."""
        title, text, length = self.terms_of(entry)
        damping = 0.6 + length / 400  # a word says more about a short rule than about a long one
        score, times, has_title = 0.0, 0, len(title) > 2
        for phrase in self.phrases:
            times = phrase.times_in(text)
            score += times / (times + damping) + (2 if has_title and phrase.times_in(title) else 0)
        score /= len(self.phrases)
        if has_title and self._together.times_in(title):
            score += 5 if title.count("  ") + 1 == len(self._together.places) else 1
        elif times and (len(self.phrases) == 1 or self._together.times_in(text)):
            score += 1
        # "signal" and "signaller" have one stem, and whoever types the first wants its rules first.
        score += any(map(_words_of(entry.content.text).__contains__, as_typed))
        return score + 0.2 if entry.content.kind in NAMING_KINDS else score


@lru_cache(maxsize=8192)
def _words_of(text: str) -> str:
    return f" {terms_in('').of_text(text)} "


def is_read(reading: Reading, entry: Entry) -> bool:
    """A rule for another role is read too where it stands above one's own, or where its original binds one."""
    if not reading.role_ids or not entry.role_ids or entry.rule_id in reading.bound_by_original:
        return True
    if entry.end > entry.index + 1:
        return bool(reading.for_roles([entry]))
    return any(map(reading.role_ids.__contains__, entry.role_ids))
