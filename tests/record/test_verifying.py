from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.models import QuerySet

from lineside.record.verifying import verify_record
from rulebook.content import Content
from rulebook.editing.versions import new_rules
from rulebook.models import Edition, RuleVersion, Seal
from rulebook.publishing import withdraw_edition
from rulebook.sealing import seal
from tests.books import amend, draft, publish


def behind_its_back(model, **which):
    return QuerySet(model).filter(**which)


def remove(table, condition):
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {table} WHERE {condition}")


@pytest.fixture
def version(book):
    return RuleVersion.objects.get(number="OR.DEF.1")


def test_ordinary_work_leaves_the_record_whole(book, author):
    future = publish(book, "2999-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    withdraw_edition(future, "The speed is wrong.", by=author)
    amend(future, {"OR.DEF.1": "Run at 30 km/h."}, by=author)
    draft(book, "2999-02-01", {"103": None}, by=author)
    printed = StringIO()
    call_command("verify", stdout=printed)
    assert printed.getvalue().endswith(f"Seals: 3.\nHead: 3:{Seal.objects.get(number=3).link}\n")


def test_an_altered_rule_is_named(version):
    behind_its_back(RuleVersion, pk=version.pk).update(text="Run at 140 km/h.")
    with pytest.raises(
        CommandError, match=rf"ruleversion:{version.pk} \(rule OR.DEF.1 in 1, book RB\) has been altered"
    ):
        call_command("verify")


def test_a_removed_rule_is_named(version):
    remove("rulebook_ruleversion", f"id = {version.pk}")
    assert verify_record().problems == [
        f"rulebook.ruleversion:{version.pk} (rule OR.DEF.1 in 1, book RB) has been removed."
    ]


def test_a_rule_slipped_into_a_published_edition_is_named(book, version):
    [rule] = new_rules(book, [Content("7")])
    [slipped] = QuerySet(RuleVersion).bulk_create([RuleVersion(rule=rule, edition=version.edition, number="7")])
    [problem] = verify_record().problems
    assert problem.startswith(f"rulebook.ruleversion:{slipped.pk} (rule 7 in 1, book RB) has no seal")


def test_an_edition_given_another_date_is_named(version):
    behind_its_back(Edition).update(valid_from="2019-01-01")
    assert verify_record().problems == [f"rulebook.edition:{version.edition_id} (1, book RB) has been altered."]


def test_a_new_seal_cannot_vouch_for_an_altered_row(version):
    behind_its_back(RuleVersion, pk=version.pk).update(text="Run at 140 km/h.")
    seal([RuleVersion.objects.get(pk=version.pk)])
    assert len(verify_record().problems) == 1


def test_an_altered_seal_and_a_removed_seal_are_named(book):
    for day in ("2021-01-01", "2022-01-01"):
        publish(book, day, {"OR.DEF.1": f"As from {day}."})
    behind_its_back(Seal, number=1).update(rows={})
    remove("rulebook_seal", "number = 2")
    assert verify_record().problems[:2] == [
        "Seal 1 has been altered, or the one before it has.",
        "Seal 2 has been removed.",
    ]


def test_only_a_head_kept_elsewhere_shows_that_the_chain_was_cut_short(book):
    first = verify_record().head
    edition = publish(book, "2021-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    second = verify_record().head
    assert verify_record(first).problems == []
    behind_its_back(Edition, pk=edition.pk).update(state="draft", sequence=None)
    remove("rulebook_seal", "number = 2")
    assert verify_record().problems == []
    assert "cut short" in verify_record(second).problems[0]


def test_a_mistyped_head_is_refused(db):
    with pytest.raises(CommandError, match="A head is a number, a colon and a digest"):
        call_command("verify", "--head", "abc")
