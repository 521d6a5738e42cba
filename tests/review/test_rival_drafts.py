import pytest

from rulebook.editing.conflicts import conflicts_in
from rulebook.editing.drafts import describe_draft, discard_draft
from rulebook.editing.merging import merged_text
from rulebook.editing.rules import restore_rule
from rulebook.editions import changes_in, outline_of
from rulebook.models import Edition, EditionEvent, Rule, RuleVersion
from rulebook.publishing import publish_without_review, withdraw_edition
from rulebook.refusals import Refused
from rulebook.review import submit_for_review
from tests.books import amend, draft, publish, text_of


def test_the_yearly_draft_inherits_an_urgent_amendment(book):
    yearly = draft(book, "2099-12-01", {"103": "Yearly."})
    outline_of(yearly)
    publish(book, "2099-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    assert outline_of(yearly).find("OR.DEF.1").content.text == "Run at 25 km/h."
    assert ([c.entry.content.number for c in changes_in(yearly)], conflicts_in(yearly)) == (["103"], [])


@pytest.mark.parametrize(
    ("keep", "text"), [("ours", "Run at 30 km/h."), ("theirs", "Run at 25 km/h."), ("merged", "Run at 20 km/h.")]
)
def test_where_both_touched_a_rule_the_author_sees_all_three_and_must_choose(client, book, author, keep, text):
    yearly = draft(book, "2099-12-01", {"OR.DEF.1": "Run at 30 km/h.", "103": "Yearly."})
    publish(book, "2099-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    with pytest.raises(Refused, match=r"also changed OR\.DEF\.1"):
        submit_for_review(yearly, by=author)
    client.force_login(author)
    address = f"/drafts/{yearly.pk}/conflicts"
    page = client.get(address).text
    assert all(shown in page for shown in ("Run at 40 km/h.", "<ins>25</ins>", "<ins>30</ins>"))
    [conflict] = conflicts_in(yearly)
    client.post(
        address, {"rule": conflict.ours.rule_id, "seen": conflict.token, "keep": keep, "text": "Run at 20 km/h."}
    )
    submit_for_review(yearly, by=author)
    assert outline_of(yearly).find("OR.DEF.1").content.text == text


def test_a_future_edition_is_withdrawn_on_the_record_to_make_way(book, author):
    yearly = publish(book, "2099-12-01", {"103": "Yearly."})
    withdraw_edition(yearly, "An urgent amendment comes first.", by=author)
    publish(book, "2099-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    assert text_of(book, "103", on="2099-12-01") == "Call the signal box."
    assert [event.action for event in yearly.events.all()] == ["started", "published", "withdrawn"]
    with pytest.raises(Refused, match="stays on the record"):
        discard_draft(yearly, by=author)


def test_a_draft_that_built_on_a_withdrawn_edition_does_not_smuggle_it_out(book, author):
    withdrawn = publish(book, "2099-01-01", {"103": "Not approved any more."})
    later = draft(book, "2099-12-01", {"103": {"roles": ("Signaller",)}})
    withdraw_edition(withdrawn, "Wrong.", by=author)
    assert [conflict.theirs.text for conflict in conflicts_in(later)] == ["Call the signal box."]


def test_an_edition_cannot_be_withdrawn_from_its_first_day_on(book, author, set_clock):
    edition = publish(book, "2099-01-01", {"103": "Ring."})
    set_clock("2099-01-01T00:00")
    with pytest.raises(Refused, match="has come into force"):
        withdraw_edition(edition, "Too late.", by=author)


def test_an_edition_that_another_builds_on_cannot_be_withdrawn(book, author):
    first = publish(book, "2099-01-01", {"103": "Ring."})
    publish(book, "2099-02-01", {"104": "Dictate."})
    with pytest.raises(Refused, match="3 builds on 2"):
        withdraw_edition(first, "No.", by=author)


def edit_and_save(row, **changes):
    vars(row).update(changes)
    row.save()


@pytest.mark.parametrize(
    "attempt",
    [
        lambda e: amend(e, {"103": "Changed."}),
        lambda e: amend(e, {"103": None}),
        lambda e: amend(e, {"900": "Added."}),
        lambda e: describe_draft(e, "1", None, "", by=None),
        lambda e: discard_draft(e, by=None),
        lambda e: edit_and_save(e, label="other"),
        lambda e: edit_and_save(e.versions.first(), text="Changed."),
        lambda e: e.versions.first().delete(),
        lambda e: e.versions.update(text="Changed."),
        lambda e: RuleVersion.objects.all().delete(),
        lambda e: RuleVersion.objects.create(edition=e, rule=Rule.objects.create(book=e.book, key="~x"), text="Added."),
        lambda e: Edition.objects.update(summary="Changed."),
        lambda e: EditionEvent.objects.all().delete(),
    ],
)
def test_what_has_been_in_force_cannot_be_changed_by_any_path(book, attempt):
    with pytest.raises(Refused):
        attempt(book.editions.get())


def test_a_merger_keeps_what_only_the_published_edition_changed(client, book, author):
    yearly = draft(book, "2099-12-01", {"103": {"text": "Ring the box.", "title": "Calling"}})
    publish(book, "2099-01-01", {"103": {"roles": ("Driver", "Signaller")}})
    [conflict] = conflicts_in(yearly)
    client.force_login(author)
    choice = {"rule": conflict.ours.rule_id, "seen": conflict.token, "keep": "merged", "text": "Ring the box."}
    client.post(f"/drafts/{yearly.pk}/conflicts", choice)
    content = outline_of(yearly).find("103").content
    assert (content.text, content.title, content.roles) == ("Ring the box.", "Calling", ("Driver", "Signaller"))


def test_a_draft_can_take_back_a_change_that_it_shared_with_an_urgent_amendment(book):
    yearly = draft(book, "2099-12-01", {"OR.DEF.1": "Run at 25 km/h."})
    publish(book, "2099-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    amend(yearly, {"OR.DEF.1": "Run at 40 km/h."})
    assert (outline_of(yearly).find("OR.DEF.1").content.text, conflicts_in(yearly)) == ("Run at 40 km/h.", [])


def test_a_new_rule_that_a_rival_draft_published_first_is_deleted_with_a_stub(book):
    yearly, urgent = draft(book, "2099-12-01", {"900": "Sound the horn."}), draft(book, "2099-01-01", {})
    save = RuleVersion.history.get(number="900")
    restore_rule(urgent, save.rule_id, by=None, history_id=save.history_id)
    publish_without_review(urgent)
    assert outline_of(amend(yearly, {"900": None})).find("900").content.deleted


@pytest.mark.parametrize(
    ("theirs", "ours", "both"),
    [
        ("Run at 25 km/h to the marker.", "Run at 40 km/h to the signal.", "Run at 25 km/h to the signal."),
        ("Run at 25 km/h to the marker.", "Run at 25 km/h to the signal.", "Run at 25 km/h to the signal."),
        ("Run at 25 km/h to the marker.", "Run at 30 km/h to the marker.", None),
        ("Run at 25 km/h to the marker.", "Run at 40 mph to the marker.", None),
    ],
)
def test_changes_to_different_words_are_offered_together(theirs, ours, both):
    assert merged_text("Run at 40 km/h to the marker.", theirs, ours) == both


def test_typing_the_old_text_back_during_a_conflict_is_kept_as_the_drafts_choice(book):
    yearly = draft(book, "2099-12-01", {"OR.DEF.1": "Run at 30 km/h."})
    publish(book, "2099-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    amend(yearly, {"OR.DEF.1": "Run at 40 km/h."})
    assert [(conflict.ours.text, conflict.theirs.text) for conflict in conflicts_in(yearly)] == [
        ("Run at 40 km/h.", "Run at 25 km/h.")
    ]
