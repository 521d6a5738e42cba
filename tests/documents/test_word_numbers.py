import pytest

from rulebook.importing.word.reader import read_word
from tests.documents.files import docx, p, remarks, style, table


def level(index, pattern, form="decimal", more="", start=1):
    settings = f'<w:start w:val="{start}"/><w:numFmt w:val="{form}"/><w:lvlText w:val="{pattern}"/>{more}'
    return f'<w:lvl w:ilvl="{index}">{settings}</w:lvl>'


def definition(*levels, number=1):
    return f'<w:abstractNum w:abstractNumId="{number}">{"".join(levels)}</w:abstractNum>{use(number, number)}'


def use(number, defined_by, overrides=""):
    return f'<w:num w:numId="{number}"><w:abstractNumId w:val="{defined_by}"/>{overrides}</w:num>'


def listed(index=None, number=1):
    depth = "" if index is None else f'<w:ilvl w:val="{index}"/>'
    return f'<w:numPr>{depth}<w:numId w:val="{number}"/></w:numPr>'


def item(index=None, number=1, more=""):
    return p("Stop.", settings=listed(index, number) + more)


def markers(*body, **parts):
    return [block.marker for block in read_word(docx(*body, **parts)).blocks if block.kind != "table"]


LEGAL = definition(level(0, "%1"), level(1, "%1.%2"), level(2, "%1.%2.%3"))


def test_a_level_begins_anew_after_the_one_above():
    assert markers(*map(item, (0, 1, 1, 2, 0, 1)), numbering=LEGAL) == ["1", "1.1", "1.2", "1.2.1", "2", "2.1"]


def test_a_skipped_level_counts_as_used():
    assert markers(*map(item, (0, 2, 1)), numbering=LEGAL) == ["1", "1.1.1", "1.2"]


def test_numbers_come_from_a_style_and_from_the_style_it_is_based_on():
    numbering = definition(level(0, "%1", start=3), level(1, "%1.%2", more='<w:pStyle w:val="Clause"/>'))
    styles = style("heading 1", listed()) + style("Clause", listed()) + style("Urgent", based_on="Clause")
    body = p("Speeds", style="heading 1"), p("Slow.", style="Clause"), p("Stop.", style="Urgent")
    blocks = read_word(docx(*body, numbering=numbering, styles=styles)).blocks
    assert [(block.kind, block.marker) for block in blocks] == [("heading", "3"), ("item", "3.1"), ("item", "3.2")]


def test_a_paragraph_can_switch_off_its_styles_number():
    body = p("One.", style="Clause"), p("Aside.", style="Clause", settings=listed(0, 0)), p("Two.", style="Clause")
    assert markers(*body, numbering=LEGAL, styles=style("Clause", listed())) == ["1", "", "2"]


def test_a_list_resumes_after_a_table():
    assert markers(item(0), table(["a", "b"]), p("Note."), item(0), numbering=LEGAL) == ["1", "", "2"]


def test_numbers_inside_a_table_are_counted_and_shown():
    document = read_word(docx(item(0), table([p(settings=listed(1)), "Halt."]), item(1), numbering=LEGAL))
    assert (document.blocks[1].rows, document.blocks[2].marker) == ([["1.1", "Halt."]], "1.2")


def test_a_paragraph_with_no_level_is_at_the_first():
    assert markers(item(), item(), numbering=LEGAL) == ["1", "2"]


def test_the_format_none_shows_no_number_but_keeps_its_words():
    numbering = definition(level(0, "%1", "none"), level(1, "Note%2:", "none"))
    assert markers(item(0), item(1), numbering=numbering) == ["", "Note:"]


def test_a_second_list_carries_on_unless_it_overrides_the_start():
    restart = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride>'
    numbering = LEGAL + use(2, 1) + use(3, 1, restart)
    assert markers(item(0, 1), item(0, 2), item(0, 3), item(0, 3), numbering=numbering) == ["1", "2", "1", "2"]


def test_a_list_can_override_a_whole_level():
    numbering = LEGAL + use(2, 1, f'<w:lvlOverride w:ilvl="1">{level(1, "(%2)", "lowerLetter")}</w:lvlOverride>')
    assert markers(item(0, 2), item(1, 2), numbering=numbering) == ["1", "(a)"]


def test_a_level_can_run_on_through_the_whole_book():
    numbering = definition(level(0, "Part %1"), level(1, "Rule %2", more='<w:lvlRestart w:val="0"/>'))
    assert markers(*map(item, (0, 1, 0, 1)), numbering=numbering) == ["Part 1", "Rule 1", "Part 2", "Rule 2"]


def test_legal_numbering_writes_every_part_in_figures():
    numbering = definition(
        level(0, "Article %1", "upperRoman", start=4), level(1, "%1.%2", "decimalZero", "<w:isLgl/>")
    )
    assert markers(item(0), item(1), numbering=numbering) == ["Article IV", "4.01"]


def test_a_list_style_lends_its_levels():
    numbering = LEGAL + definition('<w:numStyleLink w:val="Outline"/>', number=2)
    assert markers(item(0, 1), item(1, 2), numbering=numbering, styles=style("Outline", listed())) == ["1", "1.1"]


def test_deleted_and_hidden_paragraphs_take_no_number():
    deleted = p("<w:del><w:r><w:delText>Old.</w:delText></w:r></w:del>", settings=f"{listed(0)}<w:rPr><w:del/></w:rPr>")
    hidden = p(settings=f"{listed(0)}<w:rPr><w:vanish/></w:rPr>")
    assert markers(item(0), deleted, hidden, item(0), numbering=LEGAL) == ["1", "2"]


@pytest.mark.parametrize(
    ("form", "start", "expected"),
    [
        ("lowerLetter", 28, "bb"),
        ("upperLetter", 3, "C"),
        ("lowerRoman", 49, "xlix"),
        ("decimalZero", 7, "07"),
        ("ordinal", 22, "22nd"),
        ("cardinalText", 21, "Twenty-one"),
        ("ordinalText", 12, "Twelfth"),
        ("decimalEnclosedCircle", 2, "②"),
        ("decimal", 0, "0"),
        ("bullet", 1, "-"),
        ("lowerLetter", 2_000_000_000, "2000000000"),
    ],
)
def test_each_format_is_written_as_word_writes_it(form, start, expected):
    assert markers(item(0), numbering=definition(level(0, "%1", form, start=start))) == [expected]


def test_an_unknown_format_is_written_in_figures_with_a_warning():
    document = read_word(docx(item(0), numbering=definition(level(0, "%1.", "thaiLetters"))))
    assert (document.blocks[0].marker, remarks(document, "warning")) == ("1.", ["1"])


def test_another_list_nests_by_its_indent():
    numbering = LEGAL + definition(level(0, "•", "bullet", '<w:pPr><w:ind w:left="720"/></w:pPr>'), number=2)
    blocks = read_word(docx(item(0), item(0, 2), item(0), numbering=numbering)).blocks
    assert [(block.marker, block.level) for block in blocks] == [("1", 0), ("-", 1), ("2", 0)]
