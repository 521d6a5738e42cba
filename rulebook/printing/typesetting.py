"""Turns sources into parts: from the store where they are known, otherwise in parallel processes."""

import multiprocessing
import os
import re
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from itertools import islice
from typing import Self

from rulebook.house_style.styling import house_style
from rulebook.integrity.rows import refuse_altered_picture
from rulebook.languages.saying import say
from rulebook.linking import between_books
from rulebook.models import Book
from rulebook.printing.packing import pack, start_process
from rulebook.printing.parts import Part, Source
from rulebook.printing.renderer import CRASHED
from rulebook.printing.store import fetch, keep, key_for
from rulebook.refusals import Refused

Report = Callable[[float, float], None]

IMAGE = re.compile(r'src="image:([0-9a-f]{64})"')
LOGO = re.compile(r'src="image:(logo-\w+)"')
WORTH_A_PROCESS = 40_000  # characters of HTML: less is laid out sooner than a process starts
MOST_PROCESSES = 8


class Typesetter:
    """Its processes last for one document, and take their memory with them."""

    def __init__(self, book: Book, report: Report | None = None) -> None:
        self._book, self._report = book, report
        self._pool: ProcessPoolExecutor | None = None
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self._processes = min(cores, MOST_PROCESSES)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def expect(self, characters: int) -> None:
        """Starts the processes if they are worth it. Told early, they load while the caller writes its HTML."""
        if characters > WORTH_A_PROCESS and not self._pool:
            # Not forked: Pango's threads, and the job's own, would not survive it.
            self._pool = ProcessPoolExecutor(self._processes, multiprocessing.get_context("spawn"), start_process)
            for _ in range(min(self._processes, 2)):
                self._pool.submit(os.getpid)

    def parts(self, sources: Sequence[Source], *, reported: bool = False) -> list[Part]:
        keys = [key_for(self._book.pk, source.html, source.paper, source.is_archival) for source in sources]
        data = {key: stored for key in keys if (stored := fetch(key))}
        missing = {key: source for key, source in zip(keys, sources, strict=True) if key not in data}
        done, total = 0, sum(len(source.html) for source in missing.values())
        self.expect(total)
        for key, packed in self._packed(missing):
            keep(key, packed)
            data[key] = packed
            done += len(missing[key].html)
            if reported and self._report:
                self._report(done, total)
        return [Part(data[key]) for key in keys]

    def _packed(self, sources: dict[str, Source]) -> Iterator[tuple[str, bytes]]:
        """Longest first, so that the processes finish together; a few at a time, so that few pictures are held."""
        ordered = sorted(sources.items(), key=lambda item: -len(item[1].html))
        waiting = ((key, source, self._images(source)) for key, source in ordered)
        if not self._pool:
            yield from ((key, pack(source, images)) for key, source, images in waiting)
            return
        running: dict[Future[bytes], str] = {}
        try:
            while True:
                for key, source, images in islice(waiting, 2 * self._processes - len(running)):
                    running[self._pool.submit(pack, source, images)] = key
                if not running:
                    return
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
        except BrokenProcessPool as crash:
            raise Refused(say(CRASHED)) from crash

    def _images(self, source: Source) -> dict[str, bytes]:
        digests = set(IMAGE.findall(source.html))
        images = between_books().images_for(self._book).filter(digest__in=digests)
        for image in images:
            refuse_altered_picture(image)
        logo = {name: bytes(house_style().logo) for name in LOGO.findall(source.html)}
        return logo | {image.digest: bytes(image.data) for image in images}
