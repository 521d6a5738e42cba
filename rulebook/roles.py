"""Finding roles and areas by name, and keeping their lists."""

from collections.abc import Iterable

from django.db import connection, transaction

from rulebook import limits
from rulebook.access import Actor, require
from rulebook.content import EVERYONE, fold, one_line
from rulebook.history import save_with_history
from rulebook.languages.saying import say
from rulebook.models import Area, Role, RuleVersion
from rulebook.models.role_mergers import RoleMerger
from rulebook.refusals import Refused


def role_spellings() -> dict[str, tuple[Role, str]]:
    """Every name and alias, folded, with its role and its proper spelling."""
    return {fold(name): (role, name) for role in Role.objects.all() for name in (*role.aliases, role.name)}


def merged_role_ids() -> dict[int, int]:
    """The role that each merged role has become. Stored rules and kept books still name the former id."""
    became: dict[int, int] = {}
    for former_id, into_id in RoleMerger.objects.order_by("-pk").values_list("former_id", "into_id"):
        became[former_id] = became.get(into_id, into_id)
    return became


def find_role(name: str) -> Role:
    if found := role_spellings().get(fold(name)):
        return found[0]
    raise Refused(say("There is no role “%(name)s”.", name=name[: limits.NAME_CHARACTERS]))


def resolve_roles(
    names: Iterable[str], spellings: dict[str, tuple[Role, str]], by: Actor = None
) -> tuple[list[str], list[int]]:
    """The names to print and the ids to filter on; no ids means everyone. Makes the roles that are new."""
    printed: dict[int | None, str] = {}
    for name in names:
        if fold(name) in EVERYONE:
            printed[None] = name.capitalize()
            continue
        if fold(name) not in spellings:
            spellings[fold(name)] = (save_with_history(Role(name=name), by), name)
        role, spelling = spellings[fold(name)]
        printed[role.pk] = spelling
    return list(printed.values()), [] if None in printed else list(filter(None, printed))


@transaction.atomic
def save_role(role: Role, name: str, aliases: Iterable[str], *, by: Actor) -> Role:
    """Adds or renames a role. Its former name becomes an alias, since published editions still print it."""
    require(by, "rulebook.administer")
    name = _checked_name(name)
    former = [role.name] if role.pk else []
    others = {fold(alias): _checked_name(alias) for alias in (*aliases, *former) if alias.strip()}
    others.pop(fold(name), None)
    spellings = role_spellings()
    for spelling in (name, *others.values()):
        if fold(spelling) in EVERYONE:
            raise Refused(
                say("“%(spelling)s” stands for every role, so no one role can have that name.", spelling=spelling)
            )
        if (taken := spellings.get(fold(spelling))) and taken[0] != role:
            raise Refused(say("“%(spelling)s” already names the role %(role)s.", spelling=spelling, role=taken[0]))
    if dropped := set(map(fold, role.aliases)) - {fold(name), *others}:
        _refuse_to_drop_printed(dropped)
    role.name, role.aliases = name, list(others.values())
    return save_with_history(role, by)


def add_area(name: str, *, by: Actor) -> Area:
    require(by, "rulebook.administer")
    return area_named(name)


def area_named(name: str) -> Area:
    """Makes the area if it is new."""
    known = next((area for area in Area.objects.all() if fold(area.name) == fold(name)), None)
    return known or Area.objects.create(name=_checked_name(name))


def own_role_ids(user: Actor) -> tuple[int, ...]:
    if not user or not user.is_authenticated:
        return ()
    with connection.cursor() as cursor:  # every page of rules asks, and a queryset costs five times the query
        cursor.execute("SELECT role_id FROM rulebook_staff_roles WHERE staff_id = %s ORDER BY role_id", [user.pk])
        return tuple(role_id for (role_id,) in cursor.fetchall())


def own_areas(user: Actor) -> frozenset[str]:
    if not user or not user.is_authenticated:
        return frozenset()
    return frozenset(map(fold, Area.objects.filter(staff=user.pk).values_list("name", flat=True)))


def _refuse_to_drop_printed(dropped: set[str]) -> None:
    """Readers choose a role by the name that their edition prints, so that name must go on meaning it."""
    for names in RuleVersion.objects.values_list("roles", flat=True).distinct():
        for name in names:
            if fold(name) in dropped:
                raise Refused(say("“%(name)s” is printed on rules, so it must stay a name of this role.", name=name))


def _checked_name(name: str) -> str:
    name = one_line(name)
    if not 0 < len(name) <= limits.NAME_CHARACTERS:
        raise Refused(
            say(
                "A name needs between 1 and %(limit)s characters: “%(name)s”.",
                limit=limits.NAME_CHARACTERS,
                name=name[:40],
            )
        )
    return name
