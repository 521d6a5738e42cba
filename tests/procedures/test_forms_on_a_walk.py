"""How a walk-through lists the forms that were issued during it."""

import re

import pytest

from forms.issuing import issue_form
from forms.posts import save_post
from procedures.walking import start_walk
from tests.books import rule_id


@pytest.fixture
def walk(yard, signaller, set_clock):
    set_clock("2027-10-30T23:00")
    save_post("NB", "North", by=None)
    return start_walk(yard, rule_id(yard, "100"), "4711", by=signaller)


def listed(client, walk):
    client.force_login(walk.by)
    return client.get(walk.get_absolute_url()).text.partition("Forms issued")[2]


def issue(walk, code, data):
    issue_form(code, {"A": "4711"} | data, post="NB", by=walk.by, at_standstill=True)


def test_times_in_the_repeated_hour_carry_their_offset(walk, client, set_clock):
    for moment in ("2027-10-30T23:30", "2027-10-31T00:30", "2027-10-31T01:30"):
        set_clock(moment)
        issue(walk, "oi-3", {"3.10": True})
    assert re.findall("<time>(.*?)</time>", listed(client, walk)) == ["01:30:00", "02:30:00 +02:00", "02:30:00 +01:00"]


def test_an_authority_under_a_stop_is_listed_as_suspended(walk, client):
    issue(walk, "oi-7", {"7.10": True})
    assert "suspended" not in listed(client, walk)
    issue(walk, "oi-3", {"3.10": True})
    assert listed(client, walk).count("suspended: the train is stopped") == 1
