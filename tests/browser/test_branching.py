import pytest
from playwright.sync_api import expect

from tests.branches.procedure import publish_steps
from tests.browser.accessibility import faults_on

pytestmark = [pytest.mark.browser, pytest.mark.django_db(transaction=True)]


def test_a_signaller_on_a_phone_answers_goes_back_and_is_led_past_a_step(visit, signaller):
    publish_steps(
        "Clamp the points.",
        "If the clamp slips, go back to step 101; otherwise go to step 104.",
        "Call the technician.",
        "Let the train pass.",
    )
    page = visit(signaller, phone=True)
    page.goto("/books/BR/procedures/100")
    assert faults_on(page) == []
    for button in ("Start a walk-through", "Done 101", "Yes go to step 101"):
        page.get_by_role("button", name=button).click()
    expect(page.locator("[aria-current=step]")).to_contain_text("Step 102 has led back here.")
    assert faults_on(page) == []
    for button in ("Done 101", "No go to step 104", "Done 104", "End the walk-through"):
        page.get_by_role("button", name=button).click()
    expect(page.locator(".facts")).to_contain_text("Completed")
    expect(page.locator(".turn").last).to_contain_text("Skipped 103")
    assert faults_on(page) == []
