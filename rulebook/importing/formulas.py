"""A formula on one line, with the brackets and signs that its layout stood for."""

import re
from collections.abc import Iterable

# After a fraction or a script, so that what follows is not taken for part of it. `finished` removes it.
EDGE = "\x00"
FRACTION = "\x01"
ALONE = re.compile(r"\d+(?:[.,]\d+)?|.|\([^()]*\)")


def grouped(part: str) -> str:
    part = finished(part)
    return part if ALONE.fullmatch(part) or not part else f"({part})"


def fraction(above: str, below: str) -> str:
    return f"{FRACTION}{grouped(above)}/{grouped(below)}{FRACTION}"


def scripted(base: str, below: str = "", above: str = "") -> str:
    base = finished(base)
    scripts = "".join(sign + grouped(part) for sign, part in (("_", below), ("^", above)) if part.strip())
    return (base if base.isalnum() else grouped(base)) + scripts + EDGE


def root(inner: str, degree: str = "") -> str:
    return f"({finished(inner)})^(1/{grouped(degree)})" if degree.strip() else f"√({finished(inner)})"


def matrix(rows: Iterable[Iterable[str]]) -> str:
    return "; ".join(", ".join(map(finished, row)) for row in rows)


def finished(formula: str) -> str:
    """2 and a half is "2(1/2)", never "21/2"."""

    def bracketed(found: re.Match[str]) -> str:
        before, after = formula[: found.start()].rstrip()[-1:], formula[found.end() :].lstrip()[:1]
        return found[1] if before in "=+-−<>≤≥≈([" and after in "=+-−<>≤≥≈)],;." else f"({found[1]})"

    plain = re.sub(f"{FRACTION}([^{FRACTION}]*){FRACTION}", bracketed, formula)
    return re.sub(rf"{EDGE}(?=[\w(√])", " ", plain).replace(EDGE, "").strip()
