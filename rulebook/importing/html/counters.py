"""What a page's style sheet writes before its elements: numbers that it counts, and words."""

from collections.abc import Iterator, Mapping
from typing import Any

from rulebook.importing.html.appearance import LIST_FORMS, Appearance, Element
from rulebook.importing.numerals import numeral

Scope = dict[str, list[list[int]]]  # each counter's values from the outermost in, boxed so that scopes share them
ITEM = "list-item"
LONGEST = 200


def generated_text(root: Element, appearance: Appearance) -> dict[Element, tuple[str, bool]]:
    """The text for each element that has some, and whether it was counted."""
    found: dict[Element, tuple[str, bool]] = {}

    def walk(parent: Element, outer: Scope) -> None:
        scope = dict(outer)
        for element in parent:
            if not appearance.hides(element):
                _count(_with_list_counting(element, appearance.declared(element)), scope, outer)
                inner = dict(scope)
                if before := appearance.before.get(element):
                    _count(before, inner, scope)
                    content = before.get("content", "")
                    text = "".join(_written(content, element, inner))[:LONGEST]
                    found[element] = text, "counter" in content.lower() and "(" in content
                walk(element, inner)

    if appearance.before:
        walk(root, {})
    return found


def _with_list_counting(element: Element, declared: Mapping[str, str]) -> Mapping[str, str]:
    start, value = element.get("start", "1"), element.get("value", "")
    implied = {}
    if element.tag in ("ol", "ul"):
        implied = {"counter-reset": f"{ITEM} {int(start[:9]) - 1 if start.isdecimal() else 0}"}
    elif element.tag == "li":
        implied = {"counter-set": f"{ITEM} {value[:9]}"} if value.isdecimal() else {"counter-increment": ITEM}
    return {**declared} | {
        name: f"{own} {declared.get(name, '')}" for name, own in implied.items() if ITEM not in declared.get(name, "")
    }


def _count(declared: Mapping[str, str], scope: Scope, outer: Scope) -> None:
    """A counter that an element starts holds for its later siblings too, until one of them starts it anew."""
    for name, value in _pairs(declared.get("counter-reset", ""), 0):
        scope[name] = [*outer.get(name, []), [value]]
    for name, step in _pairs(declared.get("counter-increment", ""), 1):
        scope.setdefault(name, [[0]])[-1][0] += step
    for name, value in _pairs(declared.get("counter-set", ""), 0):
        scope.setdefault(name, [[0]])[-1][0] = value


def _pairs(setting: str, usual: int) -> Iterator[tuple[str, int]]:
    words = setting.split()
    for word, after in zip(words, [*words[1:], ""], strict=False):
        if word != "none" and not word.lstrip("-").isdecimal():
            yield word, int(after[:9]) if after.removeprefix("-").isdecimal() else usual


def _written(content: str, element: Element, scope: Scope) -> Iterator[str]:
    import tinycss2

    token: Any
    for token in tinycss2.parse_component_value_list(content):
        if token.type == "string":
            yield token.value
        elif token.type == "function":
            name, *others = [each.value for each in token.arguments if each.type in ("ident", "string")] or [""]
            values = [value for (value,) in scope.get(name.lower(), [[0]])]
            form = LIST_FORMS.get(others[-1].lower(), "decimal") if others else "decimal"
            if token.lower_name == "counter":
                yield numeral(values[-1], form)
            elif token.lower_name == "counters" and others:
                yield others[0].join(numeral(value, form) for value in values)
            elif token.lower_name == "attr":
                yield dict(element.attrib).get(name, "")
