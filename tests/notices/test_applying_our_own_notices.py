from dataclasses import replace
from datetime import date

import pytest
from fractional_indexing import generate_n_keys_between
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.content import KINDS, Content, Local
from rulebook.notices.applying import apply_act
from rulebook.notices.reading import is_amending_act
from rulebook.notices.writing import write_notice
from rulebook.outline import Entry, Outline
from tests.outlines import amended, outline

PARAGRAPHS = [
    *("Stop.", "Call the **box**.", "40 km/h at most.", "Wait\nhere.", "- one\n  - two", "4. Go on.", "> Quoted."),
    *(
        "| a | b |\n|---|---|\n| 1 | 2 |",
        "Rule 1 is deleted.",
        "- **Il testo è così sostituito:**",
        "  set in",
        "\nGap.",
    ),
    *("«Fermo»", "# Amendment notice", "2. Due."),
]
NUMBERS = [
    "",
    "",
    "1",
    "2",
    "1.10",
    "OR.DEF.1",
    "or.def.1",
    "Art. 3",
    "Art. 3.2",
    "§ 5(2)",
    "Allegato 1",
    "12b3",
    "a *b",
]
TITLES = ["", "", "Shunting", "The “stop” *sign*: l’uso", "Rule 2 is deleted.", "a_b <i>c</i> \\"]
LOCALS = [
    Local("RB", "1", ("North", "South-east"), date(2027, 1, 1), date(2027, 2, 1)),
    Local("RB", "2", (), date(2027, 1, 1)),
]
FIELDS = {
    "number": st.sampled_from(NUMBERS),
    "kind": st.sampled_from(KINDS),
    "title": st.sampled_from(TITLES),
    "text": st.lists(st.sampled_from(PARAGRAPHS), max_size=6).map("\n\n".join),
    "roles": st.lists(st.sampled_from(["Driver", "Signaller", "Pilot, relief"]), max_size=2).map(tuple),
    "symbol": st.sampled_from(["", "", "system", "procedure"]),
    "local": st.sampled_from([None, None, None, *LOCALS]),
}
CONTENTS = st.builds(Content, **FIELDS)


@st.composite
def editions(draw):
    """An outline, and the same with rules reworded, added, deleted, restored, moved and renumbered."""
    old = {
        at: replace(draw(CONTENTS), deleted=draw(st.integers(0, 7)) == 7) for at in range(1, draw(st.integers(2, 7)))
    }
    old_parents = {at: draw(st.sampled_from([None, *range(1, at)])) for at in old}
    new, parents, order = dict(old), dict(old_parents), list(old)
    for _ in range(draw(st.integers(1, 6))):
        at, action = draw(st.sampled_from(list(new))), draw(st.sampled_from(["set", "edit", "add", "move", "delete"]))
        if action == "add":
            at = len(new) + 1
            new[at] = draw(CONTENTS)
        if action in ("add", "move"):
            parents[at] = draw(st.sampled_from([None, *range(1, at)]))
            order = [other for other in order if other != at]
            order.insert(draw(st.integers(0, len(order))), at)
        elif action == "set":
            name = draw(st.sampled_from(list(FIELDS)))
            new[at] = replace(new[at], **{name: draw(FIELDS[name])})
        elif action == "edit":
            paragraphs, start = new[at].text.split("\n\n"), draw(st.integers(0, 5))
            paragraphs[start : start + draw(st.integers(0, 2))] = draw(
                st.lists(st.sampled_from(PARAGRAPHS), max_size=2)
            )
            new[at] = replace(new[at], text="\n\n".join(paragraphs))
        elif at in old and not any(parent == at for parent in parents.values()):
            new[at] = replace(old[at], deleted=not new[at].deleted)
    live = {at for at in new if not new[at].deleted}
    return built(old, old_parents, list(old)), built(
        new, {at: p if p in live else None for at, p in parents.items()}, order
    )


def built(contents, parents, order):
    positions = dict(zip(order, generate_n_keys_between(None, None, len(order)), strict=True))
    return Outline(Entry(at, c.tidied(), parents[at], positions[at], f"~rule-{at}") for at, c in contents.items())


def as_read(edition):
    return [(entry.depth, entry.content) for entry in edition if not entry.content.deleted]


@pytest.mark.parametrize("language", ["en", "it"])
@settings(max_examples=120, deadline=None, derandomize=True)
@given(pair=editions())
def test_a_notice_applied_to_the_old_edition_gives_the_new_one(pair, language):
    old, new = pair
    notice = write_notice(old, new, language=language, title="Yard rules").markdown
    amendment = apply_act(notice, old)
    assert is_amending_act(notice)
    assert [note for note in amendment.remarks if note.grade == "warning"] == [], notice
    assert as_read(amended(old, amendment)) == as_read(new), notice


@pytest.mark.parametrize("language", ["en", "it"])
def test_a_paragraph_far_down_a_long_rule_is_found_again(language):
    text = "\n\n".join(f"Check lamp {at}." for at in range(1, 31))
    new_text = text.replace("lamp 8.", "bell.").replace("lamp 22.", "horn.").replace("lamp 29.", "flag.")
    old = outline(Content("1", text=text))
    notice = write_notice(old, outline(Content("1", text=new_text)), language=language, title="Yard rules")
    assert apply_act(notice.markdown, old).entries[0].content.text == new_text


@pytest.mark.parametrize("language", ["en", "it"])
def test_a_notice_tells_which_editions_it_lies_between(language):
    old, new = outline(Content("1", text="Stop.")), outline(Content("1", text="Go."))
    labels = {"old_label": "26_1", "new_label": "27 *a*", "valid_from": date(2027, 3, 1)}
    amendment = apply_act(write_notice(old, new, language=language, title="Yard rules", **labels).markdown, old)
    assert (amendment.amends, amendment.label, amendment.valid_from) == ("26_1", "27 *a*", date(2027, 3, 1))
