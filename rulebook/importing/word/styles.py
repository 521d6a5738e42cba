"""What a paragraph or a run inherits from its style, and from the styles that this is based on."""

import re
from dataclasses import dataclass, field

from rulebook.importing.word.package import Element, W, is_on, number, value

HEADING = re.compile(r"heading (\d)")  # Word stores its own styles under their English names in every language


@dataclass(slots=True)
class Style:
    name: str = ""  # in lower case
    lineage: list[str] = field(default_factory=list)  # its own id first
    rank: int = 0  # as a heading, from 1
    list_id: int | None = None
    list_level: int | None = None
    indent: int | None = None
    first_line: int | None = None  # from the indent; less than 0 where it hangs
    look: dict[str, str] = field(default_factory=dict)


class Styles:
    def __init__(self, root: Element) -> None:
        self._elements = {style.get(W + "styleId"): style for style in root.iterfind(W + "style")}
        self._resolved: dict[str | None, Style] = {}
        defaults = (style for style in self._elements.values() if is_on(style.get(W + "default")))
        self.default = next((each.get(W + "styleId") for each in defaults if each.get(W + "type") == "paragraph"), None)
        self.size = half_points(value(root, "docDefaults/rPrDefault/rPr/sz")) or 10
        self.language = value(root, "docDefaults/rPrDefault/rPr/lang") or ""

    def __getitem__(self, style_id: str | None) -> Style:
        if style_id not in self._resolved:
            self._resolved[style_id] = self._resolve(style_id)
        return self._resolved[style_id]

    def _resolve(self, style_id: str | None) -> Style:
        style = Style(name=(value(self._elements.get(style_id), "name") or "").lower())
        while style_id and style_id in self._elements and style_id not in style.lineage:
            style.lineage.append(style_id)
            style_id = value(self._elements[style_id], "basedOn")
        for element in (self._elements[each] for each in reversed(style.lineage)):
            settings = element.find(W + "pPr")
            if named := HEADING.fullmatch((value(element, "name") or "").lower()):
                style.rank = int(named[1])
            else:
                style.rank = rank_in(settings, style.rank)
            style.list_id = first_set(number(settings, "numPr/numId"), style.list_id)
            style.list_level = first_set(number(settings, "numPr/ilvl"), style.list_level)
            style.indent = first_set(indent_in(settings), style.indent)
            style.first_line = first_set(first_line_in(settings), style.first_line)
            style.look |= look_in(element.find(W + "rPr"))
        return style


def look_in(settings: Element) -> dict[str, str]:
    """A run's settings by name: {"b": "", "vertAlign": "superscript", "rFonts": "Symbol"}."""
    look = {}
    for setting in () if settings is None else settings:
        name = setting.tag.rpartition("}")[2]
        if name != "rFonts":
            look[name] = setting.get(W + "val", "")
        elif font := setting.get(W + "ascii") or setting.get(W + "hAnsi") or setting.get(W + "asciiTheme"):
            look[name] = font
    return look


def rank_in(settings: Element, inherited: int) -> int:
    level = number(settings, "outlineLvl")
    return inherited if level is None else level + 1 if 0 <= level < 9 else 0


def indent_in(settings: Element) -> int | None:
    return first_set(number(settings, "ind", "left"), number(settings, "ind", "start"))


def first_line_in(settings: Element) -> int | None:
    hanging = number(settings, "ind", "hanging")
    return number(settings, "ind", "firstLine") if hanging is None else -hanging


def half_points(setting: str | None) -> float:
    """In points. Strict files spell the unit out."""
    found = re.fullmatch(r"(-?\d{1,4}(?:\.\d+)?)(pt)?", setting or "")
    return float(found[1]) / (1 if found[2] else 2) if found else 0


def first_set(*choices: int | None) -> int | None:
    return next((choice for choice in choices if choice is not None), None)
