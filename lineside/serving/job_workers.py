"""Keeps the processes that run background jobs alive for as long as the server is."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress

SECONDS_BETWEEN_STARTS = 3  # so that a worker which cannot start does not take the machine with it
NICENESS = 10

logger = logging.getLogger(__name__)


class JobWorker:
    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self.started_at = 0.0

    def keep_running(self) -> None:
        if self.process:
            if self.process.poll() is None or time.monotonic() - self.started_at < SECONDS_BETWEEN_STARTS:
                return
            logger.error("The job worker %d has died. Starting another.", self.process.pid)
            self._end_its_children()
        # -P: a folder of the working directory called "forms" must not stand in for ours.
        command = [sys.executable, "-P", "-m", "lineside", "work", "--parent", str(os.getpid())]
        self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, process_group=0)
        self.started_at = time.monotonic()
        logger.info("Started the job worker %d.", self.process.pid)

    def ask_to_stop(self) -> None:
        """It finishes the job in hand."""
        if self.process:
            self.process.terminate()

    def end_by(self, deadline: float) -> None:
        if self.process:
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(max(0, deadline - time.monotonic()))
            self._end_its_children()
            self.process.wait()

    def _end_its_children(self) -> None:
        assert self.process
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)


def stop_with(parent: int) -> None:
    """In a worker: stop when the server has gone, even if it was killed outright. Its pages go before jobs."""
    os.nice(NICENESS)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=watch, daemon=True).start()
