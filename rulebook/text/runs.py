"""A stretch of rule text that is set in one way."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple


class Run(NamedTuple):
    text: str  # "\n" is a line break; a picture's text is its description
    styles: tuple[str, ...] = ()  # sorted names of HTML elements: code, em, s, strong, sub, sup, u
    href: str = ""
    image: str = ""  # a picture's SHA-256


def joined(runs: Iterable[Run]) -> tuple[Run, ...]:
    """Makes one run of neighbours that are set alike."""
    whole: list[Run] = []
    for (styles, href, image), alike in groupby(runs, lambda run: run[1:]):
        if image:
            whole.extend(alike)
        elif text := "".join(run.text for run in alike):
            whole.append(Run(text, styles, href))
    return tuple(whole)


def words_in(runs: Iterable[Run]) -> str:
    return "".join(run.text for run in runs)


def cut(runs: Sequence[Run], edges: Iterable[int]) -> Iterator[list[Run]]:
    """The runs before the first edge, between each two, and after the last."""
    waiting, at = list(reversed(runs)), 0
    for edge in edges:
        stretch = []
        while at < edge:
            run = waiting.pop()
            if len(run.text) > edge - at:
                waiting.append(run._replace(text=run.text[edge - at :]))
                run = run._replace(text=run.text[: edge - at])
            stretch.append(run)
            at += len(run.text)
        yield stretch
    yield waiting[::-1]
