"""Quantities and duties that are not worded as English words them."""

import re

import pytest

from rulebook.redline.alerts import alerts


def found(language, text):
    old, new = (re.sub(r"\[(.*?)\|(.*?)\]", side, text) for side in (r"\1", r"\2"))
    return [(alert.what, alert.old, alert.new) for alert in alerts(old, new, language)]


@pytest.mark.parametrize(
    ("language", "text", "old", "new"),
    [
        ("it", "La velocità è di km/h [30|60].", "km/h 30", "km/h 60"),
        ("it", "Il segnale è posto a m [200|100] dal binario.", "m 200", "m 100"),
        ("it", "Il treno attende [3'|5'] in stazione.", "3'", "5'"),
        ("it", "Il treno attende [un'ora|mezz'ora].", "un'ora", "mezz'ora"),
        ("da", "Bremseprocenten skal være mindst [50|40].", "mindst 50", "mindst 40"),
        ("da", "Ring [senest|tidligst] 5 minutter efter.", "senest 5 minutter", "tidligst 5 minutter"),
        ("de", "Der Führer pfeift [zweimal|dreimal].", "zweimal", "dreimal"),
        ("fr", "Le train attend [5|10] mn.", "5 mn", "10 mn"),
        ("en", "The yard closes at [22:00|23:30].", "22:00", "23:30"),
    ],
)
def test_a_quantity_need_not_be_a_figure_and_then_a_unit(language, text, old, new):
    assert found(language, text) == [("quantity", old, new)]


@pytest.mark.parametrize(
    ("language", "text", "old"),
    [
        ("de", "Der Zug [ist anzuhalten|wird angehalten].", "anzuhalten"),
        ("de", "Das [ist|wird] dem Fahrdienstleiter [zu melden|gemeldet].", "zu melden."),
        ("it", "Il treno [dev'essere|sarà] fermato.", "dev'"),
        ("da", "Lokomotivføreren [ma\u030a|vil] køre.", "må"),
    ],
)
def test_a_duty_that_is_dropped(language, text, old):
    assert found(language, text) == [("obligation", old, "")]


def test_a_changed_citation_is_no_quantity():
    assert found("it", "Si veda il punto [3.2|3.4] del capitolo.") == []
