"""A procedure made of the given texts, as the steps 101, 102 and so on."""

from rulebook.content import Content
from rulebook.editing.books import create_book
from tests.books import publish_first

ROLES = ("Signaller", "Driver")


def rules_of(texts):
    steps = [Content(str(101 + at), "step", text=text, roles=(ROLES[at % 2],)) for at, text in enumerate(texts)]
    return [
        (None, Content("1", "heading", "Failures")),
        ("1", Content("100", "procedure", "Passing points")),
        *(("100", step) for step in steps),
        ("1", Content("200", "procedure", "Towing")),
        ("200", Content("201", "step", text="Couple up.", roles=ROLES[:1])),
    ]


def publish_steps(*texts, code="BR"):
    return publish_first(create_book(code, "Branch line rules", by=None), rules_of(texts))
