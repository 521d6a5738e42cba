import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.editing.as_seen import Swap, as_seen, swapped
from rulebook.editing.replacing import find_occurrences
from tests.books import amend, draft
from tests.editing.test_replacing import replace_all

SPEED = ("15 km/h", "10 km/h")
TABLE = "| Line | Speed |\n|:--|--:|\n| Up | {} |"
CASES = [
    ("At **15** km/h.", *SPEED, "At **10** km/h."),
    ("At ~~20~~15 km/h, not ~~15 km/h~~ 115 km/h.", *SPEED, "At ~~20~~10 km/h, not ~~10 km/h~~ 115 km/h."),
    ("At 15km/h.", *SPEED, "At 10 km/h."),
    ("At 15\u00a0km/h, 15\u202fkm/h, 15&nbsp;km/h.", *SPEED, "At 10\u00a0km/h, 10\u202fkm/h, 10&nbsp;km/h."),
    ("At <u>15</u> *km/h* or 1<b>5</b><br>km/h.", *SPEED, "At <u>10</u> *km/h* or 10<br>km/h."),
    ("At [15](/a/15) km/h.", *SPEED, "At [10](/a/15) km/h."),
    ("15. At 15 km/h.\n16. Stop.", "15", "10", "15. At 10 km/h.\n16. Stop."),
    ("> At 15\n> km/h.", *SPEED, "> At 10\n> km/h."),
    (TABLE.format("**15 km/h**"), *SPEED, TABLE.format("**10 km/h**")),
    (TABLE.format("15 km/h"), "15 km/h", "a|b", TABLE.format("a\\|b")),
    ("At 15 km/h or 15km/h.", "15km/h", "15 km/h", "At 15 km/h or 15 km/h."),
    ("At 15km/h.", "15", "10", "At 10km/h."),
    ("At 15km/h.", "km/h", "mph", "At 15mph."),
    ("At **15** km/h.", "15 km/h", "walking pace", "At **walking pace**."),
    ("At 15 **km/h** only.", "15 km/h", "walking pace", "At walking pace only."),
    ("At 15 **km/h only**.", "15 km/h", "walking pace", "At **walking pace only**."),
    ("Go **very** slowly.", "very", "", "Go  slowly."),
    ("The sig\u00adnaller’s desk.", "signaller's desk", "signaller's panel", "The sig\u00adnaller’s panel."),
    ("Over 5 m<sup>2</sup>.", "5 m²", "8 m²", "Over 8 m<sup>2</sup>."),
    ("Over 5 m2.", "m2", "m<sup>2</sup>", "Over 5 m<sup>2</sup>."),
    ("<b>Press</b> b.", "b", "c", "<b>Press</b> c."),
    ("入換は15km/h以下。", *SPEED, "入換は10 km/h以下。"),
]


def test_a_term_is_found_however_it_is_set_and_only_what_differs_is_rewritten(book, author):
    edition = draft(book, "2099-01-01", {})
    results = [replace_all(amend(edition, {"103": text}), term, new, author) for text, term, new, _ in CASES]
    assert results == [expected for *_, expected in CASES]


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("At 1**15** km/h or 1.15 km/h.", "15 km/h"),
        ("Within 1 500 m.", "500 m"),
        ("Over 10<sup>3</sup> t.", "103"),
        ("- At 15\n- km/h", "15 km/h"),
        ("| 15 | km/h |\n|-|-|", "15 km/h"),
        ("See 15a.", "15"),
        ("A <strong>bell</strong>.", "strong"),
    ],
)
def test_what_a_reader_does_not_see_as_the_term_is_not_found(book, text, term):
    assert find_occurrences(draft(book, "2099-01-01", {"103": text}), term, "x") == []


def test_the_preview_shows_no_markup(book):
    [found] = find_occurrences(draft(book, "2099-01-01", {"103": "- Run at **15** km/h\n- *Stop*"}), *SPEED)
    assert found.in_context == ("Run at ", "15 km/h", " · Stop")


FRAGMENTS = [
    "stop",
    "stop",
    " ",
    " ",
    "**",
    "*",
    "<u>",
    "</u>",
    "\n- ",
    "\n\n",
    "|",
    "\n|a|\n|-|\n|",
    "[",
    "](/stop)",
    "&amp;",
]


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join))
def test_one_word_for_another_changes_that_word_and_no_markup(text):
    seen = as_seen(text)
    if (at := seen.rfind("stop")) >= 0:
        result = swapped(text, [Swap(at, at + 4, "halt")])
        assert (as_seen(result), result.replace("halt", "stop")) == (f"{seen[:at]}halt{seen[at + 4 :]}", text)
