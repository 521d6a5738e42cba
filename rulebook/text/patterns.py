"""The inline markup that rule text knows, as patterns for Python-Markdown."""

import html
import re
from collections.abc import Callable
from html.entities import html5
from xml.etree.ElementTree import Element

from markdown import Markdown
from markdown.inlinepatterns import InlineProcessor
from markdown.treeprocessors import Treeprocessor
from markdown.util import AtomicString, Registry

from rulebook.content import CONTROL_CHARACTERS

Match = re.Match[str]
Restore = Callable[[str], str]  # puts back what earlier patterns took out

ESCAPE_OR_CODE = r"\\(?P<escaped>[!-/:-@\[-`{-~\n])|(?<!`)(?P<ticks>`{1,2})(?P<code>[^`]+)(?P=ticks)(?!`)"
LABEL = r"\[(?P<label>(?:[^\[\]]|\[[^\[\]]*\]){0,1000})\]"
ADDRESS = r"(?:(?i:https?://|mailto:|tel:)|/(?![/\\\x02]))(?:[^\s()<>\\]|\([^\s()<>\\]*\)){1,2000}"
PICTURE = rf"!{LABEL}\(image:(?P<digest>[0-9a-f]{{64}})\)"
LINK = rf"(?<!!)(?!\[\s*\]){LABEL}\((?P<address>{ADDRESS})\)"
BARE_LINK = r"<(?P<address>(?P<label>https?://[^\s<>]+))>"
TAG = r"<(?P<tag>b|strong|i|em|u|s|del|sub|sup)>(?P<inner>(?:[^<]|<(?!/?(?P=tag)>))+)</(?P=tag)>"
# "1*2*3", "at/on*" and "(*)" are not emphasis, nor is a blank of underscores.
STRONG = r"(?<![*\d])\*\*(?![\s)\]]|\*[\s*])(?P<inner>(?:[^*]|\*(?!\*)|\*(?=\*\*(?!\*)))+)(?<![\s(\[])\*\*(?!\*)"
EMPHASIS = r"(?<![\w*)\]])\*(?![\s)\],.;:])(?P<inner>[^*]+)(?<![\s(\[])\*(?![\w(])"
STRUCK = r"(?<!~)~~(?![\s~])(?P<inner>(?:[^~]|~(?!~))+)(?<!\s)~~"
UNDERSCORED = r"(?<!\w){0}(?=[^\W_])(?P<inner>(?:[^_]|(?<=[^\W_])_(?=[^\W_]))+)(?<!\s){0}(?!\w)"


class Markup(InlineProcessor):
    def __init__(self, pattern: str, build: Callable[[Match, Restore], Element | str], md: Markdown) -> None:
        super().__init__(pattern, md)
        self.build = build

    def handleMatch(self, m: Match, data: str) -> tuple[Element | str, int, int]:  # type: ignore[override]
        return self.build(m, self.unescape), m.start(), m.end()


def new_engine() -> Treeprocessor:
    """It holds state while it runs, so each thread needs its own."""
    md = Markdown()
    patterns: list[tuple[str, Callable[[Match, Restore], Element | str]]] = [
        (ESCAPE_OR_CODE, _escape_or_code),
        (PICTURE, lambda found, restore: Element("img", alt=restore(found["label"]), src=found["digest"])),
        (LINK, _link),
        (BARE_LINK, _link),
        (r"<(?:br|BR) ?/?>", lambda found, restore: Element("br")),
        (r"&(?:#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{2,30});", _entity),
        *[(TAG, _tagged)] * 4,  # within a match, the engine tries only the patterns after it
        (STRUCK, _styled("s")),
        (STRONG, _styled("strong")),
        (EMPHASIS, _styled("em")),
        (UNDERSCORED.format("__"), _styled("strong")),
        (UNDERSCORED.format("_"), _styled("em")),
    ]
    md.inlinePatterns = Registry()
    for index, (pattern, build) in enumerate(patterns):
        md.inlinePatterns.register(Markup(pattern, build, md), str(index), -index)
    engine = md.treeprocessors["inline"]
    vars(engine)["inlinePatterns"] = md.inlinePatterns
    return engine


def _element(tag: str, text: str, **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.text = text
    return element


def _styled(tag: str) -> Callable[[Match, Restore], Element]:
    return lambda found, restore: _element(tag, found["inner"])


def _tagged(found: Match, restore: Restore) -> Element:
    return _element(found["tag"], found["inner"])


def _escape_or_code(found: Match, restore: Restore) -> Element:
    if found["code"]:
        return _element("code", AtomicString(found["code"]))
    return Element("br") if found["escaped"] == "\n" else _literal(found["escaped"])


def _literal(character: str) -> Element:
    """The engine reads a plain string again for each style around it."""
    return _element("literal", AtomicString(character))


def _link(found: Match, restore: Restore) -> Element:
    return _element("a", found["label"], href=restore(found["address"]))


def _entity(found: Match, restore: Restore) -> Element | str:
    character = html.unescape(found[0]) if found[0][1] == "#" else html5.get(found[0][1:], "")
    return _literal(character) if character and not CONTROL_CHARACTERS.search(character) else found[0]
