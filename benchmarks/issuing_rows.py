"""How long a signaller waits: behind a large import, and behind other signallers."""

import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from threading import Barrier

from benchmarks.bench import Bench
from benchmarks.measuring import Line, at_most, timed
from benchmarks.visitor import Visitor, filled_in, instruction_for

PAGE = "/forms/oi-1/fill"
ISSUERS, FORMS_EACH, TO_WARM_UP = 40, 5, 8
PAUSE = 0.05  # between forms: short enough for one to meet nearly the whole of the longest lock


def during_import(bench: Bench) -> Iterator[Line]:
    installation, source, port = bench.empty.copy("importing"), bench.source(bench.large), bench.options.port
    session, trains, waits = installation.step("sign_in", 0)["issuer"], count(1000), []
    with installation.serving(port), ThreadPoolExecutor(1) as threads:
        _warm_up(port, session, trains)
        issuer, importing = Visitor(port, session), threads.submit(installation.import_book, source)
        while not importing.done():
            waits.append(_issue(issuer, _filled(issuer, next(trains))))
            time.sleep(PAUSE)
    work = f"The slowest of {len(waits)} forms issued while {bench.large:,} rules are imported and published"
    yield at_most(work, max(waits), "the import", importing.result().seconds, 0.1)


def many_issuers(bench: Bench) -> Iterator[Line]:
    """All at one post, and all begin at the same moment."""
    installation, port = bench.empty.copy("issuers"), bench.options.port
    session, start = installation.step("sign_in", 0)["issuer"], Barrier(ISSUERS, timeout=300)

    def issue_all(number: int) -> list[float]:
        issuer = Visitor(port, session)
        forms = [_filled(issuer, 2000 + number * FORMS_EACH + nth) for nth in range(FORMS_EACH)]
        start.wait()
        return [_issue(issuer, fields) for fields in forms]

    with installation.serving(port), ThreadPoolExecutor(ISSUERS) as threads:
        _warm_up(port, session, count(1000))
        times = [seconds for own in threads.map(issue_all, range(ISSUERS)) for seconds in own]
    work = f"The slowest form of {ISSUERS} issuers at once, {FORMS_EACH} each"
    yield at_most(work, max(times), "the median", statistics.median(times), 3)


def _warm_up(port: int, session: str, trains: Iterator[int]) -> None:
    """On several connections, to reach every process."""
    for issuer in [Visitor(port, session) for _ in range(TO_WARM_UP)]:
        _issue(issuer, _filled(issuer, next(trains)))


def _filled(issuer: Visitor, train: int) -> list[tuple[str, str]]:
    return filled_in(issuer.get(PAGE), instruction_for(train))


def _issue(issuer: Visitor, fields: list[tuple[str, str]]) -> float:
    return timed(lambda sent: issuer.post(PAGE, sent), fields)
