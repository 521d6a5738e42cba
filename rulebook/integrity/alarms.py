"""Makes a mismatch known to every process, and forgets it when the record has been put right."""

import logging
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from django.apps import apps
from django.db import DatabaseError, transaction
from django.db.models import Q, QuerySet

from rulebook.integrity.checking import faults_in
from rulebook.integrity.index import BOOK, EDITION, IMAGE, MERGERS, VERSION, WATCHED, look_up, subject_of
from rulebook.models import Book, Edition, RuleVersion
from rulebook.models.editions import new_stamp
from rulebook.models.seals import Alarm, SealedRow

VERIFY = "verify"  # the subject for what `verify` found and nothing here can look at again
ROWS_NAMED = 20
ROW_NAME = re.compile(r"(\w+\.\w+):(\d+)")

log = logging.getLogger(__name__)


def examine(subject: str) -> bool:
    """Whether it does not match its seal. Raises or clears its alarm to suit."""
    alarm = Alarm.objects.filter(subject=subject).first()
    if alarm and subject.startswith(EDITION) and faults_in(subject, only=alarm.rows[0]):
        return True  # spares each request the reading of a whole edition
    faults = faults_in(subject)[:ROWS_NAMED]
    if faults == (alarm.rows if alarm else []):
        return bool(faults)
    faults = faults and _confirmed(subject, faults)
    if faults != (alarm.rows if alarm else []):
        _record(subject, faults)
    return bool(faults)


def standing_alarms() -> list[Alarm]:
    """Looks at each again first."""
    subjects = list(Alarm.objects.values_list("subject", flat=True))
    for subject in subjects:
        if subject != VERIFY:
            examine(subject)
    return list(Alarm.objects.order_by("found_at")) if subjects else []


def note_verdict(problems: list[str]) -> None:
    """Takes what a whole run of `verify` found."""
    subjects = {problem: _subject_named_in(problem) for problem in problems}
    raised = {subject for subject in set(subjects.values()) if subject and examine(subject)}
    if others := [problem for problem, subject in subjects.items() if subject not in raised]:
        Alarm.objects.update_or_create(subject=VERIFY, defaults={"rows": others[:ROWS_NAMED]})
    else:
        Alarm.objects.filter(subject=VERIFY).delete()


def alarms_on(edition: Edition) -> list[str]:
    """The subjects of its book that do not match. While there are none, this costs no query."""
    return [subject for subject in _raised_on(edition.book_id, edition.stamp) if examine(subject)]


@lru_cache(maxsize=1024)
def _raised_on(book_id: int, stamp: str) -> list[str]:
    alarms = Alarm.objects.filter(Q(book_id=book_id) | Q(subject=MERGERS))
    return list(alarms.values_list("subject", flat=True))


def _confirmed(subject: str, faults: list[str]) -> list[str]:
    """A writer may commit between two of our queries, so a fault counts only if it is found twice running."""
    watched = {name for name in faults if name.partition(":")[0] in WATCHED}
    if unlisted := watched - set(SealedRow.objects.filter(name__in=watched).values_list("name", flat=True)):
        with suppress(DatabaseError):
            look_up(unlisted)
    while faults and (again := faults_in(subject)[:ROWS_NAMED]) != faults:
        faults = again
    return faults


def _record(subject: str, faults: list[str]) -> None:
    book_id, what = _describe(subject)
    if faults:
        log.error("Seal mismatch in %s (%s): %s. Run `lineside verify`.", what or subject, subject, ", ".join(faults))
    else:
        log.warning("%s (%s) matches its seal again.", what or subject, subject)
    try:
        with transaction.atomic():
            _restamp(Book.objects.all() if subject == MERGERS else Book.objects.filter(pk=book_id or 0))
            if faults:
                Alarm.objects.update_or_create(
                    subject=subject, defaults={"book_id": book_id, "what": what, "rows": faults}
                )
            else:
                Alarm.objects.filter(subject=subject).delete()
    except DatabaseError as error:  # the reader is warned all the same
        log.error("The alarm on %s could not be stored: %s", subject, error)


def _restamp(books: Iterable[Book]) -> None:
    """So that every process loads the book again, and nothing that was made from altered text is served any more."""
    for book in books:
        for pk in book.locked().editions.values_list("pk", flat=True):
            QuerySet(Edition).filter(pk=pk).update(stamp=new_stamp())  # no seal covers a stamp


def _describe(subject: str) -> tuple[int | None, str]:
    """Its book, and what people call it."""
    kind, _, key = subject.partition(":")
    if subject == MERGERS:
        return None, ""
    names = {BOOK: ("pk", "code"), EDITION: ("book_id", "book__code", "label"), IMAGE: ("book_id", "book__code")}
    rows = apps.get_model(kind)._base_manager.filter(pk=key)
    if kind in names:
        book_id, *words = rows.values_list(*names[kind]).first() or [None]
        return book_id, " ".join(words)
    return None, rows.values_list("number" if hasattr(rows.model, "number") else "code", flat=True).first() or ""


def _subject_named_in(problem: str) -> str:
    if not (found := ROW_NAME.match(problem)):
        return ""
    name, label, pk = found[0], found[1], found[2]
    if label == VERSION:
        known = RuleVersion.objects.filter(pk=pk).first() or RuleVersion.history.filter(id=pk).first()
        return f"{EDITION}:{known.edition_id}" if known else ""
    if entry := SealedRow.objects.filter(name=name).first():
        return entry.subject
    row = apps.get_model(label)._base_manager.filter(pk=pk).first() if label in WATCHED else None
    return subject_of(row) if row else name if label == IMAGE else ""
