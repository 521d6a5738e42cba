"""All that the rulebook asks of this app, through the setting LINESIDE_LINKS."""

from typing import TYPE_CHECKING

from django.db.models import Q, QuerySet

from links.books import SHELF_COLUMNS, has_other_languages, links_stamp, original_id, top_stamp
from links.checks import link_findings
from links.citing import linkers_for, named_among
from links.linking import note_amendments
from links.models import Ties
from links.translating.briefing import other_languages, with_other_languages
from links.translating.elsewhere import briefing_key, briefing_notices, export_warning, warnings_json
from links.translating.notices import notices_of
from links.translating.pairing import pair_by_number
from links.translating.supplements import supplemented_in_translation
from rulebook.editions import outline_of
from rulebook.languages.saying import say
from rulebook.models import Book, Image
from rulebook.reading import Reading
from rulebook.refusals import Refused
from rulebook.rights.recording import pass_on_readers
from rulebook.rights.stored import current_rights

if TYPE_CHECKING:
    from rulebook.importing.books import Imported

__all__ = [
    "SHELF_COLUMNS",
    "after_import",
    "bound_by_original",
    "briefing_key",
    "briefing_notices",
    "export_warning",
    "images_for",
    "key_for",
    "link_findings",
    "linkers_for",
    "note_amendments",
    "notice_on",
    "original_id",
    "other_languages",
    "supplemented_in_translation",
    "warnings_json",
    "with_other_languages",
]

UNPAIRED_NAMED = 10


def notice_on(reading: Reading, rule_id: int, *, on_paper: bool = False) -> str:
    """HTML to stand with a translated rule that is behind its original."""
    notices = notices_of(reading)
    return notices.html(rule_id, on_paper=on_paper) if notices else ""


def bound_by_original(reading: Reading) -> set[int]:
    notices = notices_of(reading)
    return notices.bound() if notices else set()


def key_for(reading: Reading) -> list[object]:
    """What other books add to this reading, for the key of any cache. Empty if nothing."""
    notices, others = notices_of(reading), reading.other_shelves
    cited = [[name, s.book.code, top_stamp(s), s.book.retired_from] for name, s in named_among(others).items()]
    kin = [
        [s.book.pk, s.book.language, s.book.retired_from, links_stamp(s), top_stamp(s)]
        for s in (others if has_other_languages(reading.shelf) else ())
        if has_other_languages(s)
    ]
    return [*(notices.key if notices else ()), *cited, *kin]


def images_for(book: Book) -> QuerySet[Image]:
    """The pictures that its pages may hold: its own, and its original's if all its readers may see those."""
    original = Ties.objects.filter(book=book, **({"original__is_public": True} if book.is_public else {}))
    rights = current_rights()
    shared = [pk for pk in original.values_list("original", flat=True) if rights.is_open_to_readers_of(pk, book.pk)]
    return Image.objects.filter(Q(book=book) | Q(book__in=shared, published_in__isnull=False))


def after_import(imported: "Imported", original: Book | None) -> list[str]:
    """Pairs a translation, and returns what to say of that."""
    if not original:
        return []
    count, left = pair_by_number(imported.edition, original, by=None)
    names = ", ".join(entry.content.name for entry in left[:UNPAIRED_NAMED]) + (" …" * (len(left) > UNPAIRED_NAMED))
    if len(left) == sum(not entry.content.deleted for entry in outline_of(imported.edition)):
        raise Refused(
            say("None of its rules has the number of a rule of %(original)s. Nothing was saved.", original=original)
        )
    warning = [f"warning: not paired with a rule of {original} ({len(left):,}): {names}"] if left else []
    return [*warning, f"Rules newly paired with {original}: {count:,}.", *_settle_readers(imported, original)]


def _settle_readers(imported: "Imported", original: Book) -> list[str]:
    """Nobody loses a book by an import, so only one that is new gets its original's readers."""
    book = imported.edition.book
    if current_rights().is_open_to_readers_of(original.pk, book.pk):
        return []
    if imported.preview.book or book.is_public:
        return [f"warning: {book} is open to people who may not read {original}. Set its readers at /rights/."]
    pass_on_readers(original, book, None)
    return [f"{book} has the readers of {original}."]
