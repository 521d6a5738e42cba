"""Makes a document of sections: lays them out, numbers the pages, puts the front pages before them and joins all."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from rulebook.glossary import Term
from rulebook.house_style.styling import house_style
from rulebook.languages.lists import one_of
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.models.house_style import HouseStyle
from rulebook.printing import front, letters
from rulebook.printing.joining import Bookmark, join
from rulebook.printing.parts import Part, Source
from rulebook.printing.rules import role_names, warning_for
from rulebook.printing.sections import LINES_ON_A_PAGE, Block, Section, cut_into_parts
from rulebook.printing.stamping import LABEL_CHARACTERS, Leaf, Stamps
from rulebook.printing.typesetting import Typesetter
from rulebook.reading import Reading
from rulebook.refusals import Refused

PAPERS = ("a4", "a5")
GAINED_ON_A_PAGE = 0.18  # of its height, by the closer setting of book.css
NEARLY_EMPTY = 0.33
MOST_PAGES_SET_CLOSE = 4  # the end of a longer chapter is not worth laying it all out again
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
    terms: Sequence[Term] = ()  # for the index
    is_for_binder: bool = False  # the cover and each section have sheets of their own
    is_amendment: bool = False  # its pages go into a copy of the book, and stay there when their day has come

    def __post_init__(self) -> None:
        check_paper(self.paper)

    @cached_property
    def style(self) -> HouseStyle:
        return house_style()


def check_paper(paper: str) -> None:
    if paper not in PAPERS:
        raise Refused(say("“%(paper)s” is not a paper size. Use %(sizes)s.", paper=paper[:20], sizes=one_of(PAPERS)))


def bound(volume: Volume, typesetter: Typesetter) -> bytes:
    body = body_leaves(volume, typesetter)
    return bind(volume, typesetter, body, body)


def body_leaves(volume: Volume, typesetter: Typesetter) -> list[Leaf]:
    book = volume.reading.book
    if letters.runs_leftward(book.language):
        phrases = (letters.PHRASE.search(block.html) for section in volume.sections for block in section.blocks)
        raise Refused(letters.leftward(next((found[0] for found in phrases if found), book.title)))
    leaves = []
    laid_out = _laid_out(volume, typesetter, [section.blocks for section in volume.sections], reported=True)
    for section, parts in zip(volume.sections, laid_out, strict=True):
        own = _leaves(volume, typesetter, parts)
        labels = section.labels([leaf.page.places for leaf in own])
        leaves += [replace(leaf, label=label) for leaf, label in zip(own, labels, strict=True)]
    return leaves


def bind(volume: Volume, typesetter: Typesetter, body: Sequence[Leaf], printed: Sequence[Leaf]) -> bytes:
    """The contents tell of all of `body`; `printed` are those of its pages that go into the file."""
    headings = [block for section in volume.sections for block in section.blocks if block.level]
    pages = {place: leaf.label for leaf in reversed(body) for place in leaf.page.places}
    lists = [*front.contents(headings, pages), *front.index(volume.terms, pages)] if volume.has_cover else []
    # After a preface that fills a page, long contents start one, and so are a part that the next edition may use again.
    lengths = [sum(block.lines for block in run) / LINES_ON_A_PAGE[volume.paper] for run in (volume.preface, lists)]
    runs = [volume.preface, lists] if lengths[0] > 0.5 and lengths[1] > 1 else [[*volume.preface, *lists]]
    cover = [_page(volume, "cover")] if volume.has_cover else []
    parts = [part for own in _laid_out(volume, typesetter, runs, ahead=[*cover, _stamps(volume)]) for part in own]
    leaves = _leaves(volume, typesetter, typesetter.parts(cover))
    leaves += [replace(leaf, label=_roman(n)) for n, leaf in enumerate(_leaves(volume, typesetter, parts), 1)]
    if any(page.places.keys() >= {"contents", front.INDEX} for part in parts for page in part.pages):
        lists = [block for block in lists if block.place != front.INDEX]  # one bookmark leads to both
    leaves += printed
    if volume.is_for_binder or not volume.is_amendment:
        leaves = [replace(leaf, is_left=bool(at % 2)) for at, leaf in enumerate(leaves)]
    (stamps,) = typesetter.parts([_stamps(volume, {sign for leaf in leaves for sign in leaf.part.summary.spelt_out})])
    bookmarks = [Bookmark(b.level, b.name, b.place) for b in (*volume.preface, *lists, *headings) if b.level]
    return join(leaves, Stamps(stamps, volume.changed), bookmarks, volume.reading.book.language)


def _laid_out(
    volume: Volume,
    typesetter: Typesetter,
    runs: Sequence[Sequence[Block]],
    *,
    ahead: Sequence[Source] = (),
    reported: bool = False,
) -> list[list[Part]]:
    """The parts of each run. A short one that spills a few lines onto a last page is set closer, if that saves it.

    What is wanted `ahead` goes into the store meanwhile, on the cores that would stand idle.
    """
    blocks = [block for run in runs for block in run]
    sources = [_sources(volume, run) for run in runs]
    parts = iter(_parts(typesetter, [source for own in (*sources, ahead) for source in own], blocks, reported))
    found = [[next(parts) for _ in own] for own in sources]
    spilling = [at for at, own in enumerate(found) if len(own) == 1 and _spills(own[0])]
    closer = typesetter.parts([source for at in spilling for source in _sources(volume, runs[at], "close")])
    for at, part in zip(spilling, closer, strict=True):
        if len(part.pages) < len(found[at][0].pages):
            found[at] = [part]
    return found


def _spills(part: Part) -> bool:
    *full, last = part.pages
    room = sum(GAINED_ON_A_PAGE + 1 - page.filled for page in full)
    return len(part.pages) <= MOST_PAGES_SET_CLOSE and last.filled < min(room, NEARLY_EMPTY)


def _parts(
    typesetter: Typesetter, sources: Sequence[Source], blocks: Sequence[Block] = (), reported: bool = False
) -> list[Part]:
    """Refuses what cannot be printed truly, and names its rule among `blocks`."""
    if phrase := next(filter(None, (letters.out_of_order(source.html) for source in sources)), ""):
        raise _refusal(letters.leftward(phrase), (block for block in blocks if letters.out_of_order(block.html)))
    try:
        return typesetter.parts(sources, reported=reported)
    except letters.Unprintable as unprintable:
        lacking = unprintable.args[0]
        raise _refusal(letters.without_font(lacking), (b for b in blocks if lacking[0] in b.html)) from unprintable


def _refusal(reason: str, blocks: Iterable[Block]) -> Refused:
    rule = next((block.number or block.title for block in blocks if block.name), "")
    return Refused(say("%(rule)s cannot be printed. %(reason)s", rule=rule, reason=reason) if rule else reason)


def _leaves(volume: Volume, typesetter: Typesetter, parts: Sequence[Part]) -> list[Leaf]:
    """Without their labels. For a binder they fill whole sheets."""
    leaves = [Leaf(part, page, "") for part in parts for page in part.pages]
    if volume.is_for_binder and len(leaves) % 2:
        blank = Block(render_to_string("rulebook/print/blank.html"))
        leaves += [Leaf(part, part.pages[0], "") for part in typesetter.parts(_sources(volume, [blank], "blank"))]
    return leaves


def _sources(volume: Volume, blocks: Sequence[Block], setting: str = "") -> list[Source]:
    """A part that begins in mid-chapter is told what its running headers start from."""
    sources, chapter, heading = [], "", ""
    for part in cut_into_parts(blocks) if blocks else []:
        if part[0].level:
            chapter, heading = part[0].name if part[0].level == 1 else chapter, ""
        context = {"language": volume.reading.book.language, "chapter": chapter, "heading": heading}
        context |= {"setting": setting, "colour": volume.style.ink}
        context["blocks"] = mark_safe("".join(block.html for block in part))
        sources.append(Source(render_to_string("rulebook/print/part.html", context), volume.paper))
        for block in part:
            if block.level:
                chapter, heading = (block.name, "") if block.level == 1 else (chapter, block.name)
    return sources


def _stamps(volume: Volume, spelt_out: Collection[str] = ()) -> Source:
    note = letters.note_on_codes(spelt_out) if spelt_out else ""
    return _page(volume, "stamps", characters=LABEL_CHARACTERS, note=note)


def _page(volume: Volume, template: str, **context: Any) -> Source:
    reading = volume.reading
    context |= {"volume": volume, "book": reading.book, "edition": reading.edition, "roles": role_names(reading)}
    if volume.is_amendment and reading.standing == "future":
        context["from_day"] = _("In force from %(day)s. Do not use before that day.") % {
            "day": reading.edition.valid_from
        }
    else:
        context["warning"] = warning_for(reading.standing)
    html = render_to_string(f"rulebook/print/{template}.html", context | {"style": volume.style})
    return Source(html, volume.paper, is_archival=volume.is_archival and template == "stamps")


def _roman(number: int) -> str:
    numeral = ""
    for value, figures in NUMERALS:
        times, number = divmod(number, value)
        numeral += figures * times
    return numeral
