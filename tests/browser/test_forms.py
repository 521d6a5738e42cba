import re

import pytest
from playwright.sync_api import expect

from forms.loading import load_builtin_definitions
from forms.posts import save_post
from tests.forms.examples import pages_of

pytestmark = pytest.mark.browser


@pytest.fixture
def page(visit, signaller):
    load_builtin_definitions()
    save_post("NB", "Northby", by=None)
    return visit(signaller)


def download(page):
    with page.expect_download() as started:
        page.get_by_role("link", name="Download PDF").click()
    return pages_of(started.value.path().read_bytes())


def keys(page, *strokes):
    for stroke in strokes:
        (page.keyboard.press if re.fullmatch(r"(Control\+)?Enter|Space|Tab", stroke) else page.keyboard.type)(stroke)


def test_a_signaller_issues_by_keyboard_reads_back_revokes_and_reprints(page):
    page.goto("/forms/oi-1/fill")
    keys(page, "4711", "Enter", "Northby", "Enter", "Enter", "15,977", *["Enter"] * 6, "Space", "40 km/h")
    keys(page, "Control+Enter", "Space", "Control+Enter")
    expect(page.locator("h1")).to_have_text("Operational Instruction 1 NB-0001")
    expect(page.locator(".dictation")).to_contain_text("at km 15+977 one five plus nine seven seven")
    expect(page.get_by_role("heading", name="Dictate")).to_be_focused()
    keys(page, "Enter", "Tab", "D204", "Enter")
    expect(page.locator(".notice.success")).to_contain_text("D204")
    (issued,) = download(page)
    assert ("x.42 40 km/h" in issued, "D204" in issued, "REVOKED" in issued) == (True, True, False)

    page.goto("/forms/oi-4/fill")
    keys(page, "4711")
    expect(page.locator("[data-held]")).to_contain_text("NB-0001")
    page.get_by_label("4.11").select_option("NB-0001")
    expect(page.locator("[data-held]")).to_contain_text("Issuing revokes this one.")
    page.get_by_label("The train is at a standstill").check()
    page.get_by_role("button", name="Issue", exact=True).click()
    page.get_by_role("link", name="Operational Instruction 1 NB-0001").click()
    (reprint,) = download(page)
    assert ("x.42 40 km/h" in reprint, "REVOKED" in reprint) == (True, True)


def test_a_signaller_fills_in_and_downloads_m40_telec_1_on_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto("/forms/m40-telec-1/fill")
    page.select_option("[name=sender]", "dm")
    page.fill("[name=train]", "9544")
    expect(page.locator("[name='stop.km.km']")).to_be_disabled()
    page.check("[name='stop.km']")
    keys(page, "15.977", "Enter", "dispari")
    page.check("[name=B]")
    page.check("[name=C]")
    expect(page.locator("#problems-B")).to_have_text("B and C exclude each other.")
    page.uncheck("[name=C]")
    expect(page.locator("#problems-B")).to_be_empty()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.get_by_role("button", name="Issue", exact=True).click()
    page.get_by_label("Driver’s own number").fill("7/31")
    keys(page, "Enter")
    expect(page.locator(".notice.success")).to_contain_text("7/31")
    front, back = download(page)
    assert ("km 15+977" in front, "n° 7/31" in front, "Guida alla compilazione" in back) == (True, True, True)
