"""Holds rows against their seals. It finds faults, and leaves it to `alarms` to make them known."""

import hashlib
import json
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from django.apps import apps
from django.db import connection

from rulebook.digests import digest_of
from rulebook.integrity.index import BATCH, BOOK, EDITION, IMAGE, VERSION, WATCHED, row_digest, row_name, subject_of
from rulebook.models import Book, Image, RuleVersion
from rulebook.models.late_notices import NoticeBook
from rulebook.models.permanence import Permanent
from rulebook.models.seals import SealedRow

SEALS = """
    SELECT this.number, CAST(this.rows AS TEXT), this.link, earlier.link FROM rulebook_seal this
    LEFT JOIN rulebook_seal earlier ON earlier.number = this.number - 1 WHERE this.number IN ({})
"""


class Sealed:
    """What the chain says of some subjects. A seal that does not hold together vouches for nothing."""

    def __init__(self, subjects: Collection[str] = (), names: Collection[str] = ()) -> None:
        found = (entry for some in _batches(subjects) for entry in SealedRow.objects.filter(subject__in=some))
        named = SealedRow.objects.filter(name__in=names) if names else ()
        self.entries = {entry.name: entry for entry in (*found, *named)}
        self._seals = _seals({entry.seal: entry.link for entry in self.entries.values()})

    def beside(self, name: str) -> Mapping[str, str | None]:
        """All the digests in the seal that covers this row."""
        entry = self.entries.get(name)
        return self._seals.get(entry.seal, {}) if entry else {}

    def faults(self, rows: Iterable[Permanent]) -> dict[str, list[str]]:
        """By subject, the names of what is altered, unsealed or missing. `rows` are all that the subjects have."""
        faults: dict[str, list[str]] = {}
        missing = dict(self.entries)
        for row in rows:
            missing.pop(name := row_name(row), None)
            if self.beside(name).get(name) != row_digest(row):
                faults.setdefault(subject_of(row), []).append(name)
        for name, entry in missing.items():
            faults.setdefault(entry.subject, []).append(name)
        return faults


def faults_in(subject: str, only: str = "") -> list[str]:
    """Reads all of it afresh. With `only`, the name of one of an edition's versions, it looks at no other."""
    kind, _, key = subject.partition(":")
    if kind == EDITION:
        return _faults_in_versions(subject, int(key), only)
    if kind == IMAGE:
        return [subject for image in Image.objects.filter(pk=key) if not is_genuine_picture(image)]
    rows = rows_of(subject)
    faults = Sealed([subject]).faults(rows).get(subject, [])
    return sorted([*faults, *(_retirement_faults(int(key), rows) if kind == BOOK else ())])


def rows_of(subject: str) -> list[Permanent]:
    kind, _, key = subject.partition(":")
    rows = []
    for label, (own_kind, field) in WATCHED.items():
        if own_kind == kind:
            model: Any = apps.get_model(label)
            rows += model._base_manager.filter(model.PERMANENT_WHEN, **{field: key} if field else {}).order_by("pk")
    return rows


def is_genuine_picture(image: Image) -> bool:
    """Sealed text names a picture by the digest of its bytes."""
    return hashlib.sha256(image.data).hexdigest() == image.digest


def is_retired_as_sealed(retired_from: object, rows: Iterable[Any]) -> bool:
    """A book's own row has no seal, but repeats the day of its last retirement."""
    days = [row.retired_from for row in rows if row._meta.model_name == "retirement"]
    return retired_from == (days[-1] if days else None)


def _retirement_faults(book_id: int, rows: list[Permanent]) -> list[str]:
    book = Book.objects.filter(pk=book_id).values_list("retired_from", flat=True)
    if not book or is_retired_as_sealed(book[0], rows):
        return []
    # A book of late notices that was begun later takes the day from its main book.
    main = NoticeBook.objects.filter(book=book_id, main__retired_from=book[0])
    return [] if book[0] and main.exists() else [f"{BOOK}:{book_id}"]


def _faults_in_versions(subject: str, edition_id: int, only: str) -> list[str]:
    sealed = Sealed(names=[subject]).beside(subject)
    versions = RuleVersion.objects.filter(edition=edition_id, edition__state="published")
    if not sealed:  # a draft by now, or else a fault of the book's, which has the edition among its rows
        return []
    if only:
        versions = versions.filter(pk=only.partition(":")[2])
    digests = {row_name(version): row_digest(version) for version in versions.iterator(2000)}
    faults = [name for name, digest in digests.items() if sealed.get(name) != digest]
    absent = [n for n in ([only] if only else sealed) if sealed.get(n) and n.startswith(VERSION) and n not in digests]
    # An urgent amendment shares its seal with the editions that were put back above it.
    sharing = [int(name.partition(":")[2]) for name in sealed if name.startswith(f"{EDITION}:") and name != subject]
    if absent and sharing:
        absent = _not_of_others(absent, sharing)
    return sorted([*faults, *absent])


def _not_of_others(names: list[str], edition_ids: list[int]) -> list[str]:
    """Those that belong to none of these editions, nor did so before they were withdrawn and changed."""
    ids = {int(name.partition(":")[2]): name for name in names}
    tables: list[Any] = [RuleVersion.objects, RuleVersion.history]
    for rows in tables:
        for pk in rows.filter(edition_id__in=edition_ids).values_list("id", flat=True):
            ids.pop(pk, None)
    return list(ids.values())


def _seals(links: Mapping[int, str]) -> dict[int, dict[str, str | None]]:
    whole = {}
    with connection.cursor() as cursor:
        for numbers in _batches(links):
            cursor.execute(SEALS.format(", ".join(["%s"] * len(numbers))), numbers)
            for number, text, link, earlier in cursor.fetchall():
                rows = json.loads(text)
                if link == links[number] and link_holds(link, earlier or "", text, rows):
                    whole[number] = rows
    return whole


def link_holds(link: str, earlier: str, text: str, rows: object) -> bool:
    """`text` is `rows` as the database gives them. Sorting its members is quicker than writing them out again."""
    members = ",".join(sorted(text[1:-1].split(", "))).replace('": ', '":')
    written = f"[{json.dumps(earlier)},{text[:1]}{members}{text[-1:]}]"
    return link == hashlib.sha256(written.encode()).hexdigest() or link == digest_of([earlier, rows])


def _batches(items: Iterable[Any]) -> list[list[Any]]:
    listed = list(items)
    return [listed[start : start + BATCH] for start in range(0, len(listed), BATCH)]
