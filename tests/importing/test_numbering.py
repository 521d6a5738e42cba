import pytest

from tests.importing.reading import numbers, read, sketch, texts, warnings


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("OR.DEF.147 Stop.", ["OR.DEF.147"]),
        ("TW-1 Stop.\n\nTW-2 Go.", ["TW-1", "TW-2"]),
        ("2736 Stop.\n\n3001 Go.", ["2736", "3001"]),
        ("4.2.3.2.1 Stop.", ["4.2.3.2.1"]),
        ("1.1 Stop.\n1.10 Go.", ["1.1", "1.10"]),
        ("A.2.1 Stop.", ["A.2.1"]),
        ("12b) Stop.\n\n- 12b3) Go.", ["12b", "12b3"]),
        ("Art. 3\n\n1. Ferma.\n\n2. Parti.\n\n2-bis. Fischia.", ["Art. 3", "Art. 3.1", "Art. 3.2", "Art. 3.2-bis"]),
        ("§ 5 Signale\n\n(1) Halt.\n\n(2) Fahrt.\n\n§ 6 (1) Pfeifen.", ["§ 5", "§ 5(1)", "§ 5(2)", "§ 6", "§ 6(1)"]),
        ("Rule 12. Stop.\n\nRule 13: Go.", ["Rule 12", "Rule 13"]),
        ("(1) Stop.\n\n(2) Go.", ["(1)", "(2)"]),
        ("# Yards\n\n1. Stop.\n2. Do this:\n1. wave\n2. wait\n\n# Sheds\n\n3. Go.", ["1", "2", "3"]),
        ("1. General\n\n1.1 Stop.\n\n2. Speeds\n\n2.1 Go.\n\n3. Repeals\n\nNone apply.", ["1", "1.1", "2", "2.1", "3"]),
        ("1\tGeneral\n1.1\tStop.\n1.2\tGo.", ["1", "1.1", "1.2"]),
    ],
)
def test_each_kind_of_number_is_known(source, expected):
    assert numbers(source) == expected


@pytest.mark.parametrize(
    "paragraph",
    [
        "40 km/h is the limit.",
        "2.5 m must be kept clear.",
        "2021 Saw the first trial.",
        "30.11.2021 Trial begins.",
        "30 November 2021",
        "25 Wagons may be coupled.",
        "Rule 12 applies here too.",
        "Rule 12 (Fog) applies.",
        "Annex B 4.1 lists them.",
        "GSM-1 Radios are exempt.",
        "1.1 applies as well.",
        "1. Stop\n2. Wait",
        "- 1.2 Going",
        "| Speed | Distance |\n| --- | --- |\n| 40 | 300 |",
    ],
)
def test_a_list_a_year_a_speed_or_a_reference_begins_no_rule(paragraph):
    manuscript = read(f"1.1 Observe this:\n\n{paragraph}\n\n1.2 Go.")
    assert texts(manuscript) == {"1.1": f"Observe this:\n\n{paragraph}", "1.2": "Go."}


def test_a_reference_that_wraps_onto_a_new_line_stays_in_its_sentence():
    source = "1.1 Wagons left on the incline must be secured as described in\n1.2 Securing wagons.\n1.2 Use two chocks."
    assert texts(read(source, "book.txt"))["1.1"].endswith("described in 1.2 Securing wagons.")


def test_a_sentence_is_joined_across_a_page_break():
    manuscript = read("1.1 Wait until the points have been\n\n\f7\n\nset and locked.\n\n1.2 Go.", "book.txt")
    assert texts(manuscript)["1.1"] == "Wait until the points have been set and locked."
    assert [(remark.message, remark.source.strip()) for remark in manuscript.remarks] == [
        ("A page number was dropped.", "7")
    ]


def test_numbers_decide_the_nesting_where_heading_marks_disagree():
    source = "## 1 Yards\n\n# 1.1 Hump\n\n1.1.1.1 Push.\n\n1.1.1.1.1 Note: Slowly.\n\n### 2 Sheds\n\nSweep them."
    assert sketch(source) == [
        "1 heading Yards",
        "  1.1 heading Hump",
        "    1.1.1.1 clause Push.",
        "      1.1.1.1.1 note Note: Slowly.",
        "2 heading Sheds",
        "  clause Sweep them.",
    ]


def test_articles_stand_under_their_chapters():
    source = (
        "CAPO I\n\nGeneralità\n\nArt. 1 (Ambito)\n\nVale ovunque.\n\nCAPO II - Segnali\n\nArt. 2\n\nIl rosso ferma."
    )
    assert sketch(source, "norme.txt") == [
        "CAPO I heading Generalità",
        "  Art. 1 heading Ambito",
        "    clause Vale ovunque.",
        "CAPO II heading Segnali",
        "  Art. 2 clause Il rosso ferma.",
    ]


@pytest.mark.parametrize(
    "entries", ["1 Yards ..... 3\n2 Sheds ..... 4", "- [1 Yards](#a)\n- [2 Sheds](#b)", "1 Yards\n\n2 Sheds"]
)
def test_the_contents_list_makes_no_rules(entries):
    assert numbers(f"## Contents\n\n{entries}\n\n# 1 Yards\n\n1.1 Stop.\n\n# 2 Sheds\n\n2.1 Go.") == [
        "1",
        "1.1",
        "2",
        "2.1",
    ]


def test_a_list_typed_with_ones_is_counted():
    source = "# 1 Yards\n\nCheck:\n\n1. brakes\n   - hoses\n1. lamps\n\nThen:\n\n1. go"
    assert texts(read(source))[""] == "Check:\n\n1. brakes\n  - hoses\n2. lamps\n\nThen:\n\n1. go"


def test_a_repeated_number_is_kept_and_reported():
    assert warnings(read("1.1 Stop.\n\n1.1 Go.")) == [
        ("line 3", "The number 1.1 is used again; it first stands at line 1.")
    ]


def test_text_without_any_number_is_kept():
    assert sketch("Fog\n\nSlow down.\n\nSnow\n\nFit the plough.", "notes.txt") == [
        "heading Fog",
        "  clause Slow down.",
        "heading Snow",
        "  clause Fit the plough.",
    ]
