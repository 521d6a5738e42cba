"""How references, forms and defined terms tell the renderer which words to link."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Link:
    start: int
    end: int
    href: str
    kind: str  # becomes the class: "reference", "form" or "term"
    title: str = ""


# Is given the words of each paragraph, item or cell in turn. Where links overlap, the earlier linker's stands.
Linker = Callable[[str], Iterable[Link]]
