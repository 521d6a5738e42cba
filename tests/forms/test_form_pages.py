import csv
import re
from datetime import date

import pytest
from django.urls import reverse

from forms.catalogue import find_form
from forms.events import end_form, log_train, record_read_back
from forms.mentions import form_mentions
from forms.models import IssuedForm
from forms.posts import save_post
from forms.register import search_register
from forms.wording import change_wording
from rulebook.models import Book
from rulebook.models.jobs import Job
from tests.forms.examples import EXAMPLES, pages_of

SENT = {"A": "4711", "1.10": "on", "1.11.2": "MB 12", "_post": "NB", "_standstill": "on", "_key": "k"}


@pytest.fixture
def desk(client, post, signaller):
    client.force_login(signaller)
    return client


def test_every_form_has_its_page_and_its_filling_screen(desk):
    statuses = {desk.get(f"/forms/{code}/{page}").status_code for code in EXAMPLES for page in ("", "fill")}
    assert statuses == {200}


def test_a_double_click_issues_once_and_keeps_the_way_back(desk):
    first, second = (desk.post("/forms/oi-1/fill?next=/walks/7/&origin=walk:7", SENT) for _ in "12")
    issued = IssuedForm.objects.get(origin="walk:7")
    assert first.url == second.url == f"/forms/register/{issued.pk}/?next=%2Fwalks%2F7%2F"
    assert 'href="/walks/7/"' in desk.get(first.url).text
    assert "Back to where" not in desk.get(f"/forms/register/{issued.pk}/?next=//example.org/").text


def test_a_refusal_names_the_field_and_keeps_what_was_typed(desk):
    page = desk.post("/forms/oi-1/fill", SENT | {"x.41": "on", "x.42": 'fast"<'})
    assert (page.status_code, IssuedForm.objects.count()) == (400, 0)
    for text in ("x.42 (speed): “fast&quot;&lt;” is not a speed", 'value="fast&quot;&lt;"', 'value="MB 12"'):
        assert text in page.text


def test_a_time_left_as_prefilled_becomes_the_time_of_issue(desk, set_clock):
    set_clock("2020-03-01T10:07")
    desk.post("/forms/oi-1/fill", SENT | {"Y": "11:00", "_was:Y": "11:00", "W": "S17", "_was:W": "signaller"})
    assert [IssuedForm.objects.get().values[key] for key in "YW"] == ["11:07", "S17"]


def test_wording_that_changed_under_the_signaller_is_shown_first(desk):
    seen = desk.get("/forms/oi-1/fill").context["desk"].version.stamp
    change_wording("oi-1", {"1.20": "Shunt."}, date(2020, 1, 1), by=None)
    assert "wording changed while you were filling it in" in desk.post("/forms/oi-1/fill", SENT | {"_seen": seen}).text


def test_the_screen_learns_what_the_train_holds(desk, issue):
    issue("oi-3", {"A": "IC 104"})
    answer = desk.post("/forms/oi-1/fill/check", {"A": "ic104", "_post": "NB"}).json()
    assert ("NB-0001" in answer["held"], "Issuing revokes this one." in answer["held"]) == (True, True)


def test_a_new_installation_leads_the_issuer_to_a_first_post(desk, post):
    post.delete()
    assert "Add your post" in desk.get("/forms/oi-1/fill").text
    desk.post("/forms/posts/", {"code": "ws", "name": "Westby", "zone": "Europe/Rome"})
    assert "Westby (WS)" in desk.get("/forms/oi-1/fill").text


def test_a_reader_prints_and_keeps_copies_but_cannot_issue(client, post, driver, make_user):
    client.force_login(driver)
    assert client.post("/forms/oi-1/fill", SENT).status_code == 403
    assert "NOT ISSUED" in pages_of(client.post("/forms/oi-1/fill", SENT | {"_preview": ""}).content)[0]
    address = client.post("/forms/oi-1/copy", SENT | {"Z": "SB-0007"}).url
    assert ("SB-0007" in client.get("/forms/copies/").text, "was not compared" in client.get(address).text) == (1, 1)
    assert "DRIVER’S COPY" in pages_of(client.get(f"{address[:-1]}.pdf").content)[0]
    client.force_login(make_user("other"))
    assert client.get(address).status_code == 404


def test_the_board_and_the_log_give_a_long_order_whole(desk, issue):
    issued = issue("m40-telec-1", {"G": "Procedere con cautela. " * 40, "H": "Fermarsi al ponte."})
    board = desk.get("/forms/live/").text
    assert ("fermo a: km 15+977" in board, "Fermarsi al ponte." in board) == (True, True)
    record_read_back(issued, receiver_number="7/31", by=None)
    assert "Read back 7/31" in pages_of(desk.get("/forms/register.pdf").content)[0]


def test_a_drivers_copy_opens_with_no_order_ticked(desk):
    assert [desk.get(f"/forms/oi-7/{page}").text.count(" checked") for page in ("fill", "copy")] == [1, 0]


def test_the_book_of_forms_is_made_once_by_a_job_that_a_stranger_can_follow(client, post, book, monkeypatch):
    monkeypatch.setattr("forms.paper.ordering.list_forms", lambda day, by: [find_form("oi-3", day, by=by)])
    Book.objects.update(is_public=True)
    job = client.get("/forms/book.pdf").url
    made = client.get(reverse("job_result", args=[Job.objects.get().pk])).getvalue()
    assert ("It is ready." in client.get(job).text, "Book of forms" in pages_of(made)[0]) == (True, True)
    assert client.get("/forms/book.pdf").content == made
    change_wording("oi-3", {"3.10": "Stay."}, date(2020, 1, 1), by=None)
    assert client.get("/forms/book.pdf").url.startswith("/jobs/")


def test_a_long_log_is_made_by_a_job(desk, issue, monkeypatch):
    monkeypatch.setattr("forms.paper.ordering.LOG_WHILE_WAITING", 1)
    for day in ("2020-01-01", "2020-01-02", "2020-01-03"):
        issue("oi-3", {"B": day})
    assert desk.get("/forms/register.pdf?since=2020-01-02").url.startswith("/jobs/")
    (log,) = pages_of(Job.objects.get().result)
    assert re.findall(r"NB-\d+", log) == ["NB-0002", "NB-0003"]


def test_the_page_of_a_partly_reworded_form_names_the_texts_that_stay_built_in(desk):
    assert "still built in" not in desk.get("/forms/oi-3/").text
    texts = dict(find_form("oi-3", by=None).form.wording)
    change_wording("oi-3", texts | {"3.15": "", "3.20": ""}, date(2020, 1, 1), by=None)
    assert (
        "2 texts are still built in, and the paper does not say so.</summary><p>3.15, 3.20<"
        in desk.get("/forms/oi-3/").text
    )


def test_a_stranger_gets_blanks_only_where_a_book_is_public(client, issue, book):
    issued = issue("oi-3")
    blanks = ["/forms/", "/forms/oi-3/", "/forms/oi-3/blank.pdf", "/forms/offline.json"]
    private = ["/forms/register/", "/forms/live/", "/forms/register.csv", issued.get_absolute_url(), "/forms/copies/"]
    assert {client.get(address).status_code for address in blanks + private} == {302}
    Book.objects.update(is_public=True)
    assert [client.get(address).status_code for address in blanks + private] == [200] * 4 + [302] * 5


@pytest.mark.parametrize(
    ("search", "numbers"),
    [
        ({"train": "ic-104"}, ["NB-0003", "NB-0001"]),
        ({"number": "nb 2"}, ["NB-0002"]),
        ({"number": "1"}, ["SB-0001", "NB-0001"]),
        ({"form": "oi-5"}, ["NB-0002"]),
        ({"post": "sb"}, ["SB-0001"]),
        ({"since": date(2020, 1, 2), "until": date(2020, 1, 2)}, ["NB-0002"]),
        ({"status": "live"}, ["NB-0003", "NB-0001"]),
        ({"status": "completed"}, ["NB-0002"]),
        ({"status": "recorded"}, ["SB-0001"]),
    ],
)
def test_the_register_is_searched(issue, search, numbers):
    save_post("SB", "Southby", by=None)
    issue("oi-1", {"A": "IC 104", "B": "2020-01-01"})
    end_form(issue("oi-5", {"B": "2020-01-02"}), "completed", by=None)
    log_train(issue("gsmr-broadcast"), "IC104", "approaching", by=None)
    issue("marker-board", post="SB")
    assert [each.number for each in search_register(by=None, **search)] == numbers


def test_the_board_and_the_exports_show_the_register(desk, issue):
    end_form(issue("oi-3"), "annulled", by=None, reason="=1+1")
    issue("oi-5", {"A": "800"})
    board = desk.get("/forms/live/").text
    assert ("Train 800" in board, "Not read back" in board, "NB-0001" in board) == (True, True, False)
    assert "2 entries" in desk.get("/forms/register/").text
    rows = list(csv.DictReader(desk.get("/forms/register.csv").content.decode("utf-8-sig").splitlines()))
    assert [(row["number"], row["status"], row["reason"]) for row in rows] == [
        ("NB-0001", "annulled", "'=1+1"),
        ("NB-0002", "live", ""),
    ]
    (log,) = pages_of(desk.get("/forms/register.pdf?train=800").content)
    assert ("Do not exceed 40 km/h." in log, "NB-0001" in log) == (True, False)


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("Give Operational Instruction 6.", ["oi-6"]),
        ("operational instructions 1, 2 or 7", ["oi-1", "oi-2", "oi-7"]),
        ("Operational Instruction 1, 2 minutes later", ["oi-1"]),
        ("Operational Instruction 12, an Operational Instruction, Operational Instruction 1.5", []),
        ("il modulo M. 40 TELEC/2 o un M.40", ["m40-telec-2", "m40"]),
        ('the form "Backwards movement authorisation"', ["backwards-movement"]),
    ],
)
def test_a_form_is_found_by_its_name(post, text, codes):
    assert form_mentions().codes_in(text) == codes


def test_a_form_is_found_by_its_approved_title(post):
    change_wording("oi-6", {"title": "Befehl 6"}, date(2020, 1, 1), by=None)
    assert [(link.start, link.end, link.href) for link in form_mentions().linker("Mit Befehl 6")] == [
        (4, 12, "/forms/oi-6/")
    ]


def test_a_rule_links_to_its_form_and_the_form_lists_the_rule(desk, book):
    assert 'href="/forms/oi-1/"' in desk.get("/books/RB/rules/104").text
    assert 'href="/books/RB/rules/104"' in desk.get("/forms/oi-1/").text
    assert "No rule in force mentions this form." in desk.get("/forms/oi-2/").text
