"""One rule through all the published editions."""

from dataclasses import dataclass

from django.utils.safestring import SafeString

from rulebook.comparison import content_details
from rulebook.integrity.editions import check_versions
from rulebook.library import Shelf
from rulebook.models import Book, Edition, RuleVersion
from rulebook.presenting import show_redline, shown_details


@dataclass(frozen=True)
class Difference:
    """Between two states of one rule, in the shape that the template "rulebook/redline.html" shows."""

    html: SafeString
    details: list[tuple[object, str, str]]
    was_moved: bool


@dataclass(frozen=True)
class Milestone:
    edition: Edition
    standing: str
    version: RuleVersion
    before: RuleVersion | None

    @property
    def difference(self) -> Difference:
        return difference_between(self.edition.book, self.before or self.version, self.version)


def difference_between(book: Book, old: RuleVersion | None, new: RuleVersion) -> Difference:
    details = content_details(old.content, new.content) if old else ()
    return Difference(
        show_redline(old.content.text if old else "", "" if new.deleted else new.text, book.image_url),
        shown_details(details),
        old is not None and (old.parent_id, old.position) != (new.parent_id, new.position),
    )


def timeline_of(shelf: Shelf, rule_id: int) -> list[Milestone]:
    """Newest first."""
    published = RuleVersion.objects.filter(rule_id=rule_id, edition__sequence__isnull=False)
    milestones: list[Milestone] = []
    for version in published.select_related("edition__book").order_by("edition__sequence"):
        before = milestones[-1].version if milestones else None
        milestones.append(Milestone(version.edition, shelf.standing(version.edition), version, before))
    check_versions(milestone.version for milestone in milestones)
    return milestones[::-1]
