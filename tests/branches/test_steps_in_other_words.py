"""A way that is worded otherwise than we know is not drawn as leading to the next step."""

import pytest

from rulebook.branches.forks import NEXT, Unclear
from rulebook.branches.reading import read_step

SHAPES = frozenset({"9"})
DECIDING = "If it is locked, go to step 7"


@pytest.mark.parametrize(
    "text",
    [
        f"{DECIDING}, else step 8.",
        f"{DECIDING}; otherwise to step 8.",
        f"{DECIDING}; otherwise see step 8.",
        f"{DECIDING}; otherwise go to 8.",
        f"{DECIDING}. If it is free, step 8 applies.",
        "If it is locked, apply step 7; otherwise apply step 8.",
        "If it is locked, carry out steps 7 to 9.",
        "If it is locked → step 7.",
        "If it is locked, move to step 7.",
        "If it is locked, go to step seven.",
        "Wenn sie frei ist, weiter mit Schritt 7, sonst Schritt 8.",
    ],
)
def test_a_way_in_other_words_is_left_to_the_reader(text):
    assert isinstance(read_step(text, SHAPES), Unclear)


@pytest.mark.parametrize(
    "text", ["If step 3 failed, tell the Driver.", "If it is wet, use the sand of step 3.", "Continue at 5 km/h."]
)
def test_naming_a_step_is_no_jump(text):
    assert read_step(text, SHAPES) is None


def test_a_condition_may_name_a_step():
    assert [way.place for way in read_step("If step 3 failed, go to step 7.", SHAPES).branches] == ["7", NEXT]
