"""A document of a few rules gives little to go by: each role may stand in it only once."""

from datetime import date

import pytest

from rulebook.content import ChangeMark
from tests.importing.reading import numbers, read, sketch, texts, warnings


def roles(source, filename="book.md"):
    return [", ".join(rule.content.roles) for rule in read(source, filename).rules if rule.content.number]


@pytest.mark.parametrize(
    "layout",
    [
        "{}\t{}\t{}\n",
        "{}\n\n{}\n\n{}\n\n",
        "{} **{}** {}\n\n",
        "{} {}: {}\n",
        "{} [{}] {}\n\n",
        "{} ({}) {}\n\n",
        "{} {} – {}\n\n",
        "- {} {} {}\n",
        "{}\n\nRole: {}\n\n{}\n\n",
    ],
)
def test_roles_that_stand_once_are_found_in_every_layout(layout):
    rows = [("701", "Yard master", "Close the gate."), ("702", "Pilot", "Wait here."), ("703", "Fogman", "Light it.")]
    assert sketch("".join(layout.format(*row) for row in rows)) == [
        "701 clause [Yard master] Close the gate.",
        "702 clause [Pilot] Wait here.",
        "703 clause [Fogman] Light it.",
    ]


def test_a_role_that_only_its_position_shows_is_reported():
    manuscript = read("701\tShunter\tWave.\n702\tPilot\tWait.")
    assert warnings(manuscript) == [("line 2", "Only its position shows this to be a role. Check that it is.")]


@pytest.mark.parametrize(
    "source",
    [
        "701 Answer Control at once.\n\n702 Enter Shunting mode.\n\n703 Order Guard to wait.",
        "R.1 **Power** Switch it off.\n\nR.2 **Weather** Watch it.\n\nR.3 **Doors** Shut them.",
        "1.1 **Shunter** The person who couples.\n\n1.2 **Fogman** A person who warns.\n\n1.3 Obey the Shunter.",
        "1.1\tSpeed\tRun slowly.\n1.2\tLamps\tLight them.\n1.3\tFlags\tFurl them.",
        "701\t-\tWave.\n702\tn/a\tWait.\n703\tnone\tGo.",
    ],
)
def test_orders_topics_terms_and_placeholders_are_not_roles(source):
    assert roles(source) == ["", "", ""]


def test_steps_keep_their_procedure_when_each_is_laid_out_differently():
    source = """
        410 **Wading**

        411 Precondition Water covers the rails.

        412\tBrakesman\tStop.

        413

        Lookout

        Watch the water.

        414 Guard Close the vents.

        415

        Track inspector

        Change per 2027-03-01:

        Walk the line.
    """
    assert sketch(source)[2:] == [
        "  412 step [Brakesman] Stop.",
        "  413 step [Lookout] Watch the water.",
        "  414 step [Guard] Close the vents.",
        "  415 step [Track inspector] Walk the line.",
    ]


def test_a_label_or_role_may_be_set_as_a_heading_with_its_number():
    source = "## 410 Wading\n\n### 411 Precondition\n\nIt floods.\n\n### 412 Shunter\n\nStop.\n\n### 413 Guard\n\nWait."
    assert sketch(source) == [
        "410 procedure Wading",
        "  411 precondition It floods.",
        "  412 step [Shunter] Stop.",
        "  413 step [Guard] Wait.",
    ]


def test_titled_rules_with_text_stand_side_by_side():
    source = "R.1\n\nLamps\n\nLight them.\n\nR.2\n\nFlags\n\nFurl them."
    assert sketch(source) == ["R.1 heading Lamps", "  clause Light them.", "R.2 heading Flags", "  clause Furl them."]


def test_and_joins_two_roles_unless_it_is_part_of_one_name():
    source = "number,roles,text\n1,Guard,a\n2,Guard and Shunter,b\n3,Health and Safety officer,c\n4,n/a,d"
    assert [rule.content.roles for rule in read(source, "book.csv").rules] == [
        ("Guard",),
        ("Guard", "Shunter"),
        ("Health and Safety officer",),
        (),
    ]


def test_a_role_that_wraps_in_its_column_is_whole():
    source = "701   Shunting    Check the couplings before any\n      leader      movement.\n702   Pilot       Wait."
    assert sketch(source, "book.txt")[0] == "701 clause [Shunting leader] Check the couplings before any movement."


@pytest.mark.parametrize(
    "box",
    [
        "\n\n**Change per March 21, 2027:** ",
        "\n\nChange per 21 Mar. 2027:\n\n",
        "\n\nChanged per 21-Mar-2027\n\n",
        "\n\n#### Change per 2027–03–21\n\n",
        "\n\n*Change per: 21. 3. 2027*\n\n",
        "\n\n[Change per 21/3/2027]\n\n",
        "\n\n- Change per 2027-03-21:\n\n",
        " Change per 2027-03-21: ",
        "<br>Change per 2027-03-21:<br>",
    ],
)
def test_a_change_box_stays_out_of_the_text_however_it_is_written(box):
    manuscript = read(f"R.1 Close the gate.{box}Close the door.\n\nR.2 Lock it.")
    assert texts(manuscript) == {"R.1": "Close the gate.", "R.2": "Lock it."}
    assert manuscript.rules[0].changes == (ChangeMark(date(2027, 3, 21), "Close the door."),)


def test_a_box_that_repeats_its_rules_number_makes_no_second_rule():
    assert numbers("R.1 Stop.\n\nChange per 2027-03-21:\n\nR.1 ~~Halt~~ Stop.\n\nR.2 Go.") == ["R.1", "R.2"]


def test_rules_that_only_line_breaks_set_apart_are_separate():
    source = "<p>1.1 Stop.<br>1.2 Keep to<br>2.5 m.<br>1.3 Go.</p>"
    assert texts(read(source, "book.html")) == {"1.1": "Stop.", "1.2": "Keep to<br>2.5 m.", "1.3": "Go."}


def test_a_number_may_be_in_italics_or_touch_its_text():
    assert numbers("*1.1* Stop.\n\n__1.2__ Go.\n\n1.3.Wait for it.") == ["1.1", "1.2", "1.3"]


def test_inserted_articles_and_paragraphs_stand_beside_those_before_them():
    source = (
        "§ 5 Tore.\n\n(1) Zu sichern sind\n\n1. Tore,\n2. Türen.\n\n(1a) Auch nachts.\n\n§ 5a Licht\n\n(1) Es brennt."
    )
    assert sketch(source) == [
        "§ 5 heading Tore.",
        "  § 5(1) clause Zu sichern sind\n\n1. Tore,\n2. Türen.",
        "  § 5(1a) clause Auch nachts.",
        "§ 5a heading Licht",
        "  § 5a(1) clause Es brennt.",
    ]


def test_a_last_chapter_may_be_a_single_sentence():
    source = "1. Yard\n\n1.1 Walk.\n\n2. Nobody rides on buffers."
    assert sketch(source) == ["1 heading Yard", "  1.1 clause Walk.", "2 clause Nobody rides on buffers."]


def test_one_recurring_word_does_not_tell_the_language():
    assert "language" not in read("R.1 Pay per day, per train, per axle, per mile.").book


def test_tick_boxes_left_in_html_become_signs():
    source = 'R.1 Tick <input type="checkbox"/> or <input type="checkbox" checked>.'
    assert texts(read(source)) == {"R.1": "Tick ☐ or ☒."}


def test_what_our_pdf_prints_for_an_empty_rule_is_not_its_text():
    assert texts(read("R.1 *This rule has no text.*\n\nR.2 Go.")) == {"R.1": "", "R.2": "Go."}


@pytest.mark.parametrize(
    "source",
    [
        "| Who | No. | Text |\n|---|---|---|\n| Shunter | 701 | Wave. |\n| Fogman | 702 | Wait. |",
        "701\tWave.\tShunter\n702\tWait.\tFogman",
    ],
)
def test_a_documents_table_of_rules_may_have_its_columns_in_another_order(source):
    assert sketch(source) == ["701 clause [Shunter] Wave.", "702 clause [Fogman] Wait."]


def test_the_other_columns_of_a_table_of_rules_stay_in_the_text():
    source = "| No. | Role | Text | Source |\n|---|---|---|---|\n| 701 | Shunter | Wave. | Yard plan |"
    assert sketch(source) == ["701 clause [Shunter] Wave.\n\n- Source: Yard plan"]


def test_a_role_without_a_number_inside_anothers_rule_is_reported():
    manuscript = read("701\tShunter\tWave.\n\tFogman\tLight it.\n702\tShunter\tWait.")
    assert warnings(manuscript) == [
        ("line 2", "This role has no number of its own, so its text is in a rule for others. Divide the rule.")
    ]


@pytest.mark.parametrize("gap", ["\n    ", "\n\n"])
def test_a_sentence_broken_before_its_speed_is_no_heading(gap):
    source = f"1.1 Carry the staff, and run over the viaduct at{gap}25 mph.\n\n1.1.1 Whistle."
    assert texts(read(source, "book.txt"))["1.1"] == "Carry the staff, and run over the viaduct at 25 mph."


def test_a_page_number_in_mid_sentence_is_reported_and_an_amount_is_kept():
    manuscript = read("1.1 Stop short of the\n\n12\n\nlast board.\n\n1.2 Never run at more than\n\n15\n\nkm/h.")
    assert texts(manuscript)["1.1"] == "Stop short of the last board."
    assert texts(manuscript)["1.2"] == "Never run at more than 15 km/h."
    assert warnings(manuscript) == [("line 3", "This figure in mid-sentence was taken for a page number.")]


def test_the_line_that_opens_every_page_of_a_text_file_is_dropped():
    source = "1.1 Stop.\n\fQuarry line rules\n\n1.2 Go.\n\fQuarry line rules\n\n1.3 Wait."
    assert sketch(source, "book.txt") == ["1.1 clause Stop.", "1.2 clause Go.", "1.3 clause Wait."]


def test_one_long_number_before_a_sentence_is_a_rule_and_a_year_is_not():
    assert numbers("TR.DEF.1 Stop.\n\n4711 Light the lamp.") == ["TR.DEF.1", "4711"]
    assert numbers("TR.DEF.1 Stop.\n\n1998 Lamps were first lit.") == ["TR.DEF.1"]


def test_struck_text_with_deleted_after_it_is_a_stub():
    assert sketch("R.1 ~~Stop.~~ Deleted\n\nR.2 Go.") == ["R.1 clause (deleted)", "R.2 clause Go."]


def test_a_sentence_about_a_dated_change_stays_in_the_rule():
    text = "Run slowly. Change from 2027-03-21: run at 5 km/h.\n\nChanges on 2027-04-01: none."
    assert texts(read(f"R.1 {text}")) == {"R.1": text}


def test_a_web_page_whose_code_page_was_guessed_says_so():
    [(_, message)] = warnings(read("<p>1.1 La velocità è di 30 km/h.</p>".encode("cp1252"), "book.html"))
    assert message.startswith("It is not UTF-8")
