import time

import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django_tasks_db.models import DBTaskResult

from rulebook.editing.books import change_book
from rulebook.jobs import tidying, working
from rulebook.jobs.running import Download, start_job
from rulebook.jobs.tidying import tidy_jobs
from rulebook.models.jobs import Job, StoredPrint
from rulebook.refusals import Refused


def shout(job, progress):
    return Download("loud.txt", bytes(job.upload).upper() + job.arguments.get("end", "").encode())


def lead_on(job, progress):
    return "/books/"


def refuse(job, progress):
    raise Refused("Row 7 has no <number>.")


def crash(job, progress):
    raise KeyError("inner detail")


def wait_to_be_seen(job, progress):
    progress(1, 4, "Reading pages")
    for _ in range(1000):
        if (seen := Job.objects.get(pk=job.pk)).percent:
            return f"/{seen.percent}/{seen.step}"
        time.sleep(0.01)
    return "/never"


@pytest.fixture
def no_worker(settings):
    settings.TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}


def test_a_job_hands_over_its_file_and_forgets_the_upload(client, driver):
    job = start_job("Shouting", shout, by=driver, upload=b"stop", arguments={"end": "!"})
    client.force_login(driver)
    assert client.get(f"/jobs/{job.pk}/result").getvalue() == b"STOP!"
    assert bytes(job.upload) == b""


def test_a_job_can_lead_on_to_a_page(client, driver):
    client.force_login(driver)
    assert client.get(start_job("Leading", lead_on, by=driver).get_absolute_url()).url == "/books/"


def test_a_refusal_is_shown_in_its_own_words_and_a_crash_in_general_ones(client, driver):
    client.force_login(driver)
    refused, crashed = (client.get(start_job("Job", w, by=driver).get_absolute_url()).text for w in (refuse, crash))
    assert "Row 7 has no &lt;number&gt;." in refused
    assert ("Try again" in crashed, "inner detail" in crashed) == (True, False)


def test_only_its_starter_sees_a_job(client, driver, administrator):
    address = start_job("Shouting", shout, by=driver).get_absolute_url()
    assert client.get(address).url.startswith("/accounts/login/")
    client.force_login(administrator)
    answers = [client.get(address), client.get(f"{address}result"), client.post(f"{address}retry")]
    assert [answer.status_code for answer in answers] == [404, 404, 404]


def test_a_job_needs_its_permission_to_start_and_to_be_seen(client, author, driver):
    with pytest.raises(PermissionDenied):
        start_job("Importing", shout, by=driver, permission="rulebook.write_edition")
    job = start_job("Importing", shout, by=author, permission="rulebook.write_edition")
    author.groups.clear()
    client.force_login(author)
    assert client.get(job.get_absolute_url()).status_code == 404


def test_a_waiting_job_refreshes_its_page_without_javascript(client, driver, no_worker):
    client.force_login(driver)
    page = client.get(start_job("Shouting", shout, by=driver).get_absolute_url()).text
    assert '<noscript><meta http-equiv="refresh" content="3"></noscript>' in page
    assert "Waiting for its turn" in page


def test_progress_reaches_the_database_while_the_job_runs(transactional_db, monkeypatch):
    monkeypatch.setattr(working, "REPORT_SECONDS", 0.01)
    assert start_job("Reading", wait_to_be_seen, by=None).result_url == "/25/Reading pages"


def test_readers_who_want_the_same_thing_share_one_job(book, driver, signaller, no_worker):
    one, other = (start_job("Book", shout, by=user, editions=book.editions.all()) for user in (driver, signaller))
    assert one == other


def test_an_account_has_three_jobs_at_once(driver, signaller, no_worker):
    for _ in range(3):
        start_job("Shouting", shout, by=driver)
    with pytest.raises(Refused, match="3 long jobs are under way already"):
        start_job("Shouting", shout, by=driver)
    assert start_job("Shouting", shout, by=signaller).state == "waiting"


def test_an_account_has_sixty_jobs_an_hour(driver):
    Job.objects.bulk_create(Job(by=driver, state="done") for _ in range(60))
    with pytest.raises(Refused, match="60 long jobs were started in the last hour"):
        start_job("Shouting", shout, by=driver)


def test_strangers_share_one_allowance_and_wait_behind_staff(book, driver, no_worker):
    change_book(book, is_public=True, by=None)

    def start(by, number):
        return start_job("Book", shout, by=by, editions=book.editions.all(), arguments={"number": number})

    for number in range(4):
        start(AnonymousUser(), number)
    with pytest.raises(Refused, match="Or sign in"):
        start(AnonymousUser(), 4)
    last = start(driver, 4)
    assert DBTaskResult.objects.first().args_kwargs["args"] == [str(last.pk), 1]


def test_a_job_whose_worker_died_is_shown_as_failed_and_can_be_tried_again(client, driver, set_clock, no_worker):
    set_clock("2026-01-01T12:00")
    job = start_job("Shouting", shout, by=driver, upload=b"go")
    Job.objects.update(state="running", alive_at="2026-01-01T12:00Z", started_at="2026-01-01T12:00Z")
    client.force_login(driver)
    set_clock("2026-01-01T12:01")
    assert "Working" in client.get(job.get_absolute_url()).text
    set_clock("2026-01-01T12:03")
    assert "The work was interrupted" in client.get(job.get_absolute_url()).text
    client.post(f"/jobs/{job.pk}/retry")
    working.run_job.call(str(job.pk), 1)
    assert Job.objects.get().state == "waiting"
    working.run_job.call(str(job.pk), 2)
    assert client.get(f"/jobs/{job.pk}/result").getvalue() == b"GO"


def test_old_jobs_and_prints_that_nobody_uses_are_cleared_away(db, set_clock):
    for name, day in (("old", "2026-01-01"), ("new", "2026-03-09")):
        Job.objects.create(title=name, state="done", started_at=f"{day}T12:00Z")
        StoredPrint.objects.create(key=name, data=b"", used_at=f"{day}T12:00Z")
    set_clock("2026-03-10")
    tidy_jobs()
    assert [str(row) for row in (*Job.objects.all(), *StoredPrint.objects.all())] == ["new", "new"]


def test_a_full_store_drops_what_was_used_longest_ago(db, set_clock, monkeypatch):
    monkeypatch.setattr(tidying, "PRINT_BYTES_KEPT", 10)
    for day in "123":
        StoredPrint.objects.create(key=day, data=b"\0\xff34", used_at=f"2026-03-0{day}T12:00Z")
    set_clock("2026-03-10")
    tidy_jobs()
    assert sorted(map(str, StoredPrint.objects.all())) == ["2", "3"]
