"""Several names as one value in a sentence."""

from collections.abc import Iterable
from functools import reduce

from rulebook.languages.saying import say


def one_of(names: Iterable[str]) -> str:
    """There must be at least one."""
    return reduce(lambda first, second: say("%(first)s or %(second)s", first=first, second=second), names)
