import re
from io import BytesIO

import pypdfium2
import pytest
from PIL import Image

from rulebook.content import Content
from rulebook.editing.books import create_book
from rulebook.editing.images import add_image
from rulebook.printing import sections
from rulebook.printing.books import book_pdf
from tests.books import publish_first
from tests.printing.pdfs import edition_of, links, pages, reader, text

pytestmark = pytest.mark.django_db


def words_within_the_margins(pdf):
    found = []
    for page in pypdfium2.PdfDocument(pdf):
        width, height = page.get_size()
        found += page.get_textpage().get_text_bounded(40, 60, width - 26, height - 50).split()
    return found


def table(rows):
    head, *body = ("| " + " | ".join(row) + " |" for row in rows)
    return "\n".join([head, "|---" * len(rows[0]) + "|", *body])


def test_every_cell_of_a_very_wide_table_is_on_the_page_in_one_piece():
    rows = [[f"W{row}x{column}km" for column in range(30)] for row in range(3)]
    found = words_within_the_margins(book_pdf(edition_of(table(rows)), part="1", paper="a5"))
    assert {cell for row in rows for cell in row} - set(found) == set()


def test_a_very_tall_table_repeats_its_header_and_a_very_tall_cell_runs_on():
    tall = [f"t{n}" for n in range(1500)]
    rows = [["Place", "Speed"], *([f"p{n}", "40"] for n in range(60)), ["last", " ".join(tall)]]
    pdf = book_pdf(edition_of(table(rows)), part="1", paper="a5")
    assert {*tall, *(row[0] for row in rows)} - set(words_within_the_margins(pdf)) == set()
    assert "Place Speed" in pages(pdf)["2"]


def test_a_very_long_text_and_a_word_longer_than_a_line_lose_nothing():
    words = [f"w{n}" for n in range(2000)]
    found = words_within_the_margins(book_pdf(edition_of(" ".join(words) + " " + "Q" * 1400), part="1", paper="a5"))
    assert [word for word in found if word.startswith("w")] == words
    assert "".join(found).count("Q") == 1400


def test_a_long_number_and_many_roles_are_all_printed():
    roles = tuple(f"Keeper{n}" for n in range(12))
    pdf = book_pdf(edition_of((None, Content("9" * 60, text="Stop.", roles=roles))), part="9" * 60)
    assert "".join(words_within_the_margins(pdf)) == "9" * 60 + "".join(roles) + "Stop."


def test_a_huge_chapter_is_cut_into_parts_with_true_contents_and_each_number_beside_its_text(monkeypatch, laid_out):
    monkeypatch.setattr(sections, "PART_CHARACTERS", 12_000)
    rules = [(None, Content("1", "heading", "Everything"))]
    for n in range(1, 9):
        rules.append(("1", Content(f"1.{n}", "heading", f"Topic{n}")))
        texts = (f"Begin{n}x{m} " + "and so on " * (7 * m * m) for m in range(1, 6))
        rules += [(f"1.{n}", Content(f"1.{n}.{m}", text=words, roles=("Driver",))) for m, words in enumerate(texts, 1)]
    pdf = book_pdf(edition_of(*rules), paper="a5")
    found = pages(pdf)
    assert len([html for html in laid_out if "Begin" in html]) >= 4
    assert list(found)[2:] == [str(number) for number in range(1, len(found) - 1)]
    for _, line, target in links(pdf)[1:]:
        number, title, label = line.split()
        assert label == target
        assert f"{number} {title} {number}.1 Driver Begin" in found[label]
    assert sum(len(re.findall(r"1\.(\d)\.(\d) Driver Begin\1x\2", page)) for page in found.values()) == 40
    assert [page for page in list(found.values())[2:] if "1 Everything" not in page] == []


def test_a_picture_is_printed_and_markup_stays_text():
    book, picture = create_book("PIC", 'Rules <b>"@1 0 R"</b>', by=None), BytesIO()
    Image.new("RGBA", (30, 3000), "red").save(picture, "PNG")
    digest = add_image(book, picture.getvalue(), by=None).digest
    typed = "Keep <40 km/h <script>x</script> (at 12 0 R) [site](https://example.org/@12)"
    pdf = book_pdf(publish_first(book, [(None, Content("1", text=f"{typed}\n\n![A marker](image:{digest})"))]))
    assert "Keep <40 km/h <script>x</script> (at 12 0 R) site" in text(pdf)
    assert [link[2] for link in links(pdf)] == ["https://example.org/@12"]
    assert reader(pdf).metadata.title == 'Rules <b>"@1 0 R"</b>, 1'
    assert (30, 3000) in [found.image.size for found in reader(pdf).pages[-1].images]
