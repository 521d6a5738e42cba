import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from rulebook.models import Book, Edition, Role
from tests.books import publish

pytestmark = pytest.mark.django_db
SOURCE = "Quarry rules\n\nQ-4 valid from 01.03.2021\n\nQ.1 **Pilot** You must stop.\n\nQ.2 **Pilot** See Q.9.\n\nQ.3\n"


def run(*arguments):
    out = StringIO()
    call_command(*map(str, arguments), stdout=out)
    return out.getvalue()


@pytest.fixture
def file(tmp_path):
    (tmp_path / "quarry.md").write_text(SOURCE)
    return tmp_path / "quarry.md"


def test_an_import_makes_a_private_draft_and_reports_with_lines(file):
    report = run("import_book", file, "--book", "Q")
    assert "warning: Q.3 has no text.\n  line 9: Q.3" in report
    assert report.endswith("Imported as Q edition Q-4, a draft, valid from 2021-03-01.\n")
    assert list(Book.objects.values_list("title", "is_public")) == [("Quarry rules", False)]


def test_publishing_goes_on_record_and_prints_what_the_checks_find(file):
    options = ["--edition", "5", "--valid-from", "2022-01-01", "--public", "--time-zone", "Europe/Rome", "--publish"]
    assert "check error: Q.2:" in run("import_book", file, "--book", "Q", *options)
    edition = Edition.objects.get(
        label="5", valid_from="2022-01-01", book__is_public=True, book__time_zone="Europe/Rome"
    )
    assert edition.events.last().note == "Published from the command line without review."


def test_a_dry_run_writes_nothing(file):
    assert "Dry run: nothing was saved." in run("import_book", file, "--book", "Q", "--publish", "--dry-run")
    assert (Book.objects.count(), Role.objects.count(), Book.history.count()) == (0, 0, 0)


def test_a_role_can_be_mapped_onto_an_existing_one(book, file):
    run("import_book", file, "--book", "Q", "--publish", "--map-role", "pilot=driver")
    assert json.loads(run("export_book", "Q", "--format", "json"))["rules"][0]["roles"] == ["Driver"]


def test_deleting_much_needs_yes(book, file):
    with pytest.raises(CommandError, match=r"would delete 12 of the 12 rules.*add --yes"):
        run("import_book", file, "--book", "RB")
    assert "deleted 12" in run("import_book", file, "--book", "RB", "--yes")


def test_an_export_is_of_the_day_asked_for(book):
    publish(book, "2021-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    assert "Run at 40 km/h." in run("export_book", "rb", "--format", "markdown", "--on", "2020-12-31")
    assert run("export_book", "RB", "--format", "csv").startswith("number,kind,parent,title,roles,text,")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["import_book", "nowhere.md", "--book", "Q"], "No such file"),
        (["import_book", __file__, "--book", "RB", "--edition", "1"], "has a published edition 1 already"),
        (["import_book", __file__, "--book", "Q", "--valid-from", "01/02/2027"], "day first or month first"),
        (["export_book", "Q", "--format", "json"], "There is no book “Q”"),
        (["export_book", "RB", "--format", "pdf"], "name a file for it with -o"),
        (["export_book", "RB", "--format", "json", "--role", "Pilot"], "There is no role “Pilot”"),
    ],
)
def test_bad_input_gets_a_plain_message(book, arguments, message):
    with pytest.raises(CommandError, match=message):
        run(*arguments)


def test_with_nothing_in_force_the_newest_edition_is_exported_with_a_word_of_warning(file, capsys):
    run("import_book", file, "--book", "Q")
    assert json.loads(run("export_book", "Q", "--format", "json"))["edition"]["state"] == "draft"
    assert capsys.readouterr().err == "No edition of Q is in force. This is its newest, Q-4.\n"


def test_a_comparison_says_under_which_number_unnumbered_text_stands(file):
    for label, speed in (("A", 10), ("B", 5)):
        file.write_text(f"# 4 Yards\n\nRun at {speed} km/h.")
        run("import_book", file, "--book", "Q", "--edition", label, "--publish")
    [change] = json.loads(run("compare_editions", "Q", "A", "B", "--format", "json"))["changes"]
    assert (change["number"], change["under"]) == ("", "4")
    assert "## Under 4 Yards (changed)" in run("compare_editions", "Q", "A", "B", "--format", "markdown")
