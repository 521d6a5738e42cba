"""What must be the same in a rule and its translation, whatever the language: figures, units and cited numbers."""

import re
from collections import Counter
from functools import cache, lru_cache

from links.suspicion import Wording
from rulebook.languages.files import known_of, languages
from rulebook.languages.saying import say
from rulebook.languages.words import one_of
from rulebook.text.quantities import unit_pattern
from rulebook.text.render import plain_text

THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:([.,])\d{3})(?:\1\d{3})*")
SYMBOLS = ("mph", "m/s", "kg", "kN", "kV", "V", "kW", "MW", "Hz", "kPa", "bar", "‰")  # that no language spells out


def differences(translated: Wording, original: Wording) -> list[str]:
    """Each as words for a message, such as "40 km/h where the original has 30 km/h"."""
    ours, theirs = _figures(translated), _figures(original)
    extra, missing = ours - theirs, theirs - ours
    for figure, unit in list(extra):  # a unit's word that we do not know is no disagreement
        for other in [other for other in missing if other[0] == figure and not (unit and other[1])]:
            count = min(extra[figure, unit], missing[other]) if _may_be_spelt(translated, original, figure) else 0
            extra[figure, unit] -= count
            missing[other] -= count
    added, lost = (", ".join(" ".join(key).strip() for key in +side) for side in (extra, missing))
    if added and lost:
        return [say("it has %(added)s where the original has %(lost)s", added=added, lost=lost)]
    if added:
        return [say("it has %(added)s, which the original lacks", added=added)]
    return [say("it lacks %(lost)s", lost=lost)] if lost else []


def figures_differ(translated: Wording, original: Wording) -> bool:
    return bool(differences(translated, original))


def _may_be_spelt(translated: Wording, original: Wording, figure: str) -> bool:
    """Some word follows the figure on both sides."""
    return all(any(f == figure and word for f, word in _found(side)) for side in (translated, original))


def _figures(wording: Wording) -> Counter[tuple[str, str]]:
    return Counter((figure, _symbol(word)) for figure, word in _found(wording))


@lru_cache(maxsize=16_384)
def _found(wording: Wording) -> tuple[tuple[str, str], ...]:
    found = []
    for match in _figure().finditer(f"{wording.title}\n{plain_text(wording.text)}"):
        digits = re.sub(r"[^\d.,:]", "", match["digits"])
        digits = re.sub("[.,]", "", digits) if THOUSANDS.fullmatch(digits) else re.sub("[,:]", ".", digits)
        bound = (match["bound"] or "").strip().replace("−", "-")
        found.append((bound + (match["code"] or "") + digits, match["unit"] or ""))
    return tuple(found)


@lru_cache(maxsize=4096)
def _symbol(word: str) -> str:
    """Any word that no language's file has as a unit counts as none."""
    for code in languages():
        for symbol, spelt in (known_of(code, "quantities.units") or {}).items():
            if re.fullmatch(one_of([symbol, *spelt]), word, re.IGNORECASE):
                return str(symbol)
    return next((symbol for symbol in SYMBOLS if symbol.lower() == word.lower()), "")


@cache
def _figure() -> re.Pattern[str]:
    return re.compile(
        rf"(?P<bound>[<>≤≥] ?|(?<![\w)])[-−](?=\d))?(?P<code>\b(?:[A-Z]{{1,8}}\.)+)?"
        rf"(?P<digits>\d{{1,3}}(?:[ \u00a0\u202f'’]\d{{3}}\b)+|\d+(?:[.,:]\d+)*)"
        rf"(?:[ \u00a0\u202f-]?(?P<unit>{unit_pattern()}|[^\W\d]+\b(?!\.\w)))?"
    )
