"""All the checks, run on an edition."""

from dataclasses import replace
from functools import lru_cache
from typing import get_args

from rulebook.checks.branching import branch_findings
from rulebook.checks.citations import diverted_references, reference_findings
from rulebook.checks.coverage import unchecked
from rulebook.checks.findings import Finding, Grade
from rulebook.checks.local_instructions import stranded_instructions
from rulebook.checks.near_misses import near_miss_findings
from rulebook.checks.overtaken import overtaken_citations
from rulebook.checks.structure import image_findings, structure_findings
from rulebook.editions import outline_of
from rulebook.library import shelf_of
from rulebook.linking import between_books
from rulebook.models import Edition
from rulebook.outline import Outline


def check_edition(edition: Edition) -> list[Finding]:
    """Errors first, each grade in reading order."""
    outline, previous = outline_of(edition), shelf_of(edition.book).before(edition)
    images = set(edition.book.images.values_list("digest", flat=True))
    findings = [*check_outline(outline), *image_findings(outline, images), *stranded_instructions(edition)]
    findings += between_books().link_findings(edition)
    findings += unchecked(outline, edition.book.language, edition.pk)
    inherited: set[str] = set()
    if previous:
        old = outline_of(previous)
        findings += diverted_references(old, outline)
        findings += overtaken_citations(edition)
        before = (*check_outline(old), *image_findings(old, images), *stranded_instructions(previous))
        inherited = {finding.key for finding in (*before, *between_books().link_findings(previous))}
    distinct = {finding.key: finding for finding in findings}
    marked = (replace(finding, is_new=key not in inherited) for key, finding in distinct.items())
    return sorted(marked, key=lambda finding: (get_args(Grade).index(finding.grade), finding.entry.index))


@lru_cache(maxsize=12)
def check_outline(outline: Outline) -> tuple[Finding, ...]:
    return (
        *structure_findings(outline),
        *reference_findings(outline),
        *near_miss_findings(outline),
        *branch_findings(outline),
    )
