"""What is printed on the pages but is not the text: running headers, page numbers and the contents list."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from rulebook.content import fold
from rulebook.importing.blocks import Document, Doubt, Remark
from rulebook.importing.markup import pattern_of
from rulebook.importing.pdf.lines import Line, Sheet
from rulebook.importing.vocabulary import CHANGE_BOX, CONTENTS, any_of
from rulebook.importing.wording import ends_sentence
from rulebook.languages.files import in_any_language
from rulebook.languages.saying import say

BAND = 0.14  # of the page's height, at its top and its bottom
MARGIN = 0.075  # of the page's height: hardly any book sets its text nearer to the edge
LARGEST = 1.35  # times the size of the text
PAGE_NUMBER = re.compile(
    rf"(?:(?:{any_of(in_any_language('page_number', 'before'))}) )?[-–—]? ?(?:\d{{1,4}}|[ivx]{{1,5}})"
    rf"(?: ?(?:/|{any_of(in_any_language('page_number', 'of'))}) ?\d{{1,4}})? ?[-–—]?",
    re.IGNORECASE,
)
FIGURES = re.compile(r"(?<![\d.])\d{1,4}(?!\.?\d)")
LEADER = re.compile(r"(?:[.·…_] ?){3}\s*((?:\d{1,3}-)?\d{1,4}|[ivx]{1,5})\Z")


def drop_running_lines(sheets: list[Sheet], body_size: float, document: Document, keep: Collection[str]) -> None:
    """A height at which most pages repeat themselves belongs to the header or footer, whatever stands there."""
    slots: dict[tuple[bool, int], list[Line]] = defaultdict(list)
    for sheet in sheets:
        for is_top in (True, False):
            for line in _outlying(sheet, is_top, body_size):
                height = round(line.base if is_top else sheet.height - line.base)
                near = next((each for each in (height - 1, height + 1) if (is_top, each) in slots), height)
                slots[is_top, near].append(line)
    headings: dict[str, float] = {}
    for line in (line for sheet in sheets for line in sheet.lines if line.stretches and line.size >= body_size):
        if line.size > body_size or line.is_bold:
            headings[_letters(line.words)] = max(line.size, headings.get(_letters(line.words), 0))
    dropped: set[Line] = set()
    doubted: list[Line] = []
    for (is_top, _), slot in slots.items():
        uses = Counter(line.words for line in slot)  # large type that never comes again is a heading
        slot = [line for line in slot if line.solid or line.size <= LARGEST * body_size or uses[line.words] > 1]
        keys = [line for line in slot if not is_top and _is_key(line, body_size)]
        lines, unsure = _running(slot, len(sheets), is_top, headings)
        prose = {line for line in lines if _is_like_text(line, body_size)}
        if prose and _is_in_text_area(lines, sheets):
            lines = [line for line in lines if line not in prose]
        if lines := [line for line in lines or keys if pattern_of(line.words) not in keep]:
            dropped.update(lines)
            patterns = {pattern_of(line.words): line for line in lines[::-1] if line.words}
            document.furniture += [each for each in reversed(patterns) if each not in document.furniture]
            doubted += [line for line in patterns.values() if line in prose or line in unsure]
            place = f"page {lines[0].page}" if len(lines) == 1 else f"pages {lines[0].page}–{lines[-1].page}"
            words = "\n".join(dict.fromkeys(line.words for line in lines))
            message = say("A running header, footer or page number makes no rules.")
            document.remarks.append(Remark("info", place, message, words))
    for sheet in sheets:
        sheet.lines = [line for line in sheet.lines if line not in dropped]
    if len(sheets) == 1:
        _doubt_a_lone_footer(sheets[0], body_size)
    for line in doubted:
        others = sheets[line.page - 1].lines or [other for sheet in sheets for other in sheet.lines][:1]
        if neighbour := min(others, key=lambda other: abs(other.base - line.base), default=None):
            message = say("This line was left out as a header or footer, but it may be part of the text.")
            neighbour.doubts += (Doubt("furniture", f"page {line.page}", message, line.words),)


def _doubt_a_lone_footer(sheet: Sheet, body_size: float) -> None:
    """On a single page nothing repeats, so a footer shows only by standing far below the text."""
    foot = _outlying(sheet, False, body_size)
    text = [line for line in sheet.lines if line not in foot]
    if foot and text and foot[-1].base - text[-1].bottom > 3 * body_size and not ends_sentence(foot[-1].words):
        message = say("This line stands at the foot of the page, and was kept as text. It may be a footer.")
        foot[-1].doubts += (Doubt("margin", f"page {sheet.number}", message, foot[-1].words),)


def _is_like_text(line: Line, body_size: float) -> bool:
    """A sentence, in the type of the text."""
    return len(line.stretches) == 1 and line.size > 0.95 * body_size and ends_sentence(line.words)


def _is_in_text_area(lines: list[Line], sheets: list[Sheet]) -> bool:
    """Where other pages have their text, or further from the edge than a margin reaches."""
    base, height = lines[0].base, sheets[lines[0].page - 1].height
    pages = {line.page for line in lines}
    others = (line for sheet in sheets if sheet.number not in pages for line in sheet.lines if line.stretches)
    return MARGIN < base / height < 1 - MARGIN or any(abs(line.base - base) < line.size / 2 for line in others)


def _outlying(sheet: Sheet, is_top: bool, body_size: float) -> list[Line]:
    """The lines near the edge that a clear space parts from the rest."""
    lines = sheet.lines if is_top else sheet.lines[::-1]
    count = 0
    for at, line in enumerate(lines[:5]):
        if (line.bottom if is_top else sheet.height - line.base) > BAND * sheet.height:
            break
        inner = lines[at + 1] if at + 1 < len(lines) else None
        if is_top and inner and _heads_columns(line, inner):
            continue
        upper, lower = (line, inner) if is_top else (inner, line)
        if (
            not (upper and lower)
            or _is_key(line, body_size)
            or lower.base - upper.bottom > (0.5 if lower.solid else 1.6) * body_size
        ):
            count = at + 1
    return lines[:count]


def _heads_columns(line: Line, below: Line) -> bool:
    """A table repeats its head on each page."""
    lefts = [stretch.left for stretch in below.stretches]
    is_in_line = all(any(abs(head.left - left) < 2 for left in lefts) for head in line.stretches)
    return len(line.stretches) > 1 and is_in_line and below.base - line.base < 2.4 * line.size


def _running(lines: list[Line], pages: int, is_top: bool, headings: dict[str, float]) -> tuple[list[Line], set[Line]]:
    """The lines to leave out, and those of them that only stand where a header does."""
    signs = [[set(_signs(part, line.page)) for part in _parts(line)] for line in lines]
    repeated = set()
    for at, line in enumerate(lines):
        nearby = [sign for other in (*signs[max(at - 2, 0) : at], *signs[at + 1 : at + 3]) for sign in other]
        if _repeats(line, signs[at], nearby) or _echoes_heading(line, headings):
            repeated.add(line)
    if len(repeated) * 2 > len(lines) and len(repeated) >= min(max(2, pages // 3), 4):
        sizes = {line.size for line in repeated if line.stretches}
        alike = {line for line in lines if line.stretches and line.size in sizes and not ends_sentence(line.words)}
        unsure = {line for line in alike - repeated if not PAGE_NUMBER.fullmatch(line.words)}
        is_habit = len(repeated) > 0.8 * max(len(lines), 5)
        return [line for line in lines if line in repeated or line in alike], set() if is_habit else unsure
    numbers = [line for line in lines if PAGE_NUMBER.fullmatch(line.words)]
    return [line for line in numbers if not line.words.isdecimal() or (int(line.words) <= pages and not is_top)], set()


def _is_key(line: Line, body_size: float) -> bool:
    """Small print at the foot of a page that dates its change bars. It is no box of the rule above it."""
    return bool(line.stretches and CHANGE_BOX.fullmatch(line.words)) and line.size < 0.85 * body_size


def _echoes_heading(line: Line, headings: dict[str, float]) -> bool:
    """A header names the chapter, in smaller type."""
    return (
        bool(line.stretches)
        and all(
            headings.get(_letters(part.words), 0) > 1.15 * part.size or not _letters(part.words)
            for part in line.stretches
        )
        and bool(_letters(line.words))
    )


def _parts(line: Line) -> list[str]:
    return [stretch.words for stretch in line.stretches] or [
        line.words or str([round(edge) for edge in (line.base, line.bottom, line.areas[0][1].width)])
    ]


def _signs(words: str, page: int) -> Iterator[tuple[str, int | None]]:
    """The words as they are, and with each figure in turn taken for the page's number."""
    yield words, None
    for figure in FIGURES.finditer(words):
        yield f"{words[: figure.start()]}#{words[figure.end() :]}", int(figure[0]) - page


def _repeats(line: Line, own: list[set[tuple[str, int | None]]], nearby: list[set[tuple[str, int | None]]]) -> bool:
    if ends_sentence(line.words) and line.words[:1].isdecimal():  # a numbered rule, however like its neighbours
        return False
    seen = set().union(*nearby)
    parts = list(zip(_parts(line), own, strict=True))
    same = sum(len(words) for words, signs in parts if signs & seen)
    is_paged = any(
        PAGE_NUMBER.fullmatch(words) and any(offset is not None and abs(offset) < 50 for _, offset in signs & seen)
        for words, signs in parts
    )
    return is_paged or not any(words for words, _ in parts) or same * 2 > sum(len(words) for words, _ in parts)


def without_contents(lines: list[Line], last_page: int, document: Document) -> list[Line]:
    kept: list[Line] = []
    at = 0
    while at < len(lines):
        is_titled = fold(lines[at].words).rstrip(":") in CONTENTS
        end = _end_of_contents(lines, at + is_titled, is_titled, last_page)
        if end > at + 1:
            words = "\n".join(re.sub(r"(?:[.·…_] ?){3,}", " ", line.words) for line in lines[at:end])
            document.remarks.append(
                Remark("info", f"page {lines[at].page}", say("The contents list makes no rules."), words, "contents")
            )
        else:
            kept.append(lines[at])
        at = max(end, at + 1)
    return kept


def _end_of_contents(lines: list[Line], start: int, is_titled: bool, last_page: int) -> int:
    """Its entries end in page numbers that never fall. With no title it needs leaders, and headings that come again."""
    end, reached = start, [0]
    for at in range(start, len(lines)):
        line = lines[at]
        if at > start and _letters(line.words) == _letters(lines[start].words) and not line.words[-1:].isdecimal():
            break  # the first heading itself
        leader = LEADER.search(line.words[-20:])
        page = leader[1] if leader else line.stretches[-1].words if is_titled and len(line.stretches) > 1 else ""
        parts = list(map(int, page.split("-"))) if re.fullmatch(r"(?:\d{1,3}-)?\d{1,4}", page) else []  # "3-2"
        if (leader and not parts) or (parts and reached <= parts and parts[-1] <= last_page + 50):
            end, reached = at + 1, parts or reached
        elif at - end >= (2 if is_titled or end > start else 0) or line.solid or ends_sentence(line.words):
            break
    if is_titled or end == start:
        return end
    later = {_letters(line.words) for line in lines[end:]}
    return end if 2 * sum(_letters(line.words) in later for line in lines[start:end]) > end - start > 1 else start


def _letters(words: str) -> str:
    return "".join(filter(str.isalpha, words)).casefold()
