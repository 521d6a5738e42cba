"""What is kept to spare work gives what the work would have given."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.template import engines
from django.utils import translation

from rulebook.digests import digest_of
from rulebook.integrity.checking import link_holds
from rulebook.layers.derived import once_an_outline
from rulebook.outline import Outline

TAGS = """
{% translate "Password" %} {% translate "100% <b>" %} {% translate word %} {% translate "Password"|upper %}
{% translate "Password" as kept %}{{ kept }} {% translate "May" context "alt. month" %} {% translate "Yes" noop %}
{% static "a b.css" %} {% static word %} {% static "a.css" as kept %}{{ kept }}
"""


def test_the_tags_give_what_djangos_own_give():
    ours, theirs = (engines["django"].from_string(load + TAGS) for load in ("", "{% load i18n static %}"))
    seen = set()
    for language, word in [("en-gb", "Yes"), ("de", "Yes"), (None, "No"), ("de", "No"), ("en-gb", "Yes")]:
        with translation.override(language):
            seen.add(text := ours.render({"word": word}))
            assert text == theirs.render({"word": word})
    assert len(seen) == 4


def test_threads_that_want_the_same_of_an_outline_work_it_out_once():
    outline, calls, arrived = Outline([]), [], threading.Semaphore(0)

    @once_an_outline
    def derived(outline):
        calls.append(outline)
        for _ in range(4 if len(calls) == 1 else 0):
            arrived.acquire()
        return object()

    def ask(_):
        arrived.release()
        return derived(outline)

    with ThreadPoolExecutor(4) as threads:
        results = set(threads.map(ask, range(4)))
    assert len(results) == len(calls) == 1
    assert derived(Outline([])) not in results


@pytest.mark.parametrize("rows", [{}, {"rule:2": "ab", "rule:10": "cd", "rule:1": None}, {'a, "b": ': "ø"}])
@pytest.mark.parametrize("indent", [None, 1])
def test_a_link_holds_for_its_own_rows_however_they_are_stored(rows, indent):
    link, other = digest_of(["before", rows]), rows | {"rule:2": "ac"}
    assert link_holds(link, "before", json.dumps(rows, indent=indent), rows)
    assert not link_holds(link, "another", json.dumps(rows, indent=indent), rows)
    assert not link_holds(link, "before", json.dumps(other, indent=indent), other)
