"""An edition as Markdown that people can read and edit, and that imports back to the same rules."""

import json
from base64 import b64encode
from collections.abc import Iterator
from typing import Any

from rulebook.content import IMAGE_ADDRESS, TITLED_KINDS, Local
from rulebook.exporting.as_json import rule_json
from rulebook.exporting.extract import Extract
from rulebook.importing.stated.fields import BOOK_FIELDS
from rulebook.importing.stated.from_markdown import EVERY_AREA, NOTICE, is_structure, read_head, read_local
from rulebook.outline import Entry


def as_markdown(extract: Extract) -> str:
    parts = [_front_matter(extract), *([NOTICE + extract.notice] if extract.notice else [])]
    parts += [part for entry in extract.entries for part in _rule(rule_json(extract.outline, entry), entry)]
    pictures = {i.digest: f"](data:{i.content_type};base64,{b64encode(i.data).decode()})" for i in extract.images()}
    return IMAGE_ADDRESS.sub(lambda found: pictures.get(found[1], found[0]), "\n\n".join(parts)) + "\n"


def _front_matter(extract: Extract) -> str:
    import yaml

    edition = extract.edition
    settings = {
        "book": edition.book.code,
        **{name: getattr(edition.book, name) for name in BOOK_FIELDS},
        "edition": edition.label,
        "valid_from": edition.valid_from,
        "summary": edition.summary,
        "for_roles": ", ".join(extract.roles),
        "fingerprint": extract.fingerprint,
    }
    stated = {name: value for name, value in settings.items() if value}
    return f"---\n{yaml.safe_dump(stated, allow_unicode=True, sort_keys=False, width=1000)}---"


def _rule(rule: dict[str, Any], entry: Entry) -> Iterator[str]:
    content = entry.content
    words = [
        "#" * min(entry.depth + 1, 6) if content.kind in TITLED_KINDS else "",
        content.number,
        content.title,
        f"**{', '.join(content.roles)}**" if content.roles else "",
        f"[{content.symbol}]" if content.symbol else "",
    ]
    head, text = " ".join(filter(None, words)), "Deleted" if content.deleted else content.text
    head = f"\\{head}" if head.startswith("<!--") else head
    local = _local_line(content.local) if content.local else ""
    read_back = read_head(head) | {"deleted": text == "Deleted", "local": read_local(local)}
    hidden = {"kind": content.kind, "depth": entry.depth, "key": entry.key}
    hidden |= {name: rule[name] for name, value in read_back.items() if value != rule[name]}
    comment = json.dumps(hidden, ensure_ascii=False).replace(">", "\\u003e")
    yield f"<!-- rule {comment} -->\n{head}".removesuffix("\n")
    if local:
        yield local
    if text:
        yield "\n".join(f" {line}" if is_structure(line.lstrip(" ")) else line for line in text.split("\n"))
    for mark in entry.changes:
        note = [f"> {line}".rstrip() for line in mark.note.split("\n")]
        yield "\n".join([f"**Change per {mark.date}:**", *(note if mark.note else [])])


def _local_line(local: Local) -> str:
    until = f" until {local.ends_on}" if local.ends_on else ""
    areas = ", ".join(local.areas) or EVERY_AREA
    return f"**Local instruction** to {local.book} {local.number}; areas: {areas}; from {local.starts_on}{until}."
