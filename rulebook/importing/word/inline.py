"""What one Word paragraph shows: its runs, fields, pictures and marks."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from rulebook.importing.markup import link_address, restyled
from rulebook.importing.symbols import UNKNOWN, shown_in
from rulebook.importing.telling import doubt
from rulebook.importing.word.context import Story
from rulebook.importing.word.drawing.anchors import Drawing, drawing_of
from rulebook.importing.word.equations import M, linear
from rulebook.importing.word.fields import LISTINGS, UNSTORED, Field
from rulebook.importing.word.figures import Figures
from rulebook.importing.word.package import Element, R, W, chosen, is_on, local_name, value
from rulebook.importing.word.pieces import Paragraph
from rulebook.importing.word.styles import Style, half_points, look_in
from rulebook.languages.retelling import joined
from rulebook.languages.saying import later, say
from rulebook.text.runs import Run

CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
TOGGLES = {"b": "strong", "i": "em", "strike": "s", "dstrike": "s"}
SCRIPTS = {"superscript": "sup", "subscript": "sub"}
DRAWINGS = ("drawing", "pict", "object")
CODE_STYLE = "html code"
PRIVATE = re.compile("[\uf020-\uf0ff]")  # where symbol fonts keep their signs
LEAST_RISE = 2  # points; half of that is enough for smaller letters
LONGEST_SCRIPT = 20
UNFILLED = later("A field that nobody has filled in was left out.")


class Inline:
    def __init__(self, story: Story, paragraph: Paragraph, style: Style) -> None:
        self.story, self.paragraph, self.style = story, paragraph, style
        self._noticed: dict[str, list[str]] = defaultdict(list)
        self._set: dict[int, tuple[float, float]] = {}  # each run's size, and how far it is raised
        self.drawings: dict[Drawing, int] = {}  # and which run each stands at

    def read(self, element: Element) -> None:
        self._children(element, "")
        self._measure()
        for what, sources in self._noticed.items():
            source = "".join(sources) if what == "hidden" else joined(sources, "; ")
            self._doubt(what, source or self.paragraph.words[:200])

    def place_drawings(self) -> None:
        """Call it once the paragraph knows its indent."""
        if self.drawings:
            Figures(self.story, self.paragraph).settle(self.drawings)

    def _doubt(self, cause: str, source: str, message: str = "") -> None:
        self.paragraph.doubts.append(doubt(self.story.document, cause, self.paragraph.place, source, message))

    def _measure(self) -> None:
        """Finds the size of the first line, and what stands above or below the line that the rest is on."""
        runs = self.paragraph.runs
        sizes: Counter[float] = Counter()
        rises: Counter[float] = Counter()
        is_first_line = True
        for at, (size, rise) in self._set.items():
            if letters := len(runs[at].text.strip()):
                sizes[size] += letters * is_first_line
                rises[rise] += letters
            is_first_line &= runs[at].text != "\n" or not sizes
        self.paragraph.size = self.paragraph.size or max(sizes, key=sizes.__getitem__, default=0)
        if len(rises) > 1:
            line, letters = rises.most_common(1)[0]
            line = line if letters > LONGEST_SCRIPT else min(rises, key=abs)
            for at, (size, rise) in self._set.items():
                is_off = abs(rise - line) >= LEAST_RISE / (2 if size < 0.85 * max(sizes) else 1)
                if is_off and rise and rises[rise] <= 3 * LONGEST_SCRIPT and {"sub", "sup"}.isdisjoint(runs[at].styles):
                    runs[at] = restyled(runs[at], (*runs[at].styles, "sup" if rise > line else "sub"))

    def _children(self, parent: Element, href: str) -> None:
        for element in parent:
            name = local_name(element)
            if element.tag == W + "r":
                self._run(element, href)
            elif name in ("del", "moveFrom"):
                self._noticed["tracked"].append(say("deleted “%(words)s”", words=all_text(element)))
            elif name in ("ins", "moveTo"):
                self._noticed["tracked"].append(say("inserted “%(words)s”", words=all_text(element)))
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
                if (before := element.getprevious()) is not None and before.tag == M + "oMath":
                    self._show(Run("; "))
                self._noticed["equation"].append(linear(element))
                self._show(Run(linear(element) if element.tag == M + "oMath" else f"\n{linear(element)}\n"))
            elif name == "sdt" and is_on(value(element, "sdtPr/showingPlcHdr")):
                self._doubt("field", all_text(element), UNFILLED)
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
        setting = half_points(look.get("sz")) or self.story.styles.size, half_points(look.get("position"))
        self._set |= dict.fromkeys(range(before, len(self.paragraph.runs)), setting)
        self.paragraph.colour = self.paragraph.colour or look.get("color", "")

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
        if UNKNOWN in run.text or PRIVATE.search(run.text):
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
            self.story.references.append((self.paragraph, field))
        elif field.name == "SYMBOL" and not field.has_result:
            self._show(Run(field.symbol))
        elif field.name in UNSTORED or (field.name in ("REF", "SEQ") and not field.has_result):
            self._noticed["field"].append(field.instruction.strip())

    def _drawing(self, element: Element, look: Run) -> None:
        story, paragraph = self.story, self.paragraph
        drawing = drawing_of(element, story.theme)
        if story.is_in_margin:
            boxes = [shape.text for shape in drawing.shapes if shape.text is not None]
            paragraph.asides += [piece for box in boxes for piece in story.aside(box, paragraph.place)]
        else:
            self.drawings[drawing] = len(paragraph.runs)
            paragraph.runs.append(Run("", href=look.href))


def all_text(element: Element) -> str:
    texts = element.iter(W + "t", W + "delText", W + "p", W + "tab", W + "br")
    return "".join(each.text or "" if each.tag in (W + "t", W + "delText") else " " for each in texts)


def _symbol(element: Element) -> str:
    try:
        shown = shown_in(element.get(W + "font", ""), chr(int(element.get(W + "char", ""), 16)))
    except (ValueError, OverflowError):
        return UNKNOWN
    return UNKNOWN if "\ue000" <= shown <= "\uf8ff" else shown
