"""The board's handover, a post's counter, the settings of forms, and a driver's copies with no signal."""

STAFF = {"reader", "issuer", "author", "approver", "manager", "administrator"}

SECTION = "forms"
LINES = [
    (STAFF | {"stranger"}, "/forms/phrases"),
    (STAFF, "/forms/live/handover"),
    ({"issuer"}, "/forms/live/handover", {"post": "NB", "name": "Relief"}),
    ({"issuer", "administrator"}, "/forms/posts/NB/counter"),
    *((STAFF, f"/forms/copies/{page}") for page in ("kept", "exchange")),
    *(({"administrator"}, f"/forms/{page}") for page in ("settings", "example.yaml", "oi-1/fields")),
    (STAFF, "/api/v1/trains/4711"),
]


def more_names(names, visitors):
    return {}
