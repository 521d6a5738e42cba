from io import BytesIO

import pytest
from pikepdf import pdfa
from PIL import Image

from rulebook.content import Content
from rulebook.editing.books import create_book
from rulebook.editing.images import add_image
from rulebook.house_style.styling import set_house_style
from rulebook.printing import fonts
from rulebook.printing.books import book_pdf
from rulebook.printing.letters import out_of_order
from rulebook.printing.renderer import render_or_refuse, render_pdf
from rulebook.refusals import Refused
from tests.books import publish, publish_first
from tests.printing.pdfs import edition_of, reader, text

pytestmark = pytest.mark.django_db
IN_NO_FONT = "\U0010fffd"


@pytest.fixture
def no_japanese(monkeypatch):
    """Whichever fonts this machine has."""
    monkeypatch.setattr(fonts, "_has_font", dict.fromkeys("停止", False))


def test_a_book_with_letters_that_no_font_has_is_refused_with_the_rule_and_the_package(no_japanese):
    with pytest.raises(Refused, match=r"^2 cannot be printed.* the letters 停 止\. .* fonts-noto-cjk"):
        book_pdf(edition_of("Go.", "停止"))
    with pytest.raises(Refused, match="fonts-noto-cjk"):
        render_or_refuse("<p>停止")


def test_a_sign_that_no_font_has_is_printed_as_its_code():
    found = text(book_pdf(edition_of(f"Stop at {IN_NO_FONT} or Ω."), part="1"))
    assert "Stop at [U+10FFFD] or Ω." in found
    assert "stands here as its code, such as [U+10FFFD]" in found


def test_a_form_is_never_refused_for_its_letters(no_japanese):
    found = text(render_pdf("<html><body><p>At 停止</p><p>עצור <b>מיד</b>.</p></body></html>"))
    for words in ("At [U+505C][U+6B62]", "stands here as its code", "may stand in the wrong order"):
        assert words in found


def test_a_book_that_runs_leftward_is_refused():
    edition = publish_first(create_book("HE", "כללים", language="he", by=None), [(None, Content("1", text="עצור"))])
    with pytest.raises(Refused, match="from right to left"):
        book_pdf(edition)
    with pytest.raises(Refused, match=r"^1 cannot be printed.*right to left"):
        book_pdf(edition_of("עצור **לפני** האות"))


@pytest.mark.parametrize(
    ("html", "is_right"),
    [
        ("<p>Call תל אביב or חיפה first.</p>", True),
        ("<td>תל אביב</td><td>חיפה</td>", True),
        ("<p>Say עצור <b>מיד</b></p>", False),
        ("<p>עצור לפני ETCS מיד</p>", False),
        ("<p>עצור מיד.</p>", False),
    ],
)
def test_a_leftward_name_may_stand_alone_or_in_a_rightward_sentence(html, is_right):
    assert (not out_of_order(html)) == is_right


def test_the_archival_copy_is_valid_at_level_2b_with_a_cmyk_picture_a_logo_and_a_watermark(book):
    Image.new("CMYK", (40, 20), (0, 255, 255, 0)).save(sign := BytesIO(), "JPEG")
    Image.new("RGBA", (40, 20), (0, 0, 90, 200)).save(logo := BytesIO(), "PNG")
    set_house_style(logo=logo.getvalue(), by=None)
    digest = add_image(book, sign.getvalue(), by=None).digest
    pdf = book_pdf(publish(book, "2999-01-01", {"OR.DEF.1": f"![A sign](image:{digest})"}), archival=True)
    findings = pdfa.validate_written(BytesIO(pdf), "2b").findings
    # It declares level 2u, which asks all that 2b does. The validator knows only the latter's name.
    assert [finding.message for finding in findings] == ["pdfaid:conformance is 'U', expected 'B'"]
    (picture,) = [each.image for each in reader(pdf).pages[2].images if each.image.mode != "RGBA"]
    assert (picture.mode, [round(channel / 255) for channel in picture.getpixel((9, 9))]) == ("RGB", [1, 0, 0])
