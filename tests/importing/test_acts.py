import pytest

from rulebook.editions import changes_in, outline_of
from rulebook.exporting.formats import export_edition
from rulebook.importing.books import read_manuscript, save_manuscript
from rulebook.library import edition_in_force
from rulebook.notices.editions import notice_of
from rulebook.refusals import Refused
from tests.books import publish
from tests.importing.reading import bring

pytestmark = pytest.mark.django_db
BASE = "Art. 1 (Segnali)\n\n1. Il rosso ferma.\n\nIl giallo rallenta.\n\n2. Il verde autorizza.\n"
ACT = """All'art. 1 delle Norme sono apportate le seguenti modifiche:

- **L'ultimo capoverso del comma 1 è così sostituito:**

Il giallo impone 30 km/h.

- **Il comma 9 è così sostituito:**

9. Il blu vieta la manovra.
"""


def test_an_act_amends_what_is_clear_and_lists_the_rest():
    bring(BASE)
    imported = bring(ACT, publish=False)
    assert [(c.entry.address, c.new_text) for c in changes_in(imported.edition)] == [
        ("Art. 1.1", "Il rosso ferma.\n\nIl giallo impone 30 km/h.")
    ]
    assert [r.place for r in imported.preview.remarks if "not carried out" in r.message] == ["line 7"]


def test_a_half_understood_act_cannot_be_published_unseen():
    bring(BASE)
    with pytest.raises(Refused, match="1 of the act's instructions could not be carried out"):
        bring(ACT)


def test_an_act_without_its_book_is_refused():
    with pytest.raises(Refused, match="amending act with 2 instructions, and there is no book NB"):
        bring(ACT)


def test_an_act_read_before_the_book_changed_is_not_saved():
    book = bring(BASE).edition.book
    manuscript = read_manuscript(ACT.encode(), "act.md", code="NB", by=None)
    publish(book, "2090-01-01", {"Art. 1.2": "Il verde libera."})
    with pytest.raises(Refused, match="Import the file again"):
        save_manuscript(manuscript, "act.md", code="NB", by=None)


def test_our_own_notice_brings_another_copy_up_to_date(book):
    old = edition_in_force(book)
    bring(export_edition(old, "json").encode(), "book.json")
    new = publish(
        book, "2090-01-01", {"103": "Radio the box.", "104": None, "106": {"text": "Wave.", "roles": ("Guard",)}}
    )
    copy = bring(notice_of(old, new).markdown.encode()).edition
    assert [entry.content for entry in outline_of(copy)] == [entry.content for entry in outline_of(new)]
    assert (copy.label, copy.valid_from) == (new.label, new.valid_from)


def test_the_sample_act_has_nine_instructions(samples):
    with pytest.raises(Refused, match="amending act with 9 instructions"):
        bring((samples / "m40-amendment.md").read_bytes())


def amended_texts(base, act, filename="book.md"):
    bring(base, filename)
    return [entry.content.text for entry in outline_of(bring(act, publish=False).edition) if entry.content.text]


COMMI = """All'art. 1 delle Norme sono apportate le seguenti modifiche:

L'ultimo capoverso del comma 1 è così sostituito:

Il giallo impone 30 km/h.

Dopo il comma 2 è inserito il seguente comma:

2-bis. Il bianco guida.

Il comma 3 è soppresso.
"""
TYPED = "1. Il rosso ferma.\n\nIl giallo rallenta.\n\n2. Il verde autorizza.\n3. Il blu vieta."


@pytest.mark.parametrize("rows", [f'Art. 1,,,"{TYPED}"', f'Art. 1,,Segnali,\n,Art. 1,,"{TYPED}"'])
def test_a_comma_is_found_as_a_numbered_item_of_the_articles_text(rows):
    assert amended_texts(f"number,parent,title,text\n{rows}", COMMI, "book.csv") == [
        "1. Il rosso ferma.\n\nIl giallo impone 30 km/h.\n\n2. Il verde autorizza.\n\n2-bis. Il bianco guida."
    ]


def test_a_list_that_words_lead_into_has_no_commi():
    text = "Portare:\n\n1. lanterna\n2. bandiera\n3. fischietto"
    bring(f'number,text\nArt. 1,"{text}"', "book.csv")
    with pytest.raises(Refused, match="3 of the act's instructions could not be carried out"):
        bring(COMMI)


def test_the_text_under_a_heading_answers_to_the_headings_number():
    base = "# Art. 1 Segnali\n\nSono fissi.\n\nValgono di giorno.\n\n# Art. 2 Fine\n\nVecchio."
    act = (
        "L'ultimo capoverso dell'art. 1 è così sostituito:\n\nValgono sempre.\n\nL'art. 2 è così sostituito:\n\nNuovo."
    )
    assert amended_texts(base, act) == ["Sono fissi.\n\nValgono sempre.", "Nuovo."]
