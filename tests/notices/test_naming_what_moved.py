import re
from copy import copy
from itertools import product

import pytest

from rulebook.comparison import compare_outlines
from rulebook.content import Content
from rulebook.notices.applying import apply_act
from rulebook.notices.writing import write_notice
from rulebook.outline import Outline
from tests.outlines import amended, outline

OLD = outline(*(Content(f"R{n}", text=f"Check lamp {n}.") for n in range(1, 5)))


@pytest.mark.parametrize(("moved", "position"), list(product(range(1, 5), ["Zz", "a0V", "a1V", "a2V", "a4"])))
def test_the_notice_moves_the_rule_that_the_review_says_has_moved(moved, position):
    entries = {entry.rule_id: copy(entry) for entry in OLD}
    entries[moved].position = position
    new = Outline(entries.values())
    notice = write_notice(OLD, new, language="en", title="Lamps").markdown
    assert re.findall(r"Rule (R\d)", notice) == [change.entry.content.number for change in compare_outlines(OLD, new)]
    assert [entry.rule_id for entry in amended(OLD, apply_act(notice, OLD))] == [entry.rule_id for entry in new]
