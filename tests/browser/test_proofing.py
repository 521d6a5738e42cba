"""From an uploaded PDF to its readers, by way of the proofing page."""

import re

import pytest
from playwright.sync_api import expect

from rulebook.editions import outline_of
from rulebook.models import Book, Edition
from tests.browser.accessibility import faults_on
from tests.documents.files import at, drawn
from tests.proofing.drafts import doubted_pdf, open_doubts

pytestmark = pytest.mark.browser
FLOWCHART = "".join(
    [
        *(
            f"220 {y} 150 34 re S\n{at(232, y + 13, words)}"
            for y, words in ((560, "Is the gate shut?"), (490, "Open it"))
        ),
        f"220 420 150 34 re S\n{at(232, 433, 'Drive through')}{at(302, 538, 'Yes')}",
        *(f"295 {y} m 295 {y - 30} l S 291 {y - 28} m 299 {y - 28} l 295 {y - 36} l f\n" for y in (560, 490)),
    ]
)
QUARRY = drawn(
    at(60, 780, "1 Gates", 14)
    + at(60, 745, "1.1 Stop ten metres short of the gate, and put the hand brake on.")
    + at(60, 715, "1.2 Sound the horn twice, and wait for an answer from the quarry.")
    + at(60, 685, "1.4 Look both ways along the road before you touch the gate.")
    + at(60, 625, "1.5 Pass the gate as this chart shows.")
    + FLOWCHART
    + at(60, 370, "1.6 Shut the gate behind the last wagon, and lock it.")
)


def key(page, pressed):
    with page.expect_navigation():
        page.keyboard.press(pressed)


def upload_and_settle(page, file):
    page.set_default_timeout(120_000)
    page.goto("/import/")
    page.set_input_files("[name=file]", file)
    page.get_by_label("Book code").fill("Q")
    page.get_by_role("button", name="Read the file").click()
    page.fill("[name=valid_from]", Book().today().isoformat())
    page.get_by_role("button", name="Save the draft").click()
    page.wait_for_url("**/drafts/*/")
    edition = Edition.objects.get(book__code="Q")
    doubts = len(open_doubts(edition))
    page.get_by_role("link", name="Proof the import").click()
    expect(page.locator(".sheet img").first).to_have_js_property("naturalWidth", 1400)
    while open_doubts(edition):
        if page.locator(".alike").count():
            page.locator(".alike summary").click()
            with page.expect_navigation():
                page.get_by_role("button", name="Settle all").click()
        else:
            key(page, "s")
    page.get_by_role("link", name="Go on to the review").click()
    page.get_by_role("button", name="Send for review").click()
    expect(page.get_by_text("The edition is sent for review.")).to_be_visible()
    return edition, doubts


def approve_and_publish(page, edition):
    page.goto(f"/drafts/{edition.pk}/")
    while (following := page.get_by_role("link", name="Next", exact=True)).count():
        with page.expect_navigation():
            following.click()
    assert "Approve for" in page.inner_text("main")
    page.get_by_role("button", name="Approve for").click()
    page.get_by_role("button", name="Publish for").click()
    expect(page.get_by_text("The edition is published.")).to_be_visible()


def find(page, number):
    page.goto("/books/Q/")
    page.locator("[name=q]").first.fill(number)
    key(page, "Enter")
    if "/rules/" not in page.url:
        page.get_by_role("link", name=re.compile(rf"{re.escape(number)}(?![.\d])")).first.click()
    page.wait_for_url(f"**/rules/{number}*")
    return page.locator("main .rule").first


def sees_a_picture(page):
    picture = page.locator("main .text img").first
    picture.scroll_into_view_if_needed()
    expect(picture).to_have_js_property("complete", True)
    return picture.evaluate("picture => picture.naturalWidth") > 200


def test_a_pdf_is_uploaded_proofed_approved_and_read(visit, author, approver, driver):
    edition, doubts = upload_and_settle(
        visit(author), {"name": "q.pdf", "mimeType": "application/pdf", "buffer": QUARRY}
    )
    assert doubts >= 1  # 1.3 is missing
    approve_and_publish(visit(approver), edition)
    page = visit(driver, phone=True)
    expect(find(page, "1.6")).to_contain_text("Shut the gate behind the last wagon")
    find(page, "1.5")
    assert sees_a_picture(page)


def test_so_is_a_real_specification(visit, author, approver, driver, samples):
    edition, _ = upload_and_settle(visit(author), samples / "books" / "subset-026-5.pdf")
    approve_and_publish(visit(approver), edition)
    page = visit(driver, phone=True)
    expect(find(page, "5.10.3.12.2").locator(".text")).not_to_be_empty()
    find(page, "5.4.4.1")
    assert sees_a_picture(page)


def test_an_author_mends_an_import_by_keyboard(visit, author):
    edition, page = doubted_pdf(), visit(author)
    page.goto(f"/drafts/{edition.pk}/proof")
    expect(page.locator(".current .doubted")).to_have_text("1.2 Sound the horn.")
    key(page, "t")
    key(page, "n")
    expect(page.locator("#doubt-name")).to_have_text("A likely role: Pilot")
    key(page, "t")
    key(page, "p")
    page.keyboard.press("x")
    for _ in range(3):
        page.keyboard.press("ArrowRight")
    assert faults_on(page) == []
    key(page, "Enter")
    key(page, ">")
    key(page, "s")
    assert [(e.depth, e.content.number, e.content.roles, e.content.text) for e in outline_of(edition)][:4] == [
        (0, "1.1", (), "Stop at the gate."),
        (0, "1.2", (), "Sound the horn."),
        (1, "", (), "Call the quarry office first."),
        (0, "1.3", ("Pilot",), "Walk ahead."),
    ]
    assert open_doubts(edition) == [("1.4", "likely_role")]
