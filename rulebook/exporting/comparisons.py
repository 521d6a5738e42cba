"""What differs between two editions, as a file."""

import json
from collections.abc import Collection, Iterator
from typing import Any

from rulebook.comparison import Change, compare_outlines
from rulebook.editions import outline_of
from rulebook.models import Edition
from rulebook.outline import Entry, Outline
from rulebook.reading import roles_in
from rulebook.redline.alerts import alerts
from rulebook.redline.markdown import redline_markdown
from rulebook.redline.words import redline
from rulebook.refusals import Refused
from rulebook.text.escaping import escape_markup

FORMATS = ("json", "markdown", "docx", "pdf", "notice")


def comparison_as(format: str, old: Edition, new: Edition, role_ids: Collection[int] = ()) -> str | bytes:
    if format == "json":
        return _as_json(old, new, role_ids)
    if format == "markdown":
        return "\n\n".join(_markdown_parts(old, new, role_ids)) + "\n"
    if format == "notice":
        if role_ids:
            raise Refused("A notice amends the whole book, so it cannot be made for one role.")
        from rulebook.notices.editions import notice_of

        return notice_of(old, new).markdown
    if format == "docx":
        from rulebook.exporting.word.tracked import comparison_as_word

        return comparison_as_word(old, new, tuple(role_ids))
    if format == "pdf":
        from rulebook.printing.changes import changes_pdf

        return changes_pdf(old, new, tuple(role_ids))
    raise Refused(f"“{format[:20]}” is not a format. Use one of {', '.join(FORMATS)}.")


def _changes(old: Edition, new: Edition, role_ids: Collection[int]) -> list[Change]:
    return [change for change in compare_outlines(outline_of(old), outline_of(new)) if change.touches(role_ids)]


def _section(change: Change, old: Outline, new: Outline) -> Entry | None:
    """The nearest rule above that has a number. Text without one is cited by it."""
    ancestors = (new if change.new else old).ancestors(change.entry)
    return max((above for above in ancestors if above.content.number), key=lambda above: above.depth, default=None)


def _role_names(old: Edition, new: Edition, role_ids: Collection[int]) -> list[str]:
    names = roles_in(outline_of(old)) | roles_in(outline_of(new)) if role_ids else {}
    return [names[role_id] for role_id in role_ids if role_id in names]


def _as_json(old: Edition, new: Edition, role_ids: Collection[int]) -> str:
    outlines = outline_of(old), outline_of(new)
    report = {
        "format": 1,
        "book": {"code": new.book.code},
        "old": _edition_json(old),
        "new": _edition_json(new),
        "roles": _role_names(old, new, role_ids),
        "changes": [
            change_json(change) | {"under": above.content.number if (above := _section(change, *outlines)) else None}
            for change in _changes(old, new, role_ids)
        ],
    }
    return json.dumps(report, ensure_ascii=False) + "\n"


def _edition_json(edition: Edition) -> dict[str, Any]:
    valid_from = edition.valid_from.isoformat() if edition.valid_from else None
    return {"label": edition.label, "valid_from": valid_from, "published": edition.is_published}


def change_json(change: Change) -> dict[str, Any]:
    content = change.entry.content
    found = alerts(change.old_text, change.new_text) if change.type == "changed" else []
    return {
        "number": content.number,
        "type": change.type,
        "redline": redline(change.old_text, change.new_text),
        "address": change.entry.address,
        "old_number": change.old.content.number if change.old else None,
        "kind": content.kind,
        "title": content.title,
        "roles": content.roles,
        "local": content.local.as_json() if content.local else None,
        "details": [{"what": detail.what, "old": detail.old, "new": detail.new} for detail in change.details],
        "alerts": [{"what": alert.what, "old": alert.old, "new": alert.new} for alert in found],
    }


def _markdown_parts(old: Edition, new: Edition, role_ids: Collection[int]) -> Iterator[str]:
    changes, outlines = _changes(old, new, role_ids), (outline_of(old), outline_of(new))
    yield escape_markup(f"# {new.book.title}: changes from {_described(old)} to {_described(new)}")
    if names := _role_names(old, new, role_ids):
        yield escape_markup(f"For {', '.join(names)}.")
    yield "Deleted words are ~~struck~~, and new words <ins>underlined</ins>." if changes else "No rule differs."
    for change in changes:
        content = change.entry.content
        name = f"{content.number} {content.title}".strip()
        if not name and (above := _section(change, *outlines)):
            name = f"Under {above.content.number} {above.content.title}".strip()
        yield escape_markup(f"## {name or content.name} ({change.type})")
        yield from _facts(change)
        if text := redline_markdown(change.old_text, change.new_text):
            yield text


def _described(edition: Edition) -> str:
    dated = f"valid from {edition.valid_from}" if edition.is_published else "draft, not in force"
    return f"{edition.label} ({dated})"


def _facts(change: Change) -> Iterator[str]:
    content, changed = change.entry.content, {detail.what for detail in change.details}
    if content.roles and "roles" not in changed:
        yield f"*Roles:* {escape_markup(', '.join(content.roles))}"
    if (local := content.local) and "local" not in changed:
        where, until = ", ".join(local.areas) or "all areas", f" to {local.ends_on}" if local.ends_on else ""
        yield f"*Local instruction:* {escape_markup(where)}, from {local.starts_on}{until}"
    for detail in change.details:
        sides = ((detail.old, "~~{}~~"), (detail.new, "<ins>{}</ins>"))
        marked = " ".join(mark.format(escape_markup(value)) for value, mark in sides if value)
        yield f"*{detail.what.capitalize()}:* {marked}"
