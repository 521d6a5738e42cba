import pytest

from rulebook.editing.replacing import find_occurrences, replace_term
from rulebook.editions import outline_of
from rulebook.refusals import Refused
from tests.books import amend, draft


def replace_all(edition, term, replacement, by):
    keys = [occurrence.key for occurrence in find_occurrences(edition, term, replacement)]
    replace_term(edition, term, replacement, keys, by=by, seen_stamp=edition.stamp)
    return outline_of(edition).find("103").content.text


@pytest.mark.parametrize(
    ("text", "term", "replacement", "expected"),
    [
        ("Timetable, timetable, timetables.", "timetable", "work plan", "Work plan, work plan, timetables."),
        ("Run at 40, not 140, 1.40 or 40.5.", "40", "25", "Run at 25, not 140, 1.40 or 40.5."),
        ("Ring the train\ndescriber.", "train describer", "panel", "Ring the panel."),
        ("[plan](https://example.org/plan)", "plan", "chart", "[chart](https://example.org/plan)"),
        ("Use a.c. here, not abcd.", "a.c.", r"\1 d.c.", r"Use \1 d.c. here, not abcd."),
    ],
)
def test_whole_words_are_replaced(book, author, text, term, replacement, expected):
    assert replace_all(draft(book, "2099-01-01", {"103": text}), term, replacement, author) == expected


def test_only_ticked_occurrences_are_replaced(client, book, author):
    edition = draft(book, "2099-01-01", {})
    client.force_login(author)
    address = f"/drafts/{edition.pk}/replace?term=marker&replacement=board"
    title, _text = client.get(address).context["page"]
    client.post(address, {"stamp": edition.stamp, "occurrence": [title.key]})
    outline = outline_of(edition)
    assert outline.find("100").content.title == "Passing a board"
    assert outline.find("101").content.text == "The train stands at a marker."


def test_a_stale_preview_replaces_nothing(book, author):
    edition = draft(book, "2099-01-01", {})
    stamp, keys = edition.stamp, [occurrence.key for occurrence in find_occurrences(edition, "marker", "board")]
    amend(edition, {"101": "Marker first."})
    with pytest.raises(Refused, match="changed after this preview"):
        replace_term(edition, "marker", "board", keys, by=author, seen_stamp=stamp)
