"""What an import says is stored in English, and read in the language of whoever opens it."""

import re
from contextlib import contextmanager
from datetime import date
from unittest.mock import patch

import pytest
from django.template.loader import render_to_string
from django.utils import translation

from rulebook.files.places import say_place
from rulebook.importing.books import import_book
from rulebook.importing.causes import listed
from rulebook.importing.profiles.describing import describe_profile
from rulebook.importing.sources import read_source
from rulebook.importing.uploads import _stored, manuscript_of
from rulebook.languages.figures import grouped
from rulebook.languages.retelling import for_reader, in_english, joined, reason_of
from rulebook.languages.saying import say
from rulebook.models.imports import KeptDoubt, PendingImport
from rulebook.refusals import Refused

BOOK = b"""Contents

1.1 Gates .......... 1
1.2 Ropes .......... 1
1.7 Lamps .......... 2

1.1 Close the gate.

1.2 Coil the rope.

1.4 Sand the rails.

1.4 Oil the points.
"""


@contextmanager
def shouting():
    """A language in which every sentence of the catalogues is in capitals."""

    def shout(text):
        return re.sub(r"%\(\w+\)s|[a-z]", lambda found: found[0] if found[0][1:] else found[0].upper(), text)

    with translation.override("it"), patch("django.utils.translation.trans_real.gettext", shout):
        yield


def read(data=BOOK, filename="yard.txt"):
    return read_source(data, filename, date(2030, 1, 1), None, lambda *progress: None)


def test_a_file_is_read_the_same_in_any_language():
    with shouting():
        abroad = read()
    assert _stored(abroad) == _stored(read())
    assert [doubt.cause for rule in abroad.rules for doubt in rule.doubts] == ["gap", "repeat", "contents"]


def test_a_waiting_report_is_said_again_for_its_reader():
    waiting = manuscript_of(PendingImport(manuscript=_stored(read())))
    [repeat] = [doubt for rule in waiting.rules for doubt in rule.doubts if doubt.cause == "repeat"]
    assert repeat.message == "The number 1.4 is used again; it first stands at line 11."
    with shouting():
        assert for_reader(repeat.message) == "THE NUMBER 1.4 IS USED AGAIN; IT FIRST STANDS AT LINE 11."
        assert for_reader(waiting.remarks[0].message) == "THE CONTENTS LIST MADE NO RULES."
        assert describe_profile(waiting.profile)[:2] == ["RULES ARE NUMBERED LIKE 1.2.", "NO ROLES."]


def test_an_approver_reads_the_doubts_of_the_command_line_in_their_own_language(db):
    import_book(BOOK, "yard.txt", code="Y", by=None, label="1")
    gap = KeptDoubt.objects.get(cause="gap")
    assert gap.message == "1.3 is missing before 1.4."
    with shouting():
        page = render_to_string("rulebook/proofing/groups.html", {"groups": listed([gap], lambda doubt: ("1.2", "/"))})
    assert '1.3 IS MISSING BEFORE 1.4. <span class="place">LINE 9</span>' in page
    assert "Coil the rope." in page


def test_a_doubt_that_was_stored_without_its_source_still_shows():
    doubt = KeptDoubt(message="1.3 is 100% missing.", words="Coil the rope.")
    with translation.override("it"):
        assert (doubt.message_for_reader, doubt.words_for_reader) == ("1.3 is 100% missing.", "Coil the rope.")


def test_a_refusal_names_its_place_in_the_readers_language():
    with shouting(), pytest.raises(Refused) as refusal:
        read(b'{"rules": [{"title": []}]}', "yard.json")
    assert str(refusal.value) == "RULE 1 OF THE FILE: “title” MUST BE TEXT IN QUOTATION MARKS."
    assert in_english(reason_of(refusal.value)) == "Rule 1 of the file: “title” must be text in quotation marks."


@pytest.mark.parametrize(
    ("place", "said"),
    [
        ("page 1.pdf, pages 3–5", "page 1.pdf, PAGES 3–5"),
        ("table 2, row 7", "TABLE 2, ROW 7"),
        ("cell B7 of sheet the yard", "CELL B7 OF SHEET the yard"),
        ("100% sheds.md", "100% sheds.md"),
    ],
)
def test_a_place_is_translated_and_the_names_in_it_are_not(place, said):
    assert say_place(place) == place
    with shouting():
        assert say_place(place) == said


def test_joined_sentences_and_long_figures_keep_their_english():
    with shouting():
        both = joined([say("Its data is not Base64."), "", "5% of it", grouped(1_002_003)])
    assert both == "ITS DATA IS NOT BASE64. 5% of it 1,002,003"
    assert in_english(both) == "Its data is not Base64. 5% of it 1,002,003"
