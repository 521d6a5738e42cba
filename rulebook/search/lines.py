"""A rule's text as one line: what is searched, and what a hit shows."""

from functools import lru_cache

from rulebook.text.blocks import parse_text
from rulebook.text.render import is_plain
from rulebook.text.runs import Run

STRUCK = "[✗ "
SHIFTED_DIGITS = {"sup": str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"), "sub": str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")}


@lru_cache(maxsize=4096)
def as_one_line(text: str) -> str:
    """Cells and rows stay apart, and struck words say so, since a snippet must not read as another rule."""
    if is_plain(text):
        return " ".join(text.split())
    lines = []
    for block in parse_text(text):
        cells = ("".join(map(_shown, runs)) for runs in block.cells)
        lines.append(f"{'•' if block.kind in ('header', 'row') else block.marker} {' | '.join(cells)}")
    return " ".join(" ".join(lines).split())


def _shown(run: Run) -> str:
    text = run.text
    for style in SHIFTED_DIGITS.keys() & run.styles:
        text = text.translate(SHIFTED_DIGITS[style])
    return f"{STRUCK}{text}]" if "s" in run.styles else f" {text} " if run.image else text
