import os
import subprocess
import sys
import time
from datetime import timedelta

import pytest
from django.db import connection, transaction
from django.utils import timezone, translation
from django_tasks_db.models import DBTaskResult

from rulebook.jobs import working
from rulebook.jobs.reviving import revive_errands, revive_jobs
from rulebook.jobs.running import retry_job, start_job
from rulebook.jobs.tidying import fail_abandoned_jobs
from rulebook.models import Area
from rulebook.models.jobs import Job
from rulebook.outbox.posting import drain_outbox
from tests.processes import shared_database


class Death(BaseException):
    pass


def add_area(job, progress):
    if job.arguments.get("overtaken") and job.attempt == 1:
        fall_silent()
        revive_jobs()
    with transaction.atomic():
        Area.objects.create(name=f"Attempt {job.attempt}")
        address = working.finish(job, "/done")
    if job.arguments.get("dies"):
        raise Death
    return address


def die(job, progress):
    raise Death


def name_the_language(job, progress):
    return f"/{translation.get_language()}"


def fall_silent():
    long_ago = timezone.now() - timedelta(minutes=3)
    Job.objects.update(alive_at=long_ago, started_at=long_ago)


def work_off_the_queue():
    while task := DBTaskResult.objects.ready().first():
        task.claim("test")
        try:
            working.run_job.call(*task.args_kwargs["args"])
        except Death:
            fall_silent()


@pytest.fixture(autouse=True)
def queue(settings):
    settings.TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}


def test_a_job_that_kills_its_worker_is_tried_once_more_and_no_more(driver):
    start_job("Dying", die, by=driver)
    for _ in range(3):
        work_off_the_queue()
        revive_jobs()
        revive_jobs()
    job = Job.objects.get()
    assert (job.state, job.attempt, DBTaskResult.objects.count()) == ("failed", 2, 2)
    retry_job(job, by=driver)
    work_off_the_queue()
    revive_jobs()
    assert Job.objects.values_list("state", "attempt").get() == ("waiting", 4)


def test_a_job_that_its_page_gave_up_on_is_still_tried_again(db):
    start_job("Adding", add_area, by=None)
    DBTaskResult.objects.all().delete()
    Job.objects.update(state="running")
    revive_jobs()
    assert Job.objects.get().state == "running"
    fall_silent()
    fail_abandoned_jobs()
    revive_jobs()
    work_off_the_queue()
    assert (Job.objects.get().state, str(Area.objects.get())) == ("done", "Attempt 2")


@pytest.mark.parametrize(("mishap", "stored"), [("dies", "Attempt 1"), ("overtaken", "Attempt 2")])
def test_work_is_stored_once_whether_its_worker_died_after_it_or_only_seemed_dead(db, mishap, stored):
    start_job("Adding", add_area, by=None, arguments={mishap: True})
    work_off_the_queue()
    revive_jobs()
    work_off_the_queue()
    assert (Job.objects.get().result_url, list(map(str, Area.objects.all()))) == ("/done", [stored])


def test_a_job_that_was_taken_from_the_queue_and_never_begun_is_put_back(db):
    start_job("Adding", add_area, by=None)
    DBTaskResult.objects.get().claim("one that died")
    fall_silent()
    revive_jobs()
    revive_jobs()
    assert DBTaskResult.objects.ready().count() == 1
    work_off_the_queue()
    assert Job.objects.get().state == "done"


def test_a_task_without_a_page_is_tried_once_more_too(db, set_clock):
    drain_outbox.enqueue()
    states = []
    for hour in (10, 11):
        set_clock(f"2027-03-01T{hour}:00")
        DBTaskResult.objects.get().claim("one that dies")
        for minute in ("09", "11"):
            set_clock(f"2027-03-01T{hour}:{minute}")
            revive_errands()
            states.append(DBTaskResult.objects.get().status)
    assert states == ["RUNNING", "READY", "RUNNING", "RUNNING"]


def test_a_job_speaks_the_language_of_whoever_started_it(db):
    with translation.override("da"):
        start_job("Naming", name_the_language, by=None)
    work_off_the_queue()
    assert Job.objects.get().result_url == "/da"


@pytest.mark.skipif(not os.environ.get("DATABASE_URL"), reason="SQLite has no server to lose")
def test_the_worker_goes_on_when_postgresql_drops_its_connection(transactional_db):
    def is_done_soon():
        job, deadline = Job.objects.create(work="tests.jobs.test_run_job.lead_on"), time.monotonic() + 120
        working.enqueue(job)
        while Job.objects.get(pk=job.pk).is_unfinished and worker.poll() is None and time.monotonic() < deadline:
            time.sleep(0.05)
        return Job.objects.get(pk=job.pk).state == "done"

    others = "datname = current_database() AND pid <> pg_backend_pid()"
    with subprocess.Popen([sys.executable, "-m", "lineside", "work"], env=shared_database()) as worker:
        try:
            assert is_done_soon()
            with connection.cursor() as cursor:
                cursor.execute(f"SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE {others}")
            assert is_done_soon()
        finally:
            worker.terminate()
