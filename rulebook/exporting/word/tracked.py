"""What changed between two editions, as a Word file with tracked changes."""

from collections.abc import Collection

from rulebook.comparison import Change, compare_outlines
from rulebook.content import IMAGE_ADDRESS
from rulebook.editions import outline_of
from rulebook.exporting.word.cover import cover_of
from rulebook.exporting.word.package import Package
from rulebook.exporting.word.paragraphs import Pen
from rulebook.exporting.word.rules import Printed, rules_xml
from rulebook.integrity.rows import refuse_altered_picture
from rulebook.languages.retelling import for_reader
from rulebook.languages.saying import say
from rulebook.models import Edition, Role
from rulebook.outline import Entry, Outline
from rulebook.printing.language import in_language


def comparison_as_word(old_edition: Edition, new_edition: Edition, role_ids: Collection[int] = ()) -> bytes:
    """The changed rules, under whatever stands above them."""
    with in_language(new_edition.book.language):
        return _as_word(old_edition, new_edition, role_ids)


def _as_word(old_edition: Edition, new_edition: Edition, role_ids: Collection[int]) -> bytes:
    old, new = outline_of(old_edition), outline_of(new_edition)
    changes = [change for change in compare_outlines(old, new) if change.touches(role_ids)]
    changed = {change.new: change for change in changes if change.new}
    shown = {above for entry in changed for above in (*new.ancestors(entry), entry)}
    rules = [_printed(new, entry, changed.get(entry)) for entry in new if entry in shown]
    rules += [_printed(old, change.entry, change) for change in changes if not change.new]
    texts = [text for rule in rules for text in rule.both(lambda content: content.text)]
    digests = {digest for text in texts for digest in IMAGE_ADDRESS.findall(text)}
    images = list(new_edition.book.images.filter(digest__in=digests))
    for image in images:
        refuse_altered_picture(image)
    package = Package(images, new_edition.book.language)
    body = rules_xml(Pen(package, author=f"{new_edition.book.code} {new_edition.label}"), rules)
    roles = list(Role.objects.filter(pk__in=role_ids).values_list("name", flat=True))
    return package.zipped(cover_of(package, new_edition, roles, old_edition) | {"body": body, "memo": "{}"})


def _printed(outline: Outline, entry: Entry, change: Change | None) -> Printed:
    parent = outline.parent(entry)
    old, new = (side.content if side else None for side in ((change.old, change.new) if change else (entry, entry)))
    place = next((detail for detail in change.details if detail.what == "place"), None) if change else None
    remark = say("Moved. It was %(place)s.", place=for_reader(place.old)) if place else ""
    return Printed(entry, old, new, parent.content.kind if parent else "", remark=remark)
