"""What goes on the paper: a form's rows, its mark, and the text that runs on to a continuation page."""

from dataclasses import dataclass, field
from zoneinfo import ZoneInfo

from forms.catalogue import Version
from forms.engine.checking import field_name
from forms.engine.conditions import Values
from forms.engine.definition import Form, Item
from forms.engine.rows import Row, rows_of
from forms.engine.speech import orders
from forms.models import DriverCopy, IssuedForm
from forms.orders.clock import offset_if_repeated, stated_moment
from forms.paper.phrases import phrases_in
from rulebook.integrity.noticing import Altered

LINE_CHARACTERS = 85


@dataclass
class Sheet:
    form: Form
    has_builtin_wording: bool
    values: Values = field(default_factory=dict)  # none: a blank
    hides_unused: bool = False
    number: str = ""
    mark: str = ""
    mark_detail: str = ""
    record: list[str] = field(default_factory=list)
    reason: str = ""
    trains: list[tuple[str, str, str]] = field(default_factory=list)
    continued: list[tuple[str, str]] = field(default_factory=list)  # a field's name, and the rest of its text
    # How many steps the type is reduced, so that each side keeps to one page.
    squeeze: dict[str, int] = field(default_factory=lambda: {"front": 0, "back": 0})

    def __post_init__(self) -> None:
        form = self.form
        self.phrases = phrases_in(form.language)
        self.head, self.body, self.foot = (self._rows(items) for items in (form.head, form.body, form.foot))
        guide = form.texts("guide")
        self.guide_title, self.guide_intro = guide.pop("title", ""), guide.pop("intro", "")
        self.guide = list(guide.items())
        is_recorded = self.values and form.kind == "broadcast"
        self.script = " ".join(line.written for line in orders(form, self.values)) if is_recorded else ""

    def _rows(self, items: tuple[Item, ...]) -> list[Row]:
        rows = rows_of(self.form, items, self.values, has_box=lambda blank: blank.is_printed)
        for slot in (slot for row in rows for slot in row.slots if slot.blank.type == "paragraph"):
            slot.value, rest = _cut(slot.value, slot.blank.lines)
            if rest:
                slot.is_continued = True
                name = field_name(self.form, slot.blank.key, in_english=self.form.language.startswith("en"))
                self.continued.append((name, rest))
        if self.hides_unused and items is self.form.body:
            return [row for row in rows if row.is_used and row.item.condition.holds(self.values)]
        return rows


def _cut(text: str, lines: int) -> tuple[str, str]:
    """What fits the room, and the rest. The cut falls between words, so that no number is parted."""
    end = 0
    for _ in range(lines):
        line = text[end : end + LINE_CHARACTERS + 1]
        if "\n" in line:
            end += line.index("\n") + 1
        elif len(line) <= LINE_CHARACTERS:
            return text, ""
        else:
            end += line.rfind(" ") + 1
    return text[:end].rstrip(), text[end:]


def blank_sheet(version: Version) -> Sheet:
    if version.is_altered:  # blanks are printed by the hundred, and kept
        raise Altered([version.code])
    return Sheet(version.form, version.has_builtin_wording)


def draft_sheet(version: Version, values: Values) -> Sheet:
    sheet = Sheet(version.form, version.has_builtin_wording, values)
    sheet.mark, sheet.mark_detail = sheet.phrases["draft"], sheet.phrases["draft_detail"]
    return _warned(sheet, version.is_altered)


def copy_sheet(copy: DriverCopy, original: IssuedForm | None = None) -> Sheet:
    """What has become of the `original` comes before all else."""
    sheet = Sheet(copy.form, Version(copy.definition, copy.wording).has_builtin_wording, copy.values)
    say, late = sheet.phrases, getattr(copy, "late_upload", None)
    sheet.number, sheet.mark = copy.number, say["copy"]
    when = f"{late.written_at if late else copy.kept_at:%Y-%m-%d %H:%M} UTC"
    sheet.mark_detail = say["copy_detail"].format(who=copy.owner, when=when)
    if late:
        sheet.record = [say["uploaded"].format(when=f"{copy.kept_at:%Y-%m-%d %H:%M} UTC")]
    mark, detail = _state_of(original, say) if original else ("", "")
    if mark:
        sheet.mark, sheet.mark_detail = f"{mark} · {sheet.mark}", f"{detail} {sheet.mark_detail}"
    return _warned(sheet, copy.is_altered or bool(original and original.is_altered))


def issued_sheet(issued: IssuedForm, hides_unused: bool = False) -> Sheet:
    version = Version(issued.definition, issued.wording)
    sheet = Sheet(issued.form, version.has_builtin_wording, _with_offset(issued), hides_unused, issued.number)
    say = sheet.phrases
    facts = {"who": issued.issuer_name, "post": issued.post_name, "when": issued.issued_clock, "zone": issued.time_zone}
    sheet.record = [say["issued"].format(number=issued.number, **facts), *[say["standstill"]] * issued.at_standstill]
    if delivery := issued.delivery:
        when = ", ".join([delivery.clock, *sorted(delivery.details.values())])
        sheet.record.append(say[delivery.kind].format(when=when))
    sheet.mark, sheet.mark_detail = _state_of(issued, say)
    if ending := issued.ending:
        sheet.reason, rest = _cut(ending.reason, 2)
        if rest:
            sheet.reason += f" […] ({say['continues']})"
            sheet.continued.append((say["reason"], rest))
    sheet.trains = [(event.train, event.clock, say[event.kind]) for event in issued.events.all() if event.train]
    return _warned(sheet, issued.is_altered)


def _warned(sheet: Sheet, is_altered: bool) -> Sheet:
    if is_altered:
        sheet.mark = " · ".join(filter(None, [sheet.phrases["altered"], sheet.mark]))
        sheet.mark_detail = f"{sheet.phrases['altered_detail']} {sheet.mark_detail}".strip()
    return sheet


def _state_of(issued: IssuedForm, say: dict[str, str]) -> tuple[str, str]:
    """A mark and its detail. Both are empty for a form that the driver has, and may act on."""
    marks, standing = [], issued.standing
    if ending := issued.ending:
        facts = {"when": ending.clock, "who": ending.cause or ending.by_name}
        if standing.state == "ending":
            marks.append((f"{say[ending.kind]} · {say['pending']}", say["pending_detail"].format(**facts)))
        else:
            marks.append((say[ending.kind], say["ended_detail"].format(**facts)))
    if stops := ", ".join(map(str, standing.suspended_by)):
        marks.append((say["suspended"], say["suspended_detail"].format(who=stops)))
    if issued.awaits_read_back:
        marks.append((say["unread"], say["unread_detail"]))
    return " · ".join(mark for mark, _ in marks), " ".join(detail for _, detail in marks)


def _with_offset(issued: IssuedForm) -> Values:
    values, zone = issued.all_values, ZoneInfo(issued.time_zone)
    if moment := stated_moment(issued.form, values, issued.issued_at.astimezone(zone)):
        key = issued.form.roles["time"]
        return values | {key: f"{values[key]}{offset_if_repeated(moment, zone)}"}
    return values
