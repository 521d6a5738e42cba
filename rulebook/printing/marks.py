"""Marks in a PDF of ours that tell the import which words are not the book's. They show nothing."""

from collections.abc import Mapping
from typing import Any

from rulebook.printing.parts import pdf_string

# Properties of marked content.
ADDED = "LinesideAdded"  # running lines, and all that is under an element with data-added: contents, index, diagrams
MEANING = "LinesideMeans"  # from data-means: a kind, symbol or stub in English. It is empty on the later lines of one.
RUNNING = f"<</Type /Pagination/{ADDED} 1>>"


def own_marks(drawn: Mapping[Any, Mapping[str, Any]], root: Any) -> dict[int, str]:
    """The property for each number of marked content that has one. `drawn` is WeasyPrint's, by box."""
    added = {element for top in root.iterfind(".//*[@data-added]") for element in top.iter()}
    marks = {}
    for box, mark in drawn.items():
        if box.element in added:
            marks[mark["mcid"]] = f"/{ADDED} 1"
        elif box.element is not None and (meaning := box.element.get("data-means")) is not None:
            marks[mark["mcid"]] = f"/{MEANING} {pdf_string(meaning)}"
    return marks
