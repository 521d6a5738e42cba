"""A chapter as one page."""

from io import BytesIO

import pytest
from PIL import Image
from playwright.sync_api import expect

from rulebook.branches.flow import flow_of
from rulebook.editing.books import create_book
from rulebook.editions import outline_of
from rulebook.models import RuleVersion
from tests.books import amend, draft
from tests.browser.accessibility import faults_on
from tests.browser.writing import content, keys, numbers, open_chapter, paste, row, saved, wording
from tests.visual.clipboards import SPEEDS, from_word

pytestmark = pytest.mark.browser
NEXT = "<Control+Enter>"


@pytest.fixture
def edition(book):
    return draft(book, "2099-01-01", {})


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def settled(page):
    expect(page.locator("#saving")).to_have_text("All saved")


def test_an_eight_step_procedure_for_three_roles_takes_no_markup_and_no_page_load(visit, edition, author):
    page, loads = open_chapter(visit(author), edition, "105"), []
    page.on("framenavigated", loads.append)
    keys(page, NEXT, "<Alt+Shift+ArrowLeft>")
    expect(page.get_by_label("Title")).to_be_focused()
    keys(page, "Entering the quay", "<Enter>", "The train stands at the gate.", NEXT, "To reach the quay safely.")
    keys(page, NEXT, "@dri", "<Enter>", "Stop ", "<Control+b>", "before", "<Control+b>", " the gate.")
    keys(page, NEXT, "@Shunter", "<Enter>", "Check:", "<Enter>", "a) the points", "<Enter>", "the ramp")
    keys(page, NEXT, "@sig", "<Enter>", "<Control+Shift+D>", "the ramp is down", "<Enter>", "113")
    expect(page.get_by_role("option", name="113, which is not written yet")).to_be_visible()
    assert faults_on(page) == []
    keys(page, "<Enter>")
    press(page, "Write it")
    expect(wording(page)).to_contain_text("go to step 113")
    keys(page, NEXT, "@shu", "<Enter>", "Lower the ramp to bear 10", "<Control+.>", "3", "<Control+.>", " kN.")
    keys(page, NEXT, "@dri", "<Enter>", "Keep to these speeds:", "<Enter>")
    paste(page, from_word(SPEEDS), "Track\tDry\tWet")
    keys(page, NEXT, "@dri", "<Enter>", "Stop at this board: ")
    Image.new("RGB", (40, 20), "red").save(picture := BytesIO(), "PNG")
    with page.expect_file_chooser() as chooser:
        press(page, "Insert or describe a picture")
    chooser.value.set_files({"name": "board.png", "mimeType": "image/png", "buffer": picture.getvalue()})
    page.get_by_label("What the picture shows").fill("A red board")
    keys(page, "<Enter>")
    expect(wording(page).get_by_alt_text("A red board")).to_have_js_property("naturalWidth", 40)
    wording(page).get_by_alt_text("A red board").dblclick()
    page.get_by_label("What the picture shows").fill("The stop board")
    keys(page, "<Enter>")
    keys(page, NEXT, "@shu", "<Enter>", "Proceed as in", "<Control+k>", "40 km", "<Enter>")
    expect(wording(page)).to_have_text("Proceed as in OR.DEF.1")
    keys(page, ".", NEXT, "@sig", "<Enter>", "Log the move.")
    saved(page)

    outline = outline_of(edition)
    written = [entry.content for entry in outline.subtree(outline.find("106"))]
    assert [(each.number, each.kind, each.title) for each in written[:3]] == [
        *(("106", "procedure", "Entering the quay"), ("107", "precondition", ""), ("108", "purpose", ""))
    ]
    assert [(each.number, each.kind, *each.roles, each.text) for each in written[3:]] == [
        ("109", "step", "Driver", "Stop **before** the gate."),
        ("110", "step", "Shunter", "Check:\n\na) the points\nb) the ramp"),
        ("111", "step", "Signaller", "If the ramp is down, go to step 113; otherwise go to the next step."),
        ("112", "step", "Shunter", "Lower the ramp to bear 10<sup>3</sup> kN."),
        (
            *("113", "step", "Driver"),
            "Keep to these speeds:\n\n| Track | Dry | Wet |\n| --- | --- | --- |\n| Quay | 15 | 10 |\n| Ramp |  | 5 |",
        ),
        ("114", "step", "Driver", f"Stop at this board: ![The stop board](image:{edition.book.images.get().digest})"),
        ("115", "step", "Shunter", "Proceed as in OR.DEF.1."),
        ("116", "step", "Signaller", "Log the move."),
    ]
    [decision] = flow_of(outline, outline.find("106")).junctions.values()
    assert [way.to.content.number for way in decision.ways] == ["113", "112"]
    assert RuleVersion.history.filter(edition_id=edition.pk).count() == 11
    assert loads == []
    assert faults_on(page) == []


def test_the_keyboard_alone_moves_nests_labels_splits_joins_and_deletes(visit, edition, author):
    page = open_chapter(visit(author), edition, "103")
    page.on("dialog", lambda dialog: dialog.accept())
    keys(page, " Wait there.", "<Alt+Shift+ArrowDown>")
    settled(page)
    assert numbers(edition)[-3:] == ["104", "103", "105"]
    keys(page, *["<ArrowLeft>"] * 11, "<Control+Shift+Enter>")
    expect(wording(page)).to_have_text("Wait there.")
    assert (content(edition, "103").text, content(edition, "106").roles) == ("Call the signal box.", ("Driver",))
    keys(page, "<Alt+Shift+ArrowRight>")
    settled(page)
    assert outline_of(edition).find("106").depth == 3
    keys(page, "<ArrowUp>", "<Control+j>")
    expect(wording(page).locator("p")).to_have_text(["Call the signal box.", "Wait there."])

    keys(page, "<Escape>", "<Shift+ArrowUp>", "@", "Guard", "<Enter>", "<Enter>")
    expect(row(page, edition, "104").locator(".role")).to_have_text("Guard")
    assert [content(edition, number).roles for number in ("104", "103", "105")] == [("Guard",), ("Guard",), ("Driver",)]
    page.get_by_role("button", name="Kind", exact=True).press("Enter")
    keys(page, "Note", "<Tab>", "<Enter>")
    expect(page.locator(".rule.note")).to_have_count(2)
    row(page, edition, "104").locator(".handle").press("Delete")
    expect(page.locator(".deleted-stub")).to_have_count(2)
    keys(page, "<Space>", "<Delete>")
    expect(page.locator(".deleted-stub")).to_have_count(1)


def test_a_first_chapter_is_written_dragged_into_order_and_renumbered(visit, author):
    edition = draft(create_book("NEW", "New rules", by=None), "2099-01-01", {})
    page = open_chapter(visit(author), edition)
    press(page, "Write the first chapter")
    expect(page.get_by_label("Title")).to_be_focused()
    keys(page, "Gates", "<Enter>")
    paste(page, plain="7.1\tOpen the gate.\n7.2\tShut it, see 7.1.\n7.3\tLock it.")
    press(page, "Yes, numbered for this place")
    expect(wording(page)).to_have_text("Lock it.")
    row(page, edition, "1.3").locator(".handle").drag_to(row(page, edition, "1.1"), target_position={"x": 20, "y": 3})
    expect(page.locator("#rules .rule").nth(1)).to_contain_text("Lock it.")

    page.get_by_text("Open the gate.").click()
    keys(page, NEXT, "Drive through.")
    expect(page.get_by_label("Number", exact=True)).to_have_value("1.1a")
    press(page, "Renumber instead")
    expect(page.get_by_role("dialog").get_by_role("listitem")).to_have_count(4)
    press(page, "Renumber them")
    expect(page.get_by_label("Number", exact=True)).to_have_value("1.3")
    assert [(entry.content.number, entry.content.text) for entry in outline_of(edition)][1:] == [
        *(("1.1", "Lock it."), ("1.2", "Open the gate."), ("1.3", "Drive through."), ("1.4", "Shut it, see 1.2."))
    ]


def test_a_clash_keeps_both_changes_and_waits_to_be_read(visit, edition, author):
    amend(edition, {"104": "|Westbound" * 6 + "|\n|-|\n|A table wider than a phone|"})
    page = open_chapter(visit(author, phone=True), edition, "103")
    amend(edition, {"103": {"text": "Ring the signal box.", "title": "At the box", "roles": ("Driver", "Guard")}})
    keys(page, " Wait.", "<Control+s>")
    expect(wording(page)).to_have_text("Ring the signal box. Wait.")
    expect(wording(page)).to_be_focused()
    assert faults_on(page) == []
    page.get_by_text("To move the train safely.").click()
    expect(page.locator("#saving")).to_have_text("1 not saved")
    assert content(edition, "103").text == "Ring the signal box."
    press(page, "Save again")
    settled(page)
    rule = content(edition, "103")
    assert (rule.title, rule.roles, rule.text) == ("At the box", ("Driver", "Guard"), "Ring the signal box. Wait.")


def test_typing_in_several_rules_survives_a_lost_connection_a_reload_and_an_expired_sign_in(visit, edition, author):
    page = open_chapter(visit(author), edition, "103")
    page.on("dialog", lambda dialog: dialog.accept())
    page.context.set_offline(True)
    keys(page, " Wait.", NEXT, "First new.", NEXT, "Second new.")
    expect(page.get_by_text("The server does not answer")).to_have_count(2)
    page.goto("about:blank")
    page.context.set_offline(False)
    open_chapter(page, edition, "2")
    expect(page.get_by_text("Typing that you had not saved is back")).to_have_count(3)

    page.context.clear_cookies(name="sessionid")
    page.get_by_role("button", name="Save it").first.click()
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Sign in, in a new tab").click()
    opened.value.fill("[name=username]", "author")
    opened.value.fill("[name=password]", "author")
    with opened.value.expect_navigation():
        opened.value.press("[name=password]", "Enter")
    press(page, "Save again")
    page.get_by_role("button", name="Save it").last.click()
    page.get_by_role("button", name="Save it").first.click()
    settled(page)
    assert [(entry.content.number, entry.content.text) for entry in outline_of(edition).entries[-5:-2]] == [
        *(("103", "Call the signal box. Wait."), ("106", "First new."), ("107", "Second new."))
    ]
    assert page.evaluate("Object.keys(localStorage).filter((key) => key.startsWith('typing:'))") == []


def test_a_jump_to_nowhere_is_pointed_out_until_it_is_mended(visit, edition, author):
    page = open_chapter(visit(author), edition, "103")
    keys(page, " If it is shut, go to step 109; otherwise go to step 104.", "<Control+s>")
    errors = row(page, edition, "103").locator(".found.error")
    expect(errors.first).to_contain_text("109")
    page.get_by_text("Proceed as").click()
    page.get_by_label("Number", exact=True).fill("109")
    saved(page)
    expect(errors).to_have_count(0)


def test_typing_in_a_rule_that_another_deleted_is_saved_once_it_is_restored(visit, edition, author):
    page = open_chapter(visit(author), edition, "103")
    amend(edition, {"103": None})
    keys(page, " Wait.", "<Control+s>")
    expect(page.get_by_text("must be restored")).to_be_visible()
    row(page, edition, "103").locator(".handle").click()
    press(page, "Restore")
    press(page, "Save again")
    settled(page)
    assert content(edition, "103").text == "Call the signal box. Wait."
