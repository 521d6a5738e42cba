import pytest

from rulebook.visual.clipboard import read_clipboard, text_of

HEAD = "| Line | Speed |\n| --- | --- |\n"


@pytest.mark.parametrize(
    ("plain", "expected"),
    [
        ('Line\tSpeed\r\n"Quay\n""B"""\t15\r\nHill\t40\r\n', f'{HEAD}| Quay<br>"B" | 15 |\n| Hill | 40 |'),
        ("Line\tSpeed\nQuay\t15\n\t10\nHill\t40", f"{HEAD}| Quay | 15 |\n|  | 10 |\n| Hill | 40 |"),
        ('Line\tSpeed\n"Quay"\t15', f'{HEAD}| "Quay" | 15 |'),
        ('"Stop.\nWait."', '"Stop.\n\nWait."'),
    ],
)
def test_a_figure_stays_in_its_row_and_column(plain, expected):
    assert text_of(read_clipboard("", plain)) == expected
