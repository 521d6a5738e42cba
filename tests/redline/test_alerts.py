from dataclasses import astuple

import pytest

from rulebook.redline.alerts import alerts


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("Run at **40** km/h.", "Run at **140** km/h.", [("quantity", "40 km/h", "140 km/h")]),
        ("Leave 40 m.", "Leave 40 km.", [("quantity", "40 m", "40 km")]),
        ("Leave at least 40 m.", "Leave at most 40 m.", [("quantity", "at least 40 m", "at most 40 m")]),
        ("Wait two minutes.", "Wait five minutes.", [("quantity", "two minutes", "five minutes")]),
        ("|km/h|\n|-|\n|40|", "|km/h|\n|-|\n|60|", [("quantity", "40", "60")]),
        ("You must stop.", "You may stop.", [("obligation", "must", "may")]),
        ("You must stop.", "You must not stop.", [("negation", "", "not")]),
        ("Stop.\n\nYou should never go.", "Stop.", [("obligation", "should", ""), ("negation", "never", "")]),
        (
            "Il treno deve partire.",
            "Il treno non può partire.",
            [("obligation", "deve", "può"), ("negation", "", "non")],
        ),
        ("Attendere 3 minuti.", "Attendere 2,5 minuti.", [("quantity", "3 minuti", "2,5 minuti")]),
        ("You must not run at 40 km/h in yards.", "You must not move at 40km/h in sidings.", []),
    ],
)
def test_changes_to_quantities_obligations_and_negations_are_pointed_out(old, new, expected):
    assert [astuple(alert) for alert in alerts(old, new)] == expected
