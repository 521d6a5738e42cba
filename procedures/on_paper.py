"""A procedure's diagram for the printed book, which asks for it through the setting LINESIDE_DIAGRAMS."""

from dataclasses import replace
from html import escape
from math import ceil
from urllib.parse import quote

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from procedures.presenting import lines_of, steps_to_draw
from procedures.swimlane import GAP, LINE, Box, Frame, Sheet, Step, draw_swimlane
from rulebook.outline import Entry
from rulebook.reading import Reading

# As wide as the page's text, and short enough to leave no great gap where a sheet does not fit below the steps.
FRAMES = {"a4": Frame(684, 440, is_brief=True), "a5": Frame(552, 400, is_brief=True)}
FEWEST_STEPS = 2
TYPE_SIZE = 12  # in the diagram's units
ENDLESS = 10**9


def diagram_of(reading: Reading, procedure: Entry, paper: str) -> list[str]:
    """Its sheets, as HTML. In a role's book the steps of others show their number, and none of their words."""
    lines = [line for line in lines_of(reading, procedure, on_paper=True) if line.is_step]
    if len(lines) < FEWEST_STEPS:
        return []
    steps = [
        step if line.entry.is_for(reading.role_ids) else _wordless(step)
        for line, step in zip(lines, steps_to_draw(reading, lines), strict=True)
    ]
    return [_html(sheet, FRAMES[paper]) for sheet in _even_sheets(steps, FRAMES[paper])]


def _wordless(step: Step) -> Step:
    return replace(step, text="", onward=(), exits=[replace(way, doing="") for way in step.exits])


def _even_sheets(steps: list[Step], frame: Frame) -> list[Sheet]:
    """Of about the same height, so that the last does not hold one step alone."""
    (whole,) = draw_swimlane(steps, _("Everyone"), _("End"), replace(frame, height=ENDLESS))
    count = ceil(whole.height / frame.height)
    height = whole.height // count + 4 * LINE + GAP
    return draw_swimlane(steps, _("Everyone"), _("End"), replace(frame, height=height)) if count > 1 else [whole]


def _html(sheet: Sheet, frame: Frame) -> str:
    """The words lie over a picture of the shapes, because WeasyPrint sets the text of an SVG one letter at a time."""
    shapes = " ".join(render_to_string("procedures/print/swimlane.svg", {"sheet": sheet}).split())
    words = [_words(box, f"centred lane hue-{hue}") for hue, box in sheet.heads]
    for node in sheet.nodes:
        words += [_words(box, number=node.step.number) for box in (node.box, *(box for _, box in node.partners))]
        words += [_words(box) for _, box in node.onward]
        words += [_words(box, "centred") for box in (node.question, *(each.end for each in node.turnings)) if box]
        words += [_words(box) for box in (*(each.label for each in node.turnings), node.straight_on) if box]
    picture = f'<img src="drawing:{quote(shapes)}" alt="{escape(_("Diagram"))}" style="width: {_ems(sheet.width)}">'
    scale = min(frame.width / sheet.width, 1)
    return f'<div class="drawing" style="font-size: {scale:.3f}em">{picture}{"".join(words)}</div>'


def _words(box: Box, style: str = "", number: str = "") -> str:
    text = "\n".join(line for line, _ in box.lines)
    html = escape(text)
    if number and text.startswith(number):
        html = f"<b>{escape(number)}</b>{escape(text.removeprefix(number))}"
    left, top = box.x if "centred" in style else box.left, box.lines[0][1] - 11 if box.lines else box.y
    return f'<p class="{style}" style="left: {_ems(left)}; top: {_ems(top)}; width: {_ems(box.width)}">{html}</p>'


def _ems(units: int) -> str:
    return f"{units / TYPE_SIZE:.2f}em"
