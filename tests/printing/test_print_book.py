import re
from datetime import date

import pytest

from rulebook.content import Content, Local
from rulebook.editing.books import change_book
from rulebook.importing.books import import_book
from rulebook.printing.books import book_pdf
from rulebook.refusals import Refused
from rulebook.roles import find_role
from tests.books import draft, publish
from tests.printing.pdfs import barred_pages, edition_of, links, pages, reader, text


def test_the_book_has_a_cover_a_history_contents_and_pages_numbered_by_chapter(book, first):
    first.book = change_book(book, issuer="North Line", caution="Not for operational use", by=None)
    found = pages(book_pdf(first))
    assert list(found) == ["-", "i", "1-1", "2-1"]
    assert found["-"].startswith("North Line RB Test rules Edition 1 Valid from 2020-01-01 For All roles")
    assert "Modification history" in found["i"]
    assert "OR.DEF.2 Driver Watch the line ahead." in found["1-1"]
    assert "RB · Edition 1 · valid from 2020-01-01 Uncontrolled when printed · Not for operational use" in found["2-1"]
    assert re.search(r" 2-1 [0-9A-F]{6}$", found["2-1"])


def test_links_and_bookmarks_lead_across_chapters(first):
    pdf = book_pdf(first)
    assert ("2-1", "OR.DEF.1", "1-1") in links(pdf)
    read = reader(pdf)
    _, _, definitions, [caution], degraded, [passing] = read.outline
    assert [
        (mark.title, read.get_destination_page_number(mark)) for mark in (definitions, caution, degraded, passing)
    ] == [
        ("1 Definitions", 2),
        ("OR.DEF.10 Caution speed", 2),
        ("2 Degraded working", 3),
        ("100 Passing a marker", 3),
    ]


def test_every_piece_of_text_and_every_link_is_in_one_tag_tree(book):
    edition = publish(book, "2021-01-01", {"103": "Call:\n\n- the box\n\n| Line | Speed |\n|---|---|\n| Up | 40 |"})
    read = reader(book_pdf(edition))
    root = read.trailer["/Root"]["/StructTreeRoot"]
    numbers = root["/ParentTree"]["/Nums"]
    parents, kinds, tagged = dict(zip(numbers[::2], numbers[1::2], strict=True)), set(), set()

    def walk(reference, parent):
        tag = reference.get_object()
        assert tag.raw_get("/P").idnum == parent
        kinds.add(tag["/S"])
        for kid in tag["/K"]:
            if isinstance(kid, int):
                assert parents[tag["/Pg"]["/StructParents"]].get_object()[kid].idnum == reference.idnum
                tagged.add((tag.raw_get("/Pg").idnum, kid))
            elif kid.get_object()["/Type"] == "/OBJR":
                assert parents[kid.get_object()["/Obj"]["/StructParent"]].idnum == reference.idnum
            else:
                walk(kid, reference.idnum)

    walk(root["/K"][0], root.indirect_reference.idnum)
    assert numbers[::2] == sorted(parents)
    assert kinds >= {"/Document", "/H1", "/H2", "/P", "/L", "/Table", "/TH", "/Link"}
    assert tagged == {
        (page.indirect_reference.idnum, int(mark))
        for page in read.pages
        for mark in re.findall(rb"/MCID (\d+)", page.get_contents().get_data())
    }


def test_a_roles_book_has_its_rules_and_says_where_others_act(first):
    found = text(book_pdf(first, [find_role("Driver").pk]))
    assert "For Driver" in found
    assert "Call the signal box. One step here is for Signaller. 105" in found
    assert "Run at 40 km/h." in found
    assert "Log the caution." not in found


def test_a_bar_stands_beside_what_this_edition_changed_and_nothing_else(book):
    publish(book, "2021-01-01", {"OR.DEF.1": "Run at 30 km/h."})
    pdf = book_pdf(publish(book, "2022-01-01", {"103": "Ring the box.", "104": None}))
    assert barred_pages(pdf) == {"2-1": 2}
    assert "Change per 2022-01-01" in pages(pdf)["2-1"]
    assert "104 Signaller Deleted" in pages(pdf)["2-1"]


def test_every_page_of_an_edition_that_is_not_in_force_says_so(book, first):
    current, future = publish(book, "2021-01-01", {"103": "Ring."}), publish(book, "2999-01-01", {"103": "Phone."})
    for edition, warning in [
        (first, "NO LONGER IN FORCE"),
        (future, "NOT YET IN FORCE"),
        (draft(book, "2999-02-01", {}), "DRAFT: NOT IN FORCE"),
    ]:
        assert [warning in page for page in pages(book_pdf(edition)).values()] == [True] * 4
    assert "IN FORCE" not in text(book_pdf(current))


def test_a_procedure_prints_alone_on_pocket_paper(first):
    pdf = book_pdf(first, part="100", paper="a5")
    assert list(pages(pdf)) == ["1"]
    assert "Proceed as OR.DEF.1 says." in text(pdf)
    assert links(pdf) == []
    assert [round(side) for side in reader(pdf).pages[0].mediabox[2:]] == [420, 595]


def test_a_chapter_alone_keeps_its_page_numbers(first):
    assert list(pages(book_pdf(first, part="2"))) == ["2-1"]


def test_a_part_that_is_missing_or_for_another_role_is_refused(first):
    with pytest.raises(Refused, match="has no rule 999"):
        book_pdf(first, part="999")
    with pytest.raises(Refused, match="104 has no rule for this role"):
        book_pdf(first, [find_role("Driver").pk], part="104")


def test_the_archival_copy_declares_pdfa_and_carries_its_colour_profile(first):
    read = reader(book_pdf(first, archival=True))
    assert (read.xmp_metadata.pdfaid_part, read.xmp_metadata.pdfaid_conformance) == ("2", "U")
    assert read.trailer["/Root"]["/OutputIntents"][0]["/DestOutputProfile"].get_data()[36:40] == b"acsp"
    assert read.metadata.title == read.xmp_metadata.dc_title["x-default"] == "Test rules, 1"


def test_a_local_instruction_stands_beside_its_rule_with_its_area_and_dates(book):
    local = Local("RB", "OR.DEF.1", ("North",), date(2021, 1, 1), date(2021, 6, 30))
    page = pages(book_pdf(publish(book, "2021-01-01", {"L1": {"text": "Run at 10 km/h.", "local": local}})))["1-1"]
    assert (
        "Run at 40 km/h. L1 Local instruction: North. From 2021-01-01 to 2021-06-30. Supplements RB OR.DEF.1. "
        "Not in force on the day that this copy was made for. Run at 10 km/h."
    ) in page


def test_hundreds_of_tiny_chapters_run_on(db):
    edition = edition_of(*((None, Content(str(n), "heading", f"Box {n}")) for n in range(1, 41)))
    assert [label for label in pages(book_pdf(edition)) if label[0].isdigit()] == ["1", "2", "3"]


def test_an_unnumbered_chapter_among_numbered_ones_gets_a_letter(db):
    chapters = [Content("", "heading", "Preface"), Content("Part 4", "heading", "Speeds")]
    assert list(pages(book_pdf(edition_of(*((None, chapter) for chapter in chapters))))) == ["-", "i", "A-1", "4-1"]


def test_the_orf_prints_with_every_number_and_true_contents(db, samples):
    data = (samples / "orf-changes.md").read_bytes()
    edition = import_book(data, "orf-changes.md", code="ORF", publish=True, by=None).edition
    pdf = book_pdf(edition)
    found, words = pages(pdf), set(text(pdf).split())
    assert [number for number in edition.versions.values_list("number", flat=True) if number not in {"", *words}] == []
    contents = [(line, target) for page, line, target in links(pdf) if page.isalpha()]
    assert len(contents) > 60
    assert [line for line, target in contents if not line.endswith(f" {target}")] == []
    titles = [(line.split()[-2], target) for line, target in contents]
    assert [(word, target) for word, target in titles if word not in found[target].split()] == []


def test_a_local_instruction_can_be_printed_without_the_rule_that_it_supplements(book):
    local = Local("RB", "OR.DEF.1", (), date(2021, 1, 1))
    edition = publish(book, "2021-01-01", {"L1": {"text": "Run at 10 km/h.", "local": local}})
    assert "Supplements RB OR.DEF.1. Run at 10 km/h." in text(book_pdf(edition, part="L1"))
