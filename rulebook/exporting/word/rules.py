"""Rules in Word: headings as headings, and every other rule as a row with its number and roles in the margin."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby

from rulebook.content import TITLED_KINDS, ChangeMark, Content
from rulebook.exporting.word.paragraphs import Pen
from rulebook.exporting.word.redlines import Redlines, redline_xml
from rulebook.exporting.word.text import GAP, cell_xml, direction_xml, grid_xml, text_xml
from rulebook.importing.word import house_style as house
from rulebook.outline import Entry
from rulebook.redline.marking import Op
from rulebook.redline.words import redline

MARGIN, BODY = 2000, 7638  # twentieths of a point
WORD_HEADINGS = 9
TABLE = (
    f'<w:tbl><w:tblPr><w:tblStyle w:val="LinesideRules"/>{{}}<w:tblW w:w="{MARGIN + BODY}" w:type="dxa"/>'
    f'<w:tblLayout w:type="fixed"/></w:tblPr>{grid_xml((MARGIN, BODY))}'
)
INSET = '<w:tcMar><w:left w:w="160" w:type="dxa"/></w:tcMar>'
BAR = '<w:tcBorders><w:left w:val="single" w:sz="18" w:color="1A1D21"/></w:tcBorders>'
BOX = "<w:tcBorders>{}</w:tcBorders>".format(
    "".join(f'<w:{side} w:val="dashed" w:sz="4" w:color="5A6068"/>' for side in ("top", "left", "bottom", "right"))
)


@dataclass(frozen=True, slots=True)
class Printed:
    """A rule before and after. Where nothing is tracked, the two are the same."""

    entry: Entry
    old: Content | None
    new: Content | None
    parent_kind: str | None = ""  # None: it stands away from its parent, so its kind is always named
    boxes: tuple[ChangeMark, ...] = ()
    has_bar: bool = False
    remark: str = ""
    redlines: Redlines = field(default_factory=dict)
    depth: int | None = None  # if not its own

    @property
    def op(self) -> Op:
        return "insert" if self.old is None else "delete" if self.new is None else "equal"

    def both(self, part: Callable[[Content], str]) -> tuple[str, str]:
        return part(self.old) if self.old else "", part(self.new) if self.new else ""


def bookmark_of(entry: Entry) -> str:
    return f"_rule{entry.index}"


def rules_xml(pen: Pen, rules: Iterable[Printed]) -> str:
    pieces = (piece for rule in rules for piece in _pieces(pen, rule))
    return "".join(
        f"{TABLE.format(direction_xml(pen))}{''.join(alike)}</w:tbl>{GAP}" if are_rows else "".join(alike)
        for are_rows, alike in groupby(pieces, lambda piece: piece.startswith("<w:tr>"))
    )


def _pieces(pen: Pen, rule: Printed) -> Iterator[str]:
    entry, is_heading = rule.entry, rule.entry.content.kind in TITLED_KINDS
    depth, wording = entry.depth if rule.depth is None else rule.depth, pen.package.wording
    number = _whole(pen, *rule.both(lambda content: content.number))
    if rule.new:
        name = pen.package.new_id()
        number = f'<w:bookmarkStart w:id="{name}" w:name="{bookmark_of(entry)}"/>{number}<w:bookmarkEnd w:id="{name}"/>'
    titles = rule.both(lambda content: content.title)
    title = "".join(pen.words(words, op) for op, words in redline(*titles))
    implied = "" if rule.parent_kind is None else house.implied_kind(rule.parent_kind)
    margin = _labels(pen, rule, "heading" if is_heading else implied)
    local = rule.both(lambda content: house.local_label(content.local, wording) if content.local else "")
    body = _line(pen, "LinesideLocal", *local)
    if is_heading:
        style = "Heading" if depth < WORD_HEADINGS else "LinesideHeading"
        yield pen.paragraph(f"{style}{depth + 1}", number + pen.words("\t", rule.op) + title, rule.op)
    else:
        margin = pen.paragraph(f"LinesideNumber{depth + 1}", number, rule.op) + margin
        body += pen.paragraph("LinesideTitle", title, _op(*titles)) if title else ""
    body += text_xml(pen, *rule.both(lambda content: content.text))
    body += _line(pen, "LinesideDeleted", *rule.both(lambda content: wording[house.DELETED] * content.deleted))
    if margin or body:
        yield _row(pen, margin, body or pen.paragraph("LinesideText"), BAR * rule.has_bar, rule.op)
    for box in rule.boxes:
        caption = pen.paragraph("LinesideChange", pen.words(wording[house.CHANGE_PER] % {"day": box.date}))
        inside = text_xml(pen, box.note, box.note) + redline_xml(pen, rule.redlines.get(box.date, ()))
        yield _row(pen, "", caption + inside, BOX, "equal")


def _labels(pen: Pen, rule: Printed, implied: str) -> str:
    wording = pen.package.wording

    def symbol(content: Content) -> str:
        return wording[house.SYMBOLS[content.symbol]] if content.symbol else ""

    def kind(content: Content) -> str:
        is_unseen = not (content.number or content.title or content.text)
        return wording[house.KIND_LABELS[content.kind]] if content.kind != implied or is_unseen else ""

    written = _line(pen, "LinesideKind", *rule.both(kind))
    old, new = (content.roles if content else () for content in (rule.old, rule.new))
    for role in dict.fromkeys((*new, *old)):
        written += _line(pen, "LinesideRole", role * (role in old), role * (role in new))
    written += _line(pen, "LinesideSymbol", *rule.both(symbol))
    return written + _line(pen, "LinesideRemark", rule.remark, rule.remark)


def _row(pen: Pen, margin: str, body: str, border: str, op: Op) -> str:
    cells = cell_xml(MARGIN, margin or pen.paragraph("LinesideMargin")) + cell_xml(BODY, body, border + INSET)
    is_short = len(body) < 3000
    return f"<w:tr><w:trPr>{'<w:cantSplit/>' * is_short}{pen.tracked(op)}</w:trPr>{cells}</w:tr>"


def _line(pen: Pen, style: str, old: str, new: str) -> str:
    return pen.paragraph(style, _whole(pen, old, new), _op(old, new)) if old or new else ""


def _whole(pen: Pen, old: str, new: str) -> str:
    return pen.words(new) if old == new else pen.words(old, "delete") + pen.words(new, "insert")


def _op(old: str, new: str) -> Op:
    return "insert" if not old else "delete" if not new else "equal"
