from dataclasses import replace

import pytest

from rulebook.branches.flow import flow_of
from rulebook.branches.mentions import references_with_jumps
from rulebook.checks.branching import branch_findings
from rulebook.content import Content
from rulebook.outline import Entry, Outline
from tests.branches.procedure import rules_of


def outline_with(*texts, parents=None, **changes):
    """`parents` hangs steps elsewhere; `changes` such as n102={"deleted": True} alter them."""
    entries = []
    for at, (parent, content) in enumerate(rules_of(texts)):
        parent = (parents or {}).get(content.number, parent)
        changed = replace(content, **changes.get(f"n{content.number}", {}))
        entries.append(Entry(int(content.number), changed, parent and int(parent), f"{at:03}", f"~{at}"))
    return Outline(entries)


def found(outline):
    return [(finding.grade, finding.entry.rule_id, finding.code) for finding in branch_findings(outline)]


def test_a_sound_procedure_has_no_finding():
    steps = ["If it is locked, go to step 104.", "Clamp it.", "If it slips, go back to step 102.", "Go on."]
    assert found(outline_with(*steps)) == []


@pytest.mark.parametrize(
    ("number", "finding"),
    [
        ("9", ("error", 101, "missing_reference")),
        ("199", ("error", 101, "missing_reference")),
        ("102", ("error", 101, "deleted_reference")),
        ("1", ("error", 101, "jump_to_nowhere")),
        ("201", ("warning", 101, "jump_out_of_procedure")),
    ],
)
def test_a_jump_that_leads_to_no_step_of_the_procedure_is_found_and_not_drawn(number, finding):
    outline = outline_with(f"If it is dark, go to step {number}.", "Wait.", "Leave.", n102={"deleted": True})
    assert found(outline) == [finding]
    assert flow_of(outline, outline.find("100")).junctions == {}


def test_a_jump_to_a_former_number_is_not_followed():
    entries = list(outline_with("If it is dark, go to step 177.", "Wait.", "Leave."))
    entries[4].former_numbers = ("177",)
    assert [f.message for f in branch_findings(Outline(entries))] == ["It jumps to step 177, which is now 103."]


def test_a_step_that_every_way_passes_by_cannot_be_reached():
    outline = outline_with("If it is dark, go to step 103; otherwise the procedure ends.", "Wait.", "Leave.")
    assert found(outline) == [("error", 102, "unreachable_step")]


def test_no_step_is_called_unreachable_where_an_unclear_one_may_lead_to_it():
    outline = outline_with("At night go to step 103.", "The procedure ends.", "Leave.")
    assert found(outline) == [("warning", 101, "unclear_branch")]


def test_a_ring_with_no_way_out_is_found():
    assert found(outline_with("Call.", "Go back to step 101.")) == [("warning", 102, "endless_loop")]


@pytest.mark.parametrize(
    "outline",
    [
        outline_with("If it is empty:", "Go to step 104.", "Wait.", "Leave.", parents={"102": "101"}),
        outline_with("Call.", "Do these and go to step 104.", "Wait.", "Leave.", parents={"103": "102"}),
        outline_with("Call.", "1. Ring.\n2. If it is busy, go back to step 1.", n101={"number": "1"}),
    ],
)
def test_a_jump_whose_place_may_change_its_meaning_is_unclear(outline):
    assert found(outline) == [("warning", 102, "unclear_branch")]


def test_steps_that_start_from_1_in_each_procedure_jump_within_their_own():
    rules = [(1, None, Content("A", "procedure")), (2, 1, Content("2", "step", text="Wait."))]
    rules += [(3, None, Content("B", "procedure")), (4, 3, Content("1", "step", text="If late, go to step 2."))]
    rules += [(5, 3, Content("2", "step", text="Run."))]
    outline = Outline(Entry(i, content, parent, str(i), f"~{i}") for i, parent, content in rules)
    assert flow_of(outline, outline.by_id[3]).junctions[4].ways[0].to.rule_id == 5
    assert [each.target.rule_id for each in references_with_jumps(outline)[4]] == [5]


@pytest.mark.parametrize(
    "text",
    [
        "If it is dark, skip to **103**.",
        "Go to step 103 if it is dark.",
        "Wenn es dunkel ist, fahren Sie mit Schritt\u00a0103 fort.",
        "Hvis det er mørkt, gå til trin 103; ellers vent.",
        "Se è buio, passare alla fase 103.",
    ],
)
def test_a_jump_in_any_language_is_a_reference_that_a_renumbering_can_rewrite(text):
    [reference] = references_with_jumps(outline_with(text, "Wait.", "Leave."))[101]
    assert (text[reference.start : reference.end], reference.target.rule_id) == ("103", 103)
