import pytest

from tests.importing.reading import read, sketch, texts


def reported(source, filename="book.md"):
    return [remark.source for remark in read(source, filename).remarks]


def test_a_header_that_a_converter_made_a_heading_goes_to_the_report():
    source = """
        ## 1 KIT

        ## 1.1 Flags

        Carry:

        - (a) a red flag;

        ## Cliff Lift Manual

        - (b) a green flag.

        ## Cliff Lift Manual

        ## 1.2 Horn

        The attendant must sound the horn twice before

        ## Cliff Lift Manual

        the car leaves.
    """
    assert sketch(source) == [
        "1 heading KIT",
        "  1.1 heading Flags",
        "    clause Carry:\n\n- (a) a red flag;\n- (b) a green flag.",
        "  1.2 heading Horn",
        "    clause The attendant must sound the horn twice before the car leaves.",
    ]
    assert reported(source) == ["Cliff Lift Manual"] * 3


def test_headers_and_footers_are_known_by_the_page_numbers_between_them():
    source = "".join(f"Cliff Lift Manual\n1.{n} Stop.\nIssue 4 of May\nPage {n} of 3\n" for n in (1, 2, 3))
    assert texts(read(source, "book.txt")) == {"1.1": "Stop.", "1.2": "Stop.", "1.3": "Stop."}


@pytest.mark.parametrize("line", ["Hand signal", "Drivers must wait", "Not used", "**Warning**"])
def test_a_line_that_only_recurs_stays(line):
    source = "".join(f"1.{n} Look ahead.\n\n{line}\n\nThen wave.\n\n" for n in (1, 2, 3, 4))
    assert set(texts(read(source)).values()) == {f"Look ahead.\n\n{line}\n\nThen wave."}


def test_a_converters_leftovers_and_a_marking_go_to_the_report():
    source = "# [bookmark: _Toc7]1 Yards\n\n1.1 [bookmark: a]Walk.\n\nOFFICIAL\n\n1.2 Wave."
    assert sketch(source) == ["1 heading Yards", "  1.1 clause Walk.", "  1.2 clause Wave."]
    assert reported(source) == ["[bookmark: _Toc7]", "[bookmark: a]", "OFFICIAL"]


@pytest.mark.parametrize("line", ["**Never ride on a buffer**", "**Use the steps**", "## Staff must keep clear."])
def test_a_stressed_line_is_no_heading(line):
    assert texts(read(f"# 1 Yards\n\n1.1 Walk.\n\n{line}\n\n1.2 Wave."))["1.1"] == f"Walk.\n\n{line.lstrip('# ')}"


def test_a_contents_list_in_untidy_tables_makes_no_rules():
    source = """
        ## CONTENTS - VOLUME 2

        | 1 | KIT........... | KIT........... | 1 |
        |---|---|---|---|
        |   | 1.1 | Flags | ........ 2 |

        ## Manual

        1.2  HORN ............ 3

        ## 1 KIT

        1.1 Carry flags.

        1.2 Carry a horn.
    """
    assert sketch(source) == ["1 heading KIT", "  1.1 clause Carry flags.", "  1.2 clause Carry a horn."]


def test_a_contents_list_without_a_title_is_known_by_its_repeating_the_headings():
    assert sketch("1 Yards\n\n1.1 Gates\n\n2 Sheds\n\n1 Yards\n\n1.1 Gates\n\nShut them.\n\n2 Sheds\n\nSweep them.")[
        :3
    ] == [
        "1 heading Yards",
        "  1.1 heading Gates",
        "    clause Shut them.",
    ]


def test_a_glossary_and_an_index_are_no_part_of_the_last_rule():
    source = "1.1 Walk.\n\n1.2 Wave.\n\nGlossary\n\nSprag\nA stick in a wheel.\n\nIndex\n\nSprag, 1.2\n\nWalking, 1.1"
    assert sketch(source, "book.txt")[1:] == [
        "1.2 clause Wave.",
        "heading Glossary",
        "  clause Sprag\n\nA stick in a wheel.",
    ]
    assert reported(source, "book.txt") == ["Index", "Sprag, 1.2", "Walking, 1.1"]
