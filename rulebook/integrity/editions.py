"""Checks what is read of a book against its seals, at little more than the cost of reading it."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from rulebook.integrity.alarms import examine
from rulebook.integrity.checking import Sealed, is_retired_as_sealed, rows_of
from rulebook.integrity.index import BOOK, EDITION, MERGERS, VERSION, row_digest, row_name, versions_digest
from rulebook.integrity.noticing import Altered, is_between_seals, name_of, notice
from rulebook.layers.fetching import Layers
from rulebook.models import Book, Edition, RuleVersion
from rulebook.models.seals import SealedRow


def suspects_in(book: Book, layers: Layers) -> list[str]:
    """The subjects that seem not to match. Versions that were passed over are counted, and the others compared."""
    own = [f"{BOOK}:{book.pk}", MERGERS]
    sealed, rows = Sealed(own), [row for subject in own for row in rows_of(subject)]
    suspects = set(sealed.faults(rows))
    if not is_retired_as_sealed(book.retired_from, rows):
        suspects.add(own[0])
    for edition_id, pairs in layers.pairs.items():
        entry = sealed.entries.get(subject := f"{EDITION}:{edition_id}")
        digests = sealed.beside(subject)
        if digests and entry:  # a draft has no seal, and a published edition without one is the book's fault
            is_whole = entry.versions == versions_digest(pairs)
            if not is_whole or any(digests.get(f"{VERSION}:{r.id}") != r.digest() for r in layers.rows[edition_id]):
                suspects.add(subject)
    return sorted(suspects)


def check_pile(book_id: int, editions: Sequence[Edition]) -> bool:
    """A quick look at a book's published editions, whose dates say which is in force. True if they do not match."""
    subject = f"{BOOK}:{book_id}"
    entries = SealedRow.objects.filter(subject=subject, name__startswith=EDITION).values_list("name", "digest")
    seems_whole = dict(entries) == {row_name(edition): row_digest(edition) for edition in editions}
    return not seems_whole and not is_between_seals() and examine(subject)


def check_versions(versions: Iterable[RuleVersion]) -> None:
    """For published versions that are shown without their edition's outline. Each must come with its edition."""
    for version in versions:
        edition = version.edition
        is_as_sealed = _digests(edition.pk, edition.stamp).get(row_name(version)) == row_digest(version)
        if not is_as_sealed and (examine(f"{EDITION}:{edition.pk}") or examine(f"{BOOK}:{edition.book_id}")):
            notice(edition)


def refuse_to_build_on_altered(book: Book, whole: Collection[Edition], versions: Collection[RuleVersion]) -> None:
    """New seals would make altered text genuine. `whole` are to be sealed anew, and `versions` are to be amended."""
    if examine(f"{BOOK}:{book.pk}"):
        raise Altered([book.code])
    by_edition: dict[int, list[Any]] = {}
    for version in versions:
        by_edition.setdefault(version.edition_id, []).append(version)
    sealed, suspects = Sealed(names=[f"{EDITION}:{pk}" for pk in by_edition]), {edition.pk for edition in whole}
    for pk, own in by_edition.items():
        digests = sealed.beside(f"{EDITION}:{pk}")
        if any(digests.get(row_name(version)) != row_digest(version) for version in own):
            suspects.add(pk)
    if altered := [pk for pk in suspects if examine(f"{EDITION}:{pk}")]:
        raise Altered([name_of(edition) for edition in book.editions.filter(pk__in=altered)])


@lru_cache(maxsize=256)
def _digests(edition_id: int, stamp: str) -> Mapping[str, str | None]:
    name = f"{EDITION}:{edition_id}"
    return Sealed(names=[name]).beside(name)
