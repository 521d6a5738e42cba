"""“Changes since previous version”: each changed rule under its headings, with its redline in a dashed box."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from rulebook.comparison import Change, compare_outlines
from rulebook.editions import changes_in, outline_of
from rulebook.models import Edition
from rulebook.presenting import CHANGE_NAMES, shown_details
from rulebook.printing.binding import Volume, bound
from rulebook.printing.front import front_block
from rulebook.printing.language import in_language
from rulebook.printing.rules import Compositor, image_address, place_of, reading_for
from rulebook.printing.sections import Block, Section
from rulebook.printing.typesetting import Report, Typesetter
from rulebook.redline.html import redline_html


def changes_pdf(
    old: Edition | None,
    new: Edition,
    role_ids: Collection[int] = (),
    *,
    paper: str = "a4",
    archival: bool = False,
    report: Report | None = None,
) -> bytes:
    """Without `old`, it is the edition before `new`. With roles, this is their briefing."""
    with in_language(new.book.language), Typesetter(new.book, report) as typesetter:
        return bound(_volume(old, new, role_ids, paper, archival), typesetter)


def _volume(old: Edition | None, new: Edition, role_ids: Collection[int], paper: str, archival: bool) -> Volume:
    reading = reading_for(new, role_ids)
    previous = reading.shelf.before(new)
    old = old or previous
    is_next = old is None or old == previous
    every = changes_in(new) if is_next or not old else compare_outlines(outline_of(old), reading.outline)
    changes = {change.entry.rule_id: change for change in every if change.touches(role_ids)}

    name = _("Changes since previous version") if is_next else _("Changes between editions")
    volume = Volume(reading, [], paper, archival, name, earlier=old)
    counts = Counter[str](change.type for change in changes.values())
    volume.preface = [
        front_block(
            "changes_summary",
            "summary",
            _("Summary"),
            summary=new.summary if is_next else "",
            language=reading.book.language,
            counts=[(words, counts[kind]) for kind, words in CHANGE_NAMES.items() if counts[kind]],
        )
    ]
    caption = _("Change per %(day)s") % {"day": new.valid_from} if is_next and new.valid_from else _("Change")
    volume.sections = [Section("", _blocks(Compositor(reading, paper, changes), changes, caption))]
    volume.changed, volume.legend = {place_of(change.entry) for change in changes.values()}, _("Changed rule")
    return volume


def _blocks(compositor: Compositor, changes: dict[int, Change], caption: str) -> list[Block]:
    outline, blocks, printed = compositor.reading.outline, [], set(changes)
    gone = [change for change in changes.values() if change.new is None]
    for change in (change for change in changes.values() if change.new):
        for above in outline.ancestors(change.entry):
            if above.rule_id not in printed:
                printed.add(above.rule_id)
                blocks.append(compositor.block(above, is_context=bool(above.content.title)))
        blocks.append(compositor.block(change.entry, boxes=_boxes(compositor, change, caption)))
    if gone:
        blocks.append(front_block("front_heading", "gone", _("Rules that this edition does not have")))
    for change in gone:
        stub = replace(change.entry, content=replace(change.entry.content, deleted=True, text=""))
        blocks.append(compositor.block(stub, boxes=_boxes(compositor, change, caption), may_head=False))
    return blocks


def _boxes(compositor: Compositor, change: Change, caption: str) -> list[dict[str, Any]]:
    boxes: list[dict[str, Any]] = []
    if change.old is not change.new:
        old, new = change.old_text, change.new_text
        boxes.append(
            {
                "caption": caption,
                "remark": CHANGE_NAMES[change.type] if change.type != "changed" else "",
                "details": shown_details(change.details),
                "html": compositor.fitted(redline_html(old, new, image_url=image_address)) if old != new else "",
            }
        )
    for note in change.notes:
        boxes.append(
            {
                "caption": _("Change per %(day)s") % {"day": note.date},
                "remark": _("the publisher’s note as imported, not the rule") if note.note else "",
                "html": compositor.text(note.note),
            }
        )
    return boxes
