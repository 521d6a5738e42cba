import pytest

from rulebook.content import Content
from rulebook.notices.applying import apply_act
from rulebook.notices.reading import is_amending_act
from tests.outlines import amended, outline


def comma(article, number, paragraphs):
    text = "\n\n".join(f"Testo {article}.{number}.{at}" for at in range(1, paragraphs + 1))
    return f"Art. {article}", Content(f"Art. {article}.{number}", text=text)


BASE = outline(
    Content("Art. 1", "heading", "Generalità"),
    *(comma(1, 1, 3), comma(1, 2, 5), comma(1, 3, 4)),
    Content("Art. 3", "heading", "Anormalità"),
    *(comma(3, 1, 1), comma(3, 2, 2), comma(3, 3, 1), comma(3, 4, 2), comma(3, 6, 3)),
    ("Art. 3", Content("Art. 3.7", text="Portare:\n\n- la lanterna\n\nPartire.")),
    Content("Allegato 1", "heading", "Moduli", "Vecchio modulo."),
)
SCOPE = "All'art. 3 del Regolamento di prova sono apportate le seguenti modifiche:\n\n"


def texts(act):
    """The paragraphs of each rule that the act touches."""
    return {e.content.number: e.content.text.split("\n\n") for e in apply_act(act, BASE).entries}


def warnings(act):
    return [note.message for note in apply_act(act, BASE).remarks if note.grade == "warning"]


def test_the_nine_instructions_of_the_sample_act_are_carried_out(samples):
    act = (samples / "m40-amendment.md").read_text()
    amendment = apply_act(act, BASE)
    assert is_amending_act(act)
    assert (len(amendment.instructions), len(amendment.applied), warnings(act)) == (9, 9, [])
    kept = {number: [p[-1] if p.startswith("Testo") else "new" for p in text] for number, text in texts(act).items()}
    assert set(kept.pop("Art. 3.3")) == set(kept.pop("Allegato 1")) == {"new"}
    assert kept == {
        "Art. 1.1": ["1", "2", "new"],
        "Art. 1.2": ["new", "2", "3", "4", "new", "5"],
        "Art. 1.3": ["1", "2", "new", "4"],
        "Art. 3.2": ["new", "new"],
        "Art. 3.4": ["1", "2", "new"],
        "Art. 3.6": ["1", "new", "3"],
    }


def test_instructions_count_paragraphs_as_they_stood_before_the_act():
    act = SCOPE + (
        "- **Il primo capoverso del comma 6 è soppresso.**\n\n"
        "- dopo il secondo capoverso del comma 6 è aggiunto il seguente:\n\nLa lanterna è sostituita.\n\n"
        "L’ultimo capoverso del comma 6 è sostituito dal seguente: «Fermarsi.»\n\n"
        "Il comma 2 è così sostituito:\n\n2. Attendere."
    )
    assert texts(act) == {
        "Art. 3.6": ["Testo 3.6.2", "La lanterna è sostituita.", "Fermarsi."],
        "Art. 3.2": ["Attendere."],
    }
    assert texts(act.replace("\n", "\r\n")) == texts(act)


def test_an_instruction_may_be_wrapped_over_lines():
    act = SCOPE + "Il comma 1 è soppresso.\n\nAll'art. 1 del Regolamento\nè apportata la seguente modifica:\n\n"
    assert texts(act + "Il comma 2 è\ncosì sostituito:\nFermarsi.") == {"Art. 3.1": [""], "Art. 1.2": ["Fermarsi."]}


def test_an_english_act_is_read_too():
    act = "Article 1 is amended as follows:\n\n(a) paragraph 2 is replaced by the following:\n\n"
    act += "“2. Wait.\n\nThe points are moved.”\n\nSigned."
    assert texts(act) == {"Art. 1.2": ["Wait.", "The points are moved."]}
    assert warnings(act) == ["This text is neither an instruction nor its wording, and was left out."]


def test_a_new_comma_takes_its_place_and_its_number():
    amendment = apply_act(SCOPE + "Dopo il comma 1 è inserito il seguente comma:\n\n1-bis. Attendere.", BASE)
    assert [(e.content.number, e.content.text) for e in amended(BASE, amendment).entries[5:8]] == [
        ("Art. 3.1", "Testo 3.1.1"),
        ("Art. 3.1-bis", "Attendere."),
        ("Art. 3.2", "Testo 3.2.1\n\nTesto 3.2.2"),
    ]


def test_a_repealed_article_takes_its_commi_with_it():
    deleted = [e.content.number for e in apply_act("L'articolo 1 è abrogato.", BASE).entries if e.content.deleted]
    assert deleted == ["Art. 1", "Art. 1.1", "Art. 1.2", "Art. 1.3"]


@pytest.mark.parametrize(
    ("instruction", "reason"),
    [
        ("Il comma 5 è così sostituito:\n\nFermarsi.", "the book has no comma 5 in Art. 3"),
        ("Il quarto capoverso del comma 2 è soppresso.", "Art. 3.2 has 2 paragraphs"),
        ("Il secondo capoverso del comma 7 è soppresso.", "can be counted in two ways"),
        ("Il comma 2 è così sostituito:\n\n4. Fermarsi.", "its wording is numbered 4, but it replaces Art. 3.2"),
        ("Il comma 2 è così sostituito:", "no wording follows it"),
        ("Il secondo periodo del comma 2 è soppresso.", "does not name one rule or one paragraph"),
        ("I commi 2 e 3 sono soppressi.", "does not name one rule or one paragraph"),
        ("Il comma 1 dell'art. 1 del Codice dei segnali è soppresso.", "the act amends several documents"),
        ("Al comma 2 le parole «a» sono sostituite da «b».", "does not know this form of words"),
        ("Dopo il comma 1 è inserito il seguente comma:\n\n2. Fermarsi.", "the book has a rule Art. 3.2 already"),
        ("All'art. 9 è apportata la seguente modifica:\n\nIl comma 2 è soppresso.", "that rule was not found"),
        ("All'art. 1 si apportano le seguenti modifiche:\n\nIl comma 2 è soppresso.", "that rule was not found"),
    ],
)
def test_an_instruction_whose_target_is_unclear_is_listed_and_not_guessed(instruction, reason):
    assert texts(SCOPE + instruction) == {}
    assert reason in warnings(SCOPE + instruction)[-1]


def test_an_unknown_instruction_is_listed_whole_and_not_taken_for_the_wording_before_it():
    act = SCOPE + "Il comma 1 è così sostituito:\n\nFermarsi.\n\nAl comma 2 sono aggiunte le parole:\n\ne attendere"
    assert texts(act) == {"Art. 3.1": ["Fermarsi."]}
    assert [(note.line, note.source) for note in apply_act(act, BASE).remarks] == [
        (7, "Al comma 2 sono aggiunte le parole:\n\ne attendere")
    ]


def test_a_rulebook_that_mentions_a_deleted_rule_is_no_act():
    assert not is_amending_act(
        "# 1 Yards\n\n1.1 Stop.\n\nRule 5 is deleted.\n\n1.2 The lamp is replaced as follows:\n\n1.3 Go."
    )


def test_a_rulebook_that_amends_something_else_is_no_act():
    assert not is_amending_act("# 1 Yards\n\nThe timetable is amended as follows:\n\n- by telephone")


def test_of_the_sample_documents_only_the_act_is_one(samples):
    paths = [*samples.glob("*.md"), *samples.glob("*.txt")]
    assert [path.name for path in paths if is_amending_act(path.read_text())] == ["m40-amendment.md"]
