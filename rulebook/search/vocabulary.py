"""The words that an edition uses: for putting back accents, finishing a word and correcting one."""

from bisect import bisect_left
from collections import Counter, defaultdict
from functools import cached_property, lru_cache
from itertools import chain, islice, takewhile

from rulebook.content import fold
from rulebook.outline import Entry, Outline
from rulebook.search.words import chunks_in, plain, words_in

COMPLETIONS = 12
CORRECTIONS = 4


class Vocabulary:
    def __init__(self, outline: Outline) -> None:
        self.by_version = {entry.version_id: entry for entry in outline if not entry.content.deleted}
        texts = (text for entry in self.by_version.values() for text in (entry.content.title, entry.content.text))
        self.uses: Counter[str] = Counter()
        for chunk, times in Counter(chain.from_iterable(map(chunks_in, texts))).items():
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
    def _numbers(self) -> list[tuple[str, int]]:
        return sorted((fold(entry.content.number), version_id) for version_id, entry in self.by_version.items())

    def spellings_of(self, word: str) -> list[str]:
        """Stemmers need the accents that people leave out, so they come from the book."""
        return list(dict.fromkeys([word, *self.spellings.get(plain(word), ())]))

    def completions(self, beginning: str) -> list[str]:
        beginning = plain(beginning)
        following = islice(self._plain_words, bisect_left(self._plain_words, beginning), None)
        words = [self.spellings[word][0] for word in takewhile(lambda word: word.startswith(beginning), following)]
        return sorted(words, key=self.uses.__getitem__, reverse=True)[:COMPLETIONS]

    def numbered_from(self, beginning: str) -> list[Entry]:
        beginning = fold(beginning)
        following = islice(self._numbers, bisect_left(self._numbers, (beginning, 0)), None)
        found = takewhile(lambda numbered: numbered[0].startswith(beginning), following)
        return sorted((self.by_version[version_id] for _, version_id in found), key=lambda entry: entry.index)

    def corrections(self, word: str) -> list[str]:
        """The nearest words, the commonest first. A number is never corrected: 40 is not a misspelling of 140."""
        from rapidfuzz import distance, process

        if len(word) < 3 or word.isdigit():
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
