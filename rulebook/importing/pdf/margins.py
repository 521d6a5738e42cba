"""Layouts that print a rule's number and roles in the margin, beside each other or one above the other."""

from dataclasses import dataclass, field, replace

from rulebook.content import fold
from rulebook.importing.markup import tidy_runs
from rulebook.importing.pdf.columns import text_edge
from rulebook.importing.pdf.labels import is_number
from rulebook.importing.pdf.lines import Box, Line, Stretch
from rulebook.text.runs import cut

NARROWEST = 42  # a number that hangs less far from its text belongs to a list


@dataclass(slots=True)
class Margin:
    """What stands beside the first lines of a rule."""

    number: str = ""
    size: float = 0  # of its first line
    notes: list[Stretch] = field(default_factory=list)
    room: float = 0  # for a line of notes
    boxes: list[tuple[int, Box]] = field(default_factory=list)
    left: float = 0
    lines: list[Line] = field(default_factory=list)  # those with nothing beside them
    labels: list[str] = field(default_factory=list)  # the notes, with wrapped lines joined


def take_margins(lines: list[Line]) -> tuple[list[Line], dict[Line, Margin]]:
    """The lines without their margins, and the margin of each line that opens a rule."""
    past_cover = [line for line in lines if line.page > 1 and line.stretches]
    judged = past_cover if any(_number(line.stretches[0]) for line in past_cover) else lines
    edge = text_edge(judged)
    if not _has_margin(judged, edge):
        return lines, {}
    kept: list[Line] = []
    margins: dict[Line, Margin] = {}
    margin, last, is_waiting = Margin(), None, False
    for line in lines:
        outer, inner = _split(line, edge)
        number = _number(outer[0]) if outer else ""
        is_below = bool(outer) and last is not None and _is_just_below(outer[0], last, margin)
        if outer and not (number or is_below) and (not inner or _runs_on(kept, line, edge)):
            outer, inner = [], line.stretches  # a side heading, or the end of a paragraph that runs the full width
        if number or (outer and not is_below):
            if is_waiting:
                kept.append(opener := Line(line.page, line.base))
                margins[opener] = margin
            margin, is_waiting = Margin(number, outer[0].size, left=line.left), True
        if outer:
            margin.notes += outer[bool(number) :]
            margin.room = edge + line.shift - outer[-1].left
            margin.boxes += [(line.page, stretch.box) for stretch in outer]
            last = outer[-1]
        if inner or line.solid:
            kept.append(replace(line, stretches=inner) if outer else line)
            if is_waiting:
                margins[kept[-1]], is_waiting = margin, False
        else:
            margin.lines.append(line)
    if is_waiting:
        kept.append(Line(lines[-1].page, lines[-1].base))
        margins[kept[-1]] = margin
    _join_wrapped(list(margins.values()), fold(" ".join(line.words for line in kept)))
    return kept, margins


def _has_margin(lines: list[Line], edge: float) -> bool:
    """Numbers stand to the left of the text, and little of the text runs through there."""
    split = [(line, *_split(line, edge)) for line in lines if line.stretches]
    crossing = sum(1 for line, outer, _ in split if not outer and line.left < edge - NARROWEST)
    return any(outer and _number(outer[0]) for _, outer, _ in split) and 3 * crossing <= len(split)


def _split(line: Line, edge: float) -> tuple[list[Stretch], list[Stretch]]:
    if not line.stretches or line.left > edge - NARROWEST / 2:
        return [], line.stretches
    stretches = line.stretches
    if _number(stretches[0]):
        stretches = [part for stretch in stretches for part in _parted(stretch, edge + line.shift)]
    outer = [stretch for stretch in stretches if stretch.right - line.shift < edge - 1]
    inner = stretches[len(outer) :]
    is_listed = outer and line.left > edge - NARROWEST and _number(outer[0])[-1:] in ("", ".", ")")
    if is_listed or (inner and inner[0].left - line.shift < edge - 0.8 * inner[0].size):
        return [], line.stretches
    return outer, inner


def _parted(stretch: Stretch, edge: float) -> list[Stretch]:
    """A role that fills its column touches the text."""
    for left, length in stretch.seams:
        if abs(left - edge) < 1:
            role, text = (tidy_runs(runs) for runs in cut(stretch.runs, [length]))
            return [replace(stretch, runs=role, right=edge - 2), replace(stretch, runs=text, left=left)]
    return [stretch]


def _number(stretch: Stretch) -> str:
    return stretch.words if is_number(stretch.words) else ""


def _is_just_below(stretch: Stretch, above: Stretch, margin: Margin) -> bool:
    is_alike = stretch.size <= 1.1 * margin.size and (
        not margin.notes or abs(stretch.left - margin.notes[-1].left) < 12
    )
    return is_alike and 0 < stretch.base - above.base < 2.1 * margin.size


def _runs_on(kept: list[Line], line: Line, edge: float) -> bool:
    return bool(kept and kept[-1].stretches) and kept[-1].left < edge - NARROWEST and line.words[:1].islower()


def _join_wrapped(margins: list[Margin], text: str) -> None:
    """Whether two lines are one name or two: by the book's own use of them, or else by whether both had room on one."""
    alone = {fold(margin.notes[0].words) for margin in margins if len(margin.notes) == 1}
    in_text: dict[str, bool] = {}
    for margin in margins:
        for at, note in enumerate(margin.notes):
            above = margin.notes[at - 1]
            if not at or (above.size, above.runs[0].styles) != (note.size, note.runs[0].styles):
                margin.labels.append(note.words)
                continue
            whole = fold(f"{above.words} {note.words}")
            if whole not in in_text:
                in_text[whole] = whole in text
            had_room = above.right - above.left + note.first_word_right - note.left + 2.1 * note.size < margin.room
            is_known = fold(above.words) in alone or fold(note.words) in alone
            if above.words[-1:] == "-":
                margin.labels[-1] += note.words
            elif note.base == above.base or note.words[:1].islower() or in_text[whole] or not (had_room or is_known):
                margin.labels[-1] += f" {note.words}"
            else:
                margin.labels.append(note.words)
