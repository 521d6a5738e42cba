import json
from itertools import groupby

import lxml.html
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.redline.html import redline_html
from rulebook.redline.markdown import redline_markdown
from rulebook.redline.words import redline
from rulebook.text.render import render_text

FRAGMENTS = [
    *("stop", "the", "train", "40", "1 500", "km/h", " ", " ", " ", ".", ",", "\n", "\n\n", "\n- ", "\n  - ", "\n2. "),
    *("\n|a|b|\n|-|-|\n", "|", "**", "*", "<br>", "[x](/a)", "[x](/b)", f"![](image:{'a' * 64})"),
]
TEXTS = st.lists(st.sampled_from(FRAGMENTS), max_size=20)


@st.composite
def pairs(draw):
    old = draw(TEXTS)
    start, end = sorted(draw(st.tuples(st.integers(0, 20), st.integers(0, 20))))
    return "".join(old), "".join([*old[:start], *draw(TEXTS), *old[end:]])


def marks(old, new):
    return [(op, words) for op, words in redline(old, new) if op != "equal"]


def shown(html, without=()):
    root = lxml.html.fragment_fromstring(html, create_parent=True)
    for element in root.xpath(" | ".join(["//*[@class='address']", *(f"//{tag}" for tag in without)])):
        element.drop_tree()
    return "".join(root.text_content().split()), len(root.xpath("//img"))


@settings(max_examples=300, deadline=None, derandomize=True)
@given(pairs())
def test_without_the_insertions_it_is_the_old_text_and_without_the_deletions_the_new(pair):
    old, new = pair
    ops = redline(old, new)
    assert "".join(words for op, words in ops if op != "insert").split() == old.split()
    assert "".join(words for op, words in ops if op != "delete") == new


@settings(max_examples=200, deadline=None, derandomize=True)
@given(pairs())
def test_the_page_too_holds_both_texts_whole(pair):
    options = {"image_url": lambda digest: "/picture"}
    for text, side, other in zip(pair, ("old", "new"), ("ins", "del"), strict=True):
        expected = shown(render_text(text, **options))
        assert shown(redline_html(*pair, **options), [other]) == expected
        assert shown(redline_html(*pair, side=side, **options)) == expected


def test_the_sample_pairs_read_as_a_person_would_mark_them(samples):
    for pair in json.loads((samples / "redline-pairs.json").read_text()):
        ops = redline(pair["old"], pair["new"])
        changes = sum(is_marked for is_marked, _ in groupby(ops, lambda op: op[0] != "equal"))
        marked = sum(len(words.split()) for op, words in ops if op != "equal")
        assert changes <= pair["max_changes"], pair["name"]
        assert pair["max_marked_words"] is None or marked <= pair["max_marked_words"], pair["name"]


@pytest.mark.parametrize(
    ("old", "new"), [("40", "140"), ("2.5", "2.6"), ("1 500", "1 600"), ("-5", "5"), ("A.B.1", "A.B.2")]
)
def test_a_number_is_struck_and_inserted_whole(old, new):
    assert redline(f"Use {old} here.", f"Use {new} here.") == [
        ("equal", "Use "),
        ("delete", old),
        ("insert", new),
        ("equal", " here."),
    ]


def test_a_rewritten_phrase_is_one_struck_run_and_one_inserted_run():
    assert marks("You must walk along the whole train first.", "You must ring up the control room first.") == [
        ("delete", "walk along the whole train"),
        ("insert", "ring up the control room"),
    ]


def test_wrapping_is_no_change():
    assert marks("Stop the\ntrain.", "Stop  the train.") == []


def test_one_cell_among_thirty_like_rows_is_all_that_is_marked():
    rows = ["| Line | Up | Down |", "|---|---|---|", *["| Main | 40 | 60 |"] * 30]
    old, new = "\n".join(rows), "\n".join([*rows[:17], "| Main | 60 | 60 |", *rows[18:]])
    assert marks(old, new) == [("delete", "40"), ("insert", "60")]
    marked = lxml.html.fromstring(redline_html(old, new)).xpath("//del | //tbody/tr[16]/td[2]/ins")
    assert [(element.tag, element.text) for element in marked] == [("del", "40"), ("ins", "60")]


def test_items_are_aligned_before_their_words_are_compared():
    html = redline_html(
        "1. Stop the train.\n2. Call the box.", "1. Sound the horn.\n2. Stop the train.\n3. Call the **box** now."
    )
    assert [lxml.html.tostring(item, with_tail=False).decode() for item in lxml.html.fromstring(html)] == [
        '<li class="inserted"><span class="marker"><ins>1.</ins></span> <ins>Sound the horn.</ins></li>',
        '<li><span class="marker"><del>1.</del><ins>2.</ins></span> Stop the train.</li>',
        '<li><span class="marker"><del>2.</del><ins>3.</ins></span> Call the <del>box</del>'
        "<ins><strong>box</strong> now</ins>.</li>",
    ]


def test_a_table_whose_first_row_is_replaced_stays_one_table():
    html = redline_html("||\n|-|\n|a|\n|b|\n|k|", "||\n|-|\n|x|\n|y|\n|k|")
    assert html.count("<table>") == 1


def test_a_change_of_emphasis_alone_is_marked():
    assert redline_html("Do not go.", "Do **not** go.") == "<p>Do <del>not</del><ins><strong>not</strong></ins> go.</p>"


def test_a_change_of_link_address_alone_shows_both_addresses():
    root = lxml.html.fromstring(redline_html("See [the map](/north).", "See [the map](/south)."))
    assert [element.text_content() for element in root] == ["the map (/north)", "the map (/south)"]


def test_a_change_of_picture_alone_shows_both_pictures():
    old, new = (f"So: ![board](image:{digit * 64})" for digit in "12")
    assert redline_html(old, new, image_url=lambda digest: f"/{digest[0]}") == (
        '<p>So: <del><img src="/1" alt="board"></del><ins><img src="/2" alt="board"></ins></p>'
    )


def test_markup_in_a_redline_is_inert():
    assert redline_html("a", "<script>") == "<p><del>a</del><ins>&lt;script&gt;</ins></p>"


def test_one_word_is_found_in_a_paragraph_at_the_size_limit():
    old = " ".join(f"w{at}" for at in range(15_000))
    assert marks(old, old.replace(" w7000 ", " halt ")) == [("delete", "w7000"), ("insert", "halt")]


def test_unrelated_rules_at_the_size_limit_are_struck_and_inserted_whole():
    old, new = (" ".join(f"{letter}{at}" for at in range(15_000)) for letter in "ab")
    assert redline(old, new) == [("delete", old), ("insert", new)]


def test_markdown_keeps_lists_and_tables():
    old = "Take:\n\n- a **lamp**\n\n| Line | km/h |\n|---|---|\n| Up | 40 |"
    assert redline_markdown(old, old.replace("40", "25").replace("**\n", "**\n- a flag\n")) == (
        "Take:\n\n- a **lamp**\n- <ins>a flag</ins>\n\n| Line | km/h |\n| --- | --- |\n| Up | ~~40~~<ins>25</ins> |"
    )
