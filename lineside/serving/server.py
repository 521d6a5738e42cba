"""Gunicorn, with the job workers under the same master process."""

import errno
import gc
import socket
import time
from typing import Any

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.db import connections
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter

from lineside.serving.balancing import BalancedWorker, forget_worker
from lineside.serving.chunks import Application, with_lengths
from lineside.serving.job_workers import JobWorker
from lineside.web.routing import API_URLCONF
from rulebook.refusals import Refused

GRACE_SECONDS = 20  # for requests and jobs in hand, after SIGTERM
EVERY_ADDRESS = ("0.0.0.0", "::")
ACCESS_LINE = '%(t)s %(h)s %({x-forwarded-for}i)s "%(m)s %(U)s" %(s)s %(B)s bytes %(M)s ms'


class Site(BaseApplication):
    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> Application:
        """Runs before the fork, so that the processes share what is loaded and the first request is quick."""
        handler = WSGIHandler()
        for urlconf in (None, API_URLCONF):
            get_resolver(urlconf).reverse_dict  # noqa: B018
        connections.close_all()
        gc.freeze()
        return with_lengths(handler)


class Master(Arbiter):
    def __init__(self, site: Site, job_processes: int) -> None:
        self.job_workers = [JobWorker() for _ in range(job_processes)]
        super().__init__(site)

    def manage_workers(self) -> None:
        """Gunicorn calls this every second, and when a child has ended."""
        super().manage_workers()
        for worker in self.job_workers:
            worker.keep_running()

    def stop(self, graceful: bool = True) -> None:
        workers, self.job_workers = self.job_workers, []
        deadline = time.monotonic() + (GRACE_SECONDS if graceful else 1)
        for worker in workers:
            worker.ask_to_stop()
        super().stop(graceful)
        for worker in workers:
            worker.end_by(deadline)


def serve(host: str, port: int, *, processes: int, threads: int, job_processes: int, log_requests: bool) -> None:
    listener = _listen(host, port)
    # Gunicorn sets this only on sockets of its own. Without it, a body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    name = f"[{host}]" if ":" in host else host
    url = f"http://{name}:{listener.getsockname()[1]}/"
    # Someone who asks for every address, and names no site, is trying it out on a network whose names we cannot know.
    settings.ALLOWED_HOSTS.append("*" if host in EVERY_ADDRESS and not settings.LINESIDE_BEHIND_PROXY else name)
    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": processes,
        "worker_class": BalancedWorker,
        "child_exit": forget_worker,
        "threads": threads,
        "preload_app": True,
        "timeout": 120,
        "graceful_timeout": GRACE_SECONDS,
        "keepalive": 5,
        "loglevel": "warning",
        "accesslog": "-" if log_requests else None,
        "access_log_format": ACCESS_LINE,
        "control_socket_disable": True,
        "when_ready": lambda master: print(f"Lineside is at {url} (Ctrl-C stops it)", flush=True),
    }
    Master(Site(options), job_processes).run()


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise Refused(f"Port {port} is in use. Stop what is using it, or choose another with --port.") from error
        raise Refused(f"Cannot listen on {host} port {port}: {error.strerror}.") from error
