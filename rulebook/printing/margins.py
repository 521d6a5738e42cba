"""Number, kind, roles and symbol, broken into the lines that stand in a rule's margin.

Knowing how many lines there are lets the margin be an ordinary block that the text is pulled up beside. A float would
do without that, but makes the whole book take half as long again to lay out.
"""

import textwrap
import unicodedata
from functools import lru_cache

from rulebook.outline import Entry
from rulebook.presenting import Margin, role_tags

WIDTH = 9.2  # of the margin, in ems of its type
CHAPTER_WIDTH = 6.5
MOST_LINES = 8  # that book.css has a class for; a longer margin stands above the text


def margin_lines(entry: Entry, level: int) -> list[tuple[str, str]]:
    """Each with its class."""
    margin = Margin(entry, "", role_tags(entry))
    items = [("", entry.content.number), ("kind", str(margin.kind_name).upper())]
    items += [*((f"role hue-{hue}", name) for name, hue in margin.roles), ("symbol", str(margin.symbol_name))]
    width = CHAPTER_WIDTH if level == 1 else WIDTH
    return [(style, line) for style, text in items for line in _wrapped(text, WIDTH if style else width)]


def width_of(text: str) -> float:
    """In ems: no less than in bold type, near enough."""
    return sum(map(_ems, text))


@lru_cache(maxsize=1024)
def _wrapped(text: str, width: float) -> list[str]:
    ems = width_of(text)
    if ems <= width:
        return [text] if text else []
    return textwrap.wrap(text, int(len(text) * width / ems))


def _ems(character: str) -> float:
    if character in "MWmw@%" or unicodedata.east_asian_width(character) in "WF":
        return 1
    return 0.33 if character in " .,:'’()-Iijltf" else 0.72 if character.isupper() else 0.58
