from datetime import date
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from lxml import html

from lineside.record.verifying import verify_record
from rulebook import publishing
from rulebook.content import Content
from rulebook.editing.conflicts import conflicts_in
from rulebook.editing.drafts import describe_draft
from rulebook.editing.places import Place
from rulebook.editing.rules import add_rule
from rulebook.editions import changes_in, outline_of
from rulebook.library import shelf_of
from rulebook.models import Edition, RuleVersion
from rulebook.publishing import digest_edition, publish_edition, publish_without_review, withdraw_edition
from rulebook.refusals import Refused
from rulebook.review import approve_edition, submit_for_review
from rulebook.urgent.amending import settle_clash
from rulebook.urgent.carrying import carries_of
from tests.books import amend, draft, publish, rule_id, text_of
from tests.briefings.doing import acknowledge, owed, urgent

DAYS = ("2027-01-31", "2027-02-01", "2027-03-01", "2027-04-01")


@pytest.fixture(autouse=True)
def later(book, set_clock):
    set_clock("2027-02-01")
    second = publish(book, "2027-03-01", {"OR.DEF.1": "Run at 25 km/h.", "105": {"number": "106"}})
    return second, publish(book, "2027-04-01", {"OR.DEF.1": "Creep at 25 km/h.", "OR.DEF.2": None})


def texts(book, number):
    return [text_of(book, number, day) for day in DAYS]


def clashes(amendment):
    return [(carry.edition.label, rule.name) for carry in carries_of(amendment) for rule in carry.clashes]


def settle(amendment, choice):
    carry = next(carry for carry in carries_of(amendment) if carry.clashes)
    rule = carry.clashes[0]
    settle_clash(amendment, carry.edition.pk, rule.rule_id, choice, by=None, seen=rule.token)


def test_one_approval_puts_it_in_force_and_into_the_later_editions(book, later, author, approver, client, driver):
    acknowledge(client, driver)
    head, first = verify_record().head, list(RuleVersion.objects.filter(edition__sequence=1).order_by("pk").values())
    amendment = urgent(book, {"103": "Wave.", "105": "Proceed on sight."}, by=author)
    assert outline_of(amendment).find("OR.DEF.1").content.text == "Run at 40 km/h."
    submit_for_review(amendment, by=author)
    approve_edition(amendment, by=approver, seen_digest=digest_edition(amendment))
    publish_edition(amendment, by=approver)
    assert texts(book, "103") == ["Call the signal box.", "Wave.", "Wave.", "Wave."]
    assert texts(book, "105")[1:] == ["Proceed on sight."] * 3
    editions = shelf_of(book).editions
    assert [edition.label for edition in editions] == ["1", "U3", "2", "3"]
    assert [edition.digest for edition in editions[2:]] == [digest_edition(edition) for edition in editions[2:]]
    assert [(c.entry.content.number, c.type) for c in changes_in(editions[2])] == [
        ("OR.DEF.1", "changed"),
        ("106", "renumbered"),
    ]
    assert "U3, approved by approver, changed 103, 106 here" in later[0].events.get(action="carried").note
    assert list(RuleVersion.objects.filter(edition__sequence=1).order_by("pk").values()) == first
    assert verify_record(head).problems == []
    assert owed(client, driver) == [("103", "Changed"), ("105", "Changed"), ("106", "Changed")]


def test_a_clash_stops_it_until_the_author_has_settled_it_edition_by_edition(book, author, client):
    amendment = urgent(book, {"OR.DEF.1": "Run at 40 km/h. Sound the horn."}, by=author)
    with pytest.raises(Refused, match=r"clashes with edition 2 over OR\.DEF\.1"):
        submit_for_review(amendment, by=author)
    client.force_login(author)
    for _ in range(2):
        (form,) = html.fromstring(client.get(f"/drafts/{amendment.pk}/").text).xpath("//form[.//@value='written']")
        client.post(form.action, dict(form.form_values()) | {"choice": "written"})
    publish_without_review(amendment)
    assert texts(book, "OR.DEF.1")[2:] == ["Run at 25 km/h. Sound the horn.", "Creep at 25 km/h. Sound the horn."]
    assert "Settled by the author" in client.get(f"/drafts/{amendment.pk}/").text
    assert verify_record().problems == []


def test_keeping_the_later_text_asks_nobody_to_acknowledge_it_again(book, client, driver):
    acknowledge(client, driver)
    amendment = urgent(book, {"OR.DEF.1": "Run at 10 km/h."})
    settle(amendment, "edition")
    publish_without_review(amendment)
    assert texts(book, "OR.DEF.1")[1:] == ["Run at 10 km/h.", "Run at 25 km/h.", "Creep at 25 km/h."]
    assert owed(client, driver) == [("OR.DEF.1", "Changed")]


def test_the_approval_covers_how_it_carries(book, later, author, approver):
    amendment = urgent(book, {"OR.DEF.2": "Watch both lines."}, by=author)
    assert clashes(amendment) == [("3", "OR.DEF.2")]  # which deletes the rule
    settle(amendment, "amendment")
    submit_for_review(amendment, by=author)
    seen = digest_edition(amendment)
    (rule,) = carries_of(amendment)[1].rules
    settle_clash(amendment, later[1].pk, rule.rule_id, "edition", by=author, seen=rule.token)
    with pytest.raises(Refused, match="changed while"):
        approve_edition(amendment, by=approver, seen_digest=seen)
    approve_edition(amendment, by=approver, seen_digest=digest_edition(amendment))
    withdraw_edition(later[1], "Not ready.", by=None)
    with pytest.raises(Refused, match="not been approved"):
        publish_edition(amendment, by=approver)


def test_a_settlement_lapses_when_the_amendment_changes_again(book):
    amendment = urgent(book, {"OR.DEF.1": "Run at 10 km/h."})
    settle(amendment, "edition")
    assert (clashes(amendment), clashes(amend(amendment, {"OR.DEF.1": "Stop."}))) == ([], [("2", "OR.DEF.1")])


def test_a_fault_that_only_the_two_make_together_is_a_clash(book):
    publish(book, "2027-05-01", {"100": None})
    amendment = urgent(book, {})
    add_rule(
        amendment, Content("110", "note", text="Mind the gap."), Place("under", rule_id(amendment, "100")), by=None
    )
    assert clashes(amendment) == [("4", "110")]
    settle(amendment, "deleted")
    publish_without_review(amendment)
    assert [text_of(book, "110", day) for day in ("2027-04-30", "2027-05-01")] == ["Mind the gap.", ""]
    assert verify_record().problems == []


def test_open_drafts_conflict_only_where_they_changed_the_same_text(book):
    changes = ({"OR.DEF.1": "Stop."}, {"103": {"roles": ("Driver", "Signaller")}}, {"103": "Shout."})
    drafts = [draft(book, "2027-06-01", each) for each in changes]
    publish_without_review(urgent(book, {"103": "Wave."}))
    assert [len(conflicts_in(each)) for each in drafts] == [0, 0, 1]
    content = outline_of(drafts[1]).find("103").content
    assert (content.text, content.roles) == ("Wave.", ("Driver", "Signaller"))


def test_a_later_edition_can_still_be_withdrawn_and_published_again(book, later):
    amendment = urgent(book, {"OR.DEF.1": "Run at 10 km/h."})
    settle(amendment, "amendment")
    settle(amendment, "edition")
    publish_without_review(amendment)
    for edition in later[::-1]:
        withdraw_edition(edition, "Not ready.", by=None)
    for edition in later:
        publish_without_review(edition)
    assert texts(book, "OR.DEF.1")[1:] == ["Run at 10 km/h.", "Run at 10 km/h.", "Creep at 25 km/h."]
    assert verify_record().problems == []


def test_it_never_goes_below_an_edition_that_has_come_into_force(book, set_clock):
    amendment = urgent(book, {"103": "Wave."})
    Edition.objects.filter(pk=amendment.pk).update(is_imported=True)
    set_clock("2027-03-01")
    with pytest.raises(Refused, match="has gone by"):
        publish_without_review(amendment)
    describe_draft(amendment, "U", date(2027, 3, 1), "", by=None)
    publish_without_review(amendment)
    assert [edition.label for edition in shelf_of(book).editions] == ["1", "2", "U", "3"]


def test_a_failure_half_way_leaves_all_as_it_was(book, monkeypatch):
    amendment = urgent(book, {"105": "Proceed on sight."})
    before = list(Edition.objects.order_by("pk").values())
    monkeypatch.setattr(publishing, "index_publication", lambda book: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        publish_without_review(amendment)
    assert (list(Edition.objects.order_by("pk").values()), verify_record().problems) == (before, [])
    assert set(texts(book, "105")) == {"Proceed as OR.DEF.1 says."}


def test_it_is_started_from_a_rule_or_made_of_a_draft_that_is_dated_too_early(book, later, client, author):
    client.force_login(author)
    assert "Amend urgently" in client.get("/books/RB/rules/103").text
    editor = client.post("/books/RB/urgent-amendment", {"rule": rule_id(later[0], "OR.DEF.1")}, follow=True)
    assert ("1-U1" in editor.text, "Run at 40 km/h." in editor.text) == (True, True)
    early = draft(book, "2027-02-10", {"103": "Wave."}, by=author)
    assert "Make it an urgent amendment" in client.get(f"/drafts/{early.pk}/").text
    assert "Goes on as amended" in client.post(f"/drafts/{early.pk}/urgent", follow=True).text


def import_urgently(tmp_path, old, new):
    call_command("export_book", "RB", "--format", "markdown", "-o", str(file := tmp_path / "rb.md"), stdout=StringIO())
    file.write_text(file.read_text().replace(old, new))
    call_command("import_book", str(file), "--book", "RB", "--urgent", "--publish", stdout=StringIO())


def test_a_file_is_imported_as_an_urgent_amendment(book, tmp_path):
    import_urgently(tmp_path, "Call the signal box.", "Wave.")
    assert (texts(book, "103")[1:], texts(book, "OR.DEF.1")[3]) == (["Wave."] * 3, "Creep at 25 km/h.")


def test_a_file_that_clashes_is_refused_whole(book, tmp_path):
    with pytest.raises(CommandError, match=r"clashes with edition 2 over OR\.DEF\.1"):
        import_urgently(tmp_path, "Run at 40 km/h.", "Run at 10 km/h.")
    assert book.editions.count() == 3
