"""The words around a cited number, from the languages' files, as patterns. Each is compiled when first needed."""

import re
from functools import cache, cached_property

from rulebook.languages.telling import likeliest
from rulebook.languages.words import any_word
from rulebook.text.quantities import unit_pattern

Pattern = re.Pattern[str]
# What a word may call the thing that it numbers.
PARTS = ("§", "rule", "article", "section", "module", "step", "point")
CAPITAL = "[A-ZÀ-Þ]"
CHAPTER_DASH = r"[A-ZÀ-Þ][^\W\d]*(?: (?!{either} [A-Z])[^\W\d]+){{0,5}}\s+[-–—]\s+(?=[A-ZÀ-Þ])"


class Cues:
    """All languages' words, less those that mean something else in `language`."""

    def __init__(self, language: str) -> None:
        self.language = language

    def words(self, *parts: str) -> str:
        return any_word(*(part if "." in part else f"citations.{part}" for part in parts), home=(self.language,))

    @cached_property
    def any_part(self) -> str:
        return f"(?:§§?|{self.words(*PARTS[1:], 'paragraph')})"

    @cached_property
    def named(self) -> Pattern:
        """The group that matches is the part's name, `sign` for §, or `idiom`."""
        parts = "|".join(f"(?P<{part}>{self.words(part)})" for part in PARTS[1:-1])
        return re.compile(
            rf"(?<![\w-])(?:(?P<idiom>{self.words('idioms')})|(?P<sign>§§?)|{parts}"
            rf"|(?P<point>{self.words('point', 'paragraph')}))(?!\s*\n\s*\n)\s*(?:{self.words('number_signs')}\s*)?$",
            re.IGNORECASE,
        )

    @cached_property
    def pointed_to(self) -> Pattern:
        return re.compile(rf"\b{self.words('see')}[\s:]*$", re.IGNORECASE)

    @cached_property
    def in_passing(self) -> Pattern:
        """Not the start of a table's cell: a number there is as often another document's, or a version."""
        return re.compile(rf"(?:\(|\b{self.words('passing')})\s*$", re.IGNORECASE)

    @cached_property
    def next_in_list(self) -> Pattern:
        return re.compile(
            r"\.?(?: ?\(?[a-z]\))?(?: \([^()]{1,120}\))?"
            rf"\s*(?:,|,?\s*{self.words('either', 'ranges')}\s|[–&])\s*(?:§ ?)?"
        )

    @cached_property
    def paragraph_word(self) -> Pattern:
        return re.compile(rf"(?i:{self.words('paragraph')})\s*\(?")

    @cached_property
    def bracketed(self) -> Pattern:
        return re.compile(rf"\b(?i:{self.words('paragraph')})\s*\($")

    @cached_property
    def of_a_section(self) -> Pattern:
        return re.compile(rf"(?i)\)?,? {self.words('documents.of', 'documents.in')}[ '’]?{self.any_part} ?\d")

    @cached_property
    def its_paragraph(self) -> Pattern:
        return re.compile(
            rf" ?\((\d{{1,3}}[a-z]?)\)|,?\s+(?i:{self.words('paragraph')})\s*(\()?(\d{{1,3}}[a-z]?)\b(?!\.\d)(?(2)\))"
        )

    @cached_property
    def quantity(self) -> Pattern:
        return re.compile(rf"[\s\u00a0-]*{unit_pattern(self.language)}|[,:]\d")

    @cached_property
    def ends_phrase(self) -> Pattern:
        return re.compile(rf"\s*(?:$|[^\w\s]|\n|{self.words('after')}\b)")

    @cached_property
    def same_section(self) -> Pattern:
        """From one paragraph of a cited section to the next: "§ 4 Absatz 2 Satz 1 und Absatz 3"."""
        between = self.words("either", "ranges", "documents.within", "number_signs")
        return re.compile(rf"(?i)(?:[\s,()]|\b(?:\d+[a-z]?|{between})(?:(?<=\.)|\b\.?))*")

    @cached_property
    def by_chapter(self) -> Pattern:
        return re.compile(rf"(?:(?i:{self.words('section')})\s+)?([A-Z]{{0,3}} ?\d{{1,2}})(?:\.\w+)*")

    @cached_property
    def procedure(self) -> Pattern:
        return re.compile(rf"(?i:{self.words('procedure')}):?\s+[“‘\"«„»]?(?={CAPITAL})")

    @cached_property
    def chapter_dash(self) -> Pattern:
        return re.compile(CHAPTER_DASH.format(either=self.words("either")))

    @cached_property
    def next_name(self) -> Pattern:
        return re.compile(rf"\s*(?:,|,? ?{self.words('either')})\s+(?={self.chapter_dash.pattern})")

    @cached_property
    def rest_of_name(self) -> Pattern:
        """Where the name of a procedure that is not in the book ends can only be estimated."""
        end = rf"{self.next_name.pattern}| {self.words('name_ends')}\b"
        return re.compile(rf"[\w'’/-]+(?:(?!{end}) [\w'’/-]+){{0,15}}")

    @cached_property
    def name_goes_on(self) -> Pattern:
        return re.compile(rf" (?!{self.words('name_ends')}\b){self.words('name_goes_on')}\b")


@cache
def cues_of(language: str = "en") -> Cues:
    return Cues(language)


def cues_in(text: str) -> Cues:
    return cues_of(likeliest(text))
