"""Whatever happens to a book and a person, in any order, they owe exactly what they do not know.

The simpler model is a calendar: what binds the person on each day is read off the published book, and what they know
is read off the pages that they acknowledged.
"""

from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from random import Random

import pytest
from django.db import transaction

from lineside.record.verifying import verify_record
from rulebook.briefings.acknowledging import acknowledge_shown, shown_to
from rulebook.briefings.positions import Roll
from rulebook.briefings.reports import entries_for_tomorrow
from rulebook.editions import outline_of
from rulebook.late_notices.issuing import end_notice
from rulebook.library import shelf_of, shelves
from rulebook.publishing import publish_without_review, withdraw_edition
from rulebook.refusals import Refused
from rulebook.urgent.amending import settle_clash
from rulebook.urgent.carrying import carries_of
from tests.books import amend, draft
from tests.briefings.doing import give, issue_notice, move, urgent

START, DAYS = date(2027, 2, 1), 14
ROLES, AREAS, STEPS = ["Driver", "Signaller"], ["North", "South"], ["103", "104", "105"]


class Railway:
    def __init__(self, seed, book, person, approver, set_clock):
        self.random, self.book, self.person, self.approver, self.set_clock = (
            Random(seed),
            book,
            person,
            approver,
            set_clock,
        )
        self.now, self.roles, self.areas = datetime.combine(START, time(8), UTC), ["Driver"], ["North"]
        self.withdrawn, self.notices, self.pocket = [], [], []
        self.pages, self.last_clear, self.has_been = [], None, {}
        give(person, [], AREAS)
        give(person, self.roles, self.areas)

    def step(self):
        self.now += timedelta(minutes=1)
        self.set_clock(f"{self.now:%Y-%m-%dT%H:%M}")
        steps = [self.publish, self.publish, self.amend_urgently, self.withdraw, self.publish_again, self.issue]
        steps += [self.end, self.change_post, self.wait, self.read, self.read, self.read, self.go_offline, self.upload]
        with suppress(Refused), transaction.atomic():
            self.random.choice(steps)()

    def edit(self, edition):
        pick = self.random.choice
        if self.random.random() < 0.25:
            return move(edition, *self.random.sample(STEPS, 2))
        number = pick(["OR.DEF.1", "OR.DEF.2", "103", "104"])
        change = pick(
            ["Slow.", "Fast.", "Slow.", "Fast.", {"roles": (pick(ROLES),)}, None if "OR" in number else "Go."]
        )
        return amend(edition, {number: change})

    def publish(self):
        day = max(shelf_of(self.book).latest().valid_from, self.now.date()) + timedelta(self.random.randrange(3))
        publish_without_review(self.edit(draft(self.book, str(day), {})))

    def amend_urgently(self):
        amendment = self.edit(urgent(self.book, {}))
        while clash := next(((c.edition.pk, r) for c in carries_of(amendment) for r in c.clashes), None):
            choice = self.random.choice(["amendment", "edition"])
            settle_clash(amendment, clash[0], clash[1].rule_id, choice, by=None, seen=clash[1].token)
        publish_without_review(amendment)

    def withdraw(self):
        withdraw_edition(edition := shelf_of(self.book).latest(), "A slip.", by=None)
        self.withdrawn.append(edition)

    def publish_again(self):
        if self.withdrawn:
            publish_without_review(self.withdrawn.pop())

    def issue(self):
        until = f"{self.now.date() + timedelta(self.random.randrange(3))}T20:00"
        facts = {"roles": self.some(ROLES, 0), "areas": self.some(AREAS, 0)}
        self.notices.append(issue_notice(self.book, self.approver, until, **facts))

    def end(self):
        if self.notices:
            end_notice(self.notices.pop(), by=None)

    def change_post(self):
        self.roles, self.areas = self.some(ROLES, 1), self.some(AREAS, 1)
        give(self.person, self.roles, self.areas)

    def wait(self):
        self.now += timedelta(days=1)
        self.set_clock(f"{self.now:%Y-%m-%dT%H:%M}")

    def read(self):
        for page in self.open_pages():
            self.acknowledge(*page)
        assert self.owed() == []
        self.last_clear = (self.roles, self.areas, self.calendar())

    def go_offline(self):
        self.pocket = self.open_pages()

    def upload(self):
        while self.pocket:
            self.acknowledge(*self.pocket.pop())
            self.last_clear = None

    def some(self, names, least):
        return self.random.sample(names, self.random.randint(least, 2))

    def open_pages(self):
        roll = Roll.of(self.person, shelves())
        sheets = [(p.syllabus.book, sheet) for p in roll.positions(self.person.pk) for sheet in p.sheets()]
        return [(book, shown_to(roll.people[self.person.pk], sheet)) for book, sheet in sheets]

    def acknowledge(self, book, shown):
        acknowledge_shown(book, shown.signed(), by=self.person)
        self.pages = sorted([*self.pages, shown], key=lambda page: page.at)

    def owed(self):
        return [item.line for p in Roll.of(self.person, shelves()).positions(self.person.pk) for item in p.items]

    def binds(self, content, day):
        if content is None or (content.roles and not set(content.roles) & set(self.roles)):
            return False
        local = content.local
        is_here = local and (not local.areas or set(local.areas) & set(self.areas))
        return not local or bool(is_here and local.ends_at > self.now and day <= local.ends_on)

    def calendar(self):
        """{(subject, day): (what the book says, whether that binds the person)}"""
        cells = {}
        for shelf in shelves():
            for day in (self.now.date() + timedelta(ahead) for ahead in range(DAYS)):
                rules = [entry for entry in outline_of(shelf.in_force(day)) if not entry.content.deleted]
                cells |= {(e.rule_id, day): (e.content, self.binds(e.content, day)) for e in rules}
                if steps := [entry for entry in rules if entry.content.kind == "step"]:
                    has_a_step = any(self.binds(step.content, day) for step in steps)
                    cells[-steps[0].parent_id, day] = ([step.rule_id for step in steps], has_a_step)
        return cells

    def known(self, subject, day, more=()):
        """The text with the latest date up to that day; a withdrawal strikes its date out."""
        dated = {}
        for line in [*(line for page in self.pages for line in page.sheet.lines), *more]:
            if line.subject == subject:
                earlier = dated.get(max((d for d in dated if d < line.day), default=None))
                dated[line.day] = said(line.new)
                if line.is_retraction and earlier == said(line.new):
                    del dated[line.day]
        return dated.get(max((since for since in dated if since <= day), default=None))

    def check(self):
        owed, calendar, today = self.owed(), self.calendar(), self.now.date()
        unknown = {cell for cell, (text, binds) in calendar.items() if binds and self.known(*cell) != text}
        assert {subject for subject, _ in unknown} <= {line.subject for line in owed}, "briefed on something unshown"
        if any(day <= today + timedelta(1) for _, day in unknown):
            assert entries_for_tomorrow(Roll.of(self.person, shelves()))[0].is_outstanding
        for place, line in enumerate(owed):
            assert self.known(line.subject, max(line.day, today), owed[:place]) != said(line.new), "asked twice"
        if self.last_clear and self.last_clear[:2] == (self.roles, self.areas):
            then = self.last_clear[2]
            last_day = max(day for _, day in then)
            cells = {cell for cell in (*then, *calendar) if today <= cell[1] <= last_day}
            changed = {cell[0] for cell in cells if then.get(cell, (None,))[0] != calendar.get(cell, (None,))[0]}
            assert {line.subject for line in owed if line.day <= last_day} <= changed, "asked though nothing changed"
        for ago in range(1, (today - START).days + 2):
            rules = [(e.rule_id, e.content) for e in outline_of(shelf_of(self.book).in_force(today - timedelta(ago)))]
            assert self.has_been.setdefault(today - timedelta(ago), rules) == rules, "the past changed"


def said(wording):
    if wording is None or wording.content.deleted:
        return None
    return [step.rule_id for step in wording.steps] if wording.is_order else wording.content


@pytest.mark.parametrize("seed", range(4))
def test_nobody_counts_as_briefed_on_what_was_not_shown_and_nobody_is_asked_twice(
    seed, book, driver, approver, set_clock
):
    railway, head = Railway(seed, book, driver, approver, set_clock), verify_record().head
    for _ in range(40):
        railway.step()
        railway.check()
    assert verify_record(head).problems == []
