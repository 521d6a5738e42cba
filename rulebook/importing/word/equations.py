"""A Word equation on one line."""

from rulebook.importing import formulas
from rulebook.importing.word.package import Element, W, local_name

M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
OVERLINE, HAT = "\u0305", "\u0302"


def linear(element: Element) -> str:
    """Equations that Word sets one below the other get a line each."""
    equations = element.findall(M + "oMath") if element.tag == M + "oMathPara" else [element]
    return "\n".join(formulas.finished(_part(each)) for each in equations)


def _part(element: Element) -> str:
    name = local_name(element)
    if element.tag in (W + "del", W + "moveFrom") or name.endswith("Pr") or name == "phant":
        return ""
    if name in ("t", "br"):
        return element.text or "\n" * (name == "br")
    if name == "m":
        return formulas.matrix(map(_part, row.iterfind(M + "e")) for row in element.iterfind(M + "mr"))
    if name in ("d", "eqArr"):
        parts = [formulas.finished(_part(each)) for each in element.iterfind(M + "e")]
        if name == "eqArr":
            return "; ".join(part.replace("&", "") for part in parts)  # "&" lines them up
        return _sign(element, "begChr", "(") + _sign(element, "sepChr", "|").join(parts) + _sign(element, "endChr", ")")
    inner = [(local_name(child), _part(child)) for child in element]
    return _built(element, dict(inner)) or "".join(text for _, text in inner)


def _built(element: Element, parts: dict[str, str]) -> str:
    name = local_name(element)
    base, below, above, limit = (parts.get(part, "") for part in ("e", "sub", "sup", "lim"))
    if name == "f":
        pair = parts.get("num", ""), parts.get("den", "")
        return formulas.matrix([pair]) if _sign(element, "type", "") == "noBar" else formulas.fraction(*pair)
    if name in ("sSub", "sSup", "sSubSup"):
        return formulas.scripted(base, below, above)
    if name in ("limLow", "limUpp"):
        return formulas.scripted(base, limit) if name == "limLow" else formulas.scripted(base, above=limit)
    if name in ("nary", "sPre"):
        return formulas.scripted(_sign(element, "chr", "∫" * (name == "nary")), below, above) + formulas.grouped(base)
    if name == "rad":
        return formulas.root(base, parts.get("deg", ""))
    if name == "func":
        return f"{parts.get('fName', '')} {formulas.grouped(base)}{formulas.EDGE}"
    if name in ("acc", "bar"):
        return formulas.grouped(base) + (OVERLINE if name == "bar" else _sign(element, "chr", HAT))
    return ""


def _sign(element: Element, name: str, usual: str) -> str:
    found = element.find(f"{element.tag}Pr/{M}{name}")
    return usual if found is None else found.get(M + "val", "")
