"""A second save never undoes the first unseen, and an author is told when the text is not today's."""

import json

import pytest

from rulebook.editing.places import Place
from rulebook.editing.rules import move_rule
from rulebook.editions import outline_of
from rulebook.urgent.amending import start_amendment
from rulebook.visual.documents import document_of
from tests.books import draft, publish, rule_id
from tests.editing.test_editor_pages import editor, opened

TAB_A = {"roles": ["Driver"], "new_role": "Shunter", "number": "150", "title": "At the box"}


def shown(response):
    """The refused page's fields, as a browser would send them again."""
    fields = {field.name: field.value() for field in response.context["form"] if field.value()}
    return fields | {"seen": response.context["seen"]}


def said(edition):
    content = outline_of(edition).find("103").content
    return content.number, content.title, content.roles, content.text


@pytest.mark.parametrize("sends_the_refused_page", [True, False])
def test_all_four_changes_of_two_tabs_stand(client, author, book, sends_the_refused_page):
    edition, address = editor(client, author, book)
    fields = opened(client, address)
    client.post(address, fields | TAB_A)
    refused = client.post(address, mine := fields | {"text": "Call the signal cabin."})
    assert refused.status_code == 400
    assert "<ins>At the box</ins>" in refused.text
    assert "has the changes of both" in refused.text
    client.post(address, shown(refused) if sends_the_refused_page else mine | {"seen": refused.context["seen"]})
    assert said(edition) == ("150", "At the box", ("Driver", "Shunter"), "Call the signal cabin.")


def test_words_and_roles_are_merged_and_a_true_clash_is_named(client, author, book):
    edition, address = editor(client, author, book)
    fields = opened(client, address)
    client.post(address, fields | TAB_A | {"text": "Ring the signal box."})
    refused = client.post(address, fields | {"text": "Call the signal cabin.", "title": "Mine", "new_role": "Guard"})
    assert "You both changed: Title." in refused.text
    client.post(address, shown(refused))
    assert said(edition) == ("150", "Mine", ("Driver", "Shunter", "Guard"), "Ring the signal cabin.")


def test_a_clash_in_one_paragraph_does_not_take_back_the_others_speed_in_the_next(client, author, book):
    edition, address = editor(client, author, book)
    client.post(address, opened(client, address) | {"text": "Call the bx.\n\nRun at 40 km/h."})
    fields = opened(client, address)
    client.post(address, fields | {"text": "Call the box.\n\nRun at 25 km/h."})
    refused = client.post(address, fields | {"text": "Call the cabin.\n\nRun at 40 km/h."})
    assert "You both changed: Text." in refused.text
    client.post(address, shown(refused))
    assert said(edition)[3] == "Call the cabin.\n\nRun at 25 km/h."


def test_the_others_change_can_be_taken_back_once_it_has_been_seen(client, author, book):
    edition, address = editor(client, author, book)
    fields = opened(client, address)
    client.post(address, fields | TAB_A)
    client.post(address, shown(client.post(address, fields | {"text": "Wait."})) | {"title": ""})
    assert said(edition) == ("150", "", ("Driver", "Shunter"), "Wait.")


def test_a_third_save_in_between_is_merged_too(client, author, book):
    edition, address = editor(client, author, book)
    fields = opened(client, address)
    client.post(address, fields | TAB_A)
    refused = client.post(address, fields | {"text": "Wait."})
    client.post(address, opened(client, address) | {"title": "Third"})
    client.post(address, shown(client.post(address, shown(refused))))
    assert said(edition) == ("150", "Third", ("Driver", "Shunter"), "Wait.")


def test_a_move_in_the_meantime_is_no_clash_and_stands(client, author, book):
    edition, address = editor(client, author, book)
    fields = opened(client, address)
    move_rule(edition, rule_id(edition, "103"), Place("after", rule_id(edition, "105")), by=author)
    assert client.post(address, fields | {"text": "Wait."}).status_code == 302
    assert outline_of(edition).entries[-1].content.text == "Wait."


def test_the_visual_editors_typing_comes_back_when_the_sign_in_has_expired(client, author, book):
    _, address = editor(client, author, book)
    fields = opened(client, address) | {"document": json.dumps(document_of("An **hour** of work."))}
    client.logout()
    assert "An **hour** of work.</textarea>" in client.post(address, fields).text


def test_amending_says_when_the_text_is_a_future_editions(client, author, book):
    publish(book, "2098-01-01", {"OR.DEF.1": "Run at 25 km/h."}, label="Spring")
    edition, address = editor(client, author, book, "OR.DEF.1")
    for page in (address, f"/rules/{rule_id(edition, 'OR.DEF.1')}/amend"):
        text = client.get(page).text
        assert "edition Spring, which is published and comes into force on 2098-01-01" in text
        assert "<del>40</del><ins>25</ins>" in text
    rules = client.get(f"/drafts/{edition.pk}/write/").context["state"]["rules"]
    assert {rule["number"]: rule["coming"] for rule in rules if rule["coming"]} == {"OR.DEF.1": "Spring"}


def test_nothing_is_said_of_a_rule_that_reads_as_today(client, author, book):
    publish(book, "2098-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    client.force_login(author)
    for edition, number in ((draft(book, "2099-01-01", {}), "103"), (start_amendment(book, by=author), "OR.DEF.1")):
        assert "not in force yet" not in client.get(f"/drafts/{edition.pk}/rules/{rule_id(edition, number)}/").text
