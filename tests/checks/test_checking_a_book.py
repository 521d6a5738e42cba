import json
from dataclasses import replace

import pytest
from django.core.management import CommandError, call_command

from rulebook.checks.book import check_edition, check_outline
from rulebook.checks.citations import diverted_references
from rulebook.content import Content
from rulebook.editing.books import create_book
from rulebook.importing.books import import_book
from rulebook.models import Edition
from rulebook.outline import Entry, Outline
from tests.books import draft, publish, publish_first
from tests.outlines import outline


def found(*rules):
    return [str(finding) for finding in check_outline(outline(*rules))]


def summary(edition):
    return [(finding.code, finding.entry.content.number, finding.is_new) for finding in check_edition(edition)]


def test_a_reference_to_a_missing_or_deleted_rule_is_an_error():
    assert found(Content("1.1", text="See 1.2 and section 1.9."), Content("1.2", deleted=True)) == [
        "error: 1.1: It cites 1.2, which is deleted.",
        "error: 1.1: It cites 1.9, which does not exist.",
    ]


def test_a_number_may_not_be_repeated_and_should_not_be_reused():
    rules = [Content("1", text="A."), Content("1", text="B."), Content("2", deleted=True), Content("2", text="C.")]
    assert found(*rules) == [
        "error: 1: Another rule has the number 1 too.",
        "warning: 2: 2 was the number of a rule that is deleted.",
    ]


def test_a_rule_is_empty_only_without_text_title_and_rules_under_it():
    rules = [Content("1"), Content("2", "heading", "Yards"), Content("3"), ("3", Content("3.1", text="Stop."))]
    assert found(*rules) == ["error: 1: The rule has no text."]


def test_a_procedure_needs_its_parts_and_a_step_its_role():
    assert found(Content("1", "procedure", "Coupling"), ("1", Content("2", "step", text="Stop."))) == [
        "warning: 1: The procedure has no precondition.",
        "warning: 1: The procedure has no purpose.",
        "warning: 2: The step has no role, so it shows to everyone.",
    ]


def test_a_live_rule_needs_a_live_parent():
    assert found(Content("1", deleted=True), ("1", Content("2", text="Stop."))) == [
        "error: 2: It stands under 1, which is deleted."
    ]
    assert [finding.code for finding in check_outline(Outline([Entry(1, Content("1", text="Stop."), 99)]))] == [
        "orphan"
    ]


NAMES = (
    Content("1", text="Watch.", roles=("Yard manager", "Driver")),
    Content("2", text="Listen.", roles=("Yard manager",)),
    Content("3", "definition", "Possession", "A closed line."),
    Content("4", "definition", "Shunting", "Moving wagons."),
)


def test_a_near_miss_of_a_role_or_a_term_is_pointed_out():
    assert found(
        *NAMES, Content("5", text="Tell the Yard Manger and the Drvier of the posession.", roles=("Yard manger",))
    ) == [
        "warning: 5: Its role is “Yard manger”. Is “Yard manager” meant?",
        "warning: 5: It says “Yard Manger”. Is “Yard manager” meant?",
        "warning: 5: It says “Drvier”. Is “Driver” meant?",
        "warning: 5: It says “posession”. Is “Possession” meant?",
    ]


def test_other_words_and_inflections_are_no_near_misses():
    text = "Drivers drive, driven by a diver. Shutting the manger ends possessions, as the yard manages."
    assert found(*NAMES, Content("5", text=text, roles=("Level 1 pilot", "Level 2 pilot"))) == []


def test_a_picture_that_the_book_does_not_hold_is_an_error(db):
    edition = publish_first(create_book("B", "Boards", by=None), [(None, Content("1", text=f"![a](image:{'a' * 64})"))])
    assert summary(edition) == [("missing_image", "1", True)]


def test_deleting_a_cited_rule_brings_in_an_error_on_a_rule_that_the_draft_did_not_touch(book):
    assert summary(draft(book, "2099-01-01", {"OR.DEF.1": None})) == [("deleted_reference", "105", True)]


def test_an_error_stays_inherited_when_its_rule_is_reworded_and_renumbered(book):
    first = publish(book, "2021-01-01", {"103": "See OR.DEF.99."})
    second = draft(
        book, "2099-01-01", {"103": {"number": "113", "text": "First see OR.DEF.99."}, "104": "See OR.DEF.98."}
    )
    assert summary(second) == [("missing_reference", "113", False), ("missing_reference", "104", True)]
    assert check_edition(second)[0].key == check_edition(first)[0].key


def test_a_citation_whose_number_has_passed_to_another_rule_is_an_error():
    citing, speed = Content("1.1", text="See 1.2."), Content("1.2", text="Run at 40 km/h.")
    new = outline(citing, replace(speed, number="1.3"), Content("1.2", text="Rest."))
    assert list(map(str, diverted_references(outline(citing, speed), new))) == [
        "error: 1.1: It cites 1.2, which is now another rule. The rule that it cited before is now 1.3."
    ]


def test_renaming_a_procedure_that_is_cited_by_name_is_an_error():
    citing, procedure = Content("1", text="Apply the procedure Coupling."), Content("2", "procedure", "Coupling")
    renamed = outline(citing, replace(procedure, title="Joining"))
    assert list(map(str, diverted_references(outline(citing, procedure), renamed))) == [
        "error: 1: It cites the procedure “Coupling”, which is now “Joining”."
    ]


def test_a_missing_procedure_is_an_error_only_if_its_chapter_is_in_the_book():
    text = "Apply the procedure Yards - Coupling or Tunnels - Leaving."
    assert found(Content("1", "heading", "Yards", text)) == [
        "error: 1: It cites the procedure “Yards - Coupling”, which is not in this book.",
        "warning: 1: It cites the procedure “Tunnels - Leaving”, which is not in this book.",
    ]


def test_a_table_of_past_amendments_may_name_rules_that_are_gone():
    assert found(Content("1.1", text="| Version | Date | What |\n|-|-|-|\n| 2 | 2020 | Clause 1.9 added |")) == []


def test_the_shunting_guideline_has_one_error(samples, db):
    import_book((samples / "shunting-guideline.md").read_bytes(), "guideline.md", code="SH", by=None)
    findings = check_edition(Edition.objects.get())
    assert list(map(str, findings)) == ["error: 5.5.14.2: It cites 5.25.5.1, which does not exist."]


def test_a_citation_of_a_former_number_is_only_noted(book):
    edition = draft(book, "2099-01-01", {"OR.DEF.1": {"number": "OR.DEF.4"}, "105": "Go as OR.DEF.1 says."})
    assert list(map(str, check_edition(edition))) == ["info: 105: It cites OR.DEF.1, which is now OR.DEF.4."]


def test_the_command_checks_the_edition_in_force_unless_another_is_named(book, capsys):
    draft(book, "2099-01-01", {"103": "See OR.DEF.99."})
    call_command("check_book", "RB")
    assert capsys.readouterr().out == "RB, edition 1: nothing found.\n"
    call_command("check_book", "RB", "--edition", "2", "--format", "json")
    (finding,) = json.loads(capsys.readouterr().out)["findings"]
    assert (finding["grade"], finding["number"], finding["new"]) == ("error", "103", True)


def test_errors_set_the_exit_status_when_asked(book):
    publish(book, "2021-01-01", {"103": "See OR.DEF.99."})
    with pytest.raises(CommandError) as failure:
        call_command("check_book", "RB", "--strict")
    assert failure.value.returncode == 3
