import multiprocessing
import re

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connections

from forms.copies import differences, keep_copy, original_of, readable_copies
from forms.events import end_form, log_train, record_read_back
from forms.models import FormEvent, IssuedForm, Post
from forms.posts import save_post
from forms.register import entries
from rulebook.models import Seal
from rulebook.refusals import Refused
from rulebook.sealing import row_digest, row_name
from tests.forms.examples import EXAMPLES


def now(issued):
    return entries().get(pk=issued.pk)


def test_date_time_post_and_issuer_are_filled_in_by_the_clock_of_the_post(issue, set_clock):
    set_clock("2027-02-28T23:30")
    values = issue("oi-1").values
    assert [values[key] for key in "BDWYZ"] == ["2027-03-01", "Northby", "signaller", "00:30", "NB-0001"]


def test_each_post_counts_for_itself_and_a_refusal_leaves_no_gap(issue):
    save_post("sb", "Southby", by=None)
    first = issue("oi-1")
    with pytest.raises(Refused, match=r"B .*cannot be issued for a later day"):
        issue("oi-5", {"B": "2999-01-01"})
    assert [first.number, issue("oi-5").number, issue("oi-5", post="SB").number] == ["NB-0001", "NB-0002", "SB-0001"]


def test_a_dispatch_has_the_running_number_of_its_form_and_two_random_digits(issue):
    numbers = [issue(code).number for code in ("m40-telec-1", "m40-telec-2", "m40-telec-1")]
    assert re.fullmatch(r"1/\d\d 1/\d\d 2/\d\d", " ".join(numbers))


def test_a_resent_request_issues_once(issue):
    assert issue("oi-5", key="k") == issue("oi-5", key="k")
    with pytest.raises(Refused, match="already sent with other content, as Operational Instruction 5 NB-0001"):
        issue("oi-5", {"x.42": "80"}, key="k")
    assert IssuedForm.objects.count() == 1


def test_eight_processes_issuing_200_forms_get_200_consecutive_numbers(transactional_db, issue):
    context = multiprocessing.get_context("fork")
    start = context.Barrier(8)

    def work(worker):
        start.wait()
        for turn in range(25):
            issue("oi-3", {"A": f"T{worker}X{turn}"})
        issue("m40", key="all send this one")
        connections.close_all()

    connections.close_all()  # each process must open its own
    processes = [context.Process(target=work, args=[worker]) for worker in range(8)]
    for process in processes:
        process.start()
    for process in processes:
        process.join()
    assert [process.exitcode for process in processes] == [0] * 8
    numbers = IssuedForm.objects.filter(code="oi-3").order_by("number").values_list("number", flat=True)
    assert list(numbers) == [f"NB-{serial:04}" for serial in range(1, 201)]
    assert IssuedForm.objects.filter(code="m40").count() == 1


def test_only_a_form_issuer_issues_or_records(issue, driver):
    issued = issue("oi-1")
    for act in (
        lambda: issue("oi-1", by=driver),
        lambda: record_read_back(issued, by=driver),
        lambda: end_form(issued, "completed", by=driver),
        lambda: log_train(issued, "1", "approaching", by=driver),
    ):
        with pytest.raises(PermissionDenied):
            act()


def test_standstill_is_confirmed_unless_the_operator_switches_that_off(issue, administrator):
    with pytest.raises(Refused, match="Confirm that the train is at a standstill"):
        issue("oi-1", at_standstill=False)
    save_post("NB", "Northby", by=administrator, asks_standstill=False)
    assert issue("oi-1", at_standstill=False).number == "NB-0001"


def test_an_issuer_may_name_only_the_first_post(signaller):
    save_post("NB", "Northby", by=signaller)
    with pytest.raises(PermissionDenied):
        save_post("SB", "Southby", by=signaller)
    assert [post.code for post in Post.objects.all()] == ["NB"]


def test_a_closed_post_issues_nothing(issue):
    save_post("NB", "Northby", by=None, is_open=False)
    with pytest.raises(Refused, match="There is no open post “NB”"):
        issue("oi-1")


def test_an_issued_form_is_sealed_and_never_changes(issue, signaller):
    issued = issue("oi-1")
    record_read_back(issued, by=signaller, receiver="D204")
    sealed = {name: digest for seal in Seal.objects.all() for name, digest in seal.rows.items()}
    for row in (now(issued), now(issued).definition, FormEvent.objects.get()):
        assert sealed[row_name(row)] == row_digest(row)
        with pytest.raises(Refused, match="on the record"):
            row.save()
    assert now(issued).all_values["V"] == "D204"


def test_instruction_4_revokes_a_live_instruction_of_its_train_and_no_other(issue, signaller):
    first, second, other = issue("oi-1"), issue("oi-5"), issue("oi-5", {"A": "800"})
    revocation = issue("oi-4", {"4.11": "nb-1"})
    assert (now(first).status, now(first).ending.cause, now(second).status) == ("revoked", revocation, "live")
    assert revocation.values["4.11"] == "NB-0001"
    for number in (first.number, other.number, revocation.number, "NB-0099"):
        with pytest.raises(Refused, match=r"4\.11 .* is not a live instruction of this train\. It holds: NB-0002\."):
            issue("oi-4", {"4.11": number})
    record_read_back(revocation, by=signaller)
    assert now(revocation).status == "completed"


@pytest.mark.parametrize(
    ("text", "status"),
    [("Replaces NB-0001.", "superseded"), ("Replaces NB-00012", "live"), ("Stop at signal NB 1", "live")],
)
def test_quoting_a_number_under_additional_instructions_supersedes_it(issue, text, status):
    first = issue("oi-5")
    issue("oi-6", {"x.95": text})
    assert now(first).status == status


@pytest.mark.parametrize(("code", "status"), [*((f"oi-{n}", "revoked") for n in (1, 2, 7)), ("oi-5", "live")])
def test_instruction_3_is_revoked_by_a_1_2_or_7(issue, code, status):
    own, other = issue("oi-3"), issue("oi-3", {"A": "800"})
    issue(code)
    assert (now(own).status, now(other).status) == (status, "live")


def test_an_order_to_stand_still_is_not_lifted_unseen(issue):
    issue("oi-3")
    with pytest.raises(Refused, match="holds Operational Instruction 3 NB-0001, which this revokes"):
        issue("oi-1", seen_held=[])
    assert issue("oi-1", seen_held=["NB-0001"]).number == "NB-0002"


def test_a_form_ends_once_and_annulling_needs_a_reason(issue, signaller):
    issued = issue("oi-1")
    with pytest.raises(Refused, match="issue an Operational Instruction 4"):
        end_form(issued, "revoked", by=signaller, reason="No longer needed")
    with pytest.raises(Refused, match="Give the reason"):
        end_form(issued, "annulled", by=signaller, reason=" ")
    for _ in "twice":
        end_form(issued, "annulled", by=signaller, reason="Wrong train")
    with pytest.raises(Refused, match="already annulled"):
        end_form(issued, "completed", by=signaller)
    assert [(event.kind, event.reason) for event in now(issued).events.all()] == [("annulled", "Wrong train")]


def test_reading_back_a_dispatch_records_the_drivers_own_number(issue, signaller):
    issued = issue("m40-telec-1")
    for number in ("", "7"):
        with pytest.raises(Refused, match="driver_number"):
            record_read_back(issued, by=signaller, receiver_number=number)
    record_read_back(issued, by=signaller, receiver_number="07 / 31")
    assert now(issued).all_values["driver_number"] == "7/31"


def test_an_instruction_cannot_pass_to_another_driver(issue, signaller):
    with pytest.raises(Refused, match="was issued to D204"):
        record_read_back(issue("oi-1", {"V": "D204"}), by=signaller, receiver="D9")


def test_a_train_is_held_at_the_signal_until_it_acknowledges_or_is_cautioned(issue, signaller):
    broadcast = issue("gsmr-broadcast")
    for train in ("1A23", "2B45", "3C67"):
        log_train(broadcast, train, "approaching", by=signaller)
    log_train(broadcast, "1a23", "acknowledged", by=signaller)
    log_train(broadcast, "2B45", "cautioned", by=signaller)
    assert [(event.train, str(event)) for event in now(broadcast).trains] == [
        ("1A23", "Acknowledged (ST button)"),
        ("2B45", "Stopped and cautioned"),
        ("3C67", "Keep the protecting signal at danger"),
    ]
    with pytest.raises(Refused, match="First log 3C67"):
        end_form(broadcast, "completed", by=signaller)


def test_a_driver_keeps_a_copy_under_the_signallers_number(issue, driver, signaller, manager):
    issued = issue("backwards-movement")
    heard = {"A": "4711", "21.21": "mb 12", "21.22": "platform 2", "21.31": "15"}
    with pytest.raises(Refused, match=r"Z .* must be filled in"):
        keep_copy("backwards-movement", heard, by=driver)
    copy = keep_copy("backwards-movement", heard | {"Z": "NB-0001"}, by=driver)
    assert (original_of(copy), differences(copy, issued)) == (issued, ["21.31 (speed)"])
    assert [readable_copies(user).count() for user in (driver, manager, signaller)] == [1, 1, 0]
    assert original_of(keep_copy("oi-1", EXAMPLES["oi-1"] | {"Z": "X77"}, by=driver)) is None
    assert IssuedForm.objects.count() == 1


@pytest.mark.parametrize(
    ("heard", "fields"),
    [
        ({"A": "4 711", "C": "northby"}, []),
        ({"A": "4771"}, ["A (Train or shunting number)"]),
        ({"C": "Southby"}, ["C (Location of train)"]),
    ],
)
def test_a_copy_shows_a_misheard_train_or_current_place(issue, driver, heard, fields):
    said = {"C": "Northby", "1.11.2": "current"}
    issue("oi-1", said)
    copy = keep_copy("oi-1", EXAMPLES["oi-1"] | said | heard | {"Z": "nb-0001"}, by=driver)
    assert differences(copy, original_of(copy)) == fields
