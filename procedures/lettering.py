"""Fits words into the boxes of a diagram."""

import unicodedata
from collections.abc import Iterator

PADDING = 5


def wrap(text: str, box_width: int, most: int) -> list[str]:
    """Text that is cut short always ends in an ellipsis."""
    room = box_width - PADDING - 2
    lines: list[str] = []
    for word in _pieces(text, room):
        if lines and width_of(f"{lines[-1]} {word}") <= room:
            lines[-1] += f" {word}"
        elif len(lines) < most:
            lines.append(word)
        else:
            last = lines[-1]
            while width_of(f"{last}…") > room:
                last = last.rpartition(" ")[0] or last[:-1]
            return [*lines[:-1], f"{last}…"]
    return lines


def _pieces(text: str, room: int) -> Iterator[str]:
    for word in text.split():
        piece = ""
        for letter in word:
            if width_of(piece + letter) > room:
                yield f"{piece[:-2]}-"
                piece = piece[-2:]
            piece += letter
        yield piece


def width_of(text: str) -> float:
    """An estimate for the site's typeface at 12 units."""
    return sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if letter in " .,:;'’ijlI":
        return 2.9
    if letter in "frt-()/":
        return 4.0
    if letter in "mwMW…" or unicodedata.east_asian_width(letter) == "W":
        return 9.8 if letter.isascii() else 12
    return 7.3 if letter.isupper() else 6.2
