"""Emphasis, links and pictures within a paragraph.

Python-Markdown's inline engine runs patterns that are stricter than its own: whatever is not plainly markup shows as
typed. No pattern reads past the next mark of its kind, so hostile text costs little.
"""

import re
import threading
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element, SubElement

from rulebook.text.runs import Run, joined

if TYPE_CHECKING:
    from markdown.treeprocessors import Treeprocessor

MARKUP = re.compile(r"[*`\\]|(?<!\w)_|~~|\]\(|<[A-Za-z]{1,6}(?:>|:| ?/>)|&#?\w+;")
SPACES = re.compile(r"[ \t\n]{2,}|[\t\n]")
AROUND_BREAK = re.compile(" ?\n ?")
# The engine copies the paragraph at every match, so one with thousands of marks is taken in pieces.
PIECE = re.compile(r".{1,4000}(?:\n|\Z)|.{1,4000}\. |.{1,4000} |.{1,4000}", re.DOTALL)
MOST_MARKS_AT_ONCE = 4000
SAME_STYLE = {"b": "strong", "i": "em", "del": "s"}

_engines = threading.local()


def parse_inline(source: str) -> tuple[Run, ...]:
    if not MARKUP.search(source):
        return (Run(SPACES.sub(" ", source)),) if source else ()
    return _parse_short(source) if len(source) <= 40 else _parse(source)


def _parse(source: str) -> tuple[Run, ...]:
    marks, root = len(MARKUP.findall(source)), Element("div")
    for piece in PIECE.findall(source) if marks > MOST_MARKS_AT_ONCE else [source]:
        SubElement(root, "p").text = piece
    if not hasattr(_engines, "own"):
        from rulebook.text.patterns import new_engine  # Python-Markdown is slow to import, and plain text needs none

        _engines.own = new_engine()
    engine: Treeprocessor = _engines.own
    engine.run(root)
    runs = joined(run for piece in root for run in _runs(piece, Run("")))
    return tuple(run._replace(text=AROUND_BREAK.sub("\n", run.text)) if "\n" in run.text else run for run in runs)


_parse_short = lru_cache(maxsize=2048)(_parse)  # tables repeat their cells


def _runs(element: Element, outer: Run) -> Iterator[Run]:
    _, styles, href, _ = outer
    if element.text:
        yield Run(SPACES.sub(" ", element.text), styles, href)
    for child in element:
        if child.tag == "br":
            yield Run("\n", styles, href)
        elif child.tag == "img":
            yield Run(SPACES.sub(" ", child.attrib["alt"]), styles, href, child.attrib["src"])
        elif child.tag == "literal":
            yield from _runs(child, outer)
        elif child.tag == "a":
            yield from _runs(child, Run("", styles, child.attrib["href"].replace("&amp;", "&")))
        else:
            yield from _runs(child, Run("", tuple(sorted({*styles, SAME_STYLE.get(child.tag, child.tag)})), href))
        if child.tail:
            yield Run(SPACES.sub(" ", child.tail), styles, href)
