"""Where the words of a Hebrew book stand on the screen."""

import pytest

from rulebook.content import Content
from rulebook.editing.books import create_book
from tests.books import publish, publish_first

pytestmark = pytest.mark.browser

TEXT = "ATP ראשון **שני** Level שלישי {} רביעי.\n\n(a) חמישי\n\n| ימין | שמאל |\n|---|---|\n| 7 | 8 |"
# The middle of the first place where each word stands in the element.
MIDDLES = """(element, words) => words.map((word) => {
  const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  while (texts.nextNode() && !texts.currentNode.data.includes(word));
  const [range, at] = [new Range(), texts.currentNode.data.indexOf(word)];
  range.setStart(texts.currentNode, at);
  range.setEnd(texts.currentNode, at + word.length);
  const box = range.getBoundingClientRect();
  return box.x + box.width / 2;
})"""


def runs_leftwards(page, selector, *words):
    middles = page.locator(selector).first.evaluate(MIDDLES, words)
    return middles == sorted(middles, reverse=True)


def test_rules_redlines_and_hits_run_from_the_right(transactional_db, visit):
    book = create_book("HE", by=None, is_public=True, language="he")
    publish_first(book, [(None, Content("5(2)a", text=TEXT.format(60)))])
    publish(book, "2021-01-01", {"5(2)a": TEXT.format(35)})
    page, sentence = visit(), ("ATP", "ראשון", "שני", "Level", "שלישי", "35", "רביעי")

    page.goto("/books/HE/rules/5(2)a")
    assert runs_leftwards(page, ".rule", "5(2)a", *sentence)
    assert runs_leftwards(page, ".rule .margin", "a", "5")
    assert runs_leftwards(page, ".rule li", "(a)", "חמישי")
    assert runs_leftwards(page, ".rule table", "ימין", "שמאל")
    assert runs_leftwards(page, ".change-box .text", *sentence)
    assert runs_leftwards(page, ".change-box .caption", "2021", "Change")

    page.goto("/search/?q=שני")
    assert runs_leftwards(page, ".hit p[lang]", *sentence)
