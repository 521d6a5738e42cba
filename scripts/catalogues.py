"""Brings the catalogues in lineside/locale up to the source, and compiles them. It needs no gettext.

.venv/bin/python scripts/catalogues.py       # every language that has a catalogue
.venv/bin/python scripts/catalogues.py fr    # and begin one for French
"""

import ast
import io
import re
import sys
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parent.parent
LOCALE = ROOT / "lineside" / "locale"
SOURCES = ("templates", "lineside", "links", "procedures", "forms", "rulebook")
# What each marking function's first arguments are: a context, the text, its plural.
MARKERS = {
    **dict.fromkeys(("_", "gettext", "gettext_lazy", "gettext_noop", "say", "later"), "t"),
    **dict.fromkeys(("ngettext", "ngettext_lazy", "say_many"), "tp"),
    **dict.fromkeys(("pgettext", "pgettext_lazy"), "ct"),
    **dict.fromkeys(("npgettext", "npgettext_lazy"), "ctp"),
}
STRING = r"""u?(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")"""
CALL_IN_TEMPLATE = re.compile(rf"(?<![\w.])(?:_|n?p?gettext)\({STRING}(?:, {STRING})*(?:, count)?\)")
NOTE = re.compile(r"# ?(Translators\b.*)")
PLACEHOLDER = re.compile(r"%%|%(?:\(\w+\))?[\d.]*[sdfr]|\{\w*\}|</?[a-z][^<>]*>")
UNDATED = datetime(2026, 1, 1, tzinfo=UTC)  # so that the files change only when their words do


def marked() -> Catalog:
    found = Catalog()
    for path in (path for folder in SOURCES for path in sorted((ROOT / folder).rglob("*"))):
        if path.suffix in (".py", ".html", ".txt", ".xml", ".svg") and "migrations" not in path.parts:
            for context, texts, note in _marked_in(path):
                place = [(path.relative_to(ROOT).as_posix(), 0)]
                found.add(texts, locations=place, auto_comments=note, context=context)
    return found


def _marked_in(path: Path) -> Iterator[tuple[str | None, str | tuple[str, str], list[str]]]:
    source = path.read_text("utf-8")
    if path.suffix == ".py":
        calls = [(node.lineno, node) for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    else:
        source = templatize(source)
        calls = [
            (source.count("\n", 0, call.start()) + 1, node)
            for call in CALL_IN_TEMPLATE.finditer(source)
            if isinstance(node := ast.parse(call[0], mode="eval").body, ast.Call)
        ]
    lines = source.split("\n")
    for line, call in sorted(calls, key=lambda pair: (pair[0], pair[1].col_offset)):
        shape = MARKERS.get(ast.unparse(call.func).removeprefix("translation."), "")
        given = {kind: text for kind, argument in zip(shape, call.args, strict=False) if (text := _literal(argument))}
        if shape and len(given) == len(shape):
            texts = (given["t"], given["p"]) if "p" in given else given["t"]
            yield given.get("c"), texts, NOTE.findall("\n".join(lines[max(line - 2, 0) : line]))


def _literal(node: ast.expr) -> str:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


def catalogue_paths() -> dict[str, Path]:
    return {path.parts[-3]: path for path in sorted(LOCALE.glob("*/LC_MESSAGES/django.po"))}


def read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file, locale=path.parts[-3], abort_invalid=True)


def brought_up(code: str, old: Catalog, wanted: Catalog) -> Catalog:
    """A changed sentence starts empty: a near translation would be a wrong one."""
    new = Catalog(
        code, project="Lineside", version="1", creation_date=UNDATED, revision_date=UNDATED, fuzzy=False,
        header_comment="# Written by a model. No railway has approved these words.",
        msgid_bugs_address="none", last_translator="none", language_team="none",
    )  # fmt: skip
    if old.locale:
        new.mime_headers = [("Plural-Forms", old.plural_forms)]
    for message in filter(lambda message: message.id, wanted):
        copy, before = message.clone(), old.get(message.id, message.context)
        is_kept = before is not None and before.id == message.id and not before.fuzzy
        copy.string = before.string if before and is_kept else ("",) * new.num_plurals if message.pluralizable else ""
        copy.flags.clear()
        new[copy.id] = copy
    return new


def faults(catalogue: Catalog, wanted: Catalog) -> list[str]:
    return [
        f"{message.locations[0][0]}: {_forms(message.id)[0]!r} {fault}"
        for message in wanted
        if message.id and (fault := _fault(message, catalogue.get(message.id, message.context)))
    ]


def _fault(message: Message, translated: Message | None) -> str:
    if translated is None or translated.id != message.id or translated.fuzzy or not all(_forms(translated.string)):
        return "has no translation"
    english = [set(PLACEHOLDER.findall(text)) - {"%%"} for text in _forms(message.id)]
    for text in _forms(translated.string):
        if not set.intersection(*english) <= set(PLACEHOLDER.findall(text)) - {"%%"} <= set.union(*english):
            return f"has other placeholders or tags than {text!r}"
        if "%" in PLACEHOLDER.sub("", text) and "%" not in PLACEHOLDER.sub("", _forms(message.id)[0]):
            return f"has a stray % in {text!r}"
        if any(mark in text and mark not in _forms(message.id)[0] for mark in '"<>'):
            return f"has a mark that would break a page's HTML in {text!r}"
    return ""


def _forms(text: object) -> list[str]:
    return list(text) if isinstance(text, tuple | list) else [str(text or "")]


def compiled(catalogue: Catalog) -> bytes:
    write_mo(out := io.BytesIO(), catalogue)
    return out.getvalue()


def save(catalogue: Catalog, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        write_po(file, catalogue, width=0, include_lineno=False)
    path.with_suffix(".mo").write_bytes(compiled(read(path)))


def main(new_codes: list[str]) -> int:
    wanted, left = marked(), 0
    paths = {code: LOCALE / code / "LC_MESSAGES" / "django.po" for code in new_codes} | catalogue_paths()
    for code, path in paths.items():
        catalogue = brought_up(code, read(path) if path.exists() else Catalog(), wanted)
        save(catalogue, path)
        found = faults(catalogue, wanted)
        left += len(found)
        print(f"{code}: {len(wanted) - len(found)} of {len(wanted)} are translated", *found[:10], sep="\n  ")
    return 1 if left else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
