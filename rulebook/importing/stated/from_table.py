"""A spreadsheet with one rule a row."""

import csv
import re
from collections import defaultdict
from dataclasses import replace
from io import StringIO
from itertools import islice
from typing import Any

from rulebook.content import KINDS, TITLED_KINDS, fold
from rulebook.files.cells import DateCell, NumberCell
from rulebook.files.places import say_place
from rulebook.files.tables import Row, read_table
from rulebook.importing.blocks import Doubt
from rulebook.importing.manuscript import Found, Manuscript, Unstated
from rulebook.importing.rule_numbers import parts_of
from rulebook.importing.stated.fields import at, describe, rule_from
from rulebook.importing.stated.from_json import parse_json
from rulebook.importing.stated.linking import link_parents
from rulebook.importing.stated.shown_cells import as_shown
from rulebook.importing.vocabulary import COLUMNS, LABELS
from rulebook.importing.wording import is_deleted, split_joined
from rulebook.languages.retelling import joined
from rulebook.languages.saying import later, say
from rulebook.refusals import Refused

ALL_COLUMNS: dict[str, list[str]] = {
    name: [f"{before}{spelling}" for spelling in (name, *spellings.split("|")) for before in ("", "rule ")]
    for name, spellings in COLUMNS.items()
} | {
    name: []
    for name in ("key", "symbol", "deleted", "changes", "local", "book", "edition", "valid_from", "for_roles", "notice")
}
ALL_COLUMNS["fingerprint"] = []
MAY_BE_ABSENT: tuple[Unstated, ...] = ("kind", "title", "roles", "symbol", "local", "parent")
YES = frozenset({"1", "x", "y", "yes", "true", "deleted", "sì", "si", "vero", "ja", "wahr", "sand", "oui", "vrai"})
NO = frozenset({"", "0", "n", "no", "false", "falso", "nej", "nein", "falsch", "falsk", "non", "faux"})
MONTH = "(?:jan|gen|feb|mar|mär|mrz|apr|ma[yigj]|jun|giu|jul|lug|aug|ago|se[pt]|o[ckt]t|nov|de[cz]|dic)"
MADE_A_DATE = re.compile(
    rf"\d\d?[-. ]+{MONTH}\.?(?:[- ]\d{{2,4}})?|{MONTH}[-. ]\d\d|(?:19|20)\d\d-\d\d-\d\d(?:[ T][\d:]+)?|"
    r"\d\d?([/.])\d\d?\1(?:19|20)\d\d",
    re.IGNORECASE,
)
AS_TEXT = later("Format the column as text and type the number again.")


def is_rule_table(text: str) -> bool:
    """Spreadsheets also save their tables as .txt: a header, and the same number of cells in every row."""
    start = text if len(text) < 50_000 else text[:50_000].rpartition("\n")[0]
    for separator in ",;\t":
        rows = [cells for cells in islice(csv.reader(StringIO(start), delimiter=separator), 50) if cells]
        for index, header in enumerate(rows[:5]):
            names = {fold(cell.replace("_", " ")).rstrip(".") for cell in header}
            if all(names & {name, *ALL_COLUMNS[name]} for name in ("number", "text")):
                return all(len(cells) == len(header) for cells in rows[index:]) and "</p>" not in text
    return False


def read_rule_table(data: bytes, filename: str, encoding: str | None) -> tuple[Manuscript, str]:
    """Also returns the code page, if it was guessed."""
    table = read_table(data, filename, ALL_COLUMNS, ("number", "text"), encoding, takes_struck=True)
    manuscript = Manuscript(unstated={name for name in MAY_BE_ABSENT if name not in table.columns})
    for place, words in table.unread:
        (manuscript.warn if place.startswith("column") else manuscript.note)(place, say("This made no rule."), words)
    stated = {name: next(filter(None, (row[name] for row in table.rows)), "") for name in table.columns}
    with at("the column valid_from"):
        edition = {"label": stated.get("edition"), "valid_from": stated.get("valid_from")}
        edition |= {name: stated.get(name) for name in ("fingerprint", "notice")}
        describe(manuscript, {"code": stated.get("book")}, edition, stated.get("for_roles"))
    rows: list[Row] = []
    doubts: dict[int, list[Doubt]] = defaultdict(list)  # by the index of the rule
    cautions = defaultdict(list)
    for caution in table.cautions:
        cautions[caution.row].append(Doubt(caution.cause, caution.place, caution.message, caution.words))
    for index, (row, own) in enumerate(map(as_shown, table.rows)):
        if any(map(str.isalnum, row["number"])) or any(row[name] for name in ("text", "title", "key", "roles")):
            rows.append(row)
        elif words := " ".join(row.cells.values()).strip():
            manuscript.warn(row.place(), say("This made no rule."), words)
        for doubt in (*own, *cautions[index]):
            manuscript.warn(doubt.place, doubt.message, doubt.source)
            doubts[max(len(rows) - 1, 0)].append(doubt)
    _refuse_spoilt_numbers(rows)
    for index, row in enumerate(rows):
        with at(row.place()):
            manuscript.rules.append(rule_from(_fields(row, manuscript), row.place()))
        manuscript.rules[-1].doubts = doubts.get(index, [])
    known = {fold(role) for rule in manuscript.rules for role in rule.content.roles}
    for rule, row in zip(manuscript.rules, rows, strict=True):
        if not row["key"] and (roles := split_joined(rule.content.roles, known)) != rule.content.roles:
            rule.content = replace(rule.content, roles=roles)
    parents = [row["parent"] for row in rows] if "parent" in table.columns else _implied_parents(manuscript.rules)
    manuscript.rules = link_parents(manuscript.rules, parents)
    return manuscript, table.guessed_encoding


def _refuse_spoilt_numbers(rows: list[Row]) -> None:
    seen: set[str] = set()
    for row in rows:
        for column in ("number", "parent"):
            if isinstance(row.cells.get(column), DateCell) or MADE_A_DATE.fullmatch(row[column]):
                raise Refused(
                    joined(
                        [
                            say(
                                "The spreadsheet has turned %(place)s into a date (%(day)s).",
                                place=say_place(row.place(column)),
                                day=row[column],
                            ),
                            say(AS_TEXT),
                        ]
                    )
                )
        number = row["number"]
        whole, _, fraction = number.partition(".")
        after_nine = fraction.isdecimal() and len(fraction) < 4 and f"{whole}.{int(fraction) * 10 - 1}" in seen
        if isinstance(row.cells["number"], NumberCell) and (number in seen or after_nine):
            raise Refused(
                joined(
                    [
                        say(
                            "The spreadsheet holds %(place)s as %(number)s, which may have been %(number)s0.",
                            place=say_place(row.place("number")),
                            number=number,
                        ),
                        say(AS_TEXT),
                    ]
                )
            )
        seen.add(number)


def _fields(row: Row, manuscript: Manuscript) -> dict[str, Any]:
    text = row.cells["text"] if row["key"] else row["text"]  # in our own exports, indentation is meant
    kind, deleted = LABELS.get(fold(row["kind"]), fold(row["kind"])), fold(row["deleted"])
    if kind and kind not in KINDS:
        raise Refused(
            say(
                "“%(kind)s” in %(place)s is not a kind. Use one of %(names)s.",
                kind=row["kind"][:40],
                place=say_place(row.place("kind")),
                names=", ".join(KINDS),
            )
        )
    if deleted not in YES | NO:
        raise Refused(
            say(
                "Write yes or no in %(place)s, not “%(deleted)s”.",
                place=say_place(row.place("deleted")),
                deleted=deleted[:40],
            )
        )
    if deleted in YES and text and not is_deleted(text):
        manuscript.warn(row.place(), say("The rule is marked as deleted, so its text was left out."), text)
    dates = [{"date": day} for day in re.split(r"\s*[,;|]\s*", row["changes"]) if day]
    is_bare_heading = kind in TITLED_KINDS and not row["title"] and not row["key"]
    return {
        **{name: row[name] for name in ("number", "key", "symbol")},
        "kind": kind,
        "title": text if is_bare_heading else row["title"],
        "text": "" if is_bare_heading else text,
        "roles": parse_json(row["roles"]) if row["roles"].startswith("[") else row["roles"],
        "deleted": deleted in YES or (not deleted and is_deleted(text)),
        "local": parse_json(row["local"] or "null"),
        "changes": parse_json(row["changes"]) if row["changes"].startswith("[") else dates,
    }


def _implied_parents(rules: list[Found]) -> list[str]:
    """4.2.1 stands under 4.2. A rule whose number does not place it stands under the heading before it."""
    by_parts = {parts_of(rule.content.number): rule.content.number for rule in rules if rule.content.number}
    parents, titled = [], dict.fromkeys(TITLED_KINDS, "")
    for rule in rules:
        parts, kind = parts_of(rule.content.number), rule.content.kind
        parent = next((by_parts[parts[:n]] for n in range(len(parts) - 1, 0, -1) if parts[:n] in by_parts), "")
        if not parent and kind != "heading" and not re.fullmatch(r"\d+(?:\.\d+)+|\d\d?", rule.content.number):
            parent = (titled["procedure"] if kind != "procedure" else "") or titled["heading"]
        if kind in TITLED_KINDS:
            titled |= {"procedure": "", kind: rule.content.number}
        parents.append(parent)
    return parents
