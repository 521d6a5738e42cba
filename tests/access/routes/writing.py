"""The chapter page, and what the visual editor asks of the server."""

AUTHOR = {"author"}
ASKED = ("findings", "offer", "save", "numbers", "reshape", "document", "markdown", "paste", "decision")

SECTION = "authoring"
LINES = [
    (AUTHOR, "/drafts/{draft}/write/"),
    (AUTHOR, "/drafts/{draft}/write/{rule}"),
    *((AUTHOR, f"/drafts/{{draft}}/write/{what}", {}) for what in ASKED),
]


def more_names(names, visitors):
    return {}
