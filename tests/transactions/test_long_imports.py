"""An import is all or nothing, and keeps no signaller waiting."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from django.db import connection, transaction

from lineside.record.tables import dump_tables
from lineside.record.verifying import verify_record
from rulebook.editions import outline_of
from rulebook.importing import books
from rulebook.integrity.alarms import standing_alarms
from rulebook.library import edition_in_force, find_book
from rulebook.models import Book, Role
from rulebook.sealing import seal
from rulebook.transactions.long import at_the_end, long_transaction
from tests.books import publish
from tests.processes import shared_database
from tests.railway import issue, open_a_post

pytestmark = pytest.mark.django_db(transaction=True)
only_sqlite = pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL makes the other writer wait")
FILE = b"number,text,roles\nOR.DEF.1,Run at 15 km/h.,Pilot\n900,Sound the horn.,Driver\n"
KILLED = """
import django, os, sys
django.setup()
from rulebook.importing.books import import_book
from rulebook.transactions import long
long._take_last_steps = lambda: os.kill(os.getpid(), 9)  # every row is in its real table by then
import_book(sys.stdin.buffer.read(), "new.csv", code="RB", by=None, publish=True, consent=True)
"""


def import_into(code):
    return books.import_book(FILE, "new.csv", code=code, by=None, publish=True, consent=True).edition


def elsewhere(action):
    """On another connection. It fails if it has to wait for this one."""

    def run():
        try:
            return action()
        finally:
            connection.close()

    return ThreadPoolExecutor(1).submit(run).result(timeout=60)


@pytest.fixture
def meanwhile(monkeypatch):
    """Runs each action elsewhere, one for each try of an import, when that has written and published everything."""
    actions, publish_it = [], books.publish_without_review

    def interrupted(edition):
        publish_it(edition)
        if actions:
            elsewhere(actions.pop(0))

    monkeypatch.setattr(books, "publish_without_review", interrupted)
    return actions


def everything():
    return {table.model: list(table.rows) for table in dump_tables()}


@pytest.mark.parametrize("code", ["NEW", "RB"])
def test_a_form_is_issued_during_an_import_of_which_nothing_shows_yet(book, signaller, meanwhile, code):
    open_a_post()
    before = everything()

    def look_and_issue():
        assert everything() == before
        issue(signaller)

    meanwhile.append(look_and_issue)
    edition = import_into(code)
    assert not meanwhile and edition_in_force(find_book(code)) == edition
    assert outline_of(edition).find("900").content.text == "Sound the horn."
    assert (verify_record().problems, standing_alarms()) == ([], [])


@only_sqlite
def test_an_import_builds_on_what_was_published_in_its_book_meanwhile(book, meanwhile):
    meanwhile.append(lambda: publish(book, "2021-01-01", {"77": "Added meanwhile."}))
    edition = import_into("RB")
    assert (edition.label, edition.sequence, edition.valid_from > date(2021, 1, 1)) == ("3", 3, True)
    assert outline_of(edition).find("77").content.deleted  # the file does not have it
    assert verify_record().problems == []


def test_an_import_and_another_books_editions_take_no_id_twice(book, meanwhile):
    meanwhile += [
        lambda: publish(book, "2021-01-01", {"77": "One."}),
        lambda: publish(book, "2022-01-01", {"78": "Two."}),
    ]
    assert [entry.address for entry in outline_of(import_into("NEW"))] == ["OR.DEF.1", "900"]
    assert outline_of(edition_in_force(book)).find("77").content.text == "One."
    assert verify_record().problems == []


def test_a_kill_just_before_the_commit_leaves_nothing(book):
    before = everything()
    killed = subprocess.run([sys.executable, "-c", KILLED], input=FILE, env=shared_database(), timeout=300)
    assert killed.returncode == -9 and everything() == before
    assert import_into("RB").sequence == 2


def test_what_is_rolled_back_to_a_savepoint_is_forgotten(book):
    steps = []

    @long_transaction
    def work():
        with transaction.atomic():
            Role.objects.create(name="Pilot")
            seal([])
            transaction.set_rollback(True)
        Role.objects.create(name="Guard")
        Book.objects.update(title="Renamed")
        at_the_end(lambda: steps.append(Book.objects.get().title))

    work()
    assert {role.name for role in Role.objects.all()} == {"Driver", "Signaller", "Guard"}
    assert (steps, verify_record().seals) == (["Renamed"], 1)


@only_sqlite
def test_a_statement_that_cannot_be_rehearsed_runs_under_the_lock_and_only_once(book, caplog):
    @long_transaction
    def work():
        with connection.cursor() as cursor:
            cursor.execute("/* unrecognised */ UPDATE rulebook_book SET title = title || '!'")

    work()
    assert Book.objects.get().title == "Test rules!" and "holds the write lock throughout" in caplog.text
    assert connection.connection.execute("SELECT name FROM sqlite_temp_master").fetchall() == []
