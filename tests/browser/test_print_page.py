import pytest
from playwright.sync_api import expect

from rulebook.jobs.working import run_job
from rulebook.models.jobs import Job

pytestmark = pytest.mark.browser


def test_a_driver_orders_a_procedure_and_watches_it_become_ready(visit, book, driver, settings):
    settings.TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}
    page = visit(driver, phone=True)
    page.goto("/books/RB/print")
    page.get_by_label("A5, for the pocket").check()
    page.get_by_label("Part", exact=True).select_option("100")
    page.get_by_role("button", name="This part as PDF").click()
    expect(page.get_by_role("heading", name="Extract: RB 1, 100, Driver, A5")).to_be_visible()
    expect(page.get_by_text("Waiting for its turn")).to_be_visible()
    run_job.call(str(Job.objects.get().pk), 1)
    address = page.get_by_role("link", name="Download").get_attribute("href")
    assert page.request.get(address).body()[:5] == b"%PDF-"
