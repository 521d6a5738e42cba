"""The broadcast and the marker board record have built-in wording in all four languages too."""

from datetime import date

from forms.catalogue import find_form
from forms.languages import choose_language

CODES = ["gsmr-broadcast", "marker-board"]


def test_they_go_through_every_language_and_back(post):
    def wordings():
        return [dict(find_form(code, by=None).form.wording) for code in CODES]

    english = wordings()
    for language in ("it", "da", "de"):
        choose_language(CODES, language, date(2020, 1, 1), by=None)
        for before, after in zip(english, wordings(), strict=True):
            assert set(before.values()) & set(after.values()) <= {"No"}
    assert find_form("gsmr-broadcast", by=None).title == "GSM-R-Sicherheitsdurchsage"
    choose_language(CODES, "en", date(2020, 1, 1), by=None)
    assert wordings() == english
