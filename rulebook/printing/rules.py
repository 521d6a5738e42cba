"""Rules as blocks for the page. Nothing here may depend on which edition a rule is printed in."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from html import escape
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils.module_loading import import_string
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from rulebook.content import TITLED_KINDS
from rulebook.editions import refuse_if_altered
from rulebook.library import shelf_of
from rulebook.linking import between_books
from rulebook.models import Edition, Role
from rulebook.outline import Entry
from rulebook.printing.margins import MOST_LINES, margin_lines, meaning_of
from rulebook.printing.sections import Block
from rulebook.printing.tables import fit_tables
from rulebook.reading import Reading, local_instructions
from rulebook.text.links import Link
from rulebook.text.references import reference_linker
from rulebook.text.render import render_text

NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"
DELETED = gettext_lazy("Deleted")
KEPT_WHOLE = 900  # characters: a longer rule may run over a page
# A line may otherwise end in "OR.DEF.". Tags are matched only to be passed over.
UNBREAKABLE = re.compile(r"<[^>]*>|\b((?:[A-Z]{1,5}\.){1,3}\d{1,5})\b")
LONG_WORD = re.compile(r"[^\W\d_]{11}|\S{25}")  # looking for one to divide costs time on every line
# Nor does a line end before a figure's unit or within 1 500. The joiner shows nothing, and is in no copy of the text.
MEASURE = re.compile(r"<[^>]*>|(?<=\d )(?:km/\w|mph|k?m|mm|kV|kg|t|bar|min|(?<!\d{3} )\d{3})\b")
JOINER = "\N{WORD JOINER}"
# WeasyPrint's time grows with the square of a word's length, so a pasted blob is given places to break at.
BLOB = re.compile(r"<[^>]*>|([!-%'-;=-~]{40})(?=[^\s<]{500})")


def reading_for(edition: Edition, role_ids: Collection[int] = ()) -> Reading:
    """As on screen, an edition that is not in force is read as on its first day."""
    refuse_if_altered(edition)
    shelf = shelf_of(edition.book)
    is_today = shelf.standing(edition) == "in_force" or not edition.valid_from
    day = edition.valid_from if edition.valid_from and not is_today else shelf.book.today()
    return Reading(shelf, edition, day, tuple(sorted(role_ids)))


def role_names(reading: Reading) -> list[str]:
    """A role that the edition has no rule for is still named: what is printed for it is not the whole book."""
    return [reading.roles.get(role.pk, role.name) for role in Role.objects.filter(pk__in=reading.role_ids)]


def local_instructions_by_rule(reading: Reading) -> dict[int, list[Entry]]:
    """Those of every area, each labelled, since paper does not know who holds it."""
    beside: dict[int, list[Entry]] = {}
    for entry in local_instructions(reading.outline):
        target = reading.supplemented(entry)
        if target and not target.content.local and entry.is_for(reading.role_ids) and target.is_for(reading.role_ids):
            beside.setdefault(target.rule_id, []).append(entry)
    return beside


def warning_for(standing: str) -> str:
    return {
        "draft": _("Draft: not in force"),
        "future": _("Not yet in force"),
        "past": _("No longer in force"),
    }.get(standing, "")


def place_of(entry: Entry) -> str:
    return f"r{entry.rule_id}"


def image_address(digest: str) -> str:
    return f"image:{digest}"


def _kept_together(found: re.Match[str]) -> str:
    return f'<span class="together">{found[1]}</span>' if found[1] else found[0]


def _joined(found: re.Match[str]) -> str:
    return found[0] if found[0][0] == "<" else JOINER + found[0].replace("/", f"/{JOINER}")


def _margin(lines: list[str]) -> str:
    html = "\n".join(lines)
    return f'<div class="margin">{html}</div>' if lines else ""


@dataclass
class Compositor:
    """Sets the rules of one document. References become links where they lead to a rule in `printed`."""

    reading: Reading
    paper: str
    printed: Collection[int]

    def block(
        self,
        entry: Entry,
        top: int = 0,
        *,
        boxes: Sequence[dict[str, Any]] = (),
        is_context: bool = False,
        may_head: bool = True,
    ) -> Block:
        """`top` is the depth of the document's first heading. One that `is_context` only places others: it has no text.

        Written here and not in a template, which took longer than all else in reprinting an amended book.
        """
        content = entry.content
        is_heading = content.kind in TITLED_KINDS and bool(content.title or content.number) and not content.local
        level = max(entry.depth - top, 0) + 1 if is_heading and may_head else 0
        lines, boxed = margin_lines(entry, level), sum(len(box["html"]) for box in boxes)
        classes, name = ["rule", content.kind, f"lines-{len(lines) if len(lines) <= MOST_LINES else 0}"], ""
        if level:
            classes.append(f"level-{min(level, 6)}")
            header = f"{content.number}  {Truncator(content.title).chars(70)}".strip()
            name = f' data-name="{escape(header)}"'
        notice = "" if is_context else between_books().notice_on(self.reading, entry.rule_id, on_paper=True)
        notice, boxed = notice and self.fitted(notice), boxed + len(notice)
        if len(content.text) > KEPT_WHOLE or content.text.count("\n") > 12 or boxed > KEPT_WHOLE:
            classes.append("long")
        if LONG_WORD.search(content.text):
            classes.append("divided")
        if content.local:
            classes.append("local")
        inside = [
            _margin(lines),
            *self._words(entry, min(level, 6), is_context),
            notice,
            *(render_to_string("rulebook/print/change_box.html", {"box": box}) for box in boxes),
        ]
        html = f'<div class="{" ".join(classes)}" data-place="{place_of(entry)}"{name}>{"".join(inside)}</div>\n'
        return Block(
            html, place_of(entry), 0 if content.deleted and level > 1 else level, content.number, content.title
        )

    def _words(self, entry: Entry, level: int, is_context: bool) -> Iterator[str]:
        content = entry.content
        if content.local:
            context = {"local": content.local, "is_dormant": not content.local.applies_on(self.reading.day)}
            yield render_to_string("rulebook/print/local.html", context)
        if level:
            yield f"<h{level}>{escape(content.title or NO_BREAK_SPACE)}</h{level}>"
        elif content.title:
            yield f'<p class="title">{escape(content.title)}</p>'
        if content.deleted:
            means = f' data-means="{meaning}"' if (meaning := meaning_of(DELETED)) else ""
            yield f'<p class="stub"{means}>{escape(str(DELETED))}</p>'
        elif text := self.text(content.text, entry):
            yield "" if is_context else text
        elif not content.title and not level:
            yield f'<p class="stub" data-added="">{escape(_("This rule has no text."))}</p>'

    def folded(self, steps: list[Entry]) -> Block:
        """Says that other roles act here, so that one role's steps are never taken for the whole procedure."""
        roles = dict.fromkeys(name for step in steps for name in step.content.roles)
        return Block(render_to_string("rulebook/print/folded.html", {"roles": roles, "count": len(steps)}))

    def diagram(self, procedure: Entry) -> list[Block]:
        """A block for each sheet of it. The app that draws them is above this one."""
        sheets = import_string(settings.LINESIDE_DIAGRAMS)(self.reading, procedure, self.paper)
        about = {"name": f"{procedure.content.number} {procedure.content.title}".strip(), "parts": len(sheets)}
        contexts = (about | {"part": part, "sheet": mark_safe(sheet)} for part, sheet in enumerate(sheets, 1))
        return [Block(render_to_string("rulebook/print/diagram.html", each), is_drawing=True) for each in contexts]

    def text(self, text: str, citing: Entry | None = None) -> SafeString:
        links = partial(self._links, citing)
        return self.fitted(render_text(text, linkers=[links], image_url=image_address) if text else "")

    def fitted(self, html: str) -> SafeString:
        html = fit_tables(MEASURE.sub(_joined, html), self.paper)  # a figure with its unit needs a wider column
        if len(html) > KEPT_WHOLE:
            html = BLOB.sub(lambda found: f"{found[1]}\N{ZERO WIDTH SPACE}" if found[1] else found[0], html)
        return mark_safe(UNBREAKABLE.sub(_kept_together, html))

    def _links(self, citing: Entry | None, words: str) -> Iterable[Link]:
        references = reference_linker(self.reading.outline, self._address, citing)
        return [link for link in references(words) if link.href]

    def _address(self, entry: Entry) -> str:
        return f"#{place_of(entry)}" if entry.rule_id in self.printed else ""
