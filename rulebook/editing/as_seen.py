"""Rule text as a reader sees it, and changing those words in the stored text while its markup stays."""

import html
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from rulebook.text.blocks import ITEM, parse_text
from rulebook.text.escaping import escape_markup
from rulebook.text.render import is_plain
from rulebook.text.runs import Run

EDGE = "\n"  # between paragraphs, items and cells, and around a picture's description
UNSEEN = "\u00ad\u200b\u200c\u200d\u2060\ufeff"
SCRIPTS = {"sup": str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"), "sub": str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")}
TAGS = "b|strong|i|em|u|s|del|sub|sup"
# Markup that is spelt with letters or figures, which could be taken for those of the words.
SPELT = re.compile(rf"</?(?:{TAGS})>|<(?:br|BR) ?/?>|\]\((?:[^\s()]|\([^\s()]*\))*\)")
SPACE = re.compile(r"(?:[ \t\n]*(?:<(?:br|BR) ?/?>|\\\n)[ \t\n]*|[ \t\n]+)(?:(?<=\n)> +)?")
CODED = re.compile(r"&#?\w{1,30};|\\[!-/:-@\[-`{-~]")
EMPTY_MARKS = re.compile(rf"\*\*\*\*|~~~~|<({TAGS})></\1>|(?<![*\w])\*\*(?![*\w])|\[\]\([^\s()]*\)")


class Letter(NamedTuple):
    shown: str
    typed: str  # a raised 2 is shown as ² and typed as 2. An item's edge has its marker here
    look: tuple[object, ...]
    is_struck: bool = False


class Swap(NamedTuple):
    """Offsets are into the words as seen. `words` is rule text."""

    start: int
    end: int
    words: str


def as_seen(text: str) -> str:
    if is_plain(text) and text.isascii():
        return text
    return "".join(letter.shown for letter in _letters(text))


def as_seen_unstruck(text: str) -> str:
    """The same, with an edge for each struck letter: in ~~15~~20 a reader sees a 20."""
    return "".join(EDGE if letter.is_struck else letter.shown for letter in _letters(text))


def inline_as_seen(words: str) -> str:
    """For words that stand within a sentence, and so open no list."""
    core = words.strip()
    return words.replace(core, as_seen(f"x {core} x")[2:-2], 1) if core else words


def swapped(text: str, swaps: Sequence[Swap]) -> str | None:
    """Nothing if no way is found in which all other words read, and are set, as before. `swaps` are in order."""
    if (whole := _swapped(text, swaps)) is not None or len(swaps) < 2:
        return whole
    half = len(swaps) // 2
    later = swapped(text, swaps[half:])
    return None if later is None else swapped(later, swaps[:half])


def _letters(text: str) -> Iterator[Letter]:
    is_first = True
    for block in parse_text(text):
        for at, cell in enumerate(block.cells):
            if not is_first or block.marker:
                yield Letter(EDGE, block.marker, (block.kind, block.depth, block.marker, at))
            is_first = False
            for run in cell:
                yield from _letters_of(run)


def _letters_of(run: Run) -> Iterator[Letter]:
    script = next((table for style, table in SCRIPTS.items() if style in run.styles), {})
    edge = [Letter(EDGE, "", run[1:])] if run.image else []
    yield from edge
    for typed in run.text:
        if typed not in UNSEEN:
            yield Letter(" " if typed == "\n" else typed.translate(script), typed, run[1:], "s" in run.styles)
    yield from edge


def _places(text: str, letters: Sequence[Letter]) -> list[tuple[int, int]]:
    """Where each letter is typed. Whatever lies between two of them is markup."""
    places, at = [], 0
    for index, letter in enumerate(letters):
        if letter.shown == EDGE:
            item = ITEM.search(text, at) if letter.typed else None
            at = item.end() if item else at
            places.append((at, at))
            continue
        ahead = "".join(each.typed for each in letters[index : index + 3]) if letter.typed in "<]" else None
        while at < len(text) and not (end := _end_of(letter.typed, text, at, ahead)):
            spelt = SPELT.match(text, at)
            at = max(spelt.end() if spelt else 0, at + 1)
        places.append((at, at := end if at < len(text) else at))
    return places


def _end_of(typed: str, text: str, at: int, ahead: str | None) -> int:
    """0 if that letter is not typed here."""
    if typed in " \n":
        return space.end() if (space := SPACE.match(text, at)) else 0
    if (coded := CODED.match(text, at)) and typed in (html.unescape(coded[0]), coded[0].removeprefix("\\")):
        return coded.end()
    is_markup = SPELT.match(text, at) and not (ahead and text.startswith(ahead, at))
    return at + 1 if text[at] == typed and not is_markup else 0


def _swapped(text: str, swaps: Sequence[Swap]) -> str | None:
    letters = list(_letters(text))
    places = _places(text, letters)
    wanted: list[Letter | str] = list(letters)  # the new words may be set in any way
    for swap in reversed(swaps):
        wanted[swap.start : swap.end] = inline_as_seen(swap.words)
    spellings: tuple[Callable[[str], str], ...] = (str, lambda words: escape_markup(words).replace("|", r"\|"))
    for spell in spellings:
        for way in ("first", "last", "bare"):
            tried = text
            for swap in reversed(swaps):
                tried = _put(tried, places, swap._replace(words=spell(swap.words)), way)
            if _reads_as(tried, wanted):
                return tried
    return None


def _put(text: str, places: list[tuple[int, int]], swap: Swap, way: str) -> str:
    """The new words are set like the first of the old, or like the last, or the markup among those goes too."""
    own = places[swap.start : swap.end]
    start, end = own[0][0], own[-1][1]
    marks = "".join(text[before[1] : after[0]] for before, after in pairwise(own))
    marks = marks.translate(dict.fromkeys(map(ord, UNSEEN)))
    words = {"first": swap.words + marks, "last": marks + swap.words, "bare": swap.words}[way]
    if not marks and words:
        return text[:start] + words + text[end:]
    low = places[swap.start - 1][1] if swap.start else 0
    high = places[swap.end][0] if swap.end < len(places) else len(text)
    return text[:low] + EMPTY_MARKS.sub("", text[low:start] + words + text[end:high]) + text[high:]


def _reads_as(text: str, wanted: Sequence[Letter | str]) -> bool:
    def shown(letter: Letter | str) -> str:
        return letter if isinstance(letter, str) else letter.shown

    def spaced(letters: Sequence[Letter | str]) -> list[str]:
        return "".join(map(shown, letters)).split()

    letters = list(_letters(text))
    pairs = zip(*([each for each in side if shown(each) != " "] for side in (letters, wanted)), strict=False)
    return spaced(letters) == spaced(wanted) and all(isinstance(was, str) or now == was for now, was in pairs)
