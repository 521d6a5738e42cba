"""The little that matters of how a page looks: what is hidden, emphasised or struck out, and how its lists count."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any, TypeAlias

from rulebook.importing.blocks import Look

Element: TypeAlias = Any
Declared = dict[Element, dict[str, str]]
PROPERTIES = {
    **{name: name for name in ("display", "visibility", "position", "top", "bottom", "overflow", "vertical-align")},
    **{name: name for name in ("font-weight", "font-style", "font-size", "font-family", "list-style-type")},
    **{name: name for name in ("margin", "margin-left", "margin-top", "padding-left", "text-indent")},
    **{name: name for name in ("transform", "clip-path", "object-fit")},
    **{name: name for name in ("content", "counter-reset", "counter-increment", "counter-set")},
    **{f"mso-{name}": f"mso-{name}" for name in ("list", "element", "hide", "text-raise", "tab-count", "spacerun")},
    **{"list-style": "list-style-type", "text-decoration": "decoration", "text-decoration-line": "decoration"},
    **{"font": "font-family", "background": "shade", "background-color": "shade"},
}
BY_TAG = {
    **{"b": "strong", "strong": "strong", "i": "em", "em": "em", "s": "s", "del": "s", "strike": "s"},
    **{"u": "u", "sub": "sub", "sup": "sup", "code": "code", "dt": "strong"},
}
LIST_FORMS = {
    **dict.fromkeys(("a", "lower-alpha", "lower-latin"), "lowerAlphabetic"),
    **dict.fromkeys(("A", "upper-alpha", "upper-latin"), "upperAlphabetic"),
    **dict.fromkeys(("i", "lower-roman"), "lowerRoman"),
    **dict.fromkeys(("I", "upper-roman"), "upperRoman"),
    **dict.fromkeys(("1", "decimal"), "decimal"),
    **dict.fromkeys(("disc", "circle", "square"), "bullet"),
    **{"decimal-leading-zero": "decimalZero", "none": "none"},
}
USUAL_SIZE = 12.0  # in points, as browsers have it
HEADING_SIZES = {"h1": "2em", "h2": "1.5em", "h3": "1.17em", "h5": ".83em", "h6": ".67em", "small": ".83em"}
POINTS = {"pt": 1, "px": 0.75, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "pc": 12, "rem": USUAL_SIZE}
LEAST_RISE, LONGEST_SCRIPT = 2, 20  # points, and letters
INDENTED = dict.fromkeys(("ol", "ul", "menu", "dd", "blockquote"), "40px")


class Appearance:
    """Only the page's own <style> elements and style attributes count; a linked style sheet is never fetched."""

    def __init__(self, root: Element) -> None:
        sheet = "\n".join(style.text or "" for style in root.iter("style") if style.get("media") != "print")
        self._declared, self.before = _matched(root, sheet) if sheet.strip() else ({}, {})
        self._sizes: dict[Element, float] = {}
        self._fonts: dict[Element, str] = {}
        for element in root.iterfind(".//*[@style]"):
            self._declared.setdefault(element, {}).update(_inline_declarations(element.get("style")))

    def declared(self, element: Element) -> Mapping[str, str]:
        return self._declared.get(element, {})

    def shade(self, element: Element) -> str:
        return self.declared(element).get("shade") or str(element.get("bgcolor", ""))

    def hides(self, element: Element) -> bool:
        declared = self.declared(element)
        ways = declared.get("display") == "none", declared.get("visibility") in ("hidden", "collapse")
        return element.get("hidden") is not None or any(ways) or declared.get("mso-hide") == "all"

    def styles(self, element: Element, inherited: tuple[str, ...]) -> tuple[str, ...]:
        declared, own = self.declared(element), BY_TAG.get(element.tag, "")
        if not (declared or own):
            return inherited
        decoration, weight, slant = (declared.get(name, "") for name in ("decoration", "font-weight", "font-style"))
        styles = {*inherited, "" if own in ("s", "u") and decoration == "none" else own, self._script(element)}
        if weight in ("bold", "bolder", "600", "700", "800", "900"):
            styles.add("strong")
        elif weight in ("normal", "400"):
            styles.discard("strong")
        if slant in ("italic", "oblique"):
            styles.add("em")
        elif slant == "normal":
            styles.discard("em")
        if "line-through" in decoration:
            styles.add("s")
        elif decoration == "none" and element.tag == "font":  # Excel: the rest of a cell that begins struck out
            styles.discard("s")
        if "underline" in decoration and element.tag == "span" and not element.xpath("ancestor::a|.//a"):
            styles.add("u")
        return tuple(sorted(styles - {""}))

    def _script(self, element: Element) -> str:
        """Raised or lowered: by name, or by being moved at least two points."""
        declared = self.declared(element)
        if element.tag not in ("span", "font", "a", "small", "b", "i", "em", "strong"):
            return ""
        if named := {"super": "sup", "sub": "sub"}.get(declared.get("vertical-align", "")):
            return named
        size = self.size(element)
        rise = points(declared.get("mso-text-raise") or declared.get("vertical-align", ""), size)
        if not rise and declared.get("position") == "relative":
            rise = points(declared.get("bottom", ""), size) - points(declared.get("top", ""), size)
        if abs(rise) < LEAST_RISE or len(words_in_element(element)) > LONGEST_SCRIPT:
            return ""
        return "sup" if rise > 0 else "sub"

    def font(self, element: Element) -> str:
        """The family that is asked for first."""
        if element is None:
            return ""
        if element not in self._fonts:
            own = self.declared(element).get("font-family") or element.get("face", "")
            name = re.sub(r"\A.*\d(?:pt|px|r?em|%)\S* ", "", own[:200].partition(",")[0]).strip("\"' ")
            self._fonts[element] = name or self.font(element.getparent())
        return self._fonts[element]

    def size(self, element: Element) -> float:
        if element is None:
            return USUAL_SIZE
        if element not in self._sizes:
            outer = self.size(element.getparent())
            stated = self.declared(element).get("font-size") or HEADING_SIZES.get(element.tag, "")
            self._sizes[element] = points(stated, outer) or outer
        return self._sizes[element]

    def look(self, block: Element, size: float) -> Look:
        indent = points(self.declared(block).get("text-indent", ""), size)
        for element in (block, *block.iterancestors()):
            if element.tag in ("td", "th", "body"):
                break
            declared = self.declared(element)
            sides = declared.get("margin", "").split() or ["0"]
            indent += points(declared.get("margin-left") or sides[{1: 0, 4: 3}.get(len(sides), 1)], size)
            indent += points(declared.get("padding-left") or INDENTED.get(element.tag, ""), size)
        return Look(round(size, 1), round(indent, 1), " ".join(block.get("class", "").lower().split()))

    def list_form(self, element: Element, otherwise: str) -> str:
        names = [*self.declared(element).get("list-style-type", "").split(), element.get("type")]
        return next((LIST_FORMS[name] for name in names if name in LIST_FORMS), otherwise)


def points(length: str, size: float) -> float:
    """0 where it is no length. `size` is that of the letters, which "em" and "%" go by."""
    found = re.match(r"(-?\d{0,5}\.?\d{1,5})([a-z]+|%)", length)
    return float(found[1]) * (POINTS | {"em": size, "%": size / 100}).get(found[2], 0) if found else 0


def words_in_element(element: Element) -> str:
    return "" if element is None else " ".join(" ".join(element.itertext()).split())


def _matched(root: Element, sheet: str) -> tuple[Declared, Declared]:
    """What is declared for each element, and for what is written before it."""
    import cssselect2
    import tinycss2

    matcher = cssselect2.Matcher()
    for rule in tinycss2.parse_stylesheet(sheet, skip_comments=True, skip_whitespace=True):
        if rule.type == "qualified-rule" and (declarations := _declarations(rule.content)):
            with suppress(cssselect2.SelectorError):
                for selector in cssselect2.compile_selector_list(rule.prelude):
                    matcher.add_selector(selector, declarations)
    own: Declared = {}
    before: Declared = {}
    for wrapper in cssselect2.ElementWrapper.from_html_root(root).iter_subtree():
        for _, _, pseudo_element, declarations in matcher.match(wrapper):
            if pseudo_element in (None, "before", "marker"):
                (before if pseudo_element else own).setdefault(wrapper.etree_element, {}).update(declarations)
    return own, before


@lru_cache(maxsize=512)
def _inline_declarations(style: str) -> Mapping[str, str]:
    """Word repeats a few long ones on every element."""
    return _declarations(style)


def _declarations(source: str | Iterable[Any]) -> dict[str, str]:
    import tinycss2

    found = {
        PROPERTIES[each.lower_name]: tinycss2.serialize(each.value).strip()
        for each in tinycss2.parse_blocks_contents(source, skip_comments=True, skip_whitespace=True)
        if each.type == "declaration" and each.lower_name in PROPERTIES
    }
    return {name: value if name == "content" else value.lower() for name, value in found.items()}
