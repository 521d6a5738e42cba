"""The one function that turns rule text into HTML, and its counterpart for plain words."""

import re
from collections.abc import Sequence
from html import escape

from rulebook.text.blocks import BULLET, Block, parse_text
from rulebook.text.inline import MARKUP
from rulebook.text.layout import ImageUrl, SetBlock, blocks_html, runs_html
from rulebook.text.links import Link, Linker
from rulebook.text.runs import Run, cut, words_in

# One line that opens with a word, as most rules are.
ONE_LINE = re.compile(r"(?![ivxIVX]+[.)])[^\W\d_]{2}[^\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]*(?<! )")


def render_text(text: str, *, linkers: Sequence[Linker] = (), image_url: ImageUrl = None) -> str:
    """Safe HTML. `image_url` turns a picture's digest into its address; without it, the description is shown."""
    if not is_plain(text):
        return blocks_html(
            SetBlock(block, block.marker, [_cell_html(cell, linkers, image_url) for cell in block.cells])
            for block in parse_text(text)
        )
    runs = (Run(text),)
    if links := _links(runs, linkers):
        return blocks_html([SetBlock(Block("paragraph", ()), "", [_linked_html(runs, links, image_url)])])
    return f"<p>{escape(text, quote=False)}</p>"


def plain_text(text: str) -> str:
    """The words that a reader sees: a line for each paragraph, item or row, with tabs between cells."""
    return text if is_plain(text) else "\n".join(map(plain_block, parse_text(text)))


def plain_block(block: Block) -> str:
    marker = f"{block.marker} " if block.marker not in ("", BULLET) else ""
    return marker + "\t".join(map(words_in, block.cells))


def is_plain(text: str) -> bool:
    return bool(ONE_LINE.fullmatch(text)) and "  " not in text and not MARKUP.search(text)


def _cell_html(runs: Sequence[Run], linkers: Sequence[Linker], image_url: ImageUrl) -> str:
    return _linked_html(runs, _links(runs, linkers), image_url)


def _links(runs: Sequence[Run], linkers: Sequence[Linker]) -> list[Link]:
    if not linkers or not runs:
        return []
    words = words_in(runs)
    taken = bytearray().join((b"\1" if r.href or r.image or "code" in r.styles else b"\0") * len(r.text) for r in runs)
    links = []
    for linker in linkers:
        for link in linker(words):
            if link.start < link.end <= len(words) and not any(taken[link.start : link.end]):
                taken[link.start : link.end] = b"\1" * (link.end - link.start)
                links.append(link)
    return sorted(links, key=lambda link: link.start)


def _linked_html(runs: Sequence[Run], links: list[Link], image_url: ImageUrl) -> str:
    if not links:
        return runs_html(runs, image_url)
    stretches = cut(runs, [edge for link in links for edge in (link.start, link.end)])
    parts = [runs_html(next(stretches), image_url)]
    for link in links:
        title = f' title="{escape(link.title)}"' if link.title else ""
        inner, after = (runs_html(next(stretches), image_url) for _ in range(2))
        parts.append(f'<a class="{escape(link.kind)}" href="{escape(link.href)}"{title}>{inner}</a>{after}')
    return "".join(parts)
