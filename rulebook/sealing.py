"""Adds rows to the digest chain."""

from collections.abc import Iterable, Mapping

from django.db import connection

from rulebook.digests import digest_of
from rulebook.models import Seal
from rulebook.models.permanence import Permanent

CHAIN_LOCK = 1435  # any number that every process agrees on


def row_name(row: Permanent) -> str:
    return f"{row._meta.label_lower}:{row.pk}"


def row_digest(row: Permanent) -> str:
    return digest_of([getattr(row, name) for name in row.SEALED])


def link_after(previous_link: str, rows: Mapping[str, str | None]) -> str:
    return digest_of([previous_link, rows])


def seal(rows: Iterable[Permanent], *, released: Iterable[Permanent] = ()) -> Seal:
    """Call it last in the transaction that stores the rows: other sealers wait until that commits."""
    digests: dict[str, str | None] = dict.fromkeys(map(row_name, released))
    digests |= {row_name(row): row_digest(row) for row in rows}
    if connection.vendor == "postgresql":  # SQLite has one writer at a time already
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [CHAIN_LOCK])
    number, link = Seal.objects.order_by("-number").values_list("number", "link").first() or (0, "")
    return Seal.objects.create(number=number + 1, rows=digests, link=link_after(link, digests))
