from datetime import date

import pytest
from hypothesis import given, settings

from rulebook.content import Content, Local
from rulebook.notices.applying import apply_act
from rulebook.notices.reading import is_amending_act
from rulebook.notices.writing import write_notice
from tests.notices.test_applying_our_own_notices import as_read, editions
from tests.outlines import amended, outline

LAMPS = "\n\n".join(f"Lamp {at}." for at in range(1, 31))
OLD = outline(
    Content("1", text=LAMPS),
    Content("2", text="Wait."),
    Content("§ 3", "note", title="Horn", text="Go.", roles=("Driver",), symbol="system"),
)
NEW = outline(
    Content("1", text=LAMPS.replace("Lamp 2.", "Lamp 2.\n\nBell.").replace("Lamp 22.", "Lamp 22.\n\nFlag.")),
    Content("2", deleted=True),
    Content("§ 3", text="Go."),
    Content("4", "step", title="L’ora", text="Rest.", roles=("Driver", "Shunter"), symbol="procedure"),
    Content("5", text="Slow.", local=Local("RB", "1", ("North", "South"), date(2027, 3, 1), date(2027, 4, 1))),
)


def written(language):
    labels = {"old_label": "A", "new_label": "B", "valid_from": date(2027, 3, 1)}
    return write_notice(OLD, NEW, language=language, title="Yard", **labels).markdown


@pytest.mark.parametrize(
    ("language", "sentences"),
    [
        ("en", ["It is a step.", "It is headed “L’ora”.", "It applies to “Driver”, “Shunter”.", "the 22nd paragraph"]),
        ("it", ["Si tratta di un passo.", "Si intitola «L’ora».", "Diventa una disposizione ordinaria."]),
        ("da-DK", ["# Ændringsmeddelelse", "Regel 2 ophæves.", "I § 3 foretages", "Efter andet tekstafsnit indsættes"]),
        ("DE", ["Nach dem zweiten Textabsatz", "Nach dem 22. Textabsatz", "Nach der neuen Regel 4 wird die neue"]),
    ],
)
def test_a_notice_is_prose_in_the_language_of_its_book_and_is_read_back(language, sentences):
    notice = written(language)
    assert [sentence for sentence in sentences if sentence not in notice] == []
    amendment = apply_act(notice, OLD)
    assert (amendment.amends, amendment.label, amendment.valid_from) == ("A", "B", date(2027, 3, 1))
    assert as_read(amended(OLD, amendment)) == as_read(NEW)


@pytest.mark.parametrize("language", ["da", "de"])
@settings(max_examples=60, deadline=None, derandomize=True)
@given(pair=editions())
def test_any_notice_applied_to_the_old_edition_gives_the_new_one(pair, language):
    old, new = pair
    notice = write_notice(old, new, language=language, title="Yard rules").markdown
    amendment = apply_act(notice, old)
    assert is_amending_act(notice)
    assert [note for note in amendment.remarks if note.grade == "warning"] == [], notice
    assert as_read(amended(old, amendment)) == as_read(new), notice


@pytest.mark.parametrize(
    "lines",
    [
        [
            "Rules and paragraphs are named as they stood before this notice.",
            "1\\. Rule 2 is amended as follows:",
            *("- **The number becomes “7”.**", "- **The kind is “step”.**", "- **The symbol becomes “system”.**"),
            *("- **The title is “Halt”.**", "- **The list of roles is deleted.**"),
        ],
        [
            "Regole e capoversi sono indicati come figuravano prima del presente avviso.",
            "1\\. Alla regola 2 sono apportate le seguenti modifiche:",
            *("- **Il numero diventa «7».**", "- **Il tipo è «passo».**", "- **Il simbolo diventa «sistema».**"),
            *("- **Il titolo è «Halt».**", "- **L'elenco dei ruoli è soppresso.**"),
        ],
    ],
)
def test_the_sentences_of_the_first_release_are_still_carried_out(lines):
    amendment = apply_act("\n\n".join(lines), outline(Content("2", text="Wait.", roles=("Driver",))))
    assert [each.content for each in amendment.entries] == [Content("7", "step", "Halt", "Wait.", symbol="system")]


def test_steps_under_an_item_that_was_reworded_by_hand_are_not_put_on_the_rule_before():
    amendment = apply_act(written("de").replace("§ 3 wird wie folgt geändert", "§ 3 bekommt dies"), OLD)
    contents = {entry.rule_id: entry.content for entry in amendment.entries}
    assert 3 not in contents and contents[1].kind == "clause"
    assert len(amendment.instructions) - len(amendment.applied) == 5
