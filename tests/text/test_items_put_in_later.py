import pytest

from rulebook.text.blocks import parse_text


@pytest.mark.parametrize(
    "marker", ["(aa)", "(ab)", "(za)", "bb)", "1a.", "2b)", "(1A)", "(iia)", "α)", "б)", "æ)", "(ø)"]
)
def test_an_item_put_in_later_or_in_another_alphabet_is_an_item(marker):
    blocks = parse_text(f"You must:\n\n(a) check the points;\n{marker} check the lock;\n(b) call.")
    assert [block.marker for block in blocks] == ["", "(a)", marker, "(b)"]


@pytest.mark.parametrize("opening", ["50m.", "(km)", "(mm)", "it)", "be)", "no.", "ca.", "10A.", "г."])
def test_a_wrapped_line_that_only_looks_like_one_runs_on(opening):
    assert len(parse_text(f"a) Stop within\n{opening} Then wait.")) == 1
