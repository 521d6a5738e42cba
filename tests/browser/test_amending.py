"""Authors and approvers at work."""

from io import BytesIO

import pytest
from PIL import Image
from playwright.sync_api import expect

from rulebook.editions import outline_of
from rulebook.importing.books import import_book
from tests.books import draft, publish, rule_id

pytestmark = pytest.mark.browser


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def save(page):
    press(page, "Save")
    expect(page.get_by_text("Saved.", exact=True)).to_be_visible()


def start_amending(page, address):
    page.goto(address)
    page.get_by_role("link", name="Amend", exact=True).click()
    page.get_by_role("link", name="Start a new draft").click()
    page.get_by_label("Label").fill("2099-1")
    page.get_by_label("Valid from").fill("2099-03-01")
    press(page, "Start the draft")


def retype(page, old, new):
    text = page.get_by_label("Text", exact=True)
    text.fill(text.input_value().replace(old, new))


def send_for_review(page):
    page.get_by_role("link", name="Changes and review").click()
    press(page, "Send for review")


def test_a_speed_in_the_orf_changes_on_its_day(visit, samples, author, approver, driver):
    import_book((samples / "orf-changes.md").read_bytes(), "orf-changes.md", code="ORF", publish=True, by=None)
    cab = visit(driver, phone=True)
    cab.goto("/books/ORF/rules/2732")
    expect(cab.get_by_label("Role")).to_have_value("Driver")
    assert cab.locator("#rule-text .step .number").all_inner_texts() == ["2735", "2744", "2745"]

    desk = visit(author)
    start_amending(desk, "/books/ORF/rules/OR.DEF.147")
    retype(desk, "40 km/h", "25 km/h")
    save(desk)
    send_for_review(desk)
    second = visit(approver)
    second.goto(desk.url)
    press(second, "Approve for 2099-03-01")
    press(second, "Publish for 2099-03-01")
    expect(second.get_by_text("The edition is published.")).to_be_visible()

    cab.goto("/books/ORF/rules/OR.DEF.147")
    cab.get_by_text("Driver, today").click()
    for day, speed, boxes in (("2099-02-28", "40 km/h", 0), ("2099-03-01", "25 km/h", 1)):
        cab.get_by_label("As in force on").fill(day)
        press(cab, "Show")
        cab.wait_for_url(f"**on={day}")
        expect(cab.locator("#rule-text .body > .text")).to_contain_text(speed)
        expect(cab.get_by_text("Change per 2099-03-01")).to_have_count(boxes)
    expect(cab.locator(".change-box del")).to_have_text("40")
    expect(cab.locator(".change-box ins")).to_have_text("25")


def test_two_people_take_an_edition_through_a_requested_change(visit, book, author, approver):
    desk, second = visit(author), visit(approver)
    start_amending(desk, "/books/RB/rules/OR.DEF.1")
    retype(desk, "40", "250")
    save(desk)
    send_for_review(desk)

    second.goto(desk.url)
    expect(second.locator(".alerts")).to_contain_text("40 km/h → 250 km/h")
    second.get_by_text("Comment on this rule").click()
    second.get_by_label("Your comment").fill("One nought too many?")
    press(second, "Add the comment")
    second.get_by_text("Request changes").click()
    second.get_by_label("What should change?").fill("Check the speed.")
    press(second, "Send it back")
    expect(second.get_by_text("The edition is back with its authors.")).to_be_visible()

    desk.reload()
    expect(desk.get_by_text("approver asks for changes")).to_be_visible()
    desk.get_by_label("Your answer").fill("Yes, corrected.")
    press(desk, "Answer")
    desk.get_by_role("link", name="Edit OR.DEF.1").click()
    retype(desk, "250", "25")
    save(desk)
    send_for_review(desk)
    expect(desk.get_by_text("Waiting for approval")).to_be_visible()

    second.reload()
    press(second, "Resolve")
    press(second, "Approve for 2099-03-01")
    press(second, "Publish for 2099-03-01")
    expect(second.get_by_text("The edition is published.")).to_be_visible()
    assert outline_of(book.editions.get(sequence=2)).find("OR.DEF.1").content.text == "Run at 25 km/h."


def test_typing_survives_a_lost_connection_a_reload_and_an_expired_sign_in(visit, book, author):
    edition, page = draft(book, "2099-01-01", {}), visit(author)
    page.goto(f"/drafts/{edition.pk}/rules/{rule_id(edition, '103')}/")
    page.get_by_label("Text", exact=True).fill("An hour of work.")
    page.context.set_offline(True)
    press(page, "Save")
    expect(page.get_by_text("the server cannot be reached")).to_be_visible()
    page.context.set_offline(False)
    page.reload()
    expect(page.get_by_label("Text", exact=True)).to_have_value("An hour of work.")

    page.context.clear_cookies(name="sessionid")
    press(page, "Save")
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Sign in, in a new tab").click()
    opened.value.fill("[name=username]", "author")
    opened.value.fill("[name=password]", "author")
    with opened.value.expect_navigation():
        opened.value.press("[name=password]", "Enter")
    save(page)
    expect(page.get_by_text("Typing that you had not saved")).to_be_hidden()
    assert outline_of(edition).find("103").content.text == "An hour of work."


def test_the_toolbar_writes_what_the_preview_shows(visit, book, author):
    edition, page = draft(book, "2099-01-01", {}), visit(author)
    page.goto(f"/drafts/{edition.pk}/rules/{rule_id(edition, '103')}/")
    text, preview = page.get_by_label("Text", exact=True), page.locator("[data-preview-pane]")
    text.fill("Stop ")
    text.select_text()
    press(page, "Bold")
    press(page, "Reference")
    page.get_by_label("Number or words of the rule to cite").fill("40 km")
    page.get_by_role("button", name="OR.DEF.1 Run").click()
    text.press("Space")
    Image.new("RGB", (8, 8)).save(picture := BytesIO(), "PNG")
    page.set_input_files("[type=file]", {"name": "board.png", "mimeType": "image/png", "buffer": picture.getvalue()})
    expect(preview.locator("img")).to_have_js_property("naturalWidth", 8)
    expect(preview.locator("strong")).to_have_text("Stop")
    expect(preview.get_by_role("link")).to_have_text("OR.DEF.1")


def test_a_page_left_open_over_midnight_moves_to_the_new_edition(visit, book, driver, set_clock):
    publish(book, "2099-03-01", {"OR.DEF.1": "Run at 25 km/h."})
    set_clock("2099-02-28T23:58")
    page = visit(driver)
    page.clock.install(time="2099-02-28T23:58:00Z")
    page.goto("/books/RB/rules/OR.DEF.1")
    expect(page.locator("#rule-text .body > .text")).to_have_text("Run at 40 km/h.")
    set_clock("2099-03-01T00:01")
    page.clock.fast_forward("03:00")
    expect(page.locator("#rule-text .body > .text")).to_have_text("Run at 25 km/h.")
