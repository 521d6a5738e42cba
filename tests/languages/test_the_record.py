"""What is stored, sealed or digested is English, whoever wrote it, and is translated only when shown."""

import pytest
from django.utils import translation

from forms.catalogue import find_form
from forms.engine.checking import field_name
from forms.events import end_form, questions_before
from procedures.models import Turn
from procedures.walking import answer_step, progress_of, start_walk
from rulebook.briefings.positions import Roll
from rulebook.editing.places import Place
from rulebook.editing.rules import move_rule
from rulebook.editions import changes_in
from rulebook.languages.figures import grouped
from rulebook.languages.recorded import SENTENCES, say_recorded
from rulebook.library import shelf_of
from rulebook.presenting import shown_details
from rulebook.publishing import digest_edition
from tests.books import draft, publish, rule_id
from tests.languages.made_up import widened
from tests.railway import issue, open_a_post


@pytest.fixture
def speaking(made_up):
    with translation.override(made_up):
        yield


@pytest.mark.parametrize(
    ("stored", "shown"),
    [
        ("Split OR.4.", f"{widened('Split')} OR.4."),
        ("Split for clarity.", "Split for clarity."),
        ("Restored. And more.", "Restored. And more."),
        ("Imported from the old book.", "Imported from the old book."),
        ("Written by mistake.", "Written by mistake."),
        ("Proposed by driver: 100% clear: no.", f"{widened('Proposed by')} driver: 100% clear: no."),
        ("Mine.\nPasted.", f"Mine.\n{widened('Pasted.')}"),
        ("The rule was amended. Numbered.", widened("The rule was amended. Numbered.")),
        ("Approved with 2 comments still open: Late.", f"{widened('Approved with 2 comments still open')}: Late."),
    ],
)
def test_only_linesides_own_sentences_are_translated(speaking, stored, shown):
    assert say_recorded(stored) == shown


def test_every_recorded_sentence_is_recognised_and_stays_itself_in_english(made_up):
    class Values(dict):
        def __missing__(self, name):
            return "4.csv"

    for sentence in SENTENCES:
        stored = sentence % Values()
        assert say_recorded(stored) == stored
        with translation.override(made_up):
            assert say_recorded(stored) == widened(sentence) % Values()


def test_thousands_are_marked_as_english_marks_them():
    assert [grouped(number) for number in (999, 1000, 12_000_050, -1500)] == ["999", "1,000", "12,000,050", "-1,500"]


def test_digests_and_a_changes_details_are_the_same_for_every_reader(book, driver, made_up):
    publish(book, "2021-01-01", {"103": {"kind": "note"}})
    moved = draft(book, "2999-01-01", {})
    move_rule(moved, rule_id(moved, "105"), Place("before", rule_id(moved, "104")), by=None)

    def digests():
        sheets = Roll.of(driver, [shelf_of(book)]).position(driver.pk, book.pk).sheets()
        return digest_edition(moved), [sheet.digest for sheet in sheets]

    with translation.override(made_up):
        theirs, [change] = digests(), changes_in(moved)
        assert shown_details(change.details)[0][2] == widened("after 103, under 100")
    assert (theirs, change.details[0].new) == (digests(), "after 103, under 100")


def test_a_question_is_confirmed_in_one_language_and_sealed_in_english(db, signaller, made_up, client):
    open_a_post()
    issued = issue(signaller)
    keys = [question.key for question in questions_before(issued, "completed")]
    with translation.override(made_up):
        end_form(issued, "completed", by=signaller, confirmed=keys)
    reason = "was never read back or handed over, so the driver may never have had it."
    assert issued.events.get(kind="confirmed").reason == f"NB-0001 {reason}"
    client.force_login(signaller)
    assert widened(reason) in client.get(issued.get_absolute_url(), headers={"Accept-Language": made_up}).text


def test_a_walks_answer_is_stored_in_english(book, driver, speaking):
    edition = publish(book, "2021-01-01", {"103": "If the line is clear, go to step 105. Otherwise go to step 104."})
    walk = start_walk(edition, rule_id(edition, "100"), "4711", by=driver)
    answer_step(walk, rule_id(edition, "103"), 0, by=driver, seen=progress_of(walk).place)
    turn = Turn.objects.get()
    assert (turn.answer, turn.shown_answer) == ("Yes", widened("Yes"))


def test_a_blanks_english_key_is_shown_only_to_readers_of_english(db, made_up):
    open_a_post()
    form = find_form("m40", by=None).form
    assert field_name(form, "text") == "text (testo)"
    with translation.override(made_up):
        assert (field_name(form, "text"), field_name(form, "text", in_english=True)) == ("testo", "text (testo)")


@pytest.mark.parametrize("language", ["it", "da"])
def test_a_comma_never_marks_the_thousands_where_it_marks_decimals(language):
    with translation.override(language):
        assert grouped(12_000_050) == "12.000.050"
