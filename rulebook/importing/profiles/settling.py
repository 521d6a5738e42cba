"""Settles each part of a profile: as the author gave it, or else as it was found and as the book remembers it."""

from collections.abc import Iterable, Sequence
from typing import Any

from rulebook.content import fold
from rulebook.importing.number_paths import family_of
from rulebook.importing.profiles.profile import DECLINED, PARTS, Level, Profile


class Settling:
    def __init__(self, given: Profile | None, kept: Profile | None) -> None:
        self.given = given or Profile()
        self.kept = kept or Profile()
        self.profile = Profile(apart=self.given.apart or ())

    def decide(self, key: str, found: Any) -> Any:
        given = getattr(self.given, key)
        self.profile = self.profile.but(**{key: found if given is None else given})
        return getattr(self.profile, key)

    def allows(self, what: str) -> bool:
        """Whether modules, or one of the parts that are no rules, may be looked for."""
        if what == "modules":
            return self.given.modules is not False
        return self.given.apart is None or what in self.given.apart

    def found_part(self, part: str) -> None:
        self.decide("apart", tuple(name for name in PARTS if name == part or name in (self.profile.apart or ())))

    def names(self, key: str, found: Iterable[str]) -> tuple[str, ...]:
        """For roles, their places, side headings and furniture. The spelling that was found comes first."""
        names = {fold(name): name for name in [*(getattr(self.kept, key) or ()), *found]}
        declined = self._declined(key, names.values(), getattr(self.given, key)) if key in DECLINED else set()
        return self.decide(key, tuple(name for folded, name in names.items() if folded not in declined))

    def levels(self, found: Sequence[Level]) -> tuple[Level, ...]:
        """Numbers that were in no order in the last edition are taken to be in none now."""
        kept = {_style(level): level for level in self.kept.numbering or ()}
        levels = kept | {_style(level): level for level in found}
        levels |= {style: level for style, level in kept.items() if not level.ordered}
        given = None if self.given.numbering is None else [level.like for level in self.given.numbering]
        declined = self._declined("numbering", [level.like for level in levels.values()], given)
        return self.decide("numbering", tuple(level for style, level in levels.items() if style[0] not in declined))

    def turned_down(self, key: str) -> tuple[str, ...]:
        """What the author has declined, now or for an earlier edition."""
        return getattr(self.kept, DECLINED[key]) + getattr(self.given, DECLINED[key])

    def _declined(self, key: str, found: Iterable[str], given: Iterable[str] | None) -> set[str]:
        """Whatever was found and is missing from the author's list is remembered as declined."""
        identity = family_of if key == "numbering" else fold
        declined = {identity(name): name for name in [*self.turned_down(key), *(() if given is None else found)]}
        for name in given or ():
            declined.pop(identity(name), None)
        self.profile = self.profile.but(**{DECLINED[key]: tuple(declined.values())})
        return set(declined)


def _style(level: Level) -> tuple[str, str]:
    return family_of(level.like), family_of(level.within)
