"""From a changed regulation to an amended rule and a clean compliance table."""

from datetime import date

import pytest
from playwright.sync_api import expect

from rulebook.importing.books import import_book
from tests.books import draft, rule_id

pytestmark = pytest.mark.browser

REGULATION = "number,text\n1.1,Caution speed is at most {} km/h.\n1.2,Rack lines need a second brake.\n"


def regulate(speed, day):
    data = REGULATION.format(speed).encode()
    import_book(data, "reg.csv", code="REG", valid_from=day, publish=True, by=None)


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def test_a_changed_regulation_leads_to_an_amended_rule_and_a_clean_table(visit, book, author, approver):
    today = book.today()
    regulate(40, date(2020, 1, 1))
    edition, page = draft(book, today.isoformat(), {}, author), visit(author)
    page.goto(f"/drafts/{edition.pk}/rules/{rule_id(edition, 'OR.DEF.1')}/")
    page.get_by_label("Words or a number in another book").fill("caution speed")
    press(page, "Find a clause")
    press(page, "It meets this")
    expect(page.get_by_text("Linked.", exact=True)).to_be_visible()

    regulate(30, today)
    page.goto("/")
    expect(page.locator(".link-item")).to_contain_text(f"change applies from {today}")
    expect(page.locator(".link-item ins")).to_contain_text("30")
    page.get_by_role("link", name="Amend the rule").click()
    page.get_by_role("link", name=edition.label, exact=True).click()
    page.get_by_label("Text", exact=True).fill("Run at 30 km/h.")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Saved.", exact=True)).to_be_visible()
    page.get_by_role("link", name="Changes and review").click()
    press(page, "Send for review")
    page.goto("/books/RB/compliance/REG")
    expect(page.locator(".compliance .badge")).to_have_text(["Suspect", "Open"])

    other = visit(approver)
    other.goto(f"/drafts/{edition.pk}/")
    press(other, "Approve for")
    other.on("dialog", lambda dialog: dialog.accept())
    with other.expect_navigation():
        press(other, "Publish for")

    page.get_by_text("It does not apply").click()
    page.get_by_label("Why not").fill("We have no rack line.")
    press(page, "Record it")
    expect(page.locator(".compliance .badge")).to_have_text(["Met", "Not applicable"])
    page.goto("/")
    expect(page.locator(".link-item")).to_have_count(0)
