"""What a check reports."""

from dataclasses import dataclass
from typing import Literal

from rulebook.digests import digest_of
from rulebook.languages.saying import later, say
from rulebook.outline import Entry

Grade = Literal["error", "warning", "info"]
# Translators: how grave a finding of the checks is.
GRADES = {"error": later("error"), "warning": later("warning"), "info": later("info")}


@dataclass(frozen=True, slots=True)
class Finding:
    grade: Grade
    code: str
    entry: Entry
    message: str
    subject: str = ""  # tells findings of one code on one rule apart
    is_new: bool = False  # the edition before did not have it
    other_book_id: int | None = None  # of another book that its message tells of

    @property
    def key(self) -> str:
        """The same for as long as the fault stays, whatever else is edited or renumbered."""
        return f"{self.code}:{self.entry.rule_id}:{digest_of(self.subject)[:12]}"

    @property
    def grade_name(self) -> str:
        return say(GRADES[self.grade])

    def __str__(self) -> str:
        return f"{self.grade}: {self.entry.content.number or self.entry.address}: {self.message}"
