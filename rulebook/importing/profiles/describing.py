"""A profile in words."""

from collections.abc import Iterable, Sequence

from rulebook.importing.profiles.profile import PARTS, ROLE_PLACES, Level, Profile
from rulebook.languages.files import languages

MOST_NAMED = 12


def describe_profile(profile: Profile) -> list[str]:
    """A sentence for each thing that it states."""
    said = []
    if profile.numbering is not None:
        said += _numbering(profile.numbering)
    if profile.modules:
        said.append("Numbers start again in each module, and take its name.")
    if profile.side_headings:
        said.append(f"A short {_listed(profile.side_headings, 'or')} line before a number is a heading.")
    if profile.roles:
        places = _listed([ROLE_PLACES[place] for place in profile.role_places or ()], "or")
        said.append(f"Roles{f' stand {places}' if places else ''}: {_listed(profile.roles)}.")
    elif profile.roles is not None:
        said.append("No roles.")
    if profile.furniture:
        said.append(f"Left out as headers and footers: {_listed(f'“{line}”' for line in profile.furniture)}.")
    if profile.apart:
        said.append(f"No rules are made of {_listed((PARTS[part] for part in profile.apart), 'or')}.")
    if profile.language:
        said.append(f"It is written in {languages().get(profile.language, {}).get('name', profile.language)}.")
    return said


def _numbering(levels: Sequence[Level]) -> list[str]:
    ordered = [level.like for level in levels if level.ordered and not level.within]
    serial = [level.like for level in levels if not level.ordered and not level.within]
    said = [f"Rules are numbered like {_listed(ordered)}".removesuffix(".") + "."] if ordered else []
    said += [f"Numbers like {_listed(serial)} are in no order."] if serial else []
    for like in dict.fromkeys(level.like for level in levels if level.within):
        above = _listed((level.within for level in levels if level.within and level.like == like), "or")
        said.append(f"Paragraphs like {like} start again under each number like {above}.")
    return said or ["No rule numbers."]


def _listed(words: Iterable[str], conjunction: str = "and") -> str:
    names = list(words)
    if len(names) > MOST_NAMED:
        names[MOST_NAMED - 1 :] = [f"{len(names) - MOST_NAMED + 1} more"]
    return f" {conjunction} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
