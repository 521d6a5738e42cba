"""Rows that time a whole process."""

import json
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks import book
from benchmarks.bench import Bench
from benchmarks.installation import CODE, Installation
from benchmarks.measuring import Failed, Line, Run, at_most, faster, run, span

ONE_CALL = "import sys, weasyprint; weasyprint.HTML(sys.argv[1], encoding='utf-8').write_pdf(sys.argv[2])"
TABLES = "one WeasyPrint call on tables"


def importing(bench: Bench) -> Iterator[Line]:
    theirs = bench.median("strictdoc export", bench.usual, lambda: _strictdoc(bench, bench.strictdoc_project(1)))
    work = f"Import and publish {bench.usual:,} rules"
    yield faster(work, _import(bench, bench.usual).seconds, "`strictdoc export`", theirs.seconds, 2)


def comparing(bench: Bench) -> Iterator[Line]:
    old, new = (bench.strictdoc_project(bench.options.editions - back) for back in (1, 0))
    theirs = bench.median(
        "strictdoc diff", bench.usual, lambda: _strictdoc(bench, new, "--generate-diff-dirs", old, new)
    )
    work, baseline = f"Compare two editions, {bench.changes} rules changed", "`strictdoc export --generate-diff-dirs`"
    yield faster(work, _compare(bench, bench.usual).seconds, baseline, theirs.seconds, 10)


def pdf(bench: Bench) -> Iterator[Line]:
    ours, theirs = _cold_pdf(bench, bench.usual), _tables(bench)
    yield faster("The whole book as PDF, cold", ours.seconds, TABLES, theirs.seconds, 3)
    memory, limit = f"{ours.megabytes:.0f} MB", f"the same call: {theirs.megabytes:.0f} MB"
    yield Line("… its largest process", memory, limit, "", "no more", ours.megabytes <= theirs.megabytes)


def pdf_again(bench: Bench) -> Iterator[Line]:
    installation = bench.filled(bench.usual).copy("printed")
    labels = iter(range(bench.options.editions + 1, 10_000))
    _print(installation)

    def once() -> Run:
        installation.step("amend", bench.usual, [next(labels)], 10, [1, 2])
        return _print(installation)

    ours = bench.median("pdf again", bench.usual, once)
    yield faster("The PDF again after changes in two chapters", ours.seconds, TABLES, _tables(bench).seconds, 10)


def redline(bench: Bench) -> Iterator[Line]:
    seconds = bench.empty.step("time_redline", bench.options.repeats)
    yield Line("Redline of two unrelated rules at the size limit", span(seconds), "", "", "within 2 s", seconds <= 2)


def scale_import(bench: Bench) -> Iterator[Line]:
    yield _scaled(bench, "Import and publish", _import(bench, bench.large), _import(bench, bench.usual))


def scale_compare(bench: Bench) -> Iterator[Line]:
    work = f"Compare, {bench.large // 20:,} changed of"
    yield _scaled(bench, work, _compare(bench, bench.large), _compare(bench, bench.usual))


def scale_pdf(bench: Bench) -> Iterator[Line]:
    large = _cold_pdf(bench, bench.large)
    line = _scaled(bench, "PDF, cold, of", large, _cold_pdf(bench, bench.usual))
    yield replace(line, measured=f"{line.measured}, {large.megabytes:.0f} MB")


def _scaled(bench: Bench, work: str, large: Run, usual: Run) -> Line:
    target = round(1.2 * bench.options.factor, 1)
    return at_most(f"{work} {bench.large:,} rules", large.seconds, f"{bench.usual:,} rules", usual.seconds, target)


def _import(bench: Bench, rules: int) -> Run:
    return bench.median("import", rules, lambda: bench.empty.copy("imported").import_book(bench.source(rules)))


def _compare(bench: Bench, rules: int) -> Run:
    installation, last = bench.filled(rules), bench.options.editions
    arguments = ("compare_editions", CODE, last - 1, last, "--format", "json")
    result = bench.median("compare", rules, lambda: installation.lineside(*arguments))
    if (found := len(json.loads(result.output)["changes"])) < 0.95 * (rules // 20):
        raise Failed(f"The comparison found {found} changes of {rules // 20}.")
    return result


def _cold_pdf(bench: Bench, rules: int) -> Run:
    return bench.median("pdf", rules, lambda: _print(bench.filled(rules).copy("printed")))


def _print(installation: Installation) -> Run:
    return installation.lineside("export_book", CODE, "--format", "pdf", "-o", installation.folder / "book.pdf")


def _tables(bench: Bench) -> Run:
    (page := bench.folder / "tables.html").write_text(book.as_html_tables(book.generate(bench.usual)))
    return bench.median("tables", bench.usual, lambda: run([sys.executable, "-c", ONE_CALL, page, f"{page}.pdf"]))


def _strictdoc(bench: Bench, project: Path, *options: object) -> Run:
    """In a new folder each time, since that is where it keeps its cache."""
    program = bench.strictdoc
    with tempfile.TemporaryDirectory(dir=bench.folder) as output:
        return run([program, "export", project, "--output-dir", output, *options], folder=Path(output))
