"""Marks in a PDF of ours that tell the import which words are not the book's. They show nothing."""

from collections.abc import Mapping
from typing import Any

ADDED = "LinesideAdded"  # contents, index, diagrams: all that is under an element with data-added
LABEL = "LinesideLabel"  # a kind, symbol or stub in the book's language: an element with data-means
MEANING = "Means"  # the label in English. It is empty on the later lines of one.


def own_marks(drawn: Mapping[Any, Mapping[str, Any]], root: Any) -> dict[int, tuple[str, str]]:
    """The name and meaning for each number of marked content. `drawn` is WeasyPrint's, by box."""
    added = {element for top in root.iterfind(".//*[@data-added]") for element in top.iter()}
    marks = {}
    for box, mark in drawn.items():
        if box.element in added:
            marks[mark["mcid"]] = ADDED, ""
        elif box.element is not None and (meaning := box.element.get("data-means")) is not None:
            marks[mark["mcid"]] = LABEL, meaning
    return marks
