"""Rows that time a whole process."""

import json
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count
from pathlib import Path

from benchmarks import book
from benchmarks.bench import Bench
from benchmarks.installation import CODE, Installation
from benchmarks.measuring import Failed, Line, Run, at_most, faster, run, runs_in_turns, span

ONE_CALL = "import sys, weasyprint; weasyprint.HTML(sys.argv[1], encoding='utf-8').write_pdf(sys.argv[2])"
TABLES = "one WeasyPrint call on tables"


def importing(bench: Bench) -> Iterator[Line]:
    project = bench.strictdoc_project(1)
    ours, theirs = runs_in_turns(
        bench.options.repeats, lambda: _import(bench, bench.usual), lambda: _strictdoc(bench, project)
    )
    yield faster(f"Import and publish {bench.usual:,} rules", ours.seconds, "`strictdoc export`", theirs.seconds, 2)


def comparing(bench: Bench) -> Iterator[Line]:
    old, new = (bench.strictdoc_project(bench.options.editions - back) for back in (1, 0))
    ours, theirs = runs_in_turns(
        bench.options.repeats,
        lambda: _compare(bench, bench.usual),
        lambda: _strictdoc(bench, new, "--generate-diff-dirs", old, new),
    )
    work, baseline = f"Compare two editions, {bench.changes} rules changed", "`strictdoc export --generate-diff-dirs`"
    yield faster(work, ours.seconds, baseline, theirs.seconds, 10)


def pdf(bench: Bench) -> Iterator[Line]:
    installation = bench.filled(bench.usual).copy("reprinted")
    labels = count(bench.options.editions + 1)
    _print(installation)

    def reprint() -> Run:
        installation.step("amend", bench.usual, [next(labels)], 10, [1, 2])
        return _print(installation)

    cold, again, theirs = runs_in_turns(
        bench.options.repeats, lambda: _cold_pdf(bench, bench.usual), reprint, lambda: _tables(bench)
    )
    yield faster("The whole book as PDF, cold", cold.seconds, TABLES, theirs.seconds, 3)
    memory, limit = f"{cold.megabytes:.0f} MB", f"the same call: {theirs.megabytes:.0f} MB"
    yield Line("… its largest process", memory, limit, "", "no more", cold.megabytes <= theirs.megabytes)
    yield faster("The PDF again after changes in two chapters", again.seconds, TABLES, theirs.seconds, 10)


def redline(bench: Bench) -> Iterator[Line]:
    seconds = bench.empty.step("time_redline", bench.options.repeats)
    yield Line("Redline of two unrelated rules at the size limit", span(seconds), "", "", "within 2 s", seconds <= 2)


def scale_import(bench: Bench) -> Iterator[Line]:
    yield _scaled(bench, "Import and publish", _import)


def scale_compare(bench: Bench) -> Iterator[Line]:
    yield _scaled(bench, f"Compare, {bench.large // 20:,} changed of", _compare)


def scale_pdf(bench: Bench) -> Iterator[Line]:
    yield _scaled(bench, "PDF, cold, of", _cold_pdf)


def _scaled(bench: Bench, work: str, once: Callable[[Bench, int], Run]) -> Line:
    usual, large = runs_in_turns(
        bench.options.large_repeats, lambda: once(bench, bench.usual), lambda: once(bench, bench.large)
    )
    target = round(1.2 * bench.options.factor, 1)
    line = at_most(f"{work} {bench.large:,} rules", large.seconds, f"{bench.usual:,} rules", usual.seconds, target)
    return replace(line, measured=f"{line.measured}, {large.megabytes:.0f} MB")


def _import(bench: Bench, rules: int) -> Run:
    return bench.empty.copy("imported").import_book(bench.source(rules))


def _compare(bench: Bench, rules: int) -> Run:
    last = bench.options.editions
    result = bench.filled(rules).lineside("compare_editions", CODE, last - 1, last, "--format", "json")
    if (found := len(json.loads(result.output)["changes"])) < 0.95 * (rules // 20):
        raise Failed(f"The comparison found {found} changes of {rules // 20}.")
    return result


def _cold_pdf(bench: Bench, rules: int) -> Run:
    return _print(bench.filled(rules).copy("printed"))


def _print(installation: Installation) -> Run:
    return installation.lineside("export_book", CODE, "--format", "pdf", "-o", installation.folder / "book.pdf")


def _tables(bench: Bench) -> Run:
    (page := bench.folder / "tables.html").write_text(book.as_html_tables(book.generate(bench.usual)))
    return run([sys.executable, "-c", ONE_CALL, page, f"{page}.pdf"])


def _strictdoc(bench: Bench, project: Path, *options: object) -> Run:
    """In a new folder each time, since that is where it keeps its cache."""
    program = bench.strictdoc
    with tempfile.TemporaryDirectory(dir=bench.folder) as output:
        return run([program, "export", project, "--output-dir", output, *options], folder=Path(output))
