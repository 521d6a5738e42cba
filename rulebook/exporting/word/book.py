"""An edition as a Word file, which can be edited and imported again."""

import json
from base64 import b64encode
from collections.abc import Collection, Iterator
from dataclasses import replace

from rulebook import limits
from rulebook.content import TITLED_KINDS
from rulebook.exporting.extract import Extract, extract_of
from rulebook.exporting.word.cover import cover_of
from rulebook.exporting.word.package import Package
from rulebook.exporting.word.paragraphs import Pen
from rulebook.exporting.word.redlines import Redlines, redlines_up_to
from rulebook.exporting.word.rules import Printed, bookmark_of, rules_xml
from rulebook.importing.word.house_style import implied_kind
from rulebook.models import Edition
from rulebook.outline import Entry
from rulebook.printing.language import in_language
from rulebook.printing.rules import local_instructions_by_rule, reading_for
from rulebook.text.references import reference_linker

FEWEST_IN_CONTENTS = 4


def edition_as_word(edition: Edition, role_ids: Collection[int] = ()) -> bytes:
    with in_language(edition.book.language):
        return _as_word(extract_of(edition, role_ids), role_ids)


def _as_word(extract: Extract, role_ids: Collection[int]) -> bytes:
    included, rules = set(extract.entries), list(_rules(extract, role_ids))
    package = Package(extract.images(), extract.edition.book.language)
    pen = Pen(package)

    def linked() -> Iterator[Printed]:
        """Each with a linker of its own: what "section 2" means depends on where it stands."""
        for rule in rules:
            pen.linker = reference_linker(
                extract.outline, lambda e: bookmark_of(e) if e in included else "", rule.entry
            )
            yield rule

    contents = [(e, bookmark_of(e)) for e in extract.entries if e.depth < 2 and e.content.kind in TITLED_KINDS]
    return package.zipped(
        cover_of(package, extract.edition, extract.roles)
        | {"translation_warning": extract.translation_warning, "memo": _memo(extract, rules, package)}
        | {"body": rules_xml(pen, linked()), "contents": contents if len(contents) >= FEWEST_IN_CONTENTS else []}
    )


def _rules(extract: Extract, role_ids: Collection[int]) -> Iterator[Printed]:
    """A local instruction follows the rule that it supplements, as on screen and in the PDF."""
    redlines, included = redlines_up_to(extract.edition), {entry.rule_id for entry in extract.entries}
    beside = local_instructions_by_rule(reading_for(extract.edition, role_ids))
    moved = {local.rule_id for rule_id, own in beside.items() if rule_id in included for local in own}
    for entry in extract.entries:
        if entry.rule_id not in moved:
            yield _printed(extract, entry, redlines)
        for local in beside.get(entry.rule_id, ()):
            rule = _printed(extract, local, redlines)
            is_implied = implied_kind(entry.content.kind) == implied_kind(rule.parent_kind or "")
            depth = min(entry.depth + 1, limits.DEPTH)
            yield replace(rule, depth=depth, parent_kind=rule.parent_kind if is_implied else None)


def _printed(extract: Extract, entry: Entry, redlines: dict[int, Redlines]) -> Printed:
    parent, content = extract.outline.parent(entry), entry.content
    is_changed = any(mark.date == extract.edition.valid_from for mark in entry.changes)
    own = redlines.get(entry.rule_id, {})
    return Printed(entry, content, content, parent.content.kind if parent else "", entry.changes, is_changed, "", own)


def _memo(extract: Extract, rules: list[Printed], package: Package) -> str:
    entries, book = extract.entries, extract.edition.book
    return json.dumps(
        {
            "fingerprint": extract.fingerprint,
            "time_zone": book.time_zone,
            "language": book.language,
            "labels": package.wording,
            "originals": [b64encode(data).decode() for data in package.originals()],
            "roles": sorted({role for entry in entries for role in entry.content.roles}),
            "notes": [mark.note for entry in entries for mark in entry.changes if mark.note],
            "rules": [_remembered(rule.entry, is_away=rule.depth is not None) for rule in rules],
        }
    )


def _remembered(entry: Entry, is_away: bool) -> dict[str, object]:
    content = entry.content
    facts = {"key": entry.key, "number": content.number, "title": content.title, "text": content.text}
    return {**facts, "index": entry.index, **({"home_depth": entry.depth} if is_away else {})}
