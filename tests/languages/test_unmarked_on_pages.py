import re

import lxml.html
from django.contrib.auth.forms import AdminPasswordChangeForm

from tests.access.table import BOOK_PAGES, TABLE
from tests.access.test_every_route import lines
from tests.languages.made_up import Data

SAME_AS_THE_OPEN_BOOKS = {f"/books/RB/{page}" for page in BOOK_PAGES}
TYPED = "Unclear signal"  # in the table's addresses and forms
# Django's admin does not mark a picture's name, and settles one help text before any language is active.
DJANGOS_OWN = f"Search {AdminPasswordChangeForm.usable_password_help_text}"


def pages(names, visitors, language, *, with_forms):
    """Each route as the person who is shown most sees it. `with_forms`: also what it says to an empty form."""
    for allowed, address, data in (line for section in TABLE for line in lines(section, names)):
        kinds = ("issuer",) * address.startswith("/forms/") + (
            "author",
            "administrator",
            "issuer",
            "reader",
            "approver",
        )
        if not allowed or re.search(r"^/api/|[./]pdf|logout", address) or address in SAME_AS_THE_OPEN_BOOKS:
            continue
        visitor = visitors[next(kind for kind in (*kinds, *sorted(allowed)) if kind in allowed)]
        visitor.headers["Accept-Language"] = language
        answers = [visitor.get(address, follow=True)] if data is None else []
        answers += [visitor.post(address, data or {})] if with_forms else []
        for answer in answers:
            if answer.get("Content-Type", "").startswith("text/html") and answer.content.strip():
                yield address, answer.text


def decimal_commas(html):
    return {value for value in lxml.html.fromstring(html).xpath("//@*") if re.search(r"\d,\d", value)}


def test_no_routed_page_has_unmarked_text_or_a_localised_number_in_its_markup(names, visitors, made_up, settings):
    """Someone reads every page in English first, so that a cache which ignores the language shows too."""
    english = {value for _, html in pages(names, visitors, "en", with_forms=False) for value in decimal_commas(html)}
    settings.DECIMAL_SEPARATOR = ","
    data, found = Data(TYPED), {}
    for address, html in pages(names, visitors, made_up, with_forms=True):
        numbers = {value for value in decimal_commas(html) - english if value.isascii()}
        for text in data.faults_in(html) | numbers:
            if not (address.startswith("/admin/") and text in DJANGOS_OWN):
                found.setdefault(text, address)
    assert not found, "Not marked for translation:\n" + "\n".join(f"{at}: {text}" for text, at in found.items())
