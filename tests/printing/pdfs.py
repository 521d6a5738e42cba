"""Short ways to read a PDF in tests, with readers that had no part in writing it."""

from io import BytesIO

import pypdfium2
from pypdf import PdfReader

from rulebook.content import Content
from rulebook.editing.books import create_book
from tests.books import publish_first


def reader(pdf):
    return PdfReader(BytesIO(pdf), strict=True)


def pages(pdf):
    """The text of each page, on one line, by the page's label."""
    document = pypdfium2.PdfDocument(pdf)
    texts = [" ".join(page.get_textpage().get_text_bounded().split()) for page in document]
    return dict(zip(reader(pdf).page_labels, texts, strict=True))


def text(pdf):
    return " ".join(pages(pdf).values())


def links(pdf):
    """Of each link: its page, its words, and the page or address that it leads to."""
    read = reader(pdf)
    labels = dict(zip((page.indirect_reference.idnum for page in read.pages), read.page_labels, strict=True))
    return [
        (
            label,
            link["/Contents"],
            labels[link["/Dest"][0].idnum] if "/Dest" in link else link.get("/A", {}).get("/URI"),
        )
        for page, label in zip(read.pages, read.page_labels, strict=True)
        for link in (each.get_object() for each in page.get("/Annots", []))
    ]


def barred_pages(pdf):
    read = reader(pdf)
    stamps = (page["/Contents"][-1].get_object().get_data() for page in read.pages)
    return {
        label: count for label, stamp in zip(read.page_labels, stamps, strict=True) if (count := stamp.count(b" re f"))
    }


def edition_of(*rules, code="ONE"):
    """`rules` are pairs of the parent's number and a Content, or texts."""
    placed = [(None, Content(str(n), text=rule)) if isinstance(rule, str) else rule for n, rule in enumerate(rules, 1)]
    return publish_first(create_book(code, "Small rules", by=None), placed)
