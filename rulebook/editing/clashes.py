"""A save that another save has overtaken: what each changed since the first began, and the two together."""

from dataclasses import dataclass, fields, replace
from typing import Any

from rulebook.content import Content
from rulebook.editing.merging import merged_content, merged_text, merged_where_possible
from rulebook.models import RuleVersion


@dataclass(frozen=True)
class Clash:
    base: Any  # the history row that the author started from, if it can be found
    theirs: RuleVersion
    ours: Content

    @property
    def merged(self) -> Content:
        """Field by field, and the text word by word. Where both changed the same thing, it is ours."""
        if self.base is None or self.theirs.deleted:
            return self.ours
        content = merged_content(self.base.content, self.theirs.content, self.ours)
        text = merged_where_possible(self.base.text, self.theirs.text, self.ours.text)
        return replace(content, roles=self._roles, text=text)

    @property
    def overwritten(self) -> list[str]:
        """The fields in which saving `merged` would undo what the other wrote."""
        theirs, merged = self.theirs.content, self.merged
        base = self.base.content if self.base else None
        names = [part.name for part in fields(Content) if getattr(merged, part.name) != getattr(theirs, part.name)]
        if base is None:
            return names
        put_together = {"roles", "text"} if self._text is not None else {"roles"}
        return [name for name in names if name not in put_together and getattr(theirs, name) != getattr(base, name)]

    @property
    def _text(self) -> str | None:
        return merged_text(self.base.text, self.theirs.text, self.ours.text)

    @property
    def _roles(self) -> tuple[str, ...]:
        before, ours = self.base.content.roles, self.ours.roles
        kept = [role for role in self.theirs.content.roles if role in ours or role not in before]
        return tuple(dict.fromkeys([*kept, *(role for role in ours if role not in before)]))


def clash_of(theirs: RuleVersion, ours: Content, seen: str) -> Clash:
    return Clash(save_with_token(theirs.rule_id, seen), theirs, ours.tidied())


def save_with_token(rule_id: int, token: str) -> Any:
    saves = RuleVersion.history.filter(rule_id=rule_id).order_by("-history_id")
    return next((save for save in saves.iterator() if save.token == token), None)
