"""An edition as a device stores it: finished HTML for reading and stems for searching, a few hundred rules a part."""

import re
from typing import Any

from django.core.cache.backends.locmem import LocMemCache
from django.template.loader import get_template
from django.utils.translation import get_language

from rulebook.chapters import contents_of, page_number
from rulebook.content import IMAGE_ADDRESS, fold
from rulebook.digests import digest_of
from rulebook.linking import between_books
from rulebook.offline.shell import shell_version
from rulebook.outline import Entry
from rulebook.presenting import ShownRule, form_mentions, show_rules
from rulebook.reading import Reading
from rulebook.search.lines import as_one_line
from rulebook.search.stems import grammar_for_device, other_forms, stems_of
from rulebook.search.words import recipe

RULES_A_PART = 400
PICTURE = re.compile(r'<img [^>]*?src="(/[^"]+)"')
_parts = LocMemCache("offline", {"TIMEOUT": None, "OPTIONS": {"MAX_ENTRIES": 100}})


def version_of(reading: Reading) -> str:
    """Differs whenever the parts would."""
    searched_with = [recipe(reading.book.language), grammar_for_device(reading.book.language)]
    made_with = [*searched_with, get_language(), str(form_mentions().stamp), shell_version()]
    return digest_of([reading.edition.stamp, reading.role_ids, made_with, *between_books().key_for(reading)])[:24]


def part_of(reading: Reading, number: int) -> dict[str, Any]:
    key = f"{version_of(reading)}-{number}"
    if (part := _parts.get(key)) is None:
        _parts.set(key, part := _make_part(reading, number))
    return part


def rendered(reading: Reading, entries: list[Entry]) -> dict[int, dict[str, Any]]:
    """By rule id. No local instruction is set beside them, because the device decides those day by day."""
    reading.supplements = reading.elsewhere = {}
    template = get_template("rulebook/rule.html")
    return {
        rule.entry.rule_id: {
            "html": template.render({"rule": rule}),
            "title": rule.content.title,
            "text": as_one_line(rule.content.text),
            "kind": rule.content.kind,
            "roles": rule.roles,
            "images": [reading.image_url(digest) for digest in _images_in(rule)] + PICTURE.findall(rule.notice),
        }
        for rule in show_rules(reading, entries)
    }


def stems_for(language: str, rules: list[dict[str, Any]]) -> dict[str, str]:
    """Every word's stem, so that the device finds what the server finds without a stemmer of its own."""
    return stems_of(language, " ".join(rule.get(part, "") for rule in rules for part in ("title", "text")).split())


def words_for(language: str, rules: list[dict[str, Any]]) -> dict[str, Any]:
    stems = stems_for(language, rules)
    return {"stems": stems, "forms": other_forms(language, stems), "grammar": grammar_for_device(language)}


def _images_in(rule: ShownRule) -> list[str]:
    texts = [rule.content.text, *(box.change.old_text for box in rule.boxes)]
    texts += [note.note for box in rule.boxes for note in box.change.notes]
    return sorted({digest for text in texts for digest in IMAGE_ADDRESS.findall(text)})


def _make_part(reading: Reading, number: int) -> dict[str, Any]:
    outline = reading.outline
    entries = outline.entries[number * RULES_A_PART : (number + 1) * RULES_A_PART]
    own = set(reading.for_roles(entries))
    steps = {e for e in entries if (parent := outline.parent(e)) and parent.content.kind == "procedure"}
    folded = {entry for entry in steps - own if not entry.content.deleted and not entry.content.local}
    shown = rendered(reading, [e for e in entries if (e in own or e in folded) and not e.content.local])
    in_contents = set(contents_of(outline))
    rules = [
        {
            "id": entry.rule_id,
            "address": entry.address,
            "aliases": [entry.key, *(fold(n) for n in entry.former_numbers if outline.find(n) is entry)],
            "number": entry.content.number,
            "name": entry.content.title or entry.content.name,
            "depth": entry.depth,
            "end": entry.end,
            "page": page_number(outline, entry),
            "inContents": entry in in_contents,
            "isFolded": entry in folded,
            "isDeleted": entry.content.deleted,
            "isLocal": bool(entry.content.local),
            **shown.get(entry.rule_id, {}),
        }
        for entry in entries
    ]
    # The words of other roles' rules too: the server reads what is typed by the whole edition's words.
    worded = [{"title": e.content.title, "text": as_one_line(e.content.text)} for e in entries if not e.content.deleted]
    return {"rules": rules, **words_for(reading.book.language, worded)}
