from rulebook.models import (
    bookmarks,
    briefings,
    house_style,
    imports,
    jobs,
    late_notices,
    outbox,
    rights,
    role_mergers,
    urgent,
)
from rulebook.models.books import Book, Image
from rulebook.models.editions import Edition, EditionEvent
from rulebook.models.people import Area, Role, Staff
from rulebook.models.review import AcceptedFinding, Comment, Proposal
from rulebook.models.rules import Rule, RuleVersion
from rulebook.models.seals import Seal

__all__ = [
    "AcceptedFinding",
    "Area",
    "Book",
    "Comment",
    "Edition",
    "EditionEvent",
    "Image",
    "Proposal",
    "Role",
    "Rule",
    "RuleVersion",
    "Seal",
    "Staff",
    "bookmarks",
    "briefings",
    "house_style",
    "imports",
    "jobs",
    "late_notices",
    "outbox",
    "rights",
    "role_mergers",
    "urgent",
]
