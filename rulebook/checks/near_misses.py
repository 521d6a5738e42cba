"""Names of roles and defined terms that are one slip of the finger from right.

There is no dictionary to tell a slip from another word, so the less of a name is right, the more is asked of the slip.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from rapidfuzz.distance import OSA

from rulebook.checks.findings import Finding
from rulebook.content import fold
from rulebook.glossary import glossary_of
from rulebook.languages.saying import say
from rulebook.outline import Outline
from rulebook.phrases import Phrases

WORD = re.compile(r"[^\W\d_]+")
SHORTEST_WORD = 5
SHORTEST_IN_LOWER_CASE = 8  # "diver" is a word; "posession" is not


def near_miss_findings(outline: Outline) -> Iterator[Finding]:
    terms = [spelling for term in glossary_of(outline).terms for spelling in term.spellings]
    uses = Counter(role for entry in outline if not entry.content.deleted for role in entry.content.roles)
    # Of two spellings of a role, the one that is defined or used more is taken to be right.
    proper = {fold(name): name for name in terms}
    misspelt: dict[str, str] = {}
    for role, _ in uses.most_common():
        if fold(role) not in proper and (right := next((n for n in proper if _is_slip(fold(role), n)), None)):
            misspelt[role] = proper[right]
        else:
            proper[fold(role)] = role
    texts = {entry: f"{entry.content.title}\n{entry.content.text}" for entry in outline if not entry.content.deleted}
    slips, wrong_words = _slips(proper.values(), texts.values())
    for entry, text in texts.items():
        for role in entry.content.roles:
            if role in misspelt:
                message = say("Its role is “%(role)s”. Is “%(meant)s” meant?", role=role, meant=misspelt[role])
                yield Finding("warning", "near_miss", entry, message, fold(role))
        if wrong_words and not wrong_words.isdisjoint(text.casefold().split()):
            for start, end, (name, *_) in slips.find(text, _is_telling):
                typed = " ".join(text[start:end].split())
                yield Finding(
                    "warning",
                    "near_miss",
                    entry,
                    say("It says “%(typed)s”. Is “%(name)s” meant?", typed=typed, name=name),
                    fold(typed),
                )


def _slips(names: Iterable[str], texts: Iterable[str]) -> tuple[Phrases[str], set[str]]:
    """Each name as the book's own words could misspell it; and those words, with the punctuation that they carry."""
    names_with: dict[str, list[str]] = defaultdict(list)
    for name in names:
        for word in WORD.findall(name.casefold()):
            names_with[word].append(name)
    by_ends: dict[str, list[str]] = defaultdict(list)
    for word in names_with:
        by_ends[word[0] + word[-1]].append(word)
    slips: Phrases[str] = Phrases()
    wrong_words = set()
    for chunk in {chunk for text in texts for chunk in text.casefold().split()}:
        for typed in WORD.findall(chunk):
            for word in () if typed in names_with else by_ends.get(typed[0] + typed[-1], ()):
                if _is_slip(typed, word):
                    wrong_words.add(chunk)
                    for name in sorted(names_with[word]):
                        slips.add(re.sub(rf"\b{word}\b", typed, name.casefold()), name)
    return slips, wrong_words


def _is_slip(typed: str, right: str) -> bool:
    """A different first or last letter makes another word or an inflection: "river", "driven"."""
    return (
        len(right) >= SHORTEST_WORD
        and (typed[0], typed[-1]) == (right[0], right[-1])
        and OSA.distance(typed, right, score_cutoff=1) == 1
        and re.sub(r"[^\W\d_]{3,}|[ -]", "", typed) == re.sub(r"[^\W\d_]{3,}|[ -]", "", right)  # "Level 2 driver"
    )


def _is_telling(typed: str, name: str) -> bool:
    if fold(typed) == fold(name):
        return False
    if " " in name:
        return True
    is_other_letter = len(typed) == len(name) and sorted(fold(typed)) != sorted(fold(name))  # "shutting", "shunting"
    if typed.isupper() or name.isupper():
        return typed.isupper() and name.isupper() and not is_other_letter
    return not is_other_letter and (typed[0].isupper() or len(name) >= SHORTEST_IN_LOWER_CASE)
