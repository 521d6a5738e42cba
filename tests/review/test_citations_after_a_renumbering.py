"""A number that has passed to another rule is not left to lead there unseen."""

import pytest

from rulebook.attention import still_naming_old_number
from rulebook.checks.overtaken import overtaken_citations
from rulebook.editing.renumbering import renumbered
from rulebook.editing.versions import write_versions
from rulebook.editions import changes_in, outline_of
from rulebook.publishing import publish_without_review
from tests.books import amend, draft, publish, rule_id


def shifted(book, on, is_published=True):
    edition = draft(book, on, {}, is_imported=True)
    numbers = {rule_id(edition, "104"): "105", rule_id(edition, "105"): "106"}
    write_versions(edition, renumbered(outline_of(edition), numbers), by=None)
    if is_published:
        publish_without_review(edition)
    return edition


def overtaken(edition):
    return [(finding.entry.content.number, finding.message[-11:]) for finding in overtaken_citations(edition)]


def test_a_link_or_a_cell_with_a_number_that_another_rule_took_is_pointed_out(book):
    texts = {"101": "Do [this](/books/RB/rules/105).", "102": "See rule 104.", "103": "| Do |\n|-|\n| 104/105 |"}
    publish(book, "2099-01-01", texts)
    edition = shifted(book, "2099-02-01", is_published=False)
    outline, [change] = outline_of(edition), [c for c in changes_in(edition) if c.entry.content.number == "106"]
    assert outline.find("102").content.text == "See rule 105."
    assert [entry.content.number for entry in still_naming_old_number(outline, change)] == ["101", "103"]


def test_a_citation_typed_before_another_edition_renumbered_is_an_error_until_it_is_mended(book):
    edition = draft(book, "2099-02-01", {"103": "See rule 105."})
    shifted(book, "2099-01-01")
    assert overtaken(edition) == [("103", "is now 106.")]
    assert overtaken(amend(edition, {"103": "Stop. See rule 105."})) == [("103", "is now 106.")]
    assert overtaken(amend(edition, {"103": "Stop. See rule 106."})) == []


@pytest.mark.parametrize("is_published", [True, False])
def test_a_citation_typed_after_the_renumbering_means_what_it_says(book, is_published):
    edition = shifted(book, "2099-01-01", is_published)
    edition = draft(book, "2099-02-01", {}) if is_published else edition
    assert overtaken(amend(edition, {"103": "See rule 105."})) == []
