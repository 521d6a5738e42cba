"""What a Word file from Lineside remembers of its rules, out of sight: how each text's Markdown was spelt, how its
labels were worded, and where the local instructions belong.

It can never change a rule's text. An entry is used only for a rule that still looks exactly as that entry would.
"""

import json
from base64 import b64decode
from collections import defaultdict
from contextlib import suppress
from hashlib import sha256
from typing import Any

from rulebook.editing.images import content_type_of
from rulebook.importing.stated.fields import get
from rulebook.importing.word.house_style import MEMO
from rulebook.importing.word.own_layout import Exported
from rulebook.importing.word.own_text import appearance, as_markdown
from rulebook.importing.word.package import Package
from rulebook.printing.pictures import printable
from rulebook.refusals import Refused
from rulebook.text.blocks import Block, parse_text


class Memo:
    def __init__(self, package: Package) -> None:
        self.time_zone = self.fingerprint = self.language = ""
        self.labels: dict[str, str] = {}
        self.originals: dict[str, bytes] = {}  # by the digest of the upright copy that the file shows
        self.exported: list[Exported] = []
        self.roles: set[str] = set()
        self._spellings: dict[tuple[Block, ...], str] = {}
        self._rules: dict[tuple[object, ...], list[tuple[str, str]]] = defaultdict(list)
        for part in package.related(package.main, "customXml"):
            with suppress(Refused, ValueError, RecursionError):  # without it, the rules still say the same
                if (root := package.tree(part)).tag == f"{{{MEMO}}}memo":
                    self._learn(json.loads(root.text or ""))

    def rule(self, number: str, title: str, blocks: list[Block]) -> tuple[str, str]:
        """Its text, and its key if it is as it was."""
        remembered = self._rules.get((number, title, appearance(blocks)))
        return remembered.pop(0) if remembered else (self.text(blocks), "")

    def text(self, blocks: list[Block]) -> str:
        return self._spellings.get(appearance(blocks)) or as_markdown(blocks)

    def _learn(self, data: Any) -> None:
        self.time_zone = get(data, "time_zone", "")
        self.fingerprint = get(data, "fingerprint", "")
        self.language = get(data, "language", "")
        self.labels = {label: str(words) for label, words in get(data, "labels", dict[str, Any]()).items() if words}
        self.roles = set(map(str, get(data, "roles", list[Any]())))
        for note in map(str, get(data, "notes", list[Any]())):
            self._spellings[appearance(parse_text(note))] = note
        for rule in get(data, "rules", list[Any]()):
            number, title, text, key = (get(rule, name, "") for name in ("number", "title", "text", "key"))
            shown = appearance(parse_text(text))
            self._spellings.setdefault(shown, text)
            self._rules[number, title, shown].append((text, key))
            index, depth = rule.get("index"), rule.get("home_depth")
            if isinstance(index, int):
                self.exported.append(Exported((number, title), index, depth if isinstance(depth, int) else None))
        self._spellings.pop((), None)
        for original in map(b64decode, map(str, get(data, "originals", list[Any]()))):
            content_type_of(original)
            self.originals[sha256(printable(original)).hexdigest()] = original
