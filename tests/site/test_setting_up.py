import re
from io import StringIO

from django.core.management import call_command

from lineside.command import overview
from rulebook.models import Seal


def setup(*options):
    call_command("setup", *options, stdout=(printed := StringIO()))
    return printed.getvalue()


def test_setup_says_how_to_make_the_first_administrator_and_can_be_repeated(transactional_db):
    assert "lineside add_user NAME --group administrator" in setup()
    seals = Seal.objects.count()
    setup()
    assert Seal.objects.count() == seals


def test_the_demos_passwords_work_and_are_printed_only_once(transactional_db, client):
    password = re.search(r"driver +(\S+)", setup("--demo"))[1]
    assert "The demo is already loaded" in setup("--demo")
    assert client.login(username="driver", password=password)


def test_the_help_lists_our_commands_and_the_reference_has_every_one(settings):
    commands = re.findall(r"^  (\w+) ", overview(), re.MULTILINE)
    reference = (settings.ASSETS_DIR / "docs" / "commands.md").read_text()
    assert ("import_book" in commands, "makemigrations" in commands) == (True, False)
    assert [name for name in commands if f"lineside {name}" not in reference] == []
