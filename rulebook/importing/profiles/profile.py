"""A document's house style: all that the import has to decide about a book as a whole."""

from dataclasses import dataclass, fields, replace
from typing import Any

from rulebook.languages.saying import later

# Translators: these complete "Roles stand …"
ROLE_PLACES = {
    "cell": later("in a column of their own"),
    "line": later("on a line of their own"),
    "bold": later("in bold before the text"),
    "colon": later("before a colon"),
    "dash": later("before a dash"),
    "brackets": later("in brackets before the text"),
    "stated": later("after “Role:”"),
    "run-in": later("before the text, with nothing between"),
}
# Translators: these complete "No rules are made of …"
PARTS = {
    "cover": later("the cover"),
    "contents": later("the contents list"),
    "changes": later("the list of changes"),
    "index": later("the index"),
}
# Translators: how a line is set
SIDE_HEADINGS = {"bold": later("bold"), "plain": later("plain")}
DECLINED = {"numbering": "not_numbers", "roles": "not_roles", "furniture": "not_furniture"}


@dataclass(frozen=True, slots=True)
class Level:
    """One way of numbering, given by example. 4.2 stands for 4.2.1 and 7.3a too, and T1.2 for EV4.5.1."""

    like: str
    within: str = ""  # a number like those under each of which it starts again: (2) within § 5 becomes § 5(2)
    ordered: bool = True  # serial numbers are not


@dataclass(frozen=True, slots=True)
class Profile:
    """None means that it is to be worked out from the document. The profile of a manuscript has no None."""

    language: str | None = None
    numbering: tuple[Level, ...] | None = None
    modules: bool | None = None  # numbers start again in each module, and take its name
    side_headings: tuple[str, ...] | None = None  # how headings are set that have no number and no heading style
    role_places: tuple[str, ...] | None = None
    roles: tuple[str, ...] | None = None
    furniture: tuple[str, ...] | None = None  # lines with # for each figure
    apart: tuple[str, ...] | None = None  # the parts that are no rules
    # What the import would have taken and the author turned down, so that the next edition does not bring it back.
    not_numbers: tuple[str, ...] = ()
    not_roles: tuple[str, ...] = ()
    not_furniture: tuple[str, ...] = ()

    def stated(self) -> dict[str, Any]:
        return {f.name: getattr(self, f.name) for f in fields(self) if getattr(self, f.name) != f.default}

    def but(self, **changes: Any) -> "Profile":
        return replace(self, **changes)
