"""A book whose procedures call each other and a form."""

from forms.loading import load_builtin_definitions
from rulebook.content import Content
from rulebook.editing.books import create_book
from tests.books import publish_first

CALLS = "Apply the procedure Failures - Clamping points. Or apply the procedure Failures - Towing a train."


def step(number, text, *roles):
    return Content(number, "step", text=text, roles=roles)


def publish_yard():
    """Edition 1 of the book YD."""
    load_builtin_definitions()
    return publish_first(
        create_book("YD", "Yard rules", time_zone="Europe/Rome", by=None),
        [
            (None, Content("1", "heading", "Failures")),
            ("1", Content("100", "procedure", "Passing a marker")),
            ("100", Content("101", "precondition", text="The train stands at a marker.")),
            ("100", step("102", "Call the signal box.", "Driver")),
            ("100", step("103", CALLS, "Signaller")),
            ("100", step("104", "Dictate Operational Instruction 1.", "Signaller")),
            ("1", Content("200", "procedure", "Clamping points")),
            ("200", step("201", "Fit the clamp.", "Shunter")),
            ("200", step("202", "If it slips, apply the procedure Failures - Clamping points.", "Shunter")),
            ("1", Content("300", "procedure", "Still to be written")),
        ],
    )
