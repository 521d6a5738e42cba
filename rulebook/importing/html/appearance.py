"""The little that matters of how a page looks: what is hidden, emphasised or struck out, and how its lists count."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, TypeAlias

Element: TypeAlias = Any
PROPERTIES = {
    **{name: name for name in ("display", "font-weight", "font-style", "vertical-align", "list-style-type")},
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


class Appearance:
    """Only the page's own <style> elements and style attributes count; a linked style sheet is never fetched."""

    def __init__(self, root: Element) -> None:
        sheet = "\n".join(style.text or "" for style in root.iter("style") if style.get("media") != "print")
        self.draws_numbers = bool(re.search(r"content\s*:[^;}]*counters?\(", sheet))
        self._declared: dict[Element, dict[str, str]] = _matched(root, sheet) if sheet.strip() else {}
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

    def list_form(self, element: Element, otherwise: str) -> str:
        names = [*self._declared.get(element, {}).get("list-style-type", "").split(), element.get("type")]
        return next((LIST_FORMS[name] for name in names if name in LIST_FORMS), otherwise)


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
