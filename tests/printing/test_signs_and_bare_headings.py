"""Small books that an earlier release printed, or printed badly."""

import pytest

from rulebook.content import Content
from rulebook.printing import fonts
from rulebook.printing.books import book_pdf
from rulebook.printing.sections import run_on
from tests.outlines import outline
from tests.printing.pdfs import edition_of, text


@pytest.mark.django_db
def test_a_sign_that_unicode_calls_a_letter_does_not_stop_the_book(monkeypatch):
    monkeypatch.setattr(fonts, "_has_font", dict.fromkeys("\u20e3ℹ", False))
    found = text(book_pdf(edition_of("Press 1\u20e3 at ℹ.", "Ελλάς, поезд → ≤ ✓ ☐ ⚠")))
    assert "Press 1[U+20E3] at [U+2139]." in found
    assert "поезд" in found


def test_a_bare_heading_shares_its_page_with_the_loose_rules_after_it():
    heading, rule = outline(Content(number="1", kind="heading", title="Yard"), Content(number="1.1", text="Stop."))
    assert run_on([[heading], [rule]], "a4") == [[0, 1]]
