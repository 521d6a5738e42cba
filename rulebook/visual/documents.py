"""Blocks of rule text as the visual editor's document, and back. static/js/writing/schema.js names the same nodes.

Like the blocks, and like Word, the document is flat: an item is a paragraph with a marker and a depth.
"""

import json
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from rulebook import limits
from rulebook.languages import figures
from rulebook.languages.saying import say
from rulebook.refusals import Refused
from rulebook.text.blocks import Block, Kind, parse_text
from rulebook.text.runs import Run, joined

Node = dict[str, Any]
STYLES = ("code", "em", "s", "strong", "sub", "sup", "u")
MOST_CELLS = 50_000
DIGEST = re.compile("[0-9a-f]{64}")


def document_of(text: str) -> Node:
    return document_from(parse_text(text))


def document_from(blocks: Iterable[Block]) -> Node:
    nodes = [_table(group) if group[0].is_row else _text_block(group[0]) for group in grouped(blocks)]
    return _node("doc", nodes or [_text_block(Block("paragraph", ((),)))])


def blocks_in(document: Node | str) -> list[Block]:
    """`document` comes from a browser, and may still be JSON."""
    try:
        root = json.loads(document) if isinstance(document, str) else document
        if root["type"] != "doc":
            raise ValueError(root["type"])
        return [block for node in root["content"] for block in _blocks(node)]
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError) as error:
        raise Refused(
            say("The editor sent something that rule text cannot hold. Copy your words, and reload.")
        ) from error


def grouped(blocks: Iterable[Block]) -> list[list[Block]]:
    """The rows of each table together, and every other block alone."""
    groups: list[list[Block]] = []
    for block in blocks:
        if groups and block.is_row and not block.opens_table:
            groups[-1].append(block)
        else:
            groups.append([block])
    return groups


def padded(rows: Sequence[Block]) -> list[Block]:
    """Every row as wide as the widest."""
    width = max(len(row.cells) for row in rows)
    if width * len(rows) > MOST_CELLS:
        raise Refused(
            say(
                "A table has %(count)s rows of %(width)s cells; the visual editor takes %(limit)s cells.",
                count=figures.grouped(len(rows)),
                width=figures.grouped(width),
                limit=figures.grouped(MOST_CELLS),
            )
        )
    aligns = (*rows[0].aligns, *[""] * width)[:width]
    return [row._replace(cells=(*row.cells, *[()] * (width - len(row.cells))), aligns=aligns) for row in rows]


def _node(name: str, content: Sequence[Node] = (), **attributes: Any) -> Node:
    """Attributes at their defaults are left out, as a chapter sends hundreds of these."""
    attributes = {key: value for key, value in attributes.items() if value}
    return {"type": name} | ({"attrs": attributes} if attributes else {}) | ({"content": content} if content else {})


def _text_block(block: Block) -> Node:
    place = {"depth": block.depth, "quoted": block.quoted}
    if block.kind == "code":
        return _node("preformatted", [{"type": "text", "text": run.text} for run in block.runs if run.text], **place)
    return _node("paragraph", [*_inline(block.runs)], marker=block.marker, heading=block.kind == "heading", **place)


def _table(rows: Sequence[Block]) -> Node:
    def cells(row: Block) -> list[Node]:
        name = "tableHeader" if row.kind == "header" else "tableCell"
        pairs = zip(row.cells, row.aligns, strict=True)
        return [_node(name, [_node("line", [*_inline(runs)])], align=align) for runs, align in pairs]

    content = [_node("tableRow", cells(row)) for row in padded(rows)]
    return _node("table", content, depth=rows[0].depth, quoted=rows[0].quoted)


def _inline(runs: Iterable[Run]) -> Iterator[Node]:
    for run in runs:
        marks = [_node(style) for style in run.styles] + ([_node("link", href=run.href)] if run.href else [])
        marked = {"marks": marks} if marks else {}
        if run.image:
            yield _node("picture", digest=run.image, description=run.text) | marked
            continue
        for piece in filter(None, re.split("(\n)", run.text)):
            yield (_node("hardBreak") if piece == "\n" else {"type": "text", "text": piece}) | marked


def _blocks(node: Node) -> Iterator[Block]:
    attributes, content = node.get("attrs", {}), node.get("content", [])
    depth, quoted = min(max(int(attributes.get("depth", 0)), 0), limits.DEPTH), bool(attributes.get("quoted"))
    if node["type"] == "paragraph":
        marker = attributes.get("marker", "").strip()
        kind: Kind = "item" if marker else "heading" if attributes.get("heading") else "paragraph"
        yield Block(kind, (_runs(content),), depth, marker, quoted)
    elif node["type"] == "preformatted":
        yield Block("code", ((Run("".join(run.text for run in _runs(content))),),), depth, "", quoted)
    elif node["type"] == "table":
        first = content[0]["content"]
        aligns = tuple({"center": "center", "right": "right"}.get(c.get("attrs", {}).get("align"), "") for c in first)
        for at, row in enumerate(content):
            kind = "header" if not at and first[0]["type"] == "tableHeader" else "row"
            yield Block(kind, tuple(map(_cell, row["content"])), depth, "", quoted, aligns, not at)
    else:
        raise ValueError(node["type"])


def _cell(cell: Node) -> tuple[Run, ...]:
    if any(cell.get("attrs", {}).get(span, 1) != 1 for span in ("colspan", "rowspan")):
        raise Refused(say("A table in a rule cannot have merged cells."))
    [line] = cell["content"]
    return _runs(line.get("content", []))


def _runs(nodes: Iterable[Node]) -> tuple[Run, ...]:
    return joined(map(_run, nodes))


def _run(node: Node) -> Run:
    marks = {mark["type"]: mark.get("attrs", {}) for mark in node.get("marks", [])}
    href = marks.pop("link")["href"].strip() if "link" in marks else ""
    if not marks.keys() <= set(STYLES):
        raise ValueError(marks)
    look = Run("", tuple(sorted(marks)), href)
    if node["type"] == "picture" and DIGEST.fullmatch(digest := node["attrs"]["digest"]):
        return look._replace(text=_composed(node["attrs"].get("description", "").replace("\n", " ")), image=digest)
    return look._replace(text="\n" if node["type"] == "hardBreak" else _composed(node["text"]))


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
