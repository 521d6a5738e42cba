"""Sets the roles or the kind of many rules at once."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal

from django.db import transaction

from rulebook.access import Actor
from rulebook.content import Content, fold
from rulebook.editing.selection import Seen, open_rules
from rulebook.editing.versions import Edit, write_versions
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.refusals import Refused
from rulebook.roles import role_spellings
from rulebook.text.blocks import parse_text
from rulebook.text.escaping import escape_text

How = Literal["set", "add", "remove", "clear", "to_text"]


@transaction.atomic
def set_roles(draft: Edition, seen: Seen, how: How, roles: Sequence[str] = (), *, by: Actor, reason: str = "") -> int:
    """`to_text` is for words that were taken for roles: they open the text again. Returns how many rules changed."""
    names = tuple(role for role in roles if role.strip())
    if how in ("set", "add", "remove") and not names:
        raise Refused(say("Name at least one role."))
    spellings = {name: role.name for name, (role, _) in role_spellings().items()}
    named = {fold(spellings.get(fold(name), name)) for name in names}

    def others(content: Content) -> tuple[str, ...]:
        return tuple(role for role in content.roles if fold(spellings.get(fold(role), role)) not in named)

    changes: dict[str, Callable[[Content], Content]] = {
        "set": lambda content: replace(content, roles=names),
        "add": lambda content: replace(content, roles=(*content.roles, *names)),
        "remove": lambda content: replace(content, roles=others(content)),
        "clear": lambda content: replace(content, roles=()),
        "to_text": _roles_to_text,
    }
    if how not in changes:
        raise Refused(
            say("“%(how)s” is not a way to change roles. Use one of %(names)s.", how=how, names=", ".join(changes))
        )
    return _change(draft, seen, changes[how], by, reason or "Changed the roles.")


@transaction.atomic
def set_kind(draft: Edition, seen: Seen, kind: str, *, by: Actor, reason: str = "") -> int:
    """Returns how many rules changed."""
    return _change(draft, seen, lambda content: replace(content, kind=kind), by, reason or "Changed the kind.")


def _change(draft: Edition, seen: Seen, change: Callable[[Content], Content], by: Actor, reason: str) -> int:
    _, chosen = open_rules(draft, seen, by)
    edits = [Edit(entry.rule_id, change(entry.content), entry.parent_id, entry.position) for entry in chosen]
    return write_versions(draft, edits, by=by, reason=reason)


def _roles_to_text(content: Content) -> Content:
    if not content.roles:
        return content
    opens_plainly = [block.kind for block in parse_text(content.text)[:1]] == ["paragraph"]
    gap = ": " if opens_plainly else ":\n\n" if content.text else ""
    return replace(content, roles=(), text=escape_text(", ".join(content.roles)) + gap + content.text)
