"""What the API takes and gives about books."""

import datetime
from typing import Literal

from pydantic import BaseModel, Field

from lineside.api.days import Day
from lineside.api.paging import Page, Paging
from rulebook import limits
from rulebook.comparison import ChangeType
from rulebook.library import Standing


class Which(BaseModel):
    on: Day | None = Field(None, description="The edition in force on this day. The default is today.")
    edition: str | None = Field(None, max_length=60, description="An edition's label, instead of `on`.")
    role: str | None = Field(
        None, max_length=limits.NAME_CHARACTERS, description="A role's name or alias, or `mine`. The default is all."
    )


class WhichPage(Which, Paging):
    pass


class WhichChanges(WhichPage):
    old: str | None = Field(
        None, max_length=60, description="The edition to compare with. The default is the one before."
    )


class Search(Which):
    q: str = Field(min_length=1, max_length=200, examples=["level crossing"])
    book: str | None = Field(None, max_length=40, description="A book's code. The default is every book.")
    limit: int = Field(20, ge=1, le=100)
    offset: int = Field(0, ge=0, le=10_000)


class EditionOut(BaseModel):
    book: str
    label: str
    valid_from: datetime.date | None
    standing: Standing = Field(description="Today, in the book's time zone. Only `in_force` may be shown as current.")
    summary: str
    digest: str = Field(description="Of its exact content, once approved.")
    published_at: datetime.datetime | None


class BookOut(BaseModel):
    code: str
    title: str
    issuer: str
    language: str
    time_zone: str
    is_public: bool
    caution: str = Field(description="To be shown with every rule of the book.")
    in_force: EditionOut | None
    upcoming: EditionOut | None


class LocalOut(BaseModel):
    book: str
    number: str = Field(description="The rule that it supplements.")
    areas: list[str] = Field(description="Empty for everywhere.")
    starts_on: datetime.date
    ends_on: datetime.date | None
    starts_at: datetime.datetime | None = Field(None, description="Set for a late notice.")
    ends_at: datetime.datetime | None = None
    attachment: str = Field("", description="The digest of a late notice's PDF, among its book's images.")


class ChangeDate(BaseModel):
    date: datetime.date
    note: str = ""


class RuleOut(BaseModel):
    address: str = Field(description="Names the rule in a path: its number, or a key if it has none.")
    url: str = Field(description="The path of its page.")
    number: str
    key: str = Field(description="Stays the same through a renumbering.")
    kind: str
    parent: str | None = Field(description="The address of the rule above it.")
    title: str
    roles: list[str] = Field(description="Empty, or `All`, for everyone.")
    text: str = Field(description="Markdown. `image:DIGEST` is at /books/{code}/images/{digest}.")
    symbol: str
    deleted: bool
    changes: list[ChangeDate]
    local: LocalOut | None = Field(description="Set for a local instruction.")


class SupplementOut(RuleOut):
    book: str
    edition: str


class TranslationWarning(BaseModel):
    what: str = Field(description="`behind`, `differs`, `roles`, `deleted`, `unpaired`, or `missing` (after it).")
    coming_on: datetime.date | None = Field(description="Null: it is so already.")
    original_number: str | None = Field(description="Of a missing rule.")
    original_title: str | None
    original_text: str | None = Field(description="Null if there is none, or the caller may not read it.")


class ReadRule(RuleOut):
    applies: bool = Field(description="False for a local instruction of another day, or outside the caller's areas.")
    supplements: list[SupplementOut] = Field(description="The local instructions that apply beside it, from any book.")
    translation_warnings: list[TranslationWarning] = Field(description="To be shown with a translated rule.")


class Rules(Page[ReadRule]):
    edition: EditionOut


class OneRule(ReadRule):
    edition: EditionOut


class DetailOut(BaseModel):
    what: str
    old: str
    new: str


class ChangeOut(BaseModel):
    type: ChangeType
    address: str
    number: str
    old_number: str | None
    kind: str
    title: str
    roles: list[str]
    local: LocalOut | None
    redline: list[tuple[Literal["equal", "delete", "insert"], str]]
    details: list[DetailOut] = Field(description="Changes outside the text.")
    alerts: list[DetailOut] = Field(description="Changed quantities, obligations and negations.")
    alerts_not_checked: list[str] = Field(
        [], description="Those of the three that could not be looked for in the text's language."
    )
    notes: list[ChangeDate] = Field(description="The publisher's own boxes, from an import.")


class Changes(Page[ChangeOut]):
    old: EditionOut | None
    new: EditionOut


class HitOut(BaseModel):
    edition: EditionOut
    rule: RuleOut
    snippet: str = Field(description="HTML: escaped text, with the words found in `mark` elements.")


class NearOut(HitOut):
    lacking: list[str] = Field(description="The typed words that it lacks. None, if they only stand apart.")


class Hits(Page[HitOut]):
    suggestion: str = Field(description="Another spelling, when nothing was found.")
    nearest: list[NearOut] = Field(description="No matches: rules with some of the words, when none has them all.")
