"""A gunicorn worker that leaves a new connection to a process with fewer.

A connection stays with the process that accepted it, and whichever is awake takes a whole burst. Its readers would then
wait several times as long as the other's.
"""

import mmap
import select
import socket
import time
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

SLOTS = 256
MORE_THAN_OTHERS = 2  # connections
LONGEST_WAIT, GLANCE = 0.01, 0.001  # seconds; the others may be stuck

# Made before the fork, so all share it. For each process, one more than its connections; 0 where there is no process.
_loads = memoryview(mmap.mmap(-1, 4 * SLOTS)).cast("i")


class BalancedWorker(ThreadWorker):
    def notify(self) -> None:
        _loads[self.age % SLOTS] = self.nr_conns + 1
        super().notify()

    def accept(self, listener: socket.socket) -> None:
        deadline, waiting = time.monotonic() + LONGEST_WAIT, select.poll()
        waiting.register(listener, select.POLLIN)
        while self._is_busier() and time.monotonic() < deadline and waiting.poll(0):
            time.sleep(GLANCE)
        super().accept(listener)

    def _is_busier(self) -> bool:
        return self.nr_conns > MORE_THAN_OTHERS and self.nr_conns >= min(filter(None, _loads)) + MORE_THAN_OTHERS


def forget_worker(master: object, worker: Any) -> None:
    _loads[worker.age % SLOTS] = 0
