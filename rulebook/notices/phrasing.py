"""The sentences of a notice, from a language's file. `grammar` reads them back."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from rulebook.languages.files import code_of, known_of, languages
from rulebook.languages.shapes import PLACEHOLDER

PROPERTIES = ("number", "kind", "title", "roles", "symbol")
# A number that reads back as one within a sentence. A rule with any other is named by its permanent address.
PLAIN_NUMBER = re.compile(r"(?:(?:[A-Z][a-z]+\.?|§) )?[\w(§][\w.()/+-]*(?<!\.)(?: (?:bis|ter|quater))?")


class Phrasing:
    def __init__(self, code: str, words: Mapping[str, Any]) -> None:
        self.code, self.words = code, words
        self.sentences: Mapping[str, str] = words["sentences"]
        self.quotes: str = words["quotes"]

    def say(self, phrase: str, **parts: str) -> str:
        return self.sentences[phrase].format(**parts)

    def quote(self, *values: str) -> str:
        return ", ".join(value.join(self.quotes) for value in values)

    def names(self, name: str, *, is_number: bool = True) -> dict[str, str]:
        """What a sentence about that rule may take. "Art. 3" needs no word before it."""
        is_named = is_number and name.startswith(tuple(f"{word} " for word in self.words.get("named_by", ())))
        rule, ending = ("named rule", "named") if is_named else ("rule", "rule")
        forms = {"rule": self.say(rule, name=name), "to_rule": self.say(f"to {rule}", name=name)}
        return forms | {"o": self.words.get("endings", {}).get(ending, "")}

    def paragraph(self, index: int, phrase: str = "paragraph") -> str:
        """-1 is the last, and -2 the one before."""
        if index < 0:
            ordinal = self.words["from_end"][-index - 1]
        elif index < len(self.words["ordinals"]):
            ordinal = self.words["ordinals"][index]
        else:
            figures, number = {"": "#."} | self.words.get("figures", {}), str(index + 1)
            ordinal = figures[max(filter(number.endswith, figures), key=len)].replace("#", number)
        name = self.say(phrase, ordinal=ordinal)
        for whole, contracted in self.words.get("contractions", {}).items():
            name = name.replace(whole, contracted)
        return name

    def paragraph_named(self, name: str) -> int | None:
        figures = [int(figure) - 1 for figure in re.findall(r"[1-9][0-9]{0,5}", name)[:1]]
        for index in (*figures, *range(-2, len(self.words["ordinals"]))):
            if name.lower() in (self.paragraph(index, form).lower() for form in ("paragraph", "after paragraph")):
                return index
        return None

    def pattern(self, phrase: str, **blanks: str) -> str:
        """For reading the phrase back, with a pattern for each of its blanks. It lacks the closing stop or colon."""
        pieces = PLACEHOLDER.split(self.sentences[phrase].rstrip(" :.;"))
        literal = (re.sub("['’]", "['’]", re.escape(piece)) for piece in pieces)
        return "".join(blanks[pieces[at]] if at % 2 else piece for at, piece in enumerate(literal))

    def quoted(self, inner: str) -> str:
        return inner.join(map(re.escape, self.quotes))


@cache
def phrasings() -> tuple[Phrasing, ...]:
    return tuple(phrasing_for(code) for code, file in languages().items() if "notices" in file)


def phrasing_for(language: str) -> Phrasing:
    """English, for a language whose file has no `notices`."""
    return _phrasing(code_of(language) if known_of(language, "notices") else "en")


@cache
def _phrasing(code: str) -> Phrasing:
    return Phrasing(code, languages()[code]["notices"])
