"""The chapter page loses no typing, and overwrites no change that it has not shown."""

import time

import pytest
from playwright.sync_api import expect

from tests.books import amend, draft, rule_id
from tests.browser.accessibility import faults_on
from tests.browser.writing import content, keys, open_chapter, row, saved, wording

pytestmark = pytest.mark.browser
THEIRS = "Call the signal centre."


@pytest.fixture
def edition(book):
    return draft(book, "2099-01-01", {})


def clashing(page, edition):
    open_chapter(page, edition, "103")
    amend(edition, {"103": THEIRS})
    keys(page, *["<Backspace>"] * 4, "cabin.")
    return page


def test_a_clash_stops_a_link_and_is_shown_again_after_a_reload(visit, edition, author):
    page = clashing(visit(author), edition)
    page.get_by_role("link", name="All drafts").click()
    expect(row(page, edition, "103")).to_contain_text("centre")
    assert "/write/" in page.url
    page.get_by_role("link", name="All drafts").click()
    page.wait_for_url("**/drafts/")
    open_chapter(page, edition, "103")
    expect(row(page, edition, "103")).to_contain_text("centre")
    page.get_by_role("button", name="Save again").click()
    expect(page.locator("#saving")).to_have_text("All saved")
    assert content(edition, "103").text == "Call the signal cabin."


def test_saving_twice_in_a_hurry_does_not_overrule_a_clash(visit, edition, author):
    page, held = clashing(visit(author), edition), []
    page.route("**/write/save", lambda route: held.append(route), times=1)
    keys(page, "<Control+s>", "<Control+s>")
    deadline = time.monotonic() + 20
    while not held and time.monotonic() < deadline:
        keys(page, "<Shift>")
    held[0].continue_()
    expect(page.locator("#saving")).to_have_text("1 not saved")
    assert content(edition, "103").text == THEIRS


def test_two_tabs_each_keep_their_own_typing_in_one_rule(visit, edition, author):
    first = open_chapter(visit(author), edition, "103")
    second = open_chapter(first.context.new_page(), edition, "103")
    keys(first, " Wait.")
    keys(second, "<Home>", "Stop. ")
    first.close()
    second.close()
    page = open_chapter(first.context.new_page(), edition, "103")
    expect(page.get_by_text("Another tab left typing")).to_be_visible()
    saved(page)
    open_chapter(page, edition, "103")
    page.get_by_role("button", name="Save it").click()
    page.get_by_role("button", name="Save again").click()
    expect(page.locator("#saving")).to_have_text("All saved")
    assert content(edition, "103").text == "Stop. Call the signal box. Wait."


def test_typing_is_undone_after_its_rule_was_left_but_never_past_anothers_change(visit, edition, author):
    page = open_chapter(visit(author), edition, "103")
    keys(page, "<Control+a>", "x", "<ArrowDown>")
    expect(page.locator("#saving")).to_have_text("All saved")
    assert content(edition, "103").text == "x"
    keys(page, "<Control+z>")
    expect(wording(page)).to_have_text("Call the signal box.")
    keys(page, "<Control+y>")
    expect(wording(page)).to_have_text("x")
    keys(page, "<Control+z>", "<Control+End>", " Wait.")
    saved(page)
    assert content(edition, "103").text == "Call the signal box. Wait."

    amend(edition, {"103": f"{THEIRS} Wait."})
    keys(page, " Log it.", "<Control+s>")
    expect(wording(page)).to_have_text(f"{THEIRS} Wait. Log it.")
    keys(page, "<Control+z>")
    expect(page.get_by_text("There is no typing to undo")).to_be_visible()
    expect(wording(page)).to_have_text(f"{THEIRS} Wait. Log it.")


def test_undoing_once_too_often_is_redone_from_rule_to_rule(visit, edition, author):
    page = open_chapter(visit(author), edition, "103")
    keys(page, "!", "<ArrowDown>", "?", "<Control+z>", "<Control+z>")
    expect(wording(page)).to_have_text("Call the signal box.")
    keys(page, "<Control+y>", "<Control+Shift+Z>")
    saved(page)
    assert (content(edition, "103").text[-2:], content(edition, "104").text[:2]) == (".!", "?D")


def test_the_form_shows_no_markdown_until_it_is_asked_for(visit, edition, author):
    page = visit(author, phone=True)
    page.goto(f"/drafts/{edition.pk}/rules/{rule_id(edition, '103')}/")
    expect(wording(page)).to_have_text("Call the signal box.")
    pane = page.locator("[data-source]")
    assert (pane.bounding_box()["height"], faults_on(page)) == (1, [])
    wording(page).press("Tab")
    assert pane.bounding_box()["height"] == 1
    page.get_by_role("button", name="Markdown").click()
    page.reload()
    expect(page.get_by_role("button", name="Markdown")).to_have_attribute("aria-pressed", "true")
    assert pane.bounding_box()["height"] > 40
