"""What the chapter page asks of the server."""

import json
from pathlib import Path

import pytest

from rulebook.editing.versions import version_in
from rulebook.editions import outline_of
from rulebook.models import RuleVersion
from rulebook.publishing import publish_without_review
from rulebook.views.authoring.chapter_page import SCRIPTS
from rulebook.visual.caret import CARET, offset_of_caret
from rulebook.visual.documents import document_of
from tests.books import amend, draft, rule_id
from tests.visual.texts import text_nodes


@pytest.fixture
def edition(book, author, client):
    client.force_login(author)
    return draft(book, "2099-01-01", {}, is_imported=True)


@pytest.fixture
def ask(client, edition):
    return lambda what, **values: client.post(f"/drafts/{edition.pk}/write/{what}", values).json()


def as_opened(client, edition, number):
    rules = client.get(f"/drafts/{edition.pk}/write/{rule_id(edition, number)}").context["state"]["rules"]
    rule = next(rule for rule in rules if rule["number"] == number)
    fields = {name: rule[name] for name in ("number", "kind", "title", "roles", "seen")}
    return fields | {"rule": rule["id"], "opened": rule["text"], "document": json.dumps(rule["document"])}


def chosen(edition, *numbers):
    return [f"{(pk := rule_id(edition, number))}:{version_in(edition, pk).token}" for number in numbers]


def test_saving_a_rule_as_it_was_opened_leaves_no_history(client, edition, ask):
    amend(edition, {"103": {"text": "<b>Call</b>\n* the  box", "symbol": "system"}})
    ask("save", **as_opened(client, edition, "103"))
    assert RuleVersion.history.filter(edition_id=edition.pk).count() == 1


def test_an_overtaken_save_is_refused_and_answered_with_both_changes(client, edition, ask):
    mine = as_opened(client, edition, "103") | {"document": json.dumps(document_of("Call the signal cabin."))}
    amend(edition, {"103": {"title": "Theirs", "roles": ("Signaller",)}})
    answer = ask("save", **mine)
    assert outline_of(edition).find("103").content.text == "Call the signal box."
    assert [answer["merged"][name] for name in ("title", "roles", "text")] == [
        *("Theirs", ["Signaller"], "Call the signal cabin.")
    ]


def test_roles_are_not_set_on_a_rule_that_changed_unseen(edition, ask):
    seen = chosen(edition, "103", "104")
    amend(edition, {"104": "Other words."})
    assert "changed by another save" in ask("reshape", verb="roles", chosen=seen, roles="Guard")["error"]
    assert outline_of(edition).find("103").content.roles == ("Driver",)


def test_several_rules_move_together_or_not_at_all(edition, ask):
    listed = ask("reshape", verb="move", chosen=chosen(edition, "104", "105"), before=rule_id(edition, "103"))
    assert [rule["number"] for rule in listed["rules"]][-3:] == ["104", "105", "103"]
    assert "error" in ask("reshape", verb="move", chosen=chosen(edition, "101", "2"), under=rule_id(edition, "103"))
    assert outline_of(edition).find("101").parent_id == rule_id(edition, "100")


@pytest.mark.parametrize(
    ("text", "word", "rest"),
    [
        ("Stop.\nThen __wait__ there.", "Then", "Then __wait__ there."),
        ("Stop:\n\na) **look** left\nb) go", "look", "a) **look** left\nb) go"),
        ("🚂 Stop, <b>then wait</b>.", "wait", "wait</b>."),
    ],
)
def test_the_caret_is_found_in_the_stored_text(text, word, rest):
    document = document_of(text)
    node = next(node for node in text_nodes(document) if word in node["text"])
    node["text"] = node["text"].replace(word, CARET + word)
    assert text[offset_of_caret(document, text) :] == rest


@pytest.mark.parametrize("what", ["offer", "save", "numbers", "reshape", "markdown", "decision"])
def test_nonsense_is_answered_and_changes_nothing(edition, ask, what):
    for verb in ("move", "nest", "kind", "split", "join", "restore", "renumber", "paste", "fly"):
        answer = ask(what, verb=verb, rule="x", chosen=["x", "9" * 30], after="0.5", document="{", kind="?")
        assert "error" in answer or what == "offer"
    assert not edition.versions.exists()


def test_a_published_edition_is_not_written_in(client, edition, ask):
    fields = as_opened(client, amend(edition, {"104": "Dictate."}), "103")
    publish_without_review(edition)
    assert "is published" in ask("save", **fields | {"title": "Late"})["error"]
    assert client.get(f"/drafts/{edition.pk}/write/").url == f"/drafts/{edition.pk}/"


def test_the_page_names_every_script_that_it_imports():
    static = Path(__file__).parents[2] / "static"
    found = {
        f"js/{folder}/{path.name}" for folder in ("writing", "chapter") for path in (static / "js" / folder).iterdir()
    }
    assert set(SCRIPTS) == found - {"js/writing/form.js", "js/chapter/main.js"}


def test_a_table_too_large_for_the_visual_editor_is_left_to_markdown(client, edition, ask):
    text = "|a" * 300 + "|\n|-|\n" + "b|\n" * 300
    assert as_opened(client, amend(edition, {"103": text}), "103")["document"] == "null"
    assert "301 rows of 300 cells" in ask("document", text=text)["error"]
