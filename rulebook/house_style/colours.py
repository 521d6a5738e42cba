"""Colours written as #rrggbb, and whether text can be read against them."""

import re

LEAST_CONTRAST = 4.5  # WCAG's level AA for text of ordinary size
WRITTEN = re.compile(r"#?([0-9a-f]{3}|[0-9a-f]{6})")


def colour_from(typed: str) -> str | None:
    found = WRITTEN.fullmatch(typed.strip().lower())
    return found and "#" + (found[1] if len(found[1]) == 6 else "".join(digit * 2 for digit in found[1]))


def contrast_with_white(colour: str) -> float:
    shares = (channel / 255 for channel in bytes.fromhex(colour[1:]))
    red, green, blue = (share / 12.92 if share <= 0.04045 else ((share + 0.055) / 1.055) ** 2.4 for share in shares)
    return 1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)


def dimmed(colour: str, percent: int) -> str:
    """At this share of its brightness."""
    return "#" + bytes(channel * percent // 100 for channel in bytes.fromhex(colour[1:])).hex()


def dark_enough(colour: str) -> str:
    """The lightest shade of it that white text can stand on."""
    shades = (dimmed(colour, percent) for percent in range(100, -1, -1))
    return next(shade for shade in shades if contrast_with_white(shade) >= LEAST_CONTRAST)
