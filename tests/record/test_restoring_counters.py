"""A restore never silently reuses a number."""

import csv
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from forms.counters import ask_posts, give_last_numbers, posts_to_ask
from forms.events import record_read_back
from forms.issuing import issue_form
from forms.posts import save_post
from forms.register import entries, register_csv
from lineside.record.verifying import verify_record
from rulebook.refusals import Refused
from tests.railway import REMAIN, issue, open_a_post


def test_a_restore_names_what_it_removes_and_keeps_the_counters_ahead(transactional_db, tmp_path):
    open_a_post()
    first = issue(None)
    call_command("backup", tmp_path / "backup", stdout=StringIO())
    record_read_back(first, by=None), issue(None), save_post("SB", "Southby", by=None)
    issue_form("oi-3", REMAIN, post="SB", by=None, at_standstill=True)
    with pytest.raises(
        CommandError, match=r"(?s)NB-0002 \(oi-3, train 4711\).*STILL HELD.*SB-0001.*NB-0001: read back"
    ):
        call_command("restore", tmp_path / "backup")
    for is_first in (True, False):  # the second must not forget what the first knew
        call_command("restore", tmp_path / "backup", "--overwrite", stdout=StringIO(), stderr=(said := StringIO()))
        assert ("NB-0002" in said.getvalue()) == is_first
    assert posts_to_ask() == ["NB"]
    save_post("SB", "Southby", by=None)
    assert issue_form("oi-3", REMAIN, post="SB", by=None, at_standstill=True).number == "SB-0002"
    assert (issue(None).number, verify_record().problems) == ("NB-0003", [])
    ask_posts([])


def test_a_post_is_asked_until_it_gives_its_last_number_and_the_gap_is_explained(client, signaller):
    open_a_post()
    ask_posts(["NB"])
    client.force_login(signaller)
    sent = {"A": "4711", "3.10": "on", "_post": "NB", "_standstill": "on"}
    assert "/forms/posts/NB/counter" in client.get("/forms/live/").text
    assert "has not given its last number on paper" in client.post("/forms/oi-3/fill", sent).text
    assert "Explain the gap" in client.post("/forms/posts/NB/counter", {"last:": "NB-0007"}).text
    client.post("/forms/posts/NB/counter", {"last:": "nb 7", "last:m40": "3/47", "reason": "Lost with the disk"})
    client.post("/forms/oi-3/fill", sent)
    (row,) = csv.DictReader(register_csv(entries()).lstrip("\ufeff").splitlines())
    assert (row["number"], row["gap_before"]) == ("NB-0008", "NB-0001 – NB-0007: Lost with the disk")
    assert "Lost with the disk" in client.get("/forms/register/").text


def test_a_counter_never_goes_back_and_a_long_leap_is_questioned(db):
    open_a_post()
    issue(None)
    for typed, message in (
        ("SB-0009", "not one of this post’s numbers"),
        ("", "Give the last"),
        ("9000", "skips 8999"),
    ):
        with pytest.raises(Refused, match=message):
            give_last_numbers("NB", {"": typed}, by=None, reason="Paper")
    give_last_numbers("NB", {"": "0"}, by=None)
    assert issue(None).number == "NB-0002"
