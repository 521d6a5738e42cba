"""The redlines in a Word file's "Change per" boxes. They are shown, not tracked: accepting them must change nothing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from rulebook.comparison import Change, compare_outlines
from rulebook.editions import changes_in, outlines_in_turn
from rulebook.exporting.word.paragraphs import Pen
from rulebook.exporting.word.text import text_xml
from rulebook.library import shelf_of
from rulebook.models import Edition
from rulebook.presenting import CHANGE_NAMES, shown_details
from rulebook.redline.blocks import Stretch
from rulebook.redline.marking import Op
from rulebook.text.runs import Run

Redlines = dict[date, list[Change]]  # of one rule, by day: a correction on the day of an edition makes a second


class RedPen(Pen):
    keeps_markers = True

    def tracked(self, op: Op, inner: str = "", element: str = "") -> str:
        return inner

    def stretches(self, stretches: Iterable[Stretch]) -> str:
        """What is struck and what replaces it stand apart, or 30 and 25 would read as 3025."""
        written, before = "", ""
        for op, runs in stretches:
            gap = self.words(" ") if (before, op) == ("delete", "insert") else ""
            written, before = written + gap + super().stretches([(op, runs)]), op
        return written

    def _run(self, run: Run, op: Op, style: str = "") -> str:
        if op == "equal":
            return super()._run(run, op, style)
        look, style = ("s", "LinesideStruck") if op == "delete" else ("u", "LinesideInserted")
        words = self.picture_words(run) if run.image else run.text
        return super()._run(Run(words, (*run.styles, look)), "equal", style)


def redlines_up_to(edition: Edition) -> dict[int, Redlines]:
    """By rule."""
    found: dict[int, Redlines] = defaultdict(lambda: defaultdict(list))
    for day, changes in _changes_up_to(edition):
        for change in changes:
            if day and change.old is not change.new:
                found[change.entry.rule_id][day].append(change)
    return found


def redline_xml(pen: Pen, changes: Sequence[Change]) -> str:
    """It opens with a line in a style of its own, from which on the import leaves the box unread."""
    red, written = RedPen(pen.package), ""
    for change in changes:
        written += red.paragraph("LinesideRedline", red.words(str(CHANGE_NAMES[change.type])))
        for name, old, new in shown_details(change.details):
            words = red.words(f"{name}: ") + red.words(old, "delete") + red.words(" ") + red.words(new, "insert")
            written += red.paragraph("LinesideText", words)
        if change.old_text != change.new_text:
            written += text_xml(red, change.old_text, change.new_text)
    return written


def _changes_up_to(edition: Edition) -> Iterator[tuple[date | None, list[Change]]]:
    shelf = shelf_of(edition.book)
    previous = shelf.before(edition)
    earlier = {each.pk for each in shelf.editions[1 : previous.sequence]} if previous else set()
    for each, before, after in outlines_in_turn(shelf.editions, earlier):
        yield each.valid_from, compare_outlines(before, after) if before else []
    yield edition.valid_from, changes_in(edition)
