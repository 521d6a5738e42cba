"""Late notices and briefings, from the author's desk to a phone with a poor signal."""

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from playwright.sync_api import expect

from rulebook.editing.books import change_book
from rulebook.library import find_book, shelf_of
from rulebook.models import Edition
from rulebook.models.briefings import Receipt
from tests.briefings.doing import give, issue_notice
from tests.browser.accessibility import faults_on
from tests.browser.test_in_the_cab import coming, keep, let_time_pass, phone, server  # noqa: F401

# ruff: noqa: F811
pytestmark = pytest.mark.browser


def test_a_speed_restriction_reaches_a_driver_in_at_most_ten_clicks(transactional_db, visit):
    call_command("setup", "--demo", verbosity=0)
    people = {name: User.objects.get(username=name) for name in ("author", "approver", "driver")}
    for person in people.values():
        person.set_password(person.username)
        person.save()
    demo = find_book("DEMO")
    published, clicks = list(Edition.objects.filter(book=demo).order_by("pk").values()), []
    assert shelf_of(demo).upcoming().label == "DEMO-3"

    def click(target):
        clicks.append(target)
        target.click()

    page = visit(people["author"])
    click(page.get_by_role("link", name="Write a late notice"))
    click(page.get_by_label("Title"))
    page.keyboard.type("Broken rail at km 12")
    click(page.get_by_label("Text", exact=True))
    page.keyboard.type("Do not exceed 20 km/h from km 11.8 to km 12.2.")
    click(page.get_by_label("Driver", exact=True))
    click(page.get_by_label("End", exact=True))
    page.get_by_label("End", exact=True).fill(f"{demo.today().year + 1}-12-31T18:00")
    click(page.get_by_role("button", name="Send for approval"))
    expect(page.get_by_text("The notice is sent for approval.")).to_be_visible()

    page = visit(people["approver"])
    click(page.get_by_role("link", name="Broken rail at km 12"))
    click(page.get_by_role("button", name="Approve and publish"))
    expect(page.get_by_text("The notice is approved and published.")).to_be_visible()
    assert len(clicks) <= 10

    page = visit(people["driver"], phone=True)
    expect(page.get_by_text("Do not exceed 20 km/h")).to_be_in_viewport()
    page.get_by_role("link", name="Late notices to").click()
    expect(page.get_by_text("Do not exceed 20 km/h")).to_be_visible()
    page.get_by_role("button", name="Acknowledge").click()
    expect(page.get_by_text("You have acknowledged your briefing")).to_be_visible()
    assert Receipt.objects.filter(user=people["driver"], showing__book__code="DEMO-LN").count() == 1
    assert list(Edition.objects.filter(book=demo).order_by("pk").values()) == published


def test_notices_procedures_and_briefings_work_offline_and_an_acknowledgement_goes_up_later(
    phone, server, book, driver, approver, set_clock
):
    main = phone.locator("main")
    give(driver, areas=["North"])
    give(approver, areas=["South"])
    issue_notice(book, approver, "2027-02-27T16:00", start="2027-02-27T14:00", rule="103")
    issue_notice(book, approver, "2027-02-28T16:00", "Mind the cattle.", areas=["South"], rule="103")
    keep(phone, server)
    server.stop()

    phone.goto(f"{server.url}/books/RB/procedures/")
    phone.get_by_role("link", name="Passing a marker").click()
    phone.get_by_text("An instruction applies elsewhere: South").click()
    expect(main.get_by_text("Mind the cattle.")).to_be_visible()
    expect(main).not_to_contain_text("Go at 20 km/h.")
    let_time_pass(phone, "2027-02-27T13:00")
    expect(main).to_contain_text("Go at 20 km/h.")
    phone.get_by_role("searchbox").fill("cattle")
    expect(phone.locator(".found mark")).to_have_text("cattle")
    phone.goto(f"{server.url}/")
    expect(main.locator(".late-notice")).to_contain_text("In force")
    assert faults_on(phone) == []

    phone.get_by_role("link", name="What changes for me : RB", exact=True).click()
    expect(main.locator(".text ins").first).to_have_text("Creep")
    assert faults_on(phone) == []
    phone.get_by_role("button", name="Acknowledge").click()
    expect(main).to_contain_text("Acknowledgements on this device: 1.")
    assert not Receipt.objects.exists()

    set_clock("2027-02-27T18:00")
    server.start()
    phone.goto(f"{server.url}/offline/")
    expect(phone.get_by_text("Last synchronised 2027-02-27 19:00")).to_be_visible(timeout=30_000)
    receipt = Receipt.objects.get()
    assert (receipt.user, receipt.device_at.hour, receipt.at.hour) == (driver, 13, 18)


def test_a_device_whose_sign_in_has_run_out_keeps_what_only_staff_may_read(phone, server, book, approver, set_clock):
    change_book(book, by=None, is_public=True)
    issue_notice(book, approver, "2027-02-28T16:00", rule="103")
    keep(phone, server)
    phone.context.clear_cookies()
    set_clock("2027-02-27T15:00")
    phone.reload()
    expect(phone.get_by_role("link", name="Sign in again, so that this copy")).to_be_visible()
    expect(phone.get_by_text("Last synchronised 2027-02-27 13:00")).to_be_visible()
    server.stop()
    phone.goto(f"{server.url}/books/RB/rules/103")
    expect(phone.locator("main")).to_contain_text("Go at 20 km/h.")


def test_keeping_is_on_the_first_screen_and_goes_on_from_where_the_link_broke(phone, server):
    asked = []
    server.trouble = lambda path: "/briefing/" in path and "502 Bad Gateway"
    for address in ("/books/RB/", "/"):
        phone.goto(server.url + address)
        expect(phone.get_by_role("button", name="Keep on this device")).to_be_in_viewport()
    phone.get_by_role("button", name="Keep on this device").click()
    expect(phone.get_by_text("The book is not yet stored whole.")).to_be_visible(timeout=60_000)
    assert 0 < phone.locator("progress").evaluate("bar => bar.value") < 1

    server.trouble = asked.append
    phone.reload()
    expect(phone.get_by_text("Last synchronised 2027-02-27 13:00")).to_be_visible(timeout=60_000)
    assert [path for path in asked if "/parts/" in path or path.startswith("/offline/files/")] == []


def test_a_copy_without_what_release_1_did_not_store_still_opens(phone, server):
    keep(phone, server)
    server.stop()
    phone.evaluate("""async () => {
        const cache = await caches.open("lineside");
        const state = await (await cache.match("/offline/state")).json();
        const added = ["begun", "briefings", "notices", "elsewhere", "retiredFrom", "isRetired", "pages"];
        const earlier = JSON.stringify(state, (name, value) => (added.includes(name) ? undefined : value));
        await cache.put("/offline/state", new Response(earlier));
    }""")
    for address, words in (("/books/RB/rules/103", "Call the signal box."), ("/search/?q=watch", "Watch the line")):
        phone.goto(server.url + address)
        expect(phone.locator("main")).to_contain_text(words)
    phone.goto(f"{server.url}/briefings/")
    expect(phone.locator("main")).to_contain_text("This page is not kept on this device.")


def test_a_briefing_that_release_1_listed_without_fetching_is_not_called_damaged(phone, server):
    keep(phone, server)
    server.stop()
    phone.evaluate("""async () => {
        const cache = await caches.open("lineside");
        const state = await (await cache.match("/offline/state")).json();
        const sheet = state.books.rb.briefings[0].sheets[0].url;
        state.books.rb.files = state.books.rb.files.filter((url) => url !== sheet);
        await cache.delete(sheet, { ignoreVary: true });
        await cache.put("/offline/state", new Response(JSON.stringify(state)));
    }""")
    phone.goto(f"{server.url}/books/RB/briefing")
    expect(phone.locator("main")).to_contain_text("This page is not kept on this device.")
