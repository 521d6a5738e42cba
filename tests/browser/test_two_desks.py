"""The filling screen and the board, while another desk is at work."""

import pytest
from playwright.sync_api import expect

from forms.issuing import issue_form
from forms.models import IssuedForm
from forms.register import holding_of
from tests.browser.accessibility import faults_on
from tests.browser.test_forms import keys, page  # noqa: F401
from tests.forms.examples import EXAMPLES

# ruff: noqa: F811
pytestmark = pytest.mark.browser


def issue_elsewhere(code, train="4711", **more):
    return issue_form(code, EXAMPLES[code] | {"A": train} | more, post="NB", by=None, at_standstill=True)


def test_two_desks_cannot_lift_a_3_unseen_at_any_typing_speed(page, visit, make_user):
    other = visit(make_user("relief", "form issuer"))
    # The pause decides whether the background check has shown the 3 by the time of the last key.
    for train, pause in (("101", 0), ("102", 150), ("103", 700)):
        page.goto("/forms/oi-1/fill")
        keys(page, train, "Enter", "Enter", "Enter", "15,977")
        other.goto("/forms/oi-3/fill")
        keys(other, train, "Control+Enter", "Space", "Control+Enter")
        expect(other.locator("h1")).to_contain_text("Operational Instruction 3 NB-")
        # The second round is of someone who has not read the refusal.
        for strokes in (("Control+Enter", "Space", "Control+Enter"), ("Space", "Enter", "Space", "Control+Enter")):
            with page.expect_navigation():
                for stroke in strokes:
                    page.wait_for_timeout(pause)
                    page.keyboard.press(stroke)
            expect(page.get_by_role("alert")).to_contain_text("which this revokes")
        assert [(each.order.code, each.state) for each in holding_of(train).standings] == [("oi-3", "live")]

    assert faults_on(page) == []
    page.get_by_label("End NB-0003").check()
    issue_elsewhere("oi-3", "103", **{"x.95": "People on the line"})
    page.fill("[name=C]", "Northby")
    expect(page.get_by_label("End NB-0004")).not_to_be_checked()
    expect(page.get_by_label("End NB-0003")).to_be_checked()
    page.get_by_label("End NB-0004").check()
    keys(page, "Control+Enter")
    expect(page.locator("h1")).to_have_text("Operational Instruction 1 NB-0005")
    assert IssuedForm.objects.get(number="NB-0004").status == "revoked"

    issue_elsewhere("oi-3", "103")
    expect(page.get_by_text("Suspended: the train is stopped by")).to_be_visible()


def test_the_board_shows_40_trains_keeps_up_and_says_when_it_cannot(page):
    for train in range(39):
        issue_elsewhere(("oi-1", "oi-3", "oi-5")[train % 3], str(4000 + train))
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto("/forms/live/")
    issue_elsewhere("oi-3")
    expect(page.locator(".tile.stopped", has_text="4711")).to_be_visible(timeout=5000)
    assert page.locator(".tile").count() == 40
    assert page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]") == [1280, 720]

    page.context.set_offline(True)
    expect(page.get_by_text("NOT UPDATING")).to_be_visible(timeout=7000)
    assert faults_on(page) == []
    page.context.set_offline(False)
    expect(page.get_by_text("NOT UPDATING")).to_be_hidden()
    page.context.clear_cookies()
    expect(page.get_by_text("You are signed out")).to_be_visible()
