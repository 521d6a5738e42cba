from dataclasses import replace
from io import BytesIO

import pytest
from django.core.exceptions import PermissionDenied
from PIL import Image

from rulebook.content import Content
from rulebook.editing.images import add_image
from rulebook.editing.numbering import next_number
from rulebook.editing.places import Place, one_step
from rulebook.editing.rules import NumberTaken, add_rule, delete_rule, move_rule, restore_rule, save_rule
from rulebook.editing.trail import saves_of
from rulebook.editing.versions import version_in
from rulebook.editions import changes_in, outline_of
from rulebook.models import Role, Rule, RuleVersion
from rulebook.refusals import Refused
from rulebook.roles import save_role
from tests.books import amend, draft, publish, rule_id


@pytest.fixture
def edition(book, author):
    return draft(book, "2099-01-01", {}, by=author)


def saves_in(edition):
    return RuleVersion.history.filter(edition_id=edition.pk)


def listed(edition):
    return [(change.entry.content.number, change.type) for change in changes_in(edition)]


def numbers_under(edition, number):
    outline = outline_of(edition)
    return [entry.content.number for entry in outline.children(outline.find(number))]


def png(colour):
    Image.new("RGB", (4, 4), colour).save(out := BytesIO(), "PNG")
    return out.getvalue()


def test_a_save_records_who_and_why(edition, author):
    version = version_in(edition, rule_id(edition, "103"))
    content = replace(version.content, text="Ring the signal box.")
    save_rule(edition, version.rule_id, content, by=author, seen=version.token, reason="Plainer")
    [save] = saves_in(edition)
    assert (save.history_user, save.history_change_reason, save.text) == (author, "Plainer", "Ring the signal box.")


def test_other_line_endings_leave_no_history(edition, author):
    amend(edition, {"103": "Stop.\nCall."}, author)
    amend(edition, {"103": "Stop. \r\nCall.\r\n"}, author)
    assert saves_in(edition).count() == 1


def test_text_and_roles_changed_together_are_one_save(edition, author):
    amend(edition, {"103": {"text": "Call.", "roles": ("Driver", "Signaller")}}, author)
    assert [save.roles for save in saves_in(edition)] == [["Driver", "Signaller"]]


def test_a_change_that_is_typed_back_leaves_the_edition_but_not_the_history(edition, author):
    amend(edition, {"103": "Wave."}, author)
    amend(edition, {"103": "Call the signal box."}, author)
    assert listed(edition) == []
    assert [save.text for save in saves_in(edition)] == ["Call the signal box.", "Wave."]


def test_a_reader_cannot_save(edition, driver):
    with pytest.raises(PermissionDenied):
        amend(edition, {"103": "Do as you like."}, driver)


def test_a_rule_over_the_size_limit_is_refused(edition, author):
    with pytest.raises(Refused, match="Rule 103: its text has 100,001 characters"):
        amend(edition, {"103": "x" * 100_001}, author)


def test_a_deleted_chapter_leaves_stubs_and_older_editions_whole(book):
    first = book.editions.get()
    second = publish(book, "2099-01-01", {"2": None})
    assert [entry.content.deleted for entry in outline_of(second)] == [False] * 5 + [True] * 7
    assert outline_of(first).find("103").content.text == "Call the signal box."


def test_a_rule_that_only_the_draft_had_leaves_no_stub_and_can_be_restored(edition, author):
    new = add_rule(edition, Content("106", "step", text="Log it."), Place("under", rule_id(edition, "100")), by=author)
    delete_rule(edition, new, by=author)
    assert outline_of(edition).find("106") is None
    restore_rule(edition, new, by=author)
    assert numbers_under(edition, "100")[-1] == "106"


def test_a_rule_deleted_in_a_published_edition_can_be_restored(book, author):
    publish(book, "2098-01-01", {"103": None})
    edition = draft(book, "2099-01-01", {})
    restore_rule(edition, rule_id(edition, "103"), by=author)
    assert outline_of(edition).find("103").content.text == "Call the signal box."
    assert listed(edition) == [("103", "added")]


def test_a_rule_under_a_deleted_one_cannot_be_restored_first(edition, author):
    amend(edition, {"100": None}, author)
    with pytest.raises(Refused, match="under 100, which is deleted"):
        restore_rule(edition, rule_id(edition, "103"), by=author)


def test_any_earlier_save_can_be_restored(edition, author):
    amend(edition, {"103": "One."}, author)
    amend(edition, {"103": "Two."}, author)
    restore_rule(edition, rule_id(edition, "103"), by=author, history_id=saves_in(edition).get(text="One.").history_id)
    assert outline_of(edition).find("103").content.text == "One."


def test_a_save_is_compared_with_its_own_draft_and_not_a_rival(book, edition, author):
    amend(edition, {"103": "Yearly."}, author)
    draft(book, "2098-01-01", {"103": "Urgent."}, author)
    amend(edition, {"103": "Yearly again."}, author)
    saves = saves_of(Rule.objects.get(pk=rule_id(edition, "103")))
    assert [(save.before and save.before.text, save.record.text) for save in saves] == [
        ("Yearly.", "Yearly again."),
        ("Call the signal box.", "Urgent."),
        ("Call the signal box.", "Yearly."),
        (None, "Call the signal box."),
    ]


def test_moving_one_rule_lists_that_rule_alone(edition, author):
    move_rule(edition, rule_id(edition, "105"), Place("before", rule_id(edition, "103")), by=author)
    assert numbers_under(edition, "100") == ["101", "102", "105", "103", "104"]
    [change] = changes_in(edition)
    assert (change.type, change.details[0].old, change.details[0].new) == (
        "moved",
        "after 104, under 100",
        "after 102, under 100",
    )


def test_a_rule_moved_down_and_up_again_is_no_change(edition, author):
    moved = rule_id(edition, "103")
    move_rule(edition, moved, one_step(edition, moved, "down"), by=author)
    assert numbers_under(edition, "100") == ["101", "102", "104", "103", "105"]
    move_rule(edition, moved, one_step(edition, moved, "up"), by=author)
    assert (listed(edition), outline_of(edition).find("103").changes) == ([], ())


def test_a_rule_cannot_be_moved_under_itself(edition, author):
    with pytest.raises(Refused, match="under itself"):
        move_rule(edition, rule_id(edition, "2"), Place("under", rule_id(edition, "103")), by=author)


def test_nesting_stops_at_twelve(edition, author):
    parent = rule_id(edition, "103")
    for depth in range(4, 13):
        parent = add_rule(edition, Content(f"D{depth}", text="Deep."), Place("under", parent), by=author)
    with pytest.raises(Refused, match="more than 12 deep"):
        add_rule(edition, Content("D13", text="Deep."), Place("under", parent), by=author)


def test_a_number_is_not_reused_by_accident(book, author):
    publish(book, "2098-01-01", {"103": {"number": "110"}})
    edition = draft(book, "2099-01-01", {})
    with pytest.raises(NumberTaken):
        add_rule(edition, Content("103", text="Another."), Place(), by=author)
    add_rule(edition, Content("103", text="Another."), Place(), by=author, reuse_number=True)
    assert outline_of(edition).find("103").content.text == "Another."


def test_renumbering_rewrites_the_rules_that_cite_it(edition, author):
    amend(edition, {"OR.DEF.1": {"number": "OR.DEF.20"}}, author)
    assert outline_of(edition).find("105").content.text == "Proceed as OR.DEF.20 says."
    assert listed(edition) == [("OR.DEF.20", "renumbered"), ("105", "changed")]
    assert outline_of(edition).find("OR.DEF.1").content.number == "OR.DEF.20"


@pytest.mark.parametrize(
    ("where", "number", "expected"),
    [("after", "OR.DEF.2", "OR.DEF.11"), ("under", "100", "106"), ("after", "2", "3"), ("under", "103", "106")],
)
def test_the_next_number_follows_the_pattern(edition, where, number, expected):
    assert next_number(edition, Place(where, rule_id(edition, number))) == expected


def test_decimal_numbers_go_on_under_their_parent_and_skip_those_of_rival_drafts(book, edition, author):
    chapter = add_rule(edition, Content("4", "heading", "Radio"), Place(), by=author)
    assert next_number(edition, Place("under", chapter)) == "4.1"
    add_rule(edition, Content("4.9", text="Nine."), Place("under", chapter), by=author)
    draft(book, "2098-01-01", {"4.10": "Ten."})
    assert next_number(edition, Place("under", chapter)) == "4.11"


def test_a_renamed_role_leaves_published_rules_as_they_were(book, administrator):
    role = save_role(Role.objects.get(name="Driver"), "Train driver", [], by=administrator)
    entry = outline_of(publish(book, "2099-01-01", {"104": "Dictate."})).find("103")
    assert (entry.content.roles, entry.role_ids, role.aliases) == (("Driver",), (role.pk,), ["Driver"])


def test_an_alias_in_any_case_is_the_same_role(book, administrator):
    role = save_role(Role.objects.get(name="Driver"), "Driver", ["Macchinista"], by=administrator)
    entry = outline_of(publish(book, "2099-01-01", {"104": {"roles": ("MACCHINISTA",)}})).find("104")
    assert (entry.content.roles, entry.role_ids) == (("Macchinista",), (role.pk,))


def test_two_roles_cannot_share_a_name(book, administrator):
    with pytest.raises(Refused, match="already names the role Signaller"):
        save_role(Role.objects.get(name="Driver"), "Driver", ["signaller"], by=administrator)


@pytest.mark.parametrize("data", [b"", b"<svg xmlns='http://www.w3.org/2000/svg'/>", png("red")[:40]])
def test_only_a_whole_png_or_jpeg_is_a_picture(book, author, data):
    with pytest.raises(Refused, match="not a whole PNG or JPEG"):
        add_image(book, data, by=author)


def test_a_picture_is_hidden_until_its_edition_is_published(client, book, author, driver):
    digest = add_image(book, png("red"), by=author).digest
    client.force_login(driver)
    draft(book, "2099-01-01", {"103": f"![Board](image:{digest})"})
    assert client.get(f"/books/RB/images/{digest}").status_code == 404
    publish(book, "2099-01-01", {"104": f"![Board](image:{digest})"})
    assert client.get(f"/books/RB/images/{digest}").content == png("red")
