"""What a device should hold of one book: today's edition, the coming ones, and when each local instruction applies."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any
from urllib.parse import urlencode

from django.template.loader import render_to_string
from django.urls import reverse

from rulebook.access import Actor
from rulebook.briefings.syllabus import first_day
from rulebook.editions import outline_of
from rulebook.library import Shelf
from rulebook.models import Edition
from rulebook.offline.parts import RULES_A_PART, rendered, version_of, words_for
from rulebook.offline.personal import briefings_planned, notices_planned, times_of
from rulebook.reading import Reading, local_instructions

EDITIONS_KEPT = 4  # of any later ones the device learns only the date, from which it calls its copy out of date


@dataclass(frozen=True)
class Period:
    edition: Edition
    first: date
    last: date


def periods_of(shelf: Shelf) -> list[Period]:
    """The edition in force and those to come, each with the days on which it is the one to read."""
    editions, retired = shelf.current_and_coming(), shelf.book.retired_from
    lasts = [first_day(edition) - timedelta(days=1) for edition in editions[1:]]
    lasts.append(retired - timedelta(days=1) if retired else date.max)
    return [Period(edition, first_day(edition), last) for edition, last in zip(editions, lasts, strict=False)]


def reading_for(shelf: Shelf, edition: Edition, role_ids: tuple[int, ...]) -> Reading:
    reading = Reading(shelf, edition, shelf.book.today())
    reading.role_ids = role_ids if any(role_id in reading.roles for role_id in role_ids) else ()
    return reading


def plan_for(
    shelf: Shelf, readable: list[Shelf], role_ids: tuple[int, ...], areas: frozenset[str], user: Actor = None
) -> dict[str, Any]:
    book, editions, notices = shelf.book, [], notices_planned(shelf, readable, user)
    briefed = {book.pk, *(other.book.pk for other in readable if other.notices_for == book.pk)}
    for index, period in enumerate(periods_of(shelf)):
        edition = period.edition
        planned: dict[str, Any] = {"label": edition.label, "validFrom": period.first, "stamp": edition.stamp}
        if index < EDITIONS_KEPT:
            reading = reading_for(shelf, edition, role_ids)
            instructions = list(_local_instructions(reading, period, readable, areas))
            briefed.update(one["book"] for one in instructions)
            planned |= {
                "roles": reading.role_names,
                "parts": _part_urls(reading),
                "instructions": [one for one in instructions if not one["isElsewhere"]],
                "elsewhere": [one for one in instructions if one["isElsewhere"]],
                **words_for(book.language, [*instructions, *notices]),
            }
        editions.append(planned)
    return {
        "code": book.code,
        "url": book.get_absolute_url(),
        "title": book.title,
        "language": book.language,
        "timeZone": book.time_zone,
        "caution": book.caution,
        "retiredFrom": book.retired_from,
        "isRetired": book.is_retired(),
        "editions": editions,
        "notices": notices,
        "briefings": briefings_planned([other for other in readable if other.book.pk in briefed], user),
        "published": [edition.stamp for edition in shelf.editions],
    }


def _part_urls(reading: Reading) -> list[str]:
    roles = ",".join(map(str, reading.role_ids))
    query = urlencode({"edition": reading.edition.label, "roles": roles, "version": version_of(reading)})
    count = -(-len(reading.outline) // RULES_A_PART)
    return [f"{reverse('offline_part', args=[reading.book.code, number])}?{query}" for number in range(count)]


def _local_instructions(
    reading: Reading, period: Period, readable: list[Shelf], areas: frozenset[str]
) -> Iterator[dict[str, Any]]:
    """The book's own, and those by which other books supplement it, each for the days that its own edition covers."""
    others = [s for s in readable if s.has_local_instructions and s.book != reading.book]
    for shelf, source in [(reading.shelf, period), *((s, p) for s in others for p in periods_of(s))]:
        days = {}
        for entry in local_instructions(outline_of(source.edition)):
            local = entry.content.local
            assert local
            first, last = max(local.starts_on, source.first), min(local.ends_on or date.max, source.last)
            belongs = source is period or reading.supplemented(entry)
            is_timely = max(first, period.first, reading.day) <= min(last, period.last)
            if belongs and is_timely and not local.is_cancelled and entry.is_for(reading.role_ids):
                days[entry] = (first, last)
        shown = rendered(Reading(shelf, source.edition, reading.day), list(days)) if days else {}
        for entry, (first, last) in days.items():
            beside, local = reading.supplemented(entry), entry.content.local
            assert local
            yield shown[entry.rule_id] | {
                **times_of(local),
                "book": shelf.book.pk,
                "areas": ", ".join(local.areas),
                "isElsewhere": not local.applies_in(areas),
                "id": entry.rule_id,
                "number": entry.content.number,
                "beside": beside and beside.rule_id,
                "first": first,
                "last": last,
                "label": render_to_string("rulebook/local_label.html", {"local": entry.content.local}),
                "source": "" if source is period else f"{shelf.book} {entry.content.number} {shelf.book.caution}",
            }
