"""A wrong role hides a rule from its readers."""

import pytest

from tests.importing.reading import read, sketch


def doubts(source):
    return [(r.content.number, d.cause, d.offer) for r in read(source).rules for d in r.doubts]


@pytest.mark.parametrize(
    "rules",
    [
        ["Wet – Trains may run.", "Flooded – Trains must not run.", "Wet – Sand it.", "Flooded – Pump it."],
        ["Guard A will lock up, and Guard B will sweep.", "Guard B must not leave.", "All HV switches are locked."],
        ["Note 1: The key is red.", "Note 2: It hangs inside.", "Note 1: Salt helps.", "See Note 1 and Note 2."],
        ["Compressor: Drain it.", "Radiator: Fill it.", "Transformer: Keep off."],
        ["Driver: Any employee allowed to drive.", "Guard: An employee on the train.", "Shunter: Person in a yard."],
        ["[EV ONLY] Lock the switch.", "[EV ONLY] Wear gloves.", "[DIESEL] Open the vents."],
        ["**Brakes** Brakes must be tested.", "**Lamps** Lamps must be lit.", "**Brakes** Brakes must be oiled."],
    ],
)
@pytest.mark.parametrize("number", ["R2.{}", "2.{}", "70{}"])
def test_a_topic_a_condition_or_first_words_stay_in_the_text(rules, number):
    found = read("\n\n".join(f"{number.format(count)} {text}" for count, text in enumerate(rules, 1))).rules
    assert [(rule.content.roles, rule.content.text) for rule in found] == [((), text) for text in rules]


def test_a_title_that_recurs_is_no_role():
    source = "V.1 YARD\nV.1.1 Scotch Height - Push it home.\nV.1.2 Height\nKeep it low.\nV.1.3 Height\nKeep it level."
    assert [(r.content.title, r.content.roles) for r in read(source, "book.txt").rules if r.content.number][2:] == [
        ("Height", ()),
        ("Height", ()),
    ]


def test_a_role_is_parted_from_the_word_deleted():
    source = "## 20 Docking\n\n21 Purpose To dock.\n\n22 Quay Manager  Deleted\n\nChange per 2027-03-01:\n\nDeleted\n\n"
    assert sketch(source + "23\tShunter\tWalk.")[2:] == [
        "  22 step [Quay Manager] (deleted)",
        "  23 step [Shunter] Walk.",
    ]


def test_a_second_role_in_a_rule_reads_it_too_and_each_keeps_its_name():
    source = "1.1 Driver: Stop.\n\n**Deckhand: Chain it.**\n\n1.2 Deckhand: Call.\n\n1.3 Driver: Go."
    assert sketch(source)[0] == "1.1 clause [Driver, Deckhand] Driver: Stop.\n\n**Deckhand: Chain it.**"
    assert doubts(source) == [("1.1", "second_role", "")]


def test_a_role_in_a_book_that_is_not_laid_out_by_role_is_only_offered():
    source = "".join(f"1.{count} The gate is shut.\n\n" for count in range(1, 9)) + "1.9 Driver: Sound the horn."
    assert sketch(source)[-1] == "1.9 clause Driver: Sound the horn."
    assert doubts(source) == [("1.9", "likely_role", "Driver")]


def test_a_topic_among_roles_stays_for_everyone():
    source = "1.1 **Driver** Slow down in fog.\n\n1.2 **Guard** Wave.\n\n1.3 **Fog** Whistle.\n\n1.4 **Driver** Go."
    assert [rule.content.roles for rule in read(source).rules] == [("Driver",), ("Guard",), (), ("Driver",)]


def test_a_column_headed_role_holds_roles_in_any_language():
    source = "| No. | Role | Text |\n|---|---|---|\n| 701 | Kalauz | Int. |\n| 702 | IM | Vár. |"
    assert [rule.content.roles for rule in read(source).rules] == [("Kalauz",), ("IM",)]


def test_one_name_among_plain_rules_is_no_layout():
    assert doubts("1.1 Stop.\n\n1.2 Wait.\n\n1.3 Shunter: Open the gate.") == [("1.3", "likely_role", "Shunter")]


@pytest.mark.parametrize(
    "rules",
    [
        ["Guard - The driver must obey the guard.", "Flagman - The guard must send one out.", "Lamp - Light it."],
        ["Wiper: It must sweep.", "Heater: It must warm.", "Master controller: It must lock.", "Pilot: It must clear."],
        ["**Passengers** Call help.", "**Trespassers** Warn them.", "**Contractors** Log it.", "**Visitors** Wait."],
    ],
)
def test_whom_or_what_a_rule_is_about_is_not_its_role(rules):
    found = read("\n\n".join(f"7.{count} {text}" for count, text in enumerate(rules, 1))).rules
    assert [(rule.content.roles, rule.content.text) for rule in found] == [((), text) for text in rules]
