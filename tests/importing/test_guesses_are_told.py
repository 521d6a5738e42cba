"""A role, a language or a new division of the rules that the import cannot be sure of is told."""

import pytest

from rulebook.editing.doubts import doubts_in
from rulebook.editions import outline_of
from rulebook.importing.books import preview_import
from rulebook.proofing.offers import _with_roles
from tests.documents.files import docx, p, style, table
from tests.importing.reading import bring, read

STOP = "You must stop the wagons."
PORTUGUESE = """
    Art. 1º O maquinista deve parar o trem antes do sinal e aguardar a ordem do chefe.

    Art. 2º A velocidade no pátio não pode ser superior a dez, e os vagões devem estar freados.

    Art. 3º É proibido cruzar a via sem licença do chefe da estação, que deve anotar a ordem em livro para consulta.
"""
LIKE_SPANISH = (
    "\n    Art. 4º O agente de manobra que se acha na via deve, por meio de rádio, pedir que se forme o trem."
)


def doubts(manuscript):
    return [(r.content.number, d.cause, d.offer) for r in manuscript.rules for d in r.doubts]


def test_a_usual_role_before_another_persons_duty_is_doubted():
    usual = "".join(f"1.{count} Driver: Stop at gate {count} and wait.\n\n" for count in range(1, 13))
    assert doubts(read(f"{usual}1.13 Driver: The signaller must report the rock.")) == [("1.13", "role", "")]


def test_roles_in_a_table_of_roles_and_text_are_offered():
    source = docx(
        p("1.1 Rocks", style="heading 1"),
        table(["Driver", STOP], ["Signaller", "You must close the line."]),
        p("1.2 Radios", style="heading 1"),
        table(["Driver", "Channel 1"], ["Guard", "Channel 2"]),
        p("1.3 Terms", style="heading 1"),
        table(["Driver", "The person who drives."]),
        styles=style("heading 1"),
    )
    assert doubts(read(source, "book.docx")) == [("", "likely_role", "Driver, Signaller")]


def test_roles_are_not_offered_as_a_whole_if_a_name_among_them_is_unknown():
    assert doubts(read(f"# 1.1 Rocks\n\n**driver** {STOP}\n\n**DP** {STOP}\n\n# 1.2 Fog\n\n{STOP}")) == [
        ("", "likely_role", "")
    ]


def test_each_paragraph_keeps_its_name_when_its_roles_are_taken(db):
    text = f"**Driver** {STOP}\n\n**Guard** You must walk back."
    draft = bring(f"# 1.1 Rocks\n\n{text}\n\n# 1.2 Fog\n\n{STOP}", publish=False).edition
    [doubt] = doubts_in(draft).values()
    taken = _with_roles(outline_of(draft).by_id[doubt.rule_id].content, doubt)
    assert (taken.roles, taken.text) == (("Driver", "Guard"), text)


@pytest.mark.parametrize("source", [PORTUGUESE, PORTUGUESE + LIKE_SPANISH])
def test_a_language_with_no_file_is_doubted_and_taken_for_no_other(source):
    manuscript = read(source)
    assert "language" not in manuscript.book
    assert doubts(manuscript) == [("Art. 1º", "language", "")]


def test_a_language_that_the_file_states_is_not_doubted():
    manuscript = read("\n    ---\n    language: pt\n    ---\n" + PORTUGUESE)
    assert (manuscript.book["language"], doubts(manuscript)) == ("pt", [])


APART = "1.1 Stop at the gate.\n\n1.2 Sound the horn before the wagons move.\n\n1.3 Go home."
JOINED = "1.1 Stop at the gate. Sound the horn before the wagons move.\n\n1.3 Go home."


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [(APART, JOINED, ["1.2"]), (JOINED, APART, ["1.1"]), (APART, "1.1 Stop at the gate.\n\n1.3 Go home.", [])],
    ids=["joined", "divided", "deleted"],
)
def test_words_that_pass_to_another_rule_are_announced(db, old, new, named):
    bring(old)
    remarks = preview_import(read(new), "NB").remarks
    assert [remark.source for remark in remarks if "do not follow its words" in remark.message] == named
