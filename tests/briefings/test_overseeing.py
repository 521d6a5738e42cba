from io import BytesIO

import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pypdf import PdfReader

from lineside.accounts.tokens import create_token
from rulebook.editing.books import change_book
from rulebook.models import Staff
from rulebook.models.briefings import Receipt
from rulebook.publishing import withdraw_edition
from tests.books import publish
from tests.briefings.doing import acknowledge, form_on
from tests.railway import picture

TOMORROW = "/briefings/tomorrow/"


def listed(client, user, address):
    client.force_login(user)
    return [person.username for person in client.get(address).context["page"]]


def test_a_manager_sees_who_is_not_briefed_for_tomorrow_and_reminds_them(
    book, client, driver, signaller, manager, set_clock, settings, mailoutbox, django_capture_on_commit_callbacks
):
    set_clock("2027-02-27")
    for user in (driver, signaller, manager):
        acknowledge(client, user)
    publish(book, "2027-03-01", {"103": "Wave."})
    assert listed(client, manager, TOMORROW) == []
    set_clock("2027-02-28")
    assert listed(client, manager, TOMORROW) == ["driver", "manager"]
    assert client.post(TOMORROW).status_code == 400  # no mail server is set
    settings.EMAIL_HOST = "mail.example.org"
    with django_capture_on_commit_callbacks(execute=True):
        client.post(f"{TOMORROW}?role={driver.staff.roles.get().pk}")
    assert [message.to for message in mailoutbox] == [["driver@example.org"]]


@pytest.mark.parametrize("address", [TOMORROW, "/briefings/reports/", "/books/RB/briefing/report?format=csv"])
def test_a_report_costs_as_many_queries_for_5000_people_as_for_two(coming, client, driver, manager, address):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert client.get(address).status_code == 200
        return len(captured)

    acknowledge(client, driver)
    client.force_login(manager)
    few = [queries(), queries()][1]
    people = User.objects.bulk_create(User(username=f"d{number}") for number in range(5000))
    Staff.objects.bulk_create(Staff(user=person) for person in people)
    driver.staff.roles.get().staff.add(*(person.pk for person in people[::2]))
    like = Receipt.objects.values("showing_id", "shown_at", "at").get()
    Receipt.objects.bulk_create(Receipt(user=person, **like) for person in people[::3])
    assert queries() == few <= 20


def test_a_withdrawn_editions_report_lists_who_has_yet_to_be_told(coming, client, driver, signaller, manager):
    report = "/books/RB/briefing/report?edition=2"
    acknowledge(client, driver)
    withdraw_edition(coming, "Too slow.", by=None)
    assert listed(client, manager, report) == ["driver"]
    assert report in client.get("/briefings/reports/").text
    acknowledge(client, driver)
    assert (listed(client, manager, report), listed(client, manager, f"{report}&status=all")) == ([], ["driver"])


def test_the_auditor_reads_the_very_text_that_was_shown_after_its_withdrawal(book, client, driver, manager):
    acknowledge(client, driver)
    sign = picture(book, "red")
    coming = publish(book, "2099-01-01", {"103": f"Blow the kazoo. ![Sign](image:{sign})"})
    acknowledge(client, driver)
    withdraw_edition(coming, "No.", by=None)
    client.force_login(manager)
    history = f"/briefings/people/{driver.pk}/"
    latest, first = client.get(history).context["page"]
    assert (first.labels, latest.labels, latest.changed_since) == (["1"], ["2"], ["2"])
    assert "kazoo" in client.get(history + latest.key).text
    assert client.get(f"/books/RB/images/{sign}").status_code == 200
    pdf = client.get(client.get(f"{history}history.pdf").url + "result").getvalue()
    text = " ".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages)
    assert ("kazoo" in text, "Watch the line ahead." in text, "Log the caution" in text) == (True, True, False)


def test_the_api_gives_the_briefing_and_takes_back_what_it_gave(coming, client, driver, manager):
    headers = {"Authorization": f"Bearer {create_token('cab', may_write=True, by=driver)}"}
    sheet = client.get("/api/v1/books/RB/briefing", headers=headers).json()
    line = sheet["lines"][1]
    assert (line["day"], line["old"]["text"], line["new"]["text"]) == (
        "2027-03-01",
        "Run at 40 km/h.",
        "Run at 25 km/h.",
    )
    sent = client.post("/api/v1/books/RB/briefing", {"shown": sheet["shown"]}, "application/json", headers=headers)
    assert sent.json() == {"lines": [], "remaining": 0, "shown": None}
    headers = {"Authorization": f"Bearer {create_token('office', may_write=False, by=manager)}"}
    for label in "12":
        found = client.get(f"/api/v1/books/RB/acknowledgements?edition={label}", headers=headers).json()["items"]
        assert [each["user"] for each in found] == ["driver"]


def test_an_acknowledgement_from_a_device_has_both_times_and_counts_for_the_page_it_had(
    coming, client, driver, set_clock
):
    client.force_login(driver)
    (briefing,) = client.get("/offline/books/RB/plan?mine").json()["book"]["briefings"]
    stored = client.get(briefing["sheets"][0]["url"])
    stored.content = stored.json()["html"]
    form = form_on(stored)
    withdraw_edition(coming, "Too slow.", by=None)
    set_clock("2027-02-03")
    assert client.post("/offline/books/RB/acknowledgement", form | {"device_at": "soon"}).status_code == 400
    client.post("/offline/books/RB/acknowledgement", form | {"device_at": "2027-02-02T06:30:00.000Z"})
    receipt = Receipt.objects.get()
    assert (f"{receipt.device_at:%d %H:%M}", f"{receipt.at:%d %H:%M}") == ("02 06:30", "03 12:00")
    assert [line.name for line in client.get("/books/RB/briefing").context["changes"]] == ["Withdrawn"]


def test_the_audit_of_a_day_with_two_editions_has_those_who_acknowledged_the_first(
    book, client, driver, manager, set_clock
):
    set_clock("2027-03-01")
    publish(book, "2027-03-01", {"103": "Wave."})
    acknowledge(client, driver)
    publish(book, "2027-03-01", {"104": "Dictate slowly."})
    client.force_login(manager)
    for day in ("2027-03-01", "2027-03-02"):
        page = client.get(f"/audit/?on={day}&person=driver").text
        assert ("Nobody of that name" in page, f"/briefings/people/{driver.pk}/" in page) == (False, True)


def test_the_script_of_release_1_is_sent_to_sign_in_and_not_given_a_strangers_copy(book, client, driver):
    change_book(book, by=None, is_public=True)
    plan = f"/offline/books/RB/plan?roles={driver.staff.roles.get().pk}"
    assert [client.get(plan + more).status_code for more in ("&mine", "", "&mine&person")] == [302, 200, 200]
