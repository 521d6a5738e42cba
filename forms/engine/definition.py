"""What a form is: items with ticks and blanks, the constraints between them, and its wording."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from forms.engine.conditions import Condition, Term, Values

# The kind decides the paper, the numbering and the life of an issued form.
KINDS = ("instruction", "dispatch", "broadcast", "record")
READ_BACK_KINDS = ("instruction", "dispatch")
# What a form does to its train. "instructs" claims nothing: it is never suspended, and never shown as a freedom.
EFFECTS = ("stops", "authorises", "restricts", "revokes", "instructs")
NUMERIC_TYPES = ("speed", "metres", "number")
TYPES = (
    *NUMERIC_TYPES,
    *("text", "paragraph", "place", "identifier", "marker", "train", "km", "date", "time", "choice", "signature"),
    "dispatch",
)
# What the register does with a blank.
PREFILLED_ROLES = ("date", "time", "post", "issuer")
LATER_ROLES = ("number", "receiver_number")
ROLES = (*PREFILLED_ROLES, *LATER_ROLES, "train", "location", "receiver", "revokes", "supersedes")
TESTS = ("one_of", "at_most_one", "any_of", "all_of", "none_of")
OPERATIONS = ("highest", "product", "difference", "ticked")
FIELD_CODE = re.compile(r"[A-Z]|(?:x|\d+)(?:\.\d+)+")
PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


@dataclass(frozen=True, slots=True)
class Formula:
    condition: Condition
    operation: str
    operands: tuple[str, ...]  # keys, or numbers
    divided_by: str = "1"


@dataclass(frozen=True, slots=True)
class Blank:
    key: str  # in data: "x.42", "A1.track"
    name: str  # in wording: "x.42", "track"
    type: str
    label: str
    is_inline: bool  # stands in its item's sentence; otherwise in a captioned box after it
    is_optional: bool = False
    is_printed: bool = True
    may_be_current: bool = False
    role: str = ""
    least: int | None = None
    most: int | None = None
    lines: int = 3  # the room that a paragraph has on paper
    choices: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    formulas: tuple[Formula, ...] = ()
    usual: int | None = None  # a higher figure is questioned
    new_code: str = ""  # on a renumbered form

    @property
    def code(self) -> str:
        return self.new_code or self.key if FIELD_CODE.fullmatch(self.key) else ""


@dataclass(frozen=True, slots=True)
class Item:
    key: str
    blanks: tuple[Blank, ...] = ()
    condition: Condition = Condition()  # noqa: RUF009 (it is frozen)
    has_tick: bool = False
    is_preset: bool = False  # ticked when the screen opens
    is_spare: bool = False  # an empty line, which takes its letter only when used
    is_heading: bool = False
    is_for_issuer: bool = False  # not dictated, and so not on the receiver's copy
    new_code: str = ""  # on a renumbered form

    @property
    def code(self) -> str:
        is_coded = self.has_tick and re.fullmatch(rf"{FIELD_CODE.pattern}|[A-Z]\d", self.key)
        return self.new_code or self.key if is_coded else ""

    @property
    def keys(self) -> list[str]:
        return [self.key] * self.has_tick + [blank.key for blank in self.blanks]


@dataclass(frozen=True, slots=True)
class Constraint:
    test: str
    terms: tuple[Term, ...]
    condition: Condition
    because: str = ""
    name: str = ""  # lets data choose among the ticks of a `one_of`: {"scenario": "animals"}


@dataclass(frozen=True, slots=True)
class Point:
    """Something that a form settles. Two orders that settle it differently, for one place, contradict each other."""

    topic: str
    condition: Condition
    answer: str  # fixed, or else the values of the blanks `by`
    by: tuple[str, ...]
    at: tuple[str, ...]  # the blanks that say where


@dataclass(frozen=True, slots=True)
class Conduct:
    """What a form does to its train."""

    effect: str = ""
    condition: Condition = Condition()  # noqa: RUF009 (it is frozen)
    points: tuple[Point, ...] = ()
    may_revoke: tuple[str, ...] = ()  # the forms that it revokes on railways that have that rule

    def effect_with(self, values: Values) -> str:
        return self.effect if self.effect and self.condition.holds(values) else "instructs"


@dataclass(frozen=True, eq=False)
class Form:
    code: str
    kind: str
    language: str
    number: str  # of an instruction: stands for the "x" in its field codes
    head: tuple[Item, ...]
    body: tuple[Item, ...]
    foot: tuple[Item, ...]
    constraints: tuple[Constraint, ...]
    wording: Mapping[str, str]
    mentions: tuple[str, ...] = ()
    revokes: tuple[str, ...] = ()  # the forms that this one ends, where the train holds them
    conduct: Conduct = Conduct()
    has_builtin_wording: bool = False  # an operator's own definition that keeps our words

    @property
    def title(self) -> str:
        return self.wording["title"]

    @property
    def subject(self) -> str:
        return self.wording.get("subject", "")

    @property
    def items(self) -> tuple[Item, ...]:
        return self.head + self.body + self.foot

    @property
    def is_read_back(self) -> bool:
        return self.kind in READ_BACK_KINDS

    @cached_property
    def blanks(self) -> dict[str, Blank]:
        return {blank.key: blank for item in self.items for blank in item.blanks}

    @cached_property
    def owners(self) -> dict[str, Item]:
        """The item of every tick and blank, by key, in the order of the form."""
        return {key: item for item in self.items for key in item.keys}

    @cached_property
    def roles(self) -> dict[str, str]:
        """The key of the blank that has each role."""
        return {blank.role: key for key, blank in self.blanks.items() if blank.role}

    @property
    def notes(self) -> list[tuple[str, str]]:
        return sorted(self.texts("note").items(), key=lambda note: (len(note[0]), note[0]))

    def code_of(self, key: str) -> str:
        """What paper calls a tick or blank. Its key stays the same when the form is renumbered."""
        field = self.blanks.get(key) or self.owners.get(key)
        return (field.new_code if field else "") or key

    def texts(self, family: str) -> dict[str, str]:
        """`texts("note")` gives the notes by their numbers."""
        prefix = f"{family}."
        return {key.removeprefix(prefix): text for key, text in self.wording.items() if key.startswith(prefix)}

    def caption(self, blank: Blank) -> str:
        return self.wording.get(f"label.{blank.key}", blank.label)

    def options(self, blank: Blank) -> dict[str, str]:
        return {choice: self.wording[f"{blank.key}.{choice}"] for choice in blank.choices}

    def pieces(self, text: str, item: Item) -> Iterator[str | Blank]:
        """A text of `item`, cut at its blanks."""
        own = {blank.name: blank for blank in item.blanks}
        for index, piece in enumerate(PLACEHOLDER.split(text)):
            if index % 2:
                yield own.get(piece) or self.blanks[piece]
            elif piece:
                yield piece

    def unfilled(self, text: str, item: Item) -> str:
        """A text of `item` on one line, with dots or alternatives for its blanks."""
        pieces = self.pieces(text, item)
        return "".join(p if isinstance(p, str) else "/".join(self.options(p).values()) or "…" for p in pieces)
