"""What differs between two editions, as a file."""

import json
from collections.abc import Collection, Iterator
from typing import Any

from django.utils import translation

from rulebook.comparison import Change, compare_outlines
from rulebook.editions import outline_of, refuse_if_altered
from rulebook.languages.offered import active_language
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.outline import Entry, Outline
from rulebook.printing.language import in_language
from rulebook.reading import roles_in
from rulebook.redline.alerts import alerts
from rulebook.redline.markdown import redline_markdown
from rulebook.redline.watched import unwatched
from rulebook.redline.words import redline
from rulebook.refusals import Refused
from rulebook.text.escaping import escape_markup

FORMATS = ("json", "markdown", "docx", "pdf", "notice")


def comparison_as(format: str, old: Edition, new: Edition, role_ids: Collection[int] = ()) -> str | bytes:
    refuse_if_altered(old, new)
    if format == "json":
        with translation.override(None):
            return _as_json(old, new, role_ids)
    if format == "markdown":
        with in_language(new.book.language):
            return "\n\n".join(_markdown_parts(old, new, role_ids)) + "\n"
    if format == "notice":
        if role_ids:
            raise Refused(say("A notice amends the whole book, so it cannot be made for one role."))
        from rulebook.notices.editions import notice_of

        return notice_of(old, new).markdown
    if format == "docx":
        from rulebook.exporting.word.tracked import comparison_as_word

        return comparison_as_word(old, new, tuple(role_ids))
    if format == "pdf":
        from rulebook.printing.changes import changes_pdf

        return changes_pdf(old, new, tuple(role_ids))
    raise Refused(say("“%(name)s” is not a format. Use one of %(known)s.", name=format[:20], known=", ".join(FORMATS)))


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
            change_json(change, new.book.language)
            | {"under": above.content.number if (above := _section(change, *outlines)) else None}
            for change in _changes(old, new, role_ids)
        ],
    }
    return json.dumps(report, ensure_ascii=False) + "\n"


def _edition_json(edition: Edition) -> dict[str, Any]:
    valid_from = edition.valid_from.isoformat() if edition.valid_from else None
    return {"label": edition.label, "valid_from": valid_from, "published": edition.is_published}


def change_json(change: Change, language: str = "") -> dict[str, Any]:
    content = change.entry.content
    found = alerts(change.old_text, change.new_text, language) if change.type == "changed" else []
    unseen = unwatched(change.new_text, language) if change.type == "changed" else []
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
        **({"alerts_not_checked": unseen} if unseen else {}),
    }


def _markdown_parts(old: Edition, new: Edition, role_ids: Collection[int]) -> Iterator[str]:
    from rulebook.presenting import CHANGE_NAMES  # here, as JSON needs nothing that shows a rule

    changes, outlines = _changes(old, new, role_ids), (outline_of(old), outline_of(new))
    yield escape_markup(
        "# "
        + say(
            "%(title)s: changes from %(old)s to %(new)s", title=new.book.title, old=_described(old), new=_described(new)
        )
    )
    if names := _role_names(old, new, role_ids):
        yield escape_markup(say("For %(roles)s.", roles=", ".join(names)))
    yield (
        say("Deleted words are ~~struck~~, and new words <ins>underlined</ins>.")
        if changes
        else say("No rule differs.")
    )
    for change in changes:
        content = change.entry.content
        name = f"{content.number} {content.title}".strip()
        if not name and (above := _section(change, *outlines)):
            name = say("Under %(rule)s", rule=f"{above.content.number} {above.content.title}".strip())
        how = change.type if active_language().startswith("en") else CHANGE_NAMES[change.type]
        yield escape_markup(f"## {name or content.name} ({how})")
        yield from _facts(change)
        if text := redline_markdown(change.old_text, change.new_text):
            yield text


def _described(edition: Edition) -> str:
    dated = say("valid from %(day)s", day=edition.valid_from) if edition.is_published else say("draft, not in force")
    return f"{edition.label} ({dated})"


def _facts(change: Change) -> Iterator[str]:
    from rulebook.presenting import DETAIL_NAMES, shown_details

    content, changed = change.entry.content, {detail.what for detail in change.details}
    if content.roles and "roles" not in changed:
        yield f"*{DETAIL_NAMES['roles']}:* {escape_markup(', '.join(content.roles))}"
    if (local := content.local) and "local" not in changed:
        facts = {"areas": escape_markup(", ".join(local.areas) or say("all areas")), "first": local.starts_on}
        if local.ends_on:
            yield say("*Local instruction:* %(areas)s, from %(first)s to %(last)s", last=local.ends_on, **facts)
        else:
            yield say("*Local instruction:* %(areas)s, from %(first)s", **facts)
    for detail, (name, old, new) in zip(change.details, shown_details(change.details), strict=True):
        name = detail.what.capitalize() if active_language().startswith("en") else name
        sides = ((old, "~~{}~~"), (new, "<ins>{}</ins>"))
        marked = " ".join(mark.format(escape_markup(value)) for value, mark in sides if value)
        yield f"*{name}:* {marked}"
