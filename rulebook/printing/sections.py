"""How a document's text is divided: into sections, each with its own page numbers, and those into parts."""

import re
import statistics
import zlib
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, count, pairwise, product, starmap
from string import ascii_uppercase

from rulebook.content import TITLED_KINDS
from rulebook.outline import Entry, Outline

PART_CHARACTERS = 160_000  # of HTML: about 400 rules, which take under 100 MB to lay out
MANY_CHAPTERS, PAGE_CHARACTERS = 30, 2_000
LINES_ON_A_PAGE, CHARACTERS_IN_A_LINE = {"a4": 50, "a5": 39}, {"a4": 85, "a5": 66}
SHORT_CHAPTER = 0.65  # of a page
FEWEST_TO_RUN_ON = 3  # chapters
DRAWING = 2_000  # what one counts for, however long its source
CHAPTER_NUMBER = re.compile(r"(?:\w+\.? )?([0-9]{1,3}|[A-Z][0-9]{0,2}|[IVXL]{2,6})(?:\.0?)?")  # 3, G1, Part IV


@dataclass(frozen=True, slots=True)
class Block:
    """A rule, or anything else that a part may end before. A heading has a level, from 1."""

    html: str
    place: str = ""  # the data-place of its element, which links and bookmarks lead to
    level: int = 0
    number: str = ""
    title: str = ""
    lines: int = 1  # about how long it is, for a block of the front pages
    is_drawing: bool = False

    @property
    def name(self) -> str:
        return f"{self.number} {self.title}".strip()


@dataclass(frozen=True)
class Section:
    prefix: str  # "3" numbers its pages 3-1, 3-2…; "" numbers them 1, 2…
    blocks: list[Block]
    later: dict[str, str] = field(default_factory=dict)  # the prefixes of chapters that run on, by their first place

    def labels(self, pages: Sequence[Collection[str]]) -> Iterator[str]:
        """Given the places on each page. A page belongs to the chapter at its top."""
        prefix, pages_of = self.prefix, Counter[str]()
        for places in pages:
            prefix = self.later.get(next(iter(places), ""), prefix)
            pages_of[prefix] += 1
            yield f"{prefix}-{pages_of[prefix]}" if prefix else str(pages_of[prefix])
            prefix = [prefix, *(self.later[place] for place in places if place in self.later)][-1]


def numbered_chapters(outline: Outline) -> list[tuple[str, list[Entry]]]:
    """Each chapter with the prefix of its page numbers. Hundreds of tiny chapters run on as one, to save the paper."""
    chapters = outline.chapters()
    sizes = [sum(len(entry.content.text) for entry in chapter) for chapter in chapters]
    if len(chapters) < 2 or (len(chapters) > MANY_CHAPTERS and statistics.median(sizes) < PAGE_CHARACTERS):
        return [("", outline.entries)]
    numbers = [_short_number(chapter[0]) for chapter in chapters]
    uses = Counter(numbers)
    numbers = [number if uses[number] == 1 else "" for number in numbers]
    # Beside chapters with numbers of their own, a figure would look like one of those.
    spare = (name for name in (_letters() if any(numbers) else map(str, count(1))) if name not in numbers)
    return [(number or next(spare), chapter) for number, chapter in zip(numbers, chapters, strict=True)]


def run_on(chapters: Sequence[Sequence[Entry]], paper: str) -> list[list[int]]:
    """Which chapters share their pages: what follows a short one starts below it, and a short last one goes before."""
    if len(chapters) < FEWEST_TO_RUN_ON and not any(starmap(_heads, pairwise(chapters))):
        return [[at] for at in range(len(chapters))]
    runs: list[list[int]] = []
    pages = SHORT_CHAPTER
    for at, chapter in enumerate(chapters):
        if pages >= SHORT_CHAPTER:
            runs.append([])
            pages = 0
        runs[-1].append(at)
        pages += sum(_lines_of(entry, paper) for entry in chapter) / LINES_ON_A_PAGE[paper]
    return [*runs[:-2], runs[-2] + runs[-1]] if pages < SHORT_CHAPTER and len(runs) > 1 else runs


def cut_into_parts(blocks: Sequence[Block]) -> list[Sequence[Block]]:
    """Cuts at the highest heading near the middle. Ties go by a digest, so a small change seldom moves a cut."""
    ends = list(accumulate(DRAWING if block.is_drawing else len(block.html) for block in blocks))
    if len(blocks) < 2 or ends[-1] <= PART_CHARACTERS:
        return [blocks]

    def awkwardness(at: int) -> tuple[bool, bool, int, int]:
        block, is_central = blocks[at], ends[-1] / 4 <= ends[at - 1] <= ends[-1] * 3 / 4
        follows_its_heading = 0 < blocks[at - 1].level < (block.level or 99)
        return not is_central, follows_its_heading, block.level or 99, zlib.crc32((block.place or block.html).encode())

    cut = min(range(1, len(blocks)), key=awkwardness)
    return [*cut_into_parts(blocks[:cut]), *cut_into_parts(blocks[cut:])]


def _heads(chapter: Sequence[Entry], following: Sequence[Entry]) -> bool:
    """A bare heading whose rules follow it without being filed under it."""
    return len(chapter) == 1 and not chapter[0].content.text and following[0].content.kind not in TITLED_KINDS


def _lines_of(entry: Entry, paper: str) -> float:
    text = entry.content.text
    lines = sum(len(line) // CHARACTERS_IN_A_LINE[paper] + 1 for line in text.split("\n") if line)
    return max(lines + 8 * text.count("](image:") + 2 * bool(entry.content.title), 1.5) + 0.5


def _short_number(first: Entry) -> str:
    found = CHAPTER_NUMBER.fullmatch(first.content.number)
    return found[1] if found and first.content.kind in TITLED_KINDS else ""


def _letters() -> Iterator[str]:
    return ("".join(letters) for length in count(1) for letters in product(ascii_uppercase, repeat=length))
