import gzip
import sqlite3
import threading
from contextlib import closing
from io import StringIO
from pathlib import Path

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.db import connection

from forms.models import IssuedForm
from lineside.record import backing_up
from lineside.record.backup_file import Table, check_backup, read_tables, write_backup
from lineside.record.verifying import verify_record
from rulebook.editing.drafts import discard_draft
from rulebook.models import Book, Edition, Image
from rulebook.refusals import Refused
from tests.books import draft, text_of
from tests.processes import own_database, run
from tests.railway import issue

RELEASES = sorted((Path(__file__).parent / "releases").glob("*.backup"))


def command(*arguments):
    call_command(*map(str, arguments), stdout=(printed := StringIO()), stderr=printed)
    return printed.getvalue()


def everything():
    return {
        model._meta.label: list(model._base_manager.order_by("pk").values())
        for model in apps.get_models(include_auto_created=True)
    }


def empty_the_database():
    call_command("flush", interactive=False)


@pytest.fixture
def backup(railway, tmp_path):
    command("backup", tmp_path / "backup")
    return tmp_path / "backup"


def test_a_restored_site_is_the_same_and_work_goes_on(backup, railway, client, signaller):
    before, head = everything(), verify_record().head
    empty_the_database()
    assert f"Head: {head}" in command("restore", backup)
    assert everything() == before
    assert bytes(Image.objects.get().data).startswith(b"\x89PNG")
    assert issue(signaller).number == "NB-0002"
    assert verify_record(head).problems == []
    assert client.login(username="driver", password="driver")
    assert "OR.DEF.1" in client.get("/search/?q=uberweg").text
    assert backup.stat().st_mode & 0o777 == 0o600


def test_data_is_replaced_only_when_asked(backup, signaller):
    issue(signaller)
    with pytest.raises(CommandError, match=r"holds data already.*--overwrite"):
        command("restore", backup)
    assert IssuedForm.objects.count() == 2
    command("restore", backup, "--overwrite")
    assert IssuedForm.objects.count() == 1


def test_a_damaged_file_is_refused_and_nothing_is_touched(backup, tmp_path):
    whole, before = backup.read_bytes(), everything()
    middle, text = len(whole) // 2, gzip.decompress(whole)
    for damaged in (
        b"",
        b"number,text\n",
        whole[:middle],
        whole[:-1],
        whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :],
        gzip.compress(text.replace(b"25 km/h", b"75 km/h")),
        gzip.compress(b"".join(text.splitlines(keepends=True)[:-5])),
    ):
        (tmp_path / "damaged").write_bytes(damaged)
        with pytest.raises(CommandError, match="damaged or incomplete"):
            command("restore", tmp_path / "damaged", "--overwrite")
    assert everything() == before


def test_a_restore_that_fails_half_way_leaves_the_old_data(backup, tmp_path):
    before = everything()
    without_books = (table for table in read_tables(backup) if table.model != "rulebook.book")
    write_backup(tmp_path / "odd", check_backup(backup), without_books)
    with pytest.raises(CommandError, match="The database refused"):
        command("restore", tmp_path / "odd", "--overwrite")
    assert everything() == before


def test_a_backup_from_a_later_release_is_refused(db, tmp_path):
    write_backup(tmp_path / "later", {"migrations": [["rulebook", "0999_unknown"]]}, [])
    with pytest.raises(CommandError, match="later release"):
        command("restore", tmp_path / "later")


def test_a_backup_from_before_a_migration_is_brought_up_to_date(backup, tmp_path):
    about = check_backup(backup)
    about["migrations"].remove(["auth", "0012_alter_user_first_name_max_length"])
    later_apps = ("lineside", "procedures")
    about["migrations"] = [migration for migration in about["migrations"] if migration[0] not in later_apps]
    tables = (table for table in read_tables(backup) if not table.model.startswith(later_apps))
    write_backup(tmp_path / "older", about, tables)
    empty_the_database()
    command("restore", tmp_path / "older")
    assert (IssuedForm.objects.get().number, verify_record().problems) == ("NB-0001", [])


def test_what_is_written_during_a_backup_neither_waits_nor_gets_half_in(railway, signaller, tmp_path, monkeypatch):
    def issue_elsewhere():
        issue(signaller)
        connection.close()

    def interrupted(tables=backing_up.dump_tables):
        for table in tables():
            if table.model == "rulebook.book":  # the forms have been read, their seals not yet
                (writer := threading.Thread(target=issue_elsewhere)).start()
                writer.join(60)
            yield table

    monkeypatch.setattr(backing_up, "dump_tables", interrupted)
    command("backup", tmp_path / "backup")
    assert IssuedForm.objects.count() == 2
    command("restore", tmp_path / "backup", "--overwrite")
    assert (IssuedForm.objects.count(), verify_record().problems) == (1, [])


def test_a_backup_that_cannot_be_finished_leaves_the_last_one(tmp_path):
    def full_disk():
        yield Table("auth.user", ["id"], 0, [[1]])
        raise OSError(28, "No space left on device")

    (tmp_path / "backup").write_text("yesterday's")
    with pytest.raises(Refused, match=r"Cannot write .*No space left"):
        write_backup(tmp_path / "backup", {}, full_disk())
    assert [path.read_text() for path in tmp_path.iterdir()] == ["yesterday's"]


def test_a_backup_is_never_written_over_the_database(db, settings):
    with pytest.raises(CommandError, match="one of Lineside's own files"):
        command("backup", settings.DATA_DIR / "lineside.sqlite3")


def test_a_new_sqlite_site_never_reuses_the_id_of_a_discarded_draft(railway, author, tmp_path):
    discarded_id = (discarded := draft(railway.book, "2999-01-01", {}, by=author)).pk
    discard_draft(discarded, by=author)
    command("backup", tmp_path / "backup")
    assert verify_record().head in run(own_database(tmp_path / "new"), "restore", tmp_path / "backup").stdout
    with closing(sqlite3.connect(tmp_path / "new" / "lineside.sqlite3")) as new:
        assert new.execute("SELECT seq FROM sqlite_sequence WHERE name = 'rulebook_edition'").fetchall() == [
            (discarded_id,)
        ]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_the_demo_as_a_release_backed_it_up_from_sqlite_still_restores(transactional_db, release):
    assert check_backup(release)["database"] == "sqlite"
    command("restore", release)
    book = Book.objects.get(code="DEMO")
    assert Edition.objects.filter(state="published").count() == 3
    assert text_of(book, "OR.DEF.11", on="2999-01-01").startswith("Permission to run")
    assert verify_record().problems == []
    assert not any(user.has_usable_password() for user in User.objects.all())
    assert draft(book, "2999-01-01", {"NEW.1": "A further rule."}).versions.count() == 1
