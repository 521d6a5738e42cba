import pytest
from django.contrib.auth.models import User

from forms.loading import load_builtin_definitions
from lineside import demo
from lineside.demo import load_demo
from procedures.flows import calls_in, procedures_in
from rulebook.checks.book import check_edition
from rulebook.editing.books import create_book
from rulebook.editions import changes_in, outline_of
from rulebook.library import find_book, shelf_of
from rulebook.models import Book, EditionEvent
from rulebook.reading import roles_in
from rulebook.refusals import Refused


def test_the_demo_is_a_whole_clean_book_with_an_honest_record(db, client):
    load_builtin_definitions()
    User.objects.create_user("manager", password="my own")
    passwords = load_demo()
    shelf = shelf_of(find_book("DEMO"))
    editions = list(shelf.book.editions.order_by("pk"))
    outline = outline_of(editions[1])

    assert [shelf.standing(edition) for edition in editions] == ["past", "in_force", "future", "draft"]
    assert [finding.message for edition in editions for finding in check_edition(edition)] == []
    assert (len(outline), len(procedures_in(outline)), len(roles_in(outline))) == (272, 19, 6)
    assert [call for entry in outline for call in calls_in(outline, entry) if isinstance(call, str)] == []
    assert [(change.entry.content.number, change.type) for change in changes_in(editions[2])] == [
        ("OR.DEF.61", "changed"),
        ("GR.11", "changed"),
        ("2022", "added"),
        ("6038", "changed"),
    ]
    assert editions[0].images.count() == 2
    assert set(EditionEvent.objects.values_list("action", "by")) == {("started", None), ("published", None)}
    assert "Not for operational use" in client.get("/books/DEMO/").text

    assert list(passwords) == ["author", "approver", "driver", "signaller", "administrator"]
    assert User.objects.get(username="driver").check_password(passwords["driver"])
    assert User.objects.get(username="manager").check_password("my own")
    assert load_demo() == {}


def test_a_failed_load_leaves_nothing(db, monkeypatch):
    monkeypatch.setattr(demo, "_first_edition", lambda: b"")
    with pytest.raises(Refused):
        load_demo()
    assert not Book.objects.exists()


def test_somebody_elses_book_with_the_same_code_is_left_alone(db):
    create_book("demo", "Our own trial", by=None)
    with pytest.raises(Refused, match="another book has the code demo"):
        load_demo()
