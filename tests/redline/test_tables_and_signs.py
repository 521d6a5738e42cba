import lxml.html
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.redline.alerts import alerts
from rulebook.redline.blocks import redline_blocks
from rulebook.redline.html import redline_html
from rulebook.redline.markdown import redline_markdown
from rulebook.redline.words import redline
from rulebook.templatetags.redlines import inserted


def table(*rows):
    lines = [f"| {' | '.join(row.split())} |" for row in rows]
    return "\n".join([lines[0], "|" + "---|" * len(rows[0].split()), *lines[1:]])


def marked(old, new):
    """A row a line, with -struck and +inserted words."""
    text = redline_markdown(old, new).replace("<ins>", "+").replace("</ins>", "")
    rows = [line.split("|") for line in text.split("\n") if "---" not in line]
    return [" ".join(cell.strip().replace("~~", "-", 1).replace("~~", "") or "." for cell in row[1:-1]) for row in rows]


def figures(old, new):
    return [(alert.old, alert.new) for alert in alerts(old, new) if alert.old and alert.new]


def test_a_column_that_goes_is_the_one_struck():
    old, new = table("Move Day Dusk Night", "Tow yes no no"), table("Move Day Night", "Tow yes no")
    assert marked(old, new) == ["Move Day -Dusk Night", "Tow yes -no no"]


def test_a_speed_that_changes_beside_a_new_column_is_marked_and_alerted():
    old, new = table("Line Freight", "Coast 80", "Hill 60"), table("Line Railcar Freight", "Coast 80 70", "Hill 60 50")
    assert marked(old, new) == ["Line +Railcar Freight", "Coast +80 -80+70", "Hill +60 -60+50"]
    assert figures(old, new) == [("80", "70"), ("60", "50")]
    assert [words.strip("| ") for op, words in redline(old, new) if op == "delete"] == ["80", "60"]


def test_a_speed_that_changes_beside_a_struck_column_is_marked_and_alerted():
    old, new = table("Line Railcar Freight", "Coast 80 60", "Hill 40 40"), table("Line Freight", "Coast 80", "Hill 40")
    assert marked(old, new) == ["Line -Railcar Freight", "Coast -80 -60+80", "Hill -40 40"]
    assert figures(old, new) == [("60", "80")]


def test_headers_that_change_places_over_the_same_figures_change_both_speeds():
    old, new = table("Line Day Night", "Coast 80 60"), table("Line Night Day", "Coast 80 60")
    assert sorted(figures(old, new)) == [("60", "80"), ("80", "60")]


def test_a_column_that_only_moves_raises_no_alert():
    assert alerts(table("Line Day Night", "Coast 80 60"), table("Line Night Day", "Coast 60 80")) == []


def test_a_reworded_header_keeps_its_column_and_quite_another_does_not():
    old = table("Line Freight", "Coast 80", "Hill 60")
    assert marked(old, table("Line Freights", "Coast 80", "Hill 50"))[1:] == ["Coast 80", "Hill -60+50"]
    assert marked(old, table("Line Railcar", "Coast 80", "Hill 50"))[1:] == ["Coast -80 +80", "Hill -60 +50"]


def test_a_row_goes_with_its_label_and_keeps_its_cells_under_their_headers():
    old, new = table("Line Up Down", "Coast 80 80", "Hill 60 60"), table("Line Snow Up Down", "Hill 30 80 80")
    assert marked(old, new) == ["Line +Snow Up Down", "-Coast . -80 -80", "Hill +30 -60+80 -60+80"]


def test_rows_that_are_only_counted_are_not_held_to_their_count():
    old, new = (
        table("No Act Who", "1 Stop Driver", "2 Call Guard"),
        table("No Act Who", "1 Look All", "2 Stop Driver", "3 Call Guard"),
    )
    assert marked(old, new)[1:] == ["+1 +Look +All", "-1+2 Stop Driver", "-2+3 Call Guard"]


@st.composite
def speeds(draw):
    heads, lines = (
        draw(st.lists(st.sampled_from(names), min_size=1, unique=True))
        for names in (["Day", "Fog", "Snow"], ["Coast", "Hill", "Quay"])
    )
    values = {(line, head): draw(st.sampled_from(["40", "60"])) for line in lines for head in heads}
    return values, table(
        " ".join(["Line", *heads]), *(" ".join([line, *(values[line, h] for h in heads)]) for line in lines)
    )


@settings(max_examples=150, deadline=None, derandomize=True)
@given(speeds(), speeds())
def test_a_speed_that_changed_never_stands_unmarked(old, new):
    (before, old_text), (after, new_text) = old, new
    for row in redline_blocks(old_text, new_text):
        for cell in row.cells[1:] if row.new and row.new.kind == "row" else ():
            place = row.new.cells[0][0].text, cell.head.title()
            if [op for op, _ in cell.stretches] == ["equal"] and place in before:
                assert before[place] == after[place]
    ops = redline(old_text, new_text)
    assert "".join(words for op, words in ops if op != "insert").split() == old_text.split()


@pytest.mark.parametrize("sign", [">", "<", "+", ">="])
def test_an_inserted_sign_is_set_apart_from_the_underline(sign):
    for html in (redline_html("At 40 t.", f"At {sign}40 t."), inserted(f"{sign} 40 <b>t</b>")):
        assert lxml.html.fromstring(html).xpath("//ins/span[@class='sign']/text()")[0] == sign
