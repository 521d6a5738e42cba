"""A MathML formula on one line."""

from rulebook.importing import formulas
from rulebook.importing.html.appearance import Element

UNSHOWN = ("annotation", "annotation-xml", "mphantom")
INVISIBLE = dict.fromkeys(range(0x2061, 0x2065), " ")


def linear(element: Element) -> str:
    return " ".join(formulas.finished(_part(element)).split())


def _part(element: Element) -> str:
    name = element.tag.rpartition(":")[2]
    if name in UNSHOWN:
        return ""
    if name == "mtable":
        return formulas.matrix(map(_part, row) for row in element)
    parts = [_part(child) for child in element]
    first, second, third, *_ = *parts, "", "", ""
    if name == "mfrac":
        return formulas.fraction(first, second)
    if name in ("msup", "mover"):
        return formulas.scripted(first, above=second)
    if name in ("msub", "munder", "msubsup", "munderover"):
        return formulas.scripted(first, second, third)
    if name in ("msqrt", "mroot"):
        return formulas.root(first, second) if name == "mroot" else formulas.root("".join(parts))
    if name == "mfenced":
        return f"{element.get('open', '(')}{formulas.matrix([parts])}{element.get('close', ')')}"
    text = (element.text or "").translate(INVISIBLE)
    return " " if name == "mspace" else (text if name == "mtext" else text.strip("\n\t ")) + "".join(parts)
