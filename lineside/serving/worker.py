"""The loop of `lineside work`. It outlasts the database, and between jobs sees to what nobody asks for."""

import logging
import time
from contextlib import suppress

from django.db import Error, close_old_connections, connections
from django.utils.crypto import get_random_string
from django_tasks_db.management.commands import db_worker
from django_tasks_db.models import DBTaskResult

from lineside.upkeep.daily import do_upkeep_if_due
from lineside.upkeep.outcomes import note_worker_alive
from rulebook.jobs.reviving import revive_errands, revive_jobs

POLL_SECONDS = 0.4
RECONNECT_SECONDS = 2
# Also the wait after connecting, in which a job that lived through an outage has time to say so.
LOOK_ROUND_SECONDS = 15

logger = logging.getLogger(__name__)


def work() -> None:
    """Returns on SIGTERM, when the job in hand is finished."""
    db_worker.Command().configure_logging(verbosity=0)
    queue = db_worker.Worker(
        queue_names=["default"],
        excluded_queue_names=[],
        backend_name="default",
        worker_id=get_random_string(32),
        batch=True,
        max_tasks=0,  # it hands back after each
        interval=0,
        startup_delay=False,
    )
    queue.configure_signals()
    with suppress(Error):
        note_worker_alive()
    is_connected, looked_at = True, time.monotonic()
    while queue.running:
        try:
            close_old_connections()
            has_work = DBTaskResult.objects.ready().exists()  # a read: taking a task needs SQLite's one write lock
            if not is_connected:
                logger.info("The database answers again.")
                is_connected, looked_at = True, time.monotonic()
            if time.monotonic() - looked_at > LOOK_ROUND_SECONDS:
                _look_round()
                looked_at = time.monotonic()
            if has_work:
                queue.run()
            time.sleep(0.01 if has_work else POLL_SECONDS)
        except Error as error:
            if is_connected:
                logger.error("The database failed, and the worker waits for it: %s", " ".join(str(error).split()))
            is_connected = False
            connections.close_all()
            time.sleep(RECONNECT_SECONDS if queue.running else 0)


def _look_round() -> None:
    note_worker_alive()
    revive_jobs()
    revive_errands()
    do_upkeep_if_due()
