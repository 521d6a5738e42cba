"""A little of everything, for tests of the whole site."""

from io import BytesIO
from types import SimpleNamespace

from PIL import Image

from forms.issuing import issue_form
from forms.loading import load_builtin_definitions
from forms.posts import save_post
from rulebook.briefings.acknowledging import acknowledge_edition
from rulebook.editing.images import add_image
from tests.books import draft, publish

REMAIN = {"A": "4711", "3.10": True}


def picture(book, colour):
    Image.new("RGB", (4, 4), colour).save(file := BytesIO(), "PNG")
    return add_image(book, file.getvalue(), by=None).digest


def open_a_post():
    load_builtin_definitions()
    save_post("NB", "Northby", by=None)


def issue(by, **options):
    return issue_form("oi-3", REMAIN, post="NB", by=by, at_standstill=True, **options)


def work_a_day(book, author, driver, signaller):
    open_a_post()
    digest = picture(book, "red")
    edition = publish(book, "2021-01-01", {"OR.DEF.1": f"Run at 25 km/h past the Überweg. ![Board](image:{digest})"})
    acknowledge_edition(edition, by=driver, seen_digest=edition.digest)
    unpublished = draft(book, "2999-01-01", {"103": "Call control."}, by=author)
    return SimpleNamespace(book=book, edition=edition, draft=unpublished, digest=digest, issued=issue(signaller))
