"""Sets aside the subjects of which someone plainly owes nothing, so that the model is asked only about the rest.

A report asks about thousands of people. What is found out about a page or an audience is found out once for all.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple

from rulebook.briefings.owing import Audience, Courses, Line, owed, told
from rulebook.briefings.showings import Sheet
from rulebook.briefings.wordings import Wording


class Sifted(NamedTuple):
    sheet: Sheet  # held, so that its id stays its own
    lines: dict[int, list[Line]]  # by subject
    doubtful: set[int]  # where it says anything but what is steady


class Sieve:
    def __init__(self, courses: Courses, today: date, now: datetime) -> None:
        self.courses, self.today, self.now = courses, today, now
        self._places = {subject: place for place, subject in enumerate(courses)}
        self._sheets: dict[int, Sifted] = {}
        self._bound: dict[Audience, set[int]] = {}
        self._alike: dict[object, tuple[Wording, list[int]]] = {}  # subjects that bind the same people
        self._steady: dict[int, Line] = {}  # what holds today and will go on holding, as a newcomer is told it
        for subject, course in courses.items():
            if len(course) == 1 and course[0][0] <= today:
                self._steady[subject] = Line(subject, course[0][0], None, course[0][1])
            for _, wording in course:
                if wording and not wording.is_void:
                    self._alike.setdefault((wording.role_ids, wording.content.local), (wording, []))[1].append(subject)

    def owed(self, read: Sequence[Sheet], audience: Audience) -> list[Line]:
        """What `owing.owed` gives for the whole book, and all that was read."""
        pages = [self._sifted(sheet) for sheet in read]
        doubtful = set[int]().union(*(page.doubtful for page in pages))
        unread = self._binding(audience).difference(*(page.lines for page in pages))
        lines = (line for page in pages for subject in page.lines.keys() & doubtful for line in page.lines[subject])
        asked = (unread - self._steady.keys()) | (doubtful & self._places.keys())
        courses = {subject: self.courses[subject] for subject in asked}
        found = [self._steady[subject] for subject in unread - asked]
        found += owed(courses, told({}, lines), audience, self.today, self.now)
        return sorted(found, key=lambda line: self._places.get(line.subject, len(self._places)))

    def _binding(self, audience: Audience) -> set[int]:
        if audience not in self._bound:
            groups = (ids for like, ids in self._alike.values() if audience.is_bound_by(like, self.today, self.now))
            self._bound[audience] = set[int]().union(*groups)
        return self._bound[audience]

    def _sifted(self, sheet: Sheet) -> Sifted:
        if id(sheet) not in self._sheets:
            lines = defaultdict(list)
            for line in sheet.lines:
                lines[line.subject].append(line)
            doubtful = {line.subject for line in sheet.lines if not self._holds(line)}
            self._sheets[id(sheet)] = Sifted(sheet, dict(lines), doubtful)
        return self._sheets[id(sheet)]

    def _holds(self, line: Line) -> bool:
        true = self._steady.get(line.subject)
        if not (true and true.new and line.new) or line.is_retraction or line.day > self.today:
            return False
        return true.new.says == line.new.says
