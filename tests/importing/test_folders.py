"""A folder or zip of chapters is one book; XML is refused; an unknown kind of file is text."""

import hashlib
import json
from datetime import date

import pytest

from rulebook import limits
from rulebook.files.bundles import zip_folder
from rulebook.files.natural_order import in_natural_order
from rulebook.importing.books import no_progress
from rulebook.importing.opening.chapters import chapter_at
from rulebook.importing.sources import read_source
from rulebook.refusals import Refused
from tests.documents.files import at, docx, drawn, p, picture, style, zipped
from tests.importing.reading import read, texts, warnings

SHEDS, PITS = "# 1 Sheds\n\n1.1 Shut the doors.\n", "# 2 Pits\n\n2.1 Cover the pit.\n"


def book(files):
    return read(zipped(files), "Depot rules.zip")


def said(manuscript, words):
    return next(remark.source for remark in manuscript.remarks if words in remark.message)


def outline(manuscript):
    return [(rule.depth, rule.content.number, rule.content.title or rule.content.text) for rule in manuscript.rules]


@pytest.mark.parametrize(
    "names",
    [
        ["1.md", "02.md", "2a.md", "10.md"],
        ["1 Sheds.md", "2 Pits.md", "10 Roofs.md"],
        ["1.md", "1.2.md", "1.10.md"],
        ["index.html", "2.md", "2/index.md", "2/1.md", "2/10.md", "10/1.md"],
        ["chapter 9.md", "Chapter_10.md"],
        ["Part I.md", "Part IV.md", "Part V.md", "Part IX.md"],
        ["Annex A.md", "Annex C.md", "Annex I.md", "Annex L.md", "Annex V.md"],
        ["Übergang.md", "Weiche.md"],
    ],
)
def test_names_are_in_natural_order(names):
    assert in_natural_order(reversed(names)) == names


def test_chapters_of_any_format_are_one_book_and_places_name_their_file():
    word = docx(p("2 Pits", style="heading 1"), p("2.1 Cover the pit."), styles=style("heading 1"))
    manuscript = book(
        {
            "rules/10 Roofs.html": "<h1>10 Roofs</h1>\n<p>10.1 Wear a harness.",
            "rules/3 Cranes.csv": "number,title,text\n3,Cranes,\n3.1,,Lock the jib.",
            "rules/2 Pits.docx": word,
            "rules/1 Sheds.md": SHEDS,
        }
    )
    assert [(rule.depth, rule.content.number, rule.place) for rule in manuscript.rules] == [
        (0, "1", "1 Sheds.md, line 1"),
        (1, "1.1", "1 Sheds.md, line 3"),
        (0, "2", "2 Pits.docx, paragraph 1"),
        (1, "2.1", "2 Pits.docx, paragraph 2"),
        (0, "3", "3 Cranes.csv, row 2"),
        (1, "3.1", "3 Cranes.csv, row 3"),
        (0, "10", "10 Roofs.html, line 1"),
        (1, "10.1", "10 Roofs.html, line 2"),
    ]


def test_junk_is_passed_over_and_named():
    junk = dict.fromkeys(("__MACOSX/._1.md", "~$2.docx", ".DS_Store", ".git/HEAD", "site.css"), b"\x00\x05")
    manuscript = book({"1.md": SHEDS, "film.mp4": bytes(range(256)), "3.md": ""} | junk)
    assert said(manuscript, "no chapters") == "__MACOSX, ~$2.docx, .DS_Store, .git, site.css"
    assert [place for place, _ in warnings(manuscript)] == ["3.md", "film.mp4"]


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("text/1.md", '![Board](../Art/stop%20board.png "A title")'),
        ("text/1.md", "![Board](<../art/stop board.png>)"),
        ("text/1.md", "![Board][stop]\n\n[stop]: /art/stop%20board.png"),
        ("text/1.md", '<img width=40 alt="Board" src="..\\art\\stop board.png">'),
        ("1.html", "<img alt=Board src='art/stop%20board.png?v=2'>"),
    ],
)
def test_a_picture_beside_a_chapter_comes_in(name, shown):
    manuscript = book({name: f"R.1 Stop here: {shown}", "art/stop board.png": picture(), "art/spare.png": picture()})
    digest = hashlib.sha256(picture()).hexdigest()
    assert (texts(manuscript), list(manuscript.images)) == ({"R.1": f"Stop here: ![Board](image:{digest})"}, [digest])
    assert said(manuscript, "No chapter shows") == "art/spare.png"


def test_a_folder_reads_as_its_zip_and_nothing_outside_it_is_read(tmp_path):
    (folder := tmp_path / "rules").mkdir()
    (tmp_path / "outside.png").write_bytes(picture())
    (tmp_path / "outside.md").write_text(PITS)
    (folder / "1.md").write_text(f"{SHEDS}\n1.2 See ![](../outside.png) and ![]({tmp_path}/outside.png).")
    (folder / "2.md").symlink_to(tmp_path / "outside.md")
    manuscript = read(zip_folder(folder), "rules.zip")
    assert (list(texts(manuscript)), manuscript.images) == (["1", "1.1", "1.2"], {})
    assert said(manuscript, "not followed") == "2.md"


def test_each_file_has_its_own_encoding():
    polish = "R.2 Prędkość pociągu należy zmniejszyć, gdy sygnał jest wątpliwy."
    files = {
        "1.txt": "R.1 Am Überweg halten.".encode(),
        "2.txt": polish.encode("cp1250"),
        "3.txt": "R.3 Vent på færgen.".encode("utf-16"),
    }
    guessed = book(files)
    named = read_source(zipped(files), "b.zip", date(2026, 1, 1), "cp1250", no_progress)
    assert texts(guessed) == texts(named) == {"R.1": "Am Überweg halten.", "R.2": polish[4:], "R.3": "Vent på færgen."}
    assert [(place, "cp1250" in message) for place, message in warnings(guessed)] == [("2.txt", True)]
    assert warnings(named) == []


def test_a_chapters_own_title_heads_it_and_a_shared_one_names_the_book():
    own = book({"a.md": "---\ntitle: 1 Sheds\n---\n1.1 Shut up.", "b.md": "---\ntitle: 2 Pits\n---\n2.1 Cover up."})
    assert outline(own) == [(0, "1", "Sheds"), (1, "1.1", "Shut up."), (0, "2", "Pits"), (1, "2.1", "Cover up.")]
    assert "title" not in own.book
    shared = book({"1.md": f"---\ntitle: Depot\n---\n{SHEDS}", "2.md": f"---\ntitle: Depot\n---\n{PITS}"})
    assert (shared.book["title"], list(texts(shared))) == ("Depot", ["1", "1.1", "2", "2.1"])


def test_a_file_that_starts_in_mid_text_or_disagrees_on_the_edition_is_warned_of():
    manuscript = book({"1.md": f"---\nedition: A\n---\n{SHEDS}", "2.md": "---\nedition: B\n---\nThen lock them."})
    assert (manuscript.label, sorted(place for place, _ in warnings(manuscript))) == ("A", ["2.md", "2.md, line 4"])


def test_stated_chapters_keep_what_they_state():
    rules = [json.dumps({"rules": [{"number": n, "text": "Stop.", "roles": ["Guard"]}]}) for n in ("B", "A")]
    manuscript = book({"1.json": rules[0], "2.json": rules[1]})
    assert [(rule.content.number, rule.content.roles) for rule in manuscript.rules] == [
        ("B", ("Guard",)),
        ("A", ("Guard",)),
    ]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"1.md": SHEDS, "2.docx": docx("<w:p>")}, "2.docx: The Word file is damaged"),
        ({"1.md": SHEDS, "2.xml": "<book/>"}, "2.xml is XML"),
        ({"1.md": SHEDS, "2.doc": b"\xd0\xcf\x11\xe0"}, "2.doc is in an old Office format"),
        ({"1.md": SHEDS, "./1.md": PITS}, "two files named 1.md"),
        ({"logo.png": picture(), ".hidden.md": SHEDS}, "holds no chapters"),
        ({}, "holds no chapters"),
    ],
)
def test_a_folder_that_cannot_be_read_whole_is_refused(files, message):
    with pytest.raises(Refused, match=message):
        book(files)


def test_the_limits_are_for_all_chapters_together(monkeypatch):
    page = drawn(at(60, 700, "R.1 Shut the doors of the shed."))
    assert chapter_at(zipped({"b/1.pdf": page, "b/2.md": PITS}), "b.zip", "1.pdf, page 1") == page
    monkeypatch.setattr(limits, "PDF_PAGES", 1)
    with pytest.raises(Refused, match=r"2\.pdf: .* limit of 1 pages"):
        book({"1.pdf": page, "2.pdf": page})
    monkeypatch.setattr(limits, "UPLOAD_BYTES", 1000)
    with pytest.raises(Refused, match="together larger"):
        book({"1.md": SHEDS * 20, "2.md": PITS * 20})


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b"<BOOK><P>Stop.</P></BOOK>", "a.xml"),
        (b"<BOOK><P>Stop.</P></BOOK>\n", "a.txt"),
        ('<?xml version="1.0"?><section>Stop.</section>'.encode("utf-16"), "a"),
        (b'<?xml version="1.0"?><!-- rules --><BOOK/>', "a.html"),
    ],
)
def test_xml_is_refused_by_name_with_the_formats_that_are_read(data, name):
    with pytest.raises(Refused, match=r"is XML.*Word.*PDF"):
        read(data, name)


def test_xhtml_and_text_in_angle_brackets_are_no_xml():
    assert texts(read('\ufeff<?xml version="1.0"?><html><p>R.1 Stop.</p></html>', "a.xml")) == {"R.1": "Stop."}
    assert texts(read("<Draft>\n\nR.1 Stop.", "a.txt"))["R.1"] == "Stop."


@pytest.mark.parametrize(("name", "kind"), [("a.adoc", "files that end in .adoc"), ("RULES", "what kind of file")])
def test_an_unknown_kind_of_file_is_read_as_text_with_a_warning(name, kind):
    manuscript = read("R.1 Stop.", name)
    [(_, message)] = warnings(manuscript)
    assert (texts(manuscript), kind in message) == ({"R.1": "Stop."}, True)


def test_a_picture_in_a_markdown_chapters_html_table_comes_in():
    table = "<table><tr><td>Board<td>Means<tr><td><img src='stop.png'><td>Stop</table>"
    manuscript = book({"1.md": f"R.1 The boards are these.\n\n{table}\n", "stop.png": picture()})
    assert f"| ![](image:{hashlib.sha256(picture()).hexdigest()}) | Stop |" in texts(manuscript)["R.1"]
