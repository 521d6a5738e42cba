from datetime import UTC, datetime
from io import BytesIO

import pytest
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfReader

from lineside.record.verifying import verify_record
from rulebook.editing.books import change_book
from rulebook.editing.drafts import start_draft
from rulebook.late_notices.issuing import approve_notice, end_notice
from rulebook.late_notices.proposing import digest_notice, propose_notice, send_back
from rulebook.library import find_book
from rulebook.models.late_notices import ProposedNotice
from rulebook.refusals import Refused
from rulebook.roles import find_role, save_role
from tests.books import publish
from tests.briefings.doing import acknowledge, blank_pdf, give, issue_notice, owed

NOTICES, RULE, TEXT = "/books/RB-LN/briefing", "/books/RB/rules/OR.DEF.1", "Go at 20 km/h."
TYPED = {"book": "RB", "title": "Slack", "text": TEXT, "ends_at": "2027-02-02T18:00"}


@pytest.fixture(autouse=True)
def noon(book, set_clock, driver):
    """13:00 in the book's zone."""
    set_clock("2027-02-01")
    change_book(book, by=None, time_zone="Europe/Copenhagen")
    give(driver, areas=["North"])


def page(client, user, address):
    client.force_login(user)
    return client.get(address, follow=True).text


def test_it_reaches_its_roles_and_areas_and_leaves_the_main_book_alone(
    coming, book, client, approver, driver, signaller, make_user
):
    give(southern := make_user("southern", roles=["Driver"]), areas=["South"])
    before = list(book.editions.values())
    issue_notice(book, approver, "2027-02-02T18:00", roles=["Driver"], areas=["North"], rule="OR.DEF.1")
    for address in ("/", RULE, "/books/RB/chapters/1"):
        assert [TEXT in page(client, user, address) for user in (driver, signaller, southern)] == [True, False, False]
    assert [owed(client, user, NOTICES) for user in (driver, signaller, southern)] == [[("LN-1", "New")], [], []]
    assert "From 2027-02-01 13:00 to 2027-02-02 18:00." in page(client, driver, RULE)
    assert (list(book.editions.values()), verify_record().problems) == (before, [])


def test_a_reader_of_another_area_sees_that_it_exists_and_can_open_and_find_it(book, client, approver, driver):
    issue_notice(book, approver, "2027-02-02T18:00", areas=["North"], rule="OR.DEF.1")
    give(driver, areas=["South"])
    assert 'href="/books/RB-LN/rules/LN-1">An instruction applies elsewhere: North' in page(client, driver, RULE)
    assert TEXT in page(client, driver, "/books/RB-LN/rules/LN-1")
    assert "LN-1" in page(client, driver, "/search/?q=slack&book=RB").split("other areas than yours")[1]


def test_it_stands_beside_its_rule_to_the_minute(book, client, approver, driver, set_clock):
    issue_notice(book, approver, "2027-02-01T18:00", start="2027-02-01T14:00", rule="OR.DEF.1")
    assert "Not yet in force" in page(client, driver, "/")
    shown = []
    for moment in ("12:59", "13:00", "16:59", "17:00"):  # UTC
        set_clock(f"2027-02-01T{moment}")
        shown.append(TEXT in page(client, driver, RULE))
    assert (shown, owed(client, driver, NOTICES)) == ([False, True, True, False], [])
    set_clock("2027-02-05")
    assert TEXT in page(client, driver, f"{RULE}?on=2027-02-01")


def test_it_follows_its_rule_and_not_the_number(book, client, approver, driver, set_clock):
    publish(book, "2027-02-02", {"OR.DEF.1": {"number": "OR.DEF.9"}})
    issue_notice(book, approver, "2027-02-05T18:00", rule="OR.DEF.1")
    set_clock("2027-02-03")
    assert TEXT in page(client, driver, "/books/RB/rules/OR.DEF.9")


def test_ending_it_early_is_one_step_and_is_told_to_those_who_had_read_it(
    book, client, author, approver, driver, signaller, set_clock
):
    notice = issue_notice(book, approver, "2027-02-02T18:00", rule="OR.DEF.1")
    acknowledge(client, driver, NOTICES)
    set_clock("2027-02-01T15:00")
    client.force_login(author)
    assert (
        "Ended early. Track mended."
        in client.post(f"/late-notices/{notice.pk}/", {"step": "end", "note": "Track mended."}, follow=True).text
    )
    assert [TEXT in page(client, driver, address) for address in ("/", RULE)] == [False, False]
    assert (owed(client, driver, NOTICES), owed(client, signaller, NOTICES)) == ([("LN-1", "Ended early")], [])
    with pytest.raises(Refused, match="ended already"):
        end_notice(notice, by=author)
    with pytest.raises(PermissionDenied):
        end_notice(notice, by=driver)
    assert verify_record().problems == []


def test_one_that_is_ended_before_its_start_never_applies(book, client, approver, driver):
    end_notice(issue_notice(book, approver, "2027-02-04T18:00", start="2027-02-03T06:00", rule="103"), by=approver)
    assert TEXT not in page(client, driver, "/books/RB/rules/103?on=2027-02-03")


def test_a_second_person_approves_the_very_words(book, client, approver, driver, make_user):
    both, facts = make_user("both", "author", "approver"), {"ends_at": datetime.fromisoformat("2027-02-02T06:00")}
    notice = propose_notice(book, "Slack", TEXT, by=both, **facts)
    seen = digest_notice(notice)
    assert "Slack" not in page(client, driver, "/") + page(client, driver, f"/late-notices/{notice.pk}/")
    with pytest.raises(Refused, match="did not write"):
        approve_notice(notice, by=both, seen_digest=seen)
    send_back(notice, "Which line?", by=approver)
    with pytest.raises(Refused, match="sent back"):
        approve_notice(notice, by=approver, seen_digest=seen)
    notice = propose_notice(book, "Slack", "Go at 60 km/h.", by=both, replacing=notice, **facts)
    with pytest.raises(Refused, match="changed while"):
        approve_notice(notice, by=approver, seen_digest=seen)
    approve_notice(notice, by=approver, seen_digest=digest_notice(notice))
    with pytest.raises(Refused, match="approved already"):
        approve_notice(notice, by=approver, seen_digest=digest_notice(notice))
    with pytest.raises(Refused, match="has no drafts"):
        start_draft(find_book("RB-LN"), "2", by=both)


def test_a_pdf_is_sealed_shown_to_staff_only_and_kept_on_devices(book, client, author, approver, driver):
    change_book(book, by=None, is_public=True)
    client.force_login(author)
    client.post("/late-notices/new", TYPED | {"text": "", "pdf": SimpleUploadedFile("n.pdf", pdf := blank_pdf())})
    notice = ProposedNotice.objects.get()
    client.post(f"/late-notices/{notice.pk}/edit", TYPED | {"text": "", "title": "<b>Slack</b>"})
    notice.refresh_from_db()
    approve_notice(notice, by=approver, seen_digest=digest_notice(notice))
    assert "&lt;b&gt;Slack" in page(client, driver, "/")
    (address,) = client.get("/offline/books/RB/plan?mine").json()["book"]["notices"][0]["images"]
    assert (client.get(address).content, verify_record().problems) == (pdf, [])
    client.logout()
    assert (client.get(address).status_code, client.get("/offline/books/RB/plan").json()["book"]["notices"]) == (
        302,
        [],
    )


def test_it_is_mailed_to_those_whom_it_binds(
    book, approver, signaller, settings, mailoutbox, django_capture_on_commit_callbacks
):
    settings.EMAIL_HOST = "mail.example.org"
    with django_capture_on_commit_callbacks(execute=True):
        issue_notice(book, approver, "2027-02-02T18:00", roles=["Driver"])
    assert {m.to[0]: m.subject for m in mailoutbox} == dict.fromkeys(
        ["driver@example.org", "approver@example.org"], "Late notice LN-1: Slack"
    )


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"text": " "}, "or attach it"),
        ({"ends_at": "2027-02-01T12:30", "starts_at": "2027-02-01T08:00"}, "has gone by"),
        ({"starts_at": "2027-02-03T08:00"}, "must end after"),
        ({"ends_at": "2027-03-28T02:30"}, "clocks go forward"),
        ({"ends_at": "9999-12-31T23:59"}, "looks like a slip"),
        ({"ends_at": "2027-02-03"}, "time of day"),
        ({"rule": "999"}, "has no rule 999"),
        ({"areas": ["Nroth"]}, "valid choice"),
        ({"pdf": SimpleUploadedFile("n.pdf", b"%PDF-1.4 and no more")}, "not a whole PDF"),
    ],
)
def test_a_slip_is_named_and_the_typing_stays(client, author, typed, words):
    client.force_login(author)
    answer = client.post("/late-notices/new", TYPED | typed)
    assert (answer.status_code, words in answer.text, 'value="Slack"' in answer.text) == (400, True, True)
    assert not ProposedNotice.objects.exists()


def test_each_notices_report_names_who_read_it_and_who_never_did(book, client, approver, driver, manager, set_clock):
    User.objects.update(date_joined="2027-01-01T00:00Z")
    for _ in range(2):
        issue_notice(book, approver, "2027-02-02T18:00", roles=["Driver"])
    acknowledge(client, driver, NOTICES)
    set_clock("2027-02-05")
    client.force_login(manager)
    for label in ("LN-1", "LN-2"):
        people = client.get(f"{NOTICES}/report?edition={label}&status=all").context["page"]
        assert [(person.username, person.entry.status) for person in people] == [
            ("approver", "outstanding"),
            ("driver", "acknowledged"),
            ("manager", "outstanding"),
        ]


def test_it_names_its_rule_as_that_stands_today_and_a_briefing_dates_the_number(book, client, approver, driver):
    for number in ("OR.DEF.1", "103"):
        issue_notice(book, approver, "2027-02-05T18:00", rule=number)
    publish(book, "2027-02-01", {"OR.DEF.1": {"number": "OR.DEF.9"}, "103": None})
    home = page(client, driver, "/")
    assert "Supplements RB OR.DEF.9." in home
    assert "Supplements RB 103, which has been deleted." in home
    assert "Supplements RB OR.DEF.1, as numbered on 2027-02-01." in page(client, driver, NOTICES)


def test_a_role_that_was_renamed_while_it_waited_is_still_ticked(client, author):
    client.force_login(author)
    address = client.post("/late-notices/new", TYPED | {"roles": "Driver"}).url
    save_role(find_role("Driver"), "Operator", [], by=None)
    assert client.get(f"{address}edit").context["form"].initial["roles"] == ["Operator"]


def test_it_is_not_published_for_a_name_that_no_role_has_any_more(client, author, approver):
    role = save_role(find_role("Driver"), "Operator", [], by=None)
    client.force_login(author)
    client.post("/late-notices/new", TYPED | {"roles": "Operator"})
    save_role(save_role(role, "Driver", [], by=None), "Driver", [], by=None)
    notice = ProposedNotice.objects.get()
    with pytest.raises(Refused, match="There is no role “Operator”"):
        approve_notice(notice, by=approver, seen_digest=digest_notice(notice))


def test_the_auditors_pdf_encloses_the_pdf_that_was_acknowledged(book, client, approver, driver, set_clock):
    issue_notice(book, approver, "2027-02-05T18:00", "", pdf=(sheet := blank_pdf()))
    acknowledge(client, driver, NOTICES)
    set_clock(f"{datetime.now(UTC):%Y-%m-%dT%H:%M}")  # a job is dated by the real clock
    record = client.get(client.get(f"/briefings/people/{driver.pk}/history.pdf").url + "result").getvalue()
    assert list(PdfReader(BytesIO(record)).attachments.values()) == [[sheet]]
