"""Word stores no paragraph's number, only the rules for counting. This counts as Word does."""

import re
from dataclasses import dataclass, field, replace

from rulebook.importing.numerals import FORMS, numeral
from rulebook.importing.word.package import Element, W, is_on, number, value
from rulebook.importing.word.styles import Style, Styles, first_line_in, first_set, indent_in, look_in

LEVELS = range(9)
PLACEHOLDER = re.compile(r"%([1-9])")
LABEL = re.compile(r"[^\W_]{2}|(?<!%)\d")  # a bullet may be any words, such as "Note:" or "4a"
IN_ENGLISH = ("ordinal", "cardinalText", "ordinalText")


@dataclass(frozen=True, slots=True)
class Level:
    form: str = "decimal"
    pattern: str = ""  # "%1.%2"
    start: int = 0
    restarts_after: int | None = None  # from 1; 0 is never; None is after any level above
    is_legal: bool = False  # every part in figures: "Article II" has the section "2.1"
    style_id: str | None = None
    indent: int | None = None
    look: dict[str, str] = field(default_factory=dict)
    first_line: int | None = None


@dataclass(slots=True)
class List:
    """Lists made from one definition share its counters, and so carry on from each other."""

    definition: int
    levels: dict[int, Level]
    restarts: set[int]  # levels that begin anew, the first time that this list uses them


@dataclass(frozen=True, slots=True)
class Numbered:
    marker: str
    definition: int
    level: int
    indent: int | None
    first_line: int | None
    pattern: str


class Numbering:
    def __init__(self, root: Element, styles: Styles) -> None:
        self._styles = styles
        self._definitions = {each.get(W + "abstractNumId"): each for each in root.iterfind(W + "abstractNum")}
        self._elements = {each.get(W + "numId"): each for each in root.iterfind(W + "num")}
        self._lists: dict[int, List | None] = {}
        self._counters: dict[int, dict[int, int]] = {}
        self.doubtful_forms: dict[str, str] = {}  # a format that Word may write otherwise, and a marker in it

    def count(self, settings: Element, style: Style) -> Numbered | None:
        """Call it once for each paragraph, in order."""
        list_id = first_set(number(settings, "numPr/numId"), style.list_id)
        found = self._list(list_id) if list_id else None
        if found is None:
            return None
        linked = (index for each in style.lineage for index, level in found.levels.items() if level.style_id == each)
        index = first_set(number(settings, "numPr/ilvl"), next(linked, None), style.list_level) or 0
        if index not in found.levels:
            return None
        marker, level = self._marker(found, index, self._advance(found, index)), found.levels[index]
        return Numbered(marker, found.definition, index, level.indent, level.first_line, level.pattern)

    def _advance(self, found: List, index: int) -> dict[int, int]:
        counters = self._counters.setdefault(found.definition, {})
        for above, level in found.levels.items():
            if above < index:  # a level that was skipped counts as used
                counters.setdefault(above, level.start)
        if index in found.restarts:
            found.restarts.remove(index)
            counters.pop(index, None)
        counters[index] = counters[index] + 1 if index in counters else found.levels[index].start
        for below, level in found.levels.items():
            if below > index and (level.restarts_after is None or index < level.restarts_after):
                counters.pop(below, None)
        return counters

    def _marker(self, found: List, index: int, counters: dict[int, int]) -> str:
        own = found.levels[index]
        if is_on(own.look.get("vanish")):
            return ""
        if own.form == "bullet" and not LABEL.search(own.pattern):
            return "-" if own.pattern.strip() else ""

        def part(placeholder: re.Match[str]) -> str:
            at = int(placeholder[1]) - 1
            if at > index or at not in found.levels or (form := found.levels[at].form) in ("none", "bullet"):
                return ""
            if own.is_legal and not form.startswith("decimalZero"):
                form = "decimal"
            written = numeral(counters[at], form)
            if form not in FORMS or (form in IN_ENGLISH and self._styles.language[:2] not in ("", "en")):
                self.doubtful_forms.setdefault(form, written)
            return written

        marker = " ".join(PLACEHOLDER.sub(part, own.pattern).split())
        return marker.upper() if is_on(own.look.get("caps")) else marker

    def _list(self, list_id: int) -> List | None:
        if list_id not in self._lists:
            self._lists[list_id] = self._read_list(list_id)
        return self._lists[list_id]

    def _read_list(self, list_id: int) -> List | None:
        element: Element = self._elements.get(str(list_id))
        definition = number(element, "abstractNumId")
        if list_style := value(self._definitions.get(str(definition)), "numStyleLink"):
            definition = number(self._elements.get(str(self._styles[list_style].list_id)), "abstractNumId")
        if definition is None or str(definition) not in self._definitions:
            return None
        found = List(definition, {}, set())
        for level in self._definitions[str(definition)].iterfind(W + "lvl"):
            found.levels[_index(level)] = _level(level)
        for override in element.iterfind(W + "lvlOverride"):
            index = _index(override)
            if (level := override.find(W + "lvl")) is not None:
                found.levels[index] = _level(level)
            if (start := number(override, "startOverride")) is not None and index in found.levels:
                found.levels[index] = replace(found.levels[index], start=start)
                found.restarts.add(index)
        return found


def _index(element: Element) -> int:
    return next((index for index in LEVELS if element.get(W + "ilvl") == str(index)), 0)


def _level(element: Element) -> Level:
    chosen: Element = next(element.iter(W + "numFmt"), None)  # newer formats lie deeper, each before its fallback
    form = "decimal" if chosen is None else chosen.get(W + "val", "decimal")
    if form == "custom":
        example = chosen.get(W + "format", form)
        form = f"decimalZero{len(padded[1])}" if (padded := re.match(r"(00+1),", example)) else example
    return Level(
        form,
        value(element, "lvlText") or "",
        number(element, "start") or 0,
        number(element, "lvlRestart"),
        is_on(value(element, "isLgl")),
        value(element, "pStyle"),
        indent_in(element.find(W + "pPr")),
        look_in(element.find(W + "rPr")),
        first_line_in(element.find(W + "pPr")),
    )
