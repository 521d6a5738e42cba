"""Number, kind, roles and symbol, broken into the lines that stand in a rule's margin.

Knowing how many lines there are lets the margin be an ordinary block that the text is pulled up beside. A float would
do without that, but makes the whole book take half as long again to lay out.
"""

import textwrap
import unicodedata
from functools import lru_cache
from html import escape

from django.utils import translation

from rulebook.outline import Entry
from rulebook.presenting import Margin, role_tags

# Of the margin, in ems of each line's type.
CHAPTER_WIDTH, NUMBER_WIDTH, ROLE_WIDTH, LABEL_WIDTH = 5.8, 7.6, 9.4, 11.2
MOST_LINES = 8  # that book.css has a class for; a longer margin stands above the text


def margin_lines(entry: Entry, level: int) -> list[str]:
    """As HTML."""
    margin = Margin(entry, "", role_tags(entry))
    lines = [escape(line) for line in _wrapped(entry.content.number, CHAPTER_WIDTH if level == 1 else NUMBER_WIDTH)]
    lines += _label("kind", margin.kind_name)
    for name, hue in margin.roles:
        lines += [f'<span class="role hue-{hue}">{escape(line)}</span>' for line in _wrapped(name, ROLE_WIDTH)]
    return lines + _label("symbol", margin.symbol_name)


def meaning_of(label: object) -> str:
    """A lazy translation in English, if it reads otherwise now. The import knows our labels by that."""
    with translation.override(None):
        english = str(label)
    return "" if english == str(label) else english


def width_of(text: str) -> float:
    """In ems: no less than in bold type, near enough."""
    return sum(map(_ems, text))


def _label(style: str, name: object) -> list[str]:
    if not name:
        return []
    words, meaning = (each.upper() if style == "kind" else each for each in (str(name), meaning_of(name)))
    lines = _wrapped(words, LABEL_WIDTH)
    means = [f' data-means="{"" if at else meaning}"' if meaning else "" for at in range(len(lines))]
    return [f'<span class="{style}"{each}>{escape(line)}</span>' for line, each in zip(lines, means, strict=True)]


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
