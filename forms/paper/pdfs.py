"""Forms as PDFs: one sheet, a pad, the Book of forms, and the register's log."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import lru_cache
from io import BytesIO
from typing import Any

from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from forms.catalogue import Version
from forms.engine.checking import check
from forms.engine.speech import alphabet, spell
from forms.models import CounterNote, IssuedForm
from forms.orders.clock import clock_time
from forms.paper.phrases import phrases_in
from forms.paper.sheets import Sheet, blank_sheet, draft_sheet, issued_sheet
from forms.register import with_holdings
from rulebook.languages.files import code_of, known_of
from rulebook.printing.renderer import laid_out, render_pdf
from rulebook.refusals import Refused

STYLES = ("css/form_sheet.css", "css/form_pages.css")
MOST_SQUEEZE = 3
MOST_IN_PAD = 100


def sheet_pdf(sheet: Sheet) -> bytes:
    with translation.override(sheet.form.language):
        return _fitted("forms/print/single.html", [sheet], {})


def issued_pdf(issued: IssuedForm, hides_unused: bool = False) -> bytes:
    return sheet_pdf(issued_sheet(issued, hides_unused))


def draft_pdf(version: Version, data: Mapping[str, object], *, is_for_staff: bool = False) -> bytes:
    """Checked like any other, and marked as not issued. A program may look for the English mark, so it gets both."""
    sheet = draft_sheet(version, check(version.form, data, "draft").accepted())
    if not is_for_staff:
        sheet.mark = " · ".join(dict.fromkeys([sheet.mark, phrases_in("en")["draft"]]))
    return sheet_pdf(sheet)


@lru_cache(maxsize=48)
def blank_pdf(version: Version, is_fillable: bool = False) -> bytes:
    with translation.override(version.form.language):
        sheets = [blank_sheet(version)]
        return _fitted("forms/print/single.html", sheets, {"fillable": is_fillable}, pdf_forms=is_fillable)


def pad_pdf(version: Version, copies: int) -> bytes:
    from pypdf import PdfReader, PdfWriter

    if not 1 <= copies <= MOST_IN_PAD:
        raise Refused(_("A pad has 1 to %d forms.") % MOST_IN_PAD)
    blank, pad, file = PdfReader(BytesIO(blank_pdf(version))), PdfWriter(), BytesIO()
    for page in list(blank.pages) * copies:
        pad.add_page(page)
    pad.add_metadata({"/Title": version.title})
    pad.write(file)
    return file.getvalue()


def book_pdf(versions: Sequence[Version], day: date) -> bytes:
    spoken = [
        code for code in dict.fromkeys(code_of(each.form.language) for each in versions) if known_of(code, "forms")
    ]
    letters = list({letter: word for code in spoken or ["en"] for letter, word in alphabet(code).items()}.items())
    half = (len(letters) + 1) // 2
    context = {
        "day": day,
        "alphabet": [letters[at::half] for at in range(half)],
        "digits": [(sign, [(code, spell(sign, code)) for code in spoken]) for sign in "0123456789.+/-"],
        "spoken": [(code, known_of(code, "own_name") or known_of(code, "name")) for code in spoken],
    }
    return _fitted("forms/print/book.html", [blank_sheet(version) for version in versions], context)


def log_pdf(forms: Iterable[IssuedForm], title: str, search: str, gaps: Iterable[CounterNote] = ()) -> bytes:
    now = f"{clock_time(timezone.now(), timezone.get_current_timezone())} {timezone.get_current_timezone_name()}"
    context = {"forms": list(with_holdings(forms)), "title": title, "search": search, "gaps": gaps, "now": now}
    return render_pdf(render_to_string("forms/print/log.html", context), stylesheets=STYLES)


def _fitted(template: str, sheets: list[Sheet], context: dict[str, Any], **options: Any) -> bytes:
    """Sets a side in smaller type until it keeps to one page. Beyond the smallest it runs on; nothing is cut."""
    while True:
        html = render_to_string(template, context | {"sheets": sheets})
        with laid_out(html, stylesheets=STYLES, **options) as document:
            pages = {anchor: number for number, page in enumerate(document.pages) for anchor in page.anchors}
            overfull = [
                (sheet, side)
                for sheet in sheets
                for side, steps in sheet.squeeze.items()
                if steps < MOST_SQUEEZE
                and pages.get(f"{side}_{sheet.form.code}") != pages.get(f"{side}_{sheet.form.code}_end")
            ]
            if not overfull:
                return document.write_pdf(**options)
        for sheet, side in overfull:
            sheet.squeeze[side] += 1
