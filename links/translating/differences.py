"""What must be the same in a rule and its translation, whatever the language: figures, units and cited numbers."""

import re
from collections import Counter
from functools import lru_cache

from links.suspicion import Wording
from rulebook.languages.saying import say
from rulebook.text.quantities import UNIT
from rulebook.text.render import plain_text

FIGURE = re.compile(
    rf"(?P<bound>[<>≤≥] ?|(?<![\w)])[-−](?=\d))?(?P<code>\b(?:[A-Z]{{1,8}}\.)+)?"
    rf"(?P<digits>\d{{1,3}}(?:[ \u00a0\u202f'’]\d{{3}}\b)+|\d+(?:[.,:]\d+)*)"
    rf"(?:[ \u00a0\u202f-]?(?P<unit>{UNIT}|[^\W\d]+\b(?!\.\w)))?"
)
THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:([.,])\d{3})(?:\1\d{3})*")
# A unit's word, in the languages that we can tell, and its symbol. Any other word counts as no unit.
SPELT = {
    "km/h": r"km/h|kmh|kph",
    "km": r"km|[kc]h?ilomet\w+",
    "cm": r"cm|[cz]entimet\w+",
    "mm": r"mm|millimet\w+",
    "m": r"m|met(?:res?|ers?|ern|r[oi]|ros)|mètres?",
    "s": r"s|sec|se[ck][ou]nd\w*",
    "min": r"min|minut\w*",
    "h": r"h|hours?|or[ae]|stunden?|heures?",
    "d": r"days?|giorn[oi]|tagen?|jours?",
    "t": r"t|ton(?:ne)?[sn]?|tonnellat[ae]",
    "%": r"%|per ?cent",
    "yd": r"yds?|yards?",
    "ft": r"ft|feet|foot",
    "mile": r"miles?|migli[ao]",
    **{symbol: symbol for symbol in ("mph", "m/s", "ms", "kg", "kN", "kV", "V", "kW", "MW", "Hz", "kPa", "bar", "‰")},
}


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
    for match in FIGURE.finditer(f"{wording.title}\n{plain_text(wording.text)}"):
        digits = re.sub(r"[^\d.,:]", "", match["digits"])
        digits = re.sub("[.,]", "", digits) if THOUSANDS.fullmatch(digits) else re.sub("[,:]", ".", digits)
        bound = (match["bound"] or "").strip().replace("−", "-")
        found.append((bound + (match["code"] or "") + digits, match["unit"] or ""))
    return tuple(found)


@lru_cache(maxsize=4096)
def _symbol(word: str) -> str:
    return next((symbol for symbol, spelt in SPELT.items() if re.fullmatch(spelt, word, re.IGNORECASE)), "")
