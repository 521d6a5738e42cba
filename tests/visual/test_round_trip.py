"""Opening and saving changes nothing, and editing one word changes only that word."""

import copy
import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.content import tidy_text
from rulebook.refusals import Refused
from rulebook.text.blocks import parse_text
from rulebook.text.render import render_text
from rulebook.visual.documents import blocks_in, document_of
from rulebook.visual.parts import parts_of
from rulebook.visual.round_trip import markdown_of
from tests.visual.texts import AWKWARD, DIGEST, only_that_word_changed, sample_texts, text_nodes, with_one_word_changed


def edited(text, old, new):
    document = document_of(text)
    node = next(node for node in text_nodes(document) if old in node["text"])
    node["text"] = node["text"].replace(old, new, 1)
    return markdown_of(document, text)


def words(text, *marks):
    return {"type": "text", "text": text, "marks": [{"type": mark} for mark in marks]}


def paragraph(*content, **attributes):
    nodes = [words(each) if isinstance(each, str) else each for each in content]
    return {"type": "paragraph", "attrs": attributes, "content": nodes}


def document(*content):
    return {"type": "doc", "content": list(content)}


@pytest.mark.parametrize("text", AWKWARD)
def test_each_word_of_an_awkward_text_changes_alone(text):
    assert markdown_of(document_of(text), text) == text
    for seed in range(12):
        if change := with_one_word_changed(document_of(text), random.Random(seed)):
            assert only_that_word_changed(text, markdown_of(change[0], text), change[1])


@pytest.mark.parametrize(
    ("text", "old", "new", "expected"),
    [
        ("Run at <b>40</b> km/h,\n  and __no__ more.", "40", "25", "Run at <b>25</b> km/h,\n  and __no__ more."),
        ("1. stop\n1. look\n1. go", "look", "listen", "1. stop\n1. listen\n1. go"),
        ("a|b\n-|-:\n40   |60", "60", "80", "a|b\n-|-:\n40   |80"),
        ("Keep __left__ of at/on*.", "Keep", "*Stay*", r"\*Stay* __left__ of at/on*."),
        ("Stop here.", "Stop", "4. Stop", r"4\. Stop here."),
        ("> Go on.", "Go", "40", "> &#52;0 on."),
        ("| a | b |\n|-|-|\n| c | d |", "c", "c | e", "| a | b |\n|-|-|\n| c \\| e | d |"),
    ],
)
def test_an_edit_keeps_the_spelling_around_it(text, old, new, expected):
    assert edited(text, old, new) == expected


def test_a_new_item_lines_up_with_its_neighbours_and_ends_a_counted_list():
    text = "Do this:\n1. _stop_\n    * brake\n1. go"
    changed = document_of(text)
    changed["content"].insert(3, paragraph("horn", marker="•", depth=1))
    assert markdown_of(changed, text) == "Do this:\n1. _stop_\n    * brake\n    - horn\n1. go"
    changed["content"].append(paragraph("report", marker="3."))
    assert markdown_of(changed, text) == "Do this:\n1. _stop_\n    * brake\n    - horn\n2. go\n3. report"


def test_emphasis_taken_off_half_a_phrase_leaves_the_wrapping_and_other_marks():
    text = "<b>Stop now</b> and\n_wait_."
    changed = document_of(text)
    changed["content"][0]["content"][0:1] = [words("Stop", "strong"), words(" now")]
    assert markdown_of(changed, text) == "<b>Stop</b> now and\n_wait_."


def test_stray_spaces_and_empty_paragraphs_are_no_change():
    assert markdown_of(document(paragraph(" Stop  here. "), paragraph(), paragraph(marker="a)")), "Stop\nhere.") == (
        "Stop\nhere."
    )


def test_an_emptied_document_is_no_text():
    assert markdown_of(document(paragraph()), "Stop.") == ""


def test_what_looks_like_markup_stays_words():
    typed = [
        "**two**",
        "<sup>x</sup>",
        "- dash",
        "# five",
        "a) one",
        "&amp;",
        r"C:\*",
        "[a](https://example.org)",
        "```",
    ]
    html = render_text(markdown_of(document(*map(paragraph, typed))))
    assert html.split("\n") == [
        f"<p>{t.replace('&', '&amp;').replace('<', '&lt;').replace('>', '&gt;')}</p>" for t in typed
    ]


@pytest.mark.parametrize(
    ("nodes", "why"),
    [
        ([paragraph("one", marker="1."), paragraph("two", marker="1.")], "“two” would not read .* every item is 1."),
        ([paragraph("one", marker="Step")], "“Step” cannot mark an item"),
        ([paragraph(words("a`b", "code"))], "cannot have `"),
        ([paragraph(words("x") | {"marks": [{"type": "link", "attrs": {"href": "javascript:x"}}]})], "Check its link"),
        ([paragraph("word " * 20_001)], "the limit is 100,000"),
    ],
)
def test_what_would_read_otherwise_is_refused(nodes, why):
    with pytest.raises(Refused, match=why):
        markdown_of(document(*nodes))


@pytest.mark.parametrize(
    "sent",
    ["", "[]", "null", "[" * 5000, document({"type": "video"}), document(paragraph(words("x", "blink"))), document(7)],
    ids=range(7),
)
def test_what_is_no_document_is_refused(sent):
    with pytest.raises(Refused, match="cannot hold"):
        markdown_of(sent, "Stop.")


PIECES = [
    *("stop", "look", "40", "km/h", "über", "a_b", "at/on*", "<40", "&lt;", "&nbsp;", r"\*", "1*2", "(x)", "|", "~"),
    *("**go**", "<b>on</b>", "_so_", "*it is*", "~~not~~", "m<sup>2</sup>", "`x y`", "<br>", "***both***"),
    *("[the map](https://example.org/m)", "<https://example.org>", f"![a board](image:{DIGEST})"),
]
OPENINGS = ["", "", "- ", "* ", "  - ", "    + ", "1. ", "1. ", "a) ", "  (aa) ", "## ", "> ", "> - ", "  "]
lines = st.builds(
    lambda opening, pieces: opening + " ".join(pieces),
    st.sampled_from(OPENINGS),
    st.lists(st.sampled_from(PIECES), min_size=1, max_size=6),
)
tables = st.builds(lambda a, b: f"| {a} | up |\n|:-:|--|\n|{b}|   down |", *[st.sampled_from(PIECES)] * 2)
texts = st.lists(st.one_of(lines, lines, st.just(""), tables), max_size=7).map(lambda all: tidy_text("\n".join(all)))


@settings(max_examples=200, deadline=None, derandomize=True)
@given(texts, st.randoms(use_true_random=False))
def test_any_text_opens_and_saves_unchanged_and_one_word_changes_alone(text, chance):
    assert markdown_of(document_of(text), text) == text
    is_quantity = re.search(r"[+>] 40", text)  # with a word for the figure, the sign would need a backslash
    if not is_quantity and (change := with_one_word_changed(document_of(text), chance)):
        assert only_that_word_changed(text, markdown_of(change[0], text), change[1])


@settings(max_examples=150, deadline=None, derandomize=True)
@given(texts, texts, st.randoms(use_true_random=False))
def test_any_mixture_of_two_documents_is_saved_as_it_reads(one, other, chance):
    nodes = copy.deepcopy([*document_of(one)["content"], *document_of(other)["content"]])
    chance.shuffle(nodes)
    for nth, node in enumerate(nodes):
        if re.match(r"\d", node.get("attrs", {}).get("marker", "")):
            node["attrs"]["marker"] = f"{nth + 1}."
    for node in text_nodes(mixed := document(*nodes)):
        if chance.random() < 0.2:
            node["marks"] = [{"type": chance.choice(["strong", "em", "sup", "s", "u"])}]
    assert parts_of(parse_text(markdown_of(mixed, one))) == parts_of(blocks_in(mixed))


def test_every_rule_of_the_samples(samples, db):
    chance, count = random.Random(14), 0
    for text in sample_texts(samples):
        assert markdown_of(document_of(text), text) == text
        if change := with_one_word_changed(document_of(text), chance):
            assert only_that_word_changed(text, markdown_of(change[0], text), change[1])
            count += 1
    assert count > 800
