"""Keeps the index that leads from a row to its seal. All of it can be made again from the chain."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from django.apps import apps
from django.db import transaction
from django.db.models import Max, Min

from rulebook.digests import digest_of
from rulebook.models import RuleVersion, Seal
from rulebook.models.permanence import Permanent
from rulebook.models.seals import SealedRow

BOOK, EDITION, VERSION, IMAGE = "rulebook.book", "rulebook.edition", "rulebook.ruleversion", "rulebook.image"
MERGERS = "rulebook.role:all"
# Rows are checked in groups, so that one which is missing is noticed too. For each model: the kind of subject that
# its rows belong to, and the field that says which. An edition's versions are not listed: they share its seal.
WATCHED = {
    EDITION: (BOOK, "book_id"),
    "rulebook.retirement": (BOOK, "book_id"),
    "rulebook.rolemerger": ("rulebook.role", ""),
    "forms.issuedform": ("forms.issuedform", "pk"),
    "forms.formevent": ("forms.issuedform", "form_id"),
    "forms.drivercopy": ("forms.drivercopy", "pk"),
    "forms.definition": ("forms.definition", "pk"),
    "forms.wording": ("forms.wording", "pk"),
}
BATCH = 500


def row_name(row: Permanent) -> str:
    return f"{row._meta.label_lower}:{row.pk}"


def row_digest(row: Permanent) -> str:
    return digest_of([getattr(row, name) for name in row.SEALED])


def subject_of(row: Permanent) -> str:
    kind, field = WATCHED[row._meta.label_lower]
    return f"{kind}:{getattr(row, field) if field else 'all'}"


def versions_digest(pairs: Iterable[tuple[int, int]]) -> str:
    """Takes each version's id and its rule's."""
    return digest_of(sorted(pairs))


def entries_for(digests: Mapping[str, str | None], rows: Mapping[str, Permanent]) -> dict[str, SealedRow | None]:
    """None for a row that is set free. `rows` has, by name, those of the others that exist."""
    versions = defaultdict(list)
    for row in rows.values():
        if isinstance(row, RuleVersion):
            versions[f"{EDITION}:{row.edition_id}"].append((row.pk, row.rule_id))
    entries: dict[str, SealedRow | None] = {}
    for name, digest in digests.items():
        if name.partition(":")[0] in WATCHED and (digest is None or name in rows):
            own = versions_digest(versions[name]) if name.startswith(EDITION) else ""
            entries[name] = SealedRow(name, subject_of(rows[name]), digest=digest, versions=own) if digest else None
    return entries


def store_entries(seal: Seal, entries: Mapping[str, SealedRow | None]) -> None:
    if released := [name for name, entry in entries.items() if entry is None]:
        SealedRow.objects.filter(name__in=released).delete()
    added = list(filter(None, entries.values()))
    for entry in added:
        entry.seal, entry.link = seal.number, seal.link
    SealedRow.objects.bulk_create(added, BATCH, ignore_conflicts=True)  # the first seal on a row stands


def catch_up() -> None:
    """Takes in the seals that a restore or an earlier release left without entries."""
    known = SealedRow.objects.aggregate(first=Min("seal"), last=Max("seal"))
    done = known["last"] if known["first"] == 1 else 0
    while seals := list(Seal.objects.filter(number__gt=done).order_by("number")[:BATCH]):
        done = seals[-1].number
        rows = _rows_of(seals)
        with transaction.atomic():
            _index(seals, rows)


def look_up(names: Collection[str]) -> None:
    """Searches the whole chain for rows that have no entry, so that a gap in the index is never an alarm."""
    if seals := list(Seal.objects.filter(rows__has_any_keys=list(names)[:BATCH]).order_by("number")):
        rows = _rows_of(seals)
        with transaction.atomic():
            _index(seals, rows, names)


def _index(seals: list[Seal], rows: Mapping[str, Permanent], only: Collection[str] = ()) -> None:
    for seal in seals:
        if isinstance(seal.rows, dict):
            entries = entries_for(seal.rows, {name: rows[name] for name in seal.rows if name in rows})
            store_entries(seal, {name: entry for name, entry in entries.items() if not only or name in only})


def _rows_of(seals: list[Seal]) -> dict[str, Permanent]:
    """Without the versions that are altered: an entry must not vouch for them."""
    digests = {name: d for seal in seals if isinstance(seal.rows, dict) for name, d in seal.rows.items() if d}
    wanted: dict[str, list[int]] = defaultdict(list)
    for label, _, pk in (name.partition(":") for name in digests):
        if (label in WATCHED or label == VERSION) and pk.isdecimal():
            wanted[label].append(int(pk))
    rows: dict[str, Any] = {}
    for label, ids in wanted.items():
        for row in apps.get_model(label)._base_manager.in_bulk(ids).values():
            name = row_name(row)
            if label != VERSION:
                rows[name] = row
            elif row_digest(row) == digests[name]:
                rows[name] = RuleVersion(pk=row.pk, rule_id=row.rule_id, edition_id=row.edition_id)  # without its text
    return rows
