from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from lineside.record.backup_file import check_backup
from lineside.upkeep import daily
from lineside.upkeep.daily import do_upkeep_if_due
from lineside.upkeep.outcomes import CHECK, failures, note_success, note_worker_alive


@pytest.fixture
def folder(settings, tmp_path, book):
    settings.LINESIDE_BACKUP_FOLDER, settings.LINESIDE_BACKUPS_KEPT = tmp_path / "backups", 2
    return tmp_path / "backups"


@pytest.fixture
def at(set_clock):
    def look(*moments):
        for moment in moments:
            set_clock(moment)
            do_upkeep_if_due()

    return look


@pytest.fixture
def office(client, administrator):
    def page():
        client.force_login(administrator)
        return client.get("/status/").text

    return page


def made(folder):
    return [path.name[9:24] for path in sorted(folder.glob("lineside-2*Z-*.backup"))]


def sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


def test_it_is_done_at_once_and_then_each_night_and_only_its_own_old_files_go(folder, at, office, monkeypatch):
    real = daily.add_backup
    monkeypatch.setattr(daily, "add_backup", lambda folder: do_upkeep_if_due() or real(folder))  # a second worker
    at("2027-03-01T12:00", "2027-03-01T12:01", "2027-03-02T02:59")
    assert made(folder) == ["2027-03-01T1200"]
    first = next(folder.iterdir())
    others = {"2020-01-01.backup", f"{first.name}.gpg", "lineside-2020-01-01T000000Z-00000000.backup"}
    for name in others:
        (folder / name).touch()
    (folder / f".{first.name}.k3x9").mkdir()
    at("2027-03-02T03:00", "2027-03-03T03:00")
    assert made(folder) == ["2020-01-01T0000", "2027-03-02T0300", "2027-03-03T0300"]
    left = {path.name for path in folder.iterdir()}
    assert (others <= left, len(left)) == (True, 5)
    assert check_backup(max(folder.glob("lineside-2027*.backup")))["made_at"].startswith("2027-03-03")
    assert "2027-03-03 03:00" in office()


def test_asking_again_and_again_pushes_out_no_earlier_day(folder, at, office, client, set_clock):
    at("2027-03-01T12:00", "2027-03-02T03:00")
    office()
    client.post("/status/")
    at("2027-03-02T09:00")
    assert made(folder) == ["2027-03-01T1200", "2027-03-02T0900"]


def test_an_altered_rule_is_shown_and_keeps_every_older_backup(folder, at, office, settings, client):
    settings.LINESIDE_BACKUPS_KEPT = 1
    at("2027-03-01T12:00")
    sql("UPDATE rulebook_ruleversion SET text = 'Run at 90 km/h.' WHERE number = 'OR.DEF.1'")
    at("2027-03-02T03:00")
    assert (len(made(folder)), failures()) == (2, ["the daily check of the record failed"])
    assert "has been altered" in office()
    assert client.get("/health").json()["problems"] == failures()
    sql("UPDATE rulebook_ruleversion SET text = 'Run at 40 km/h.' WHERE number = 'OR.DEF.1'")
    at("2027-03-03T03:00")
    assert (made(folder), failures()) == (["2027-03-03T0300"], [])


def test_verify_by_hand_raises_and_clears_the_alarm(book, at, office, client):
    sql("UPDATE rulebook_ruleversion SET text = 'Run at 90 km/h.' WHERE number = 'OR.DEF.1'")
    with pytest.raises(CommandError):
        call_command("verify")
    assert "do not match their seals" in office()
    at("2027-03-01T12:00")
    sql("UPDATE rulebook_ruleversion SET text = 'Run at 40 km/h.' WHERE number = 'OR.DEF.1'")
    call_command("verify", stdout=StringIO())
    assert client.get("/health").json() == {"status": "ok"}


def test_a_chain_that_no_longer_holds_the_last_good_head_fails_though_it_is_whole_in_itself(book, at, office):
    note_success(CHECK, head="99:ab")
    at("2027-03-01T12:00")
    call_command("verify", stdout=StringIO())
    assert "cut short or written anew" in office()


def test_a_backup_that_fails_is_shown_and_tried_again_in_an_hour(folder, at, office, settings):
    settings.LINESIDE_BACKUP_FOLDER = folder / "unmounted"
    at("2027-03-01T12:00")
    assert (failures(), "Cannot make the folder" in office()) == (["the daily backup failed"], True)
    folder.mkdir()
    at("2027-03-01T12:59", "2027-03-01T13:00")
    assert (failures(), made(folder / "unmounted")) == ([], ["2027-03-01T1300"])


def test_the_page_claims_nothing_that_has_not_happened(book, at, office, set_clock):
    assert [words in office() for words in ("Not done yet", "No worker", "In order")] == [True, True, False]
    at("2027-03-01T12:00")
    note_worker_alive()
    assert office().count("In order") == 2
    set_clock("2027-03-03")
    assert [words in office() for words in ("Overdue", "No worker", "In order")] == [True, True, False]
