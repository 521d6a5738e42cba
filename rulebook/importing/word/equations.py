"""An equation on one line, with the brackets and signs that its layout stood for."""

from rulebook.importing.word.package import Element, W

M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
SIGNS = {"den": "/", "sup": "^", "sub": "_"}


def linear(element: Element) -> str:
    name = element.tag.rpartition("}")[2]
    if element.tag in (W + "del", W + "moveFrom") or name.endswith("Pr"):
        return ""
    if name == "t":
        return element.text or ""
    if name == "d":
        inner = _sign(element, "sepChr", "|").join(map(linear, element.iterfind(M + "e")))
        return _sign(element, "begChr", "(") + inner + _sign(element, "endChr", ")")
    inner = "".join(map(linear, element))
    if name == "rad":
        return f"√({inner})"
    if name == "nary":
        return _sign(element, "chr", "∫") + inner
    if name == "deg" and inner:
        return f"{inner}; "
    if name in (*SIGNS, "num") and inner:
        return SIGNS.get(name, "") + (inner if inner.isdecimal() or len(inner) == 1 else f"({inner})")
    return inner


def _sign(element: Element, name: str, usual: str) -> str:
    found = element.find(f"*/{M}{name}")
    return usual if found is None else found.get(M + "val", "")
