import pytest

from rulebook.branches.forks import END, NEXT, Unclear
from rulebook.branches.reading import read_step
from rulebook.branches.wording import decision_wording, write_decision
from rulebook.languages.files import languages

SHAPES = frozenset({"9999"})
LOCKED = "If the points are locked"


def ways(text):
    return [(branch.condition, branch.place) for branch in read_step(text, SHAPES).branches]


@pytest.mark.parametrize(
    ("text", "yes", "no"),
    [
        (f"{LOCKED}, go to step 2017; otherwise go to step 2018.", "2017", "2018"),
        (f"{LOCKED}, go to step 2017, otherwise go back to step 2013.", "2017", "2013"),
        (f"{LOCKED}, go to step 2017. If not, continue at step 2018.", "2017", "2018"),
        (f"{LOCKED}, go to step 2017. If not go to step 2018.", "2017", "2018"),
        (f"{LOCKED}, go to step 2017; otherwise tell the Driver.", "2017", NEXT),
        (f"{LOCKED}, go to step 2017; otherwise continue.", "2017", NEXT),
        (f"{LOCKED}, go to step 2017; otherwise continue with the next step.", "2017", NEXT),
        (f"{LOCKED}, go to step 2017; otherwise, if nobody answers, call again.", "2017", None),
        (f"{LOCKED}, go to step 2017.", "2017", NEXT),
        (f"{LOCKED}, go to step 2017", "2017", NEXT),
        (f"{LOCKED}, go to 2017.", "2017", NEXT),
        (f"{LOCKED} then go to step 3.1.3a.", "3.1.3a", NEXT),
        (f"{LOCKED}: **go to step\u00a0OR.5**.", "OR.5", NEXT),
        (f"{LOCKED}, tell the Driver and go to step 7; otherwise wait, then go to step 5.", "7", "5"),
        (f"{LOCKED}, the Signaller must go to step 7.", "7", NEXT),
        (f"{LOCKED}, tell the Driver; otherwise go to step 7.", NEXT, "7"),
        (f"Look at the screen. {LOCKED}, the procedure ends. Otherwise call the Shunter.", END, NEXT),
        (f"{LOCKED}, leave: the remaining steps do not apply. Otherwise call.", END, NEXT),
        (f"Look at the screen:\n\n- {LOCKED}, go to step 7.\n- Otherwise, end the procedure.", "7", END),
        (f"{LOCKED},\ngo to step 7.", "7", NEXT),
        ("Go to step 7 if the points are locked; otherwise go to step 8.", "7", "8"),
    ],
)
def test_a_condition_and_its_two_ways(text, yes, no):
    found = ways(text)
    assert found[0] == (LOCKED, yes)
    assert found[1:] == ([("", no)] if no else [("If nobody answers", NEXT), ("", NEXT)])


@pytest.mark.parametrize(
    ("text", "condition"),
    [
        ("If the board at St. Anne is dark, go to step 7.", "If the board at St. Anne is dark"),
        ("If the load is over 1,200 t, go to step 7.", "If the load is over 1,200 t"),
        ("If not locked, go to step 7.", "If not locked"),
        ("If it is clamped, locked and wedged, go to step 7.", "If it is clamped, locked and wedged"),
        ("If it is dark, foggy or wet, light up and go to step 7.", "If it is dark, foggy or wet, light up"),
        ("If it is dark, foggy or wet then go to step 7.", "If it is dark, foggy or wet"),
        ("Hvis han melder, at toget ikke kan køre, gå til trin 7.", "Hvis han melder, at toget ikke kan køre"),
        ("Is the line clear? If yes, go to step 7. If no, wait.", "Is the line clear?"),
        ("Is the line clear?\n\n- No: wait.\n- Yes: go to step 7.", "Is the line clear?"),
        ("Wenn die Weiche verschlossen ist, weiter mit Schritt 7.", "Wenn die Weiche verschlossen ist"),
        ("Falls sie frei ist, fahren Sie mit Schritt 7 fort; andernfalls warten.", "Falls sie frei ist"),
        ("Wenn sie frei ist, ist mit Schritt 7 fortzufahren.", "Wenn sie frei ist"),
        ("Se il deviatoio è bloccato, passare al punto 7; altrimenti attendere.", "Se il deviatoio è bloccato"),
        ("Hvis sporet er frit, skal du gå til trin 7. Ellers vent.", "Hvis sporet er frit"),
    ],
)
def test_the_question_is_never_cut_short(text, condition):
    assert ways(text) == [(condition, "7"), ("", NEXT)]


def test_several_conditions_are_several_ways():
    text = "If it is red, go to step 5. If it is white, go to step 6. In all other cases the procedure ends."
    assert ways(text) == [("If it is red", "5"), ("If it is white", "6"), ("", END)]


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("Go to step 7.", "7"),
        ("Log the time. Then go back to step 7.", "7"),
        ("Log the time and go to step 7.", "7"),
        ("Log the time, then go to step 7.", "7"),
        ("Log the time. The procedure ends here.", END),
        ("Zeit eintragen. Danach weiter mit Schritt 7.", "7"),
    ],
)
def test_a_jump_that_asks_nothing(text, place):
    assert ways(text) == [("", place)]


@pytest.mark.parametrize(
    "text",
    [
        "Do not go to step 7.",
        "Never go to step 7 without the key.",
        "Unless the points are locked, go to step 7.",
        "When the points are locked, go to step 7.",
        "For freight trains, go to step 7.",
        "For freight trains test the brake and go to step 7.",
        "Freight trains go to step 7.",
        "Freight trains: go to step 7.",
        "Should it fail, wait and go to step 7.",
        "Wait or go to step 7.",
        "Go to step 7 or step 8.",
        "Go to step 7 of the radio manual.",
        "Go to step 7 only if it is dark.",
        "Go to step 7. This holds for freight trains.",
        "Repeat steps 3 to 5.",
        "Skip the next step.",
        "Repeat the last two steps.",
        f"{LOCKED}, call, and if nobody answers, go to step 7.",
        "Steps 3 and 4 may be skipped.",
        f"{LOCKED}, do not go to step 7.",
        f"{LOCKED}, you may go to step 7.",
        f"{LOCKED} you may go to step 7.",
        f"{LOCKED}, wait or go to step 7.",
        f"{LOCKED}, call, and if nobody answers, wait and go to step 7.",
        f"{LOCKED}, go to step 7 and then go to step 9.",
        f"{LOCKED}, go to step 7, unless it is dark.",
        f"{LOCKED}, go to step 7. This does not apply at night.",
        f"{LOCKED}, go to step 7. Then go to step 9.",
        f"{LOCKED}, tell the Driver. Then go to step 7.",
        f"{LOCKED}, tell the Driver. If it is dark, go to step 7. Otherwise go to step 8.",
        f"{LOCKED}, go to step 7; otherwise go to step 8. Tell the Driver.",
        f"{LOCKED}, go to step ~~7~~ 8.",
        f"{LOCKED}, go to step 2<sup>1</sup>.",
        f"{LOCKED}, go to<br>step 7.",
        f"{LOCKED}:\n\n- call\n- go to step 7",
        f"At night:\n\n- {LOCKED}, go to step 7.",
        "Otherwise go to step 7.",
        "Check the lock. If so, go to step 7.",
        "| Lamp | Action |\n| --- | --- |\n| red | Go to step 7 |",
        "Ist die Weiche verschlossen, weiter mit Schritt 7.",
        "Wenn sie frei ist, nicht weiter mit Schritt 7.",
        "Se è bloccato, non andare al passo 7.",
        "Hvis sporet er frit, må du ikke gå til trin 7.",
    ],
)
def test_what_could_be_read_in_two_ways_is_not_read(text):
    assert isinstance(read_step(text, SHAPES), Unclear)


@pytest.mark.parametrize(
    "text",
    [
        f"{LOCKED}, tell the Driver; otherwise wait.",
        "If it is wet, continue at 25 km/h.",
        "If it is wet, continue to 1200 m.",
        "If it is late, go to platform 2.",
        "If it is late, go to BJ214.",
        "Make the checks of step 2015.",
        "Go down the steps backwards.",
        "Go back and step over the rail.",
        "Log it, then go to the next step.",
    ],
)
def test_a_step_that_leads_nowhere_else_is_plain(text):
    assert read_step(text, SHAPES) is None


@pytest.mark.parametrize("language", [code for code in languages() if decision_wording(code)])
@pytest.mark.parametrize("places", [("2017", "3.1a"), ("7", NEXT), (NEXT, "7"), (END, NEXT), ("7", END)])
def test_what_we_write_is_read_as_it_was_meant(language, places):
    found = ways(write_decision(language, "xx, yy zz?", *places))
    assert (tuple(place for _, place in found), found[0][0].partition(" ")[2]) == (places, "xx, yy zz")


def test_each_way_keeps_what_is_to_be_done_on_it():
    fork = read_step("Look. If it is wet, sand and go to step 7. Otherwise wait. Log it.")
    assert (fork.before, [branch.doing for branch in fork.branches]) == ("Look.", ["sand", "wait. Log it."])
