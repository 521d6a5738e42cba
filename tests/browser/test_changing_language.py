"""In the made-up language: what scripts put on a page, and what a device has kept."""

import pytest
from playwright.sync_api import expect

from rulebook.languages.choosing import choose_language
from tests.books import draft
from tests.browser.test_in_the_cab import coming, keep, phone, server  # noqa: F401
from tests.languages.made_up import Data, made_up, widened  # noqa: F401

# ruff: noqa: F811
pytestmark = pytest.mark.browser
AS_KEPT_BY_1_0 = """async () => {
  const cache = await caches.open("lineside");
  await navigator.locks.request("lineside", async () => {
    const state = await (await cache.match("/offline/state")).json();
    for (const book of Object.values(state.books)) delete book.saidIn;
    await cache.put("/offline/state", new Response(JSON.stringify(state)));
  });
}"""


def test_a_kept_book_follows_its_reader_into_another_language(made_up, phone, server):
    keep(phone, server)
    phone.evaluate(AS_KEPT_BY_1_0)
    phone.goto(f"{server.url}/accounts/")
    phone.get_by_role("button", name=widened("Made up")).click()
    expect(phone.locator("html")).to_have_attribute("lang", made_up)
    phone.goto(f"{server.url}/books/RB/")
    expect(phone.get_by_text(widened("Last synchronised"))).to_be_visible(timeout=60_000)
    server.stop()
    data, faults = Data(), set()
    for address, words in [
        ("/books/RB/", "Degraded working"),
        ("/books/RB/rules/OR.DEF.1?edition=2", widened("Change per")),
        ("/books/RB/chapters/2", "Call the signal box."),
        ("/books/RB/briefing", widened("Acknowledge")),
        ("/search/?q=signal", "103"),
        ("/offline/", "Test rules"),
    ]:
        phone.goto(server.url + address)
        expect(phone.locator("#offline-page")).to_contain_text(words)
        faults |= {f"{address}: {fault}" for fault in data.faults_in(phone.content())}
    assert faults == set()


def test_the_editor_has_no_words_of_its_own(made_up, visit, book, author):
    coming = draft(book, "2999-01-01", {"103": "| Line | Speed |\n| --- | --- |\n| North | 40 |"}, by=author)
    choose_language(made_up, by=author)
    page = visit(author)
    page.goto(f"/drafts/{coming.pk}/write/{coming.versions.get().rule_id}")
    page.get_by_role("cell", name="North").click()
    expect(page.locator(".ProseMirror").first).to_be_visible()
    assert Data().faults_in(page.content()) == set()
