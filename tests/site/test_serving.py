import os
import re
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection

import pytest
from django.core.management import CommandError, call_command

from tests.books import publish
from tests.processes import own_database, run, shared_database


@contextmanager
def serving(**settings):
    command = [sys.executable, "-m", "lineside", "serve", "--port", "0"]
    environment = shared_database() | {"LINESIDE_WEB_PROCESSES": "2", "LINESIDE_JOB_PROCESSES": "1"} | settings
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as server:
        try:
            yield server, int(logged(server, r"Lineside is at http://127\.0\.0\.1:(\d+)/"))
        finally:
            server.terminate()


def logged(server, pattern):
    seen = []
    for line in server.stdout:
        if found := re.search(pattern, line):
            return found[1]
        seen.append(line)
    raise AssertionError("".join(seen))


def get(port, path, **headers):
    with closing(HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
        connection.request("GET", path, headers=headers)
        response = connection.getresponse()
        return response.status, response.read().decode()


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return bool(state) and not state.startswith("Z")


def test_a_dead_job_worker_is_replaced_and_sigterm_stops_everything(transactional_db):
    with serving() as (server, port):
        first = int(logged(server, r"Started the job worker (\d+)"))
        os.kill(first, signal.SIGKILL)
        second = int(logged(server, r"Started the job worker (\d+)"))
        assert get(port, "/health") == (200, '{"status": "ok"}')
        assert get(port, "/static/css/site.css")[0] == 200
        server.terminate()
        assert (server.wait(60), is_running(second)) == (0, False)


def test_a_job_worker_does_not_outlive_a_server_that_is_killed_outright(transactional_db):
    with serving(LINESIDE_WEB_PROCESSES="1") as (server, _):
        worker = int(logged(server, r"Started the job worker (\d+)"))
        server.kill()
        server.wait()
        deadline = time.monotonic() + 60
        while is_running(worker) and time.monotonic() < deadline:
            time.sleep(0.2)
        assert not is_running(worker)


def test_a_hundred_readers_are_all_served_while_editions_are_published(transactional_db, book, driver, client):
    client.force_login(driver)
    cookie = f"sessionid={client.session.session_key}"
    # Choosing a role writes to the session, so the readers compete for the write lock too.
    paths = [f"/books/RB/rules/OR.DEF.1?role={role}" for role in ("Driver", "Signaller")] * 50
    with serving(LINESIDE_JOB_PROCESSES="0") as (_, port), ThreadPoolExecutor(100) as readers:
        pages = readers.map(lambda path: get(port, path, Cookie=cookie), paths)
        for speed in (30, 25):
            publish(book, "2021-01-01", {"OR.DEF.1": f"Run at {speed} km/h."})
        assert {status for status, _ in pages} == {200}
        assert all("Run at 25 km/h." in get(port, path, Cookie=cookie)[1] for path in paths[:6])


def test_a_port_in_use_is_said_plainly(db):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(CommandError, match=r"Port \d+ is in use"):
        call_command("serve", "--port", taken.getsockname()[1])


def test_serving_before_setup_says_what_to_run(tmp_path):
    result = run(own_database(tmp_path), "serve", "--port", "0")
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.endswith("Run `lineside setup` first.\n")
