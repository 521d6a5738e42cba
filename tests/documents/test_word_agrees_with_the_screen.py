from datetime import date
from io import BytesIO

import pytest
from lxml import etree
from PIL import Image

from rulebook.content import Local
from rulebook.editing.books import change_book
from rulebook.editing.images import add_image
from rulebook.exporting.word.book import edition_as_word
from rulebook.house_style.styling import set_house_style
from rulebook.importing.books import import_book
from rulebook.importing.word.package import W
from rulebook.refusals import Refused
from tests.books import publish
from tests.documents.files import picture, unzipped, zipped
from tests.documents.test_export_word import assert_comes_back, contents, edited, read

WIDE = "| Slope |" + "".join(f" {speed} km/h |" for speed in range(20, 160, 10)) + "\n|" + " --- |" * 15
WIDE += "\n| Level |" + "".join(f" {metres} |" for metres in range(280, 1451, 90))


def body(data):
    return etree.fromstring(unzipped(data)["word/document.xml"])


def test_a_local_instruction_follows_its_rule_and_goes_back_to_its_own_place(book):
    local = {"text": "Whistle.", "local": Local("RB", "OR.DEF.1", ("North",), date(2021, 1, 1))}
    edition = publish(book, "2021-01-01", {"L1": local, "200": "Wait."})
    data = edition_as_word(edition)
    words = "".join(body(data).itertext())
    assert words.index("Run at 40") < words.index("Whistle.") < words.index("Watch the line")
    assert_comes_back(edition)
    rules = read(edited(data, ("Whistle.", "Ring."), (">105<", ">106<"))).rules
    assert [(rule.content.number, rule.depth) for rule in rules[-3:]] == [("106", 2), ("L1", 0), ("200", 0)]


def test_each_box_holds_the_redline_of_its_day_and_none_is_imported(book):
    publish(book, "2021-01-01", {"OR.DEF.1": "Run at 30 km/h."})
    edition = publish(book, "2022-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    root = body(edition_as_word(edition))
    marked = [
        ["".join(mark.getparent().getparent().itertext()) for mark in root.iter(W + tag)] for tag in ("strike", "u")
    ]
    assert marked == [["40", "30"], ["30", "25"]]
    assert list(root.iter(f"{W}ins", f"{W}del")) == []
    assert_comes_back(edition)


def test_a_wide_table_has_room_for_each_number_and_comes_back_whole(book):
    data = edition_as_word(publish(book, "2021-01-01", {"103": WIDE}))
    cells = [cell for cell in body(data).iter(f"{W}tc") if "".join(cell.itertext()) == "1450"]
    assert min(int(cell.find(f"{W}tcPr/{W}tcW").get(f"{W}w")) for cell in cells) >= 4 * 100 + 160  # 9 pt, and padding
    assert contents(edited(data, ("1450", "1500")))["103"].text == WIDE.replace("1450", "1500")
    parts = unzipped(data)
    parts["word/document.xml"] = parts["word/document.xml"].replace(b"Level", b"Flat", 1)
    with pytest.raises(Refused, match=r"103.*no longer have the same first column"):
        read(zipped(parts))


def test_a_photograph_stands_upright_and_is_no_change_on_import(book):
    (exif := Image.Exif())[0x0112] = 6
    Image.new("RGB", (60, 20), "red").save(photo := BytesIO(), "JPEG", exif=exif)
    digest = add_image(book, photo.getvalue(), by=None).digest
    data = edition_as_word(publish(book, "2021-01-01", {"103": f"![A signal](image:{digest})"}))
    shown = Image.open(BytesIO(unzipped(data)[f"word/media/{digest}.jpeg"]))
    assert (shown.size, shown.getexif().get(0x0112, 1)) == ((20, 60), 1)
    assert not import_book(data, "book.docx", code="RB", by=None).is_written


def test_the_logo_and_the_covers_lines_are_not_imported(book):
    set_house_style(logo=picture(), cover_lines="Safety office", prepared_by="Rules office", by=None)
    assert_comes_back(book.editions.get())
    assert read(edition_as_word(book.editions.get())).images == {}


def test_hebrew_runs_leftward_around_its_latin_words(book):
    change_book(book, language="he", by=None)
    book.refresh_from_db()
    edition = publish(book, "2021-01-01", {"103": "עצור באזור ETCS מיד."})
    (line,) = [each for each in body(edition_as_word(edition)).iter(f"{W}p") if "ETCS" in "".join(each.itertext())][:1]
    runs = [("".join(run.itertext()), run.find(f"{W}rPr/{W}rtl") is not None) for run in line.iter(f"{W}r")]
    assert runs == [("עצור באזור ", True), ("ETCS", False), (" מיד.", True)]
    assert_comes_back(edition)
