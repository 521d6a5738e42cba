"""Rows that time requests to a running server, one at a time."""

import statistics
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from urllib.parse import urlencode

from benchmarks import book
from benchmarks.bench import Bench
from benchmarks.installation import CODE, Installation
from benchmarks.measuring import Line, at_most, faster, span, timed
from benchmarks.visitor import Visitor, filled_in, instruction_for

Side = Callable[[int], float]  # makes its nth request, and returns the seconds that it took

CHAPTER = f"/books/{CODE}/chapters/1"
SEARCH = "/search/?{}&page=1"
IN_A_TURN = 10


def search(bench: Bench) -> Iterator[Line]:
    with bench.strictdoc_serving() as port, _reading(bench, bench.usual) as driver:
        ours, theirs = _in_turns(bench, _searching(driver, SEARCH), _searching(Visitor(port), "/search?{}"))
    yield faster("Search over HTTP, varied words", ours, "StrictDoc's server", theirs, 5)


def chapter(bench: Bench) -> Iterator[Line]:
    document = f"/strictdoc-{bench.options.editions}/chapter-1.sdoc.html"
    with bench.strictdoc_serving() as port, _reading(bench, bench.usual) as driver:
        sides = _page(driver), _page(driver, "/empty", b""), _page(Visitor(port), document, b"R-1.1.1")
        ours, empty, theirs = _in_turns(bench, *sides)
    yield at_most("A chapter of 150 rules for one role, warm", ours, "empty signed-in page", empty, 3)
    yield Line("… the same", span(ours), f"StrictDoc's document page: {span(theirs)}")
    paths = [f"{CHAPTER}?role=Driver", f"{CHAPTER}?role=Pilot", f"/books/{CODE}/chapters/2?role=Guard"]
    counts = bench.filled(bench.usual).copy("counted").step("count_queries", paths)
    work = "… its queries: a role with many rules, one with few, another chapter"
    yield Line(work, ", ".join(map(str, counts)), target="fixed", is_met=len(set(counts)) == 1)


def form(bench: Bench) -> Iterator[Line]:
    installation, page = bench.filled(bench.usual).copy("issuing"), "/forms/oi-1/fill"
    with _visiting(installation, bench.options.port, bench.sessions[bench.usual]["issuer"]) as visitor:

        def issue(fields: list[tuple[str, str]]) -> None:
            visitor.get(f"{visitor.post(page, fields).rstrip('/')}.pdf", b"%PDF")

        [ours] = _in_turns(bench, lambda nth: timed(issue, filled_in(visitor.get(page), instruction_for(1000 + nth))))
    theirs = installation.step("time_plain_page", bench.options.requests)
    yield at_most("Issue a form and download its PDF, warm", ours, "WeasyPrint on a page of paragraphs", theirs, 5)


def editing(bench: Bench) -> Iterator[Line]:
    with _editing(bench, bench.usual) as usual, _editing(bench, bench.large) as large:
        for work, *sides in zip(("Open the editor", "Save one rule"), usual, large, strict=True):
            small, big = _in_turns(bench, *sides)
            yield at_most(f"{work} at {bench.large:,} rules", big, f"{bench.usual:,} rules", small, 1.5)


def scale_reading(bench: Bench) -> Iterator[Line]:
    with _reading(bench, bench.usual) as usual, _reading(bench, bench.large) as large:
        for work, sides in (
            ("chapter", (_page(usual), _page(large))),
            ("search", (_searching(usual, SEARCH), _searching(large, SEARCH))),
        ):
            small, big = _in_turns(bench, *sides)
            yield at_most(f"A {work} at {bench.large:,} rules", big, f"{bench.usual:,} rules", small, 2)


def hundredth(bench: Bench) -> Iterator[Line]:
    """The first edition is read where there is no other, so that the later ones cannot slow it too."""
    young, last, port = bench.empty.copy("young"), 5 * bench.options.editions, bench.options.port
    young.import_book(bench.source(bench.usual))
    session, old = young.step("sign_in", 1)["readers"][0], young.copy("old")
    old.step("amend", bench.usual, [*range(2, last + 1)], bench.changes, [])
    with _visiting(young, port, session) as early, _visiting(old, port + 1, session) as late:
        first, latest = _in_turns(bench, _page(early), _page(late))
    yield at_most(f"A chapter of edition {last}, warm", latest, "edition 1", first, 1.2)
    rounds = [[each.step("time_first_reading", 5) for each in (young, old)] for _ in range(bench.options.repeats)]
    first, latest = map(statistics.median, zip(*rounds, strict=True))
    yield at_most("… its first reading in a process, with the check of its seals", latest, "edition 1", first, 2)


def _in_turns(bench: Bench, *sides: Side) -> list[float]:
    """The median of each. They take turns, so that a slow moment of the machine falls on all; the first warms up."""
    times: list[list[float]] = [[] for _ in sides]
    end = IN_A_TURN + bench.options.requests
    for start in range(0, end, IN_A_TURN):
        for side, own in zip(sides, times, strict=True):
            own += map(side, range(start, min(start + IN_A_TURN, end)))
    return [statistics.median(own[IN_A_TURN:]) for own in times]


def _page(visitor: Visitor, path: str = CHAPTER, showing: bytes = b"1.1.") -> Side:
    return lambda _: timed(lambda path: visitor.get(path, showing), path)


def _searching(visitor: Visitor, address: str) -> Side:
    paths = [address.format(urlencode({"q": words})) for words in book.search_words()]
    return lambda nth: timed(visitor.get, paths[nth % len(paths)])


@contextmanager
def _visiting(installation: Installation, port: int, session: str) -> Iterator[Visitor]:
    with installation.serving(port):
        yield Visitor(port, session)


@contextmanager
def _reading(bench: Bench, rules: int) -> Iterator[Visitor]:
    with _visiting(bench.filled(rules), _port(bench, rules), bench.sessions[rules]["readers"][0]) as driver:
        yield driver


@contextmanager
def _editing(bench: Bench, rules: int) -> Iterator[tuple[Side, Side]]:
    """Opening and saving. Saving includes the page that it leads to."""
    installation = bench.filled(rules).copy(f"editing-{rules}")
    addresses = installation.step("editor_addresses", IN_A_TURN + bench.options.requests)
    with _visiting(installation, _port(bench, rules), bench.sessions[rules]["author"]) as author:

        def saving(nth: int) -> float:
            fields = filled_in(author.get(addresses[nth]), {"text": "Stop and report.", "kind": "clause"})
            return timed(lambda address: author.get(author.post(address, fields), b"Stop and report."), addresses[nth])

        yield lambda nth: timed(author.get, addresses[nth]), saving


def _port(bench: Bench, rules: int) -> int:
    return int(bench.options.port + (rules != bench.usual))
