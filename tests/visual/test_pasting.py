import base64
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from rulebook.content import Content
from rulebook.editing.places import Place
from rulebook.editing.rules import NumberTaken, add_rule
from rulebook.editions import outline_of
from rulebook.refusals import Refused
from rulebook.visual.clipboard import losses_in, read_clipboard, rules_in, text_of
from rulebook.visual.pasting import add_pasted_rules
from tests.books import draft
from tests.visual.clipboards import AS_PLAIN_TEXT, AS_RULE_TEXT, FROM_EXCEL, LIST_AND_TABLE, from_word, word_item


@pytest.mark.parametrize(
    ("html", "plain", "expected"),
    [
        (LIST_AND_TABLE, AS_PLAIN_TEXT, AS_RULE_TEXT),
        ("", AS_PLAIN_TEXT, AS_RULE_TEXT),
        (FROM_EXCEL, "", "| Load | Limit |\n| --- | --- |\n| 10<sup>3</sup> kg | ~~40~~ |"),
        (from_word("<p>10<sup>3</sup> m, <s>not</s> H<sub>2</sub></p>"), "", "10<sup>3</sup> m, ~~not~~ H<sub>2</sub>"),
        ("<ol type=a start=2><li>stop<ul><li>fully</ul><li>go</ol>", "", "b. stop\n  - fully\nc. go"),
        ("", "1.\tStop\na)\tlook\ni)\tleft\nb)\tlisten\n2.\tGo", "1. Stop\n  a) look\n    i) left\n  b) listen\n2. Go"),
        ("", "h) eighth\ni) ninth", "h) eighth\ni) ninth"),
        ("", "A line that was\nwrapped on paper.\nAnother.", "A line that was wrapped on paper.\n\nAnother."),
        ("", "Keep *these* stars\n# and this", "Keep \\*these\\* stars\n\n\\# and this"),
        ("", "\tDay\tNight\nQuay\t1|2\t", "|  | Day | Night |\n| --- | --- | --- |\n| Quay | 1\\|2 |  |"),
        ("<p></p>", "Only\tplain", "Only plain"),
    ],
    ids=range(11),
)
def test_what_is_pasted_keeps_its_shape(html, plain, expected):
    assert text_of(read_clipboard(html, plain)) == expected


def test_the_sample_has_two_sub_items_and_40_under_night(samples):
    text = text_of(read_clipboard("", (samples / "cases" / "paste-from-word.txt").read_text()))
    assert text.count("\n  - ") == 2
    assert text.endswith("|  | 40 |")


def test_what_could_not_be_kept_is_said():
    html = '<p>See <img src="file:///C:/clip_image001.png" alt="the board"></p>'
    html += "<table><tr><td colspan=2>Both</td></tr><tr><td>a</td><td>b</td></tr></table>"
    picture, merged = losses_in(pasted := read_clipboard(html, ""))
    assert picture.startswith("A picture was left out")
    assert merged.startswith("Merged cells")
    assert "[Picture: the board]" in text_of(pasted)


def test_more_than_a_rule_holds_is_refused():
    with pytest.raises(Refused, match="Import it as a file"):
        read_clipboard("", "Words.\n" * 40_000)


def test_a_picture_within_the_clipboard_joins_the_book(client, author, book):
    Image.new("RGB", (4, 4)).save(picture := BytesIO(), "PNG")
    html = f'<p><img alt="Board" src="data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}"></p>'
    client.force_login(author)
    address = f"/drafts/{draft(book, '2099-01-01', {}).pk}/write/paste"
    answer = client.post(address, {"html": SimpleUploadedFile("blob", html.encode())}).json()
    assert answer["text"] == f"![Board](image:{book.images.get().digest})"


NUMBERED = (
    "7.1\tStop at the gate, except as in 7.2.1.\n1. Look.\n2. Listen.\n7.2\tWait for the guard.\n7.2.1\tNot at night."
)


@pytest.mark.parametrize(
    ("html", "plain", "expected"),
    [
        ("", NUMBERED, ["7.1", "7.2", "7.2.1"]),
        ("", "First:\n1. Look.\n2. Listen.", ["", "1", "2"]),
        (from_word(word_item(1, "4.1", "Stop.", "Arial") + word_item(1, "4.2", "Go.", "Arial")), "", ["4.1", "4.2"]),
        ("", "1.5 m is the least.\n2.5 m is the most.", []),
        ("", "4.1 Only one.\nAnd more.", []),
        (LIST_AND_TABLE, "", []),
    ],
    ids=range(6),
)
def test_several_numbered_paragraphs_can_be_rules(html, plain, expected):
    assert [rule.number for rule in rules_in(read_clipboard(html, plain))] == expected


def test_pasted_rules_are_numbered_for_their_place_and_still_cite_each_other(book):
    edition = draft(book, "2099-01-01", {})
    here = Place("under", add_rule(edition, Content("3", "heading", "Gates"), Place(), by=None))
    add_pasted_rules(edition, rules_in(read_clipboard("", NUMBERED)), here, by=None, keep_numbers=False)
    assert [(e.content.number, e.depth, e.content.text) for e in outline_of(edition).entries[-3:]] == [
        ("3.1", 1, "Stop at the gate, except as in 3.2.1.\n\n1. Look.\n2. Listen."),
        ("3.2", 1, "Wait for the guard."),
        ("3.2.1", 2, "Not at night."),
    ]


def test_one_taken_number_leaves_none_of_the_pasted_rules(book):
    edition = draft(book, "2099-01-01", {"7.2": "Taken."})
    with pytest.raises(NumberTaken):
        add_pasted_rules(edition, rules_in(read_clipboard("", NUMBERED)), Place(), by=None, keep_numbers=True)
    assert not outline_of(edition).find("7.1")
