"""The catalogues hold every marked sentence, and are compiled."""

import pytest
from babel.messages import Catalog
from django.conf import settings

from scripts import catalogues

CODES = [code for code, _name in settings.LANGUAGES if not code.startswith("en")]


@pytest.fixture(scope="module")
def wanted():
    return catalogues.marked()


@pytest.mark.parametrize("code", CODES)
def test_each_marked_sentence_is_translated_and_compiled(code, wanted):
    path = catalogues.catalogue_paths()[code]
    catalogue = catalogues.read(path)
    assert catalogues.faults(catalogue, wanted) == [], "Run scripts/catalogues.py, translate, and run it again."
    assert path.with_suffix(".mo").read_bytes() == catalogues.compiled(catalogue), "Run scripts/catalogues.py."


def test_sentences_are_found_in_templates_views_and_plain_modules(wanted):
    assert "Skip to the content" in wanted
    assert "Sign in to do this." in wanted
    assert any(message.locations[0][0].startswith("rulebook/importing/pdf/") for message in wanted if message.id)


@pytest.mark.parametrize(
    ("translation", "fault"),
    [
        ("Regel %(number)s er tom.", None),
        ("", "has no translation"),
        ("Regel %(nummer)s er tom.", "other placeholders"),
        ("Reglen er tom.", "other placeholders"),
        ("Regel %(number)s er 100 % tom.", "stray %"),
        ('Regel "%(number)s" er tom.', "break a page"),
    ],
)
def test_a_missing_or_broken_translation_is_a_fault(translation, fault):
    wanted, danish = Catalog(), Catalog("da")
    wanted.add("Rule %(number)s is empty.", locations=[("checks.py", 0)])
    danish.add("Rule %(number)s is empty.", translation)
    found = catalogues.faults(danish, wanted)
    assert [fault in each for each in found] == ([True] if fault else [])


def test_a_changed_sentence_does_not_keep_its_old_translation():
    wanted, danish = Catalog(), Catalog("da")
    wanted.add("You must not pass.")
    danish.add("You must pass.", "Du skal passere.")
    assert [each.string for each in catalogues.brought_up("da", danish, wanted) if each.id] == [""]
