"""The visual editor itself, on the chapter page and in a rule's form."""

import pytest
from playwright.sync_api import expect

from rulebook.visual.documents import document_of
from rulebook.visual.round_trip import markdown_of
from tests.books import amend, draft, rule_id
from tests.browser.accessibility import faults_on
from tests.browser.writing import content, keys, open_chapter, paste, saved, wording
from tests.visual.clipboards import AS_PLAIN_TEXT, AS_RULE_TEXT, LIST_AND_TABLE
from tests.visual.texts import AWKWARD, sample_texts

pytestmark = pytest.mark.browser
# Into a real editor, as an edit so that its plugins run, and out again; also by way of its HTML.
THROUGH_TIPTAP = """async (documents) => {
  const { editor } = document.querySelector(".ProseMirror");
  const { DOMParser, DOMSerializer } = (await import("/static/js/writing/tiptap.js")).pm.model;
  const { schema } = editor;
  return documents.map((json) => {
    const doc = schema.nodeFromJSON(json);
    doc.check();
    const { tr } = editor.state;
    const { state } = editor.state.applyTransaction(tr.replaceWith(0, tr.doc.content.size, doc.content));
    const html = DOMSerializer.fromSchema(schema).serializeFragment(state.doc.content);
    return DOMParser.fromSchema(schema).parse(html, { preserveWhitespace: "full" }).toJSON();
  });
}"""


@pytest.fixture
def edition(book):
    return draft(book, "2099-01-01", {})


def changed_by_tiptap(page, texts):
    back = page.evaluate(THROUGH_TIPTAP, [document_of(text) for text in texts])
    return [text for text, document in zip(texts, back, strict=True) if markdown_of(document, text) != text]


def test_awkward_texts_come_through_tiptap_unchanged(visit, edition, author):
    assert changed_by_tiptap(open_chapter(visit(author), edition, "103"), AWKWARD) == []


def test_the_rules_of_the_samples_come_through_tiptap_unchanged(visit, edition, author, samples):
    texts = list(sample_texts(samples, (".md", ".docx")))
    assert len(texts) > 500
    assert changed_by_tiptap(open_chapter(visit(author), edition, "103"), texts) == []


def test_lists_tables_and_pasting_work_as_in_word(visit, edition, author):
    page = open_chapter(visit(author), edition, "103")

    def written(*strokes, html="", plain=""):
        keys(page, "<Control+a>", "<Delete>", *strokes)
        if plain:
            paste(page, html, plain)
        saved(page)
        return content(edition, "103").text

    assert written("Use *at/on* and <Driver> __as__ typed") == r"Use \*at/on\* and \<Driver> \_\_as\_\_ typed"
    assert written("1. stop", "<Enter>", "<Tab>", "look", "<Enter>", "listen", "<Enter>", "<Enter>", "go") == (
        "1. stop\n  a) look\n  b) listen\n2. go"
    )
    keys(page, "<ArrowUp>", "<End>", "<Enter>", "<Shift+Tab>", "wait")
    saved(page)
    assert content(edition, "103").text == "1. stop\n  a) look\n  b) listen\n2. wait\n3. go"
    keys(page, "<Home>", "<Shift+ArrowDown>", "<Delete>")
    saved(page)
    assert content(edition, "103").text == "1. stop\n  a) look\n  b) listen\n2. go"
    assert written(html=LIST_AND_TABLE, plain=AS_PLAIN_TEXT) == AS_RULE_TEXT
    assert written(plain=AS_PLAIN_TEXT) == AS_RULE_TEXT

    written()
    page.get_by_role("button", name="Insert a table").click()
    keys(page, "a", "<Tab>", "b", "<Tab>")
    page.get_by_role("button", name="Delete column").click()
    wording(page).locator("td").first.click()
    paste(page, plain="1\t2\n3\t4\n5\t6")
    wording(page).locator("td").last.click()
    page.get_by_role("button", name="Align the column right").click()
    assert faults_on(page) == []
    keys(page, "<End>", "<Enter>", "7", "<ArrowDown>", "Below.")
    saved(page)
    assert content(edition, "103").text == "| a | b |\n| --- | --: |\n| 1 | 2 |\n| 3 | 4 |\n| 5 | 6<br>7 |\n\nBelow."


def test_a_paste_says_what_it_could_not_keep(visit, edition, author):
    page = open_chapter(visit(author), edition, "103")
    paste(page, '<p style="color: red">See <img src="file:///clip.png" alt="the board"></p>', " See")
    expect(page.get_by_text("A picture was left out")).to_be_visible()
    expect(wording(page)).to_have_text("Call the signal box. See [Picture: the board]")


def test_the_form_has_both_views_and_one_word_changes_alone(visit, edition, author):
    amend(edition, {"103": "<b>Call</b> the\nsignal __box__ now"})
    page = visit(author)
    page.goto(f"/drafts/{edition.pk}/rules/{rule_id(edition, '103')}/")
    markdown = page.get_by_label("Text", exact=True)
    expect(wording(page).locator("strong")).to_have_text(["Call", "box"])
    wording(page).click()
    keys(page, "<Control+End>", *["<Backspace>"] * 3, "first")
    expect(markdown).to_have_value("<b>Call</b> the\nsignal __box__ first")
    markdown.fill("")
    paste(page, plain=AS_PLAIN_TEXT)
    expect(markdown).to_have_value(AS_RULE_TEXT)
    markdown.fill("<b>Call</b> the\n_box_")
    expect(wording(page).locator("em")).to_have_text("box")
    assert faults_on(page) == []

    page.context.set_offline(True)
    wording(page).click()
    keys(page, "<Control+End>", "<Control+i>", " twice")
    page.goto("about:blank")
    page.context.set_offline(False)
    page.go_back()
    expect(wording(page)).to_have_text("Call the box twice")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Saved.", exact=True)).to_be_visible()
    assert content(edition, "103").text == "<b>Call</b> the\n_box_ twice"


def test_the_form_saves_without_javascript(visit, edition, author):
    page = visit(author, java_script_enabled=False)
    page.goto(f"/drafts/{edition.pk}/rules/{rule_id(edition, '103')}/")
    page.get_by_label("Text", exact=True).fill("Call **now**.")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Saved.", exact=True)).to_be_visible()
    assert content(edition, "103").text == "Call **now**."
