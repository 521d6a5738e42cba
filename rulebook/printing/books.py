"""The book as a railway prints it: whole, for some roles, or one chapter or procedure of it."""

from collections.abc import Collection
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _

from rulebook.editions import changes_in
from rulebook.glossary import glossary_of
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.outline import Entry
from rulebook.printing.binding import Volume, bound
from rulebook.printing.front import front_block
from rulebook.printing.language import in_language
from rulebook.printing.rules import Compositor, local_instructions_by_rule, place_of, reading_for
from rulebook.printing.sections import Block, Section, numbered_chapters, run_on
from rulebook.printing.typesetting import Report, Typesetter
from rulebook.reading import Reading
from rulebook.refusals import Refused


class Chapter(NamedTuple):
    prefix: str
    entries: list[Entry]
    shown: list[Entry]  # those for its readers, with the local instructions that stand beside them


def book_pdf(
    edition: Edition,
    role_ids: Collection[int] = (),
    *,
    part: str = "",
    paper: str = "a4",
    archival: bool = False,
    binder: bool = False,
    report: Report | None = None,
) -> bytes:
    """`part` is the address of a chapter, a procedure or any other rule, to print alone with all that is under it."""
    with in_language(edition.book.language), Typesetter(edition.book, report) as typesetter:
        reading = reading_for(edition, role_ids)
        typesetter.expect(0 if part else sum(len(entry.content.text) for entry in reading.outline))
        return bound(book_volume(reading, part, paper, archival, binder), typesetter)


def book_volume(reading: Reading, part: str, paper: str, archival: bool, binder: bool = False) -> Volume:
    volume = Volume(reading, [], paper, archival, is_for_binder=binder)
    beside, top = local_instructions_by_rule(reading), 0
    every = (Chapter(prefix, own, _shown(reading, own, beside)) for prefix, own in numbered_chapters(reading.outline))
    chapters = [chapter for chapter in every if chapter.shown]
    runs = [[chapters[at] for at in run] for run in run_on([chapter.shown for chapter in chapters], paper)]
    if part:
        first = reading.outline.find(part)
        if first is None:
            raise Refused(say("%(edition)s has no rule %(rule)s.", edition=reading.edition, rule=part[:80]))
        # A chapter with pages of its own keeps their numbers.
        whole = [run[0] for run in runs if len(run) == 1 and run[0].prefix and run[0].entries[0] is first]
        entries = whole[0].entries if whole else reading.outline.subtree(first)
        beside = {entry.rule_id: beside[entry.rule_id] for entry in entries if entry.rule_id in beside}
        if not (shown := _shown(reading, entries, beside)):
            raise Refused(say("%(rule)s has no rule for this role.", rule=part[:80]))
        runs, top = [[Chapter(whole[0].prefix if whole else "", entries, shown)]], first.depth
        volume.name, volume.has_cover = _("Extract: %(name)s") % {"name": first.content.name}, False
    else:
        editions = _history(reading)
        lines = 4 + sum(1.4 + len(each.summary) // 60 + each.summary.count("\n") for each in editions)
        volume.preface = [
            front_block("history", "history", _("Modification history"), lines=int(lines), editions=editions)
        ]
        volume.terms = glossary_of(reading.outline).terms

    compositor = Compositor(reading, paper, {e.rule_id for run in runs for chapter in run for e in chapter.shown})
    for run in runs:
        blocks = [block for chapter in run for block in _blocks(compositor, chapter, beside, top)]
        later = {place_of(chapter.shown[0]): chapter.prefix for chapter in run[1:]}
        volume.sections.append(Section(run[0].prefix, blocks, later))
    volume.changed, volume.legend = _bars(reading)
    return volume


def _history(reading: Reading) -> list[Edition]:
    edition = reading.edition
    return [edition, *(e for e in reversed(reading.shelf.editions) if e != edition and _is_before(e, edition))]


def _is_before(published: Edition, edition: Edition) -> bool:
    return edition.sequence is None or (published.sequence or 0) < edition.sequence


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


def _blocks(compositor: Compositor, chapter: Chapter, beside: dict[int, list[Entry]], top: int) -> list[Block]:
    outline, (_prefix, entries, shown) = compositor.reading.outline, chapter
    own = {entry.rule_id for entry in shown} - {entry.rule_id for local in beside.values() for entry in local}

    def is_step_of_another(entry: Entry) -> bool:
        parent = outline.parent(entry)
        is_step = parent and parent.rule_id in own and parent.content.kind == "procedure"
        return bool(is_step) and not (entry.content.deleted or entry.content.local)

    blocks: list[Block] = []
    unfinished: list[Entry] = []  # procedures, whose diagrams follow their last steps
    wanted = [entry for entry in entries if entry.rule_id in own or is_step_of_another(entry)]
    for (is_own, _parent), alike in groupby(wanted, key=lambda entry: (entry.rule_id in own, entry.parent_id)):
        run = list(alike)
        for entry in run if is_own else run[:1]:
            while unfinished and unfinished[-1].end <= entry.index:
                blocks += compositor.diagram(unfinished.pop())
            if not is_own:
                blocks.append(compositor.folded(run))
                continue
            blocks += [compositor.block(each, top) for each in (entry, *beside.get(entry.rule_id, ()))]
            if entry.content.kind == "procedure" and not entry.content.deleted:
                unfinished.append(entry)
    return blocks + [block for procedure in reversed(unfinished) for block in compositor.diagram(procedure)]


def _bars(reading: Reading) -> tuple[set[str], str]:
    """An urgent correction on the day of an edition keeps that edition's bars."""
    editions, day = reading.shelf.same_day(reading.edition), reading.edition.valid_from
    changes = [change for edition in editions for change in changes_in(edition)]
    days = {note.date for change in changes for note in change.notes}
    days |= {day for change in changes if change.old is not change.new and day}
    legend = _("Change per %(day)s") % {"day": min(days)} if len(days) == 1 else _("Changed in this edition")
    return {place_of(change.entry) for change in changes}, legend
