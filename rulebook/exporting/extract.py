"""The part of an edition that an export holds, and what the file must say about it."""

from collections.abc import Collection
from dataclasses import dataclass

from rulebook.content import IMAGE_ADDRESS
from rulebook.editions import outline_of, refuse_if_altered
from rulebook.importing.origins.fingerprints import fingerprint_of
from rulebook.integrity.rows import refuse_altered_picture
from rulebook.linking import between_books
from rulebook.models import Edition, Image, Role
from rulebook.outline import Entry, Outline


@dataclass(frozen=True)
class Extract:
    edition: Edition
    outline: Outline
    entries: list[Entry]
    roles: list[str]  # empty for the whole book
    translation_warning: str = ""

    @property
    def notice(self) -> str:
        """Empty for the whole of a published edition, unless it is a translation that cannot be relied on."""
        notices = [
            "" if self.edition.is_published else "DRAFT: not published, and not in force.",
            f"Only the rules for {', '.join(self.roles)} and for everyone." if self.roles else "",
            self.translation_warning,
        ]
        return " ".join(filter(None, notices))

    @property
    def fingerprint(self) -> str:
        """By which an import finds what the edition said when the file was made."""
        return str(fingerprint_of(self.outline, self.edition.label))

    def images(self) -> list[Image]:
        shown = {digest for entry in self.entries for digest in IMAGE_ADDRESS.findall(entry.content.text)}
        images = list(self.edition.book.images.filter(digest__in=shown).order_by("digest"))
        for image in images:
            refuse_altered_picture(image)
        return images


def extract_of(edition: Edition, role_ids: Collection[int] = ()) -> Extract:
    refuse_if_altered(edition)
    outline = outline_of(edition)
    wanted = set(outline.for_roles(outline, role_ids))
    for entry in reversed(outline.entries):  # no rule goes without its parent
        if entry in wanted and (parent := outline.parent(entry)):
            wanted.add(parent)
    roles = list(Role.objects.filter(pk__in=role_ids).values_list("name", flat=True))
    entries = [entry for entry in outline if entry in wanted]
    return Extract(edition, outline, entries, roles, between_books().export_warning(edition, entries))
