"""Takes titles and roles out of a page's outer margin, and puts each at the start of the text that it stands beside."""

from itertools import groupby

from rulebook.content import fold
from rulebook.importing.blocks import Doubt
from rulebook.importing.pdf.labels import MARKER, is_number, opens_with_number
from rulebook.importing.pdf.lines import Line, Sheet, Stretch
from rulebook.importing.pdf.stretches import in_lines
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.wording import ends_sentence, names_a_doer, split_roles, starts_small
from rulebook.languages.saying import later
from rulebook.text.runs import Run, cut, joined

FEWEST = 3
PROSE = 5  # spaces in a line of running text
CLEAR = 4  # points between the text and a note
MOVED = later("Words in the margin, here and elsewhere, were put in bold at the start of the text beside them.")


def take_side_notes(sheets: list[Sheet], size: float) -> None:
    """Left in their lines, they would be read in the middle of a sentence. The margin may change sides."""
    found: list[tuple[Sheet, list[Stretch]]] = []
    for side in (0, 1):
        own = [sheet for sheet in sheets if sheet.number % 2 == side]
        if edges := _text_edges(own):
            found += [(sheet, note) for sheet in own for note in _notes_on(sheet, edges, size)]
    found = found if len(found) >= FEWEST else _roles_among_headings(sheets, size)
    if len(found) < FEWEST:
        return
    found.sort(key=lambda each: each[0].number)
    for sheet, on_sheet in groupby(found, lambda each: each[0]):
        notes = [note for _, note in on_sheet]
        _take_out(sheet, {stretch for note in notes for stretch in note})
        for note in reversed(notes):
            line = _opening_beside(note[0], sheet.lines)
            _put_first(line, words := _words_of(note))
            if note is found[0][1]:
                line.doubts += (Doubt("margin", f"page {sheet.number}", MOVED, words),)


def _roles_among_headings(sheets: list[Sheet], size: float) -> list[tuple[Sheet, list[Stretch]]]:
    """Headings may begin in the margin in which roles stand. If a rule's own number does, `take_margins` reads it."""
    lines = [(sheet, line) for sheet in sheets for line in sheet.lines if line.stretches]
    found: list[tuple[Sheet, list[Stretch]]] = []
    for side in (0, 1):
        own = [(sheet, line) for sheet, line in lines if sheet.number % 2 == side]
        text = [(sheet, line) for sheet, line in own if not _is_heading(line, size)]
        prose = [each.left for _, line in text for each in line.stretches if each.words.count(" ") >= PROSE]
        edge = min(prose, default=0) - CLEAR
        outer = [(sheet, line.stretches[0], line) for sheet, line in text if line.stretches[0].right < edge]
        if any(_is_label(stretch) for _, stretch, _ in outer):
            return []
        for sheet, stretch, line in outer:
            above = found[-1][1][-1] if found and found[-1][0] is sheet else None
            if above and 0 <= stretch.base - above.base < 1.4 * stretch.size and _wraps(above, stretch):
                found[-1][1].append(stretch)
            elif line.stretches[1:]:
                found.append((sheet, [stretch]))
    people = sum(all(names_a_doer(fold(name)) for name in split_roles(_words_of(note))) for _, note in found)
    are_sentences = sum(_opens_sentence(note[0], sheet) for sheet, note in found)
    has_headings = any(_is_heading(line, size) and _is_label(line.stretches[0]) for _, line in lines)
    return found if has_headings and min(people, are_sentences) * 4 > len(found) * 3 else []


def _is_heading(line: Line, size: float) -> bool:
    return (line.is_bold or line.size > 1.12 * size) and not ends_sentence(line.words)


def _wraps(above: Stretch, stretch: Stretch) -> bool:
    """Unlike the next paragraph's role, in a book with no space between paragraphs."""
    return above.words.endswith((",", "-")) or not names_a_doer(fold(above.words))


def _opens_sentence(note: Stretch, sheet: Sheet) -> bool:
    """With one column of running text beside it, unlike a table's row."""
    line = next(line for line in sheet.lines if note in line.stretches)
    return (
        len(line.stretches) == 2
        and line.stretches[1].words.count(" ") >= 3
        and not starts_small(line.stretches[1].words)
    )


def _text_edges(sheets: list[Sheet]) -> tuple[float, float] | None:
    stretches = [stretch for sheet in sheets for line in sheet.lines for stretch in line.stretches]
    prose = [each for each in stretches if each.words.count(" ") >= PROSE]
    if not prose:
        return None
    left = min(each.left for each in prose)
    labels = [each.left for each in stretches if each.left < left and _is_label(each)]
    return min([left, *labels]), max(each.right for each in prose)


def _is_label(stretch: Stretch) -> bool:
    return is_number(stretch.words) or opens_with_number(stretch.words) or bool(MARKER.match(f"{stretch.words} x"))


def _notes_on(sheet: Sheet, edges: tuple[float, float], size: float) -> list[list[Stretch]]:
    """None, if any of the words out there is set like the text or has none beside it, as in a table."""
    stretches = [stretch for line in sheet.lines for stretch in line.stretches]
    outer = [each for each in stretches if each.right < edges[0] - CLEAR or each.left > edges[1] + CLEAR]
    outer = [each for each in outer if any(map(str.isalpha, each.words)) and each.size <= 1.05 * size]
    notes: list[list[Stretch]] = []
    for stretch in outer:
        if notes and 0 <= stretch.base - notes[-1][-1].base < 1.4 * stretch.size:
            notes[-1].append(stretch)
        else:
            notes.append([stretch])
    text = [each for each in stretches if each not in outer and not _is_set_off(each, size)] if outer else []
    are_beside = all(any(abs(each.base - note[0].base) < size for each in text) for note in notes)
    return notes if are_beside and all(_is_set_off(each, size) for each in outer) else []


def _is_set_off(stretch: Stretch, size: float) -> bool:
    return stretch.size < 0.95 * size or all(run.styles for run in stretch.runs if run.text.strip())


def _take_out(sheet: Sheet, taken: set[Stretch]) -> None:
    for line in sheet.lines:
        if taken.intersection(line.stretches):
            line.stretches = [each for each in line.stretches if each not in taken]
            line.base = line.bottom = in_lines(line.stretches, line.page)[0].base if line.stretches else line.base
    sheet.lines = [line for line in sheet.lines if line.stretches or line.solid]


def _opening_beside(note: Stretch, lines: list[Line]) -> Line:
    """The line beside it, or the one above in which that line's sentence begins."""
    text = [line for line in lines if line.stretches]
    at = min(range(len(text)), key=lambda each: abs(text[each].base - note.base))
    while at and not _is_label(text[at].stretches[0]) and _runs_into(text[at - 1], text[at]):
        at -= 1
    return text[at]


def _runs_into(above: Line, line: Line) -> bool:
    is_close = line.base - above.base < 1.6 * line.size
    return is_close and not above.is_bold and (starts_small(line.words) or not ends_sentence(above.words))


def _words_of(note: list[Stretch]) -> str:
    words = note[0].words
    for stretch in note[1:]:
        is_broken = words.endswith("-")
        words = words[: -1 if is_broken and stretch.words[:1].islower() else None] + " " * (not is_broken)
        words += stretch.words
    return words


def _put_first(line: Line, words: str) -> None:
    """After the line's number, if it has one."""
    number, marker = split_number(line.words), MARKER.match(line.words)
    skip = marker.end() if marker else len(line.words) - len(number.rest) if number else 0
    for stretch in line.stretches:
        if skip < len(stretch.words) or stretch is line.stretches[-1]:
            before, after = cut(stretch.runs, [min(max(skip, 0), len(stretch.words))])
            note = (Run(words, ("strong",)), Run(" ")) if after else (Run(" "), Run(words, ("strong",)))
            stretch.reword(joined((*before, *note, *after)))
            stretch.seams = ()
            return
        skip -= len(stretch.words) + 1
