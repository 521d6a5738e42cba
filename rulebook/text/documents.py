"""Whether the words around a cited number say that it is another document's."""

import re
from functools import cache, cached_property

from rulebook.text.cues import Cues, Pattern

UNNAMED = "?"
REACH = 60
CODE = r"\[\w{1,8}\]|\b[A-Z]{2,}[ -]?\d[\w:/.-]*(?<![.:])|\b\d{2,4}/\d+(?:/[A-Z]+)?"
AFTER_MODULE = re.compile(r"(?<![\w.])(\d+\.\d{3,}\w*),? $")
SENTENCE_END = re.compile(r"[.;!?]\s+(?=[A-ZÀ-Þ])|\n\n|\|")


class _Signs:
    """A match whose group `own` is set speaks of this very book."""

    def __init__(self, cues: Cues) -> None:
        self.cues = cues
        self.document = rf"{CODE}|\b(?i:{self.words('divisions')})[ -](?:[A-Z]{{1,4}}\d*|\d+(?:\.\d+)?)"
        self.own = rf"(?i:{self.words('own')})\b"
        self.kind = rf"(?:(?i:{self.words('kinds')})|{self.words('names')})\b"
        self.named_kind = rf"\b(?P<own>{self.own} )?{self.kind}"
        self.closer = rf"(?:[\s,:(]|\b{self.words('closer')}\b)*"
        inner = cues.words("paragraph", "documents.within")
        self.tail = (
            rf"(?: ?\(?\w{{1,2}}\))*(?:,?(?: {self.words('within')})? (?i:{inner})"
            r" ?\(?\w{1,3}\b\)?){0,8}(?:\s+(?:\([^()]*\)|[“‘\"][^”’\"]*[”’\"]))?"
        )

    def words(self, part: str) -> str:
        return self.cues.words(f"documents.{part}")

    @cached_property
    def after_document(self) -> Pattern:
        return re.compile(rf"({self.document}){self.closer}$")

    @cached_property
    def after_title(self) -> Pattern:
        return re.compile(rf"{self.named_kind}(?: [“‘\"„][^”’\"“]*[”’\"“]|[”’\"])?{self.closer}$")

    @cached_property
    def after_acronym(self) -> Pattern:
        plain_word = self.cues.words("see", "either", "passing", "point")
        return re.compile(rf"\b(?<!\w\.)(?!(?i:{plain_word})\b)[A-Z]{{3,}},? +$")

    @cached_property
    def of_another(self) -> Pattern:
        own_part = rf"(?i:{self.cues.words('section', 'article')})(?![^\W\d])"
        return re.compile(rf"{self.tail},?\s+{self.words('of')}[\s'’]++(?!{self.own}|{own_part})")

    @cached_property
    def in_another(self) -> Pattern:
        return re.compile(
            rf"{self.tail}(?:,?\s+{self.words('in')}\s+(?:{self.words('the')}\s+)?"
            rf"(?:({self.document})|[“‘\"]?(?!{self.own})(?:[A-Z][\w’'-]* ){{0,5}}{self.kind})"
            rf"| {self.words('thereof')})"
        )

    @cached_property
    def before_law(self) -> Pattern:
        return re.compile(rf"{self.tail} [A-Z][A-Za-z]{{0,5}}[A-Z]\b(?<=[GOVB])")  # "§ 5 Abs. 2 AEG"

    @cached_property
    def after_law(self) -> Pattern:
        """Chinese and Japanese name another law in title marks, or by its last word."""
        own = self.words("this_law")
        return re.compile(rf"[》」](?:(?!{own})[^。；]){{0,40}}$|(?P<own>{own})?{self.words('laws')}$")

    @cached_property
    def mention(self) -> Pattern:
        return re.compile(
            rf"{self.named_kind}|(?<!\^)\[\d{{1,3}}\](?!</sup>)|\b[A-Z]{{2,}}[ -]?\d{{3,}}|\b\d{{2,4}}/\d+/[A-Z]+"
        )


_signs = cache(_Signs)


def document_of(
    text: str, start: int, end: int, cues: Cues, *, is_named: bool, is_coded: bool, is_pointed_to: bool
) -> str:
    """The name that the words right beside it give, UNNAMED if they give none that we can tell, or "" for this book.

    It `is_named` after a word such as "section", and `is_coded` if it begins with letters.
    """
    before, after, signs = text[max(start - REACH, 0) : start], text[end : end + 3 * REACH], _signs(cues)
    if found := signs.in_another.match(after):
        return found[1] or UNNAMED
    if not is_pointed_to and (is_named or not is_coded) and (found := signs.after_document.search(before)):
        return found[1]
    if is_named and (found := AFTER_MODULE.search(before)):
        return found[1]
    is_another = (
        (not is_coded and signs.of_another.match(after))
        or (is_named and (signs.after_acronym.search(before) or signs.before_law.match(after)))
        or (is_named and _is_foreign(signs.after_title.search(before)))
        or (not before.isascii() and _is_foreign(signs.after_law.search(before)))
    )
    return UNNAMED if is_another else ""


def names_a_document(text: str, start: int, cues: Cues) -> bool:
    """Earlier in the same sentence, so that the number at `start` may be that document's."""
    sentence = SENTENCE_END.split(text[max(start - 4 * REACH, 0) : start])[-1]
    return any(map(_is_foreign, _signs(cues).mention.finditer(sentence)))


def _is_foreign(found: re.Match[str] | None) -> bool:
    return bool(found and not found["own"])
