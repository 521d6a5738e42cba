from datetime import UTC, datetime

import pytest
import weasyprint
from django_tasks_db.models import DBTaskResult

from rulebook.editing.books import change_book
from rulebook.exporting import downloads
from rulebook.models.jobs import Job
from rulebook.printing.preparing import order_usual_pdfs
from tests.books import amend, draft, publish
from tests.printing.pdfs import text

PDF = "/books/RB/print.pdf"


def fetched(client, **query):
    """Follows the job, if one is needed, as a reader does."""
    response = client.get(PDF, query)
    if response.status_code == 302:
        response = client.get(f"{response.url}result", follow=True)
    assert response["Content-Type"] == "application/pdf"
    return text(response.getvalue())


def test_the_page_offers_every_document_for_the_chosen_role(client, book, driver):
    publish(book, "2021-01-01", {"103": "Ring."})
    client.force_login(driver)
    page = client.get("/books/RB/print").text
    assert '<input type="hidden" name="role" value="Driver">' in page
    for offer in ("book", "extract", "changes", "notice", "replacements", "docx", "markdown", "csv", "json"):
        assert f'value="{offer}"' in page


def test_a_pdf_is_made_once_and_then_served_from_the_store(client, book, driver):
    client.force_login(driver)
    fetched(client, part="100", role="driver")
    again = client.get(PDF, {"part": "100", "role": "Driver"})
    assert again["Content-Disposition"] == 'inline; filename="RB-1-100-Driver.pdf"'
    assert Job.objects.count() == 1


def test_the_store_never_serves_another_roles_or_editions_text(client, book, driver):
    publish(book, "2021-01-01", {"103": "Ring the box."})
    client.force_login(driver)
    asked = [{"role": "Driver"}, {"role": "Signaller"}, {"role": "Driver", "edition": "1"}]
    texts = [fetched(client, part="100", **query) for query in asked]
    assert [[words in each for words in ("Ring the", "Dictate", "Call the")] for each in texts] == [
        [True, False, False],
        [False, True, False],
        [False, False, True],
    ]


def test_a_stored_pdf_follows_the_date_the_caution_and_the_draft(client, book, author, set_clock):
    set_clock("2026-01-01")
    publish(book, "2026-01-02", {"103": "Ring."})
    client.force_login(author)
    assert "NOT YET IN FORCE" in fetched(client, part="103", edition="2")
    set_clock("2026-01-02")
    assert "IN FORCE" not in fetched(client, part="103", edition="2")
    change_book(book, caution="For training", by=None)
    assert "For training" in fetched(client, part="103", edition="2")
    third = draft(book, "2027-01-01", {"103": "Phone."})
    assert "Phone." in fetched(client, part="103", edition="3")
    amend(third, {"103": "Radio."})
    assert "Radio." in fetched(client, part="103", edition="3")


def test_a_book_made_private_is_no_longer_served_nor_its_job_shown(client, book):
    change_book(book, is_public=True, by=None)
    assert "Call the signal box." in fetched(client, part="103")
    change_book(book, is_public=False, by=None)
    job = Job.objects.get().get_absolute_url()
    for address in (f"{PDF}?part=103", job, f"{job}result", "/books/RB/download?format=json"):
        assert client.get(address).url.startswith("/accounts/login/")


def test_a_reader_gets_no_draft_on_either_side_of_a_comparison(client, book, driver):
    draft(book, "2999-01-01", {"103": "Secret."})
    client.force_login(driver)
    assert client.get(PDF, {"edition": "2"}).status_code == 404
    assert client.get(PDF, {"document": "changes", "old": "2"}).status_code == 404


@pytest.mark.parametrize(
    ("address", "reason"),
    [
        (f"{PDF}?paper=a3", "is not a paper size"),
        (f"{PDF}?document=poster", "is not a document"),
        (f"{PDF}?document=notice", "is the first edition"),
        (f"{PDF}?role=Pilot", "There is no role"),
        ("/books/RB/download?format=exe", "is not a format"),
    ],
)
def test_a_wrong_wish_is_refused_in_words(client, book, driver, address, reason):
    client.force_login(driver)
    response = client.get(address)
    assert (response.status_code, reason in response.text) == (400, True)


def test_when_the_renderer_crashes_the_site_stays_up_and_the_reader_can_try_again(client, book, driver, monkeypatch):
    client.force_login(driver)
    with monkeypatch.context() as broken:
        broken.setattr(weasyprint.HTML, "render", lambda *arguments, **options: 1 / 0)
        job = client.get(PDF, {"part": "103"}).url
    assert "The PDF could not be made. Nothing was lost: please try again." in client.get(job).text
    assert "It is ready." in client.post(f"{job}retry", follow=True).text
    assert "Call the signal box." in fetched(client, part="103")


def test_another_format_comes_at_once_or_for_a_long_book_from_a_job(client, book, driver, monkeypatch):
    client.force_login(driver)
    address = "/books/RB/download?format=csv&role=Driver"
    at_once = client.get(address)
    assert at_once["Content-Disposition"] == 'attachment; filename="RB-1-Driver.csv"'
    data = at_once.getvalue()
    assert (b"Watch the line" in data, b"Log the caution" in data) == (True, False)
    monkeypatch.setattr(downloads, "OTHER_RULES_WHILE_WAITING", 3)
    assert client.get(f"{client.get(address).url}result").getvalue() == data


def test_publishing_only_enqueues_for_now_and_for_the_first_day(book, settings, set_clock):
    settings.TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}
    set_clock("2026-01-01")
    publish(book, "2026-03-01", {"103": "Ring."})
    assert [task.run_after for task in DBTaskResult.objects.filter(task_path__endswith="order_usual_pdfs")] == [
        datetime(2026, 1, 1, 12, 0, 30, tzinfo=UTC),
        datetime(2026, 3, 1, 0, 0, 30, tzinfo=UTC),
    ]
    assert Job.objects.count() == 0


def test_the_usual_pdfs_are_ready_before_anyone_asks(client, book, first, driver):
    second = publish(book, "2021-01-01", {"103": "Ring."})
    order_usual_pdfs.call(first.pk)
    assert Job.objects.count() == 0
    order_usual_pdfs.call(second.pk)
    client.force_login(driver)
    for query in ({}, {"document": "changes", "old": "1", "paper": "a4", "part": "1"}, {"role": "Signaller"}):
        assert client.get(PDF, query)["Content-Type"] == "application/pdf"
