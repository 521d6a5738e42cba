import os
import subprocess
import sys
import threading
import time

import pytest

from rulebook.sqlite.queueing import join_queue, leave_queue

HOLD = """
import pathlib, sys
from rulebook.sqlite.queueing import join_queue
join_queue(pathlib.Path(sys.argv[1]), 60)
print(flush=True)
input()
"""


def test_writers_get_their_turns_in_the_order_in_which_they_came(tmp_path):
    tail, served, threads = tmp_path / "queue", [], []

    def write(number):
        turn = join_queue(tail, 60)
        served.append(number)
        leave_queue(turn)

    first = join_queue(tail, 60)
    for number in range(12):
        last = tail.stat().st_ino
        threads.append(threading.Thread(target=write, args=[number]))
        threads[-1].start()
        while tail.stat().st_ino == last:  # until it has joined
            time.sleep(0.001)
    assert served == []
    leave_queue(first)
    for thread in threads:
        thread.join()
    assert served == list(range(12))


def test_a_stuck_writer_is_given_up_on_and_a_killed_one_frees_its_turn(tmp_path):
    tail, pipes = tmp_path / "queue", {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLD, tail], **pipes) as holder:
        holder.stdout.readline()
        os.link(tail, tmp_path / "held")
        with pytest.raises(TimeoutError):
            join_queue(tail, 0.01)
        holder.kill()
    leave_queue(join_queue(tmp_path / "held", 60))


def test_where_no_file_can_be_made_sqlite_is_left_to_itself(tmp_path):
    assert join_queue(tmp_path / "absent" / "queue", 1) is None
