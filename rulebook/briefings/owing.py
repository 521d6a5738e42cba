"""What does this person owe? The one model behind every briefing, tick and report. It knows nothing of Django.

For each subject (a rule, or the order of a procedure's steps) the book has a course: what it says today, and from each
day on which that will change. A person has a belief of the same shape, made of the lines that they have acknowledged.
They owe a line wherever the two differ and either binds them. Editions play no part, so publishing the same words
again asks nothing, and going back to earlier words is a change like any other.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from rulebook.briefings.wordings import Wording

Course = tuple[tuple[date, Wording | None], ...]  # by date. None: there is no such rule
Courses = Mapping[int, Course]  # by subject


@dataclass(frozen=True, slots=True)
class Audience:
    role_ids: frozenset[int] = frozenset()  # empty: every role
    areas: frozenset[str] = frozenset()  # folded names; empty: every area
    reads_all_roles: bool = False  # the book knows none of their roles, and so shows them all its rules

    def is_bound_by(self, wording: Wording | None, day: date, now: datetime) -> bool:
        """On that day or later."""
        if wording is None or wording.is_void:
            return False
        local = wording.content.local
        if local and (local.has_lapsed(day, now) or not local.applies_in(self.areas)):
            return False
        is_for_all = not (self.role_ids and wording.role_ids) or (self.reads_all_roles and not local)
        return is_for_all or not self.role_ids.isdisjoint(wording.role_ids)


@dataclass(frozen=True, slots=True)
class Line:
    """From `day` on, the subject says `new`, where the person would otherwise take it to say `old`."""

    subject: int
    day: date
    old: Wording | None
    new: Wording | None
    is_retraction: bool = False  # they were told of a change on that day, and it will not or did not happen

    @property
    def matters_from(self) -> date:
        """A local instruction may start well after the edition that brings it."""
        if not (self.new and self.new.content.local) and not (self.old and self.old.content.local):
            return self.day
        sides = (side.content.local for side in (self.old, self.new) if side and not side.is_void)
        return max(self.day, min((local.starts_on if local else self.day for local in sides), default=self.day))


def courses_of(periods: Sequence[tuple[date, Mapping[int, Wording]]]) -> dict[int, Course]:
    """`periods` are the text in force and each that is to come, with its first day. Keeps the last one's order."""
    courses: dict[int, Course] = {subject: () for _, wordings in reversed(periods) for subject in wordings}
    for subject in courses:
        course: list[tuple[date, Wording | None]] = []
        for day, wordings in periods:
            wording = wordings.get(subject)
            if not course or _says(wording) != _says(course[-1][1]):
                course.append((day, wording))
        courses[subject] = tuple(course)
    return courses


def owed(courses: Courses, belief: Courses, audience: Audience, today: date, now: datetime) -> Iterator[Line]:
    """Subject by subject, and by date within each."""
    for subject, course in courses.items():
        believed = belief.get(subject, ())
        if len(course) == 1 and course[0][0] <= today:  # most rules of most books, so worth the short cuts
            if believed and believed[-1][0] <= today and _says(believed[-1][1]) == _says(course[0][1]):
                continue
            if not believed:
                if audience.is_bound_by(course[0][1], today, now):
                    yield Line(subject, course[0][0], None, course[0][1])
                continue
        yield from _owed(subject, course, believed, audience, today, now)
    for subject in sorted(belief.keys() - courses.keys()):
        yield from _owed(subject, (), belief[subject], audience, today, now)


def told(belief: Courses, lines: Iterable[Line]) -> dict[int, Course]:
    """What someone believes once they have been shown these lines too."""
    after = dict(belief)
    for line in lines:
        believed = after.get(line.subject)
        after[line.subject] = _told(believed, line) if believed else ((line.day, line.new),)
    return after


def _owed(
    subject: int, course: Course, believed: Course, audience: Audience, today: date, now: datetime
) -> Iterator[Line]:
    changes = {day for day, _ in course}
    for day in sorted({today, *(day for day, _ in (*course, *believed) if day > today)}):
        (since, true), (told_since, taken) = _on(course, day), _on(believed, day)
        if _says(true) != _says(taken) and any(audience.is_bound_by(side, day, now) for side in (true, taken)):
            # A line takes the place of all that was believed up to its day.
            first = max(since, told_since) if day == today else day
            line = Line(subject, first, taken, true, is_retraction=first == told_since and first not in changes)
            believed = _told(believed, line)
            yield line


def _told(believed: Course, line: Line) -> Course:
    others = tuple(point for point in believed if point[0] != line.day)
    if line.is_retraction and _says(_on(others, line.day)[1]) == _says(line.new):
        return others
    return tuple(sorted((*others, (line.day, line.new)), key=lambda point: point[0]))


def _on(course: Course, day: date) -> tuple[date, Wording | None]:
    return next((point for point in reversed(course) if point[0] <= day), (date.min, None))


def _says(wording: Wording | None) -> str:
    return wording.says if wording else ""
