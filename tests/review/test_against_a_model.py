"""Edits, rival drafts, withdrawals and publications in any order, against a model that copies whole books."""

from dataclasses import dataclass, field
from datetime import date, timedelta

import pytest
from django.db import transaction
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from rulebook.content import Content
from rulebook.editing.books import create_book
from rulebook.editing.conflicts import conflicts_in, resolve_conflict
from rulebook.editing.drafts import describe_draft, start_draft
from rulebook.editions import outline_of
from rulebook.library import shelf_of
from rulebook.models import Edition
from rulebook.publishing import digest_edition, publish_edition, withdraw_edition
from rulebook.refusals import Refused
from rulebook.review import approve_edition, submit_for_review
from tests.books import amend, publish_first

START = date(2030, 1, 1)
FIRST = {"R1": "First.", "R2": "First.", "R3": "First."}
ABSENT, DELETED = "absent", None
any_draft = st.integers(0, 2)


@dataclass
class Modelled:
    edition: Edition
    changes: dict = field(default_factory=dict)  # number: (the text it started from, its own text)
    day: date = START
    whole: dict = field(default_factory=dict)


def texts(edition):
    return {e.content.number: DELETED if e.content.deleted else e.content.text for e in outline_of(edition)}


def test_every_date_reads_as_the_model_says(author, approver, set_clock):
    met = set()

    class Editions(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.savepoint = transaction.savepoint()
            self.today, self.count = START, 1
            set_clock(str(START))
            self.book = create_book("M", by=None)
            first = publish_first(self.book, [(None, Content(n, text=t)) for n, t in FIRST.items()], str(START))
            self.published, self.drafts = [Modelled(first, whole=FIRST)], []
            self.start()
            self.start()

        @initialize(text=st.sampled_from(["Slow.", "Stop.", DELETED]), days=st.integers(0, 3))
        def begin_with_rivals(self, text, days):
            self.set_text(self.drafts[0], "R1", "Slow.")
            self.set_text(self.drafts[1], "R1", text)
            self.publish(0, days)

        def teardown(self):
            transaction.savepoint_rollback(self.savepoint)

        def pick(self, index):
            return self.drafts[index % len(self.drafts)]

        def head(self, number):
            return self.published[-1].whole.get(number, ABSENT)

        def whole(self, draft):
            return self.published[-1].whole | {number: own for number, (_, own) in draft.changes.items()}

        def clashes(self, draft):
            return {number for number, texts in draft.changes.items() if self.head(number) not in texts}

        def start(self):
            self.count += 1
            self.drafts.append(Modelled(start_draft(self.book, f"E{self.count}", by=author)))

        def set_text(self, draft, number, text):
            amend(draft.edition, {number: text}, author)
            if text == self.whole(draft).get(number, ABSENT):
                return
            base = draft.changes[number][0] if number in draft.changes else self.head(number)
            draft.changes[number] = (base, text)
            if text == self.head(number) or (self.head(number) == ABSENT and text is DELETED):
                del draft.changes[number]

        @rule(index=any_draft, which=st.integers(0, 3), text=st.sampled_from(["First.", "Slow.", "Stop.", DELETED]))
        def edit(self, index, which, text):
            draft = self.pick(index)
            if live := [number for number, now in self.whole(draft).items() if now is not DELETED]:
                self.set_text(draft, live[which % len(live)], text)

        @rule(index=any_draft)
        def add(self, index):
            self.count += 1
            self.set_text(self.pick(index), f"R{self.count + 3}", "New.")

        @rule(index=any_draft, days=st.integers(-1, 3))
        def publish(self, index, days):
            draft, day = self.pick(index), self.today + timedelta(days)
            describe_draft(draft.edition, draft.edition.label, day, "", by=author)
            if not draft.changes or self.clashes(draft) or day < max(self.today, self.published[-1].day):
                with pytest.raises(Refused):
                    submit_for_review(draft.edition, by=author)
                return
            submit_for_review(draft.edition, by=author)
            approve_edition(draft.edition, by=approver, seen_digest=digest_edition(draft.edition))
            publish_edition(draft.edition, by=author)
            draft.day, draft.whole = day, self.whole(draft)
            self.drafts.remove(draft)
            self.published.append(draft)
            self.start()
            met.add("published")

        @precondition(lambda self: any(map(self.clashes, self.drafts)))
        @rule(keep=st.sampled_from(["ours", "theirs"]))
        def choose(self, keep):
            draft = next(filter(self.clashes, self.drafts))
            conflict = conflicts_in(draft.edition)[0]
            resolve_conflict(draft.edition, conflict.ours.rule_id, keep, by=author, seen=conflict.token)
            _, own = draft.changes.pop(number := conflict.ours.number)
            if keep == "ours":
                draft.changes[number] = (self.head(number), own)
            met.add("chose")

        @precondition(lambda self: len(self.published) > 1)
        @rule()
        def withdraw(self):
            last = self.published[-1]
            if last.day <= self.today:
                with pytest.raises(Refused):
                    withdraw_edition(last.edition, "To make way.", by=author)
                return
            withdraw_edition(last.edition, "To make way.", by=author)
            self.drafts.insert(0, self.published.pop())
            met.add("withdrew")

        @rule()
        def let_a_day_pass(self):
            self.today += timedelta(1)
            set_clock(str(self.today))

        @invariant()
        def every_date_and_draft_reads_right(self):
            shelf = shelf_of(self.book)
            assert shelf.in_force(START - timedelta(1)) is None
            for day in (START + timedelta(n) for n in range((self.today - START).days + 5)):
                assert texts(shelf.in_force(day)) == [e.whole for e in self.published if e.day <= day][-1]
            for draft in self.drafts:
                assert texts(draft.edition) == self.whole(draft)
                assert {conflict.ours.number for conflict in conflicts_in(draft.edition)} == self.clashes(draft)

    limits = settings(
        max_examples=15,
        stateful_step_count=25,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(Editions, settings=limits)
    assert met == {"published", "chose", "withdrew"}
