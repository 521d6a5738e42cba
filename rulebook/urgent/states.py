"""Putting together what an amendment and a later edition each did to one rule. It knows nothing of Django."""

from typing import Any

from rulebook.outline import Entry

State = dict[str, Any]  # as RuleVersion.state

# Fields that only make sense together. Two changes to one text are never put together unread.
PARTS = (
    ("text", "deleted"),
    ("number",),
    ("title",),
    ("kind",),
    ("symbol",),
    ("roles", "role_ids"),
    ("local", "supplements_id"),
    ("parent_id", "position"),
)


def state_of(entry: Entry | None) -> State | None:
    if entry is None:
        return None
    content = entry.content
    return {
        **{name: getattr(content, name) for name in ("number", "kind", "title", "text", "symbol", "deleted")},
        **{name: getattr(entry, name) for name in ("parent_id", "position", "supplements_id")},
        "roles": list(content.roles),
        "role_ids": list(entry.role_ids),
        "local": content.local and content.local.as_json(),
    }


def merged(base: State | None, amended: State, later: State, *, prefer: State | None = None) -> State | None:
    """Each part as the side that changed it has it. Where both did, it is as in `prefer`; without one, they clash."""
    together: State = {}
    for part in PARTS:
        was, urgent, coming = ([side and side[name] for name in part] for side in (base, amended, later))
        side = later if urgent in (was, coming) else amended if coming == was else prefer
        if side is None:
            return None
        together |= {name: side[name] for name in part}
    return together
