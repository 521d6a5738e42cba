"""Finds the field that each key of submitted data means."""

from collections.abc import Iterator, Mapping

from forms.engine.definition import Form
from forms.engine.problems import FormRefused, Problem, listed
from forms.engine.values import NO, YES
from rulebook.content import fold
from rulebook.languages.saying import say

MOST_KEYS = 500


def typed_fields(form: Form, data: Mapping[str, object]) -> dict[str, str]:
    """Text by field key. Takes "1.42" for "x.42", {"F": {"speed": 80}}, and "speed" where only one can be meant."""
    if not isinstance(data, Mapping) or len(data) > MOST_KEYS:
        raise FormRefused(
            [
                Problem(
                    (), say("The data must be an object of at most %(limit)s field keys and values.", limit=MOST_KEYS)
                )
            ]
        )
    known = _spellings(form)
    pairs = [pair for key, value in data.items() for pair in _unfolded(form, known, str(key).strip(), value)]
    ticked = {known.get(fold(key)) for key, value in pairs if fold(str(value)) in YES}
    typed: dict[str, str] = {}
    problems, unknown = [], []
    for given, value in pairs:
        keys = [known[fold(given)]] if fold(given) in known else _named(form, given, ticked)
        if not keys:
            unknown.append(f"“{given[:40]}”")
        elif len(keys) > 1:
            problems.append(
                Problem(
                    tuple(keys),
                    say("“%(given)s” could be %(keys)s. Use the full key.", given=given, keys=listed(keys, "or")),
                )
            )
        elif not isinstance(value, str | int | float | None) or _is_bare_tick(form, keys[0], value):
            problems.append(Problem((keys[0],), say("%(key)s takes text or a number.", key=keys[0])))
        elif typed.setdefault(keys[0], text := _as_typed(form, keys[0], value)) != text:
            problems.append(Problem((keys[0],), say("%(key)s is given twice, with different values.", key=keys[0])))
    if unknown:
        valid = ", ".join(form.owners)
        problems.insert(
            0,
            Problem(
                (),
                say(
                    "%(code)s has no field %(fields)s. Its keys are: %(valid)s.",
                    code=form.code,
                    fields=listed(unknown[:10], "or"),
                    valid=valid,
                ),
            ),
        )
    if problems:
        raise FormRefused(problems)
    return typed


def _as_typed(form: Form, key: str, value: object) -> str:
    return "" if value is None or (value is False and not _is_yes_or_no(form, key)) else str(value)


def _is_yes_or_no(form: Form, key: str) -> bool:
    return key in form.blanks and set(form.blanks[key].choices) == {"yes", "no"}


def _is_bare_tick(form: Form, key: str, value: object) -> bool:
    return value is True and key in form.blanks and not _is_yes_or_no(form, key)


def _spellings(form: Form) -> dict[str, str]:
    known = {fold(alias): key for key, blank in form.blanks.items() for alias in (blank.role, *blank.aliases) if alias}
    for key in form.owners:
        known[fold(key)] = key
        known.setdefault(fold(form.code_of(key)), key)
        if form.number and key.startswith("x."):
            known.setdefault(form.number + key[1:], key)
    return known


def _named(form: Form, name: str, ticked: set[str | None]) -> list[str]:
    keys = [key for key, blank in form.blanks.items() if fold(blank.name) == fold(name)]
    return [key for key in keys if form.owners[key].key in ticked] or keys


def _unfolded(form: Form, known: dict[str, str], given: str, value: object) -> Iterator[tuple[str, object]]:
    key = known.get(fold(given), "")
    item = form.owners[key] if key and key not in form.blanks else None
    if item and isinstance(value, Mapping):
        yield key, True
        for name, inner in value.items():
            yield (name if known.get(fold(str(name))) in item.keys else f"{key}.{name}"), inner
    elif item and len(item.blanks) == 1 and value is not None and fold(str(value)) not in YES | NO:
        yield from ((key, True), (item.blanks[0].key, value))
    elif not key and (ticks := _group(form, given)):
        meant = [tick for tick in ticks if fold(str(value)) in (fold(tick), fold(tick.rpartition(".")[2]))]
        if not meant:
            raise FormRefused(
                [Problem(tuple(ticks), say("%(given)s is one of %(keys)s.", given=given, keys=listed(ticks, "or")))]
            )
        yield meant[0], True
    else:
        yield given, value


def _group(form: Form, name: str) -> list[str]:
    return [term.key for each in form.constraints if each.name and fold(each.name) == fold(name) for term in each.terms]
