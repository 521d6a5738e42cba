from datetime import date

import pytest

from rulebook.checks.local_instructions import stranded_instructions
from rulebook.content import Content, Local
from rulebook.editing.books import create_book
from tests.books import draft, publish, publish_first


def instruction(ends_on=None):
    return {"text": "Use the lineside telephone.", "local": Local("RB", "103", ("Moor",), date(2020, 1, 1), ends_on)}


def messages(edition):
    return [f"{finding.entry.content.number}: {finding.message}" for finding in stranded_instructions(edition)]


@pytest.mark.parametrize(("ends_on", "count"), [(None, 1), (date(2099, 1, 1), 1), (date(2098, 12, 31), 0)])
def test_deleting_a_rule_strands_an_instruction_that_has_days_left(book, ends_on, count):
    publish(book, "2021-01-01", {"L1": instruction(ends_on)})
    assert len(messages(draft(book, "2099-01-01", {"103": None}))) == count


def test_deleting_both_strands_nothing(book):
    publish(book, "2021-01-01", {"L1": instruction()})
    assert messages(draft(book, "2099-01-01", {"L1": None, "103": None})) == []


def test_an_instruction_in_another_book_counts_even_after_its_rule_was_renumbered(book):
    publish_first(create_book("LI", by=None), [(None, Content("L1", **instruction()))])
    publish(book, "2021-01-01", {"103": {"number": "113"}})
    assert messages(draft(book, "2099-01-01", {"113": None})) == [
        "113: It is deleted, but the local instruction L1 of LI supplements it. End that, or attach it to another rule."
    ]
