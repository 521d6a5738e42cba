"""The compliance table as a workbook and as a PDF."""

from datetime import date
from io import BytesIO

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from links.books import library
from links.compliance.table import Answer, Line, Table, compliance_table
from rulebook.content import CONTROL_CHARACTERS
from rulebook.jobs.running import Download, Progress
from rulebook.models.jobs import Job
from rulebook.printing.language import in_language
from rulebook.printing.renderer import render_or_refuse
from rulebook.text.render import plain_text

CELL_CHARACTERS = 32_767  # Excel's limit
WIDTHS = (14, 30, 70, 16, 24, 50, 34)


def file_name(table: Table, ending: str) -> str:
    return f"{table.shelf.book}-{table.source.book}-{table.day}.{ending}"


def as_workbook(table: Table) -> bytes:
    """Every cell is text, so that none is run as a formula and 4.10 does not become 4.1."""
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title, sheet.freeze_panes = _("Compliance"), "A4"
    editions = f"{table.shelf.book}: {table.edition or '–'}; {table.source.book}: {table.source_edition}"
    header = [_("Clause"), _("Title"), _("Text"), _("Status"), _("Met by"), _("Remarks"), _("Confirmed")]
    wrapped, bold = Alignment(vertical="top", wrap_text=True), Font(bold=True)
    for number, row in enumerate([[table.title], [editions], header, *map(_cells, table.lines)], 1):
        for column, typed in enumerate(row, 1):
            words = CONTROL_CHARACTERS.sub(" ", typed)
            cell = sheet.cell(number, column, words if len(words) < CELL_CHARACTERS else f"{words[:32_000]} […]")
            cell.data_type, cell.number_format = "s", "@"
            if number > 3:
                cell.alignment = wrapped
            elif number != 2:
                cell.font = bold
    for letter, width in zip("ABCDEFG", WIDTHS, strict=True):
        sheet.column_dimensions[letter].width = width
    sheet.auto_filter.ref = f"A3:G{len(table.lines) + 3}"
    workbook.save(out := BytesIO())
    return out.getvalue()


def as_pdf(table: Table) -> bytes:
    with in_language(table.shelf.book.language):
        html = render_to_string("links/print_compliance.html", {"table": table})
        return render_or_refuse(html, stylesheets=["css/print/walk.css", "css/print/compliance.css"])


def make_pdf(job: Job, progress: Progress) -> Download:
    books, asked = library(), job.arguments
    shelf, day = books[asked["book"]], date.fromisoformat(asked["day"])
    with in_language(shelf.book.language):
        table = compliance_table(shelf, books[asked["source"]], day, by=job.by)
    progress(10, 100, _("Laying out the pages"))
    return Download(file_name(table, "pdf"), as_pdf(table))


def _cells(line: Line) -> list[str]:
    content, answers = line.clause.content, line.answers
    said = ([a.why_suspect, "" if a.rule else a.confirmation["reason"], a.removal] for a in answers)
    remarks = (" ".join(filter(None, sentences)) for sentences in said)
    return [
        *(content.number, content.title, plain_text(content.text), line.status_name),
        ", ".join(answer.rule.content.name for answer in answers if answer.rule),
        "\n".join(dict.fromkeys(filter(None, remarks))),
        "\n".join(map(_confirmed, answers)),
    ]


def _confirmed(answer: Answer) -> str:
    who = f"{answer.confirmation['by'] or _('command line')}, {answer.confirmed_at.date()}"
    return f"{answer.rule.content.name}: {who}" if answer.rule else who
