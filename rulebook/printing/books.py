"""The book as a railway prints it: whole, for some roles, or one chapter or procedure of it."""

from collections.abc import Collection
from itertools import groupby

from django.utils.translation import gettext as _

from rulebook.editions import changes_in
from rulebook.models import Edition
from rulebook.outline import Entry
from rulebook.printing.binding import Volume, bound, front_block
from rulebook.printing.rules import Compositor, place_of, reading_for
from rulebook.printing.sections import Block, Section, numbered_chapters
from rulebook.printing.typesetting import Report, Typesetter
from rulebook.reading import Reading, local_instructions
from rulebook.refusals import Refused


def book_pdf(
    edition: Edition,
    role_ids: Collection[int] = (),
    *,
    part: str = "",
    paper: str = "a4",
    archival: bool = False,
    report: Report | None = None,
) -> bytes:
    """`part` is the address of a chapter, a procedure or any other rule, to print alone with all that is under it."""
    reading = reading_for(edition, role_ids)
    with Typesetter(edition.book, report) as typesetter:
        typesetter.expect(0 if part else sum(len(entry.content.text) for entry in reading.outline))
        return bound(book_volume(reading, part, paper, archival), typesetter)


def book_volume(reading: Reading, part: str, paper: str, archival: bool) -> Volume:
    volume, chapters, top = Volume(reading, [], paper, archival), numbered_chapters(reading.outline), 0
    if part:
        first = reading.outline.find(part)
        if first is None:
            raise Refused(f"{reading.edition} has no rule {part[:80]}.")
        whole = [chapter for chapter in chapters if chapter[0] and chapter[1][0] is first]
        chapters, top = whole or [("", reading.outline.subtree(first))], first.depth
        volume.name, volume.has_cover = _("Extract: %(name)s") % {"name": first.content.name}, False
    else:
        volume.preface = [front_block("history", "history", _("Modification history"), editions=_history(reading))]

    within = {entry.rule_id for _prefix, entries in chapters for entry in entries}
    beside = {rule_id: local for rule_id, local in _local_instructions_by_rule(reading).items() if rule_id in within}
    shown = [_shown(reading, entries, beside) for _prefix, entries in chapters]
    compositor = Compositor(reading, paper, {entry.rule_id for entries in shown for entry in entries})
    for (prefix, entries), own in zip(chapters, shown, strict=True):
        if own:
            volume.sections.append(Section(prefix, _blocks(compositor, entries, own, beside, top)))
    if part and not volume.sections:
        raise Refused(f"{part[:80]} has no rule for this role.")
    volume.changed, volume.legend = _bars(reading)
    return volume


def _history(reading: Reading) -> list[Edition]:
    edition = reading.edition
    return [edition, *(e for e in reversed(reading.shelf.editions) if e != edition and _is_before(e, edition))]


def _is_before(published: Edition, edition: Edition) -> bool:
    return edition.sequence is None or (published.sequence or 0) < edition.sequence


def _local_instructions_by_rule(reading: Reading) -> dict[int, list[Entry]]:
    """Those of every area, each labelled, since paper does not know who holds it."""
    beside: dict[int, list[Entry]] = {}
    for entry in local_instructions(reading.outline):
        target = reading.supplemented(entry)
        if target and not target.content.local and entry.is_for(reading.role_ids) and target.is_for(reading.role_ids):
            beside.setdefault(target.rule_id, []).append(entry)
    return beside


def _shown(reading: Reading, entries: list[Entry], beside: dict[int, list[Entry]]) -> list[Entry]:
    """Leaves out a heading that is bare because all under it is for other roles, or stands elsewhere."""
    moved = {entry.rule_id for own in beside.values() for entry in own}
    kept: list[Entry] = []
    for entry in reversed(reading.for_roles(entries)):
        is_emptied = entry.end > entry.index + 1 and not (kept and kept[-1].index < entry.end)
        is_bare = is_emptied and entry.content.kind == "heading" and not entry.content.text
        if entry.rule_id in beside or not (is_bare or entry.rule_id in moved):
            kept.append(entry)
    return [each for entry in reversed(kept) for each in (entry, *beside.get(entry.rule_id, ()))]


def _blocks(
    compositor: Compositor, entries: list[Entry], shown: list[Entry], beside: dict[int, list[Entry]], top: int
) -> list[Block]:
    outline = compositor.reading.outline
    own = {entry.rule_id for entry in shown} - {entry.rule_id for local in beside.values() for entry in local}

    def is_step_of_another(entry: Entry) -> bool:
        parent = outline.parent(entry)
        is_step = parent and parent.rule_id in own and parent.content.kind == "procedure"
        return bool(is_step) and not (entry.content.deleted or entry.content.local)

    blocks = []
    wanted = [entry for entry in entries if entry.rule_id in own or is_step_of_another(entry)]
    for (is_own, _parent), run in groupby(wanted, key=lambda entry: (entry.rule_id in own, entry.parent_id)):
        if is_own:
            blocks += [compositor.block(each, top) for e in run for each in (e, *beside.get(e.rule_id, ()))]
        else:
            blocks.append(compositor.folded(list(run)))
    return blocks


def _bars(reading: Reading) -> tuple[set[str], str]:
    """An urgent correction on the day of an edition keeps that edition's bars."""
    editions, day = reading.shelf.same_day(reading.edition), reading.edition.valid_from
    changes = [change for edition in editions for change in changes_in(edition)]
    days = {note.date for change in changes for note in change.notes}
    days |= {day for change in changes if change.old is not change.new and day}
    legend = _("Change per %(day)s") % {"day": min(days)} if len(days) == 1 else _("Changed in this edition")
    return {place_of(change.entry) for change in changes}, legend
