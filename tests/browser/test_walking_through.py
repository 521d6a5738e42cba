import pytest
from playwright.sync_api import expect

from forms.loading import load_builtin_definitions
from forms.models import IssuedForm
from forms.posts import save_post
from rulebook.importing.books import import_book
from tests.books import publish
from tests.browser.accessibility import faults_on
from tests.procedures.railway import publish_yard

pytestmark = [pytest.mark.browser, pytest.mark.django_db(transaction=True)]


def press(page, name):
    page.get_by_role("button", name=name).click()


def begin(page, address):
    save_post("NB", "North box", by=None)
    page.goto(address)
    page.get_by_label("Train, if any").fill("4711")
    press(page, "Start a walk-through")


def issue_instruction_1(page):
    page.locator("[aria-current=step]").get_by_role("button", name="Fill in Operational Instruction 1").click()
    expect(page.locator("[name=A]")).to_have_value("4711")
    page.check("[name='1.10']")
    page.fill("[name='1.11.2']", "MB 12")
    page.check("[name=_standstill]")
    page.get_by_role("button", name="Issue", exact=True).click()
    page.get_by_role("link", name="Back to where you were").click()


def test_a_signaller_walks_through_procedure_2732_and_issues_instruction_1_from_step_2740(visit, signaller, samples):
    load_builtin_definitions()
    import_book((samples / "orf-changes.md").read_bytes(), "orf-changes.md", code="ORF", publish=True, by=None)
    page = visit(signaller)
    begin(page, "/books/ORF/procedures/2732")
    for button in ("Done 2735", "Done 2736", "Done 2737", *(f"Not applicable {n}" for n in (2738, 2739, 3772))):
        press(page, button)
    expect(page.locator("[aria-current=step] .number")).to_have_text("2740")
    issue_instruction_1(page)
    for button in ("Done 2740", "Done 2743", "Done 2744", "Not applicable 2745", "End the walk-through"):
        press(page, button)
    expect(page.locator(".facts")).to_contain_text("Completed")
    expect(page.locator(".rows > li")).to_contain_text([IssuedForm.objects.get().number])
    expect(page.locator(".rows > li")).to_contain_text("from step 2740")


def test_a_signaller_on_a_phone_steps_into_a_called_procedure_and_downloads_the_log(visit, signaller):
    publish_yard()
    page = visit(signaller, phone=True)
    begin(page, "/books/YD/procedures/100")
    for button in ("Done 102", "Step into: Clamping points", "Done 201", "Not applicable 202", "Back to step 103"):
        press(page, button)
    press(page, "Done 103")
    issue_instruction_1(page)
    expect(page.locator("[aria-current=step]")).to_contain_text("from step 104")
    assert faults_on(page) == []
    press(page, "Done 104")
    press(page, "End the walk-through")
    expect(page.locator(".log > li")).to_have_count(9)
    assert faults_on(page) == []
    address = page.get_by_role("link", name="Download the PDF").get_attribute("href")
    assert page.request.get(address).body().startswith(b"%PDF")


def test_another_roles_step_unfolds_without_javascript(visit, driver):
    publish_yard()
    page = visit(driver, phone=True, java_script_enabled=False)
    page.goto("/books/YD/procedures/100")
    step = page.locator(".text", has_text="Dictate Operational Instruction 1.")
    expect(step).to_be_hidden()
    page.locator("summary", has_text="104").click()
    expect(step).to_be_visible()


def test_a_term_opens_by_keyboard_with_the_words_of_the_edition_on_the_page(visit, book, driver):
    publish(book, "2021-01-01", {"103": "Keep to caution speed."})
    page = visit(driver, phone=True)
    page.goto("/books/RB/procedures/100")
    publish(book, "2022-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    term = page.get_by_role("link", name="caution speed", exact=True)
    term.press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text("Run at 40 km/h.")
    expect(page.get_by_role("dialog")).to_contain_text("No longer in force")
    assert faults_on(page) == []
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_be_hidden()
    expect(term).to_be_focused()

    page.route("**/definition?*", lambda route: route.abort())
    term.click()
    page.wait_for_url("**/books/RB/rules/OR.DEF.10")
