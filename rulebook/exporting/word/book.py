"""An edition as a Word file, which can be edited and imported again."""

import json
from collections.abc import Collection

from rulebook.content import TITLED_KINDS
from rulebook.exporting.extract import Extract, extract_of
from rulebook.exporting.word.cover import cover_of
from rulebook.exporting.word.package import Package
from rulebook.exporting.word.paragraphs import Pen
from rulebook.exporting.word.rules import Printed, bookmark_of, rules_xml
from rulebook.models import Edition
from rulebook.outline import Entry
from rulebook.text.references import reference_linker

FEWEST_IN_CONTENTS = 4


def edition_as_word(edition: Edition, role_ids: Collection[int] = ()) -> bytes:
    extract = extract_of(edition, role_ids)
    included = set(extract.entries)
    linker = reference_linker(extract.outline, lambda entry: bookmark_of(entry) if entry in included else "")
    package = Package(extract.images())
    body = rules_xml(Pen(package, linker=linker), (_printed(extract, entry) for entry in extract.entries))
    contents = [(e, bookmark_of(e)) for e in extract.entries if e.depth < 2 and e.content.kind in TITLED_KINDS]
    return package.zipped(
        cover_of(edition, extract.roles)
        | {"body": body, "contents": contents if len(contents) >= FEWEST_IN_CONTENTS else [], "memo": _memo(extract)}
    )


def _printed(extract: Extract, entry: Entry) -> Printed:
    parent = extract.outline.parent(entry)
    is_changed = any(mark.date == extract.edition.valid_from for mark in entry.changes)
    return Printed(
        entry, entry.content, entry.content, parent.content.kind if parent else "", entry.changes, is_changed
    )


def _memo(extract: Extract) -> str:
    entries = extract.entries
    return json.dumps(
        {
            "time_zone": extract.edition.book.time_zone,
            "roles": sorted({role for entry in entries for role in entry.content.roles}),
            "notes": [mark.note for entry in entries for mark in entry.changes if mark.note],
            "rules": [
                {"key": e.key, "number": e.content.number, "title": e.content.title, "text": e.content.text}
                for e in entries
            ],
        }
    )
