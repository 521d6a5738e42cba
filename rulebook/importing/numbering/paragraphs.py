"""Paragraphs that are counted anew under each article or section: the (2) of § 5, and the commi of Art. 3."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rulebook.importing.number_paths import RUNNING, family_of
from rulebook.importing.numbering.candidates import Candidate
from rulebook.importing.numbering.chain import best_chain
from rulebook.importing.numbering.marks import LETTERED, marked_paragraphs
from rulebook.importing.numbering.pieces import Piece
from rulebook.importing.numbering.tracks import item_weight
from rulebook.importing.profiles.profile import Level
from rulebook.importing.rule_numbers import DIVISIONS, worded
from rulebook.importing.wording import ends_sentence, is_article_title, looks_like_title

ESTABLISHED = 5  # once so many sections open with a paragraph's number, it is the house style


@dataclass
class Section:
    head: Piece
    style: tuple[str, str]  # the families of its head and of its paragraphs
    paragraphs: list[Candidate]
    opens_with_them: bool
    starts_again: bool


def sections_in(pieces: Sequence[Piece], candidates: Sequence[Candidate]) -> list[Section]:
    """Each titled number, with the best chain of each style of paragraph under it."""
    free = {c.piece: c for c in candidates if c.family in ("whole", "bracketed") and not c.piece.name}
    starts = [
        index
        for index, (before, piece) in enumerate(zip([None, *pieces], pieces, strict=False))
        if piece.name or (piece.block.kind == "heading" and piece not in free and not _lacks_title(before))
    ]
    sections: list[Section] = []
    for start, end in pairwise([*starts, len(pieces)]):
        if not pieces[start].name or end == start + 1:
            continue
        head, body = pieces[start], pieces[start + 1 : end]
        if free and _is_titled(head):
            sections += _chains_under(head, body, free)
        for count in marked_paragraphs(head, body):
            before = body[: count[0].index]
            is_first_text = _is_titled(head) and all(looks_like_title(piece.block.text) for piece in before)
            opens = count[0].family not in LETTERED or is_first_text
            sections.append(Section(head, (head.family, count[0].family), count, opens, starts_again=False))
    return sections


def _lacks_title(head: Piece | None) -> bool:
    return bool(head and head.name and head.number and not head.number.rest)


def _is_titled(head: Piece) -> bool:
    title = head.number.rest if head.number else ""
    is_title = is_article_title(title) if head.family == "article" else looks_like_title(title, 20)
    return not title or head.block.kind == "heading" or is_title


def _chains_under(head: Piece, body: Sequence[Piece], free: dict[Piece, Candidate]) -> Iterator[Section]:
    styles: dict[tuple[str, str], list[Candidate]] = defaultdict(list)
    for piece in body:
        if candidate := free.get(piece):
            styles[candidate.family, candidate.number.closer].append(candidate)
    for (family, closer), members in styles.items():
        chain = best_chain([m.path for m in members], [item_weight(m) for m in members], may_turn_back=False)
        if chain and (closer or family == "bracketed"):
            first = members[chain[0]]
            before = body[: body.index(first.piece)]
            opens = first.path[0] < 2 and all(p not in free and looks_like_title(p.block.text) for p in before)
            again = sum(m.path == (1,) and not m.is_led_in and not m.piece.block.level for m in members) > 1
            style = head.family, family if family == "bracketed" else RUNNING
            yield Section(head, style, [members[index] for index in chain], opens and len(before) < 3, again)


def find_paragraph_levels(sections: Sequence[Section], candidates: Sequence[Candidate]) -> list[Level]:
    """(1) may stand under any title. 1. is a list there, unless it is an article's or all chapters consist of them."""
    styles: dict[tuple[str, str], list[Section]] = defaultdict(list)
    for section in sections:
        styles[section.style].append(section)
    openings = {
        style: [s for s in alike if s.opens_with_them and not s.starts_again] for style, alike in styles.items()
    }
    items, levels = sum(c.family == "whole" and not c.piece.name and not c.is_led_in for c in candidates), []
    for (above, family), opening in openings.items():
        paragraphs = [paragraph for section in opening for paragraph in section.paragraphs]
        is_most = len(opening) > 1 and len(paragraphs) * 3 > items * 2
        fills_chapters = is_most and sum(ends_sentence(p.number.rest) for p in paragraphs) * 2 > len(paragraphs)
        is_usual = len(opening) * 5 >= len(openings.get((above, "bracketed"), ()))
        is_list = not (above == "article" and is_usual) and not (above in ("roman", *DIVISIONS) and fills_chapters)
        if opening and family not in LETTERED and (family != RUNNING or not is_list):
            first, head = opening[0].paragraphs[0].number, opening[0].head
            levels.append(
                Level(
                    first.text + first.closer * (family == RUNNING),
                    within=head.number.text + "." * (above == RUNNING) if head.number else "",
                )
            )
    return levels


def name_of_paragraph(head: Piece, paragraph: Candidate) -> str:
    """§ 5(2), Art. 3.2, § 2 Stk. 2 and 第1条 2."""
    number, last = paragraph.number, head.name[-1]
    if paragraph.family in ("bracketed", "item"):
        return f"{head.name}({number.text.strip('()')})"
    is_ideograph = unicodedata.east_asian_width(last) == "W"
    is_dotted = number.scheme == "whole" and not is_ideograph and not worded(head.name)[1]
    return f"{head.name}{'.' if is_dotted else ' '}{number.text}"


def paragraphs_by(levels: Collection[Level], sections: Sequence[Section]) -> Iterator[Section]:
    styles = {(family_of(level.within), family_of(level.like, within=True)) for level in levels}
    styles |= {("whole", family) for above, family in styles if above == RUNNING}  # "1." may be a chapter
    uses = Counter(section.style[1] for section in sections if section.opens_with_them)
    taken = set()
    for section in sorted(sections, key=lambda section: section.paragraphs[0].index):
        above, family = section.style
        is_house_style = family == "bracketed" and uses[family] >= ESTABLISHED
        is_due = (section.opens_with_them and not section.starts_again) or (
            is_house_style and section.paragraphs[0].path[0] < 4
        )
        if (
            is_due
            and section.head not in taken
            and (section.style in styles or (above == "module" and is_house_style and styles))
        ):
            taken.add(section.head)
            yield section
