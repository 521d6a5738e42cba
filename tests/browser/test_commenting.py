import pytest
from playwright.sync_api import expect

from tests.books import draft

pytestmark = [pytest.mark.browser, pytest.mark.django_db(transaction=True)]


def test_sending_one_comment_keeps_another_that_is_being_typed(visit, book, approver):
    edition = draft(book, "2099-01-01", {"103": "Ring if the load is >40 t.", "104": "Write it out."})
    page = visit(approver)
    page.goto(f"/drafts/{edition.pk}/")
    boxes = page.get_by_label("Your comment")
    for at, words in enumerate(("Ring whom?", "Half a thought")):
        page.get_by_text("Comment on this rule").nth(at).click()
        boxes.nth(at).fill(words)
    page.get_by_role("button", name="Add the comment").first.click()
    expect(page.locator(".thread")).to_contain_text("Ring whom?")
    expect(boxes.nth(1)).to_be_visible()
    expect(boxes.nth(1)).to_have_value("Half a thought")
    expect(boxes.first).to_have_value("")
    expect(page.locator(".text ins", has_text=">")).to_have_css("text-decoration-line", "none")
