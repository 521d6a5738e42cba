"""Rows that time pages in Chromium, from the start of the navigation to the first frame after they have loaded."""

import os
import shutil
import statistics
from collections.abc import Iterator
from typing import TYPE_CHECKING

from benchmarks import book
from benchmarks.bench import Bench
from benchmarks.installation import CODE
from benchmarks.measuring import Failed, Line, at_most

if TYPE_CHECKING:
    from playwright.sync_api import Page

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
NOTE_WHEN_SHOWN = """window.shown = new Promise((done) => addEventListener("load", () => {
  requestAnimationFrame(() => setTimeout(() => done([
    performance.now(), document.querySelectorAll(".rule").length, document.activeElement.isContentEditable,
  ])));
}));"""
WARMING = 3


def chapter_editor(bench: Bench) -> Iterator[Line]:
    """The editing page counts as open once the caret stands in a rule."""
    from playwright.sync_api import sync_playwright

    if not (chromium := os.environ.get("LINESIDE_CHROMIUM") or shutil.which("chromium")):
        raise Failed("Chromium is not installed.")
    installation, site = bench.filled(bench.usual).copy("writing"), f"http://127.0.0.1:{bench.options.port}"
    writing = installation.step("editor_addresses", 1)[0].replace("/rules/", "/write/").rstrip("/")
    reading = f"/books/{CODE}/chapters/1?role=all"
    with installation.serving(bench.options.port), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        for work, warming, keeps_cache in (
            (f"A chapter of {book.RULES_IN_CHAPTER} rules opened for editing, in Chromium", WARMING, True),
            ("… with nothing in the browser's cache", 1, False),
        ):
            context = browser.new_context(base_url=site)
            context.add_cookies([{"name": "sessionid", "value": bench.sessions[bench.usual]["author"], "url": site}])
            page = context.new_page()
            page.add_init_script(NOTE_WHEN_SHOWN)
            devtools = context.new_cdp_session(page)
            devtools.send("Network.enable")
            devtools.send("Network.setCacheDisabled", {"cacheDisabled": not keeps_cache})
            turns = range(warming + max(bench.options.requests // 10, 1))
            times = [(_opened(page, writing, True), _opened(page, reading, False)) for _ in turns][warming:]
            ours, theirs = map(statistics.median, zip(*times, strict=True))
            yield at_most(work, ours, "for reading", theirs, 2)
        browser.close()


def _opened(page: "Page", address: str, is_for_editing: bool) -> float:
    page.goto(address)
    milliseconds, rules, has_caret = page.evaluate("shown")
    if rules < book.RULES_IN_CHAPTER or has_caret != is_for_editing:
        raise Failed(f"{address} showed {rules} rules, {'with' if has_caret else 'without'} a caret.")
    return float(milliseconds) / 1000
