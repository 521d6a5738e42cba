"""A form with its values, cut into the pieces that a screen or a sheet of paper sets."""

from collections.abc import Callable
from dataclasses import dataclass

from forms.engine.conditions import Values
from forms.engine.definition import Blank, Form, Item
from forms.engine.values import as_worded

BOXES_ABREAST = 4


@dataclass(slots=True)
class Slot:
    blank: Blank
    value: str
    options: dict[str, str]
    label: str
    is_echo: bool = False  # repeats a blank of an earlier item
    caption: "tuple[str | Slot, ...]" = ()
    is_continued: bool = False

    @property
    def field_name(self) -> str:
        """In a PDF, a dot in a field's name would make it the child of another field."""
        return self.blank.key.replace(".", "_")


@dataclass(slots=True)
class Row:
    item: Item
    is_ticked: bool
    label: str
    sentence: tuple[str | Slot, ...]
    boxes: list[Slot]

    @property
    def slots(self) -> list[Slot]:
        return [piece for piece in self.sentence if isinstance(piece, Slot) and not piece.is_echo] + self.boxes

    @property
    def box_lines(self) -> list[list[Slot]]:
        return [self.boxes[at : at + BOXES_ABREAST] for at in range(0, len(self.boxes), BOXES_ABREAST)]

    @property
    def is_used(self) -> bool:
        return self.is_ticked if self.item.has_tick else not self.slots or any(slot.value for slot in self.slots)

    @property
    def field_name(self) -> str:
        return self.item.key.replace(".", "_")


def rows_of(form: Form, items: tuple[Item, ...], values: Values, has_box: Callable[[Blank], bool]) -> list[Row]:
    return [_row(form, item, values, has_box) for item in items]


def _row(form: Form, item: Item, values: Values, has_box: Callable[[Blank], bool]) -> Row:
    def slot(blank: Blank, is_echo: bool = False) -> Slot:
        label = form.unfilled(form.caption(blank), form.owners[blank.key])
        return Slot(blank, as_worded(form, blank, str(values.get(blank.key, ""))), form.options(blank), label, is_echo)

    def pieces(text: str) -> tuple[str | Slot, ...]:
        return tuple(p if isinstance(p, str) else slot(p, p not in item.blanks) for p in form.pieces(text, item))

    boxes = [slot(blank) for blank in item.blanks if not blank.is_inline and has_box(blank)]
    for box in boxes:
        box.caption = pieces(form.caption(box.blank))
    text = form.wording.get(item.key, "")
    return Row(item, item.has_tick and bool(values.get(item.key)), form.unfilled(text, item), pieces(text), boxes)
