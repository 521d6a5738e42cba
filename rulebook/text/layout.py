"""Blocks and runs as HTML. Plain rule text and redlines are both set here, and both pass through nh3."""

from collections.abc import Callable, Iterable, Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple

import nh3

from rulebook.text.blocks import BULLET, Block
from rulebook.text.runs import Run

ImageUrl = Callable[[str], str] | None

CLEANER = nh3.Cleaner(
    tags={"p", "ul", "ol", "li", "blockquote", "pre", "table", "thead", "tbody", "tr", "th", "td", "span", "br"}
    | {"a", "img", "code", "em", "s", "strong", "sub", "sup", "u", "del", "ins"},
    attributes={"*": {"class"}, "a": {"href", "title"}, "img": {"src", "alt"}, "td": {"colspan"}},
    url_schemes={"http", "https", "mailto", "tel", "image", "data"},  # typed addresses were limited when parsed
    link_rel=None,
)


class SetBlock(NamedTuple):
    """A block whose marker and cells are HTML already."""

    shape: Block
    marker: str
    cells: Sequence[str]
    css_class: str = ""


def runs_html(runs: Iterable[Run], image_url: ImageUrl) -> str:
    parts = []
    for href, linked in groupby(runs, lambda run: run.href):
        inner = "".join(_run_html(run, image_url) for run in linked)
        parts.append(f'<a href="{escape(href)}">{inner}</a>' if href else inner)
    return "".join(parts)


def blocks_html(blocks: Iterable[SetBlock]) -> str:
    parts = []
    for quoted, alike in groupby(blocks, lambda block: block.shape.quoted):
        inner = _nested(list(alike))
        parts.append(f"<blockquote>{inner}</blockquote>" if quoted else inner)
    return CLEANER.clean("".join(parts))


def _run_html(run: Run, image_url: ImageUrl) -> str:
    if not run.image:
        html = escape(run.text, quote=False).replace("\n", "<br>")
    elif image_url:
        html = f'<img src="{escape(image_url(run.image))}" alt="{escape(run.text)}">'
    else:
        html = f'<span class="picture">[{escape(run.text) or "…"}]</span>'
    for style in run.styles:
        html = f"<{style}>{html}</{style}>"
    return html


def _nested(blocks: list[SetBlock]) -> str:
    families: list[tuple[SetBlock, list[SetBlock]]] = []
    for block in blocks:
        if families and families[-1][0].shape.kind == "item" and block.shape.depth > families[-1][0].shape.depth:
            families[-1][1].append(block)
        else:
            families.append((block, []))
    parts = []
    for container, alike in groupby(families, lambda family: _container(family[0].shape)):
        if container == "table":
            parts.append(_tables([row for row, _ in alike]))
        elif container:
            items = "".join(_item(item, _nested(within)) for item, within in alike)
            parts.append(f"<ul>{items}</ul>" if container == "ul" else f'<ol class="marked">{items}</ol>')
        else:
            parts.extend(_paragraph(block) for block, _ in alike)
    return "\n".join(parts)


def _container(shape: Block) -> str:
    if shape.kind == "item":
        return "ul" if shape.marker == BULLET else "ol"
    return "table" if shape.is_row else ""


def _classed(tag: str, *classes: str) -> str:
    names = " ".join(filter(None, classes))
    return f'<{tag} class="{names}">' if names else f"<{tag}>"


def _paragraph(block: SetBlock) -> str:
    tag = "pre" if block.shape.kind == "code" else "p"
    return f"{_classed(tag, 'subheading' * (block.shape.kind == 'heading'), block.css_class)}{block.cells[0]}</{tag}>"


def _item(item: SetBlock, within: str) -> str:
    # The number is text, not a counter: no browser, PDF or clipboard can show another than was typed.
    marker = "" if item.shape.marker == BULLET else f'<span class="marker">{item.marker}</span> '
    return f"{_classed('li', item.css_class)}{marker}{item.cells[0]}{within}</li>\n"


def _tables(rows: list[SetBlock]) -> str:
    starts = [at for at, row in enumerate(rows) if row.shape.opens_table or not at]
    return "\n".join(_table(rows[start:end]) for start, end in zip(starts, [*starts[1:], len(rows)], strict=True))


def _table(rows: list[SetBlock]) -> str:
    width = max(len(row.cells) for row in rows)
    headers = next((at for at, row in enumerate(rows) if row.shape.kind != "header"), len(rows))
    head, body = ("".join(_row(row, width) for row in part) for part in (rows[:headers], rows[headers:]))
    return f"<table>{head and f'<thead>{head}</thead>'}{body and f'<tbody>{body}</tbody>'}</table>"


def _row(row: SetBlock, width: int) -> str:
    cells = []
    for column, html in enumerate(row.cells):
        tag = "th" if row.shape.kind == "header" and html else "td"
        align = row.shape.aligns[column] if column < len(row.shape.aligns) else ""
        cells.append(f"{_classed(tag, align)}{html}</{tag}>")
    if missing := width - len(cells):
        cells.append(f'<td colspan="{missing}"></td>')
    return f"{_classed('tr', row.css_class)}{''.join(cells)}</tr>\n"
