"""Chromium, against a live server."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

PHONE = {"width": 360, "height": 740}
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser")  # the first takes half the time
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
AS_ON_A_DESKTOP = ["--font-render-hinting=none"]  # or the headless shell rounds letters to whole pixels

expect.set_options(timeout=20_000)  # a busy machine is no fault of the page


@pytest.fixture(scope="session")
def chromium():
    path = os.environ.get("LINESIDE_CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed, so no browser test ran")
    # Playwright runs an event loop in this thread, which Django would take for async code using the ORM.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=QUIET + AS_ON_A_DESKTOP)
        yield browser
        browser.close()


@pytest.fixture
def visit(chromium, live_server):
    """visit(user) gives a page in a browser of its own, signed in. A script error fails the test."""
    contexts, errors = [], []

    def open_page(user=None, phone=False, **options):
        context = chromium.new_context(base_url=live_server.url, viewport=PHONE if phone else None, **options)
        contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error.stack))
        if user:
            page.goto("/accounts/login/")
            page.fill("[name=username]", user.username)
            page.fill("[name=password]", user.username)
            with page.expect_navigation():
                page.press("[name=password]", "Enter")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []
