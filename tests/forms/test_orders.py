"""What a train holds, through the operations and the pages."""

import csv
import multiprocessing
import re

import pytest
from django.db import connection, connections
from django.db.models import QuerySet

from forms import loading
from forms.copies import differences, keep_copy, original_of
from forms.engine.values import train_key
from forms.events import end_form, record_read_back
from forms.models import Definition, FormEvent, IssuedForm
from forms.paper.pdfs import issued_pdf
from forms.paper.sheets import copy_sheet, issued_sheet
from forms.posts import save_post
from forms.register import entries, held_by, holding_of, register_csv, search_register
from forms.tailoring import change_settings
from lineside.record.verifying import verify_record
from rulebook.refusals import Refused
from tests.forms.examples import EXAMPLES, pages_of


def now(issued):
    return entries().get(pk=issued.pk)


def states(train="4711"):
    return {each.order.number: each.state for each in holding_of(train).standings}


def read_back(issued):
    record_read_back(issued, by=None)
    return issued


def annul(issued):
    end_form(issued, "annulled", by=None, reason="Driver not reached")


def test_an_order_stays_until_its_revocation_is_read_back(issue):
    authority, revocation = read_back(issue("oi-1")), issue("oi-4")
    assert states() == {"NB-0001": "ending", "NB-0002": "live"}
    assert (now(authority).status, now(authority).status_label) == ("revoked", "Revoked, not yet read back")
    read_back(revocation)
    assert (states(), now(authority).status_label) == ({}, "Revoked")


def test_an_annulled_revocation_leaves_the_order_live_again_on_the_record(issue):
    authority = read_back(issue("oi-1"))
    annul(issue("oi-4"))
    assert (states(), now(authority).status) == ({"NB-0001": "live"}, "live")
    assert [(e.kind, e.cause and e.cause.number) for e in now(authority).steps][1:] == [
        ("revoked", "NB-0002"),
        ("revived", "NB-0002"),
    ]
    assert [search_register(by=None, status=status).count() for status in ("live", "revoked")] == [1, 0]
    read_back(issue("oi-4"))
    assert (states(), now(authority).ending.cause.number, verify_record().problems) == ({}, "NB-0003", [])


@pytest.mark.parametrize("fate", ["annulled", "completed", "revoked"])
def test_a_stop_holds_if_the_form_that_lifts_it_ends_without_reaching_the_driver(issue, fate):
    stop, authority = issue("oi-3"), issue("oi-1")
    assert (states(), holding_of("4711").is_stopped) == ({"NB-0001": "ending", "NB-0002": "waiting"}, True)
    if fate == "revoked":
        read_back(issue("oi-4", {"4.11": authority.number}))
    else:
        end_form(authority, fate, by=None, reason="Mistyped")
    assert (states(), now(stop).steps[-1].kind) == ({"NB-0001": "live"}, "revived")


def test_handing_over_on_paper_counts_as_the_read_back_and_annulling_afterwards_revives_nothing(issue):
    issue("oi-3")
    record_read_back(authority := issue("oi-1"), by=None, handed_over=True)
    assert states() == {"NB-0002": "live"}
    annul(authority)
    assert states() == {}


def test_a_stop_suspends_authorities_and_no_restriction(issue):
    for code in ("oi-1", "oi-5", "backwards-movement"):
        read_back(issue(code))
    issue("m40-telec-1", {"train": "4711"})
    issue("m40-telec-1", {"train": "4711", "B": False, "F": {"from": "A", "to": "B", "speed": 30}})
    issue("oi-3")
    assert list(states().values()) == ["live", "suspended", "live", "suspended", "suspended", "live"]
    assert next(iter(states())) == "NB-0004"


def test_a_mention_ends_a_stop_only_if_it_is_ticked(issue):
    issue("oi-3")
    mention = {"x.95": "Do not move: NB-0001 still applies"}
    for ends in (None, []):
        read_back(issue("oi-5", mention, ends=ends))
        assert states()["NB-0001"] == "live"
    issue("oi-5", mention, ends=["nb-1"])
    assert states()["NB-0001"] == "ending"


def test_what_is_ticked_must_be_what_the_form_ends(issue):
    issue("oi-3"), issue("oi-3"), issue("oi-5")
    with pytest.raises(Refused, match="holds Operational Instruction 3 NB-0002, which this revokes"):
        issue("oi-1", ends=["NB-0001"])
    with pytest.raises(Refused, match="does not end NB-0003"):
        issue("oi-1", ends=["NB-0001", "NB-0002", "NB-0003"])
    assert issue("oi-1", ends=["NB-0001", "NB-0002"]).number == "NB-0004"


def test_a_request_resent_with_a_further_tick_is_not_taken_for_the_first(issue):
    issue("oi-5")
    first = issue("oi-6", {"x.95": "Replaces NB-0001"}, key="k", ends=[])
    assert issue("oi-6", {"x.95": "Replaces NB-0001"}, key="k", ends=[]) == first
    with pytest.raises(Refused, match="already sent with other content"):
        issue("oi-6", {"x.95": "Replaces NB-0001"}, key="k", ends=["NB-0001"])


def test_the_operator_chooses_whether_a_stop_revokes_and_whether_quoting_supersedes(issue):
    change_settings(by=None, stop_revokes=True, quoting_supersedes=False)
    read_back(issue("oi-1")), read_back(issue("oi-5"))
    read_back(issue("oi-3", {"x.95": "Replaces NB-0002"}))
    assert states() == {"NB-0003": "live", "NB-0002": "live"}


@pytest.mark.parametrize(
    ("held", "code", "changes", "warning"),
    [
        ("oi-3", "backwards-movement", {}, "Operational Instruction 3 NB-0001 stops this train"),
        ("oi-1", "oi-1", {"1.11.2": "MB 14"}, "the end of authority to pass: “MB 14” here, “MB 12” there"),
        ("oi-1", "oi-7", {"7.20": "MB 14"}, "the end of authority to pass"),
        ("oi-1", "backwards-movement", {}, "the direction: “backwards” here, “forwards” there"),
        ("oi-6", "oi-1", {"x.25": True}, "running on sight"),
        ("oi-5", "oi-5", {"x.42": 80}, "the speed there: “80” here, “40” there"),
        ("oi-5", "oi-1", {"x.30": 300}, "x.31 (SR speed): 300 km/h is unusual"),
        ("oi-5", "oi-3", {"B": "2020-01-01"}, "The form is dated 2020-01-01"),
        ("oi-5", "oi-5", {"x.42": 80, "x.43": "Southby"}, ""),
        ("oi-1", "oi-1", {"1.11.2": "mb12"}, ""),
        ("oi-1", "oi-1", {"1.11.2": "current", "C": "MB 12"}, ""),
        ("oi-1", "oi-1", {"1.11.2": "MB 14", "x.95": "Replaces NB-0001"}, ""),
        ("oi-1", "oi-3", {}, ""),
        ("oi-3", "oi-1", {}, ""),
    ],
)
def test_what_contradicts_or_is_implausible_is_named(issue, held, code, changes, warning):
    issue(held)
    assert [warning in each for each in issue(code, changes).warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("typed", "warning"),
    [
        ({"Y": "23:58"}, "23:58 on 2027-03-01 has not come yet. If you mean last night"),
        ({"Y": "23:58", "B": "2027-02-28"}, ""),
        ({"B": "2027-02-28"}, "dated 2027-02-28"),
        ({"Y": "00:02"}, ""),
    ],
)
def test_a_time_is_questioned_at_midnight(issue, set_clock, typed, warning):
    set_clock("2027-02-28T23:00")
    assert [warning in each for each in issue("oi-3", typed).warnings] == [True] * bool(warning)


def test_the_repeated_autumn_hour_carries_its_offset(issue, set_clock):
    for moment in ("2027-10-30T23:30", "2027-10-31T00:30", "2027-10-31T01:30"):
        set_clock(moment)
        last = issue("oi-3")
    assert [row["issued_at"] for row in csv.DictReader(register_csv(entries()).splitlines())] == [
        "2027-10-31 01:30",
        "2027-10-31 02:30 +02:00",
        "2027-10-31 02:30 +01:00",
    ]
    assert (issued_sheet(last).values["Y"], last.values["Y"], last.warnings) == ("02:30 +01:00", "02:30", ())


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [("0413", "413", True), ("IC 0104", "ic104", True), ("000", "0", True), ("1A03", "1A3", False), ("40", "4", False)],
)
def test_leading_zeros_do_not_matter(one, other, is_same):
    assert (train_key(one) == train_key(other)) == is_same


def test_a_register_as_release_1_0_0_left_it_reads_rightly(issue, driver, monkeypatch):
    """It stored leading zeros, definitions that state no effect, and nothing when a revocation was annulled."""
    monkeypatch.setattr("forms.issuing.train_key", str)
    monkeypatch.setattr("forms.events._revivals", lambda *arguments: [])
    for code, content, _ in loading.builtin_definitions():
        old = re.sub(r'"(effect|may_revoke)": "[\w-]+", ', "", content)
        QuerySet(Definition).filter(code=code).update(content=old)
    read_back(issue("oi-1", {"A": "0413"}))
    issue("oi-3", {"A": "00413"})
    annul(issue("oi-7", {"A": "0413"}))
    assert set(IssuedForm.objects.values_list("train_key", flat=True)) == {"0413", "00413"}
    assert states("413") == {"NB-0002": "live", "NB-0001": "suspended"}
    assert (held_by("413").count(), search_register(by=None, train="413", status="live").count()) == (2, 2)
    copy = keep_copy("oi-3", EXAMPLES["oi-3"] | {"A": "413", "Z": "NB-0002"}, by=driver)
    assert differences(copy, original_of(copy)) == []


def test_an_order_from_an_earlier_day_stands_out_and_does_not_end(issue, set_clock):
    set_clock("2027-03-01T22:30")
    issued = issue("oi-1")
    assert now(issued).standing.days_old == 0
    set_clock("2027-03-02T23:01")
    assert (now(issued).standing.days_old, now(issued).status) == (2, "live")


def test_paper_says_first_what_has_become_of_a_form(issue, driver):
    issued = issue("oi-1")
    copy = keep_copy("oi-1", EXAMPLES["oi-1"] | {"Z": "NB-0001"}, by=driver)

    def marks():
        return issued_sheet(now(issued)).mark, copy_sheet(copy, original_of(copy)).mark.partition("DRIVER")[0]

    assert marks() == ("NOT READ BACK", "NOT READ BACK · ")
    read_back(issued)
    assert marks() == ("", "")
    annul(issue("oi-4"))
    stop = issue("oi-3")
    assert marks() == ("SUSPENDED", "SUSPENDED · ")
    end_form(stop, "completed", by=None)
    revocation = issue("oi-4")
    assert marks()[0] == "REVOKED · NOT YET READ BACK"
    read_back(revocation)
    assert marks() == ("REVOKED", "REVOKED · ")
    assert pages_of(issued_pdf(now(issued)))[0].startswith("REVOKED")


def test_two_posts_issuing_a_3_and_a_1_at_once_take_turns(transactional_db, issue):
    """On PostgreSQL, row locks alone let each miss the other's new row."""
    save_post("SB", "Southby", by=None)
    context, tries = multiprocessing.get_context("fork"), 40 if connection.vendor == "postgresql" else 8
    start = context.Barrier(2, timeout=60)

    def work(code, post, zeros):
        for train in range(tries):
            start.wait()
            issue(code, {"A": f"{zeros}{100 + train}"}, post=post)
        connections.close_all()

    connections.close_all()  # each process must open its own
    processes = [context.Process(target=work, args=each) for each in (("oi-3", "NB", "0"), ("oi-1", "SB", ""))]
    for process in processes:
        process.start()
    for process in processes:
        process.join()
    assert [process.exitcode for process in processes] == [0, 0]
    for train in range(tries):
        first, second = sorted(held_by(str(100 + train)), key=lambda each: each.issued_at)
        outcome = [(each.code, each.standing.state) for each in (first, second)]
        assert outcome in ([("oi-3", "ending"), ("oi-1", "waiting")], [("oi-1", "suspended"), ("oi-3", "live")])


def test_a_form_can_be_ended_directly_only_once_even_behind_the_operations(issue):
    annul(issued := issue("oi-1"))
    with pytest.raises(Exception, match=r"(?i)unique"):
        FormEvent.objects.create(form=issued, kind="completed", at=issued.issued_at)
