"""An edition as a spreadsheet, one rule a row."""

import json
from typing import Any

from rulebook.exporting.as_json import rule_json
from rulebook.exporting.extract import Extract
from rulebook.files.spreadsheet_text import write_csv
from rulebook.importing.wording import is_deleted, split_roles

COLUMNS = ("number", "kind", "parent", "title", "roles", "text", "key", "symbol", "deleted", "changes", "local")


def as_csv(extract: Extract) -> str:
    edition = extract.edition
    # On every row, since rows get sorted, filtered and copied.
    about = {"book": edition.book.code, "edition": edition.label, "valid_from": edition.valid_from}
    about |= {"for_roles": ", ".join(extract.roles)} if extract.roles else {}
    about |= {"notice": extract.notice} if extract.notice else {}
    about["fingerprint"] = extract.fingerprint
    rows = [_cells(rule_json(extract.outline, entry)) for entry in extract.entries]
    return write_csv([[*COLUMNS, *about], *([*map(row.get, COLUMNS), *about.values()] for row in rows)])


def _cells(rule: dict[str, Any]) -> dict[str, Any]:
    """Plain words where they would be read back the same, and JSON where they would not."""
    roles, changes = ", ".join(rule["roles"]), rule["changes"]
    is_plain = list(split_roles(roles)) == rule["roles"] and not roles.startswith("[")
    return rule | {
        "roles": roles if is_plain else _json(rule["roles"]),
        "deleted": "yes" if rule["deleted"] else "no" if is_deleted(rule["text"]) else "",
        "changes": _json(changes) if any("note" in mark for mark in changes) else ", ".join(m["date"] for m in changes),
        "local": rule["local"] and _json(rule["local"]),
    }


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
