import signal
import subprocess
import sys

import pytest
from django.apps import apps

from lineside.record.verifying import verify_record
from tests.processes import shared_database

# For each piece of work, a table and how many rows it has once the work is whole.
WHOLE = {"import": ("rulebook.Book", 2), "publish": ("rulebook.EditionEvent", 6), "issue": ("forms.IssuedForm", 2)}


def counts():
    return {model._meta.label: model._base_manager.count() for model in apps.get_models(include_auto_created=True)}


@pytest.mark.parametrize(("fault", "ending"), [("kill", -signal.SIGKILL), ("disk", 3)], ids=["killed", "full disk"])
@pytest.mark.parametrize("work", WHOLE)
def test_work_that_is_broken_off_is_absent_and_can_then_be_done_whole(railway, settings, work, fault, ending):
    before, endings = counts(), []
    command = [sys.executable, "-m", "tests.record.interrupted", work, fault]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=shared_database(), cwd=settings.ASSETS_DIR, **pipes) as process:
        for line in process.stdout:
            endings.append(int(line))
            railway.draft.refresh_from_db()
            assert (counts(), railway.draft.state) == (before, "draft")
            print(file=process.stdin, flush=True)
    assert (len(endings) > 1, set(endings), process.returncode) == (True, {ending}, 0)
    table, rows = WHOLE[work]
    assert (counts()[table], verify_record().problems) == (rows, [])
