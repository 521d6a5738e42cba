"""The upload and proofing pages from a second tab, and doubts that are about the same number."""

import re

import pytest

from rulebook.editing.selection import token_of
from rulebook.editions import outline_of
from rulebook.importing.blocks import Doubt
from rulebook.models import Book
from rulebook.models.imports import PendingImport
from rulebook.proofing.offers import take_number
from tests.importing.test_upload_page import SAVE, upload
from tests.proofing.drafts import INSIDE, doubted, keys, open_doubts

pytestmark = pytest.mark.django_db


def reading_on(page):
    return {"reading": re.search(r'name="reading" value="(\w+)"', page.text)[1]}


def test_a_tab_that_shows_an_earlier_reading_saves_nothing(client, author):
    page = upload(client, author)
    address = page.request["PATH_INFO"]
    PendingImport.objects.update(corrections={"roles": []})
    again = client.post(address, SAVE | reading_on(page), follow=True)
    assert "has been read again" in again.text
    assert not Book.objects.exists()
    client.post(address, SAVE | reading_on(again))
    assert Book.objects.exists()


def test_saving_twice_says_what_became_of_the_file(client, author):
    address = upload(client, author).request["PATH_INFO"]
    client.post(address, SAVE)
    assert "it was saved as a draft, or discarded" in client.post(address, SAVE).text


@pytest.mark.parametrize(("missing", "left"), [("1.2 is", []), ("1.2 to 1.3 are", ["gap"])])
@pytest.mark.parametrize("taken", ["gap", "number_inside"])
def test_taking_a_number_settles_the_doubts_about_it_alone(taken, missing, left):
    gap = Doubt("gap", "page 1", f"{missing} missing.", "Stop at the gate.", "1.2")
    draft = doubted(
        {
            "1.1": ("Stop at the gate.\n\n1.2 Sound the horn.", gap, INSIDE),
            ("1.3" if missing == "1.2 is" else "1.5"): ("Coast.",),
        }
    )
    entry = outline_of(draft).find("1.1")
    take_number(draft, keys(draft, taken)[0], by=None, seen={entry.rule_id: token_of(entry)})
    assert [cause for _, cause in open_doubts(draft)] == left
