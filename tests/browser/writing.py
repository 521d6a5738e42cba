"""Short ways to work in the visual editor."""

from playwright.sync_api import expect

from rulebook.editions import outline_of
from tests.books import rule_id

PASTE = """([html, plain]) => {
  const clipboardData = new DataTransfer();
  if (html) clipboardData.setData("text/html", html);
  clipboardData.setData("text/plain", plain);
  document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""
WATCH_POLICY = "addEventListener('securitypolicyviolation', (e) => { throw new Error(e.violatedDirective); })"


def open_chapter(page, edition, number=None):
    """A breach of the content security policy fails the test, as any script error does."""
    page.add_init_script(WATCH_POLICY)
    page.goto(f"/drafts/{edition.pk}/write/{rule_id(edition, number) if number else ''}")
    page.wait_for_selector("#rules[data-ready]", state="attached")
    # ProseMirror puts the caret back 20 ms after it gets the focus, which would undo a key pressed that soon.
    page.evaluate("new Promise((done) => setTimeout(done, 50))")
    return page


def row(page, edition, number):
    return page.locator(f"#r{rule_id(edition, number)}")


def wording(page):
    return page.get_by_role("textbox", name="Wording")


def keys(page, *strokes):
    """Those in angle brackets are pressed, and the others typed."""
    for stroke in strokes:
        if stroke.startswith("<") and stroke.endswith(">"):
            page.keyboard.press(stroke[1:-1])
            page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        else:
            page.keyboard.type(stroke)


def paste(page, html="", plain=""):
    page.evaluate(PASTE, [html, plain])
    expect(page.locator("[aria-busy=true]")).to_have_count(0)


def saved(page):
    page.keyboard.press("Control+s")
    expect(page.locator("#saving")).to_have_text("All saved")


def content(edition, number):
    return outline_of(edition).find(number).content


def numbers(edition):
    return [entry.content.number for entry in outline_of(edition)]
