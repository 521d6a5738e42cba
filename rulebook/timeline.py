"""One rule through all the published editions."""

from copy import copy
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
    editions = {edition.pk: edition for edition in shelf.editions}
    versions = RuleVersion.objects.raw("SELECT * FROM rulebook_ruleversion WHERE rule_id = %s", [rule_id])
    published = [version for version in versions if version.edition_id in editions]
    milestones: list[Milestone] = []
    for version in sorted(published, key=lambda version: editions[version.edition_id].sequence or 0):
        version.edition = copy(editions[version.edition_id])
        version.edition.book = shelf.book
        before = milestones[-1].version if milestones else None
        milestones.append(Milestone(version.edition, shelf.standing(version.edition), version, before))
    check_versions(milestone.version for milestone in milestones)
    return milestones[::-1]
