"""Odd train numbers, revocations that cannot stand, and an operator's definitions that differ much from ours."""

from datetime import date

import pytest

from forms.events import record_read_back
from forms.issuing import issue_form
from forms.loading import add_definition, preview_definition
from forms.register import held_by, holding_of
from forms.tailoring import change_settings
from rulebook.refusals import Refused

PAST = date(2020, 1, 1)
OWN = "code: oi-{0}\nbase: instruction\nnumber: {0}\ntitle: Order {0}\n"
LINE_4 = "body:\n- {line: which, text: 'Drop {4.11}.', blanks: {4.11: {type: identifier, role: revokes}}}\n- use: more"


@pytest.mark.parametrize("typed", ["\uff14\uff17\uff11\uff11", "\u0660\u0664\u0667\u0661\u0661"])
def test_digits_from_another_keyboard_name_the_same_train(issue, typed):
    issue("oi-1")
    issue("oi-3", {"A": typed})
    assert [each.state for each in holding_of("4711").standings] == ["live", "suspended"]


def test_such_digits_as_release_1_0_0_stored_them_are_still_found(issue, monkeypatch):
    monkeypatch.setattr("forms.issuing.train_key", str)
    stop = issue("oi-3", {"A": "\uff14\uff17"})
    assert list(held_by("\uff14\uff17")) == [stop]


def test_a_refused_revocation_never_says_that_a_stopped_train_holds_nothing(issue):
    issue("oi-3")
    issue("oi-4")
    with pytest.raises(Refused, match=r"train\. Held, but not open to revocation: NB-0001, NB-0002\. NB-0002 ends"):
        issue("oi-4")
    with pytest.raises(Refused, match="NB-0002 is a revocation: if the driver does not have it, annul it"):
        issue("oi-4", {"4.11": "NB-0002"})
    dispatch = issue("m40-telec-2", {"train": "4711"})
    with pytest.raises(Refused, match="is not an Operational Instruction"):
        issue("oi-4", {"4.11": dispatch.number})


@pytest.mark.parametrize(("more", "held"), [({}, []), ({"x.95": "Sound the horn."}, ["NB-0002"])])
def test_an_operators_4_without_a_tick_stays_only_if_it_orders_more(issue, more, held):
    add_definition(OWN.format(4) + LINE_4, PAST, by=None)
    issue("oi-5")
    revocation = issue_form("oi-4", {"A": "4711", "4.11": "NB-0001"} | more, post="NB", by=None, at_standstill=True)
    record_read_back(revocation, by=None)
    assert [each.number for each in held_by("4711")] == held


@pytest.mark.parametrize(
    ("number", "effect", "refusal"),
    [
        (3, "effect: restricts\n", "Line 5: the `effect` of an instruction 3 is `stops`"),
        (1, "effect: instructs\n", "Line 5: the `effect` of an instruction 1 is `authorises`"),
        (4, "", "needs a blank with `role: revokes`"),
    ],
)
def test_a_definition_that_would_show_a_train_freer_is_refused(db, number, effect, refusal):
    with pytest.raises(Refused, match=refusal):
        preview_definition(f"{OWN.format(number)}{effect}body: [{{tick: {number}.10, text: Do so.}}]", by=None)


def test_an_operators_telec_under_other_codes_is_suspended_by_a_stop(issue):
    blanks = "{train: {type: train, role: train}, number: {type: dispatch, role: number}}"
    head = f"code: m40-telec-2\nkind: dispatch\ntitle: Own\nhead: [{{line: top, blanks: {blanks}}}]\n"
    add_definition(head + "body: [{tick: P, text: Partite.}]", PAST, by=None)
    issue_form("m40-telec-2", {"train": "4711", "P": True}, post="NB", by=None)
    issue("oi-3")
    assert [each.state for each in holding_of("4711").standings] == ["live", "suspended"]


def test_superseding_is_not_offered_where_a_quotation_ends_nothing(issue, client, signaller):
    client.force_login(signaller)
    page = issue("oi-5").get_absolute_url()
    assert ">Supersede<" in client.get(page).text
    change_settings(by=None, quoting_supersedes=False)
    assert ">Supersede<" not in client.get(page).text
