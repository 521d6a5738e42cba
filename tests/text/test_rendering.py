import re
from concurrent.futures import ThreadPoolExecutor

import lxml.html
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.text.escaping import escape_text
from rulebook.text.links import Link
from rulebook.text.render import plain_text, render_text

DIGEST = "ab" * 32
FRAGMENTS = [
    *(
        "stop",
        "go",
        "7",
        " ",
        " ",
        "\n",
        "\n\n",
        "  ",
        "*",
        "**",
        "_",
        "~~",
        "`",
        "```",
        "\\",
        "[",
        "]",
        "(",
        ")",
        "!",
        "|",
    ),
    *("|-|", "<", ">", "# ", "- ", "+ ", "a) ", "4. ", ":", "&", ";", "<script>", '"', "javascript:", "\x02"),
]
TEXTS = st.lists(st.sampled_from(FRAGMENTS), max_size=25).map("".join)


def page(text, **options):
    return lxml.html.fragment_fromstring(render_text(text, **options), create_parent=True)


def words(text, path):
    return [" ".join(element.text_content().split()) for element in page(text).xpath(path)]


def test_a_list_may_start_on_the_very_next_line():
    assert words("You must:\n- stop\n- wait", "p | ul/li") == ["You must:", "stop", "wait"]


def test_two_spaces_nest_an_item():
    assert words("- check\n  - the lamp\n- go", "ul/li/ul/li") == ["the lamp"]


@pytest.mark.parametrize(
    ("text", "items"),
    [
        ("1. Stop\n2. Call\n3. Wait\n\nNote: be brief.\n\n4. Go", ["1. Stop", "2. Call", "3. Wait", "4. Go"]),
        ("Either:\na) stop\nb) go", ["a) stop", "b) go"]),
        ("(2) stop\n(5) go", ["(2) stop", "(5) go"]),
        ("7. stop\n7. wait\n3. go", ["7. stop", "7. wait", "3. go"]),
        ("ii. stop\niv. go", ["ii. stop", "iv. go"]),
        ("- a) stop\n- b) go", ["a) stop", "b) go"]),
        ("1. stop\n1. wait\n2. go", ["1. stop", "1. wait", "2. go"]),
    ],
)
def test_typed_numbers_and_letters_are_shown_each_on_its_own_line(text, items):
    assert words(text, "ol/li") == items


def test_a_list_whose_every_item_is_typed_1_is_counted():
    assert plain_text("1. stop\n   1. left\n   1. right\n1. go\n\nThen:\n\n1. rest") == (
        "1. stop\n1. left\n2. right\n2. go\nThen:\n1. rest"
    )


def test_an_indented_paragraph_stays_within_its_item():
    assert words("1. Stop.\n\n   Then wait.\n\nGo.", "ol/li/p") == ["Then wait."]


@pytest.mark.parametrize(
    "typed",
    [
        *("V_MAMODE<>127", "<40 km/h", "> 40 km/h", "+ 5 km/h", "<Driver>", "at/on*", "at/on*, up/down*, or neither"),
        *("______", "km ___ to ___", "___Name___", "---", "1*2*3", "(a+b)*(c+d)*(e)", "(*) or (*)", "2**3**4", "#5"),
        *("[1]: https://example.org", "[1](2)", "<!-- unsure -->", "<b>open", "R&D; &nosuch;", "C:\\rules", "a | b"),
        *("<script>alert(1)</script>", "[x](javascript:alert(1))", "[x](//example.org)", '<img src=x onerror="a()">'),
        *("![map](file:///etc/hostname)", "![map](https://example.org/map.png)", "![map](data:image/png;base64,AA)"),
    ],
)
def test_what_is_not_plainly_markup_shows_as_typed_and_is_inert(typed):
    assert [(element.tag, element.text) for element in page(typed).iterdescendants()] == [("p", typed)]


def test_an_indented_line_is_ordinary_text():
    assert render_text("    Stop **now**.") == "<p>Stop <strong>now</strong>.</p>"


def test_emphasis_and_the_few_tags_work():
    assert render_text("*a* ~~b~~ m<sup>2</sup> <u>c</u><br>`*d*` &lt;") == (
        "<p><em>a</em> <s>b</s> m<sup>2</sup> <u>c</u><br><code>*d*</code> &lt;</p>"
    )


def test_a_table_keeps_a_cell_that_its_header_lacks():
    assert words("Speeds:\n| Line | km/h |\n|---|--:|\n| Up \\| down | 40 | dry |", "//td[text()]") == [
        "Up | down",
        "40",
        "dry",
    ]


def test_an_empty_header_row_is_not_shown():
    assert words("| | |\n|---|---|\n| a | b |", "//tr") == ["ab"]


def test_a_stored_picture_is_shown_or_described():
    text = f"![The board](image:{DIGEST})"
    assert (
        render_text(text, image_url=lambda digest: f"/images/{digest[:4]}")
        == '<p><img src="/images/abab" alt="The board"></p>'
    )
    assert words(text, "p") == ["[The board]"]


def linking(pattern, kind):
    return lambda text: [Link(*found.span(), f"/{kind}", kind) for found in re.finditer(pattern, text)]


def test_a_link_may_run_across_emphasis_and_the_earlier_linker_wins():
    linkers = [linking("stop board", "reference"), linking("board|lamp", "term")]
    assert render_text("The **stop** board lamp", linkers=linkers) == (
        '<p>The <a class="reference" href="/reference"><strong>stop</strong> board</a> '
        '<a class="term" href="/term">lamp</a></p>'
    )


def test_no_link_is_made_within_a_typed_link():
    assert render_text("[lamp](https://example.org)", linkers=[linking("lamp", "term")]) == (
        '<p><a href="https://example.org">lamp</a></p>'
    )


@pytest.mark.parametrize("unit", ["[", "*a ", "<b>", "`a", "![a](", "|a", "_a_b", "```\n"])
def test_a_rule_of_nothing_but_unclosed_markup_keeps_its_words(unit):
    text = unit * (20_000 // len(unit))
    assert page(text).text_content().count("a") == text.count("a")


def test_threads_do_not_mix_their_texts():
    with ThreadPoolExecutor(4) as pool:
        rendered = list(pool.map(render_text, [f"**{at}** and *{at}*" for at in range(400)]))
    assert rendered == [f"<p><strong>{at}</strong> and <em>{at}</em></p>" for at in range(400)]


@settings(max_examples=300, deadline=None, derandomize=True)
@given(TEXTS)
def test_no_typed_word_vanishes_and_nothing_runs(text):
    rendered = page(text)
    assert re.sub(r"[\W_]", "", rendered.text_content()) == re.sub(r"[\W_]", "", text)
    assert not rendered.xpath("//script | //a | //img")


@settings(max_examples=300, deadline=None, derandomize=True)
@given(TEXTS)
def test_escaped_words_show_as_they_are(text):
    plain = text.replace("\x02", "").replace("- ", "-x")  # a dash that opens a line stays a bullet
    assert plain_text(escape_text(plain)).split() == plain.split()


def test_escaping_leaves_harmless_words_alone_and_keeps_a_cell_whole():
    assert escape_text("V_MAMODE<>127 at/on* [1]") == "V_MAMODE<>127 at/on* [1]"
    assert escape_text("a | *b*\nc", in_cell=True) == "a \\| \\*b\\*<br>c"


def test_an_escaped_backslash_survives_inside_two_styles():
    assert plain_text(r"~~*\\;*~~") == r"\;"
