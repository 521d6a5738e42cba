import pytest

from rulebook.checks.book import check_edition
from rulebook.editions import outline_of
from tests.books import draft
from tests.branches.procedure import publish_steps

pytestmark = pytest.mark.django_db


def errors(edition):
    return [(f.entry.content.number, f.message) for f in check_edition(edition) if f.grade == "error" and f.is_new]


def test_renumbering_a_step_carries_the_jumps_to_it_along():
    first = publish_steps("If it is dark, skip to 103.", "Falls es regnet, weiter mit Schritt **103**.", "Leave.")
    edition = draft(first.book, "2099-01-01", {"103": {"number": "113"}})
    assert [outline_of(edition).find(number).content.text for number in ("101", "102")] == [
        "If it is dark, skip to 113.",
        "Falls es regnet, weiter mit Schritt **113**.",
    ]
    assert errors(edition) == []


def test_deleting_the_step_that_is_jumped_to_is_one_error():
    first = publish_steps("If it is dark, go to step 103.", "Wait.", "Leave.")
    assert errors(draft(first.book, "2099-01-01", {"103": None})) == [
        ("101", "It jumps to step 103, which is deleted.")
    ]


def test_a_step_put_in_behind_a_jump_cannot_be_reached():
    first = publish_steps("Call.", "Wait.", "Leave.")
    edition = draft(first.book, "2099-01-01", {"101": "Call. Then go to step 103."})
    assert errors(edition) == [("102", "No way through the procedure leads to this step.")]
