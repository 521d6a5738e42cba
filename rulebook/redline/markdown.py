"""A redline as Markdown, with ~~struck~~ and <ins>inserted</ins> words."""

from collections.abc import Iterable

from rulebook.redline.blocks import MarkedBlock, Stretch, redline_blocks
from rulebook.text.blocks import BULLET
from rulebook.text.escaping import escape_markup
from rulebook.text.runs import Run

MARKS = {"equal": "{}", "delete": "~~{}~~", "insert": "<ins>{}</ins>", "strong": "**{}**", "em": "*{}*"}


def redline_markdown(old: str, new: str) -> str:
    text, before = "", None
    for block in redline_blocks(old, new):
        shape = block.shape
        goes_on = before and ((before.is_row and shape.is_row) or before.kind == shape.kind == "item")
        is_new_table = shape.opens_table or not goes_on
        lines = _row(block, is_new_table) if shape.is_row else [_line(block)]
        margin = "> " * shape.quoted + "    " * shape.depth
        text += ("\n" if goes_on and not shape.opens_table else "\n\n") + "\n".join(margin + line for line in lines)
        before = shape
    return text.lstrip("\n")


def _line(block: MarkedBlock) -> str:
    words = _marked(block.cells[0].stretches)
    if block.shape.kind == "item":
        # Behind a bullet, so that no viewer counts for itself.
        marker = _marked(block.marker).replace(".", "\\.").replace(")", "\\)")
        return f"- {words}" if block.shape.marker == BULLET else f"- {marker} {words}"
    return f"### {words}" if block.shape.kind == "heading" else words


def _row(block: MarkedBlock, is_first: bool) -> list[str]:
    cells = [_marked(cell.stretches).replace("|", "\\|") for cell in block.cells]
    row, divider = f"| {' | '.join(cells)} |", "|" + " --- |" * len(cells)
    if not is_first:
        return [row]
    return [row, divider] if block.shape.kind == "header" else ["|" + " |" * len(cells), divider, row]


def _marked(stretches: Iterable[Stretch]) -> str:
    return "".join(_within(MARKS[op], "".join(map(_run, runs))) for op, runs in stretches)


def _run(run: Run) -> str:
    words = escape_markup(run.text).replace("\n", "<br>")
    if run.image:
        words = f"![{words}](image:{run.image})"
    for style in run.styles:
        words = _within(MARKS.get(style, f"<{style}>{{}}</{style}>"), words)
    return f"[{words}]({run.href})" if run.href else words


def _within(mark: str, words: str) -> str:
    """Markdown's marks must touch their words."""
    core = words.strip()
    return words.replace(core, mark.format(core), 1) if core else words
