"""How a reader tells what it guessed or could not keep: in the report, and as a doubt for the rule."""

from rulebook.importing.blocks import Document, Doubt, Remark
from rulebook.languages.saying import later

FOOTNOTE, TEXT_BOX = "footnote", "text box"  # as `Look.style`: text that stands beside the run of the document
TITLE_NOTE = later("This is the document's title.")
MESSAGES = {
    "tracked": later("Tracked changes were taken as accepted."),
    "hidden": later("Hidden text was left out."),
    "struck": later("Some words are struck out, though not as a tracked change. They were kept, struck out."),
    "symbol": later("A symbol could not be read, and stands as � or an empty box. Type it again."),
    "equation": later("An equation was written on one line. Check it."),
    "field": later("Word does not store what this field shows, so it is missing. Type it in."),
    "label": later(
        "These words float over a picture, and were left out. If they label it, add a picture that has them."
    ),
}


def doubt(document: Document, cause: str, place: str, source: str = "", message: str = "") -> Doubt:
    """Reports it, and returns it for the block that it is about."""
    message = message or MESSAGES[cause]
    document.remarks.append(Remark("warning", place, message, source, cause))
    return Doubt(cause, place, message, source)


def as_doubts(remarks: list[Remark], cause: str) -> list[Doubt]:
    """For warnings that are in the report already."""
    return [Doubt(cause, each.place, each.message, each.source) for each in remarks if each.grade == "warning"]
