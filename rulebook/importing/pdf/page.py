"""Reads one page: its figures, formulas and ruled tables, and the lines of text that are left."""

from typing import Any

from rulebook.importing.blocks import Document, Doubt, Remark
from rulebook.importing.grids import SHADED
from rulebook.importing.pdf.drawings import Drawings, read_drawings
from rulebook.importing.pdf.figures import Figure, Habits, Scene, clusters, figures_in
from rulebook.importing.pdf.formulas import formulas_in
from rulebook.importing.pdf.lines import Box, Line, Sheet, Word
from rulebook.importing.pdf.rendering import picture_of
from rulebook.importing.pdf.ruled_tables import (
    Lattice,
    has_telling_shades,
    is_drawing,
    is_in_use,
    lattices_of,
    ruled_table,
)
from rulebook.importing.pdf.rules import note_rules, rules_across, with_struck
from rulebook.importing.pdf.sight import Sight
from rulebook.importing.pdf.stretches import chains_of, in_lines, lines_of, part_numbers, stretch_of
from rulebook.importing.pdf.turned import take_turned_heads, turned_words
from rulebook.importing.pdf.words import PageText
from rulebook.importing.pictures import keep_picture
from rulebook.importing.symbols import UNKNOWN
from rulebook.importing.telling import MESSAGES, doubt
from rulebook.languages.saying import say
from rulebook.text.runs import Run

FEWEST_CHARACTERS = 120  # a scan may carry a stamped header or page number
FIGURE_SCALE = 2.5  # pixels to the point
TEXT_SCALE = 1.6  # a screen then shows it little larger than the text around it
SMALLEST_LETTERS = 20  # pixels


class PageReader:
    def __init__(self, page: Any, text: Any, number: int, document: Document) -> None:
        self.page, self.number, self.document, self.place = page, number, document, f"page {number}"
        self.text = PageText(page, text)
        self.frame = self.text.frame
        self.turns = (page.get_rotation() // 90 - self.frame.quarter_turns) % 4
        self.drawings = read_drawings(page, self.frame)
        sight = Sight(page, self.frame, self.drawings)
        self.words, self.turned = self.text.read(sight.is_at_risk, sight.hides)
        self.words = _without_icons(self.words)
        self.box = Box(0, 0, *self.frame.size)
        self.is_covered = sum(box.area for box in self.drawings.pictures) > 0.7 * self.box.area
        self.solids: list[Line] = []

    def is_unreadable(self) -> bool:
        letters = "".join([word.text for word in self.words])
        is_outlined = not letters and len(self.drawings.shapes) + len(self.drawings.dots) > FEWEST_CHARACTERS
        is_scan = self.is_covered and len(letters) < FEWEST_CHARACTERS
        return letters.count(UNKNOWN) * 3 > len(letters) or is_outlined or is_scan

    def remnant(self) -> Sheet:
        """What little can be read of an unreadable page."""
        return self._sheet(lines_of((word for word in self.words if UNKNOWN not in word.text), self.number))

    def read(self, habits: Habits) -> Sheet:
        rules = self.drawings.rules
        across = rules_across(rules)
        lattices, closed = lattices_of(rules, self.box)
        tangles = [lattice.area for lattice in lattices if is_drawing(lattice, self.drawings, self.words)]
        lattices = [lattice for lattice in lattices if lattice.area not in tangles]
        lattices = [lattice for lattice in lattices if is_in_use(lattice, self.drawings, self.words)]
        chains = chains_of(self.words)
        stretches = list(map(stretch_of, chains))
        habits.learn(stretches)
        plain = self.words
        tables = [lattice.area for lattice in lattices]
        scene = Scene(self.drawings, stretches, [each.box for each in self.turned], tables, tangles, closed, self.box)
        for figure in figures_in(scene, habits):
            labels = {
                word for each, own in zip(stretches, chains, strict=True) if each in figure.labels for word in own
            }
            self._take_figure(figure, labels, lattices)
        self._take_signs(lattices)
        self._take_formulas(across, lattices)
        self.words = with_struck(self.words, rules, self.text.letters_of) + _bullets(self.words, self.drawings)
        self._warn_of_unknown()
        for lattice in lattices:
            is_shaded = has_telling_shades(lattice, self.drawings, self.words)
            if table := ruled_table(lattice, self.words, self.turned, self.number):
                table.doubts += (Doubt("table", self.place, SHADED, table.words[:200]),) * is_shaded
                self.solids.append(table)
        heads = take_turned_heads(self.turned, self.words)
        if self.turned:
            self._tell(
                "warning",
                say("Text that is set at an angle, such as a watermark, was left out."),
                turned_words(self.turned),
            )
        if cropped := " ".join(line.words for line in lines_of(self.text.cropped, self.number)):
            self._tell("info", say("These words lie beyond the edge of the page, and were left out."), cropped)
        if self.words != plain:
            stretches = list(map(stretch_of, chains_of(self.words)))
        lines = in_lines(stretches + heads, self.number)
        part_numbers(lines)
        note_rules(lines, [rule for rule in across if not any(s.areas[0][1].covers(rule, 3) for s in self.solids)])
        for solid in self.solids:
            _float_beside(solid, lines)
        return self._sheet(sorted([*lines, *self.solids], key=lambda line: line.base))

    def _sheet(self, lines: list[Line]) -> Sheet:
        for hidden in lines_of(self.text.hidden, self.number):
            if any(isinstance(s.solid, Run) and s.areas[0][1].touches(hidden.stretches[0].box) for s in self.solids):
                self._tell("info", MESSAGES["hidden"], hidden.words)  # the picture has what the page shows there
                continue
            told = doubt(self.document, "hidden", self.place, hidden.words)
            above = [line for line in lines if line.base < hidden.base + 2] or lines[:1]
            for line in above[-1:]:
                line.doubts += (told,)
        return Sheet(self.number, self.box.right, self.box.bottom, lines, self.turns)

    def _tell(self, grade: Any, message: str, source: str = "") -> None:
        self.document.remarks.append(Remark(grade, self.place, message, source))

    def _warn_of_unknown(self) -> None:
        if UNKNOWN in "".join([word.text for word in self.words]):
            self._tell(
                "warning",
                say("Some characters could not be read, and stand as %(sign)s. Type them again.", sign=UNKNOWN),
            )
        if self.is_covered:
            message = say(
                "This page is a picture with text laid over it. If that text came from OCR, check every figure."
            )
            self._tell("warning", message)

    def _take_formulas(self, across: list[Box], lattices: list[Lattice]) -> None:
        for box, words, is_inline in formulas_in(self.words, across, self.drawings.rules, self.text.ink_of):
            self._report(words)
            if is_inline or any(lattice.cell_of(box) for lattice in lattices):
                self._set_among_words(box.grown(0.5), TEXT_SCALE)
            else:
                self._set_apart(box.grown(2), 2)
            taken = set(words)
            self.words = [word for word in self.words if word not in taken]

    def _take_figure(self, figure: Figure, labels: set[Word], lattices: list[Lattice]) -> None:
        box = figure.box
        if not labels and not figure.is_drawn and any(lattice.cell_of(box) for lattice in lattices):
            self._set_among_words(box, TEXT_SCALE)
            return
        if not labels and any(box.height < 2 * word.size and _is_beside(word, box) for word in self.words):
            self._set_among_words(box, TEXT_SCALE)
            return
        turned = [each for each in self.turned if box.holds(*each.box.centre)]
        said = self._report([word for word in self.words if word in labels], turned_words(turned))
        self.words = [word for word in self.words if word not in labels]
        self.turned = [each for each in self.turned if each not in turned]
        scale = max(FIGURE_SCALE, SMALLEST_LETTERS / min((word.size for word in labels), default=10))
        solid = self._set_apart(box.grown(2) if figure.is_drawn else box, scale)
        if figure.doubt:
            solid.doubts = (Doubt("figure", self.place, figure.doubt, said[:200]),)

    def _take_signs(self, lattices: list[Lattice]) -> None:
        """A tick or a signal that is drawn in a cell of a table."""
        marks = [*self.drawings.shapes, *self.drawings.dots]
        for lattice in lattices:
            for box, _ in clusters([mark for mark in marks if lattice.area.covers(mark)]):
                cell = lattice.cell_of(box)
                if cell and cell.grown(-1).covers(box) and min(box.width, box.height) > 3:
                    beside = [word for word in self.words if cell.holds(*word.centre)]
                    if not beside or (box.width > 7 and not any(word.box.touches(box) for word in beside)):
                        parts = [path for path in self.drawings.paths if cell.grown(-2).covers(path)]
                        whole = next((each for each, _ in clusters(parts) if each.covers(box)), box)
                        self._set_among_words(whole.grown(0.5), TEXT_SCALE)

    def _report(self, words: list[Word], turned: str = "") -> str:
        said = " ".join([*(line.words for line in lines_of(words, self.number)), turned]).strip()
        if said:
            self._tell("info", say("These words are kept as part of a picture."), said)
        return said

    def _picture(self, box: Box, scale: float) -> Run:
        shown = Box(*map(max, box[:2], self.box[:2]), *map(min, box[2:], self.box[2:]))
        return keep_picture(self.document, picture_of(self.page, self.frame, shown, scale), "", self.place)

    def _set_apart(self, box: Box, scale: float) -> Line:
        picture = self._picture(box, scale)
        self.solids.append(Line(self.number, box.top, solid=picture, bottom=box.bottom, areas=[(self.number, box)]))
        return self.solids[-1]

    def _set_among_words(self, box: Box, scale: float) -> None:
        if any(word.image and box.holds(*word.centre) and word.left == box.left for word in self.words):
            return
        picture = self._picture(box, scale)
        beside = [word for word in self.words if _is_beside(word, box)]
        near = min(beside, key=lambda word: abs(word.centre[0] - box.centre[0]), default=None)
        base, size = (near.base, near.size) if near else (box.centre[1] + 3, 10)
        at = self.words.index(near) + (near.left < box.left) if near else len(self.words)
        word = Word(picture.text, box.left, box.right, base, size, image=picture.image)
        self.words = [*self.words[:at], word, *self.words[at:]]


def _is_beside(word: Word, box: Box) -> bool:
    x, y = word.centre
    return abs(y - box.centre[1]) < 0.6 * word.size and not box.holds(x, y) and word.box.touches(box, word.size)


def _float_beside(solid: Line, lines: list[Line]) -> None:
    """A picture or table with text beside it follows the first line of that text."""
    box = solid.areas[0][1]
    beside = [line for line in lines if box.top < line.base - 0.3 * line.size < box.bottom]
    if beside:
        solid.base, solid.floats = beside[0].base + 0.1, True


def _without_icons(words: list[Word]) -> list[Word]:
    """A character of private use is a bullet before a line, and an icon away from one. Within one it hides a sign."""
    kept: list[Word] = []
    for word, after in zip(words, [*words[1:], None], strict=False):
        if "\ue000" <= word.text < "\uf900":
            if kept and abs(kept[-1].base - word.base) < 2 and word.left - kept[-1].right < word.size:
                word.text = UNKNOWN
            elif after and abs(after.base - word.base) < 2 and word.size < 1.4 * after.size:
                word.text = "•" if after.left - word.right > 0.15 * after.size else UNKNOWN
            else:
                continue
            word.span = (0, 0)
        kept.append(word)
    return kept


def _bullets(words: list[Word], drawings: Drawings) -> list[Word]:
    """Browsers draw their bullets instead of printing them."""
    bullets = []
    for dot in drawings.dots[:200]:
        y = dot.centre[1]
        beside = [word for word in words if word.base - 0.6 * word.size < y < word.base and word.right > dot.left - 12]
        first = min(beside, key=lambda word: word.left, default=None)
        if first and 0 < first.left - dot.right < 2 * first.size:
            bullets.append(Word("•", dot.left, dot.right, first.base, first.size))
    return bullets
