"""A driver's phone, with a server of its own that can be stopped."""

import threading
from datetime import UTC, date, datetime
from wsgiref.simple_server import WSGIRequestHandler

import pytest
from django.core.handlers.wsgi import WSGIHandler
from django.core.servers.basehttp import ThreadedWSGIServer
from playwright.sync_api import expect

from forms.catalogue import list_forms
from forms.loading import load_builtin_definitions
from forms.wording import change_wording
from rulebook.content import Local
from rulebook.editing.books import change_book
from rulebook.editing.images import add_image
from rulebook.models.briefings import Acknowledgement
from rulebook.offline.icons import icon_png
from rulebook.publishing import withdraw_edition
from tests.books import publish
from tests.browser.accessibility import faults_on
from tests.forms.examples import pages_of

pytestmark = pytest.mark.browser


class Server:
    """`trouble` is given each path, and may answer with a status in the site's place."""

    def __init__(self):
        self.port, self.site, self.released = 0, WSGIHandler(), threading.Event()
        self.trouble = lambda path: None
        self.start()

    def start(self):
        self.listener = ThreadedWSGIServer(("127.0.0.1", self.port), WSGIRequestHandler)
        self.listener.set_app(self.answer)
        self.port = self.listener.server_port
        self.url = f"http://localhost:{self.port}"
        threading.Thread(target=self.listener.serve_forever, args=[0.02], daemon=True).start()

    def stop(self):
        self.listener.shutdown()
        self.listener.server_close()

    def hang(self, path):
        self.released.wait()
        return "504 Gateway Timeout"

    def answer(self, environ, start_response):
        if status := self.trouble(environ["PATH_INFO"]):
            start_response(status, [("Content-Type", "text/plain")])
            return [status.encode()]
        return self.site(environ, start_response)


@pytest.fixture
def server(transactional_db):
    running = Server()
    yield running
    running.released.set()
    running.stop()


@pytest.fixture
def coming(book, set_clock):
    set_clock("2027-02-27")
    change_book(book, by=None, time_zone="Europe/Copenhagen")
    local = Local("RB", "103", ("North",), date(2027, 3, 2), date(2027, 3, 3))
    return publish(
        book, "2027-03-01", {"OR.DEF.1": "Creep at 25 km/h.", "L1": {"text": "Use the hut.", "local": local}}
    )


@pytest.fixture
def phone(server, coming, driver, visit):
    page = visit(driver, phone=True, timezone_id="America/New_York")
    page.clock.install(time=datetime(2027, 2, 27, 12, tzinfo=UTC))
    return page


def keep(page, server):
    page.goto(f"{server.url}/books/RB/")
    page.get_by_role("button", name="Keep on this device").click()
    expect(page.get_by_text("Last synchronised 2027-02-27 13:00")).to_be_visible(timeout=60_000)


def let_time_pass(page, until):
    page.clock.set_system_time(datetime.fromisoformat(until).replace(tzinfo=UTC))
    page.clock.run_for(11_000)


def test_a_driver_finds_a_rule_acknowledges_and_reads_on_with_the_server_stopped(phone, server, driver):
    main, box = phone.locator("main"), phone.get_by_role("searchbox", name="Search the rules")
    phone.goto(f"{server.url}/books/")
    box.fill("running km/h")
    phone.get_by_role("link", name="RB OR.DEF.1", exact=True).click()
    expect(main).to_contain_text("Run at 40 km/h.")

    phone.get_by_role("link", name="Briefings").click()
    phone.get_by_role("link", name="What changes for me : RB 2").click()
    expect(main.locator("del").last).to_be_visible()
    phone.get_by_role("button", name="Acknowledge").click()
    expect(main).to_contain_text("You have acknowledged RB, edition 2.")
    assert Acknowledgement.objects.get().user == driver

    keep(phone, server)
    server.stop()
    phone.goto(f"{server.url}/books/RB/")
    expect(phone.get_by_text("Offline copy. Today is 2027-02-27.")).to_be_visible()
    phone.get_by_role("link", name="Degraded working").click()
    expect(main.locator(".text", has_text="Call the signal box.")).to_be_visible()
    expect(main.locator("details .text", has_text="Dictate")).to_be_hidden()
    assert faults_on(phone) == []

    box.fill("creep")
    expect(phone.locator(".found")).to_contain_text("No rule on this device matches")
    box.fill("or.def.1")
    box.press("Enter")
    expect(main).to_contain_text("Run at 40 km/h.")
    let_time_pass(phone, "2027-02-28T22:58")
    expect(phone.get_by_text("Today is 2027-02-28.")).to_be_visible()
    expect(main).to_contain_text("Run at 40 km/h.")
    let_time_pass(phone, "2027-02-28T23:00")  # midnight in the book's time zone
    expect(main).to_contain_text("Edition 2, valid from 2027-03-01")
    expect(main.locator(".text").first).to_have_text("Creep at 25 km/h.")

    box.fill("creeping")
    expect(phone.locator(".found mark")).to_have_text("Creep")
    box.fill("makrer")
    phone.locator(".found").get_by_role("link", name="marker", exact=True).click()
    expect(main.locator(".hit")).to_have_count(2)

    phone.goto(f"{server.url}/books/RB/rules/103")
    expect(main).to_contain_text("Call the signal box.")
    expect(main).not_to_contain_text("Use the hut.")
    let_time_pass(phone, "2027-03-03T12:30")
    expect(main).to_contain_text("Use the hut.")
    expect(phone.get_by_text("Not synchronised for 4 days")).to_be_visible()
    let_time_pass(phone, "2027-03-04T12:00")
    expect(main).not_to_contain_text("Use the hut.")
    phone.goto(f"{server.url}/books/RB/rules/100")
    expect(main).to_contain_text("Call the signal box.")
    assert faults_on(phone) == []


def test_a_page_from_the_server_moves_on_and_searches_after_the_signal_is_lost(phone, server):
    keep(phone, server)
    phone.goto(f"{server.url}/books/RB/rules/OR.DEF.1")
    phone.wait_for_function("() => window.keptBooks")
    server.stop()
    phone.get_by_role("searchbox").fill("watching")
    expect(phone.locator(".found mark")).to_have_text("Watch")
    let_time_pass(phone, "2027-03-01T06:00")
    expect(phone.locator("main .text").first).to_have_text("Creep at 25 km/h.")


def test_pictures_and_blank_forms_are_kept_and_a_failing_or_hanging_proxy_is_like_no_signal(
    phone, server, book, monkeypatch
):
    load_builtin_definitions()
    # Only the first form, since each takes a while to print.
    monkeypatch.setattr("forms.views.blanks.list_forms", lambda day=None, *, by: list_forms(day, by=by)[:1])
    change_wording("oi-1", {"title": "Written order 1"}, date(2027, 3, 1), by=None)
    picture = add_image(book, icon_png(192), by=None)
    publish(book, "2027-03-01", {"OR.DEF.2": f"Look for ![the sign](image:{picture.digest})"})
    keep(phone, server)
    server.trouble = lambda path: "502 Bad Gateway"
    phone.goto(f"{server.url}/books/RB/rules/OR.DEF.2?edition=3")
    expect(phone.get_by_text("Not yet in force.")).to_be_visible()
    expect(phone.get_by_alt_text("the sign").first).to_have_js_property("naturalWidth", 192)

    server.trouble = server.hang
    phone.goto(f"{server.url}/forms/")
    with phone.expect_response(lambda response: response.request.is_navigation_request()) as blank:
        phone.locator("main li a").first.click(no_wait_after=True)
    assert (blank.value.from_service_worker, blank.value.headers["content-type"]) == (True, "application/pdf")

    server.trouble = lambda path: "502 Bad Gateway"
    for moment, title in (("2027-02-28T23:00", "Operational Instruction 1"), ("2027-03-01T00:01", "Written order 1")):
        let_time_pass(phone, moment)
        phone.goto(f"{server.url}/forms/")
        expect(phone.locator("main li a")).to_have_text([title])
    (worker,) = phone.context.service_workers
    worker.evaluate("Date.now = () => Date.parse('2027-03-01T00:01Z')")  # the page's clock is not the worker's
    pdf = worker.evaluate("""async () => {
        const url = new URL("/forms/oi-1/blank.pdf", location);
        return [...new Uint8Array(await (await navigate(new Request(url), url)).arrayBuffer())];
    }""")
    assert pages_of(bytes(pdf))[0].startswith("Written order 1")


def test_a_broken_synchronisation_drops_what_was_withdrawn_and_never_calls_the_old_copy_current(phone, server, coming):
    keep(phone, server)
    withdraw_edition(coming, "Wrong speed.", by=None)
    publish(coming.book, "2027-02-28", {"OR.DEF.1": "Run at 30 km/h."})
    server.trouble = lambda path: "/parts/" in path and "502 Bad Gateway"
    phone.reload()
    expect(phone.get_by_text("The last synchronisation did not finish")).to_be_visible()

    server.stop()
    phone.goto(f"{server.url}/books/RB/rules/OR.DEF.1")
    let_time_pass(phone, "2027-03-01T12:00")
    expect(phone.get_by_text("Out of date: edition 3 is in force from 2027-02-28")).to_be_visible()
    expect(phone.locator("main")).to_contain_text("No longer in force")
    expect(phone.locator("main")).to_contain_text("Run at 40 km/h.")

    server.trouble = lambda path: None
    server.start()
    phone.clock.run_for(61_000)
    expect(phone.locator("main .text").first).to_have_text("Run at 30 km/h.")


def test_signing_out_clears_the_device_and_so_does_another_person(phone, server, signaller):
    keep(phone, server)
    phone.context.clear_cookies()
    phone.goto(f"{server.url}/accounts/login/?next=/offline/")
    phone.fill("[name=username]", "signaller")
    phone.fill("[name=password]", "signaller")
    phone.press("[name=password]", "Enter")
    phone.wait_for_url("**/offline/")
    phone.wait_for_load_state("networkidle")
    assert phone.evaluate("caches.keys()") == []

    keep(phone, server)
    phone.goto(f"{server.url}/accounts/")
    with phone.expect_navigation():
        phone.get_by_role("button", name="Sign out").click()
    assert phone.evaluate("caches.keys()") == []
