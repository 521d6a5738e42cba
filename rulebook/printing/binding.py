"""Makes a document of sections: lays them out, numbers the pages, puts the front pages before them and joins all."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from rulebook.models import Edition
from rulebook.printing.joining import Bookmark, join
from rulebook.printing.parts import Source
from rulebook.printing.rules import role_names
from rulebook.printing.sections import Block, Section, cut_into_parts
from rulebook.printing.stamping import LABEL_CHARACTERS, Leaf, Stamps
from rulebook.printing.typesetting import Typesetter
from rulebook.reading import Reading
from rulebook.refusals import Refused

PAPERS = ("a4", "a5")
LINES_OF_CONTENTS = 400  # deeper headings are left to the bookmarks
LINES_ON_A_PAGE = 40
NUMERALS = tuple(
    zip((1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1), "m cm d cd c xc l xl x ix v iv i".split(), strict=True)  # noqa: SIM905
)


@dataclass
class Volume:
    reading: Reading
    sections: list[Section]
    paper: str = "a4"
    is_archival: bool = False
    name: str = ""  # what it is, if not the book itself
    has_cover: bool = True
    preface: list[Block] = field(default_factory=list)
    changed: Collection[str] = ()  # the places that get a bar
    legend: str = ""  # what the bar means
    earlier: Edition | None = None  # the edition that it is compared with

    def __post_init__(self) -> None:
        check_paper(self.paper)


def check_paper(paper: str) -> None:
    if paper not in PAPERS:
        raise Refused(f"“{paper[:20]}” is not a paper size. Use {' or '.join(PAPERS)}.")


def bound(volume: Volume, typesetter: Typesetter) -> bytes:
    body = body_leaves(volume, typesetter)
    return bind(volume, typesetter, body, body)


def body_leaves(volume: Volume, typesetter: Typesetter) -> list[Leaf]:
    sources = [_sources(volume, section.blocks) for section in volume.sections]
    parts = iter(typesetter.parts([source for own in sources for source in own], reported=True))
    leaves = []
    for section, own in zip(volume.sections, sources, strict=True):
        pages = [(part, page) for part in [next(parts) for _ in own] for page in part.pages]
        leaves += [Leaf(part, page, section.label(number)) for number, (part, page) in enumerate(pages, 1)]
    return leaves


def bind(volume: Volume, typesetter: Typesetter, body: Sequence[Leaf], printed: Sequence[Leaf]) -> bytes:
    """The contents tell of all of `body`; `printed` are those of its pages that go into the file."""
    headings = [block for section in volume.sections for block in section.blocks if block.level]
    contents = _contents(headings, body) if volume.has_cover else []
    front = [*volume.preface, *contents]
    sources = [_page(volume, "stamps", characters=LABEL_CHARACTERS)]
    if volume.has_cover:
        # Long contents start a page, and so are a part that the next edition may use again.
        runs = [volume.preface, contents] if len(contents) > LINES_ON_A_PAGE else [front]
        sources += [_page(volume, "cover"), *(source for run in runs for source in _sources(volume, run))]
    stamps, *parts = typesetter.parts(sources)
    leaves = [Leaf(part, page, "") for part in parts[:1] for page in part.pages]
    pages = [(part, page) for part in parts[1:] for page in part.pages]
    leaves += [Leaf(part, page, _roman(number)) for number, (part, page) in enumerate(pages, 1)]
    bookmarks = [Bookmark(block.level, block.name, block.place) for block in (*front, *headings) if block.level]
    return join([*leaves, *printed], Stamps(stamps, volume.changed), bookmarks, volume.reading.book.language)


def front_block(template: str, place: str, title: str, **context: Any) -> Block:
    html = render_to_string(f"rulebook/print/{template}.html", {"place": place, "title": title, **context})
    return Block(html, place, 1, title=title)


def _contents(headings: list[Block], body: Sequence[Leaf]) -> list[Block]:
    for deepest in (3, 2, 1):
        headings = [heading for heading in headings if heading.level <= deepest]
        if len(headings) <= LINES_OF_CONTENTS:
            break
    if not headings:
        return []
    labels = {place: leaf.label for leaf in reversed(body) for place in leaf.page.places}
    has_numbers = any(heading.number for heading in headings)
    lines = [{"heading": each, "page": labels[each.place], "has_numbers": has_numbers} for each in headings]
    return [
        front_block("front_heading", "contents", _("Contents")),
        *(Block(render_to_string("rulebook/print/contents_line.html", line)) for line in lines),
    ]


def _sources(volume: Volume, blocks: Sequence[Block]) -> list[Source]:
    """A part that begins in mid-chapter is told what its running headers start from."""
    sources, chapter, heading = [], "", ""
    for part in cut_into_parts(blocks) if blocks else []:
        if part[0].level:
            chapter, heading = part[0].name if part[0].level == 1 else chapter, ""
        context = {"language": volume.reading.book.language, "chapter": chapter, "heading": heading}
        context["blocks"] = mark_safe("".join(block.html for block in part))
        sources.append(Source(render_to_string("rulebook/print/part.html", context), volume.paper))
        for block in part:
            if block.level:
                chapter, heading = (block.name, "") if block.level == 1 else (chapter, block.name)
    return sources


def _page(volume: Volume, template: str, **context: Any) -> Source:
    reading = volume.reading
    context |= {"volume": volume, "book": reading.book, "edition": reading.edition, "roles": role_names(reading)}
    context["warning"] = {
        "draft": _("Draft: not in force"),
        "future": _("Not yet in force"),
        "past": _("No longer in force"),
    }.get(reading.standing)
    html = render_to_string(f"rulebook/print/{template}.html", context)
    return Source(html, volume.paper, is_archival=volume.is_archival and template == "stamps")


def _roman(number: int) -> str:
    numeral = ""
    for value, letters in NUMERALS:
        times, number = divmod(number, value)
        numeral += letters * times
    return numeral
