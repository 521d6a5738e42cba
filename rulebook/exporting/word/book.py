"""An edition as a Word file, which can be edited and imported again."""

import json
from collections.abc import Collection, Iterator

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
    package = Package(extract.images())
    pen = Pen(package)

    def printed() -> Iterator[Printed]:
        """Each with a linker of its own: what "section 2" means depends on where it stands."""
        for entry in extract.entries:
            pen.linker = reference_linker(extract.outline, lambda e: bookmark_of(e) if e in included else "", entry)
            yield _printed(extract, entry)

    body = rules_xml(pen, printed())
    contents = [(e, bookmark_of(e)) for e in extract.entries if e.depth < 2 and e.content.kind in TITLED_KINDS]
    return package.zipped(
        cover_of(edition, extract.roles)
        | {"translation_warning": extract.translation_warning}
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
            "fingerprint": extract.fingerprint,
            "time_zone": extract.edition.book.time_zone,
            "roles": sorted({role for entry in entries for role in entry.content.roles}),
            "notes": [mark.note for entry in entries for mark in entry.changes if mark.note],
            "rules": [
                {"key": e.key, "number": e.content.number, "title": e.content.title, "text": e.content.text}
                for e in entries
            ],
        }
    )
