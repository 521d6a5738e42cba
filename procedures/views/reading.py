"""The index of a book's procedures, and the page of one."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from procedures.flows import called_from, full_name, procedure_of, procedures_in, steps_of
from procedures.models import TRAIN_CHARACTERS
from procedures.presenting import lines_of, onward_from, swimlane_of
from rulebook.chapters import url_in_chapter
from rulebook.editions import changes_in
from rulebook.outline import Entry
from rulebook.presenting import role_tags
from rulebook.reading import Reading
from rulebook.views.opening import open_entry
from rulebook.views.reading import book_page


@dataclass
class Listed:
    entry: Entry
    url: str
    chapter: str
    roles: list[tuple[str, str]]
    steps: int
    own_steps: int
    is_changed: bool


@book_page
def index(request: HttpRequest, reading: Reading) -> HttpResponse:
    changed = {procedure_of(reading.outline, c.entry) for c in changes_in(reading.edition) if _is_in(reading, c.entry)}
    listed = [_list(reading, e, e in changed) for e in procedures_in(reading.outline) if reading.applies(e)]
    context = {
        "reading": reading,
        "tab": "procedures",
        "own": [each for each in listed if each.own_steps or not each.steps],
        "others": [each for each in listed if each.steps and not each.own_steps],
    }
    return render(request, "procedures/reading/index.html", context)


@book_page
def procedure(request: HttpRequest, reading: Reading, address: str) -> HttpResponse:
    outline, asked = reading.outline, open_entry(reading, address)
    entry = procedure_of(outline, asked)
    if entry is None or entry.content.deleted:
        return redirect(reading.url(asked))
    if entry is not asked:
        return redirect(f"{reading.url(entry, 'procedures')}#r{asked.rule_id}")
    lines = lines_of(reading, entry)
    onward = [(line, each) for line in lines for each in onward_from(reading, line)]
    context = {
        "reading": reading,
        "tab": "procedures",
        "entry": entry,
        "crumbs": [(above, url_in_chapter(reading, above)) for above in outline.ancestors(entry)],
        "does_not_apply": not reading.applies(entry),
        "lines": lines,
        "has_folds": any(line.is_folded for line in lines),
        "in_doubt": [line.entry.content.name for line in lines if line.is_in_doubt],
        "sheets": swimlane_of(reading, lines),
        "calls": [(line, each) for line, each in onward if each.kind != "form"],
        "forms": list(dict.fromkeys(each for _, each in onward if each.kind == "form")),
        "callers": [
            (rule, full_name(above) if above else "", reading.url(rule, "procedures" if above else "rules"))
            for rule, above in called_from(outline, entry)
            if reading.applies(rule)
        ],
        "train_characters": TRAIN_CHARACTERS,
    }
    return render(request, "procedures/reading/procedure.html", context)


def _is_in(reading: Reading, entry: Entry) -> bool:
    return reading.outline.by_id.get(entry.rule_id) is entry


def _list(reading: Reading, entry: Entry, is_changed: bool) -> Listed:
    steps = steps_of(reading.outline, entry)
    return Listed(
        entry,
        reading.url(entry, "procedures"),
        " › ".join(filter(None, (above.content.title for above in reading.outline.ancestors(entry)))),
        list(dict.fromkeys(tag for step in steps for tag in role_tags(step))),
        len(steps),
        sum(step.is_for(reading.role_ids) for step in steps),
        is_changed,
    )
