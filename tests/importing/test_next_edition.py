from datetime import date
from io import BytesIO

import pytest
from django.core.exceptions import PermissionDenied
from docx import Document

from rulebook.content import Local
from rulebook.editions import changes_in, outline_of
from rulebook.exporting.formats import export_edition
from rulebook.importing.books import NeedsConsent
from rulebook.library import edition_in_force
from rulebook.models import Book, Edition, Role, RuleVersion
from rulebook.refusals import Refused
from rulebook.roles import find_role
from tests.books import amend, publish
from tests.importing.reading import bring

pytestmark = pytest.mark.django_db
LAMPS, FLAGS, CHOCKS = (
    "Light the lamps at dusk.",
    "Carry a red flag and a green one.",
    "Set two chocks under each wagon.",
)


def yards(*clauses):
    return "# 4 Yards\n\nThese rules hold in every yard.\n\n" + "".join(
        f"4.{n} {t}\n\n" for n, t in enumerate(clauses, 1)
    )


def changes(source, **options):
    return [(c.type, c.entry.content.number) for c in changes_in(bring(source, label="next", **options).edition)]


@pytest.fixture
def first():
    return bring(yards(LAMPS, FLAGS, CHOCKS), valid_from=date(2020, 1, 1)).edition


def test_the_same_file_again_writes_nothing(first):
    again = bring(yards(LAMPS, FLAGS, CHOCKS))
    assert (again.is_written, again.edition, Edition.objects.count()) == (False, first, 1)


def test_the_same_file_under_a_new_label_has_no_changes(first):
    assert changes(yards(LAMPS, FLAGS, CHOCKS)) == []


def test_a_clause_pushed_down_is_renumbered_and_keeps_its_identity(first):
    assert changes(yards(LAMPS, "Wear gloves.", FLAGS, CHOCKS)) == [
        ("added", "4.2"),
        ("renumbered", "4.3"),
        ("renumbered", "4.4"),
    ]
    assert outline_of(edition_in_force(first.book)).find("4.3").rule_id == outline_of(first).find("4.2").rule_id


def test_a_clause_both_pushed_and_reworded_is_one_change(first):
    source = yards("Wear gloves.", LAMPS, FLAGS, CHOCKS.replace("two", "four"))
    assert changes(source) == [("added", "4.1"), ("renumbered", "4.2"), ("renumbered", "4.3"), ("changed", "4.4")]


def test_clauses_that_close_up_leave_a_stub_and_then_settle(first):
    assert sorted(changes(yards(LAMPS, CHOCKS))) == [("deleted", "4.2"), ("renumbered", "4.2")]
    assert not bring(yards(LAMPS, CHOCKS)).is_written


def test_a_rewritten_clause_is_matched_by_its_number(first):
    assert changes(yards(LAMPS, "Whistle.", CHOCKS)) == [("changed", "4.2")]


def test_two_speeds_that_shift_are_changes_and_not_an_exchange_of_numbers():
    bring(yards("In the yard, run at 40 km/h.", "In the yard, run at 25 km/h."))
    assert changes(yards("In the yard, run at 25 km/h.", "In the yard, run at 10 km/h.")) == [
        ("changed", "4.1"),
        ("changed", "4.2"),
    ]


def test_only_the_rule_that_moved_is_listed():
    bring(f"R.1 {LAMPS}\n\nR.2 {FLAGS}\n\nR.3 {CHOCKS}")
    assert changes(f"R.3 {CHOCKS}\n\nR.1 {LAMPS}\n\nR.2 {FLAGS}") == [("moved", "R.3")]


def test_unnumbered_text_keeps_its_identity_when_rewritten(first):
    edition = bring(yards(LAMPS, FLAGS, CHOCKS).replace("These rules hold in every yard.", "See below.")).edition
    assert [(c.type, c.entry.address) for c in changes_in(edition)] == [("changed", "~4-text")]


def test_a_file_that_would_delete_much_asks_first(book):
    with pytest.raises(NeedsConsent, match="delete 11 of the 12 rules of edition 1"):
        bring("OR.DEF.1 Run at 25 km/h.", code="RB")
    assert Edition.objects.count() == 1
    assert len(changes("OR.DEF.1 Run at 25 km/h.", code="RB", consent=True)) == 12


@pytest.mark.parametrize(("format", "filename"), [("json", "a.json"), ("markdown", "a.md"), ("csv", "a.csv")])
def test_a_roles_export_changes_only_its_own_rules(book, format, filename):
    exported = export_edition(edition_in_force(book), format, [find_role("Driver").pk])
    source = exported.replace("Call the signal box.", "Radio the signal box.").encode()
    assert changes(source, filename=filename, code="RB") == [("changed", "103")]


def test_a_table_of_numbers_and_texts_leaves_kinds_roles_and_places_alone(book):
    rows = [(e.content.number, e.content.text.replace("40", "25")) for e in outline_of(edition_in_force(book))]
    source = "number,text\n" + "".join(f"{number},{text}\n" for number, text in rows)
    assert changes(source, filename="a.csv", code="RB") == [("changed", "OR.DEF.1")]


def test_what_a_document_cannot_say_survives_its_next_edition(first):
    local = Local("NB", "4.1", ("Moor",), date(2020, 1, 1))
    publish(first.book, "2021-01-01", {"4.1": {"symbol": "system"}, "L.1": {"text": "Use oil lamps.", "local": local}})
    assert not bring(yards(LAMPS, FLAGS, CHOCKS)).is_written


def test_a_local_instruction_is_added_beside_its_rule(book):
    edition = bring("Supplements RB rule 104\n\nArea: Moor\n\nSpeak slowly.", "moor.txt", code="RB").edition
    [change] = changes_in(edition)
    assert change.entry.supplements_id == outline_of(edition).find("104").rule_id


def test_a_draft_can_be_published_by_importing_its_file_again():
    source = "Edition 7\n\nR.1 Stop.\n\nR.2 Go."
    draft = bring(source, publish=False).edition
    assert (bring(source).edition, Edition.objects.get().state) == (draft, "published")


def test_writing_over_a_draft_asks_first(first):
    amend(
        bring(yards(LAMPS, FLAGS, CHOCKS, "Wear gloves."), label="2", publish=False).edition, {"4.1": "Typed by hand."}
    )
    with pytest.raises(NeedsConsent, match="2 is a draft already"):
        bring(yards(LAMPS, FLAGS, CHOCKS), label="2", publish=False)
    assert changes_in(bring(yards(LAMPS, FLAGS, CHOCKS), label="2", publish=False, consent=True).edition) == []


def test_two_first_drafts_share_their_rules():
    one, two = (
        bring(yards(LAMPS, FLAGS), publish=False).edition,
        bring(yards(LAMPS, CHOCKS, FLAGS), publish=False).edition,
    )
    assert [entry.content.text for entry in outline_of(two)][2:] == [LAMPS, CHOCKS, FLAGS]
    assert outline_of(one).find("4.1").rule_id == outline_of(two).find("4.1").rule_id


def test_a_comment_in_a_word_file_becomes_a_review_comment():
    document, file = Document(), BytesIO()
    document.add_comment(document.add_paragraph("R.1 Stop at the gate.").runs, "Which gate?", author="")
    document.save(file)
    edition = bring(file.getvalue(), "book.docx", publish=False).edition
    [entry], [comment] = outline_of(edition), edition.comments.all()
    assert (entry.content.text, comment.rule_id) == ("Stop at the gate.", entry.rule_id)
    assert "Which gate?" in comment.text


def test_a_failed_import_writes_nothing(first):
    before = RuleVersion.objects.count()
    with pytest.raises(Refused, match="dated 2019-01-01, before 1"):
        bring(yards(LAMPS, FLAGS, CHOCKS, "**Pilot** The Pilot must wait."), valid_from=date(2019, 1, 1))
    assert (Edition.objects.count(), RuleVersion.objects.count(), Role.objects.count()) == (1, before, 0)


def test_a_reader_cannot_import_and_an_author_cannot_publish(driver, author):
    for user, publishing in [(driver, False), (author, True)]:
        with pytest.raises(PermissionDenied):
            bring("R.1 Stop.", by=user, publish=publishing)
    assert not Book.objects.exists()


def test_a_pushed_clause_follows_its_text_where_one_came_and_another_went():
    bring("4.1 Scotch every wagon.\n\n4.2 Light the lamps at dusk, as in 4.1.\n\n4.3 Wear a vest.")
    new = bring("4.1 Ask first.\n\n4.2 Scotch every wagon.\n\n4.3 Light the lamps at dusk, as in 4.2.").edition
    assert [(c.old and c.old.content.number, c.entry.content.number) for c in changes_in(new) if c.new_text] == [
        (None, "4.1"),
        ("4.1", "4.2"),
        ("4.2", "4.3"),
    ]


def test_an_excerpt_whose_parents_are_elsewhere_changes_only_its_own_rules():
    bring("# 4 Yards\n\n4.1 Walk.\n\n4.2 Look.")
    new = bring('{"rules": [{"number": "4.2", "parent": "4", "text": "Listen."}]}', "book.json").edition
    assert [(e.depth, e.content.text) for e in outline_of(new)] == [(0, ""), (1, "Walk."), (1, "Listen.")]
