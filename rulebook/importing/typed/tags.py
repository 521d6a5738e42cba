"""The HTML that converters leave in Markdown, as Markdown. Other words in angle brackets stay as typed."""

import html
import re
from dataclasses import dataclass

from rulebook.importing.numerals import numeral

ATTRIBUTES = r"""(?:\s+[\w-]+=(?:"[^"<>]*"|'[^'<>]*'|[\w.%-]+))*\s*/?>"""
BLOCK_TAG = re.compile(rf"<(?P<end>/?)(?P<name>p|div|center|h[1-6]|ul|ol|li){ATTRIBUTES}")
INLINE_TAG = re.compile(
    rf"(?<!\\)<(b|strong|i|em|s|del|strike|u|ins|span|font|mark){ATTRIBUTES}((?:[^<]|<(?!/?\1\b)){{0,5000}})</\1>"
)
INPUT = re.compile(r"(?<!\\)<input\s[^<>]{1,200}>")
ENTITY = re.compile(r"(?<!\\)&(?:[A-Za-z]{2,8}|#\d{2,5}|#x[\dA-Fa-f]{2,4});")
MARKS = {"b": "**", "strong": "**", "i": "*", "em": "*", "s": "~~", "del": "~~", "strike": "~~"}
STYLES = {"a": "lowerLetter", "A": "upperLetter", "i": "lowerRoman", "I": "upperRoman"}
TYPED_MARKER = re.compile(r"[-–•]\s*(?=\D)|\d+[.)]\s+|[a-z]\)\s+")


def without_inline_tags(text: str) -> str:
    text = re.sub(r"<br ?/>", "<br>", text)
    text = INPUT.sub(_tick_box, text) if "<input" in text else text
    for _ in range(4 if "<" in text else 0):  # tags inside tags
        text = INLINE_TAG.sub(_inline, text)
    return ENTITY.sub(_entity, text) if "&" in text else text


def _tick_box(found: re.Match[str]) -> str:
    if not re.search("checkbox|radio", found[0]):
        return found[0]
    return "☒" if re.search(r"\schecked\b", found[0]) else "☐"


def _inline(found: re.Match[str]) -> str:
    name, inner = found[1], found[2]
    beside = found.string[found.start() - 1 : found.start()] + found.string[found.end() : found.end() + 1]
    if name in ("b", "i") and any(map(str.isalnum, beside)):  # asterisks do not work inside a word
        return found[0]
    mark, words = MARKS.get(name, ""), inner.strip()
    return inner.replace(words, f"{mark}{words}{mark}") if words else inner


def _entity(found: re.Match[str]) -> str:
    character = html.unescape(found[0])
    could_be_markup = character.isascii() and (character != "&" or found.string[found.end() :][:1].strip())
    return found[0] if could_be_markup else character


@dataclass
class OpenList:
    ordered: bool
    style: str
    count: int


class BlockTags:
    """Remembers the lists that are open, since one may run over many lines."""

    def __init__(self) -> None:
        self.lists: list[OpenList] = []
        self.marker = ""  # of an item whose words have yet to come

    def lines(self, line: str) -> list[str]:
        """The Markdown lines that one line of the source stands for."""
        indent, lines, at, name = " " * (len(line) - len(line.lstrip(" "))), [], 0, ""
        for tag in BLOCK_TAG.finditer(line):
            lines += self._words(line[at : tag.start()], name)
            at, name = tag.end(), "" if tag["end"] else tag["name"]
            lines += self._follow(tag)
        return [indent + text for text in [*lines, *self._words(line[at:], name)]]

    def _follow(self, tag: re.Match[str]) -> list[str]:
        stated = dict(re.findall(r"""(type|start|value)=["']?(\w{1,6})""", tag[0]))
        if tag["name"] in ("ul", "ol"):
            if tag["end"]:
                del self.lists[-1:]
            else:
                start = int(stated["start"]) if stated.get("start", "").isdecimal() else 1
                self.lists.append(OpenList(tag["name"] == "ol", stated.get("type", "1"), start - 1))
        elif tag["name"] == "li" and not tag["end"]:
            innermost = self.lists[-1] if self.lists else OpenList(False, "", 0)
            innermost.count = int(stated["value"]) if stated.get("value", "").isdecimal() else innermost.count + 1
            style = stated.get("type", innermost.style)
            ordered = f"{numeral(innermost.count, STYLES[style])})" if style in STYLES else f"{innermost.count}."
            self.marker = ordered if innermost.ordered else "-"
        elif not self.marker and tag["name"] != "li":
            return [""]
        return []

    def _words(self, text: str, after: str) -> list[str]:
        if not (text := text.strip()):
            return []
        indent = "   " * max(len(self.lists) - 1, 0)
        if self.marker:
            typed, marker, self.marker = TYPED_MARKER.match(text), self.marker, ""
            return [f"{indent}{typed[0].strip()} {text[typed.end() :]}" if typed else f"{indent}{marker} {text}"]
        if after in ("ul", "ol"):
            return [indent + item for item in _run_together(text)]
        return [f"{'#' * int(after[1])} {text}" if re.fullmatch(r"h\d", after) else text]


def _run_together(text: str) -> list[str]:
    """Items typed one after another inside a list tag, with no tags of their own."""
    if text.startswith("- "):
        # A dash before a word of the other case is a dash inside an item.
        return re.split(r" (?=- [^A-Z])" if text[2:3].islower() else r" (?=- [^a-z])", text)
    items, count = [], 2
    while text.startswith(f"{count - 1}. ") and (at := text.find(f" {count}. ")) > 0:
        items.append(text[:at])
        text, count = text[at + 1 :], count + 1
    return [*items, text]
