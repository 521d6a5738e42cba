"""Numbers are offered in the pattern of their place, and renumbering takes children and citations along."""

import pytest

from rulebook.content import Content
from rulebook.editing.books import create_book
from rulebook.editing.numbering import next_number
from rulebook.editing.ordering import renumber_in_order
from rulebook.editing.places import Place
from rulebook.editing.renumbering import numbers_in_order
from rulebook.editing.rules import NumberTaken, add_rule, move_rule
from rulebook.editing.versions import version_in
from rulebook.editions import outline_of
from rulebook.refusals import Refused
from tests.books import amend, draft, publish_first, rule_id


def drafted(*rules):
    """Each is a parent, a number and perhaps a text."""
    book = create_book("N", "Numbers", by=None)
    publish_first(book, [(parent, Content(number, text=(*text, "Words.")[0])) for parent, number, *text in rules])
    return draft(book, "2099-01-01", {})


def place(edition, where, number):
    return Place(where, rule_id(edition, number))


def renumber(edition, identity):
    outline = outline_of(edition)
    shown = numbers_in_order(outline, outline.by_id[identity])
    renumber_in_order(edition, identity, shown, by=None, seen=version_in(edition, identity).token)


def numbers(edition):
    return [entry.content.number for entry in outline_of(edition)]


@pytest.mark.parametrize(
    ("family", "where", "anchor", "expected"),
    [
        ("3.1.3 3.1.4 3.1.6", "after", "3.1.3", "3.1.3a"),
        ("3.1.3 3.1.4 3.1.6", "before", "3.1.4", "3.1.3a"),
        ("3.1.3 3.1.4 3.1.6", "after", "3.1.4", "3.1.5"),
        ("3.1.3 3.1.4 3.1.6", "after", "3.1.6", "3.1.7"),
        ("3.1.3 3.1.4", "before", "3.1.3", "3.1.2"),
        ("3.1.1 3.1.2", "before", "3.1.1", "3.1.0"),
        ("3.1.3 3.1.3a 3.1.4", "after", "3.1.3a", "3.1.3b"),
        ("3.1.3 3.1.3a 3.1.3b", "after", "3.1.3a", "3.1.3aa"),
        ("3.1.3 3.1.3a", "after", "3.1.3", "3.1.3za"),
        ("3.1.3 3.1.3a", "after", "3.1.3a", "3.1.4"),
        ("3.1.3 3.1.3a", "under", "3.1.3a", "3.1.3a.1"),
        ("3.1.1 9.4 3.1.2", "after", "9.4", "3.1.1a"),
        ("3.1(1) 3.1(2)", "after", "3.1(1)", "3.1(1a)"),
        ("Art._3 Art._3-bis Art._4", "after", "Art. 3-bis", "Art. 3-ter"),
        ("2735 2736 2790", "after", "2735", "2791"),
    ],
)
def test_the_number_offered_fits_its_place(db, family, where, anchor, expected):
    edition = drafted((None, "3.1"), *(("3.1", number.replace("_", " ")) for number in family.split()))
    assert next_number(edition, place(edition, where, anchor)) == expected


def test_a_block_of_numbers_is_filled_before_the_book_is_counted_on(db):
    edition = drafted((None, "2030"), ("2030", "2031"), ("2030", "2032"), (None, "6000"), ("6000", "6007"))
    assert [next_number(edition, place(edition, "after", number)) for number in ("2031", "6007")] == ["2033", "6008"]


def test_sections_that_run_through_the_book_are_counted_across_chapters(db):
    edition = drafted((None, "I"), ("I", "§ 1"), (None, "II"), ("II", "§ 2"), ("§ 2", "§ 2(1)"))
    assert next_number(edition, place(edition, "under", "I")) == "§ 1a"
    renumber(edition, add_rule(edition, Content("§ 1a", text="New."), place(edition, "under", "I"), by=None))
    assert numbers(edition) == ["I", "§ 1", "§ 2", "II", "§ 3", "§ 3(1)"]


@pytest.fixture
def chapter(db):
    return drafted(
        (None, "3.1"),
        ("3.1", "3.1.1", "See 3.1.2 and 3.1.3, and the limit in 3.1.2.1."),
        ("3.1", "3.1.2", "Except as in 3.1.2.1."),
        ("3.1.2", "3.1.2.1"),
        ("3.1", "3.1.3", "As in 3.1.2."),
        ("3.1", "3.1.9"),
    )


def test_renumbering_after_an_insertion_moves_as_few_as_it_must_with_children_and_citations(chapter):
    renumber(chapter, add_rule(chapter, Content("3.1.1a", text="New."), place(chapter, "after", "3.1.1"), by=None))
    assert numbers(chapter) == ["3.1", "3.1.1", "3.1.2", "3.1.3", "3.1.3.1", "3.1.4", "3.1.9"]
    texts = [outline_of(chapter).find(number).content.text for number in ("3.1.1", "3.1.3", "3.1.4")]
    assert texts == ["See 3.1.3 and 3.1.4, and the limit in 3.1.3.1.", "Except as in 3.1.3.1.", "As in 3.1.3."]


@pytest.mark.parametrize(("moved", "where", "anchor"), [("3.1.2", "after", "3.1.3"), ("3.1.3", "before", "3.1.2")])
def test_two_rules_that_changed_places_change_numbers(chapter, moved, where, anchor):
    move_rule(chapter, identity := rule_id(chapter, moved), place(chapter, where, anchor), by=None)
    renumber(chapter, identity)
    assert numbers(chapter) == ["3.1", "3.1.1", "3.1.2", "3.1.3", "3.1.3.1", "3.1.9"]
    assert outline_of(chapter).find("3.1.1").content.text == "See 3.1.3 and 3.1.2, and the limit in 3.1.3.1."


def test_a_rule_moved_under_another_is_numbered_from_it(chapter):
    move_rule(chapter, identity := rule_id(chapter, "3.1.3"), place(chapter, "under", "3.1.1"), by=None)
    renumber(chapter, identity)
    assert numbers(chapter)[:3] == ["3.1", "3.1.1", "3.1.1.1"]


def test_a_deleted_rules_number_is_passed_over(chapter):
    amend(chapter, {"3.1.3": None})
    renumber(chapter, add_rule(chapter, Content("3.1.1a", text="New."), place(chapter, "after", "3.1.1"), by=None))
    assert numbers(chapter) == ["3.1", "3.1.1", "3.1.2", "3.1.4", "3.1.4.1", "3.1.3", "3.1.9"]


def test_a_typed_number_takes_children_and_citations_along(chapter):
    amend(chapter, {"3.1.2": {"number": "3.1.5"}})
    assert numbers(chapter)[2:4] == ["3.1.5", "3.1.5.1"]
    assert outline_of(chapter).find("3.1.5").content.text == "Except as in 3.1.5.1."
    assert outline_of(chapter).find("3.1.1").content.text == "See 3.1.5 and 3.1.3, and the limit in 3.1.5.1."


def test_a_child_does_not_take_another_rules_number_unasked(chapter):
    amend(chapter, {"3.1.5.1": "A stray."})
    with pytest.raises(NumberTaken, match=r"3\.1\.2\.1 would become 3\.1\.5\.1"):
        amend(chapter, {"3.1.2": {"number": "3.1.5"}})
    assert numbers(chapter)[2] == "3.1.2"


def test_steps_keep_their_serial_numbers(book):
    edition = draft(book, "2099-01-01", {"2": {"number": "10"}})
    assert numbers(edition)[5:8] == ["10", "100", "101"]
    with pytest.raises(Refused, match="do not follow their places"):
        renumber(edition, rule_id(edition, "103"))


def test_other_numbers_than_were_shown_are_refused(chapter):
    new = add_rule(chapter, Content("3.1.1a", text="New."), place(chapter, "after", "3.1.1"), by=None)
    with pytest.raises(Refused, match="changed while you were looking"):
        renumber_in_order(chapter, new, {new: "3.1.2"}, by=None, seen=version_in(chapter, new).token)


@pytest.mark.parametrize(
    ("after", "new", "expected"),
    [
        ("§ 1", "§ 1a", "Nach § 3 Absatz 2, § 3(2) und § 3."),
        ("§ 2(1)", "§ 2(1a)", "Nach § 2 Absatz 3, § 2(3) und § 2."),
    ],
)
def test_a_citation_of_a_paragraph_in_words_follows_too(db, after, new, expected):
    edition = drafted(
        (None, "§ 1", "Nach § 2 Absatz 2, § 2(2) und § 2."), (None, "§ 2"), ("§ 2", "§ 2(1)"), ("§ 2", "§ 2(2)")
    )
    renumber(edition, add_rule(edition, Content(new, text="Neu."), place(edition, "after", after), by=None))
    assert outline_of(edition).find("§ 1").content.text == expected


@pytest.mark.parametrize(
    ("old", "new", "expected"), [("§ 2", "§ 7", "Wie Absatz 2."), ("§ 2(2)", "§ 9(1)", "Wie § 9(1).")]
)
def test_a_paragraph_cited_from_its_own_section_follows_only_if_it_leaves(db, old, new, expected):
    edition = drafted((None, "§ 2"), ("§ 2", "§ 2(1)", "Wie Absatz 2."), ("§ 2", "§ 2(2)"))
    assert outline_of(amend(edition, {old: {"number": new}})).entries[1].content.text == expected


def test_jumps_follow_renumbered_steps(db):
    book = create_book("N", "Numbers", by=None)
    texts = ["If it is shut, go to step 4.3; otherwise skip to 4.2.", "Wait.", "Go."]
    steps = [("4", Content(f"4.{nth}", "step", text=text)) for nth, text in enumerate(texts, 1)]
    publish_first(book, [(None, Content("4", "procedure", "Gates")), *steps])
    edition = draft(book, "2099-01-01", {})
    renumber(edition, add_rule(edition, Content("4.1a", "step", text="Ring."), place(edition, "after", "4.1"), by=None))
    assert outline_of(edition).find("4.1").content.text == "If it is shut, go to step 4.4; otherwise skip to 4.3."
