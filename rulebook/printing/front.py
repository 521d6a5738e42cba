"""The pages between the cover and the rules: contents, and the index of defined terms."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from rulebook.glossary import Term
from rulebook.printing.rules import place_of
from rulebook.printing.sections import Block

LINES_OF_CONTENTS = 400  # deeper headings are left to the bookmarks
TERMS_IN_A_BLOCK = 100  # WeasyPrint lays columns out many times over to balance them
INDEX = "index"


def front_block(template: str, place: str, title: str, *, lines: int = 3, **context: Any) -> Block:
    html = render_to_string(f"rulebook/print/{template}.html", {"place": place, "title": title, **context})
    return Block(html, place, 1, title=title, lines=lines)


def contents(headings: list[Block], pages: Mapping[str, str]) -> list[Block]:
    """`pages` has the label of the page that each place is on."""
    for deepest in (3, 2, 1):
        headings = [heading for heading in headings if heading.level <= deepest]
        if len(headings) <= LINES_OF_CONTENTS:
            break
    if not headings:
        return []
    numbered = " numbered" * any(heading.number for heading in headings)
    lines = (_contents_line(heading, pages[heading.place], numbered) for heading in headings)
    return [front_block("front_heading", "contents", _("Contents"), is_added=True), *lines]


def index(terms: Sequence[Term], pages: Mapping[str, str]) -> list[Block]:
    """Each term that this document defines, with its rule and page."""
    lines = [(term, place, pages[place]) for term in terms if (place := place_of(term.home)) in pages]
    if not lines:
        return []
    runs = (lines[at : at + TERMS_IN_A_BLOCK] for at in range(0, len(lines), TERMS_IN_A_BLOCK))
    return [
        front_block("front_heading", INDEX, _("Index of defined terms"), is_added=True),
        *(Block(render_to_string("rulebook/print/index.html", {"lines": run}), lines=len(run) // 2) for run in runs),
    ]


def _contents_line(heading: Block, page: str, numbered: str) -> Block:
    number = f'<span class="number">{escape(heading.number)}</span>' if heading.number else ""
    title = escape(heading.title) or ("" if number else "–")
    return Block(
        f'<a class="contents depth-{heading.level}{numbered}" href="#{heading.place}" data-added="">'
        f'{number}{title}<span class="page">{page}</span></a>'
    )
