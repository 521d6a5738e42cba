"""Adds rows to the digest chain."""

from collections.abc import Iterable, Mapping

from django.db import connection

from rulebook.digests import digest_of
from rulebook.integrity.index import entries_for, row_digest, row_name, store_entries
from rulebook.models import Seal
from rulebook.models.permanence import Permanent
from rulebook.transactions.long import at_the_end

__all__ = ["link_after", "row_digest", "row_name", "seal"]

CHAIN_LOCK = 1435  # any number that every process agrees on


def link_after(previous_link: str, rows: Mapping[str, str | None]) -> str:
    return digest_of([previous_link, rows])


def seal(rows: Iterable[Permanent], *, released: Iterable[Permanent] = ()) -> Seal:
    """Call it last in the transaction that stores the rows: other sealers wait until that commits."""
    digests: dict[str, str | None] = dict.fromkeys(map(row_name, released))
    named = {row_name(row): row for row in rows}
    digests |= {name: row_digest(row) for name, row in named.items()}
    made, entries = Seal(rows=digests), entries_for(digests, named)

    def add_to_chain() -> None:
        if connection.vendor == "postgresql":  # SQLite has one writer at a time already
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [CHAIN_LOCK])
        number, link = Seal.objects.order_by("-number").values_list("number", "link").first() or (0, "")
        made.number, made.link = number + 1, link_after(link, digests)
        Seal.objects.bulk_create([made])  # spares the guard's query
        store_entries(made, entries)

    at_the_end(add_to_chain)
    return made
