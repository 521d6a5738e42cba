"""Whole errands in Italian and in Danish, with no English on any page or sheet."""

import re
from datetime import UTC, datetime
from functools import cache

import pytest
from django.utils import timezone, translation
from playwright.sync_api import expect

from forms.catalogue import list_forms
from forms.languages import choose_language, other_languages
from forms.loading import load_builtin_definitions
from forms.posts import save_post
from rulebook.content import Content
from rulebook.editing.books import create_book
from rulebook.models.briefings import Acknowledgement
from scripts.catalogues import PLACEHOLDER, catalogue_paths, read
from tests.books import publish, publish_first
from tests.browser.test_in_the_cab import server  # noqa: F401
from tests.forms.examples import pages_of
from tests.languages.made_up import Data, texts_of

# ruff: noqa: F811
pytestmark = pytest.mark.browser
ALSO_ITALIAN = "due per"  # on the form, and among the spoken digits


def words_in(text):
    return set(re.findall(r"[^\W\d_]{3,}", PLACEHOLDER.sub(" ", text).lower()))


@cache
def english_to(code):
    """Every word of the English interface that the translation never uses."""
    messages = [message for message in read(catalogue_paths()[code]) if message.id]
    translated = words_in(" ".join([Data.NAMES, ALSO_ITALIAN, *(str(message.string) for message in messages)]))
    return words_in(" ".join(str(message.id) for message in messages)) - translated


class Errand:
    """Finds things by their words in the catalogue, and reads every page on the way for English."""

    def __init__(self, page, code):
        self.page, self.code, self.english = page, code, {}

    def say(self, english):
        with translation.override(self.code):
            return translation.gettext(english)

    def click(self, role, english):
        self.read()
        self.page.get_by_role(role, name=self.say(english), exact=True).first.click()

    def read(self):
        expect(self.page.locator("html")).to_have_attribute("lang", self.code)
        self.page.wait_for_load_state()
        self.check(texts_of(self.page.content()))

    def check(self, texts):
        self.english |= {text: found for text in texts if (found := words_in(text) & english_to(self.code))}

    def sign_in(self, user):
        self.page.fill("[name=username]", user.username)
        self.page.fill("[name=password]", user.username)
        self.click("button", "Sign in")
        expect(self.page.get_by_role("link", name=user.username, exact=True)).to_be_visible()


def test_an_italian_signaller_goes_from_signing_in_to_a_printed_m40(visit, make_user):
    load_builtin_definitions()
    instructions = [version.code for version in list_forms(by=None) if "it" in other_languages(version)]
    choose_language(instructions, "it", timezone.localdate(), by=None)
    save_post("VA", "Valdoro", by=None)
    signaller = make_user("dirigente", "form issuer", roles=["Regolatore"])
    page = visit(locale="it-IT")
    errand = Errand(page, "it")
    page.goto("/accounts/login/")
    errand.sign_in(signaller)

    errand.click("link", "Forms")
    expect(page).to_have_url(re.compile("/forms/$"))
    errand.read()
    page.get_by_role("link", name="M.40", exact=True).click()
    expect(page.locator("h1")).to_have_text("M.40")
    errand.click("link", "Fill in and issue")
    expect(page.locator("[name=addressee]")).to_be_visible()
    errand.click("button", "Issue")
    expect(page.get_by_text(errand.say("Nothing was recorded."))).to_be_visible()
    page.select_option("[name=kind]", "order")
    page.fill("[name=train]", "9544")
    page.fill("[name=addressee]", "macchinista del treno 9544")
    page.fill("[name=text]", "Non superate i 30 km/h dal km 12 al km 13.")
    errand.click("button", "Issue")
    expect(page.locator(".issued-number")).to_be_visible()
    errand.click("button", "Read back correctly")
    expect(page.locator(".dictation .notice.success")).to_be_visible()
    with page.expect_download() as started:
        errand.click("link", "Download PDF")
    sheets = pages_of(started.value.path().read_bytes())
    errand.check(line for sheet in sheets for line in sheet.splitlines())

    assert "Non superate i 30 km/h" in sheets[0]
    assert not errand.english, "\n".join(f"{sorted(found)} in: {text}" for text, found in errand.english.items())


@pytest.fixture
def danish_book(db, set_clock):
    set_clock("2027-02-27")
    book = create_book("SR", "Sikkerhedsregler", language="da", time_zone="Europe/Copenhagen", by=None)
    publish_first(
        book,
        [
            (None, Content("1", "heading", "Kørsel")),
            ("1", Content("1.1", "responsibility", text="Kør højst 40 km/t.", roles=("Lokomotivfører",))),
            ("1", Content("1.2", "procedure", "Forbi et mærke")),
            ("1.2", Content("1.2.1", "step", text="Ring til fjernstyringen.", roles=("Lokomotivfører",))),
            ("1.2", Content("1.2.2", "step", text="Giv tilladelsen.", roles=("Trafikleder",))),
        ],
    )
    publish(book, "2027-02-01", {"1.2.1": "Ring straks til fjernstyringen."})
    publish(book, "2027-03-01", {"1.1": "Kør højst 25 km/t."})


def test_a_danish_driver_goes_from_a_briefing_to_reading_offline(server, danish_book, visit, make_user):
    driver = make_user("kører", roles=["Lokomotivfører"])
    page = visit(phone=True, locale="en-US")  # a phone that was never set to Danish
    page.clock.install(time=datetime(2027, 2, 27, 12, tzinfo=UTC))
    errand, main = Errand(page, "da"), page.locator("main")
    page.goto(f"{server.url}/accounts/login/")
    page.get_by_role("link", name="Dansk").click()
    page.get_by_role("button", name="Dansk").click()
    errand.sign_in(driver)

    errand.click("link", "Briefings")
    expect(page).to_have_url(re.compile("/briefings/"))
    errand.read()
    page.goto(f"{server.url}/books/SR/briefing")
    expect(main.locator("ins", has_text="25")).to_be_visible()
    errand.click("button", "Acknowledge")
    expect(main.locator(".notice.success").first).to_be_visible()
    assert Acknowledgement.objects.filter(user=driver).exists()
    errand.read()

    page.goto(f"{server.url}/books/SR/")
    errand.click("button", "Keep on this device")
    expect(page.locator("[data-kept]")).to_contain_text("2027-02-27 13:00", timeout=60_000)
    errand.read()
    server.stop()
    for address, words in [
        ("/books/SR/", "Kørsel"),
        ("/books/SR/chapters/1", "Ring straks til fjernstyringen."),
        ("/books/SR/rules/1.1?edition=3", "Kør højst 25 km/t."),
        ("/search/?q=fjernstyringen", "1.2.1"),
        ("/offline/", "Sikkerhedsregler"),
    ]:
        page.goto(server.url + address)
        expect(page.locator("#offline-page")).to_contain_text(words)
        errand.read()
    assert not errand.english, "\n".join(f"{sorted(found)} in: {text}" for text, found in errand.english.items())
