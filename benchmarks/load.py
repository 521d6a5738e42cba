"""Many readers at once, with no pause between pages, while an edition is published and forms are issued."""

import random
import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException
from itertools import count
from urllib.parse import urlencode

from benchmarks import book
from benchmarks.bench import Bench
from benchmarks.installation import CODE
from benchmarks.measuring import Failed, Line, at_most, timed
from benchmarks.visitor import Visitor, filled_in, instruction_for

# How requests a second become staff: the busiest minute of a day, on a server kept half idle.
SECONDS_ON_A_PAGE, SHARE_READING_AT_ONCE, SHARE_OF_CAPACITY = 30, 0.1, 0.5


def load(bench: Bench) -> Iterator[Line]:
    options, installation = bench.options, bench.filled(bench.usual).copy("loaded")
    sessions, errors = bench.sessions[bench.usual], list[str]()
    with installation.serving(options.port, with_jobs=True), ThreadPoolExecutor(options.readers + 1) as threads:

        def repeat(action: Callable[[int], object], until: float, pause: float = 0) -> list[float]:
            times = []
            for turn in count():
                if time.monotonic() > until:
                    break
                try:
                    times.append(timed(action, turn))
                except (Failed, OSError, HTTPException) as error:
                    errors.append(str(error))
                time.sleep(pause)
            return times

        def empty_rate() -> float:
            start, askers = time.monotonic(), [_asker(Visitor(options.port, each)) for each in sessions["readers"]]
            done = [threads.submit(repeat, ask, start + options.seconds / 12) for ask in askers]
            return sum(len(each.result()) for each in done) / (time.monotonic() - start)

        Visitor(options.port, sessions["readers"][0]).get("/empty")
        empty_before, start = empty_rate(), time.monotonic()
        end = start + options.seconds
        readers = [threads.submit(repeat, _reader(bench, *each), end) for each in enumerate(sessions["readers"])]
        issuer = threads.submit(repeat, _issuer(Visitor(options.port, sessions["issuer"])), end, 1)
        time.sleep(options.seconds / 6)
        installation.step("amend", bench.usual, [options.editions + 1], bench.changes, [], True)
        published_after = time.monotonic() - start
        times = [seconds for reader in readers for seconds in reader.result()]
        rate, forms = len(times) / (time.monotonic() - start), issuer.result()
        empty = (empty_before + empty_rate()) / 2

    locked = installation.log.read_text().count("database is locked")
    yield Line(
        f"{options.readers} readers for {options.seconds} s; {len(forms)} forms issued; "
        f"an edition published at {published_after:.0f} s",
        f"{len(errors)} errors{f' (first: {errors[0]})' if errors else ''}, {locked} “database is locked”",
        target="none",
        is_met=not errors and not locked and bool(forms) and published_after < options.seconds,
    )
    measured, baseline = f"{rate:.0f} a second", f"empty signed-in page: {empty:.0f} a second"
    yield Line("… requests", measured, baseline, f"{rate / empty:.0%}", "at least 40%", rate >= 0.4 * empty)
    high = statistics.quantiles(times, n=20)[-1]
    yield at_most("… their 95th percentile", high, "the median", statistics.median(times), 3)
    staff = rate * SHARE_OF_CAPACITY * SECONDS_ON_A_PAGE / SHARE_READING_AT_ONCE
    assumed = f"{SHARE_READING_AT_ONCE:.0%} read at once, a page in {SECONDS_ON_A_PAGE} s, at half that rate"
    yield Line(f"… staff served, if {assumed}", f"about {round(staff, -3):,.0f}")


def _reader(bench: Bench, seed: int, session: str) -> Callable[[int], object]:
    """Six chapters to two single rules, one search and one contents page."""
    visitor, chance, words = Visitor(bench.options.port, session), random.Random(seed), book.search_words()

    def read(_: int) -> object:
        chapter = chance.randint(1, bench.usual // book.RULES_IN_CHAPTER)
        paths = [
            f"/books/{CODE}/chapters/{chapter}",
            f"/books/{CODE}/rules/{chapter}.{chance.randint(1, 10)}.{chance.randint(1, book.RULES_IN_SECTION)}",
            f"/search/?{urlencode({'q': chance.choice(words), 'page': 1})}",
            f"/books/{CODE}/",
        ]
        return visitor.get(chance.choices(paths, [6, 2, 1, 1])[0])

    return read


def _asker(visitor: Visitor) -> Callable[[int], object]:
    return lambda _: visitor.get("/empty")


def _issuer(visitor: Visitor) -> Callable[[int], object]:
    def issue(turn: int) -> object:
        page = "/forms/oi-1/fill"
        issued = visitor.post(page, filled_in(visitor.get(page), instruction_for(1000 + turn)))
        return visitor.get(f"{issued.rstrip('/')}.pdf", b"%PDF")

    return issue
