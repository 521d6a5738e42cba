"""A draft lies over the latest published edition, which may not be in force yet. This tells where that shows."""

from dataclasses import dataclass

from django.db.models import QuerySet

from rulebook.editions import published_below
from rulebook.models import Book, Edition, RuleVersion
from rulebook.timeline import Difference, difference_between


@dataclass(frozen=True)
class Coming:
    edition: Edition  # the last that changes the rule
    difference: Difference | None  # from the rule in force; nothing if there is none yet


def coming_change(book: Book, rule_id: int, draft: Edition | None = None) -> Coming | None:
    """Without a draft, for one that would be started now."""
    latest = _not_in_force(book, draft).filter(rule_id=rule_id).select_related("edition").last()
    if latest is None:
        return None
    begun = RuleVersion.objects.filter(rule_id=rule_id, edition__sequence__isnull=False)
    in_force = begun.filter(edition__valid_from__lte=book.today()).order_by("edition__sequence").last()
    return Coming(latest.edition, difference_between(book, in_force, latest) if in_force else None)


def coming_editions(draft: Edition) -> dict[int, str]:
    """By each rule's id, the label of the last such edition that changes it."""
    return dict(_not_in_force(draft.book, draft).values_list("rule_id", "edition__label"))


def _not_in_force(book: Book, draft: Edition | None) -> QuerySet[RuleVersion]:
    editions = book.editions.filter(sequence__isnull=False, valid_from__gt=book.today())
    return RuleVersion.objects.filter(published_below(draft), edition__in=editions).order_by("edition__sequence")
