"""The little that matters of how a page looks: what is hidden, emphasised or struck out, and how its lists count."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, TypeAlias

from rulebook.importing.blocks import Look

Element: TypeAlias = Any
PROPERTIES = {
    **{name: name for name in ("display", "font-weight", "font-style", "vertical-align", "list-style-type")},
    **{name: name for name in ("font-size", "margin", "margin-left", "padding-left", "text-indent")},
    **{"list-style": "list-style-type", "text-decoration": "decoration", "text-decoration-line": "decoration"},
}
BY_TAG = {
    **{"b": "strong", "strong": "strong", "i": "em", "em": "em", "s": "s", "del": "s", "strike": "s"},
    **{"u": "u", "sub": "sub", "sup": "sup", "code": "code"},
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
INDENTED = dict.fromkeys(("ol", "ul", "menu", "dd", "blockquote"), "40px")


class Appearance:
    """Only the page's own <style> elements and style attributes count; a linked style sheet is never fetched."""

    def __init__(self, root: Element) -> None:
        sheet = "\n".join(style.text or "" for style in root.iter("style") if style.get("media") != "print")
        self.draws_numbers = bool(re.search(r"content\s*:[^;}]*counters?\(", sheet))
        self._declared: dict[Element, dict[str, str]] = _matched(root, sheet) if sheet.strip() else {}
        self._sizes: dict[Element, float] = {}
        for element in root.iterfind(".//*[@style]"):
            self._declared.setdefault(element, {}).update(_declarations(element.get("style")))

    def hides(self, element: Element) -> bool:
        return element.get("hidden") is not None or self._declared.get(element, {}).get("display") == "none"

    def styles(self, element: Element, inherited: tuple[str, ...]) -> tuple[str, ...]:
        styles = {*inherited, BY_TAG.get(element.tag, "")}
        declared = self._declared.get(element, {})
        weight = declared.get("font-weight")
        if weight in ("bold", "bolder", "600", "700", "800", "900"):
            styles.add("strong")
        elif weight in ("normal", "400"):
            styles.discard("strong")
        if declared.get("font-style") in ("italic", "oblique"):
            styles.add("em")
        if "line-through" in declared.get("decoration", ""):
            styles.add("s")
        styles.add({"super": "sup", "sub": "sub"}.get(declared.get("vertical-align", ""), ""))
        return tuple(sorted(styles - {""}))

    def size(self, element: Element) -> float:
        if element is None:
            return USUAL_SIZE
        if element not in self._sizes:
            outer = self.size(element.getparent())
            stated = self._declared.get(element, {}).get("font-size") or HEADING_SIZES.get(element.tag, "")
            self._sizes[element] = points(stated, outer) or outer
        return self._sizes[element]

    def look(self, block: Element, size: float) -> Look:
        indent = points(self._declared.get(block, {}).get("text-indent", ""), size)
        for element in (block, *block.iterancestors()):
            if element.tag in ("td", "th", "body"):
                break
            declared = self._declared.get(element, {})
            sides = declared.get("margin", "").split() or ["0"]
            indent += points(declared.get("margin-left") or sides[{1: 0, 4: 3}.get(len(sides), 1)], size)
            indent += points(declared.get("padding-left") or INDENTED.get(element.tag, ""), size)
        return Look(round(size, 1), round(indent, 1), " ".join(block.get("class", "").lower().split()))

    def list_form(self, element: Element, otherwise: str) -> str:
        names = [*self._declared.get(element, {}).get("list-style-type", "").split(), element.get("type")]
        return next((LIST_FORMS[name] for name in names if name in LIST_FORMS), otherwise)


def points(length: str, size: float) -> float:
    """0 where it is no length. `size` is that of the letters, which "em" and "%" go by."""
    found = re.match(r"(-?\d{0,5}\.?\d{1,5})([a-z]+|%)", length)
    return float(found[1]) * (POINTS | {"em": size, "%": size / 100}).get(found[2], 0) if found else 0


def _matched(root: Element, sheet: str) -> dict[Element, dict[str, str]]:
    import cssselect2
    import tinycss2

    matcher = cssselect2.Matcher()
    for rule in tinycss2.parse_stylesheet(sheet, skip_comments=True, skip_whitespace=True):
        if rule.type == "qualified-rule" and (declarations := _declarations(rule.content)):
            with suppress(cssselect2.SelectorError):
                for selector in cssselect2.compile_selector_list(rule.prelude):
                    matcher.add_selector(selector, declarations)
    found: dict[Element, dict[str, str]] = {}
    for wrapper in cssselect2.ElementWrapper.from_html_root(root).iter_subtree():
        for _, _, pseudo_element, declarations in matcher.match(wrapper):
            if pseudo_element is None:
                found.setdefault(wrapper.etree_element, {}).update(declarations)
    return found


def _declarations(source: str | Iterable[Any]) -> dict[str, str]:
    import tinycss2

    return {
        PROPERTIES[each.lower_name]: tinycss2.serialize(each.value).strip().lower()
        for each in tinycss2.parse_blocks_contents(source, skip_comments=True, skip_whitespace=True)
        if each.type == "declaration" and each.lower_name in PROPERTIES
    }
