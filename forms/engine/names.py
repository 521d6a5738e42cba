"""Finds the names of forms in running text."""

import re
from collections.abc import Iterator, Mapping

from rulebook.languages.words import any_word

END = r"(?!\w|[./]\d)"


class Names:
    def __init__(self, codes: Mapping[str, str]) -> None:
        """`codes` gives a form's code for each of its names."""
        self._codes = {_squeezed(name): code for name, code in codes.items()}
        patterns = [_pattern(name) for name in sorted(codes, key=len, reverse=True)]
        initials = re.escape("".join({name[0] for name in codes}))
        self._name = re.compile(rf"\b(?=[{initials}])(?:{'|'.join(patterns)}){END}" if codes else "(?!)", re.I)

    def find(self, text: str) -> Iterator[tuple[int, int, str]]:
        """Start, end and code of each mention. “Operational Instructions 1, 2 or 7” makes three."""
        for found in self._name.finditer(text):
            name = _squeezed(found[0])
            name = name if name in self._codes else re.sub(r"s(?=\d+$)", "", name)
            if name in self._codes:
                yield found.start(), found.end(), self._codes[name]
                yield from self._listed_after(text, found.end(), name.rstrip("0123456789"))

    def _listed_after(self, text: str, at: int, stem: str) -> Iterator[tuple[int, int, str]]:
        pending, next_number = [], re.compile(rf"(?:, ?| ?,? ({any_word('citations.either')}) )(\d+){END}")
        while (found := next_number.match(text, at)) and (code := self._codes.get(stem + found[2])):
            pending.append((found.start(2), found.end(2), code))
            at = found.end()
            if found[1]:  # only "and" or "or" shows that the numbers were a list
                yield from pending
                pending = []


def _squeezed(name: str) -> str:
    return re.sub(r"\s", "", name.lower())


def _pattern(name: str) -> str:
    *words, last = map(re.escape, re.findall(r"\w+|[^\w\s]", name))
    plural = "s?" if last.isdigit() and words and len(words[-1]) > 3 else ""
    return r"\s?".join(words) + (rf"{plural}\s?" if words else "") + last
