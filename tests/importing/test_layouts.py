"""Documents with roles and change boxes, laid out in all the ways that converters leave them."""

from datetime import date

import pytest

from rulebook.content import ChangeMark, Local
from tests.importing.reading import read, sketch, texts, warnings

LAYOUTS = {
    "paragraphs": "{number}\n\n{lead}\n\n{text}\n\n",
    "large numbers": "### {number}\n\n{lead}\n\n{text}\n\n",
    "lines": "{number}\n{lead}\n{text}\n",
    "tabs": "{number}\t{lead}\t\t<p>{text}</p>\n",
    "pipes": "| {number} | {lead} | {text} |\n",
    "bullets": "- {number} **{lead}** {text}\n",
    "bold number": "**{number}** **{lead}**: {text}\n\n",
    "run in": "{number} {lead} {text}\n\n",
    "colon": "{number} {lead}: {text}\n\n",
}
ROWS = [
    ("TR.40", "Ferry working", ""),
    ("TR.7", "Loading a wagon", ""),
    ("TR.8", "Precondition", "The ferry lies at the ramp."),
    ("TR.9", "Purpose", "To keep the deck level."),
    ("TR.12", "Ramp keeper", "The Ramp keeper must lock the ramp."),
    ("TR.10", "Deck officer , Ramp keeper", "When the ramp is locked, both sign the sheet."),
    ("TR.11", "Deck Officer", "Deleted"),
    ("TR.13", "Deck officer", "If the tide turns, stop loading."),
]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_procedure(layout):
    heading = (
        LAYOUTS[layout]
        if layout in ("paragraphs", "large numbers", "lines", "tabs", "pipes")
        else "{number} {lead}\n\n"
    )
    source = "".join((LAYOUTS[layout] if t else heading).format(number=n, lead=lead, text=t) for n, lead, t in ROWS)
    assert sketch(source) == [
        "TR.40 heading Ferry working",
        "  TR.7 procedure Loading a wagon",
        "    TR.8 precondition The ferry lies at the ramp.",
        "    TR.9 purpose To keep the deck level.",
        "    TR.12 step [Ramp keeper] The Ramp keeper must lock the ramp.",
        "    TR.10 step [Deck officer, Ramp keeper] When the ramp is locked, both sign the sheet.",
        "    TR.11 step [Deck officer] (deleted)",
        "    TR.13 step [Deck officer] If the tide turns, stop loading.",
    ]


def test_an_italian_book_brings_its_own_roles_edition_and_language():
    source = """
        Norme per la funicolare

        NF-3 in vigore dal 1 marzo 2027

        Definizioni

        NF.DEF.1 Binario di sosta

        NF.DEF.2 DEFINIZIONE È il binario che serve per la sosta delle vetture.

        Responsabilità

        NF.DEF.3

        Manovratore

        Il Manovratore deve frenare la vettura e non lasciare il posto.
    """
    manuscript = read(source)
    assert (manuscript.label, manuscript.valid_from) == ("NF-3", date(2027, 3, 1))
    assert manuscript.book == {"title": "Norme per la funicolare", "language": "it"}
    assert sketch(source) == [
        "heading Definizioni",
        "  NF.DEF.1 heading Binario di sosta",
        "    NF.DEF.2 definition È il binario che serve per la sosta delle vetture.",
        "    NF.DEF.3 responsibility [Manovratore] Il Manovratore deve frenare la vettura e non lasciare il posto.",
    ]


def test_plain_text_in_columns_is_joined_across_its_lines():
    source = """
        501   Coupling in a curve

        502   Precondition   Two wagons stand in a curve.

        503   Coupler        Stand outside the curve and wait until both
                             wagons have stopped.
        504   Yard master    Hold all other movements.
    """
    assert sketch(source, "book.txt") == [
        "501 procedure Coupling in a curve",
        "  502 precondition Two wagons stand in a curve.",
        "  503 step [Coupler] Stand outside the curve and wait until both wagons have stopped.",
        "  504 step [Yard master] Hold all other movements.",
    ]


def test_a_change_box_is_a_note_and_never_part_of_the_text():
    manuscript = read("R.1 Close the gate.\n\nChange per 01.03.2027:\n\nClose the ~~door~~ gate.\n\nR.2 Lock it.")
    assert texts(manuscript) == {"R.1": "Close the gate.", "R.2": "Lock it."}
    assert manuscript.rules[0].changes == (ChangeMark(date(2027, 3, 1), "Close the ~~door~~ gate."),)


def test_a_new_rule_takes_its_text_from_its_box_and_an_empty_one_is_reported():
    manuscript = read(
        "701\tPilot\tWait.\n702\tPilot\t<p>Change per 2027-03-01:</p> <p><u>Whistle.</u></p>\n703\tPilot\t\n"
    )
    assert texts(manuscript) == {"701": "Wait.", "702": "Whistle.", "703": ""}
    assert warnings(manuscript) == [
        ("line 2", "The text of 702 stands only in its change box, and was taken from there."),
        ("line 3", "703 has no text."),
    ]


def test_lists_left_in_html_become_markdown_and_other_brackets_stay():
    source = (
        '701\tPilot\t<p>Tell <Guard> at <40 km/h:</p> <ul style="x"> - the place - the rule Fog - Sounding '
        "<p>Then go.</p>\n"
        '702\tPilot\t<ol><li type="a">stop;</li><li type="a">wait.</li></ol>\n'
    )
    assert texts(read(source)) == {
        "701": "Tell <Guard> at <40 km/h:\n\n- the place\n- the rule Fog - Sounding\n\nThen go.",
        "702": "a) stop;\nb) wait.",
    }


def test_a_rules_own_table_may_stand_between_rows_of_rules():
    source = "701\tPilot\tKeep to these speeds:\nPlace\tSpeed\n702\tPilot\tWait.\n703\tPilot\tGo.\tSlowly."
    assert texts(read(source)) == {
        "701": "Keep to these speeds:\n\n| Place | Speed |\n| --- | --- |",
        "702": "Wait.",
        "703": "Go.\n\nSlowly.",
    }


def test_a_bulleted_rule_keeps_its_list_apart_from_the_words_after_it():
    source = "- R.1 If the lamp:\n - is out\n - is dim\n- the Guard changes it.\n- R.2 Go on."
    assert texts(read(source))["R.1"] == "If the lamp:\n\n- is out\n- is dim\n\nthe Guard changes it."


def test_bold_titles_that_run_into_the_text_are_not_roles():
    source = "1.1 **Lamps** Each is red.\n\n1.2 **Flags** Each is square.\n\n1.3 **Warning** Stand clear."
    assert [rule.content.roles for rule in read(source).rules] == [(), (), ()]


def test_roles_are_found_in_decimal_clauses_too():
    source = "1.1 **Guard** The Guard must wave.\n\n1.2 **Pilot** Wait for the Guard.\n\n1.3 **Guard** Board."
    assert [rule.content.roles for rule in read(source).rules] == [("Guard",), ("Pilot",), ("Guard",)]


def test_a_term_named_like_a_role_is_a_heading():
    source = "R.1\n\nGuard\n\nR.2 DEFINITION The person in charge of a train.\n\nR.3 **Guard** You must carry a flag."
    assert sketch(source)[0] == "R.1 heading Guard"


def test_markdown_written_by_hand_has_settings_symbols_and_notes():
    source = """
        ---
        title: "Quarry line: rules"
        edition: 1.10
        valid_from: 2027-03-01
        ---
        # 1 Inclines

        ## 210 Lowering wagons

        211 **Precondition** The rope is attached.

        212 **Brakesman** [system] The drum stops at 5 km/h.

        213 Note: Ropes stretch.
    """
    manuscript = read(source)
    assert (manuscript.book["title"], manuscript.label) == ("Quarry line: rules", "1.10")
    assert [(r.depth, r.content.kind, r.content.symbol) for r in manuscript.rules] == [
        (0, "heading", ""),
        (1, "procedure", ""),
        (2, "precondition", ""),
        (2, "step", "system"),
        (2, "note", ""),
    ]


def test_a_local_instruction_names_its_rule_areas_and_dates():
    source = """
        Whistling at the viaduct
        Supplements RB rule 104
        Areas: Moor and Coast
        Valid from 2027-03-01 until 2027-06-30

        Sound the whistle twice before the viaduct.
    """
    [rule] = read(source, "notice.txt").rules
    assert rule.content.local == Local("RB", "104", ("Moor", "Coast"), date(2027, 3, 1), date(2027, 6, 30))
    assert rule.content.title == "Whistling at the viaduct"
    assert rule.content.text.endswith("Sound the whistle twice before the viaduct.")
