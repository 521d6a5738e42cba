"""A language that nobody speaks: whatever is marked comes out in wide letters, so plain ones are unmarked."""

import gettext
import re
from functools import cache
from pathlib import Path
from unicodedata import normalize
from zoneinfo import available_timezones

import django
import lxml.html
import pytest
from django.apps import apps
from django.utils.translation import trans_real

from scripts.catalogues import marked

CODE = "qq"
LEFT_ALONE = re.compile(r"(%%|%(?:\(\w+\))?[\d.]*[sdfr]|\{\w*\}|</?[a-z][^<>]*>|&\w+;)")
WIDE = {letter: letter + 0xFEE0 for letter in (*range(65, 91), *range(97, 123))}
WORD = re.compile(r"(?<![\w@./-])[A-Za-z]{3,}(?![\w@/-]|\.\w)")
WIDE_WORD = "[\\uff21-\\uff5a]+"
NO_WORDS = r"[·:;|()“”]|[.,] |\{\w+\}|Ctrl\S+"  # stops, a script's placeholders, and keys
SPOKEN_ATTRIBUTES = ("title", "alt", "placeholder", "aria-label", "aria-description", "data-confirm", "label")


def widened(text):
    return "".join(part if index % 2 else part.translate(WIDE) for index, part in enumerate(LEFT_ALONE.split(text)))


@cache
def catalogued():
    """What our script extracts, and what Django has in all our languages. Anything else would stay English."""
    ours = {
        "\x04".join(filter(None, [message.context, message.id[0] if message.pluralizable else message.id]))
        for message in marked()
    }
    return ours | set.intersection(*(_djangos(code) for code in ("it", "da", "de")))


def _djangos(code):
    keys = set()
    for app in ("conf", "contrib/admin", "contrib/auth"):
        with (Path(django.__file__).parent / app / f"locale/{code}/LC_MESSAGES/django.mo").open("rb") as file:
            keys |= {key[0] if isinstance(key, tuple) else key for key in gettext.GNUTranslations(file)._catalog}
    return keys


class MadeUp(gettext.NullTranslations):
    def gettext(self, text):
        return self.ngettext(text, text, 1)

    def ngettext(self, one, many, count):
        text = one if count == 1 else many
        return widened(text.rpartition("\x04")[2]) if one in catalogued() else text

    def to_language(self):
        return CODE


@pytest.fixture
def made_up(settings, monkeypatch):
    settings.LANGUAGES = [*settings.LANGUAGES, (CODE, widened("Made up"))]
    monkeypatch.setitem(trans_real._translations, CODE, MadeUp())
    return CODE


def texts_by_language(html):
    """All that a person can read or hear on a page, each with the language that is declared for it."""
    page = lxml.html.fromstring(html)
    for element in page.xpath("//script | //style | //code | //kbd | //pre | //textarea | //*[@translate='no']"):
        element.drop_tree()
    spoken = " | ".join(f"//@{name}" for name in SPOKEN_ATTRIBUTES)
    for found in page.xpath(f"//text() | {spoken} | //input[@type='submit']/@value"):
        if text := " ".join(found.split()):
            holder = found.getparent().getparent() if found.is_tail else found.getparent()
            declared = holder.xpath("string(ancestor-or-self::*[@lang][1]/@lang)")
            yield text, "" if found.is_attribute else declared


def texts_of(html):
    return [text for text, _ in texts_by_language(html)]


class Data:
    """What people have stored, which a page shows as it is."""

    OURS = re.compile(r"reason|note|about|kind|state|action|status|by_name|password|writer|work|_type|symbol")
    NAMES = "Lineside English Italiano Dansk Deutsch PDF CSV JSON YAML HTML API UTC Word Markdown Excel OpenAPI"

    def __init__(self, *also):
        stored, self.forms = [self.NAMES, *available_timezones(), *also], ""
        for model in apps.get_models():
            label = model._meta.label_lower
            if label.startswith(("auth.p", "auth.g", "contenttypes", "sessions", "django_tasks", "rulebook.seal")):
                continue
            fields = [each.attname for each in model._meta.concrete_fields if not self.OURS.search(each.name)]
            rows = model._base_manager.values_list(*fields)
            values = [str(value) for row in rows for value in row if isinstance(value, str | list | dict)]
            if label == "forms.definition":  # they hold so many words that only whole phrases may count
                self.forms = " ".join(WORD.findall(" ".join(values).replace("\\n", " "))).lower()
            elif not label.startswith("forms.historical"):
                stored += values
        self.words = {word.lower() for word in re.findall("[A-Za-z]+", " ".join(stored))}

    def faults_in(self, html):
        """A book, a notice or a form may be in another language, where it says so. Our own words may not."""
        texts = list(texts_by_language(html))
        own = [text for text, language in texts if language in ("", CODE)]
        misplaced = {text for text, language in texts if language not in ("", CODE) and re.search(WIDE_WORD, text)}
        return self.unmarked_in(own) | {f"under the wrong lang: {normalize('NFKC', text)}" for text in misplaced}

    def unmarked_in(self, texts):
        stretches = (part for text in texts for part in re.split(rf"{WIDE_WORD}|{NO_WORDS}", text))
        return {stretch.strip() for stretch in stretches if not self._holds(WORD.findall(stretch))}

    def _holds(self, words):
        unknown = [index for index, word in enumerate(words) if word.lower() not in self.words]
        return not unknown or f" {' '.join(words[unknown[0] : unknown[-1] + 1]).lower()} " in self.forms
