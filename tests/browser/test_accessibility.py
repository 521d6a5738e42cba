"""Every page in the table of routes, on a phone, by day and by night."""

import pytest

from tests.access.conftest import names, open_book, visitors  # noqa: F401
from tests.access.table import TABLE
from tests.browser.accessibility import faults_on

pytestmark = pytest.mark.browser
NOT_OUR_PAGES = ("/admin/", "/api/")  # Django's admin and Swagger UI
NOT_WORTH_THE_WAIT = ("/books/OPEN/", "pdf")  # the same pages as RB's, and files


def is_page(address):
    own = ("propose", "briefing", "new-draft", "edition=Next")
    return any(part in address for part in own) or not any(
        part in address for part in NOT_OUR_PAGES + NOT_WORTH_THE_WAIT
    )


@pytest.mark.parametrize("section", [section for section in TABLE if section != "api"])
def test_each_page_fits_360_px_and_meets_wcag_2_2_aa(section, visit, names, visitors):  # noqa: F811
    pages, faults, seen = {}, {}, 0
    for allowed, pattern, *posted in TABLE[section]:
        if posted or not allowed or not is_page(pattern):
            continue
        address, name = pattern.format(**names), "stranger" if "/accounts/login" in pattern else min(allowed)
        if (
            "text/html" not in (response := visitors[name].get(address))["Content-Type"]
            or b"<main" not in response.content
        ):
            continue
        pages[name] = page = pages.get(name) or visit(visitors[name].user, phone=True)
        page.goto(address)
        seen += 1
        if found := faults_on(page):
            faults[address] = found
    assert faults == {}
    assert seen >= 5
