"""Timing, and the lines of the table."""

import os
import socket
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

Item = TypeVar("Item")
CHECKOUT = Path(__file__).resolve().parents[1]
STARTING_SECONDS = 300


class Failed(Exception):
    """What was to be measured did not work, so its time would mean nothing."""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float  # of its largest process
    output: str = ""


@dataclass(frozen=True)
class Line:
    work: str
    measured: str
    baseline: str = ""
    ratio: str = ""
    target: str = ""
    is_met: bool | None = None

    def __str__(self) -> str:
        verdict = {True: "met", False: "**missed**", None: ""}[self.is_met]
        return f"| {' | '.join([self.work, self.measured, self.baseline, self.ratio, self.target, verdict])} |"


def faster(work: str, ours: float, baseline: str, theirs: float, target: float) -> Line:
    ratio = theirs / ours
    return Line(
        work, span(ours), f"{baseline}: {span(theirs)}", f"{ratio:.2f}× faster", f"{target}× faster", ratio >= target
    )


def at_most(work: str, ours: float, baseline: str, theirs: float, target: float) -> Line:
    ratio = ours / theirs
    return Line(
        work,
        span(ours),
        f"{baseline}: {span(theirs)}",
        f"{ratio:.{2 if target >= 1 else 3}f}×",
        f"at most {target}×",
        ratio <= target,
    )


def span(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.5 else f"{seconds * 1000:.1f} ms"


def timed(action: Callable[[Item], object], item: Item) -> float:
    start = time.perf_counter()
    action(item)
    return time.perf_counter() - start


def median_time(action: Callable[[Item], object], items: Iterable[Item]) -> float:
    return statistics.median(timed(action, item) for item in items)


def runs_in_turns(repeats: int, *sides: Callable[[], Run]) -> list[Run]:
    """The median time and greatest memory of each. They take turns, so that a slow spell falls on all."""
    rounds = [[side() for side in sides] for _ in range(repeats)]
    return [
        Run(statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs))
        for runs in zip(*rounds, strict=True)
    ]


def run(command: Sequence[object], environment: Mapping[str, str] | None = None, folder: Path = CHECKOUT) -> Run:
    """A whole process, from its start."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen([*map(str, command)], env=environment, cwd=folder, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise Failed(f"{' '.join(map(str, command))} failed:\n{output.read()[-1000:]}{errors.read()[-3000:]}")
        return Run(seconds, usage.ru_maxrss / 1024, output.read())


@contextmanager
def server(
    command: Sequence[object], port: int, log: Path, environment: Mapping[str, str] | None = None
) -> Iterator[None]:
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError as error:
        raise Failed(f"Port {port} is in use. Choose others with --port.") from error
    with log.open("w") as output:
        process = subprocess.Popen([*map(str, command)], env=environment, cwd=log.parent, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + STARTING_SECONDS
        while not _listens(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise Failed(f"The server did not start:\n{log.read_text()[-3000:]}")
            time.sleep(0.2)
        yield
    finally:
        process.terminate()
        process.wait()


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
