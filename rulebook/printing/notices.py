"""The amendment notice as a PDF."""

from django.template.loader import render_to_string

from rulebook.models import Edition
from rulebook.notices.editions import notice_of
from rulebook.printing.binding import Volume, bound
from rulebook.printing.language import in_language
from rulebook.printing.rules import Compositor, reading_for
from rulebook.printing.sections import Block, Section
from rulebook.printing.typesetting import Report, Typesetter


def notice_pdf(
    old: Edition, new: Edition, *, paper: str = "a4", archival: bool = False, report: Report | None = None
) -> bytes:
    with in_language(new.book.language), Typesetter(new.book, report) as typesetter:
        return bound(_volume(old, new, paper, archival), typesetter)


def _volume(old: Edition, new: Edition, paper: str, archival: bool) -> Volume:
    reading, notice = reading_for(new), notice_of(old, new)
    compositor = Compositor(reading, paper, printed=())
    opening = render_to_string("rulebook/print/notice_opening.html", {"notice": notice, "book": new.book})
    blocks = [Block(opening, "notice", 1, title=notice.heading)]
    for number, item in enumerate(notice.items, 1):
        steps = [(step.sentence, compositor.text(step.wording)) for step in item.steps]
        context = {"number": number, "item": item, "steps": steps, "notice": notice, "book": new.book}
        blocks.append(Block(render_to_string("rulebook/print/notice_item.html", context)))
    return Volume(reading, [Section("", blocks)], paper, archival, notice.heading, has_cover=False)
