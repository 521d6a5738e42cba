"""An operator's own versions of the forms."""

from datetime import date

import pytest

from forms import loading
from forms.catalogue import find_form, list_forms
from forms.loading import add_definition, builtin_definitions, load_builtin_definitions, preview_definition
from forms.models import Settings
from forms.register import entries, holding_of
from forms.shipped import example_source
from forms.tailoring import adapt_form, change_settings
from forms.wording import change_wording
from rulebook.refusals import Refused

PAST = date(2020, 1, 1)
OWN_3 = "code: oi-3\nbase: instruction\nnumber: 3\ntitle: Order 3\nbody: [{tick: 3.10, text: Stand.}]"


def test_the_orfs_field_d_is_about_the_train_and_issued_forms_keep_their_version(issue):
    before = issue("oi-1")
    add_definition(example_source(), PAST, by=None)
    after = issue("oi-1")
    assert (entries().get(pk=before.pk).values["D"], "D" in after.values) == ("Northby", False)
    assert (after.form.blanks["D"].label[:5], find_form("oi-1", by=None).has_builtin_wording) == ("Track", True)


def test_an_operators_own_3_stops_the_train_without_saying_so_and_outlasts_an_upgrade(issue, monkeypatch):
    add_definition(OWN_3, PAST, by=None)
    content = next(content for code, content, _ in builtin_definitions() if code == "oi-3")
    monkeypatch.setattr(loading, "builtin_definitions", lambda: [("oi-3", content.replace("End the", "Close the"), "")])
    load_builtin_definitions()
    assert (issue("oi-3").title, holding_of("4711").is_stopped) == ("Order 3", True)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("effect: frees", "Line 6: effect cannot be “frees”"),
        ("hide: A", "Line 6: “A” cannot be hidden"),
        ("settles: [{topic: speed, by: x.42}]", "Line 6: there is no tick or blank “x.42”"),
        ("kind: record", "Line 6: oi-3 is of the kind `instruction`"),
    ],
)
def test_a_faulty_definition_is_refused_with_its_line(more, message):
    with pytest.raises(Refused, match=message):
        preview_definition(f"{OWN_3}\n{more}", by=None)


def test_hidden_fields_leave_the_form_from_their_date_and_can_come_back(issue):
    change_wording("oi-1", {"x.25": "No need to run on sight."}, PAST, by=None)
    adapt_form("oi-1", PAST, by=None, hide=["x.25", "x.30", "1.11.1", "x.44"])
    version = find_form("oi-1", by=None)
    assert not {"x.25", "x.30", "x.31", "1.11.1", "x.44"} & set(version.form.owners)
    assert ("x.25" in find_form("oi-1", date(2019, 1, 1), by=None).form.owners, version.has_builtin_wording) == (1, 0)
    with pytest.raises(Refused, match=r"1\.11\.2 .* is needed"):
        issue("oi-1", {"1.11.2": ""})
    adapt_form("oi-1", PAST, by=None)
    assert issue("oi-1", {"x.25": True}).summary.endswith("No need to run on sight.")


@pytest.mark.parametrize(
    ("code", "changes", "message"),
    [
        ("oi-5", {"hide": ["x.41"]}, "could not be filled in with these hidden: x.41"),
        ("oi-4", {"hide": ["4.10"]}, "^“4.10” cannot be hidden"),
        ("backwards-movement", {"hide": ["21.11"]}, "could not be filled in"),
        ("oi-1", {"number": "30"}, "Only a national instruction"),
        ("backwards-movement", {"number": "9"}, "from 21 to 999"),
        ("oi-1", {}, "Nothing was saved"),
    ],
)
def test_a_form_is_not_adapted_into_one_that_cannot_work(post, code, changes, message):
    with pytest.raises(Refused, match=message):
        adapt_form(code, PAST, by=None, **changes)


def test_a_renumbered_form_prints_new_codes_and_takes_both(client, issue, administrator):
    client.force_login(administrator)
    for number in ("24", "25"):
        seen = find_form("backwards-movement", by=None).definition.stamp.hex
        client.post("/forms/backwards-movement/fields", {"number": number, "valid_from": "2020-01-01", "seen": seen})
    page = client.get("/forms/backwards-movement/").text
    assert ("25.31" in page, "21.31" in page, "Built-in wording" in page) == (True, False, True)
    with pytest.raises(Refused, match=r"25\.31 \(speed\): 30 km/h is too high"):
        issue("backwards-movement", {"21.31": "30"})
    assert issue("backwards-movement", {"25.22": "platform 2"}).values["21.22"] == "platform 2"


def test_a_form_that_is_switched_off_is_not_listed_or_issued_but_stays_in_the_register(client, issue, administrator):
    issued = issue("oi-9", key="k")
    client.force_login(administrator)
    sent = {"listed": ["oi-8", "oi-9"], "in_use": "oi-8", "quoting_supersedes": "on", "seen": "0", "reason": "Diesel"}
    client.post("/forms/settings", sent)
    assert ("oi-9" in [each.code for each in list_forms(by=None)], issue("oi-9", key="k")) == (False, issued)
    with pytest.raises(Refused, match="Operational Instruction 9 is switched off"):
        issue("oi-9")
    assert "Someone changed the settings" in client.post("/forms/settings", sent | {"stop_revokes": "on"}).text
    assert "Diesel" in client.get("/forms/settings").text
    change_settings(by=None, switched_off=[])
    assert (issue("oi-9").number, Settings.objects.count()) == ("NB-0002", 2)
