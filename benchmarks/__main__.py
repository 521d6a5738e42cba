"""Measures Lineside beside its baselines, and prints the table as Markdown. Needs Linux."""

import argparse
import compileall
import os
import platform
import re
import sqlite3
import sys
import tempfile
from contextlib import nullcontext
from importlib.metadata import version
from pathlib import Path

from benchmarks import browser_rows, command_rows, issuing_rows, load, page_rows, reading_pdf
from benchmarks.bench import STRICTDOC, Bench
from benchmarks.measuring import CHECKOUT, Failed, Line
from benchmarks.postgresql import Server, scratch_server

ROWS = {
    "import": command_rows.importing,
    "read-pdf": reading_pdf.read_pdf_row,
    "compare": command_rows.comparing,
    "search": page_rows.search,
    "chapter": page_rows.chapter,
    "pdf": command_rows.pdf,
    "form": page_rows.form,
    "editing": page_rows.editing,
    "chapter-editor": browser_rows.chapter_editor,
    "scale-import": command_rows.scale_import,
    "scale-compare": command_rows.scale_compare,
    "scale-pdf": command_rows.scale_pdf,
    "scale-reading": page_rows.scale_reading,
    "hundredth": page_rows.hundredth,
    "redline": command_rows.redline,
    "import-wait": issuing_rows.during_import,
    "issuers": issuing_rows.many_issuers,
    "load": load.load,
}
NUMBERS = [  # flag, default, least, meaning
    ("--rules", 3000, 300, "rules in the usual book"),
    ("--factor", 10, 2, "how many times as many the large book has"),
    ("--editions", 20, 2, "editions of each book; the row `hundredth` makes five times as many"),
    ("--repeats", 5, 1, "runs of each whole process"),
    ("--large-repeats", 3, 1, "the same for the large book"),
    ("--requests", 200, 1, "requests for each median"),
    ("--readers", 100, 1, "readers in the load test"),
    ("--seconds", 60, 1, "length of the load test"),
    ("--port", 8150, 1024, "the first of two ports on loopback"),
]


def main() -> int:
    options, failures = _options(), 0
    for app in ("lineside", "links", "procedures", "forms", "rulebook"):  # as pip does for an installed Lineside
        compileall.compile_dir(CHECKOUT / app, quiet=1)
    scratch = scratch_server(os.environ["DATABASE_URL"]) if options.postgresql else nullcontext()
    with tempfile.TemporaryDirectory(prefix="lineside-benchmarks-") as folder, scratch as postgresql:
        print(f"`python -m benchmarks {' '.join(sys.argv[1:])}".rstrip() + f"` on {_machine(postgresql)}.\n")
        print("| Work | Lineside | Baseline | Ratio | Target | |\n| --- | --- | --- | --- | --- | --- |", flush=True)
        bench = Bench(options, Path(folder), postgresql)
        for name in options.rows or ROWS:
            try:
                for line in ROWS[name](bench):
                    print(line, flush=True)
            except Failed as failure:
                failures += 1
                print(Line(name, "did not run", is_met=False), flush=True)
                print(failure, file=sys.stderr)
    return 1 if failures else 0


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)} (all)")
    for flag, default, _, meaning in NUMBERS:
        parser.add_argument(flag, type=int, default=default, metavar="N", help=f"{meaning} ({default})")
    parser.add_argument("--strictdoc", type=Path, metavar="FOLDER", help="keep StrictDoc's environment here")
    parser.add_argument("--postgresql", action="store_true", help="make its databases on the server of DATABASE_URL")
    options = parser.parse_args()
    if options.postgresql and not os.environ.get("DATABASE_URL"):
        parser.error("--postgresql needs DATABASE_URL; .ci/with-postgresql starts a server and sets it")
    if unknown := [row for row in options.rows if row not in ROWS]:
        parser.error(f"there is no row {unknown[0]}; the rows are {', '.join(ROWS)}")
    for flag, _, least, _ in NUMBERS:
        if getattr(options, flag[2:].replace("-", "_")) < least:
            parser.error(f"{flag} must be {least} or more")
    return options


def _machine(postgresql: Server | None) -> str:
    database = (
        f"PostgreSQL {postgresql.ask('SHOW server_version').split()[0]}"
        if postgresql
        else f"SQLite {sqlite3.sqlite_version}"
    )
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (
        f"{len(os.sched_getaffinity(0))} cores ({model[1] if model else platform.machine()}) and {memory:.0f} GB, with "
        f"Python {platform.python_version()}, {database}, WeasyPrint {version('weasyprint')} "
        f"and {STRICTDOC.replace('==', ' ')}"
    )


if __name__ == "__main__":
    sys.exit(main())
