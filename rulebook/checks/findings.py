"""What a check reports."""

from dataclasses import dataclass
from typing import Literal

from rulebook.digests import digest_of
from rulebook.outline import Entry

Grade = Literal["error", "warning", "info"]


@dataclass(frozen=True, slots=True)
class Finding:
    grade: Grade
    code: str
    entry: Entry
    message: str
    subject: str = ""  # tells findings of one code on one rule apart
    is_new: bool = False  # the edition before did not have it

    @property
    def key(self) -> str:
        """The same for as long as the fault stays, whatever else is edited or renumbered."""
        return f"{self.code}:{self.entry.rule_id}:{digest_of(self.subject)[:12]}"

    def __str__(self) -> str:
        return f"{self.grade}: {self.entry.content.number or self.entry.address}: {self.message}"
