"""The longer words that a typed word is part of. static/js/offline/compounds.js does the same on a device."""

import re
from collections.abc import Iterator

from rulebook.search.grammar import Grammar
from rulebook.search.vocabulary import Vocabulary

SHORTEST_PART = 3  # so "lock" is no part of "block", nor "safe" of "unsafe"
SHORTEST_BARE_PART = 5  # without its ending, before another part: "Bremse" in "Bremsprobe"
NO_ACCIDENT = 6  # a shorter word may stand in another by chance: "red" in "reduce"
# Hebrew, Arabic and Korean write articles and particles, of as little as a letter, onto the word.
ATTACHING = re.compile("[\u0590-\u06ff\uac00-\ud7a3]")
SYLLABLES = re.compile("[\uac00-\ud7a3]{2}")


def compounds_with(word: str, vocabulary: Vocabulary, grammar: Grammar) -> Iterator[str]:
    """All are without their accents."""
    if word.isdigit() or word in grammar.common or (len(word) < SHORTEST_PART and not SYLLABLES.match(word)):
        return
    if ATTACHING.match(word):
        yield from (before + word + after for before, after in vocabulary.around(word))
        return
    bare = [word[:length] for length in range(SHORTEST_PART, len(word)) if word[length:] in grammar.plain_endings]
    for part in (word, *bare):
        is_evident = grammar.compounds or len(part) >= NO_ACCIDENT
        may_lead = part == word or len(part) >= SHORTEST_BARE_PART
        for before, after in vocabulary.around(part):
            is_last = not after or (after in grammar.plain_endings if grammar.endings else len(after) < SHORTEST_PART)
            others = list(filter(None, [before] if is_last else [before, after]))
            are_words = all(len(one) >= SHORTEST_PART and (is_evident or one in vocabulary.spellings) for one in others)
            if others and are_words and (is_last or may_lead):
                yield before + part + after
