"""What the drawings of a Word paragraph become: pictures, the text of boxes, or a doubt."""

from rulebook.importing.markup import title_words
from rulebook.importing.pictures import keep_picture, missing_picture
from rulebook.importing.telling import TEXT_BOX, as_doubts, doubt
from rulebook.importing.word.context import Story
from rulebook.importing.word.drawing.anchors import IN_TEXT, Drawing, as_one, figures_among, is_a_line
from rulebook.importing.word.drawing.colours import named_colour
from rulebook.importing.word.drawing.lettering import Label
from rulebook.importing.word.drawing.outlines import form_of
from rulebook.importing.word.drawing.painting import painted
from rulebook.importing.word.drawing.shapes import BLACK, WHITE, Colour, Shape, Undrawable
from rulebook.importing.word.package import R, W, number, value
from rulebook.importing.word.pieces import Paragraph, Piece, Table, paragraphs_in, words_of
from rulebook.importing.word.styles import half_points
from rulebook.languages.retelling import reason_of
from rulebook.languages.saying import later, say
from rulebook.text.runs import Run

LONGEST_LABEL, SHORTEST_PROSE = 5, 25  # words
WIDEST_SIGN, SHORTEST_RULE, SMALLEST_FIGURE = 100, 120, 40  # points
ALIGNMENTS = {"center": 0.5, "right": 1.0, "end": 1.0}
PIECED = later("This picture was put together from shapes that float apart in Word. Check that each is in its place.")
ADRIFT = later("This floats over the page, and was made a picture of its own. Check what it points to or is part of.")
CUT = later("Word cuts this picture to a shape, and it was kept whole. Check that it still shows what is meant.")
MARK = later("A line or frame floats over the page here, and was left out. Check that it marks or strikes out nothing.")


class Figures:
    def __init__(self, story: Story, paragraph: Paragraph) -> None:
        self.story, self.paragraph = story, paragraph
        self._has_unplaced_picture = False  # in its line, where only Word knows what floats over it
        self._texts: dict[object, list[Piece]] = {}

    def settle(self, drawings: dict[Drawing, int]) -> None:
        """Each drawing has an empty run that keeps its place. What floats follows the paragraph."""
        paragraph = self.paragraph
        in_line = [drawing for drawing in drawings if not drawing.floats]
        if len(in_line) == 1 and paragraph.is_blank and paragraph.alignment not in ALIGNMENTS:
            in_line[0].origin = IN_TEXT
            in_line[0].move((paragraph.indent + paragraph.first_line) / 20, 0)
        self._has_unplaced_picture = any(not each.origin and each.box.bottom > SMALLEST_FIGURE for each in in_line)
        has_words, floating = not paragraph.is_blank, []
        for parts in figures_among(list(drawings)):
            figure, at = as_one(parts), drawings[min(parts, key=lambda part: part.floats)]
            if shown := self._shown(figure, parts):
                paragraph.has_figure = True
                if figure.floats and has_words:
                    floating += [shown, Run(" ")]
                else:
                    paragraph.runs[at] = shown._replace(href=paragraph.runs[at].href)
        if floating:
            paragraph.asides.insert(0, Paragraph(paragraph.place, runs=floating))

    def _shown(self, figure: Drawing, parts: list[Drawing]) -> Run | None:
        shapes = [shape for shape in figure.shapes if self._is_seen(shape)]
        boxes = [shape for shape in shapes if self._text_of(shape)]
        others = [shape for shape in shapes if not self._text_of(shape)]
        if boxes and self._holds_prose(boxes, others):
            self._read_boxes(figure, boxes)
            shapes = [shape for shape in others if shape.picture is not None or shape.fault or not _is_plain(shape)]
        if not shapes and figure.shapes:
            return None
        if len(shapes) == 1 and _is_plain(shapes[0]) and not boxes and self._is_no_figure(figure, shapes[0]):
            return None
        told = len(self.story.document.remarks)
        shown = self._picture(figure, shapes, parts)
        self.paragraph.doubts += as_doubts(self.story.document.remarks[told:], "picture")
        is_a_shape = len(shapes) == 1 and shapes[0].picture is None
        if shown.image and figure.parts > 1:
            self._doubt(PIECED, shown.text)
        elif shown.image and figure.overlies and (is_a_shape or self._has_unplaced_picture):
            self._doubt(ADRIFT, shown.text)
        elif shown.image and len(shapes) == 1 and not is_a_shape and form_of(shapes[0]) not in ("rect", "roundRect"):
            self._doubt(CUT, shown.text)
        return shown

    def _is_seen(self, shape: Shape) -> bool:
        return bool(shape.fill or shape.pen or shape.fault or shape.picture is not None or self._text_of(shape))

    def _holds_prose(self, boxes: list[Shape], others: list[Shape]) -> bool:
        """Otherwise its words are labels, which mean nothing away from their places."""
        counts = [len(words_of(self._text_of(box)).split()) for box in boxes]
        pieces = [piece for box in boxes for piece in self._text_of(box)]
        if any(isinstance(piece, Table) or piece.rank or piece.has_figure for piece in pieces):
            return True
        if max(counts) >= SHORTEST_PROSE:
            return not any(shape.pen and any(shape.pen.ends) for shape in others)
        is_sign = all(box.pen and box.frame.width < WIDEST_SIGN for box in boxes) and sum(counts) <= LONGEST_LABEL
        return not others and not is_sign and all(form_of(box) in ("rect", "roundRect") for box in boxes)

    def _read_boxes(self, figure: Drawing, boxes: list[Shape]) -> None:
        ordered = sorted(boxes, key=lambda box: (round(box.frame.y / 6), box.frame.x))
        pieces = [piece for box in ordered for piece in self._text_of(box)]
        for inner in paragraphs_in(pieces):
            inner.beside = inner.beside or ("" if inner.rank or inner.marker else TEXT_BOX)
        is_short = all(len(words_of(self._text_of(box)).split()) <= LONGEST_LABEL for box in boxes)
        may_label = figure.overlies and is_short and figure.box.right > 0  # not a note in the margin
        (self.paragraph.labels if may_label else self.paragraph.asides).extend(pieces)

    def _is_no_figure(self, figure: Drawing, shape: Shape) -> bool:
        """A rule across the page says nothing. What a lone line or frame lies over cannot be known."""
        is_rule = shape.frame.height < 4 and (shape.frame.width >= SHORTEST_RULE or not shape.frame.width)
        if figure.overlies and not is_rule:
            self.paragraph.has_figure = True
            self._doubt(MARK, figure.description or self.paragraph.words[:200])
        return is_rule or figure.overlies

    def _picture(self, figure: Drawing, shapes: list[Shape], parts: list[Drawing]) -> Run:
        document, place = self.story.document, self.paragraph.place
        labels = "; ".join(filter(None, (" ".join(words_of(self._text_of(shape)).split()) for shape in shapes)))
        try:
            if len(shapes) == 1 and shapes[0].picture is not None and not labels:
                frame = shapes[0].frame
                pose = shapes[0].pose._replace(flips_across=frame.flips_across, flips_over=frame.flips_over)
                data = self._part(shapes[0].picture)
                return keep_picture(document, data, figure.description, place, pose._replace(turn=frame.turn))
            if not shapes:
                # Translators: completes "A picture was left out: it has …"
                raise Undrawable(say("something that only Word can show"))
            data = painted(shapes, self._part, self._labels)
        except Undrawable as fault:
            words = " ".join([labels, *map(self._words_in_parts, parts)])
            # Translators: "fault" is a phrase such as "a double line" or "too many shapes".
            reason = say(
                "A picture was left out: it has %(fault)s, which Lineside cannot draw.", fault=reason_of(fault)
            )
            return missing_picture(document, reason, figure.description, place, words)
        return keep_picture(document, data, f"{figure.description} {labels}", place)

    def _part(self, name: str) -> bytes:
        relation = self.story.relations.get(name)
        if not relation or relation.is_external or not self.story.package.has(relation.target):
            # Translators: completes "A picture was left out: it has …"
            raise Undrawable(say("only a link to another file"))
        return self.story.package.read(relation.target)

    def _text_of(self, shape: Shape) -> list[Piece]:
        """Each box is read once, since reading counts its numbered paragraphs."""
        if shape.text is not None and shape.text not in self._texts:
            pieces = self.story.aside(shape.text, self.paragraph.place)
            self._texts[shape.text] = pieces if any(not each.is_blank for each in paragraphs_in(pieces)) else []
            for inner in paragraphs_in(pieces):
                self.paragraph.doubts, inner.doubts = self.paragraph.doubts + inner.doubts, []
                self.paragraph.comments, inner.comments = self.paragraph.comments + inner.comments, []
        return self._texts.get(shape.text, [])

    def _labels(self, shape: Shape) -> list[Label]:
        labels = [_label(shape, inner) for inner in paragraphs_in(self._text_of(shape))]
        while labels and not labels[-1].words.strip():
            labels.pop()
        return labels

    def _words_in_parts(self, drawing: Drawing) -> str:
        """Charts and SmartArt keep their words in parts of their own."""
        story = self.story
        found = (story.relations.get(each.get(R + "dm") or each.get(R + "id")) for each in drawing.element.iter())
        parts = [story.package.tree(each.target) for each in found if each and each.kind in ("chart", "diagramData")]
        texts = [
            each for part in (drawing.element, *parts) for each in part.iter("{*}t", "{*}v") if each.tag != W + "t"
        ]
        curved = [each.get("string", "") for each in drawing.element.iter("{*}textpath")]
        return " ".join([*(each.text or "" for each in texts), *curved])

    def _doubt(self, message: str, source: str) -> None:
        self.paragraph.doubts.append(doubt(self.story.document, "drawing", self.paragraph.place, source, message))


def _is_plain(shape: Shape) -> bool:
    """A line without arrowheads, or a frame."""
    if shape.picture is not None or (shape.pen and any(shape.pen.ends)):
        return False
    is_square = all(x in (0, 1) or y in (0, 1) for path in shape.paths for line in path.strokes for x, y in line)
    is_wide = shape.frame.width >= 2 * WIDEST_SIGN and not form_of(shape)
    return is_a_line(shape) or is_wide or (form_of(shape) in ("rect", "roundRect", "") and is_square)


def _label(shape: Shape, paragraph: Paragraph) -> Label:
    if any("s" in run.styles or run.image for run in paragraph.runs):
        # Translators: completes "A picture was left out: it has …"
        raise Undrawable(say("struck words or a picture in a label"))
    element = paragraph.element
    settings = None if element is None else element.find(W + "pPr")
    fills = () if element is None else (each.get(W + "fill", "") for each in element.iter(W + "shd"))
    shading = next((named_colour(f"#{fill}") for fill in fills if len(fill) == 6), None)
    right, before, line = (
        (number(settings, name, attribute) or 0) / 20
        for name, attribute in (("ind", "right"), ("spacing", "before"), ("spacing", "line"))
    )
    return Label(
        f"{paragraph.marker} {title_words(paragraph.runs)}",
        paragraph.size or half_points(value(settings, "rPr/sz")) or 10,
        all("strong" in run.styles for run in paragraph.runs if run.text.strip()),
        ALIGNMENTS.get(paragraph.alignment, 0),
        _ink(shape, paragraph, shading or shape.fill),
        ((paragraph.indent + paragraph.first_line) / 20, right),
        before,
        line if value(settings, "spacing", "lineRule") == "exact" else 0,
        shading,
    )


def _ink(shape: Shape, paragraph: Paragraph, ground: Colour | None) -> Colour:
    if len(paragraph.colour) == 6:
        return named_colour(f"#{paragraph.colour}")
    is_dark = ground and ground[3] > 127 and sum(ground[:3]) < 180
    return shape.ink or (WHITE if is_dark else BLACK)
