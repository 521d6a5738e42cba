"""A walk-through as a timed log, on screen and as a PDF."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime

from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.safestring import SafeString, mark_safe

from forms.mentions import form_mentions
from forms.models import IssuedForm
from procedures.flows import full_name
from procedures.issued import forms_issued
from procedures.models import Mark, Turn, Walk
from procedures.progress import Action, Progress, turn_of
from procedures.walking import progress_of, replacement_of
from rulebook.access import Actor, closed_books
from rulebook.content import IMAGE_ADDRESS
from rulebook.library import shelves
from rulebook.models import Edition
from rulebook.outline import Entry
from rulebook.presenting import role_tags
from rulebook.printing.language import in_language
from rulebook.printing.renderer import render_or_refuse
from rulebook.reading import Reading, Supplement
from rulebook.rights.stored import rights_at
from rulebook.text.render import render_text


@dataclass
class LogLine:
    at: datetime
    depth: int
    mark: Mark | None = None
    step: Entry | None = None
    subject: str = ""  # the procedure entered or left, or the form opened
    roles: list[tuple[str, str]] = field(default_factory=list)
    html: SafeString | None = None
    supplements: list[tuple[Supplement, SafeString]] = field(default_factory=list)
    form: IssuedForm | None = None
    turn: Turn | None = None
    to: Entry | None = None
    skipped: list[Entry] = field(default_factory=list)
    repeated: list[Entry] = field(default_factory=list)


class Log:
    def __init__(self, walk: Walk, *, on_paper: bool = False, by: Actor = None) -> None:
        self.walk, self.on_paper = walk, on_paper
        self.images: dict[str, bytes] = {}
        self._reading = reading_of_walk(walk, walk.edition.book.today(), by)
        progress = progress_of(walk)
        self.unmarked = list(dict.fromkeys(progress.unmarked))
        self.issued = forms_issued(walk, progress)
        self.replacement = replacement_of(walk)
        self.is_in_force = self._reading_at(walk.started_at).standing == "in_force"
        self.duration = (walk.ended_at or timezone.now()).replace(microsecond=0) - walk.started_at.replace(
            microsecond=0
        )
        lines = [self._line(progress, mark, depth) for mark, depth in progress.log]
        lines += [LogLine(each.form.issued_at, each.depth, form=each.form) for each in self.issued]
        self.lines = sorted(lines, key=lambda line: line.at)

    def _line(self, progress: Progress, mark: Mark, depth: int) -> LogLine:
        step = progress.outline.by_id[mark.step_id]
        line = LogLine(mark.at, depth, mark, step)
        if turn := turn_of(mark):
            by_id = progress.outline.by_id
            line.turn, line.to = turn, by_id[turn.to_id] if turn.to_id else None
            line.skipped, line.repeated = ([by_id[i] for i in ids] for ids in (turn.skipped, turn.repeated))
        if mark.called_id:
            line.subject = full_name(progress.outline.by_id[mark.called_id])
        elif mark.form_code:
            line.subject = form_mentions().titles.get(mark.form_code, mark.form_code)
        elif mark.action != Action.REOPENED:
            line.roles, line.html = role_tags(step), self._html(self.walk.edition, step)
            beside = self._reading_at(mark.at).supplements.get(step.rule_id, [])
            line.supplements = [(each, self._html(each.edition, each.entry)) for each in beside]
        return line

    def _reading_at(self, moment: datetime) -> Reading:
        """A late notice has a time of day, so the log shows those that held when the step was marked."""
        return replace(self._reading, day=moment.astimezone(self.walk.zone).date(), moment=moment)

    def _html(self, edition: Edition, entry: Entry) -> SafeString:
        text, book = entry.content.text, edition.book
        if not self.on_paper:
            return mark_safe(render_text(text, image_url=book.image_url))
        for image in book.images.filter(digest__in=IMAGE_ADDRESS.findall(text)):
            self.images[image.digest] = bytes(image.data)
        return mark_safe(render_text(text, image_url=lambda digest: f"image:{digest}"))


def reading_of_walk(walk: Walk, day: date, by: Actor = None) -> Reading:
    """Every role of the walk's own edition, with the local instructions of that day for the walker's areas."""
    every = shelves()
    # Neither what the walker could not see at the time, nor what `by` may not see now.
    closed = closed_books(by) | closed_books(walk.by, rights=rights_at(walk.ended_at or timezone.now()))
    shelf = next(shelf for shelf in every if shelf.book == walk.edition.book)
    others = tuple(other for other in every if other is not shelf and other.book.pk not in closed)
    pin = {"edition": walk.edition.label}
    return Reading(shelf, walk.edition, day, areas=frozenset(walk.areas), pin=pin, other_shelves=others)


def log_as_pdf(walk: Walk, by: Actor = None) -> bytes:
    with in_language(walk.edition.book.language):
        log = Log(walk, on_paper=True, by=by)
        html = render_to_string("procedures/print/log.html", {"log": log, "walk": walk})
        stylesheets = ["css/text.css", "css/print/walk.css"]
        return render_or_refuse(html, images=log.images, stylesheets=stylesheets, pdf_tags=True)
