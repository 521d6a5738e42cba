from datetime import date
from io import BytesIO
from urllib.parse import parse_qs, urlsplit

import pytest
from django.core.exceptions import PermissionDenied
from pypdf import PdfReader

from forms.issuing import issue_form
from forms.posts import save_post
from procedures import walking
from procedures.logs import Log
from procedures.models import Walk
from procedures.walking import end_walk, mark_step, progress_of, start_walk
from rulebook.content import Local
from rulebook.refusals import Refused
from rulebook.roles import area_named
from tests.books import draft, publish, rule_id


@pytest.fixture
def walk(yard, signaller, client, set_clock):
    set_clock("2027-02-28T22:50")
    client.force_login(signaller)
    return start_walk(yard, rule_id(yard, "100"), "4711", by=signaller)


@pytest.fixture
def press(client, walk, yard):
    def post(step="102", **button):
        data = {"place": progress_of(walk).place, "step": rule_id(yard, step), **button}
        return client.post(walk.get_absolute_url(), data)

    return post


def logged(walk):
    return [(line.depth, line.step.content.number, line.mark.action) for line in Log(walk).lines]


def issue(train, by, origin=""):
    data = {"A": train, "1.10": True, "1.11.2": "MB 12"}
    return issue_form(
        "oi-1", data, post=save_post("NB", "North", by=None).code, by=by, at_standstill=True, origin=origin
    )


def test_a_walk_goes_into_a_called_procedure_and_back(walk, press, yard):
    press("102", mark="done")
    press("103", enter=rule_id(yard, "200"))
    press("201", mark="done")
    press("202", mark="not_applicable")
    press(back="")
    press("103", mark="done")
    press("104", mark="not_applicable")
    press(end="")
    walk.refresh_from_db()
    assert walk.state == "completed"
    assert logged(walk) == [
        (0, "102", "done"),
        (0, "103", "entered"),
        (1, "201", "done"),
        (1, "202", "not_applicable"),
        (0, "103", "returned"),
        (0, "103", "done"),
        (0, "104", "not_applicable"),
    ]


def test_an_unfinished_call_is_taken_up_again_and_a_finished_one_starts_afresh(walk, press, yard):
    for number, marked in (("201", 1), ("202", 0)):
        if not progress_of(walk).visit.caller:
            press("103", enter=rule_id(yard, "200"))
        press(number, mark="done")
        press(back="")
        press("103", enter=rule_id(yard, "200"))
        assert len(progress_of(walk).visit.marks) == marked


def test_a_double_tap_is_one_mark_and_taking_it_back_erases_nothing(walk, press):
    for action in ("done", "done", "reopened", "reopened"):
        press(mark=action)
    assert logged(walk) == [(0, "102", "done"), (0, "102", "reopened")]
    assert len(progress_of(walk).unmarked) == 3


def test_a_stale_page_marks_nothing(walk, press, yard):
    press("103", enter=rule_id(yard, "200"))
    response = press("201", mark="done", place=0)
    assert (response.status_code, "had already moved" in response.text) == (400, True)
    assert logged(walk) == [(0, "103", "entered")]


@pytest.mark.parametrize(
    "button",
    [{"mark": "entered"}, {"mark": "done", "place": "x"}, {"enter": "9" * 30}, {"form": "oi-2"}, {"back": ""}, {}],
)
def test_a_request_that_fits_no_button_is_refused(walk, press, button):
    assert press(**button).status_code == 400
    assert logged(walk) == []


def test_a_procedure_that_calls_itself_stops_at_the_depth_limit(walk, press, yard):
    press("103", enter=rule_id(yard, "200"))
    answers = [press("202", enter=rule_id(yard, "200")).status_code for _ in range(11)]
    assert answers == [302] * 10 + [400]


def test_a_full_log_refuses_marks_but_can_be_ended(walk, press, monkeypatch):
    monkeypatch.setattr(walking, "MOST_MARKS", 1)
    assert [press(number, mark="done").status_code for number in ("102", "103")] == [302, 400]
    assert press(end="", note="Log full.").status_code == 302


def test_ending_with_unmarked_steps_needs_a_reason_and_closes_the_log(walk, signaller, yard):
    with pytest.raises(Refused, match="not marked: 102, 103, 104"):
        end_walk(walk, by=signaller)
    end_walk(walk, "The fault cleared.", by=signaller)
    assert walk.state == "ended_early"
    with pytest.raises(Refused, match="has ended"):
        mark_step(walk, rule_id(yard, "102"), "done", by=signaller, seen=0)
    with pytest.raises(Refused, match="on the record"):
        Walk.objects.update(note="")


def test_only_a_procedure_with_steps_in_the_edition_in_force_can_be_started(walk, yard, signaller):
    for edition in (publish(yard.book, "2027-03-01", {"102": "Ring."}), draft(yard.book, "2027-04-01", {})):
        with pytest.raises(Refused, match="is not in force"):
            start_walk(edition, rule_id(yard, "100"), "", by=signaller)
    for number in ("300", "102"):
        with pytest.raises(Refused, match="not a procedure with steps"):
            start_walk(yard, rule_id(yard, number), "", by=signaller)
    with pytest.raises(Refused, match="at most 20 characters"):
        start_walk(yard, rule_id(yard, "100"), "9" * 21, by=signaller)


def test_a_walk_stays_on_its_edition_and_warns_of_the_next(walk, yard, client, press, set_clock):
    publish(yard.book, "2027-03-01", {"102": "Ring twice."})
    assert "has come into force" not in client.get(walk.get_absolute_url()).text
    set_clock("2027-02-28T23:05")
    page = client.get(walk.get_absolute_url()).text
    assert ("Edition 2 has come into force" in page, "Call the signal box." in page) == (True, True)
    assert "Ring twice." not in page
    press(end="", note="Handed over.")
    assert "Edition 2 came into force during" in client.get(walk.get_absolute_url()).text


def test_local_instructions_of_the_walkers_area_stand_beside_their_step_and_in_the_log(yard, signaller, client):
    locals_ = {
        area: {"text": f"Ring the {area} bell.", "local": Local("YD", "102", (area,), date(2020, 1, 1))}
        for area in ("East", "West")
    }
    edition = publish(yard.book, "2021-01-01", locals_)
    signaller.staff.areas.add(area_named("East"))
    client.force_login(signaller)
    walk = start_walk(edition, rule_id(yard, "100"), "", by=signaller)
    before = client.get(walk.get_absolute_url()).text
    mark_step(walk, rule_id(yard, "102"), "done", by=signaller, seen=0)
    end_walk(walk, "Enough.", by=signaller)
    for page in (before, client.get(walk.get_absolute_url()).text):
        assert ("East bell" in page, "West bell" in page) == (True, False)


def test_the_log_lists_the_walkers_forms_from_its_steps_or_for_its_train(walk, press, signaller, make_user, set_clock):
    link = urlsplit(press("104", form="oi-1").url)
    query = parse_qs(link.query)
    assert (link.path, query["train"]) == ("/forms/oi-1/fill", ["4711"])
    issue("900", signaller, query["origin"][0])
    issue("4711", signaller)
    issue("901", signaller)
    issue("902", make_user("relief", "form issuer"), query["origin"][0])
    end_walk(walk, "Enough.", by=signaller)
    set_clock("2027-02-28T22:55")
    issue("903", signaller, query["origin"][0])
    issued = [(each.form.train, each.step and each.step.content.number) for each in Log(walk).issued]
    assert issued == [("900", "104"), ("4711", None)]


def test_the_pdf_has_the_times_in_the_books_zone(walk, press, client, signaller, set_clock):
    set_clock("2027-02-28T22:52:30")
    press(mark="done")
    number = issue("4711", signaller).number
    press(end="", note="<b>Fault</b> cleared.")
    pdf = client.get(f"/walks/{walk.pk}/log.pdf").content
    text = " ".join(PdfReader(BytesIO(pdf)).pages[0].extract_text().split())
    expected = ["23:50:00 CET", "23:52:30", "0:02:30", "Call the signal box.", "<b>Fault</b>", "103, 104", number]
    assert [words for words in expected if words not in text] == []


def test_a_log_is_for_its_walker_and_for_auditors_who_cannot_mark_it(walk, yard, client, driver, manager):
    addresses = [walk.get_absolute_url(), f"/walks/{walk.pk}/log.pdf"]
    assert "Passing a marker" in client.get("/walks/?train=4711").text
    client.force_login(driver)
    assert [client.get(address).status_code for address in addresses] == [404, 404]
    assert "Passing a marker" not in client.get("/walks/?whose=all").text
    client.force_login(manager)
    assert "Passing a marker" in client.get("/walks/?whose=all").text
    assert "Nothing was marked." in client.get(addresses[0]).text
    with pytest.raises(PermissionDenied):
        mark_step(walk, rule_id(yard, "102"), "done", by=manager, seen=0)
