"""The rules that a file holds, before they are matched with those of a book."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from rulebook.content import ChangeMark, Content
from rulebook.importing.blocks import Block, Doubt, Remark
from rulebook.importing.profiles.profile import Profile
from rulebook.languages.saying import later

Unstated = Literal["kind", "title", "roles", "symbol", "local", "parent"]
FURNITURE_NOTE = later("A running header was dropped.")
CONTENTS_NOTE = later("The contents list made no rules.")


@dataclass(slots=True, eq=False)
class Found:
    content: Content
    place: str
    parent: "Found | None" = None
    key: str = ""  # the permanent address that the file gives it, or that suits it
    changes: tuple[ChangeMark, ...] = ()
    comments: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    origins: list[int] = field(default_factory=list)  # the blocks of `Manuscript.source` that it was made from

    @property
    def depth(self) -> int:
        return self.parent.depth + 1 if self.parent else 0


@dataclass
class Manuscript:
    rules: list[Found] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    images: dict[str, bytes] = field(default_factory=dict)
    book: dict[str, str] = field(default_factory=dict)  # title, issuer, language, time_zone, caution: for a new book
    exported_from: str = ""  # a book's code; only in that book do the keys name the same rules
    fingerprint: str = ""  # of the state that it was exported from, if the file has one
    is_from_draft: bool = False
    label: str = ""
    valid_from: date | None = None
    summary: str = ""
    extract: str = ""  # why the file is only part of a book, so that a rule missing from it is not deleted
    act: str = ""  # the text of an amending act, which has rules only once it has been carried out on a book
    amends: str = ""  # the stamp of the edition that the act was carried out on
    undone: int = 0  # how many of its instructions were unclear
    unstated: set[Unstated] = field(default_factory=set)  # what this layout cannot say, so the book's value stays
    source: list[Block] = field(default_factory=list)  # as the reader gave it, where the rules had to be recognised
    profile: Profile | None = None  # the house style that they were recognised by

    def warn(self, place: str, message: str, source: str = "") -> None:
        self.remarks.append(Remark("warning", place, message, source))

    def note(self, place: str, message: str, source: str = "", about: str = "") -> None:
        self.remarks.append(Remark("info", place, message, source, about))
