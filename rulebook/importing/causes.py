"""The causes of doubts in words, and like doubts as groups."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext_lazy as _

from rulebook.content import Content
from rulebook.digests import digest_of
from rulebook.models.imports import KeptDoubt
from rulebook.text.render import plain_text

CAUSES = {
    "gap": _("A gap in the numbers"),
    "order": _("A number out of order"),
    "repeat": _("A repeated number"),
    "number_inside": _("A number inside a rule"),
    "paragraphs": _("Lettered paragraphs"),
    "heading": _("A guessed heading"),
    "contents": _("In the contents, with no rule"),
    "no_numbers": _("No rule numbers"),
    "outsize": _("An outsize rule"),
    "empty": _("A rule with no text"),
    "broken": _("A broken sentence"),
    "furniture": _("Left out as a header or footer"),
    "likely_role": _("A likely role"),
    "role": _("A role taken from its position"),
    "second_role": _("A second role"),
    "box": _("A change box"),
    "table": _("A table to check"),
    "figure": _("A guessed figure"),
    "formula": _("A formula"),
    "footnote": _("A footnote"),
    "columns": _("The order of columns"),
    "margin": _("Words in the margin"),
    "hyphen": _("A word broken across lines"),
    "picture": _("A picture"),
    "label": _("Words over a picture"),
    "edited": _("Edited in Word"),
    "drawing": _("A drawing"),
    "equation": _("An equation"),
    "symbol": _("An unknown symbol"),
    "struck": _("Struck words"),
    "hidden": _("Hidden words"),
    "tracked": _("Tracked changes"),
    "field": _("A field that Word fills in"),
    "reference": _("A cross-reference"),
    "numbering": _("Automatic numbering"),
    "cell": _("A spreadsheet’s cell"),
    "encoding": _("A guessed encoding"),
    "language": _("An unknown language"),
    "format": _("An unknown kind of file"),
    "chapter": _("A chapter’s file"),
}
LISTED_A_GROUP = 40
ROLE_CAUSES = ("likely_role", "second_role")  # their offer is a role; any other's is a number


@dataclass
class Group:
    key: str
    name: str
    doubts: list[KeptDoubt] = field(default_factory=list)


def called(content: Content) -> str:
    """What to call the rule that a doubt is on. Unlike `content.name`, it shows no markup."""
    words = content.number or content.title or " ".join(plain_text(content.text[:2000]).split()[:6])
    return words or str(_("A picture") if content.text else _("An empty rule"))


def group_key(doubt: KeptDoubt) -> str:
    """Whether Driver is a role says nothing about Iced, so each offered role is a group of its own."""
    return f"{doubt.cause}-{digest_of(doubt.offer)[:8]}" if _offers_role(doubt) else doubt.cause


def group_name(doubt: KeptDoubt) -> str:
    name = str(CAUSES.get(doubt.cause, doubt.cause.replace("_", " ").capitalize()))
    return f"{name}: {doubt.offer}" if _offers_role(doubt) else name


def grouped(doubts: Iterable[KeptDoubt]) -> list[Group]:
    """In the order in which each first occurs."""
    groups: dict[str, Group] = {}
    for doubt in doubts:
        if (key := group_key(doubt)) not in groups:
            groups[key] = Group(key, group_name(doubt))
        groups[key].doubts.append(doubt)
    return list(groups.values())


def listed(doubts: Iterable[KeptDoubt], link: Callable[[KeptDoubt], tuple[str, str]]) -> list[dict[str, Any]]:
    """For a page: each group's first doubts. `link` gives the name of a doubt's rule, and an address."""
    return [
        {
            "name": group.name,
            "count": len(group.doubts),
            "more": max(len(group.doubts) - LISTED_A_GROUP, 0),
            "rows": [(doubt, *link(doubt)) for doubt in group.doubts[:LISTED_A_GROUP]],
        }
        for group in grouped(doubts)
    ]


def _offers_role(doubt: KeptDoubt) -> bool:
    return bool(doubt.offer) and doubt.cause in ROLE_CAUSES
