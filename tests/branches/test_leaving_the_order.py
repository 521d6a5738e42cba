"""Words that leave the order of the steps, or make a jump depend on something, without naming a condition or a step."""

import pytest

from rulebook.branches.forks import END, Unclear
from rulebook.branches.reading import read_step


@pytest.mark.parametrize(
    "text",
    [
        "If it is locked, go to step 7; otherwise start again.",
        "If it is locked, go to step 7; otherwise abandon the procedure.",
        "If it is locked, go to step 7. Freight trains are exempt.",
        "Confirm that the points are locked and the procedure is complete.",
        "After three attempts stop and go to step 7.",
        "Try the key. Failing that stop and go to step 7.",
        "Don’t stop and go to step 7.",
        "Wenn sie frei ist, weiter mit Schritt 7, sonst von vorn beginnen.",
    ],
)
def test_they_are_left_to_the_reader(text):
    assert isinstance(read_step(text), Unclear)


def test_an_end_after_a_comma_is_not_part_of_what_is_reported():
    assert read_step("If you see that it is locked, the procedure ends.").branches[0].place == END
