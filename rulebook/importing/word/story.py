"""Walks a Word document in reading order: paragraphs, tables, text boxes and notes."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from rulebook import limits
from rulebook.files.places import say_place
from rulebook.importing.blocks import Document, Doubt, Remark
from rulebook.importing.grids import MOST_COLUMNS
from rulebook.importing.markup import furniture_lines
from rulebook.importing.numerals import numeral
from rulebook.importing.telling import FOOTNOTE, doubt
from rulebook.importing.word.drawing.colours import theme_of
from rulebook.importing.word.fields import Field, is_out_of_date
from rulebook.importing.word.inline import Inline, all_text
from rulebook.importing.word.numbering import Numbering
from rulebook.importing.word.package import DAMAGED, Element, Package, R, W, chosen, is_on, local_name, number, value
from rulebook.importing.word.pieces import Paragraph, Piece, Table, paragraphs_in, words_of
from rulebook.importing.word.styles import Style, Styles, first_line_in, first_set, indent_in, rank_in
from rulebook.languages.figures import grouped
from rulebook.languages.saying import later, say
from rulebook.refusals import Refused
from rulebook.text.runs import Run

CONTENTS_STYLE = re.compile(r"toc \d|contents \d|table of figures|index \d")
FIRST_ROW = re.compile(r"[2367abef].\Z", re.IGNORECASE)  # the bit 0x20 of a table's look
NOTE_FORMS = {"footnote": "decimal", "endnote": "lowerRoman"}
RUNNING = {"header": later("A running header makes no rules."), "footer": later("A running footer makes no rules.")}
UNUSED = {
    "footnote": later("This footnote belongs to no text."),
    "endnote": later("This endnote belongs to no text."),
    "comment": later("This comment belongs to no text."),
}
MOST_PARAGRAPHS = 10 * limits.RULES_IN_BOOK


class Story:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.document = Document()
        self.styles = Styles(package.part("styles"))
        self.relations = package.relations(package.main)
        self.fields: list[Field] = []
        self.references: list[tuple[Paragraph, Field]] = []
        self.theme = theme_of(package.part("theme"))
        self.is_in_margin = False
        self._settings = package.part("settings")
        self._doubts: list[Doubt] = []  # for the next paragraph
        self._first_numbered: dict[str, Paragraph] = {}  # in each doubtful format
        self.bookmarks: dict[str, Paragraph] = {}
        self._numbering = Numbering(package.part("numbering"), self.styles)
        self._annotations = {
            (kind, each.get(W + "id")): each
            for kind in ("comment", *NOTE_FORMS)
            for each in package.part(f"{kind}s").iterfind(W + kind)
            if each.get(W + "type", "normal") == "normal"
        }
        self._counts: Counter[str] = Counter()

    def read(self) -> list[Piece]:
        pieces = list(self._pieces(self.package.body()))
        if any(not field.has_result for field in self.fields):  # it would have swallowed the rest of the text
            raise Refused(say(DAMAGED))
        self._report_margins()
        self._report_doubts()
        return pieces

    def aside(self, container: Element, place: str, part: str = "") -> list[Piece]:
        outer = self.fields, self.relations
        self.fields, self.relations = [], self.package.relations(part) if part else self.relations
        pieces = list(self._pieces(container, place))
        self.fields, self.relations = outer
        return pieces

    def note(self, reference: Element, place: str) -> tuple[Run, list[Piece]]:
        """Its mark is bracketed, so that 40 with footnote 1 can never be read as 401."""
        kind = local_name(reference).removesuffix("Reference")
        note = self._annotations.pop((kind, reference.get(W + "id")), None)
        if note is None:
            return Run(""), []
        pieces = self.aside(note, place, self.package.related(self.package.main, f"{kind}s")[0])
        for paragraph in paragraphs_in(pieces):
            paragraph.beside, paragraph.rank = FOOTNOTE, 0
        if is_on(reference.get(W + "customMarkFollows")):
            return Run(""), pieces
        self._counts[kind] += 1
        count = self._counts[kind] + (number(self._settings, f"{kind}Pr/numStart") or 1) - 1
        mark = Run(f"[{numeral(count, value(self._settings, f'{kind}Pr/numFmt') or NOTE_FORMS[kind])}]", ("sup",))
        if first := next(paragraphs_in(pieces), None):
            first.runs[:0] = mark, Run(" ")
        return mark, pieces

    def comment(self, reference: Element) -> str:
        comment = self._annotations.pop(("comment", reference.get(W + "id")), None)
        if comment is None:
            return ""
        words = "\n".join(all_text(paragraph).strip() for paragraph in comment.iter(W + "p")).strip()
        return f"{comment.get(W + 'author')}: {words}" if comment.get(W + "author") else words

    def _pieces(self, elements: Iterable[Element], place: str = "") -> Iterator[Piece]:
        unfinished = None  # a paragraph whose end was deleted or hidden runs on into the next
        for element in elements:
            if element.tag == W + "p":
                paragraph, is_finished = self._paragraph(element, place, unfinished)
                unfinished = None if is_finished else paragraph
                if is_finished:
                    yield paragraph
            elif inner := list(self._other(element, place)):
                yield from filter(None, [unfinished, *inner])
                unfinished = None
        if unfinished:
            yield unfinished

    def _other(self, element: Element, place: str) -> Iterator[Piece]:
        name = local_name(element)
        if name == "tbl":
            yield self._table(element, place)
        elif name in ("del", "moveFrom"):
            self._doubts.append(self._deleted(element, place or self._place()))
        elif name == "altChunk":
            relation = self.relations.get(element.get(R + "id"))
            raise Refused(
                say(
                    "After %(place)s the document includes another file (%(target)s) that Word has not merged yet. "
                    "Open it in Word, save it and try again.",
                    place=say_place(self._place()),
                    target=relation.target if relation else "?",
                )
            )
        elif not name.endswith("Pr"):
            pieces = list(self._pieces(chosen(element), place))
            if value(element, "sdtPr/docPartObj/docPartGallery") == "Table of Contents":
                for paragraph in paragraphs_in(pieces):
                    paragraph.is_contents = True
            yield from pieces

    def _paragraph(self, element: Element, place: str, unfinished: Paragraph | None) -> tuple[Paragraph, bool]:
        self._counts["all"] += 1
        if self._counts["all"] > MOST_PARAGRAPHS:
            raise Refused(
                say("The document has more than %(limit)s paragraphs. Split it.", limit=grouped(MOST_PARAGRAPHS))
            )
        self._counts["paragraph"] += not place
        settings = element.find(W + "pPr")
        style = self.styles[value(settings, "pStyle") or self.styles.default]
        paragraph = unfinished or Paragraph(place or self._place())
        paragraph.element = element if element.getparent().tag == W + "txbxContent" else None
        paragraph.doubts, self._doubts = paragraph.doubts + self._doubts, []
        inline = Inline(self, paragraph, style)
        inline.read(element)
        is_finished = self._set(paragraph, settings, style, is_blank=paragraph.is_blank and not inline.drawings)
        inline.place_drawings()
        return paragraph, is_finished

    def _set(self, paragraph: Paragraph, settings: Element, style: Style, *, is_blank: bool) -> bool:
        """False if its end is deleted or hidden."""
        mark = None if settings is None else settings.find(W + "rPr")
        if value(mark, "del") is not None or value(mark, "moveFrom") is not None:
            return False
        hidden = value(mark, "vanish")
        if is_on(style.look.get("vanish") if hidden is None else hidden) and is_blank:
            return False
        if not (is_blank and value(settings, "sectPr") is not None):  # a section break shows no number
            paragraph.numbered = self._numbering.count(settings, style)
            for form in self._numbering.doubtful_forms:
                self._first_numbered.setdefault(form, paragraph)
        listed = paragraph.numbered.indent if paragraph.numbered else None
        paragraph.style, paragraph.rank = style.name, rank_in(settings, style.rank)
        paragraph.indent = first_set(indent_in(settings), listed, style.indent) or 0
        hanging = paragraph.numbered.first_line if paragraph.numbered else None
        paragraph.first_line = first_set(first_line_in(settings), hanging, style.first_line) or 0
        paragraph.alignment = value(settings, "jc") or ""
        if CONTENTS_STYLE.fullmatch(style.name) and paragraph.words[-1:].isdigit():
            paragraph.is_contents = True
        return True

    def _table(self, element: Element, place: str) -> Table:
        self._counts["table"] += not place
        table = Table(place or f"table {self._counts['table']}", indent=number(element, "tblPr/tblInd", "w") or 0)
        look = value(element, "tblPr/tblLook") or ""
        table.has_header = is_on(value(element, "tblPr/tblLook", "firstRow") or None) or bool(FIRST_ROW.search(look))
        for row in _within(element, "tr"):
            row_place = place or f"{table.place}, row {len(table.rows) + 1}"
            if value(row, "trPr/del") is not None:
                table.doubts.append(self._deleted(row, row_place))
                continue
            table.has_header |= not table.rows and is_on(value(row, "trPr/tblHeader"))
            cells: list[list[Piece]] = [[] for _ in range(min(number(row, "trPr/gridBefore") or 0, MOST_COLUMNS))]
            shades = [""] * len(cells)
            for cell in _within(row, "tc"):
                if value(cell, "tcPr/cellDel") is not None:
                    table.doubts.append(self._deleted(cell, row_place))
                    continue
                span = min(number(cell, "tcPr/gridSpan") or 1, MOST_COLUMNS)
                table.has_merged_cells |= span > 1 or value(cell, "tcPr/vMerge") is not None
                cells += [list(self._pieces(cell, row_place)), *([] for _ in range(span - 1))]
                shades += [_shade_of(cell)] * span
            table.rows.append(cells)
            table.shades.append(shades)
            table.row_places.append(row_place)
        return table

    def _report_margins(self) -> None:
        seen, self.is_in_margin = set(), True
        for kind in ("header", "footer"):
            for part in self.package.related(self.package.main, kind):
                root, kept = self.package.tree(part), self.document
                self.document = Document()  # a logo, or a warning about one, is of no use to the book
                words = words_of(self.aside(root, kind, part))
                self.document = kept
                words = " ".join([words, *(each.get("string", "") for each in root.iter("{*}textpath"))]).strip()
                if words and words not in seen:
                    seen.add(words)
                    kept.remarks.append(Remark("info", f"page {kind}", RUNNING[kind], words))
                    kept.furniture += [line for line in furniture_lines(words) if line not in kept.furniture]

    def _report_doubts(self) -> None:
        for (kind, _), unused in self._annotations.items():
            if words := all_text(unused).strip():
                self.document.remarks.append(Remark("info", f"{kind}s", UNUSED[kind], words))
        for form, example in self._numbering.doubtful_forms.items():
            message = say("Word may write the number format “%(form)s” otherwise. Check those numbers.", form=form)
            self._first_numbered[form].doubts.append(doubt(self.document, "numbering", "numbering", example, message))
        for citing, field in self.references:
            target = self.bookmarks.get(field.numbered_bookmark)
            if target and is_out_of_date(field.result, target.marker):
                message = say(
                    "A cross-reference shows %(shown)s, but what it points to is now %(number)s. It was kept as shown.",
                    shown=field.result,
                    number=target.marker.rstrip("."),
                )
                citing.doubts.append(doubt(self.document, "reference", citing.place, field.result, message))

    def _place(self) -> str:
        return f"paragraph {self._counts['paragraph']}"

    def _deleted(self, element: Element, place: str) -> Doubt:
        return doubt(self.document, "tracked", place, say("deleted “%(words)s”", words=all_text(element).strip()))


def _shade_of(cell: Element) -> str:
    """A pattern, such as stripes or a per cent of grey, or else a colour."""
    pattern = value(cell, "tcPr/shd") or ""
    return value(cell, "tcPr/shd", "fill") or "" if pattern in ("", "clear", "nil") else pattern


def _within(parent: Element, name: str) -> Iterator[Element]:
    """Rows and cells may be wrapped in content controls."""
    for child in parent:
        if child.tag == W + name:
            yield child
        elif local_name(child) in ("sdt", "sdtContent", "customXml", "ins", "moveTo"):
            yield from _within(child, name)
