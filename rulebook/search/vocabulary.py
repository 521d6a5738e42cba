"""The words that an edition uses: for putting back accents, and for finishing, dividing and correcting a word."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import chain, islice, takewhile

from rulebook.content import fold
from rulebook.outline import Entry, Outline
from rulebook.search.letters import plain, words_in
from rulebook.search.words import chunks_in

CORRECTIONS = 4


class Vocabulary:
    def __init__(self, outline: Outline) -> None:
        self.by_version = {entry.version_id: entry for entry in outline if not entry.content.deleted}
        contents = [entry.content for entry in self.by_version.values()]
        chunks = Counter(chain.from_iterable(chunks_in(content.text) for content in contents))
        chunks.update(" ".join(content.title for content in contents).split())
        self.uses: Counter[str] = Counter()
        for chunk, times in chunks.items():
            for word in words_in(chunk):
                self.uses[word] += times
        spellings = defaultdict(list)
        for word, _ in self.uses.most_common():
            spellings[plain(word)].append(word)
        self.spellings = dict(spellings)  # by the word without its accents, the commonest first

    @cached_property
    def _plain_words(self) -> list[str]:
        return sorted(self.spellings)

    @cached_property
    def _in_a_row(self) -> str:
        return f" {' '.join(self._plain_words)} "

    @cached_property
    def _numbers(self) -> list[tuple[str, int]]:
        return sorted((fold(entry.content.number), version_id) for version_id, entry in self.by_version.items())

    def completions(self, beginning: str) -> Iterator[str]:
        following = islice(self._plain_words, bisect_left(self._plain_words, beginning), None)
        return takewhile(lambda word: word.startswith(beginning), following)

    def around(self, letters: str) -> Iterator[tuple[str, str]]:
        """What stands before and after these letters, in each word that has them."""
        row, at = self._in_a_row, 0
        while (at := row.find(letters, at + 1)) > 0:
            yield row[row.rfind(" ", 0, at) + 1 : at], row[at + len(letters) : row.find(" ", at)]

    def numbered_from(self, beginning: str) -> list[Entry]:
        beginning = fold(beginning)
        following = islice(self._numbers, bisect_left(self._numbers, (beginning, 0)), None)
        found = takewhile(lambda numbered: numbered[0].startswith(beginning), following)
        return sorted((self.by_version[version_id] for _, version_id in found), key=lambda entry: entry.index)

    def corrections(self, word: str) -> list[str]:
        """The nearest words, the commonest first. A number is never corrected: 40 is not a misspelling of 140."""
        from rapidfuzz import distance, process

        if len(word) < 3 or word.isdigit() or plain(word) in self.spellings:
            return []
        slips = 1 if len(word) < 6 else 2
        near = process.extract(
            plain(word), self._plain_words, scorer=distance.OSA.distance, score_cutoff=slips, limit=None
        )
        ranked = sorted((gap, -self.uses[self.spellings[key][0]], self.spellings[key][0]) for key, gap, _ in near)
        return [spelling for *_, spelling in ranked[:CORRECTIONS]]


@lru_cache(maxsize=12)
def vocabulary_of(outline: Outline) -> Vocabulary:
    return Vocabulary(outline)
