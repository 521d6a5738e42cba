"""The filling screen's ticks and questions, the board, the handover, and a device's uploads."""

import json
import re
from datetime import date

import pytest

from forms.catalogue import find_form
from forms.events import record_read_back
from forms.models import DriverCopy, Handover, IssuedForm
from forms.paper.sheets import copy_sheet
from forms.posts import save_post
from forms.wording import change_wording
from lineside.record.verifying import verify_record

SENT = {"A": "4711", "1.10": "on", "1.11.2": "MB 12", "_post": "NB", "_standstill": "on", "_key": "k"}


@pytest.fixture
def desk(client, post, signaller):
    client.force_login(signaller)
    return client


def values_of(name, html):
    return re.findall(rf'name="{name}" value="([^"]*)"', html)


def test_lifting_a_stop_takes_a_tick_that_no_answer_of_the_server_gives(desk, issue):
    issue("oi-3", {"x.95": "People on the line"})
    refused = desk.post("/forms/oi-1/fill", SENT | {"_held": "NB-0001"})
    assert (refused.status_code, values_of("_ends", refused.text)) == (400, ["NB-0001"])
    assert ("People on the line" in refused.text, 'value="NB-0001" checked' in refused.text) == (True, False)
    assert "checked" not in desk.post("/forms/oi-1/fill/check", SENT | {"_ends": "NB-0001"}).json()["held"]
    assert desk.post("/forms/oi-1/fill", SENT | {"_ends": "NB-0001"}).status_code == 302


def test_an_instruction_4_for_a_stop_takes_the_tick_as_well(desk, issue):
    issue("oi-3")
    sent = {"A": "4711", "4.10": "on", "4.11": "NB-0001", "_post": "NB", "_standstill": "on"}
    assert [desk.post("/forms/oi-4/fill", sent | more).status_code for more in ({}, {"_ends": "NB-0001"})] == [400, 302]


def test_a_confirmation_is_of_one_figure_and_goes_on_the_record(desk):
    fast = SENT | {"x.30": "on", "x.31": "300"}
    confirmed = {"_confirm": values_of("_confirm", desk.post("/forms/oi-1/fill", fast).text)}
    assert desk.post("/forms/oi-1/fill", fast | confirmed | {"x.31": "400"}).status_code == 400
    desk.post("/forms/oi-1/fill", fast | confirmed)
    assert [(event.kind, event.reason) for event in IssuedForm.objects.get().steps] == [
        ("confirmed", "x.31 (SR speed): 300 km/h is unusual. It is seldom above 80 km/h.")
    ]


def test_after_midnight_the_screen_shows_the_date_that_it_questions(desk, set_clock):
    set_clock("2020-02-29T23:00")
    page = desk.post("/forms/oi-1/fill", SENT | {"B": "2020-02-29", "_was:B": "2020-02-29", "Y": "23:58"}).text
    assert ("23:58 on 2020-03-01 has not come yet" in page, values_of("_was:B", page)) == (True, ["2020-03-01"])


@pytest.mark.parametrize(
    ("ending", "words"), [("completed", "never read back"), ("annulled", "The driver has NB-0001")]
)
def test_an_ending_that_the_driver_cannot_know_of_is_questioned(desk, issue, ending, words):
    issued, sent = issue("oi-1"), {"ending": ending, "reason": "Over"}
    if ending == "annulled":
        record_read_back(issued, by=None)
    page = desk.post(issued.get_absolute_url(), sent).text
    assert (words in page, IssuedForm.objects.get().status) == (True, "live")
    desk.post(issued.get_absolute_url(), sent | {"confirm": values_of("confirm", page)})
    assert [event.kind for event in IssuedForm.objects.get().steps][-2:] == ["confirmed", ending]


def test_the_dictation_opens_and_closes_with_the_fixed_phrases(desk, issue):
    page = desk.get(issue("oi-3").get_absolute_url()).text
    assert re.search("Prepare procedure 3.*Ready for procedure.*Remain at standstill.*Correct. Out.", page, re.S)


def test_a_posts_board_shows_stopped_trains_first_and_never_hides_another_posts_stop(desk, issue):
    save_post("SB", "Southby", by=None)
    record_read_back(issue("oi-1", {"A": "900"}), by=None)
    issue("oi-5", {"A": "100"}), issue("oi-3", {"A": "0900"}, post="SB"), issue("oi-3", {"A": "7"}, post="SB")
    page = desk.get("/forms/live/?post=NB")
    assert re.findall(r"Train \d+|STOPPED|Suspended|badge success", page.text) == [
        *("Train 0900", "STOPPED", "Suspended", "Train 100")
    ]


def test_the_board_is_sent_again_only_when_something_has_changed(desk, issue, set_clock):
    set_clock("2020-03-01")
    shown = {"Board-Stamp": desk.get("/forms/live/")["Board-Stamp"]}
    assert desk.get("/forms/live/", headers=shown).status_code == 204
    issue("oi-3")
    assert "NB-0001" in desk.get("/forms/live/", headers=shown).text


def test_a_handover_is_accepted_by_name_and_only_of_what_was_shown(desk, issue):
    def accept(page, name="Late turn"):
        sent = {field: values_of(field, page)[0] for field in ("post", "seen", "key")}
        return desk.post("/forms/live/handover", sent | {"name": name})

    before = desk.get("/forms/live/handover").text
    issue("oi-3")
    refused = accept(before).text
    assert ("The orders changed" in refused, "Give your name" in accept(refused, " ").text) == (True, True)
    accept(refused), accept(refused)
    taken = Handover.objects.get()
    assert (taken.name, taken.by_name, [order["number"] for order in taken.orders]) == (
        *("Late turn", "signaller", ["NB-0001"]),
    )
    assert ("Late turn" in desk.get("/forms/live/handover").text, verify_record().problems) == (True, [])


def test_a_late_copy_uploads_once_under_the_wording_and_the_account_that_it_was_written_with(client, post, driver):
    client.force_login(driver)
    stamp, data = find_form("oi-3", by=None).stamp, json.dumps({"A": "4711", "3.10": "on", "Z": "NB-0007"})
    sent = {"person": "driver", "code": "oi-3", "key": "k", "stamp": stamp, "at": "1583064000", "data": data}
    change_wording("oi-3", {"3.10": "Stay."}, date(2020, 1, 1), by=None)
    for fault in ({"person": "other"}, {"data": "{"}, {"data": "[]"}, {"at": "9" * 30}, {"code": "oi-99"}):
        assert client.post("/forms/copies/exchange", sent | fault).json()["problems"]
    assert len({client.post("/forms/copies/exchange", sent).json()["copy"]["url"] for _ in "12"}) == 1
    copy = DriverCopy.objects.get()
    assert copy.summary == "Remain at standstill where you are."
    assert copy_sheet(copy).mark_detail.startswith("Written down by driver, 2020-03-01 12:00 UTC")
