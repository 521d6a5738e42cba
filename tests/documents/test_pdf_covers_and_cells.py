"""Words under pictures and shapes, in narrow cells, on bold covers and in tables that float."""

import pytest

from tests.documents.files import at, drawn, printed
from tests.importing.reading import read, texts

RULES = at(60, 740, "1.1 Stop at the gate.") + at(60, 660, "1.2 Sound the horn.") + at(60, 728, "Run at 40.")
RULED = "table { border-collapse: collapse } td { border: 1px solid; padding: 2px; overflow-wrap: anywhere }"


def doubts(rule):
    return [(doubt.cause, doubt.source) for doubt in rule.doubts]


def test_words_under_a_rounded_shape_are_left_out_with_a_doubt():
    shape = "1 g 55 722 m 250 722 l 256 722 256 738 250 738 c 55 738 l 49 738 49 722 55 722 c f"
    rule = read(drawn(RULES + shape), "book.pdf").rules[0]
    assert (rule.content.text, doubts(rule)) == ("Stop at the gate.", [("hidden", "Run at 40.")])


def test_a_word_under_a_picture_is_left_out():
    manuscript = read(drawn(RULES + "q 18 0 0 12 89 725 cm /Scan Do Q"), "book.pdf")
    text = manuscript.rules[0].content.text
    assert "Run at" in text
    assert "40." not in text
    assert ("Hidden text was left out.", "40.") in [(each.message, each.source) for each in manuscript.remarks]


@pytest.mark.parametrize(
    "paint",
    [
        "q 55 700 m 300 700 l 300 738 l h W n 1 g 50 700 300 38 re f Q",
        "q 400 100 20 20 re W n 1 g 55 724 60 13 re f Q",
        "q 50 715 300 30 re 52 718 296 25 re W* n 50 715 300 30 re f Q",
    ],
    ids=["cut to a corner", "cut off", "cut to a frame"],
)
def test_words_come_in_where_the_paint_above_them_is_cut_away(paint):
    rule = read(drawn(RULES + paint), "book.pdf").rules[0]
    assert (rule.content.text, doubts(rule)) == ("Stop at the gate.\n\nRun at 40.", [])


def test_a_scan_may_lie_over_its_words():
    lines = "".join(at(60, 740 - 30 * count, f"1.{count} Stop at the gate and wait there.") for count in range(1, 7))
    assert len(texts(read(drawn(lines + "q 595 0 0 842 0 0 cm /Scan Do Q"), "book.pdf"))) == 6


def test_a_word_that_a_cell_broke_is_mended_as_the_book_spells_it_or_doubted():
    rows = "".join(
        f"<tr><td style='width:1.9cm'>{who}<td>5 km/h" for who in ("Who", "Fahrdienstleiter", "Infrastructure staff")
    )
    table = f"<table style='table-layout:fixed;width:7cm'>{rows}</table>"
    rule = read(printed(f"<p>1.1 Tell the Fahrdienstleiter now.</p>{table}<p>1.2 Go.</p>", RULED), "book.pdf").rules[0]
    assert "| Fahrdienstleiter | 5 km/h |" in rule.content.text
    assert doubts(rule) == [("hyphen", "Infrastructur e")]


@pytest.mark.parametrize(
    "title",
    ["<p>Quarry Rule Book</p><br>", "<h1>Quarry</h1><h1>Rule Book</h1>", "<h1>Quarry Rule Book</h1>"],
    ids=["plain", "on two lines", "large"],
)
def test_a_cover_in_bold_makes_no_headings(title):
    cover = f"<div style='font-weight:bold'>{title}<p>Issue 4</p><br><p>1 March 2027</p><br><p>Head Office</p></div>"
    rules = "<h2 style='break-before:page'>1 Gates</h2><p>1.1 Stop at the gate and wait there for the shunter.</p>"
    manuscript = read(printed(f"{cover}{rules}<p>1.2 Sound the horn before the wagons move away.</p>"), "book.pdf")
    assert [rule.content.number for rule in manuscript.rules] == ["1", "1.1", "1.2"]
    assert (manuscript.book["title"], manuscript.label) == ("Quarry Rule Book", "4")


def test_a_table_stays_where_each_chapter_has_one_of_that_number():
    table = "<table><tr><td>Line<td>Most<tr><td>Up<td>40<tr><td>Down<td>25</table>"
    first = f"<h2>1 Loads</h2><p>1.1 See Table 1.</p><p>Table 1: Loads</p>{table}"
    second = f"<h2>2 Fog</h2><p>2.1 Keep to these speeds.</p><p>Table 1: Speeds</p>{table}<p>2.2 Go home.</p>"
    assert "Table 1: Speeds" in texts(read(printed(first + second, RULED), "book.pdf"))["2.1"]
