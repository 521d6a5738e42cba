"""Splitting, joining, re-nesting and labelling rules."""

import random
import re
from contextlib import suppress

import pytest
from django.core.exceptions import PermissionDenied

from rulebook.content import Content
from rulebook.editing.books import create_book
from rulebook.editing.cutting import cut_text, joined_text, without_number
from rulebook.editing.drafts import start_draft
from rulebook.editing.joining import join_rules, next_rule
from rulebook.editing.labelling import set_kind, set_roles
from rulebook.editing.nesting import nest_rules
from rulebook.editing.places import Place
from rulebook.editing.rules import ChangedMeanwhile, NumberTaken, add_rule
from rulebook.editing.selection import token_of
from rulebook.editing.splitting import make_heading, make_numbered_rule, split_rule
from rulebook.editing.versions import version_in
from rulebook.editions import outline_of
from rulebook.models import RuleVersion
from rulebook.refusals import Refused
from rulebook.text.render import plain_text
from tests.books import amend, draft

PICTURE = f"![A plan](image:{'a' * 64})"


def new_draft(*rules):
    """Each rule is its parent's number and a Content."""
    edition, ids = start_draft(create_book("NB", "New rules", by=None), "1", by=None), {}
    for parent, content in rules:
        ids[content.number] = add_rule(edition, content, Place("under", ids.get(parent)), by=None)
    return edition


def seen(edition, *numbers):
    return {entry.rule_id: token_of(entry) for entry in map(outline_of(edition).find, numbers)}


def at(operation, edition, address, words, by=None, **options):
    entry = outline_of(edition).find(address)
    place = entry.content.text.index(words)
    return operation(edition, entry.rule_id, place, by=by, seen=token_of(entry), **options)


def join(edition, number, **options):
    first = outline_of(edition).find(number)
    second = next_rule(outline_of(edition), first)
    tokens = {"seen": token_of(first), "seen_next": token_of(second)}
    join_rules(edition, first.rule_id, second.rule_id, by=None, **tokens, **options)


def shape(edition):
    return [(e.depth, e.content.number, e.content.title or e.content.text) for e in outline_of(edition)]


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Stop. ^Then call.", ("Stop.", "Then call.")),
        ("**Stop. ^Then call.** Wait.", ("**Stop.**", "**Then call.** Wait.")),
        ("Stop. **^Then** call.", ("Stop.", "**Then** call.")),
        ("Cool to ^- 5 degrees.", ("Cool to", "\\- 5 degrees.")),
        ("- one\n  ^- two\n  - three", ("- one", "- two\n- three")),
        ("- one\n- ^two", ("- one", "- two")),
        ("|A|B|\n|-|-|\n|1|2|\n^|3|4|", ("|A|B|\n|-|-|\n|1|2|", "|A|B|\n|-|-|\n|3|4|")),
    ],
)
def test_a_cut_keeps_how_the_words_are_set(text, parts):
    assert cut_text(text.replace("^", ""), text.index("^")) == parts


@pytest.mark.parametrize(
    "text", [PICTURE.replace("plan", "^plan"), "[the ^map](https://example.org)", "|A|B|\n|-|-|\n|1|^2|", "1. a\n^1. b"]
)
def test_a_cut_that_would_change_what_is_read_is_refused(text):
    with pytest.raises(Refused, match="cannot be cut"):
        cut_text(text.replace("^", ""), text.index("^"))


@pytest.mark.parametrize(
    ("text", "rest"),
    [("**1.2** Go.", "Go."), ("**1.2 Go.**", "**Go.**"), ("1.2Go.", "Go."), ("1.2. Go.", "Go."), ("1.25 m", "1.25 m")],
)
def test_only_the_whole_number_moves_to_the_margin(text, rest):
    assert without_number(text, "1.2") == rest


def test_a_join_makes_no_emphasis_and_counts_no_list_anew():
    assert joined_text("Stop *unless", "told* to go.", run_on=True) == "Stop *unless\n\ntold* to go."
    with pytest.raises(Refused, match="counted anew"):
        joined_text("1. Stop.", "1. Go.", run_on=False)


def test_a_split_rule_keeps_its_roles_and_is_on_the_record(book, author):
    edition = draft(book, "2030-01-01", {})
    new = at(split_rule, edition, "OR.DEF.2", "the line", by=author, number="OR.DEF.4")
    assert shape(edition)[3:5] == [(2, "OR.DEF.2", "Watch"), (2, "OR.DEF.4", "the line ahead.")]
    assert version_in(edition, new).content.roles == ("Driver",)
    save = RuleVersion.history.get(rule_id=new)
    assert (save.history_user, save.history_change_reason) == (author, "Split OR.DEF.2.")


def test_a_refused_split_writes_nothing(book, driver):
    edition = draft(book, "2030-01-01", {})
    with pytest.raises(NumberTaken):
        at(split_rule, edition, "OR.DEF.2", "the line", number="103")
    with pytest.raises(PermissionDenied):
        at(split_rule, edition, "OR.DEF.2", "the line", by=driver)
    with pytest.raises(Refused, match="would be empty"):
        at(split_rule, edition, "OR.DEF.2", "Watch")
    assert not edition.versions.exists()


def test_a_rule_that_changed_meanwhile_stops_the_whole_operation(book):
    edition = draft(book, "2030-01-01", {})
    shown = seen(edition, "103", "104")
    amend(edition, {"104": "Dictate it slowly."})
    with pytest.raises(ChangedMeanwhile):
        set_roles(edition, shown, "clear", by=None)
    assert outline_of(edition).find("103").content.roles == ("Driver",)


def test_a_swallowed_rule_stands_where_its_number_says(db):
    edition = new_draft(
        (None, Content("5", "heading", "Shunting")),
        ("5", Content("5.1", "heading", "Before")),
        ("5.1", Content("5.1.1", text="Agree the move.\n\n5.2 During\n\nKeep watch. 5.2.1 Go slowly.")),
        ("5.1", Content("5.2.2", text="Stop short.")),
    )
    at(make_heading, edition, "5.1.1", "5.2 D", number="5.2")
    at(make_numbered_rule, edition, outline_of(edition).entries[4].key, "5.2.1")
    assert shape(edition)[2:] == [
        (2, "5.1.1", "Agree the move."),
        (1, "5.2", "During"),
        (2, "", "Keep watch."),
        (2, "5.2.1", "Go slowly."),
        (2, "5.2.2", "Stop short."),
    ]


def test_a_rule_becomes_a_heading_over_what_follows(db):
    edition = new_draft(*((None, Content(n, text=t)) for n, t in [("1", "**Fog**"), ("1.1", "Slow."), ("2", "Go.")]))
    at(make_heading, edition, "1", "**Fog")
    assert shape(edition) == [(0, "1", "Fog"), (1, "1.1", "Slow."), (0, "2", "Go.")]


def test_a_false_number_goes_back_into_its_sentence(db):
    edition = new_draft(
        (None, Content("7", text="Act as in")),
        (None, Content("§ 1", text="paragraph 2.")),
        ("§ 1", Content("7.1", text="Then report.")),
    )
    join(edition, "7", run_on=True)
    assert shape(edition) == [(0, "7", "Act as in § 1 paragraph 2."), (1, "7.1", "Then report.")]


def test_joining_published_rules_leaves_a_stub_and_follows_citations(book):
    edition = draft(book, "2030-01-01", {"102": "See OR.DEF.3."})
    join(edition, "OR.DEF.2")
    found = outline_of(edition).find
    assert found("OR.DEF.2").content.text == "Watch the line ahead.\n\nLog the caution."
    assert found("OR.DEF.2").content.roles == ("Driver", "Signaller")
    assert found("OR.DEF.3").content.deleted
    assert found("102").content.text == "See OR.DEF.2."


def test_words_for_everyone_stay_for_everyone_in_a_join(book):
    edition = draft(book, "2030-01-01", {})
    join(edition, "OR.DEF.1")
    joined = outline_of(edition).find("OR.DEF.1")
    assert (joined.content.roles, joined.role_ids) == (("Driver", "All"), ())


def test_nesting_in_and_out_again_leaves_no_change_of_depth(book):
    edition = draft(book, "2030-01-01", {})
    before = shape(edition)
    nest_rules(edition, seen(edition, "104", "105"), "in", by=None)
    assert [depth for depth, *_ in shape(edition)[-3:]] == [2, 3, 3]
    nest_rules(edition, seen(edition, "104", "105"), "out", by=None)
    assert shape(edition) == before
    with pytest.raises(Refused, match="none to stand under"):
        nest_rules(edition, seen(edition, "101"), "in", by=None)


@pytest.mark.parametrize(
    ("how", "names", "roles"),
    [
        ("set", ["Shunter"], [("Shunter",), ("Shunter",)]),
        ("add", ["driver"], [("Driver",), ("Signaller", "Driver")]),
        ("remove", ["DRIVER"], [(), ("Signaller",)]),
        ("clear", [], [(), ()]),
    ],
)
def test_roles_change_on_many_rules(book, how, names, roles):
    edition = draft(book, "2030-01-01", {})
    set_roles(edition, seen(edition, "103", "104"), how, names, by=None)
    assert [outline_of(edition).find(number).content.roles for number in ("103", "104")] == roles


def test_a_false_role_goes_back_into_the_text(db):
    edition = new_draft((None, Content("1", text="Trains must not run.", roles=("Iced",))))
    set_roles(edition, seen(edition, "1"), "to_text", by=None)
    assert outline_of(edition).find("1").content == Content("1", text="Iced: Trains must not run.")


def test_the_kind_changes_on_many_rules_or_on_none(book):
    edition = draft(book, "2030-01-01", {})
    with pytest.raises(Refused, match="not a kind"):
        set_kind(edition, seen(edition, "103", "104"), "remark", by=None)
    assert set_kind(edition, seen(edition, "103", "104"), "note", by=None) == 2


@pytest.mark.parametrize("seed", range(4))
def test_no_run_of_operations_loses_or_reorders_a_word(book, seed):
    chance, edition = random.Random(seed), draft(book, "2030-01-01", {})

    def words():
        live = [entry.content for entry in outline_of(edition) if not entry.content.deleted]
        return re.findall(r"\w+", " ".join(f"{c.number} {c.title} {plain_text(c.text)}" for c in live))

    before = words()
    for _ in range(25):
        entry = chance.choice([entry for entry in outline_of(edition) if not entry.content.deleted])
        place = chance.choice([0, *(space.end() for space in re.finditer(r"\s+", entry.content.text))])
        step = chance.choice([split_rule, make_heading, "join", "in", "out"])
        with suppress(Refused):
            if step in ("in", "out"):
                nest_rules(edition, seen(edition, entry.key), step, by=None)
            elif step != "join":
                step(edition, entry.rule_id, place, by=None, seen=token_of(entry))
            elif next_rule(outline_of(edition), entry):
                join(edition, entry.key, keep_number=True, run_on=chance.random() < 0.5)
        assert words() == before
        outline = outline_of(edition)
        assert not [e for e in outline if not e.content.deleted and (p := outline.parent(e)) and p.content.deleted]
        assert all(token_of(e) == version_in(edition, e.rule_id).token for e in outline.entries[:3])
    assert edition.versions.exists()
