"""Footnotes, small capitals, raised and stressed words in a PDF."""

import pytest

from rulebook.importing.pdf.reader import read_pdf
from tests.documents.files import at, drawn, printed, shown
from tests.documents.test_pdf_figures import LONG, doubts


def cites(y, words, mark):
    return f"BT /F 10 Tf 60 {y} Td ({words}) Tj /F 6 Tf 4 Ts ({mark}) Tj 0 Ts ET\n"


def note(y, mark, words):
    return f"BT /F 5 Tf 60 {y} Td 3 Ts ({mark}) Tj /F 8 Tf 0 Ts ({words}) Tj ET\n"


def test_each_footnote_follows_the_rule_that_cites_it():
    page = cites(700, "2.1 Sand the rails.", 1) + cites(670, "2.2 Ring the bell.", 2) + at(60, 640, f"2.3 {LONG}.")
    page += note(120, 1, "Dry sand only, and never") + at(60, 110, "on points.", 8) + note(100, 2, "Or whistle.")
    document = read_pdf(drawn(page))
    assert shown(document) == [
        "2.1 Sand the rails.<sup>[1]</sup>",
        "<sup>[1]</sup> Dry sand only, and never on points.",
        "2.2 Ring the bell.<sup>[2]</sup>",
        "<sup>[2]</sup> Or whistle.",
        f"2.3 {LONG}.",
    ]
    assert not doubts(document)


def test_a_square_metre_cites_no_footnote():
    page = cites(700, "2.1 Sweep 4 m", 2) + cites(670, f"2.2 {LONG}.", 2) + note(100, 2, "By day.")
    assert shown(read_pdf(drawn(page))) == [
        "2.1 Sweep 4 m<sup>2</sup>",
        f"2.2 {LONG}.<sup>[2]</sup>",
        "<sup>[2]</sup> By day.",
    ]


def test_a_footnote_that_nothing_cites_carries_a_doubt_and_parts_no_paragraph():
    document = read_pdf(drawn(at(60, 200, f"{LONG} and") + note(100, 4, "By day."), at(60, 700, "whistles.")))
    assert (shown(document), doubts(document)) == (
        [f"{LONG} and whistles.", "<sup>4</sup>By day."],
        [("footnote", "page 1")],
    )


def test_a_chapter_in_small_capitals_is_a_heading_of_its_full_size():
    title = "BT /F 13 Tf 120 700 Td (S) Tj /F 10 Tf (ANDING) Tj /F 13 Tf ( G) Tj /F 10 Tf (EAR) Tj ET\n"
    block = read_pdf(drawn(at(60, 740, f"{LONG}.") + at(60, 700, "K 2", 13) + title + at(60, 680, f"{LONG}."))).blocks[
        1
    ]
    assert (block.kind, block.text, block.look.size) == ("heading", "K 2 SANDING GEAR", 13)


def test_a_long_index_is_lowered_and_its_letter_is_not_raised():
    assert shown(read_pdf(printed("<p>V<sub>permitted</sub>"))) == ["V<sub>permitted</sub>"]


def test_only_the_struck_part_of_a_word_is_struck():
    assert shown(read_pdf(drawn(at(60, 700, "4025 km/h") + "60 703 m 71 703 l S\n"))) == ["~~40~~25 km/h"]


def test_a_thin_space_before_a_unit_is_a_space():
    assert shown(read_pdf(drawn("BT /F 10 Tf 60 700 Td [(Run 25)-160(km.)] TJ ET\n"))) == ["Run 25 km."]


@pytest.mark.parametrize(
    ("before", "line", "kind"),
    [
        ("Then call out:", "Stand clear", "paragraph"),
        ("Stop at once.", "The brake must stay on", "paragraph"),
        ("Stop at once.", "Danger of death!", "paragraph"),
        ("Stop at once.", "Hand signals", "heading"),
    ],
)
def test_a_stressed_line_is_no_heading(before, line, kind):
    assert read_pdf(printed(f"<p>{before}<p><b>{line}</b><p>{LONG}.")).blocks[1].kind == kind


def test_a_long_number_is_parted_from_the_text_that_it_touches():
    texts = "The pilot rides in front.", "A lamp is shown.", "25 km/h is the limit."
    page = "".join(
        at(60, 700 - 20 * n, f"9.11.4.10.{n + 1}") + at(110.2, 700 - 20 * n, text) for n, text in enumerate(texts)
    )
    assert shown(read_pdf(drawn(page))) == [f"9.11.4.10.{n + 1} {text}" for n, text in enumerate(texts)]


def test_a_footnote_under_the_first_of_two_columns_goes_to_its_rule():
    words = "Keep a sharp lookout on the whole line."
    left = "".join(at(60, 700 - 30 * n, f"1.{n} {words}") for n in range(1, 6)) + cites(520, f"1.6 {words}", 1)
    right = "".join(at(320, 700 - 30 * n, f"2.{n} {words}") for n in range(1, 9))
    assert shown(read_pdf(drawn(left + note(490, 1, "By day.") + right)))[5:8] == [
        f"1.6 {words}<sup>[1]</sup>",
        "<sup>[1]</sup> By day.",
        f"2.1 {words}",
    ]
