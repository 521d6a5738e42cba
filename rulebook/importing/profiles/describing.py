"""A profile in words."""

from collections.abc import Iterable, Sequence

from rulebook.importing.profiles.profile import PARTS, ROLE_PLACES, Level, Profile
from rulebook.languages.files import languages
from rulebook.languages.saying import later, say

MOST_NAMED = 12
AND, OR = later("%(first)s and %(second)s"), later("%(first)s or %(second)s")
SIDE_HEADINGS = {  # by whether bold ones are, and whether plain ones are
    (True, False): later("A short bold line before a number is a heading."),
    (False, True): later("A short plain line before a number is a heading."),
    (True, True): later("A short bold or plain line before a number is a heading."),
}


def describe_profile(profile: Profile) -> list[str]:
    """A sentence for each thing that it states."""
    said: list[str] = []
    if profile.numbering is not None:
        said += _numbering(profile.numbering)
    if profile.modules:
        said.append(say("Numbers start again in each module, and take its name."))
    if profile.side_headings:
        said.append(say(SIDE_HEADINGS["bold" in profile.side_headings, "plain" in profile.side_headings]))
    if profile.roles:
        places, roles = (
            _listed([say(ROLE_PLACES[place]) for place in profile.role_places or ()], OR),
            _listed(profile.roles),
        )
        said.append(
            say("Roles stand %(places)s: %(roles)s.", places=places, roles=roles)
            if places
            else say("Roles: %(roles)s.", roles=roles)
        )
    elif profile.roles is not None:
        said.append(say("No roles."))
    if profile.furniture:
        lines = _listed(f"“{line}”" for line in profile.furniture)
        said.append(say("Left out as headers and footers: %(lines)s.", lines=lines))
    if profile.apart:
        parts = _listed((say(PARTS[part]) for part in profile.apart), OR)
        said.append(say("No rules are made of %(parts)s.", parts=parts))
    if profile.language:
        said.append(say("It is written in %(language)s.", language=language_name(profile.language)))
    return said


def language_name(code: str) -> str:
    """Django's catalogues have the languages' names."""
    return say(str(languages().get(code, {}).get("name", code)))


def _numbering(levels: Sequence[Level]) -> list[str]:
    ordered = [level.like for level in levels if level.ordered and not level.within]
    serial = [level.like for level in levels if not level.ordered and not level.within]
    said: list[str] = (
        [say("Rules are numbered like %(numbers)s.", numbers=_listed(ordered).removesuffix("."))] if ordered else []
    )
    said += [say("Numbers like %(serial)s are in no order.", serial=_listed(serial))] if serial else []
    for like in dict.fromkeys(level.like for level in levels if level.within):
        above = _listed((level.within for level in levels if level.within and level.like == like), OR)
        said.append(
            say("Paragraphs like %(like)s start again under each number like %(above)s.", like=like, above=above)
        )
    return said or [say("No rule numbers.")]


def _listed(words: Iterable[str], last_two: str = AND) -> str:
    names = list(words)
    if len(names) > MOST_NAMED:
        names[MOST_NAMED - 1 :] = [say("%(count)s more", count=len(names) - MOST_NAMED + 1)]
    return say(last_two, first=", ".join(names[:-1]), second=names[-1]) if names[1:] else "".join(names)
