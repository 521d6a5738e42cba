"""An edition's numbers, arranged for finding the one that a text cites."""

import re
from collections import defaultdict

from rulebook.layers.derived import once_an_outline
from rulebook.outline import Entry, Outline
from rulebook.text.citations import NUMBER, part_named
from rulebook.text.cues import cues_of

DECIMAL = re.compile(r"\d{1,3}(?:\.\d{1,3})+")
WITH_WORD = re.compile(r"(.*?)(?:\A| )([^\d ]+) ?(\d\S*)")  # "Art. 3", "§ 5", "Annex A Rule 12"
PARAGRAPH = re.compile(r"(.*\w) ?\((\d+[a-z]?)\)")
LETTERED = re.compile(r"[A-Z]{1,3}\d+(?:\.\d+)+[a-z]?")
IN_CHAPTER = re.compile(r"([A-Z]{0,3} ?\d{1,2})(?:\.\d{1,3}[a-z]?)+")
COUNTED = "〇零一二三四五六七八九十百千"
TOKEN = re.compile(rf"\d+|(?<=[第件录之の])[{COUNTED}]+|[A-Za-zÀ-ӿ]+|.")
SIGNS = {"_": r"\\?_", "(": r" ?\("}
MOST_SHAPES = 200


class NumberIndex:
    def __init__(self, outline: Outline) -> None:
        self.outline = outline
        current = [entry.content.number for entry in outline if entry.content.number]
        self.patterns = set(map(pattern_of, current))
        dotted = sorted((number.count("."), found[1]) for number in current if (found := IN_CHAPTER.fullmatch(number)))
        self.chapters = {squeezed(chapter): depth for depth, chapter in dotted}  # and how deep its numbers go
        self.modules: set[str] = set()
        self.divided: set[str] = set()  # the numbers that have numbered paragraphs, squeezed
        self.worded: dict[tuple[str, str], dict[str, Entry]] = defaultdict(dict)  # by module, and the word's part
        self._spelt: dict[str, Entry] = {}
        shapes: set[str] = set()
        for number in (*current, *(number for entry in outline for number in entry.former_numbers)):
            is_plain = number.isdecimal() or (NUMBER.fullmatch(number) and not LETTERED.fullmatch(number))
            if not is_plain and (entry := outline.find(number)):
                self._spelt.setdefault(squeezed(number), entry)
                shapes.add(self._learn(number, entry))
        longest_first = sorted(filter(None, shapes), key=lambda shape: (-len(shape), shape))[:MOST_SHAPES]
        self.shapes = rf"(?<![A-Za-z\d_./-])(?:{'|'.join(longest_first)})(?![A-Za-z\d]|\.\d)" if longest_first else ""

    def _learn(self, number: str, entry: Entry) -> str:
        """Returns its shape, unless the words before it are needed to tell it from any other figure."""
        if paragraph := PARAGRAPH.fullmatch(number):
            self.divided.add(squeezed(paragraph[1]))
        module, part, own = _parts(number)
        self.modules |= {squeezed(module)} - {""}
        if part:
            self.worded[squeezed(module), part].setdefault(own.casefold(), entry)
        is_bare = not module and (number[0].isdecimal() or number[0] == "(" or (number.isascii() and number.isalpha()))
        return "" if is_bare or (part and own.isalnum()) else _shape_of(number)

    def find(self, number: str, module: str = "") -> Entry | None:
        """However it is spaced."""
        whole = f"{module} {number}".strip()
        return self.outline.find(whole) or self._spelt.get(squeezed(whole))

    def module_of(self, entry: Entry | None) -> str:
        if entry is None or not self.modules:
            return ""
        numbers = (each.content.number for each in (entry, *reversed(self.outline.ancestors(entry))))
        names = (name for number in numbers for name in (_parts(number)[0], number))
        return next((name for name in names if squeezed(name) in self.modules), "")

    def lacks(self, chapter: str, depth: int) -> bool:
        """A list numbered 4.1, 4.2 inside chapter 7 is not the chapter that holds 4.1.9.2."""
        if not (chapter and self.chapters):
            return False
        own = self.chapters.get(squeezed(chapter))
        return own is None or own + 2 <= depth <= max(self.chapters.values())

    @property
    def is_an_excerpt(self) -> bool:
        """It is one chapter, or its chapters do not run from the first without a gap."""
        counts = {int(chapter[:9]) for chapter in self.chapters if chapter.isdecimal()} - {0}
        return len(self.chapters) == 1 or max(counts, default=0) > len(counts)


@once_an_outline
def index_of(outline: Outline) -> NumberIndex:
    return NumberIndex(outline)


def pattern_of(number: str) -> str:
    if number.isdigit():
        return "9" * max(len(number), 2)
    return "decimal" if DECIMAL.fullmatch(number) else re.sub(r"\d+", "9", number.casefold())


def squeezed(number: str) -> str:
    """Only a space between two figures counts."""
    return re.sub(r"(?<!\d) | (?!\d)|\\", "", " ".join(number.casefold().split()))


def _parts(number: str) -> tuple[str, str, str]:
    """Its module, the part that its word names, and the rest: ("Annex A", "article", "3") for "Annex A Art. 3"."""
    if (found := WITH_WORD.fullmatch(number)) and (named := cues_of().named.fullmatch(found[2])):
        return found[1], part_named(named), found[3]
    module, _, own = number.rpartition(" ")
    is_a_name = module.isalpha() and len(module) > 3 and own.isalnum()  # "Appendix 2"
    return ("", "", number) if is_a_name else (module, "", own)


def _shape_of(number: str) -> str:
    """A pattern for it and for all that differ only in their counting."""
    tokens, shape = TOKEN.findall(number), ""
    for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False):
        if token.isdecimal():
            shape += r"\s?\d+" if before.isalpha() else r"\d+"
        elif token[0] in COUNTED and before:
            shape += f"[{COUNTED}]+"
        elif token == " ":
            shape += (
                r"\s{1,3}" if before[-1:].isalnum() and not (before.isalpha() and after.isdecimal()) else r"\s{0,3}"
            )
        elif before == " " and not after and re.fullmatch("[A-Z]|[IVXL]+", token):
            shape += "[IVXL]+" if token[1:] else "[A-Z]"
        elif token.islower() and len(token) < 3 and before[-1:] in "0123456789)" and before:
            shape += "[a-z]{1,2}"
        else:
            shape += f"(?i:{token})" if len(token) > 3 else SIGNS.get(token, re.escape(token))
    return shape
