from datetime import date

from rulebook.content import Content
from rulebook.notices.html import notice_html
from rulebook.notices.writing import write_notice
from tests.outlines import outline

OLD = outline(
    Content("1", text="One.\n\nTwo.\n\nThree.\n\nFour.\n\nFive.\n\nStop at the board."),
    Content("2", text="Wait."),
    Content("Art. 3", text="Go.", roles=("Driver",)),
)
NEW = outline(
    Content(
        "1", text="One.\n\nTwo.\n\nThree.\n\nFour.\n\nMore:\n\n- a lamp\n\nFive.\n\n40 m short of the board, stop."
    ),
    Content("2", deleted=True),
    Content("Art. 3", text="Go.", roles=("Driver", "Shunter")),
    Content("4", "note", text="Rest."),
)


def lines(language):
    labels = {"old_label": "A", "new_label": "B", "valid_from": date(2027, 3, 1)}
    notice = write_notice(OLD, NEW, language=language, title="Yard rules", **labels)
    return [line for line in notice.markdown.split("\n") if line]


def test_an_english_notice_goes_paragraph_by_paragraph():
    assert lines("en") == [
        "# Amendment notice",
        "Amendments to “Yard rules”",
        "Edition “B” amends edition “A”. The amendments apply from 2027-03-01.",
        "Rules and paragraphs are named as they stood before this notice. "
        "A list counts with the paragraph that introduces it.",
        "1\\. Rule 1 is amended as follows:",
        "- **After the fourth paragraph, the following paragraph is inserted:**",
        *("> More:", ">", "> - a lamp"),
        "- **The last paragraph is replaced by the following:**",
        "> 40 m short of the board, stop.",
        "2\\. Rule 2 is deleted.",
        "3\\. Art. 3 is amended as follows:",
        "- **The list of roles becomes “Driver”, “Shunter”.**",
        "4\\. After Art. 3, the new rule 4 is inserted:",
        "- **It is a note.**",
        "- **The text reads as follows:**",
        "> Rest.",
    ]


def test_an_italian_book_has_its_notice_in_italian():
    assert [line for line in lines("it-IT")[4:] if line[0] != ">"] == [
        "1\\. Alla regola 1 sono apportate le seguenti modifiche:",
        "- **Dopo il quarto capoverso è inserito il seguente capoverso:**",
        "- **L'ultimo capoverso è così sostituito:**",
        "2\\. La regola 2 è soppressa.",
        "3\\. All'Art. 3 è apportata la seguente modifica:",
        "- **L'elenco dei ruoli diventa «Driver», «Shunter».**",
        "4\\. Dopo l'Art. 3, è inserita la nuova regola 4:",
        "- **Si tratta di una nota.**",
        "- **Il testo è il seguente:**",
    ]


def test_a_notice_says_when_nothing_is_amended_and_when_it_is_a_draft():
    notice = write_notice(OLD, OLD, language="fi", title="Yard rules", is_draft=True)
    assert (notice.heading, notice.preamble[-1]) == ("Draft amendment notice: not in force", "There are no amendments.")


def test_wording_is_shown_as_the_rule_will_show_it_and_names_stay_text():
    html = notice_html(write_notice(OLD, NEW, language="en", title="<script>"))
    assert '<blockquote class="text" lang="en"><p>40 m short of the board, stop.</p></blockquote>' in html
    assert "Amendments to “&lt;script&gt;”" in html
