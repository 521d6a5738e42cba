"""The row that reads a real PDF. As a module it reads one, and prints the CPU seconds that this took."""

import os
import resource
import shutil
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.measuring import CHECKOUT, Line, Run, at_most, run, runs_in_turns

SAMPLE = CHECKOUT.parent / "shared/samples/books/formula-student-2024.pdf"
WORK = f"Read {SAMPLE.name}, in CPU time"


def read_pdf_row(bench: Bench) -> Iterator[Line]:
    if not (SAMPLE.exists() and shutil.which("pdftotext")):
        yield Line(WORK, "skipped: needs ../shared/samples and `pdftotext`")
        return

    def read() -> Run:
        result = run([sys.executable, "-m", __name__, SAMPLE], bench.empty.environment)
        return replace(result, seconds=float(result.output))

    ours, theirs = runs_in_turns(bench.options.repeats, read, _pdftotext)
    line = at_most(WORK, ours.seconds, "`pdftotext -layout`", theirs.seconds, 6)
    yield replace(line, measured=f"{line.measured}, {ours.megabytes:.0f} MB")


def _pdftotext() -> Run:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    result = run(["pdftotext", "-layout", SAMPLE, os.devnull])
    return replace(result, seconds=sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)


def _seconds_to_read(file: Path) -> float:
    """Loading the reader and its libraries counts; starting Django does not."""
    import django

    django.setup()
    start = time.process_time()
    from rulebook.importing.pdf.reader import read_pdf

    read_pdf(file.read_bytes())
    return time.process_time() - start


if __name__ == "__main__":
    print(_seconds_to_read(Path(sys.argv[1])))
