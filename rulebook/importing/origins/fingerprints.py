"""What an export says of the state that it was made from: a label, and a digest of all that the edition then said.

The digest is a sum over the rules, so that an edition's history can be searched for it one save at a time. It holds no
database ids, so a copy of a book exports the same file.
"""

from collections.abc import Iterable
from functools import lru_cache
from hashlib import blake2b
from typing import NamedTuple

from rulebook.content import Content
from rulebook.outline import Outline

MODULUS = 1 << 48


class Fingerprint(NamedTuple):
    total: int  # of `weight_of` each rule
    order: str
    label: str

    def __str__(self) -> str:
        """A letter first, or a spreadsheet might take it for a number."""
        return f"r{self.total:012x}{self.order}/{self.label}"

    @classmethod
    def read(cls, written: str) -> "Fingerprint | None":
        digest, _, label = written.partition("/")
        try:
            return cls(int(digest[1:13], 16), digest[13:], label) if label else None
        except ValueError:
            return None


def weight_of(key: str, content: Content, parent_key: str) -> int:
    local = content.local and content.local.as_json()
    parts = content.number, content.kind, content.title, content.text, content.symbol, str(content.deleted)
    return int(_digest([key, parent_key, *parts, *content.roles, *map(ascii, (local or {}).values())]), 16)


@lru_cache(maxsize=4)
def fingerprint_of(outline: Outline, label: str) -> Fingerprint:
    parents = (outline.by_id.get(entry.parent_id or 0) for entry in outline)
    weights = (
        weight_of(e.key, e.content, above.key if above else "") for e, above in zip(outline, parents, strict=True)
    )
    return Fingerprint(sum(weights) % MODULUS, _digest(entry.key for entry in outline)[:6], label)


def _digest(parts: Iterable[str]) -> str:
    return blake2b("\0".join(parts).encode(errors="replace"), digest_size=6).hexdigest()
