from datetime import date

import pytest
from django.db.models import QuerySet

from lineside.record.verifying import verify_record
from rulebook.content import Content
from rulebook.editing.drafts import start_draft
from rulebook.editing.versions import new_rules
from rulebook.editions import outline_of, outlines_in_turn
from rulebook.integrity.alarms import note_verdict, standing_alarms
from rulebook.integrity.index import catch_up
from rulebook.integrity.noticing import Altered
from rulebook.keeping.roles import merge_role
from rulebook.library import edition_in_force, shelf_of
from rulebook.models import Role, RuleVersion, Seal
from rulebook.models.seals import SealedRow
from rulebook.publishing import publish_without_review, withdraw_edition
from rulebook.sealing import link_after, row_digest, row_name
from tests.books import amend, publish
from tests.railway import picture

GREEN, WARNING = '<span class="badge success">In force', "Seal mismatch: do not rely on this page."
SET_TEXT = "UPDATE rulebook_ruleversion SET text = %s WHERE number = 'OR.DEF.1'"
ALTERATIONS = {
    "text": "UPDATE rulebook_ruleversion SET text = 'Run at 140 km/h.' WHERE number = 'OR.DEF.1'",
    "roles": "UPDATE rulebook_ruleversion SET role_ids = '[999]' WHERE number = 'OR.DEF.2'",
    "a rule removed": "DELETE FROM rulebook_ruleversion WHERE number = '105'",
    "an amendment removed": "DELETE FROM rulebook_ruleversion WHERE text = 'Call control.'",
    "an amendment hidden under another rule": """UPDATE rulebook_ruleversion
        SET rule_id = (SELECT max(rule_id) FROM rulebook_ruleversion WHERE number = '104'), number = '104'
        WHERE text = 'Call control.'""",
    "a date put off": "UPDATE rulebook_edition SET valid_from = '2999-01-01' WHERE label = '3'",
    "an edition unpublished": "UPDATE rulebook_edition SET state = 'draft', sequence = NULL WHERE label = '3'",
    "a retirement": "UPDATE rulebook_book SET retired_from = '2999-01-01'",
    "a seal removed": "DELETE FROM rulebook_seal WHERE number = 1",
    "a merger made up": """INSERT INTO rulebook_rolemerger (former_id, former_name, into_id, into_name, at)
        VALUES (998, 'Driver', 999, 'Nobody', '2020-01-01 00:00:00')""",
}


@pytest.fixture
def reader(client, driver, book):
    publish(book, "2021-01-01", {"103": "Call control."})
    publish(book, "2022-01-01", {"104": "Dictate it slowly."})
    client.force_login(driver)
    return client


def is_green(client, path="/books/RB/rules/OR.DEF.1"):
    page = client.get(path).text
    assert (GREEN in page) != (WARNING in page)
    return GREEN in page


@pytest.mark.parametrize("alteration", ALTERATIONS)
def test_an_alteration_takes_the_green_badge_away(reader, sql, alteration, caplog):
    sql(ALTERATIONS[alteration])
    assert not is_green(reader)
    assert "Seal mismatch in" in caplog.text
    assert reader.get("/health").json()["status"] == "seal mismatch"


def test_every_page_warns_and_all_else_is_refused_until_it_is_put_right(reader, sql):
    pages = ["/books/RB/chapters/1", "/books/RB/procedures/100", "/books/RB/briefing", "/search/?q=run", "/books/", "/"]
    files = ["/api/v1/books/RB/rules", "/offline/books/RB/plan", "/books/RB/download?format=json"]
    sql("UPDATE rulebook_book SET is_public = true")
    sql(SET_TEXT, "Run at 140 km/h.")
    for path in pages * 2:  # the second time from the caches
        assert not is_green(reader, path), path
    for path in files:
        answer = reader.get(path)
        assert answer.status_code in (400, 409) and "Seal mismatch in RB 3" in answer.text, path

    sql(SET_TEXT, "Run at 40 km/h.", cold=False)
    assert is_green(reader, pages[0]) and "Run at 40" in reader.get(pages[0]).text
    assert [reader.get(path).status_code for path in files] == [200, 200, 200]
    assert reader.get("/health").json() == {"status": "ok"}


def test_only_the_editions_that_show_the_altered_version_are_marked(reader, sql, book):
    sql("UPDATE rulebook_ruleversion SET text = 'Call nobody.' WHERE text = 'Call control.'")
    publish(book, "2023-01-01", {"101": "The train has stopped."})
    assert [bool(outline_of(e).mismatches) for e in shelf_of(book).editions] == [False, True, True, True]


def test_a_rules_history_warns_of_a_version_that_no_longer_stands(reader, sql):
    sql("UPDATE rulebook_ruleversion SET text = 'Call nobody.' WHERE text = 'Call the signal box.'")
    assert WARNING in reader.get("/books/RB/rules/103").text


def test_a_rule_that_was_slipped_in_is_noticed(reader, sql, book):
    [rule] = new_rules(book, [Content("7")])
    QuerySet(RuleVersion).bulk_create([RuleVersion(rule=rule, edition=shelf_of(book).editions[0], kind="clause")])
    sql("UPDATE rulebook_book SET title = title")
    assert not is_green(reader)


def test_a_chain_that_was_worked_out_anew_is_noticed(reader, sql):
    sql(SET_TEXT, "Run at 140 km/h.")
    version, link = RuleVersion.objects.get(number="OR.DEF.1"), ""
    for seal in Seal.objects.order_by("number"):
        seal.rows |= {row_name(version): row_digest(version)} if seal.number == 1 else {}
        link = link_after(link, seal.rows)
        QuerySet(Seal).filter(pk=seal.pk).update(rows=seal.rows, link=link)
    assert verify_record().problems == []
    assert not is_green(reader)


def test_altered_text_is_never_sealed_anew(book, sql):
    future = publish(book, "2999-01-01", {"103": "Call control."})
    sql("UPDATE rulebook_ruleversion SET text = 'Run at 140 km/h.' WHERE number = 'OR.DEF.1' OR text = 'Call control.'")
    with pytest.raises(Altered):
        publish(book, "2999-02-01", {"OR.DEF.1": "Always run at 140 km/h."})
    with pytest.raises(Altered):
        publish_without_review(amend(start_draft(book, "U", by=None, is_urgent=True), {"101": "It stands."}))
    with pytest.raises(Altered):
        withdraw_edition(future, "To be rid of the alarm.", by=None)


def test_a_picture_that_was_swapped_is_not_served(reader, sql, book):
    digest = picture(book, "red")
    publish(book, "2023-01-01", {"101": f"![Board](image:{digest})"})
    sql("UPDATE rulebook_image SET data = %s", b"green")
    assert reader.get(book.image_url(digest)).status_code == 400
    assert [alarm.what for alarm in standing_alarms()] == ["RB"]


def test_what_verify_finds_warns_readers_and_clears_by_itself(reader, sql):
    assert is_green(reader)
    sql(SET_TEXT, "Run at 140 km/h.", cold=False)
    note_verdict(verify_record().problems)
    assert [alarm.what for alarm in standing_alarms()] == ["RB 1"]
    assert not is_green(reader, "/books/RB/chapters/1")
    sql(SET_TEXT, "Run at 40 km/h.", cold=False)
    assert standing_alarms() == []


@pytest.mark.parametrize("index", ["kept", "made again", "lost"])
def test_lawful_changes_to_the_record_raise_no_alarm(reader, book, index, caplog):
    later = publish(book, "2999-01-01", {"103": "Call the box."})
    last = publish(book, "2999-02-01", {"105": "Go on."})
    publish_without_review(amend(start_draft(book, "U", by=None, is_urgent=True), {"103": {"title": "Calling"}}))
    withdraw_edition(last, "Too early.", by=None)
    amend(last, {"105": "Proceed as OR.DEF.1 says."})
    merge_role(Role.objects.get(name="Signaller"), Role.objects.get(name="Driver"), by=None)
    if index != "kept":
        SealedRow.objects.all().delete()
    if index == "made again":
        catch_up()
    assert [outline_of(e).mismatches for e in (*shelf_of(book).editions, later, last)] == [()] * 7
    assert is_green(reader) and standing_alarms() == [] and "mismatch" not in caplog.text


def test_passing_over_superseded_versions_loses_no_date_or_number(book):
    for year, changes in enumerate(
        [{"103": "One."}, {"103": {"number": "113"}}, {"113": "Two."}, {"113": {"title": "T"}}, {"113": "Three."}], 2021
    ):
        publish(book, f"{year}-01-01", changes)
    entry, editions = outline_of(edition_in_force(book)).find("103"), shelf_of(book).editions
    assert [mark.date for mark in entry.changes] == [date(year, 1, 1) for year in range(2021, 2026)]
    [(_, _, whole)] = outlines_in_turn(editions, [editions[-1].pk])
    assert (entry.former_numbers, entry.changes) == (("103",), whole.find("113").changes)
