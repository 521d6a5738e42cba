from rulebook.models.imports import SourcePdf
from tests.proofing.drafts import doubted_pdf, pending

SECTION = "authoring"
LINES = [
    ({"author", "approver"}, "/drafts/{draft}/proof"),
    ({"author", "approver"}, "/drafts/{proofed}/proof"),
    ({"author"}, "/drafts/{proofed}/proof", {"step": "settle", "doubts": "{doubt}"}),
    ({"author", "approver"}, "/drafts/{proofed}/"),
    ({"author", "approver"}, "/drafts/{proofed}/sources/{source_pdf}/1.png"),
    ({"author"}, "/import/{pending}/profile", {}),
    ({"author"}, "/import/{profiled}/profile.yaml"),
    ({"author"}, "/import/{profiled}/"),
]


def more_names(names, visitors):
    edition = doubted_pdf()
    profiled = pending(visitors["author"].user).pk
    return {
        "profiled": profiled,
        "proofed": edition.pk,
        "doubt": edition.doubts.first().key,
        "source_pdf": SourcePdf.objects.get().pk,
    }
