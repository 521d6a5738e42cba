"""Sentences that are kept in English with their source, and said again to each reader in that reader's language."""

from collections.abc import Iterable
from typing import Any

from rulebook.languages.saying import Said, say, say_again, say_in_english

Packed = str | dict[str, Any]  # JSON


def in_english(words: str) -> str:
    """Whichever language they were said in. They keep their source."""
    return say_in_english(words.source) if isinstance(words, Said) else words


def for_reader(words: str) -> str:
    """Words without a source may still be a sentence of the catalogues, such as one marked with `later`."""
    return say_again(words.source) if isinstance(words, Said) else words and say(words)


def packed(words: str) -> Packed:
    return words.source if isinstance(words, Said) else words


def unpacked(stored: Packed) -> str:
    return stored if isinstance(stored, str) else say_in_english(stored)


def reason_of(error: Exception) -> str:
    """Unlike `str`, it keeps the source."""
    return error.args[0] if error.args and isinstance(error.args[0], str) else str(error)


def joined(parts: Iterable[str], joint: str = " ") -> str:
    """Sentences one after another, or a list. Each part keeps its source."""
    values = {f"part{index}": part for index, part in enumerate(filter(None, parts))}
    if not any(isinstance(part, Said) for part in values.values()):
        return joint.join(values.values())
    pattern = joint.join(f"%({name})s" for name in values)
    return say(pattern, **values)
