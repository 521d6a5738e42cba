import pytest

from forms.engine.checking import check
from forms.engine.problems import FormRefused
from forms.engine.speech import dictation, orders, spell
from tests.forms.examples import EXAMPLES, TELEC, builtin

A2 = {"side": "sinistra", "towards": "Forlì"}
FAR = {"signal": "di confine", "km": "20+100"}
AREA = ["x.43", "x.44", "x.45", "x.46", "x.47.1", "x.47.2", "x.48.1", "x.48.2"]
ALL_BLOCKS = ["x.25", "x.30", "x.31", "x.35", "x.36", "x.41", "x.42", *AREA, "x.90", "x.91", "x.92", "x.95", "x.96"]


def values(code, changes=(), base=None):
    return check(builtin(code), (EXAMPLES[code] if base is None else base) | dict(changes), "issue").accepted()


def refusal(code, changes=(), base=None):
    with pytest.raises(FormRefused) as refused:
        values(code, changes, base)
    return str(refused.value)


@pytest.mark.parametrize(
    ("code", "fields"),
    [
        ("oi-1", ["1.10", "1.11.1", "1.11.2", "1.20", *ALL_BLOCKS]),
        ("oi-2", ["2.10", "2.15", *ALL_BLOCKS]),
        ("oi-3", ["3.10", "3.15", "3.20", "x.95", "x.96"]),
        ("oi-4", ["4.10", "4.11", "x.95", "x.96"]),
        ("oi-5", ALL_BLOCKS[5:]),
        ("oi-6", ["6.40", *ALL_BLOCKS[5:]]),
        ("oi-7", ["7.10", "7.20", "7.21", *ALL_BLOCKS]),
        ("oi-8", ["8.40", "x.41", "x.42", *AREA, "8.50", "8.51", "x.95", "x.96"]),
        ("oi-9", ["9.40", *AREA, "9.70", "9.75", "x.95", "x.96"]),
    ],
)
def test_an_instruction_has_its_fields_in_the_fixed_order(code, fields):
    assert list(builtin(code).owners) == [*"ABCD", *fields, *"VWYZ"]


@pytest.mark.parametrize(
    ("key", "typed", "stored"),
    [
        *(("x.47.1", typed, "15+977") for typed in ("15+977", "15,977", "15.977", "km 15 + 977", 15.977)),
        ("x.47.1", "15.9", "15+900"),
        ("x.47.1", "015", "15+000"),
        *(("x.42", typed, "40") for typed in ("40 km/h", "40Km/h", " 40 ", 40)),
        ("x.43", "Km 15,977", "km 15+977"),
        ("x.43", "Track 2.1", "Track 2.1"),
        ("A", "ic 104", "IC 104"),
        ("B", "1.3.2020", "2020-03-01"),
        ("Y", "905", "09:05"),
    ],
)
def test_a_blank_takes_what_people_type(key, typed, stored):
    assert values("oi-5", {key: typed})[key] == stored


@pytest.mark.parametrize(
    ("code", "changes", "message"),
    [
        ("oi-5", {"x.42": "25 mph"}, "x.42 (speed): “25 mph” is not a speed"),
        ("oi-5", {"x.42": "0"}, "x.42 (speed): 0 km/h is too low"),
        ("oi-5", {"x.42": True}, "x.42 takes text or a number."),
        ("oi-5", {"x.47.1": "15+97"}, "x.47.1 (from km): “15+97” is not a kilometre"),
        ("oi-5", {"x.42": ""}, "x.42 (speed) must be filled in."),
        ("oi-5", {"x.43": ""}, "Say where it applies."),
        ("oi-5", {"x.47.1": "1", "x.47.2": "S1"}, "x.47.1 (from km) and x.47.2 (from signal) exclude each other."),
        ("oi-5", {"x.48.1": "1", "x.48.2": "S1"}, "x.48.1 (to km) and x.48.2 (to signal) exclude each other."),
        ("oi-5", {"x.43": "a" * 121}, "it has 121 characters; the limit is 120."),
        ("oi-1", {"x.35": "1.200"}, "x.36 (SR distance): “1.200” is not clear as a number"),
        ("oi-1", {"x.42": "40"}, "x.42 (speed) is filled in, but x.41 is not ticked."),
        ("oi-1", {"1.20": "perhaps"}, "1.20 is a tick box"),
        ("oi-1", {"A": ""}, "A (Train or shunting number) must be filled in."),
        ("oi-1", {"A": "4711, 4713"}, "A form is for one train."),
        ("oi-1", {"A": "4711 4713"}, "A form is for one train."),
        ("oi-1", {"1.11.2": "MB 12 and MB 14"}, "past one only."),
        ("oi-1", {"1.11.2": ""}, "With 1.10: 1.11.1 (at km) or 1.11.2 (at signal) is needed."),
        ("oi-1", {"1.11.1": "15.977"}, "1.11.1 (at km) and 1.11.2 (at signal) exclude each other."),
        ("oi-1", {"C": "Northby", "x.48.1": "current"}, "x.48.1 (to km): it cannot say “current”."),
        ("oi-1", {"Z": "NB-0009"}, "Z (Unique identification): the register gives it on issuing."),
        ("oi-1", {"9.70": True}, "oi-1 has no field “9.70”. Its keys are: A, B, C, D, 1.10, 1.11.1,"),
        ("oi-1", {"train": "4713"}, "A is given twice, with different values."),
        ("oi-2", {"2.15": True}, "2.10 and 2.15 exclude each other."),
        ("oi-3", {"3.10": False}, "3.10, 3.15 or 3.20 is needed."),
        ("oi-6", {"6.40": False}, "6.40 is needed."),
        ("oi-7", {"7.20": "MB 12; MB 14"}, "7.21 (end of authority): “MB 12; MB 14” looks like several markers."),
        ("oi-1", {"1.11.2": "MB12/MB14"}, "1.11.2 (at signal): “MB12/MB14” looks like several markers."),
        ("oi-1", {"1.11.2": "MB 12 MB 14"}, "looks like several markers."),
        ("oi-8", {"8.51": ""}, "8.51 (Level crossings, by name or km) must be filled in."),
        ("backwards-movement", {"21.31": "26"}, "21.31 (speed): 26 km/h is too high; the most is 25 km/h."),
        ("backwards-movement", {"21.05": True}, "21.05 “Yes” is not allowed. A train that carries passengers"),
        *(("backwards-movement", {f"21.1{n}": False}, f"21.1{n} is needed.") for n in range(1, 6)),
        ("m40-telec-1", {"stop.km": False}, "stop.signal, stop.section, stop.border or stop.km is needed."),
        ("m40-telec-1", {"stop.section": "412"}, "stop.section and stop.km exclude each other."),
        ("m40-telec-1", {"C": True}, "B and C exclude each other."),
        ("m40-telec-2", {"D": FAR, "E": FAR}, "C, D and E exclude each other."),
        ("m40-telec-1", {"F": {"from": "A", "speed": 50}}, "F.to (fine) must be filled in."),
        ("m40-telec-1", {"H": "Fermarsi."}, "With H: G is needed."),
        ("m40-telec-1", {"driver_number": "7/31"}, "the driver gives it only after reading back."),
        ("m40-telec-1", {"sender": "capo"}, "“capo” is not one of its choices: dco, dm."),
        ("m40-telec-1", {"signal": "x"}, "“signal” could be D.signal or E.signal."),
        ("gsmr-broadcast", {"scenario": "snow"}, "scenario is one of railhead, animals, indicator, wheel-impact or"),
    ],
)
def test_a_refusal_names_the_field_by_its_code(code, changes, message):
    assert message in refusal(code, changes)


@pytest.mark.parametrize("key", ["1.11.1", "1.11.2", "x.43", "x.47.1", "x.47.2"])
def test_current_needs_the_location_of_the_train(key):
    changes = ({"1.11.2": ""} if key.startswith("1") else {}) | {key: "Current"}
    assert "only when C (Location of train) is filled in." in refusal("oi-1", changes)
    assert values("oi-1", changes | {"C": "Northby"})[key] == "current"


@pytest.mark.parametrize("data", [{"x.41": True, "1.42": "40"}, {"1.41": 40}, {"x.41": {"x.42": "40"}}])
def test_a_field_can_be_named_in_several_ways(data):
    assert values("oi-1", data)["x.42"] == "40"


@pytest.mark.parametrize("code", ["m40-telec-1", "m40-telec-2"])
def test_a2_stands_alone_only_on_an_inner_route(code):
    base = TELEC | ({"sender": "DM"} if code.endswith("1") else {})
    for route in ("", "single", "outer"):
        assert "With A2: B, C, D or E is needed." in refusal(code, {"A2": A2 | {"route": route}}, base)
    assert values(code, {"A2": A2 | {"route": "inner"}}, base)["letters"] == "A2"
    assert values(code, {"A2": A2, "E": FAR}, base)["letters"] == "A2, E"


def test_the_two_radio_block_forms_differ_in_signatures_and_notes():
    first, second = builtin("m40-telec-1"), builtin("m40-telec-2")
    assert [sum(b.type == "signature" for b in form.blanks.values()) for form in (first, second)] == [3, 2]
    assert (first.wording["note.1"], first.wording["note.2"]) == (second.wording["note.2"], second.wording["note.1"])
    assert ("{side} (1)" in first.wording["A2"], "{side} (2)" in second.wording["A2"]) == (True, True)


@pytest.mark.parametrize(
    ("board", "speeds", "required"),
    [
        ("lower-pantograph", {"trackside": False, "line_speed": 160, "sr_speed": 40}, "755.6"),
        ("traction-change-announcement", {"trackside": False, "line_speed": 160}, "755.6"),
        ("brake-inhibition-announcement", {"trackside": False, "line_speed": 180}, "500"),
        (
            "neutral-section-announcement",
            {"trackside": True, "sr_speed": 30, "os_speed": 40, "sh_speed": 25, "line_speed": 160},
            "122.2",
        ),
    ],
)
def test_an_announcement_board_stands_at_speed_times_time(board, speeds, required):
    assert values("marker-board", speeds, {"board": board, "distance": 800})["required"] == required


@pytest.mark.parametrize(
    ("base", "allowed", "beyond"),
    [
        (EXAMPLES["marker-board"], "745.6", "745.5"),
        ({"board": "raise-pantograph"}, "10", "10.1"),
        ({"board": "raise-pantograph"}, "-10", "-11"),
    ],
)
def test_more_than_ten_metres_needs_a_safety_reason(base, allowed, beyond):
    assert values("marker-board", {"distance": allowed}, base)["distance"] == allowed
    assert "needs a written safety reason." in refusal("marker-board", {"distance": beyond}, base)
    assert values("marker-board", {"distance": beyond, "reason": "A mast hides it."}, base)["distance"] == beyond


def test_the_purpose_decides_between_stop_and_location_marker():
    stop, location = ({"board": board, "distance": 0} for board in ("stop", "location"))
    assert values("marker-board", {"b": True, "c": True}, stop)["required"] == "0"
    assert values("marker-board", {"d": True}, location)["deviation"] == "0"
    assert "calls for a Stop Marker." in refusal("marker-board", {"a": True, "c": True}, location)
    assert "it is a Location Marker." in refusal("marker-board", {"c": True}, stop)
    assert "a, b, c or d is needed." in refusal("marker-board", {}, stop)


def test_a_choice_may_be_typed_without_its_accents():
    assert values("m40", {"kind": "si da avviso"})["kind"] == "notice"


def test_a_field_is_not_blamed_while_the_answer_that_opens_it_is_missing():
    assert refusal("marker-board", {"trackside": ""}) == (
        "trackside (Does the trackside send the track condition?) must be filled in."
    )


def test_dictation_gives_only_the_ticked_items_with_digits_one_by_one():
    lines = dictation(builtin("oi-1"), values("oi-1", {"x.41": "40", "x.95": "Call at km 15,9 or S12."}))
    assert [(line.code, line.spoken) for line in lines] == [
        ("A", "Train or shunting number: four seven one one"),
        ("1.10", "You may pass the end of authority at signal Mike Bravo, one two"),
        ("x.41", "Do not exceed four zero km/h."),
        ("x.95", "Additional instructions: Call at km one five point nine or Sierra one two."),
    ]


def test_an_italian_form_is_dictated_in_italian_without_its_note_marks():
    said = [line.spoken for line in orders(builtin("m40-telec-1"), values("m40-telec-1"))]
    assert said[1] == "km uno cinque più nove sette sette, binario o itinerario dispari"
    assert said[3] == "Marciate a vista, a non più di tre zero km/h, sino al primo segnale fisso."
    assert spell("Ø7/x") == "Ø seven slash X-ray"


@pytest.mark.parametrize(
    ("scenario", "sentence"),
    [
        (
            {"scenario": "railhead", "condition": "exceptionally poor"},
            "Railhead adhesion is exceptionally poor at Moor.",
        ),
        ({"scenario": "animals"}, "Animals have been reported on the line at Moor."),
        ({"scenario": "indicator"}, "An emergency indicator is defective at Moor."),
        ({"scenario": "wheel-impact"}, "A wheel impact load detector has been activated at Moor."),
        ({"scenario": "unusual", "event": "smoke"}, "An unusual event has been reported at Moor: smoke."),
    ],
)
def test_a_broadcast_yields_its_script_with_the_alternatives_resolved(scenario, sentence):
    filled = values("gsmr-broadcast", scenario, {"signaller": "Northby", "position": "at", "place": "Moor"})
    opening, middle, _ = (line.written for line in dictation(builtin("gsmr-broadcast"), filled))
    assert (opening, middle) == ("Safety broadcast. The signaller at Northby is speaking.", sentence)
