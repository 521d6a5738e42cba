"""What a rule says, apart from where it stands and where it is stored."""

import re
import unicodedata
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any, Self

from rulebook import limits
from rulebook.languages.figures import grouped
from rulebook.languages.lists import one_of
from rulebook.languages.saying import later, say
from rulebook.languages.words import WordSet
from rulebook.refusals import Refused

KINDS = ("heading", "definition", "responsibility", "procedure", "precondition", "purpose", "step", "clause", "note")
TITLED_KINDS = ("heading", "procedure")
SYMBOLS = ("procedure", "system")  # an operator's procedure exists; a restriction of the system
EVERYONE = WordSet("everyone")
IMAGE_ADDRESS = re.compile(r"\]\(image:([0-9a-f]{64})\)")
CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, slots=True)
class Local:
    """Makes a rule a local instruction: it supplements another rule, in some areas and for a time.

    A late notice is one with times of day. It may have a PDF, and with no `book` it supplements no rule.
    """

    book: str
    number: str
    areas: tuple[str, ...]
    starts_on: date
    ends_on: date | None = None
    starts_at: datetime | None = None  # with the offset of the book's time zone
    ends_at: datetime | None = None  # the first moment at which it no longer holds
    attachment: str = ""  # the digest of a PDF

    def applies_on(self, day: date, moment: datetime | None = None) -> bool:
        """With no `moment`, at any time of that day."""
        if self.starts_at and self.ends_at and (moment or self.is_cancelled):
            return moment is not None and self.starts_at <= moment < self.ends_at
        return self.starts_on <= day and (self.ends_on is None or day <= self.ends_on)

    def has_lapsed(self, day: date, moment: datetime) -> bool:
        if self.ends_at and (self.ends_at <= moment or self.is_cancelled):
            return True
        return self.ends_on is not None and self.ends_on < day

    @property
    def is_cancelled(self) -> bool:
        """A late notice that was ended before it began."""
        return self.starts_at is not None and self.starts_at == self.ends_at

    @property
    def period(self) -> tuple[str, str]:
        """Its start and end as they are printed. The end is empty until further notice."""
        if self.starts_at and self.ends_at:
            return f"{self.starts_at:%Y-%m-%d %H:%M}", f"{self.ends_at:%Y-%m-%d %H:%M}"
        return str(self.starts_on), str(self.ends_on or "")

    def applies_in(self, areas: frozenset[str]) -> bool:
        """`areas` are folded names. An instruction with no area, and a reader with none, match everything."""
        return not areas or not self.areas or any(fold(area) in areas for area in self.areas)

    def as_json(self) -> dict[str, Any]:
        times = {"starts_at": self.starts_at, "ends_at": self.ends_at}
        return {
            "book": self.book,
            "number": self.number,
            "areas": list(self.areas),
            "starts_on": self.starts_on.isoformat(),
            "ends_on": self.ends_on.isoformat() if self.ends_on else None,
            **{name: moment.isoformat() for name, moment in times.items() if moment},
            **({"attachment": self.attachment} if self.attachment else {}),
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        ends_on = date.fromisoformat(data["ends_on"]) if data.get("ends_on") else None
        starts_at, ends_at = (data.get(at) and datetime.fromisoformat(data[at]) for at in ("starts_at", "ends_at"))
        where = (data["book"], data["number"], tuple(data["areas"]))
        return cls(
            *where, date.fromisoformat(data["starts_on"]), ends_on, starts_at, ends_at, data.get("attachment", "")
        )


@dataclass(frozen=True, slots=True)
class Content:
    """A rule's own words. `number` may be empty; a deleted rule keeps its number and title and has no text."""

    number: str = ""
    kind: str = "clause"
    title: str = ""
    text: str = ""
    roles: tuple[str, ...] = ()
    symbol: str = ""
    deleted: bool = False
    local: Local | None = None

    @property
    def name(self) -> str:
        """What to call the rule in a message."""
        return self.number or self.title or " ".join(self.text.split()[:6]) or f"an unnumbered {self.kind}"

    def tidied(self) -> "Content":
        """The form in which it is stored, so that line endings and stray spaces never count as a change."""
        tidy = replace(
            self,
            number=one_line(self.number),
            title=one_line(self.title),
            text="" if self.deleted else tidy_text(self.text),
            roles=tuple({fold(role): one_line(role) for role in self.roles if role.strip()}.values()),
        )
        tidy._check()
        return tidy

    def _check(self) -> None:
        sizes = [
            (
                later("Rule %(rule)s: its number has %(count)s characters; the limit is %(limit)s."),
                self.number,
                limits.NUMBER_CHARACTERS,
            ),
            (
                later("Rule %(rule)s: its title has %(count)s characters; the limit is %(limit)s."),
                self.title,
                limits.TITLE_CHARACTERS,
            ),
            (
                later("Rule %(rule)s: its text has %(count)s characters; the limit is %(limit)s."),
                self.text,
                limits.RULE_CHARACTERS,
            ),
            *(
                (
                    later("Rule %(rule)s: its role has %(count)s characters; the limit is %(limit)s."),
                    role,
                    limits.NAME_CHARACTERS,
                )
                for role in self.roles
            ),
        ]
        for sentence, value, most in sizes:
            if len(value) > most:
                raise Refused(say(sentence, rule=self.name[:60], count=grouped(len(value)), limit=grouped(most)))
        if self.kind not in KINDS:
            raise Refused(
                say(
                    "Rule %(rule)s: “%(kind)s” is not a kind. Use one of %(names)s.",
                    rule=self.name,
                    kind=self.kind,
                    names=", ".join(KINDS),
                )
            )
        if self.symbol and self.symbol not in SYMBOLS:
            raise Refused(
                say(
                    "Rule %(rule)s: “%(symbol)s” is not a symbol. Use %(names)s.",
                    rule=self.name,
                    symbol=self.symbol,
                    names=one_of(SYMBOLS),
                )
            )
        if self.local and self.local.ends_on and self.local.ends_on < self.local.starts_on:
            raise Refused(say("Rule %(rule)s: the local instruction ends before it starts.", rule=self.name))


@dataclass(frozen=True, slots=True)
class ChangeMark:
    """One "Change per" date of a rule. `note` is the publisher's own text for it, where it was imported."""

    date: date
    note: str = ""


def fold(name: str) -> str:
    """The form in which numbers, roles and areas are matched."""
    return " ".join(name.split()).casefold()


def one_line(text: str) -> str:
    return " ".join(tidy_text(text).split())


def tidy_text(text: str) -> str:
    if text.isascii() and text.isprintable():  # most numbers, titles and rules: nothing to normalise
        return text.rstrip()
    text = unicodedata.normalize("NFC", CONTROL_CHARACTERS.sub(" ", text))
    return "\n".join(line.rstrip() for line in re.split("\r\n|\r|\n", text)).strip("\n")
