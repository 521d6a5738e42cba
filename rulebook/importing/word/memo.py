"""What a Word file from Lineside remembers of its rules, out of sight: how each text's Markdown was spelt.

It can never change what a rule says. An entry is used only for a rule that still looks exactly as that entry would.
"""

import json
from collections import defaultdict
from contextlib import suppress
from typing import Any

from rulebook.importing.stated.fields import get
from rulebook.importing.word.house_style import MEMO
from rulebook.importing.word.own_text import appearance, as_markdown
from rulebook.importing.word.package import Package
from rulebook.refusals import Refused
from rulebook.text.blocks import Block, parse_text


class Memo:
    def __init__(self, package: Package) -> None:
        self.time_zone = self.fingerprint = ""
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
        self.roles = set(map(str, get(data, "roles", list[Any]())))
        for note in map(str, get(data, "notes", list[Any]())):
            self._spellings[appearance(parse_text(note))] = note
        for rule in get(data, "rules", list[Any]()):
            number, title, text, key = (get(rule, name, "") for name in ("number", "title", "text", "key"))
            shown = appearance(parse_text(text))
            self._spellings.setdefault(shown, text)
            self._rules[number, title, shown].append((text, key))
        self._spellings.pop((), None)
