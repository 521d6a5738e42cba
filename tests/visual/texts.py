"""Texts to take through the editor, and an edit to make in them."""

import re
from datetime import date

from rulebook.content import tidy_text
from rulebook.importing.sources import read_source

DIGEST = "ab" * 32
NEW_WORD = "Quillet"
AWKWARD = [
    "Run at <b>40</b> km/h,\n  and __no__ more than _that_.",
    "You must:\n* stop\n    + brake hard\n\n      and wait there\n* call the box",
    "1. stop\n1. look\n1. listen",
    "(a) check points;\n(aa) check locks;\n\n- (b) call back",
    "Line|Day|Night\n:--|:-:|--:\nCoast   |  80 | 60\nHill | ten",
    "|  |  |\n|---|---|\n| one<br>two | a \\| b |\n\nAfter the table.",
    "# Near works\n> Quoted words\n> go on\n>\n> - and an item\n>   - within it",
    "```\n  keep   this\n\nas typed\n```\nThen more.",
    "Within 10<sup>3</sup> m, H<sub>2</sub>O, <u>never</u>, <del>once</del>, **`code words`** and a\\\nbreak.",
    f"See [the **yard** map](https://example.org/a_(b)), <https://example.org> and ![a board](image:{DIGEST}).",
    "V<>127 and <Driver> at/on* 1*2*3 ______ &lt; caf&eacute; wide&nbsp;gap \\*stars\\*",
    "<br>\n\nHidden break before\n\n| | |\n|-|-|",
    "a) within\n\n   | up | down |\n   |----|------|\n   | one | two |\n\nb) next",
]
READ_QUICKLY = (".md", ".txt", ".html", ".docx")


def sample_texts(samples, endings=READ_QUICKLY, folders=(".",)):
    for path in sorted(path for folder in folders for path in (samples / folder).iterdir()):
        if path.suffix in endings and not path.name.startswith("README") and "LICENSE" not in path.name:
            manuscript = read_source(path.read_bytes(), path.name, date(2027, 1, 1), None, lambda *_: None)
            yield from filter(None, (tidy_text(found.content.text) for found in manuscript.rules))


def text_nodes(node):
    if node["type"] == "text":
        yield node
    for child in node.get("content", []):
        yield from text_nodes(child)


def with_one_word_changed(document, chance):
    """The document and the word that gave way, or nothing if it has no word."""
    nodes = [node for node in text_nodes(document) if "://" not in node["text"]]
    words = [(node, word) for node in nodes for word in re.finditer(r"(?<!\S)[^\W_]+(?!\S)", node["text"])]
    if not words:
        return None
    node, word = chance.choice(words)
    node["text"] = node["text"][: word.start()] + NEW_WORD + node["text"][word.end() :]
    return document, word[0]


def only_that_word_changed(before, after, word):
    assert after.count(NEW_WORD) == 1
    assert after.replace(NEW_WORD, word) in (before, before.replace("&eacute;", "é"))
    return True
