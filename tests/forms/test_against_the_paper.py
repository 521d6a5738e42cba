"""Whatever several posts do, the register agrees with the paper in the driver's hand."""

from dataclasses import dataclass, field

from django.db import transaction
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test

from forms.events import end_form, record_read_back
from forms.issuing import issue_form
from forms.models import IssuedForm
from forms.posts import save_post
from forms.register import holding_of, search_register
from forms.tailoring import change_settings
from rulebook.refusals import Refused
from tests.forms.examples import EXAMPLES

AUTHORITIES = ("oi-1", "oi-7", "backwards-movement")
picks = st.integers(0, 5)


@dataclass(eq=False)
class Paper:
    issued: IssuedForm
    request: dict
    tears_up: list = field(default_factory=list)  # what the driver does on getting it
    is_with_driver: bool = False


class Railway(RuleBasedStateMachine):
    """Each paper is on a desk or in the cab until it is thrown away. Only one that reaches the cab tears up others."""

    def __init__(self):
        super().__init__()
        self.savepoint = transaction.savepoint()
        self.papers, self.sent, self.stop_revokes = [], [], False

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    def is_doomed(self, paper):
        return any(paper in other.tears_up and not other.is_with_driver for other in self.papers)

    def pick(self, index):
        return self.papers[-1 - index % len(self.papers)]

    def attempt(self, act, is_allowed):
        try:
            act()
        except Refused:
            assert not is_allowed
        else:
            assert is_allowed
        return is_allowed

    @rule(
        code=st.sampled_from([*AUTHORITIES, "oi-3", "oi-3", "oi-4", "oi-4", "oi-5"]),
        post=st.sampled_from(["NB", "SB"]),
        train=st.sampled_from(["413", "0413"]),
        index=picks,
        quotes=st.booleans(),
        ticks=st.sampled_from(["not asked", "all", "none"]),
    )
    def issue(self, code, post, train, index, quotes, ticks):
        data, target = EXAMPLES[code] | {"A": train}, self.pick(index) if self.papers else None
        revoked = {"oi-1": "oi-3", "oi-7": "oi-3", "oi-3": "oi-1" * self.stop_revokes}.get(code)
        tears_up, is_allowed = [paper for paper in self.papers if paper.issued.code == revoked], True
        if code == "oi-4":
            data["4.11"], tears_up = target.issued.number if target else "NB-0099", [target] * bool(target)
            is_allowed = bool(target) and target.issued.code != "oi-4" and not self.is_doomed(target)
        is_allowed = is_allowed and not (tears_up and ticks == "none")
        if quotes and target:
            data["x.95"] = f"See {target.issued.number}."
            if target not in tears_up and (ticks == "all" or (ticks == "not asked" and target.issued.code != "oi-3")):
                tears_up.append(target)
        ends = {"not asked": None, "all": [paper.issued.number for paper in tears_up], "none": []}[ticks]
        request = {"code": code, "data": data, "post": post, "key": f"key {len(self.sent)}", "ends": ends}
        if self.attempt(lambda: self.send(request), is_allowed):
            self.papers.append(Paper(IssuedForm.objects.latest("pk"), request, tears_up))
            self.sent.append(self.papers[-1])

    def send(self, request):
        return issue_form(**request, by=None, at_standstill=True)

    @precondition(lambda self: self.sent)
    @rule(index=picks)
    def resend(self, index):
        paper = self.sent[index % len(self.sent)]
        assert (self.send(paper.request), IssuedForm.objects.count()) == (paper.issued, len(self.sent))

    @precondition(lambda self: any(not paper.is_with_driver for paper in self.papers))
    @rule(index=picks, by_hand=st.booleans())
    def read_back(self, index, by_hand):
        unread = [paper for paper in self.papers if not paper.is_with_driver]
        paper = unread[-1 - index % len(unread)]
        if self.attempt(
            lambda: record_read_back(paper.issued, by=None, handed_over=by_hand), not self.is_doomed(paper)
        ):
            paper.is_with_driver = True
            is_spent = paper.issued.code == "oi-4" and "x.95" not in paper.request["data"]
            self.papers = [other for other in self.papers if other not in paper.tears_up + [paper] * is_spent]

    @precondition(lambda self: self.papers)
    @rule(index=picks, ending=st.sampled_from(["annulled", "completed"]))
    def throw_away(self, index, ending):
        paper = self.pick(index)
        if self.attempt(lambda: end_form(paper.issued, ending, by=None, reason="So"), not self.is_doomed(paper)):
            self.papers.remove(paper)

    @precondition(lambda self: len(self.sent) == 2 and not self.stop_revokes)
    @rule()
    def let_a_stop_revoke(self):
        self.stop_revokes = change_settings(by=None, stop_revokes=True).stop_revokes

    @invariant()
    def the_register_shows_those_papers_and_the_train_is_no_freer(self):
        holding = holding_of("00413")
        is_stopped = any(paper.issued.code == "oi-3" for paper in self.papers)
        assert (holding.orders, holding.is_stopped) == ([paper.issued for paper in self.papers], is_stopped)
        for paper, order in zip(self.papers, holding.orders, strict=True):
            state = holding.standing_of(order).state
            assert (state == "ending") == self.is_doomed(paper)
            if order.code in AUTHORITIES:
                assert (state == "live") == (paper.is_with_driver and not is_stopped and not self.is_doomed(paper))
            else:
                assert state in ("live", "ending")
        live = set(search_register(by=None, status="live").values_list("pk", flat=True))
        assert live == {paper.issued.pk for paper in self.papers if not self.is_doomed(paper)}


def test_the_register_agrees_with_the_paper_in_the_drivers_hand(post):
    save_post("SB", "Southby", by=None)
    quick = settings(
        max_examples=8,
        stateful_step_count=20,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(Railway, settings=quick)
