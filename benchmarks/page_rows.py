"""Rows that time requests to a running server, one at a time."""

import statistics
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from urllib.parse import urlencode

from benchmarks import book
from benchmarks.bench import Bench
from benchmarks.installation import CODE, Installation
from benchmarks.measuring import Line, at_most, faster, median_time, span, timed
from benchmarks.visitor import Visitor, filled_in, instruction_for

CHAPTER = f"/books/{CODE}/chapters/1"
WARMING = 5


def search(bench: Bench) -> Iterator[Line]:
    with bench.strictdoc_serving() as port:
        theirs = _searching(bench, Visitor(port), "/search?{}")
    yield faster(
        "Search over HTTP, varied words", _reading(bench, bench.usual)["search"], "StrictDoc's server", theirs, 5
    )


def chapter(bench: Bench) -> Iterator[Line]:
    ours = _reading(bench, bench.usual)
    yield at_most(
        "A chapter of 150 rules for one role, warm", ours["chapter"], "empty signed-in page", ours["empty"], 3
    )
    with bench.strictdoc_serving() as port:
        theirs = _warm(bench, Visitor(port), f"/strictdoc-{bench.options.editions}/chapter-1.sdoc.html", b"R-1.1.1")
    yield Line("… the same", span(ours["chapter"]), f"StrictDoc's document page: {span(theirs)}")
    paths = [f"{CHAPTER}?role=Driver", f"{CHAPTER}?role=Pilot", f"/books/{CODE}/chapters/2?role=Guard"]
    counts = bench.filled(bench.usual).copy("counted").step("count_queries", paths)
    measured = ", ".join(map(str, counts))
    yield Line(
        "… its queries: a role with many rules, one with few, another chapter",
        measured,
        "",
        "",
        "fixed",
        len(set(counts)) == 1,
    )


def form(bench: Bench) -> Iterator[Line]:
    installation, page = bench.filled(bench.usual).copy("issuing"), "/forms/oi-1/fill"
    with _visiting(bench, installation, bench.sessions[bench.usual]["issuer"]) as visitor:

        def issue(fields: list[tuple[str, str]]) -> None:
            visitor.get(f"{visitor.post(page, fields).rstrip('/')}.pdf", b"%PDF")

        trains = range(1000, 1000 + WARMING + bench.options.requests)
        times = [timed(issue, filled_in(visitor.get(page), instruction_for(train))) for train in trains]
    theirs = installation.step("time_plain_page", bench.options.requests)
    ours = statistics.median(times[WARMING:])
    yield at_most("Issue a form and download its PDF, warm", ours, "WeasyPrint on a page of paragraphs", theirs, 5)


def editing(bench: Bench) -> Iterator[Line]:
    usual, large = (_editing(bench, rules) for rules in (bench.usual, bench.large))
    for work, small, big in zip(("Open the editor", "Save one rule"), usual, large, strict=True):
        yield at_most(f"{work} at {bench.large:,} rules", big, f"{bench.usual:,} rules", small, 1.5)


def scale_reading(bench: Bench) -> Iterator[Line]:
    usual, large = _reading(bench, bench.usual), _reading(bench, bench.large)
    for work in ("chapter", "search"):
        yield at_most(f"A {work} at {bench.large:,} rules", large[work], f"{bench.usual:,} rules", usual[work], 2)


def hundredth(bench: Bench) -> Iterator[Line]:
    installation, last = bench.filled(bench.usual).copy("amended"), 5 * bench.options.editions
    installation.step("amend", bench.usual, [*range(bench.options.editions + 1, last + 1)], bench.changes, [])
    with _visiting(bench, installation, bench.sessions[bench.usual]["readers"][0]) as visitor:
        first, latest = (_warm(bench, visitor, f"{CHAPTER}?edition={label}", b"1.1.") for label in (1, last))
    yield at_most(f"A chapter of edition {last}, warm", latest, "edition 1", first, 1.2)
    first, latest = (installation.step("time_first_reading", str(label), bench.options.repeats) for label in (1, last))
    yield Line(
        "… loading it, once in each process", span(latest), f"edition 1: {span(first)}", f"{latest / first:.2f}×"
    )


@contextmanager
def _visiting(bench: Bench, installation: Installation, session: str) -> Iterator[Visitor]:
    with installation.serving(bench.options.port):
        yield Visitor(bench.options.port, session)


@cache
def _reading(bench: Bench, rules: int) -> dict[str, float]:
    installation = bench.filled(rules)
    with _visiting(bench, installation, bench.sessions[rules]["readers"][0]) as driver:
        return {
            "empty": _warm(bench, driver, "/empty", b""),
            "chapter": _warm(bench, driver, CHAPTER, b"1.1."),
            "search": _searching(bench, driver, "/search/?{}&page=1"),
        }


def _warm(bench: Bench, visitor: Visitor, path: str, showing: bytes) -> float:
    for _ in range(WARMING):
        visitor.get(path, showing)
    return median_time(lambda _: visitor.get(path, showing), range(bench.options.requests))


def _searching(bench: Bench, visitor: Visitor, address: str) -> float:
    paths = [address.format(urlencode({"q": words})) for words in book.search_words(WARMING + bench.options.requests)]
    return statistics.median([timed(visitor.get, path) for path in paths][WARMING:])


def _editing(bench: Bench, rules: int) -> tuple[float, float]:
    """Saving includes the page that it leads to."""
    installation, opening, saving = bench.filled(rules).copy("editing"), [], []
    addresses = installation.step("editor_addresses", WARMING + bench.options.requests)
    with _visiting(bench, installation, bench.sessions[rules]["author"]) as author:

        def save(sent: tuple[str, list[tuple[str, str]]]) -> None:
            author.get(author.post(*sent), b"Stop and report.")

        for address in addresses:
            opening.append(timed(author.get, address))
            saving.append(
                timed(save, (address, filled_in(author.get(address), {"text": "Stop and report.", "kind": "clause"})))
            )
    return statistics.median(opening[WARMING:]), statistics.median(saving[WARMING:])
