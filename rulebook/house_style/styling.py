"""Reading and changing the house style."""

from django.db import transaction

from rulebook.access import Actor, require
from rulebook.content import CONTROL_CHARACTERS
from rulebook.digests import digest_of
from rulebook.house_style.colours import colour_from, dark_enough
from rulebook.languages.saying import say
from rulebook.models.house_style import HouseStyle
from rulebook.refusals import Refused

MOST_LINES, LONGEST_LINE = 5, 120


def house_style() -> HouseStyle:
    """Lineside's own look if none is set. The large logo is fetched when it is used."""
    return HouseStyle.objects.defer("logo").first() or HouseStyle()


@transaction.atomic
def set_house_style(
    *,
    colour: str = "",
    logo: bytes | None = None,
    cover_lines: str = "",
    prepared_by: str = "",
    approved_by: str = "",
    by: Actor,
) -> HouseStyle:
    """A `logo` of None keeps the present one, and an empty one removes it."""
    from rulebook.house_style.logos import logos_from  # every page reads the style, and need not load Pillow

    require(by, "rulebook.administer")
    style = HouseStyle.objects.select_for_update().get_or_create(pk=1)[0]
    style.colour, style.cover_lines = checked_colour(colour), checked_lines(cover_lines)
    style.prepared_by, style.approved_by = _line(prepared_by), _line(approved_by)
    if logo is not None:
        style.logo, style.small_logo = logos_from(logo) if logo else (b"", b"")
    words = [style.colour, style.cover_lines, style.prepared_by, style.approved_by]
    style.stamp = digest_of([*words, bytes(style.logo)])
    style.save()
    return style


def checked_colour(typed: str) -> str:
    if not typed.strip():
        return ""
    colour = colour_from(typed)
    if not colour:
        raise Refused(say("“%(typed)s” is not a colour. Write it like #0f5a73.", typed=typed[:20]))
    if (darker := dark_enough(colour)) != colour:
        raise Refused(
            say(
                "%(colour)s is too pale: white text on it, and headings in it, would be hard to read. "
                "The nearest shade that is dark enough is %(darker)s.",
                colour=colour,
                darker=darker,
            )
        )
    return colour


def checked_lines(typed: str) -> str:
    lines = list(filter(None, map(_line, typed.splitlines())))
    if len(lines) > MOST_LINES:
        raise Refused(say("The cover has room for %(most)s lines.", most=MOST_LINES))
    return "\n".join(lines)


def _line(typed: str) -> str:
    line = " ".join(CONTROL_CHARACTERS.sub(" ", typed).split())
    if len(line) > LONGEST_LINE:
        raise Refused(
            say("“%(start)s…” is longer than %(most)s characters. Shorten it.", start=line[:30], most=LONGEST_LINE)
        )
    return line
