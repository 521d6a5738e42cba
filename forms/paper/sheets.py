"""What goes on the paper: a form's rows, its mark, and the text that runs on to a continuation page."""

from dataclasses import dataclass, field

from forms.catalogue import Version
from forms.engine.checking import field_name
from forms.engine.conditions import Values
from forms.engine.definition import Form, Item
from forms.engine.rows import Row, rows_of
from forms.engine.speech import orders
from forms.models import DriverCopy, IssuedForm
from forms.paper.phrases import phrases_in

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
                self.continued.append((field_name(self.form, slot.blank.key), rest))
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
    return Sheet(version.form, version.has_builtin_wording)


def draft_sheet(version: Version, values: Values) -> Sheet:
    sheet = Sheet(version.form, version.has_builtin_wording, values)
    sheet.mark, sheet.mark_detail = sheet.phrases["draft"], sheet.phrases["draft_detail"]
    return sheet


def copy_sheet(copy: DriverCopy) -> Sheet:
    sheet = Sheet(copy.form, Version(copy.definition, copy.wording).has_builtin_wording, copy.values)
    sheet.number, sheet.mark = copy.number, sheet.phrases["copy"]
    sheet.mark_detail = sheet.phrases["copy_detail"].format(who=copy.owner, when=f"{copy.kept_at:%Y-%m-%d %H:%M} UTC")
    return sheet


def issued_sheet(issued: IssuedForm, hides_unused: bool = False) -> Sheet:
    version = Version(issued.definition, issued.wording)
    sheet = Sheet(issued.form, version.has_builtin_wording, issued.all_values, hides_unused, issued.number)
    say = sheet.phrases
    facts = {"who": issued.issuer_name, "post": issued.post_name, "when": issued.issued_clock, "zone": issued.time_zone}
    sheet.record = [say["issued"].format(number=issued.number, **facts), *[say["standstill"]] * issued.at_standstill]
    if read_back := issued.read_back:
        sheet.record.append(
            say["read_back"].format(when=", ".join([read_back.clock, *sorted(read_back.details.values())]))
        )
    if ending := issued.ending:
        sheet.mark = say[ending.kind]
        sheet.mark_detail = say["ended_detail"].format(when=ending.clock, who=ending.cause or ending.by_name)
        sheet.reason, rest = _cut(ending.reason, 2)
        if rest:
            sheet.reason += f" […] ({say['continues']})"
            sheet.continued.append((say["reason"], rest))
    sheet.trains = [(event.train, event.clock, say[event.kind]) for event in issued.events.all() if event.train]
    return sheet
