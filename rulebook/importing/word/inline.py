"""What one Word paragraph shows: its runs, fields, pictures and marks."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Protocol

from rulebook.importing.blocks import Document, Remark
from rulebook.importing.markup import link_address
from rulebook.importing.pictures import keep_picture, missing_picture
from rulebook.importing.symbols import UNKNOWN, shown_in
from rulebook.importing.word.equations import M, linear
from rulebook.importing.word.fields import LISTINGS, UNSTORED, Field
from rulebook.importing.word.package import Element, Package, R, Relation, W, is_on, value
from rulebook.importing.word.pieces import Paragraph, Piece
from rulebook.importing.word.styles import Style, Styles, half_points, look_in
from rulebook.text.runs import Run

CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
TOGGLES = {"b": "strong", "i": "em", "strike": "s", "dstrike": "s"}
SCRIPTS = {"superscript": "sup", "subscript": "sub"}
DRAWINGS = ("drawing", "pict", "object")
CODE_STYLE = "html code"
WARNINGS = {
    "tracked": "Tracked changes were taken as accepted.",
    "hidden": "Hidden text was left out.",
    "struck": "Some words are struck out, though not as a tracked change. They were kept, struck out.",
    "symbol": f"A symbol could not be read, and stands as {UNKNOWN}. Type it again.",
    "equation": "An equation was written on one line. Check it.",
    "field": "Word does not store what this field shows, so it is missing. Type it in.",
    "shape": "A chart, diagram or drawn shape was left out. If it matters, add it as a picture.",
}


class Story(Protocol):
    """What a paragraph needs from the document around it."""

    document: Document
    package: Package
    styles: Styles
    relations: dict[str, Relation]
    fields: list[Field]  # those that are open
    references: list[tuple[str, Field]]
    bookmarks: dict[str, Paragraph]

    def aside(self, container: Element, place: str) -> list[Piece]: ...
    def note(self, reference: Element, place: str) -> tuple[Run, list[Piece]]: ...
    def comment(self, reference: Element) -> str: ...


class Inline:
    def __init__(self, story: Story, paragraph: Paragraph, style: Style) -> None:
        self.story, self.paragraph, self.style = story, paragraph, style
        self._noticed: dict[str, list[str]] = defaultdict(list)
        self._is_on_first_line = True

    def read(self, element: Element) -> None:
        self._children(element, "")
        for what, sources in self._noticed.items():
            source = "".join(sources) if what == "hidden" else "; ".join(filter(None, sources))
            self.story.document.remarks.append(
                Remark("warning", self.paragraph.place, WARNINGS[what], source or self.paragraph.words[:200])
            )

    def _children(self, parent: Element, href: str) -> None:
        for element in parent:
            name = local_name(element)
            if element.tag == W + "r":
                self._run(element, href)
            elif name in ("del", "moveFrom"):
                self._noticed["tracked"].append(f"deleted “{all_text(element)}”")
            elif name in ("ins", "moveTo"):
                self._noticed["tracked"].append(f"inserted “{all_text(element)}”")
                self._children(element, href)
            elif name == "hyperlink":
                relation = self.story.relations.get(element.get(R + "id"))
                anchor = f"#{element.get(W + 'anchor')}" if element.get(W + "anchor") else ""
                self._children(element, link_address(relation.target + anchor) if relation else href)
            elif name == "fldSimple":
                self.story.fields.append(Field(element.get(W + "instr", ""), has_result=True))
                self._children(element, href)
                self._end_field()
            elif name == "bookmarkStart":
                self.story.bookmarks[element.get(W + "name")] = self.paragraph
            elif element.tag in (M + "oMath", M + "oMathPara"):
                self._noticed["equation"].append(linear(element))
                self._show(Run(linear(element)))
            elif name == "sdt" and is_on(value(element, "sdtPr/showingPlcHdr")):
                message = "A field that nobody has filled in was left out."
                self.story.document.remarks.append(Remark("warning", self.paragraph.place, message, all_text(element)))
            elif not name.endswith("Pr"):
                self._children(chosen(element), href)

    def _run(self, run: Element, href: str) -> None:
        settings = run.find(W + "rPr")
        look = self._look(settings)
        if is_on(look.get("vanish")):
            if text := all_text(run):
                self._noticed["hidden"].append(text)
            self._content([each for each in run if local_name(each) in ("fldChar", "commentReference")], Run(""), "")
            return
        href = next((field.address for field in self.story.fields if field.address), href)
        styles = {style for name, style in TOGGLES.items() if is_on(look.get(name))}
        styles.add(SCRIPTS.get(look.get("vertAlign", ""), ""))
        if look.get("u", "none") != "none" and not look.get("isLink"):
            styles.add("u")
        if look.get("isCode"):
            styles.add("code")
        before = len(self.paragraph.runs)
        self._content(run, Run("", tuple(sorted(styles - {""})), href), look.get("rFonts", ""))
        self._measure(self.paragraph.runs[before:], half_points(look.get("sz")) or self.story.styles.size)

    def _measure(self, runs: list[Run], size: float) -> None:
        for run in runs:
            if self._is_on_first_line and not run.image and (letters := len(run.text.strip())):
                self.paragraph.sizes[size] += letters
            self._is_on_first_line &= run.text != "\n" or not self.paragraph.sizes

    def _look(self, settings: Element) -> dict[str, str]:
        if settings is None:
            return self.style.look
        own = self.story.styles[value(settings, "rStyle")]
        look = self.style.look | own.look
        for name in TOGGLES:  # an italic style within an italic paragraph is upright
            if name in own.look:
                look[name] = "1" if is_on(own.look[name]) != is_on(self.style.look.get(name)) else "0"
        if own.name in ("hyperlink", "internet link", CODE_STYLE):
            look["isCode" if own.name == CODE_STYLE else "isLink"] = "1"
        return look | look_in(settings)

    def _content(self, elements: Iterable[Element], look: Run, font: str) -> None:
        story, paragraph = self.story, self.paragraph
        for element in elements:
            name = local_name(element)
            if name == "t":
                self._show(look._replace(text=shown_in(font, (element.text or "").replace("\n", " "))))
            elif name in CHARACTERS:
                is_page_break = element.get(W + "type") in ("page", "column")
                self._show(look._replace(text=" " if is_page_break else CHARACTERS[name]))
            elif name == "sym":
                self._show(look._replace(text=_symbol(element)))
            elif name == "fldChar":
                self._field_mark(element)
            elif name == "instrText" and story.fields:
                story.fields[-1].instruction += element.text or ""
            elif name in ("footnoteReference", "endnoteReference"):
                mark, pieces = story.note(element, paragraph.place)
                self._show(mark)
                paragraph.asides += pieces
            elif name == "commentReference":
                paragraph.comments += filter(None, [story.comment(element)])
            elif name in DRAWINGS:
                self._drawing(element, look)
            elif name == "AlternateContent":
                self._content(chosen(element), look, font)
            elif name == "ruby":
                self._show(look._replace(text=all_text(element)))

    def _show(self, run: Run) -> None:
        for field in self.story.fields:
            if not field.has_result:
                return
        for field in self.story.fields:
            if field.name in LISTINGS:
                self.paragraph.is_contents = True
            elif field.numbered_bookmark:
                field.result += run.text
        if UNKNOWN in run.text:
            self._noticed["symbol"].append("")
        if "s" in run.styles and run.text.strip():
            self._noticed["struck"].append(run.text)
        self.paragraph.runs.append(run)

    def _field_mark(self, element: Element) -> None:
        fields, kind = self.story.fields, element.get(W + "fldCharType")
        if kind == "begin":
            if (box := element.find(f"{W}ffData/{W}checkBox")) is not None:
                ticked = value(box, "checked")
                self._show(Run("☒" if is_on(value(box, "default") if ticked is None else ticked) else "☐"))
            fields.append(Field())
        elif kind == "separate" and fields:
            fields[-1].has_result = True
        elif kind == "end":
            self._end_field()

    def _end_field(self) -> None:
        field = self.story.fields.pop() if self.story.fields else Field()
        if field.result:
            self.story.references.append((self.paragraph.place, field))
        elif field.name == "SYMBOL" and not field.has_result:
            self._show(Run(field.symbol))
        elif field.name in UNSTORED or (field.name in ("REF", "SEQ") and not field.has_result):
            self._noticed["field"].append(field.instruction.strip())

    def _drawing(self, drawing: Element, look: Run) -> None:
        story, place = self.story, self.paragraph.place
        boxes = [box for box in drawing.iter(W + "txbxContent") if not _is_within_box(box, drawing)]
        pictures = [each for each in drawing.iter("{*}blip", "{*}imagedata") if not _is_within_box(each, drawing)]
        labels = drawing.find(".//{*}docPr")
        description = "" if labels is None else labels.get("descr") or labels.get("title") or ""
        for box in boxes:
            self.paragraph.asides += story.aside(box, place)
        for picture in pictures:
            relation = story.relations.get(picture.get(R + "embed") or picture.get(R + "id"))
            if relation and not relation.is_external and story.package.has(relation.target):
                shown = keep_picture(story.document, story.package.read(relation.target), description, place)
            else:
                shown = missing_picture(story.document, "the file only links to it", description, place)
            self._show(shown._replace(href=look.href))
        if not boxes and not pictures:
            self._noticed["shape"].append(f"{description} {self._words_in_parts(drawing)}".strip())

    def _words_in_parts(self, drawing: Element) -> str:
        """Charts and SmartArt keep their words in parts of their own."""
        story = self.story
        found = (story.relations.get(each.get(R + "dm") or each.get(R + "id")) for each in drawing.iter())
        parts = [story.package.tree(each.target) for each in found if each and each.kind in ("chart", "diagramData")]
        words = [each.text for part in (drawing, *parts) for each in part.iter("{*}t", "{*}v") if each.text]
        return " ".join([*words, *(each.get("string", "") for each in drawing.iter("{*}textpath"))])


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def chosen(element: Element) -> Element:
    """Word stores some things twice, in a new form and an old one."""
    return element[0] if local_name(element) == "AlternateContent" and len(element) else element


def all_text(element: Element) -> str:
    texts = element.iter(W + "t", W + "delText", W + "p", W + "tab", W + "br")
    return "".join(each.text or "" if each.tag in (W + "t", W + "delText") else " " for each in texts)


def _is_within_box(element: Element, drawing: Element) -> bool:
    above = element.iterancestors(W + "txbxContent", drawing.tag)
    return next(above) is not drawing


def _symbol(element: Element) -> str:
    try:
        shown = shown_in(element.get(W + "font", ""), chr(int(element.get(W + "char", ""), 16)))
    except (ValueError, OverflowError):
        return UNKNOWN
    return UNKNOWN if "\ue000" <= shown <= "\uf8ff" else shown
