"""An edition as JSON, which holds all that Lineside knows of its rules."""

import json
from base64 import b64encode
from typing import Any

from rulebook.exporting.extract import Extract
from rulebook.importing.stated.fields import BOOK_FIELDS
from rulebook.outline import Entry, Outline


def as_json(extract: Extract) -> str:
    edition = extract.edition
    data = {
        "format": 1,
        **({"notice": extract.notice} if extract.notice else {}),
        **({"for_roles": extract.roles} if extract.roles else {}),
        "book": {name: getattr(edition.book, name) for name in ("code", *BOOK_FIELDS)},
        "edition": {
            "label": edition.label,
            "valid_from": edition.valid_from and edition.valid_from.isoformat(),
            "summary": edition.summary,
            "state": edition.state,
            "fingerprint": extract.fingerprint,
        },
        "rules": [rule_json(extract.outline, entry) for entry in extract.entries],
        "images": {
            image.digest: {"content_type": image.content_type, "data": b64encode(image.data).decode()}
            for image in extract.images()
        },
    }
    return json.dumps(data, ensure_ascii=False, indent=1) + "\n"


def rule_json(outline: Outline, entry: Entry) -> dict[str, Any]:
    content, parent = entry.content, outline.parent(entry)
    return {
        "number": content.number,
        "key": entry.key,
        "kind": content.kind,
        "parent": parent.address if parent else None,
        "title": content.title,
        "roles": list(content.roles),
        "text": content.text,
        "symbol": content.symbol,
        "deleted": content.deleted,
        "local": content.local.as_json() if content.local else None,
        "changes": [{"date": m.date.isoformat(), **({"note": m.note} if m.note else {})} for m in entry.changes],
    }
