"""Finds the parts of a page that are pictures or diagrams, with their labels and without the text around them."""

import re
from collections import Counter
from dataclasses import dataclass, field

from rulebook.importing.pdf.drawings import Drawings, is_chart
from rulebook.importing.pdf.labels import MARKER, is_number
from rulebook.importing.pdf.lines import Box, Stretch, box_around
from rulebook.importing.pdf.straight_lines import is_line_drawing
from rulebook.importing.vocabulary import CAPTION
from rulebook.languages.saying import later

Cluster = tuple[Box, list[Box]]
TOUCHING = 3
SMALLEST_PICTURE = 8
SMALLEST_DRAWING = 24
LONGEST_LABEL = 9  # words
LABEL_REACH = 1.6  # in ems
NEIGHBOURLY = 36  # drawings this near, with no text between them, are one figure
MARGIN = 24  # thumb tabs and crop marks reach nearer than this to the page's edge
RULE_NUMBER = re.compile(r"\S*\d\.\d\S* [A-ZÀ-Þ]")
HOLDS_SENTENCES = later(
    "This drawing holds whole sentences, which are now part of a picture. Check that none is a rule."
)
OVERLAPS_TEXT = later("Text runs into this drawing. It was kept as text, and may show in the picture too.")
ONLY_LINES = later("Straight lines and the words near them were kept as a picture. They may be a table, or text.")
DRAWN_IN_TABLE = later("This table has lines drawn across its cells, so it was kept as a picture.")


@dataclass(slots=True)
class Habits:
    """How the running text of the pages so far is set."""

    sizes: Counter[float] = field(default_factory=Counter)
    edges: Counter[int] = field(default_factory=Counter)

    def learn(self, stretches: list[Stretch]) -> None:
        for stretch in stretches:
            if stretch.words.count(" ") >= LONGEST_LABEL or _is_sentence(stretch):
                self.sizes[stretch.size] += len(stretch.words)
                self.edges[round(stretch.left)] += 1

    @property
    def size(self) -> float:
        return self.sizes.most_common(1)[0][0] if self.sizes else 10


@dataclass(slots=True)
class Figure:
    box: Box
    labels: list[Stretch] = field(default_factory=list)
    doubt: str = ""
    is_drawn: bool = True


@dataclass(slots=True)
class Scene:
    """What a page holds, as far as it bears on figures."""

    drawings: Drawings
    stretches: list[Stretch]
    turned: list[Box]
    tables: list[Box]
    tangles: list[Box]  # closed lines that are no table
    closed: list[Box]
    page: Box
    shapes: set[Box] = field(init=False)

    def __post_init__(self) -> None:
        self.shapes = set(self.drawings.shapes)


def figures_in(scene: Scene, habits: Habits) -> list[Figure]:
    drawings = scene.drawings
    has_uprights = any(rule.height > rule.width for rule in drawings.rules)
    if not (drawings.pictures or drawings.shapes or drawings.outlines or has_uprights):
        return []
    text = _running_text(scene.stretches, habits)
    figures = [
        Figure(box, is_drawn=False)
        for box, _ in clusters([box for box in drawings.pictures if not _is_backdrop(box, text)])
        if min(box.width, box.height) > SMALLEST_PICTURE
    ]
    marks = [path for path in drawings.paths if not any(table.covers(path, 3) for table in scene.tables)]
    marks = [mark for mark in marks if mark.area < 0.8 * scene.page.area]
    figures += [figure for box, own in clusters(marks) for figure in _drawn(box, own, scene, text)]
    figures = _with_labels(figures, marks, scene, text)
    for figure in figures:
        _judge(figure, scene, text, habits)
    return figures


def clusters(boxes: list[Box]) -> list[Cluster]:
    """Boxes that touch, or whose outlines do, each group with the box around it."""
    found = [(box, [box]) for box in boxes]
    while len(merged := _sweep(found)) < len(found):
        found = merged
    return merged


def _sweep(found: list[Cluster]) -> list[Cluster]:
    passed: list[Cluster] = []
    level: list[Cluster] = []
    for box, members in sorted(found, key=lambda cluster: cluster[0].top):
        top, others, level = box.top - TOUCHING, level, []
        for other, more in others:
            if other.touches(box, TOUCHING):
                more.extend(members)
                box, members = box.around(other), more
            else:
                (passed if other.bottom < top else level).append((other, more))
        level.append((box, members))
    return passed + level


def _is_sentence(stretch: Stretch) -> bool:
    return (stretch.words.count(" ") > 2 and stretch.words.endswith((".", ":"))) or "。" in stretch.words


def _running_text(stretches: list[Stretch], habits: Habits) -> list[Stretch]:
    """Captions, headings and sentences; what hangs before them; and the short lines that end them."""
    size = habits.size
    edges = {edge + off for edge, count in habits.edges.most_common(4) if count > 2 for off in (-1, 0, 1)}
    full_size = sorted((each for each in stretches if each.size > 0.93 * size), key=lambda each: each.base)
    text = [each for each in stretches if CAPTION.match(each.words)]
    for stretch in sorted(stretches, key=lambda each: each.base) if text else ():  # the rest of a caption
        if any(
            0 < stretch.base - a.base < 1.4 * a.size and a.size == stretch.size and a.left <= stretch.left < a.right
            for a in text
        ):
            text.append(stretch)
    for stretch in full_size:
        words = stretch.words
        is_prose = words.count(" ") >= LONGEST_LABEL or _is_sentence(stretch) or RULE_NUMBER.match(words)
        is_at_edge = round(stretch.left) in edges and any(map(str.isalpha, words))
        goes_on = any(
            0 < stretch.base - above.base < 1.5 * size and abs(stretch.left - above.left) < 2 for above in text[-4:]
        )
        if is_prose or is_at_edge or goes_on or MARKER.match(words):
            text.append(stretch)
    leftmost = min([*edges, *(each.left for each in text)] or [each.left for each in stretches], default=0)
    for number in (each for each in stretches if each.left < leftmost + 2 and each.size > 0.75 * size):
        if is_number(number.words) and not number.words.isdecimal() and number.words[-1] != ":":
            text += [each for each in stretches if abs(each.base - number.base) < 2 and each.left >= number.left][:2]
    for label in (each for each in stretches if is_number(each.words) or MARKER.match(f"{each.words} x")):
        if any(abs(each.base - label.base) < 2 and 0 < each.left - label.right < 8 * size for each in text):
            text.append(label)
    return text


def _inside(box: Box, stretches: list[Stretch]) -> list[Stretch]:
    return [stretch for stretch in stretches if box.holds(*stretch.box.centre)]


def _is_backdrop(picture: Box, text: list[Stretch]) -> bool:
    prose = [each for each in text if each.words.count(" ") >= LONGEST_LABEL or _is_sentence(each)]
    return bool(_inside(picture, prose)) or _lies_under(picture, prose)


def _lies_under(box: Box, text: list[Stretch]) -> bool:
    """Lines of text run right across it, as they do across a watermark."""
    core = box.grown(-0.2 * min(box.width, box.height))
    return sum(core.touches(each.box) and not box.covers(each.box, 2 * each.size) for each in text) > 1


def _drawn(box: Box, marks: list[Box], scene: Scene, text: list[Stretch]) -> list[Figure]:
    """The figures among marks that touch each other. A frame or a shade around text is none."""
    narrow, wide = sorted((box.width, box.height))
    if narrow < 3 or wide < SMALLEST_PICTURE or _lies_under(box, text):
        return []
    shapes = [mark for mark in marks if mark in scene.shapes]
    if _is_ticked_line(marks) and not _inside(box, text) and not any(map(box.touches, scene.closed)):
        return [Figure(box, doubt="" if shapes else ONLY_LINES)]
    if narrow < SMALLEST_PICTURE or wide < SMALLEST_DRAWING:  # a sign, unless it is a bar or a ring round a word
        is_sign = shapes and (len(marks) > 1 or wide < 6 * narrow) and not _inside(box, scene.stretches)
        return [Figure(box)] if is_sign else []
    words, prose = _inside(box, scene.stretches), _inside(box, text)
    is_numbered = any(is_number(each.words) or RULE_NUMBER.match(each.words) for each in prose)
    outlines = [each for each in (*scene.drawings.outlines, *scene.closed) if box.covers(each, 2)]
    if not is_numbered and is_chart(outlines, marks, [each.box for each in words]):
        return [Figure(box)]
    inner = [mark for mark in marks if not _is_on_rim(mark, box) and not _inside(mark, prose)]
    if any(map(box.touches, scene.tangles)) and not is_numbered and (shapes or len(prose) < 2):
        is_sure = shapes or is_chart(scene.drawings.outlines, marks, [each.box for each in words])
        return [Figure(box, doubt="" if is_sure else ONLY_LINES)]
    is_in_margin = not scene.page.grown(-MARGIN).covers(box)
    if not (shapes or prose or is_in_margin) and is_line_drawing(box, scene.drawings, words):
        return [Figure(box, doubt=ONLY_LINES)]
    if words and (not inner or len(prose) > sum(shape in inner for shape in shapes) / 4):
        parts = clusters(inner) if len(inner) < len(marks) else []
        return [figure for part, members in parts for figure in _drawn(part, members, scene, text)]
    return [Figure(box)] if shapes else []


def _is_ticked_line(marks: list[Box]) -> bool:
    """Such as a track with its signals or distances. A table's lines would be longer, and part its words."""
    lines = [mark for mark in marks if mark.height < 3 and mark.width > 3 * SMALLEST_DRAWING]
    ticks = [mark for mark in marks if mark.width < 3 and 4 < mark.height < 14]
    is_alone = len(lines) < 3 and len(ticks) > 1
    return is_alone and any(all(t.top + 2 < line.centre[1] < t.bottom - 2 for t in ticks) for line in lines)


def _is_on_rim(mark: Box, box: Box) -> bool:
    is_corner = max(mark.width, mark.height) < 14 and not box.grown(-8).holds(*mark.centre)
    return is_corner or mark.covers(box, 4) or not mark.touches(box.grown(-4))


def _with_labels(figures: list[Figure], marks: list[Box], scene: Scene, text: list[Stretch]) -> list[Figure]:
    """Grows each figure over the words, lines and figures near it, for as long as that takes in no text."""
    barred = {id(each) for each in text}
    labels = [each for each in scene.stretches if id(each) not in barred]
    labels = [each for each in labels if not any(table.holds(*each.box.centre) for table in scene.tables)]
    margins = scene.page.grown(-0.07 * scene.page.height)._replace(left=0, right=scene.page.right)
    pieces = [(each.box, LABEL_REACH * each.size) for each in labels if margins.holds(*each.box.centre)]
    pieces += [(box, 14) for box in scene.turned if box.area < 0.05 * scene.page.area]
    pieces += [(box, 10) for box, _ in clusters(marks) if box.height > 3 or box.width < 0.5 * scene.page.width]
    obstacles = [each.box.grown(-1.5) for each in text] + scene.tables
    waiting, done = sorted(figures, key=lambda figure: figure.box.area), list[Figure]()
    while waiting:
        figure = waiting.pop()
        is_icon = max(figure.box.width, figure.box.height) < 2 * SMALLEST_DRAWING
        before = None
        while before != figure.box:
            before = figure.box
            for other in [*waiting, *done]:
                if _grow(figure, other.box, 0 if is_icon else NEIGHBOURLY, obstacles):
                    (waiting if other in waiting else done).remove(other)
                    figure.is_drawn, figure.doubt = figure.is_drawn or other.is_drawn, figure.doubt or other.doubt
            for box, reach in () if is_icon else pieces:
                _grow(figure, box, reach if figure.is_drawn else 0, obstacles)
        done.append(figure)
    for figure in done:
        figure.labels = _inside(figure.box, scene.stretches)
    return done


def _grow(figure: Figure, box: Box, reach: float, obstacles: list[Box]) -> bool:
    if not figure.box.touches(box, reach):
        return False
    grown = box_around([figure.box, box])
    if grown != figure.box and any(grown.touches(each) and not figure.box.touches(each) for each in obstacles):
        return False
    figure.box = grown
    return True


def _judge(figure: Figure, scene: Scene, text: list[Stretch], habits: Habits) -> None:
    prose = _inside(figure.box, text)
    numbered = [each for each in prose if RULE_NUMBER.match(each.words) or is_number(each.words)]
    kept = [each for each in prose if CAPTION.match(each.words) or not figure.box.covers(each.box, habits.size)]
    kept += [each for each in prose if any(abs(each.base - number.base) < 2 for number in numbered)]
    figure.labels = [each for each in figure.labels if not any(each is other for other in kept)]
    if any(not CAPTION.match(each.words) for each in kept):
        figure.doubt = OVERLAPS_TEXT
    elif any(tangle.covers(figure.box, 12) for tangle in scene.tangles) and len(scene.closed) > 40:
        figure.doubt = DRAWN_IN_TABLE
    elif any(_is_sentence(each) for each in prose if each in figure.labels):
        figure.doubt = HOLDS_SENTENCES
