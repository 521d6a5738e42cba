"""A figure stays on one line with its unit, so its column is wider than its longest word."""

import pytest

from rulebook.printing.books import book_pdf
from tests.printing.pdfs import edition_of
from tests.printing.test_fit_on_paper import table, words_within_the_margins


@pytest.mark.django_db
@pytest.mark.parametrize("cell", ["{} km/h", "{} m", "1 {} mm", "Hp\u00a0{}"])
def test_no_column_runs_past_the_edge_of_the_paper(cell):
    speeds = [str(speed) for speed in range(100, 260, 10)]
    rows = [[cell.format(speed) for speed in speeds], ["x"] * len(speeds)]
    found = words_within_the_margins(book_pdf(edition_of(table(rows)), part="1"))
    assert set(speeds) - set(found) == set()
