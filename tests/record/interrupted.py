"""Does one piece of work as a process of its own, and breaks it off.

usage: interrupted.py import|publish|issue kill|disk

It first does the work and rolls it back, to count its writes. Then it forks once for each of some of those writes,
and the child is killed there, or finds from there on that the disk takes nothing more. After each it prints how the
child ended, and waits for a line, so that the test can look at the database.
"""

import os
import resource
import signal
import sys

import django

django.setup()

from django.db import DatabaseError, OperationalError, connection, transaction  # noqa: E402

from rulebook.importing.books import import_book  # noqa: E402
from rulebook.models import Edition  # noqa: E402
from rulebook.publishing import publish_without_review  # noqa: E402
from tests.railway import issue  # noqa: E402

BOOK = "# 1 Yard rules\n\n" + "".join(f"1.{n} **Shunter** Check siding {n} before moving.\n\n" for n in range(1, 60))
WORK = {
    "import": lambda: import_book(BOOK.encode(), "yard.md", code="YARD", label="1", publish=True, by=None),
    "publish": lambda: publish_without_review(Edition.objects.get(sequence=None)),
    "issue": lambda: issue(None),
}
MOST_BREAKS = 6


def kill():
    os.kill(os.getpid(), signal.SIGKILL)


def fill_the_disk():
    if connection.vendor == "postgresql":  # the disk is the server's, so its answer has to be imitated
        raise OperationalError("could not extend file: No space left on device")
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))


def do(work, after_write):
    writes = 0

    def count(execute, sql, *rest):
        nonlocal writes
        result = execute(sql, *rest)
        if sql.lstrip().startswith(("INSERT", "UPDATE", "DELETE")):
            writes += 1
            after_write(writes)
        return result

    with connection.execute_wrapper(count):
        work()
    return writes


def main(work, fault):
    with transaction.atomic():
        writes = do(work, lambda write: None)
        transaction.set_rollback(True)
    connection.close()
    for at in sorted({*range(1, writes, writes // MOST_BREAKS + 1), writes}):
        if not (child := os.fork()):
            try:
                do(work, lambda write, at=at: write == at and fault())
            except DatabaseError:
                os._exit(3)
            os._exit(0)
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
        input()
    work()


main(WORK[sys.argv[1]], {"kill": kill, "disk": fill_the_disk}[sys.argv[2]])
