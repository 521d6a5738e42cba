"""Chromium with what the browsers of 2021 lack taken away. .ci/lint-pages looks for all else that they lack."""

import pytest
from playwright.sync_api import expect

from tests.books import draft, rule_id

pytestmark = pytest.mark.browser

OF_2021 = """
for (const [owner, ...names] of [
  [Navigator.prototype, "locks", "storage"],
  [Array.prototype, "toSorted"],
  [HTMLFormElement.prototype, "requestSubmit"],
  [SubmitEvent.prototype, "submitter"],
  [Element.prototype, "checkVisibility"],
  [AbortSignal, "timeout"],
]) for (const name of names) delete owner[name];
"""


def old_browser(visit, user=None):
    page = visit(user)
    page.context.add_init_script(OF_2021)
    return page


def test_a_book_is_kept_and_searched_without_web_locks(transactional_db, book, driver, visit):
    page = old_browser(visit, driver)
    page.goto("/books/RB/")
    page.get_by_role("button", name="Keep on this device").click()
    expect(page.locator("[data-kept]")).not_to_be_empty()
    page.context.set_offline(True)
    page.fill("#search-words", "40 km/h")
    expect(page.locator(".found")).to_contain_text("Matching rules on this device: 1.")


def test_tabs_take_turns_without_web_locks(transactional_db, visit):
    page = old_browser(visit)
    page.goto("/search/")
    order = page.evaluate("""async () => {
      const { exclusively } = await import("/static/js/offline/locking.js");
      const order = [];
      const work = async () => order.push("in") && (await fetch("/health")) && order.push("out");
      await Promise.all([exclusively(work), exclusively(work)]);
      const overtaken = (checkTurn) => (localStorage.removeItem("lineside-lease"), checkTurn());
      return [...order, await exclusively(overtaken).catch(() => "lost")];
    }""")
    assert order == ["in", "out", "in", "out", "lost"]


def test_an_author_gets_the_plain_form_and_is_still_asked_before_deleting(transactional_db, book, author, visit):
    edition = draft(book, "2099-01-01", {}, by=author)
    page = old_browser(visit, author)
    page.goto(f"/drafts/{edition.pk}/rules/{rule_id(edition, 'OR.DEF.1')}/")
    expect(page.locator("[data-visual]")).to_be_hidden()
    assert page.locator("#id_text").bounding_box()["width"] > 200
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.message), dialog.dismiss()))
    page.locator("[data-confirm]").evaluate("button => button.click()")
    assert asked == ["Delete this rule and all that stands under it?"]
