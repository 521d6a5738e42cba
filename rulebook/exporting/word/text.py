"""A rule's text as Word paragraphs, lists and tables."""

from collections.abc import Iterator, Sequence

from rulebook.exporting.word.package import BULLET_LIST, LIST_LEVELS, List
from rulebook.exporting.word.paragraphs import Pen
from rulebook.importing.word.house_style import STEP
from rulebook.languages.saying import say
from rulebook.printing.margins import width_of
from rulebook.printing.tables import column_groups
from rulebook.redline.blocks import MarkedBlock, MarkedCell, redline_blocks
from rulebook.text.blocks import BULLET, parse_text
from rulebook.text.runs import words_in

WIDTH = 7300  # of the text beside the margin, in twentieths of a point
CELL_PADDING, CELL_EM, LONGEST_WORD = 190, 180, 14  # the last in ems: a longer one may be broken
STYLES = {"paragraph": "LinesideText", "item": "LinesideItem", "heading": "LinesideSubheading", "code": "LinesideCode"}
CELL_CHANGES = {"insert": "w:cellIns", "delete": "w:cellDel"}
GAP = (
    '<w:p><w:pPr><w:pStyle w:val="LinesideGap"/></w:pPr></w:p>'  # Word joins tables that touch, and ends no cell on one
)


def text_xml(pen: Pen, old: str, new: str) -> str:
    if old == new:
        blocks = [
            MarkedBlock(block, block, [MarkedCell("equal", [("equal", runs)]) for runs in block.cells])
            for block in parse_text(new)
        ]
    else:
        blocks = redline_blocks(old, new)
    running: dict[int, List] = {}
    return "".join(
        _table(pen, group) + GAP if group[0].shape.is_row else _paragraph(pen, group[0], running)
        for group in _grouped(blocks)
    )


def _grouped(blocks: list[MarkedBlock]) -> Iterator[list[MarkedBlock]]:
    """Each table's rows together, and every other block alone."""
    group: list[MarkedBlock] = []
    for block in blocks:
        is_replacement = bool(group) and block.op != "equal" and all(row.op not in ("equal", block.op) for row in group)
        opens = block.shape.opens_table and not is_replacement
        if group and (opens or not (block.shape.is_row and group[0].shape.is_row)):
            yield group
            group = []
        group.append(block)
    if group:
        yield group


def _paragraph(pen: Pen, block: MarkedBlock, running: dict[int, List]) -> str:
    shape = block.shape
    style = "LinesideQuote" if shape.quoted and shape.kind in ("paragraph", "item") else STYLES[shape.kind]
    indent = STEP * (shape.depth + bool(shape.marker))
    level, list_id, typed = min(shape.depth, LIST_LEVELS - 1), 0, ""
    if shape.marker == BULLET:
        list_id = BULLET_LIST
    elif shape.marker and pen.keeps_markers:  # Word would count struck items too, and show neither edition's numbers
        typed, style = pen.stretches(block.marker) + pen.words("\t", block.op), STYLES["item"]
    elif shape.marker:
        for deeper in [each for each in running if each > level]:
            del running[deeper]
        running[level] = pen.package.list_for(shape.marker, level, running.get(level))
        list_id = running[level].id
    settings = f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{list_id}"/></w:numPr>' if list_id else ""
    if indent and (not list_id or shape.depth > level):
        settings += f'<w:ind w:left="{indent}" w:hanging="{STEP if shape.marker else 0}"/>'
    pen.room = WIDTH - indent
    return pen.paragraph(style, typed + pen.stretches(block.cells[0].stretches), block.op, settings)


def _table(pen: Pen, rows: list[MarkedBlock]) -> str:
    """One with too many columns goes on below itself, as in the PDF."""
    room, (least, wanted) = WIDTH - STEP * rows[0].shape.depth, _widths(rows)
    pieces = []
    for columns in column_groups(dict(enumerate(least)), room):
        low, more = (sum(widths[at] for at in columns) for widths in (least, wanted))
        share = min(max(room - low, 0) / (more or 1), 1)
        widths = {at: int(least[at] * min(room / low, 1) + wanted[at] * share) for at in columns}
        pieces.append(_piece_of_table(pen, rows, widths))
    words = pen.words(say("The table goes on below, with its first column repeated."))
    return pen.paragraph("LinesideContinued", words).join(pieces)


def _piece_of_table(pen: Pen, rows: list[MarkedBlock], widths: dict[int, int]) -> str:
    shape = rows[0].shape
    written = (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="LinesideTable"/>{direction_xml(pen)}'
        f'<w:tblW w:w="{sum(widths.values())}" w:type="dxa"/>'
        f'<w:tblInd w:w="{STEP * shape.depth}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
        f'<w:tblLook w:val="{"0620" if shape.kind == "header" else "0600"}"/></w:tblPr>{grid_xml([*widths.values()])}'
    )
    for row in rows:
        written += f"<w:tr><w:trPr>{'<w:tblHeader/>' * (row.shape.kind == 'header')}{pen.tracked(row.op)}</w:trPr>"
        for at, width in widths.items():
            cell = row.cells[at] if at < len(row.cells) else MarkedCell(row.op, [])
            change = pen.tracked(cell.op, element=CELL_CHANGES[cell.op]) if cell.op != row.op else ""
            align = row.shape.aligns[at] if at < len(row.shape.aligns) else ""
            pen.room = max(width - 160, 100)
            inner = pen.paragraph(
                "LinesideCell", pen.stretches(cell.stretches), cell.op, align and f'<w:jc w:val="{align}"/>'
            )
            written += cell_xml(width, inner, change)
        written += "</w:tr>"
    return f"{written}</w:tbl>"


def _widths(rows: list[MarkedBlock]) -> tuple[list[int], list[int]]:
    """What each column needs for its longest word, and how much more it could use."""
    columns = range(max(len(row.cells) for row in rows))
    texts = [
        [" ".join(words_in(runs) for _, runs in row.cells[at].stretches) for row in rows if at < len(row.cells)]
        for at in columns
    ]
    longest = (max((width_of(word[:40]) for text in own for word in text.split()), default=2) for own in texts)
    least = [CELL_PADDING + int(CELL_EM * min(ems, LONGEST_WORD)) for ems in longest]
    wanted = [max(105 * min(max(map(len, own)), 80) + 200 - low, 0) for own, low in zip(texts, least, strict=True)]
    return least, wanted


def direction_xml(pen: Pen) -> str:
    return "<w:bidiVisual/>" * pen.package.runs_leftward


def grid_xml(widths: Sequence[int]) -> str:
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return f"<w:tblGrid>{columns}</w:tblGrid>"


def cell_xml(width: int, inner: str, settings: str = "") -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{settings}</w:tcPr>{inner or GAP}</w:tc>'
