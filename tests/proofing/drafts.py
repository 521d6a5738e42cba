"""Imports whose doubts a test states itself, so that it does not depend on what the recogniser doubts."""

from rulebook.content import Content
from rulebook.editions import outline_of
from rulebook.importing.blocks import Block, Doubt, Spot
from rulebook.importing.books import save_manuscript
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.importing.profiles.profile import Level, Profile
from rulebook.importing.uploads import _stored
from rulebook.models.imports import PendingImport
from rulebook.proofing.rounds import in_reading_order
from tests.documents.files import at, drawn

INSIDE = Doubt("number_inside", "page 1", "1.2 stands inside 1.1.", "1.2 Sound the horn.", "1.2")
TABLE = Doubt("table", "page 2", "This table was guessed.", "Call the quarry office first.")
ROLE = Doubt("likely_role", "page 2", "Pilot may be a role.", "Pilot", "Pilot")
RULES = {
    "1.1": ("Stop at the gate.\n\n1.2 Sound the horn.\n\nCall the quarry office first.", INSIDE, TABLE),
    "1.3": ("Pilot: Walk ahead.", ROLE),
    "1.4": ("Pilot must carry a lamp.", ROLE),
    "1.5": ("Shut the gate.",),
}


def manuscript(rules=RULES):
    """Each paragraph is a block, and each rule has a page."""
    made = Manuscript()
    for page, (number, (text, *doubts)) in enumerate(rules.items(), 1):
        rule = Found(Content(number, text=text), f"page {page}", doubts=doubts)
        for line, paragraph in enumerate(f"{number} {text}".split("\n\n")):
            rule.origins.append(len(made.source))
            spot = Spot(page, 0.1, 0.1 + line / 10, 0.6, 0.15 + line / 10)
            made.source.append(Block("paragraph", rule.place, paragraph, spots=[spot]))
        made.rules.append(rule)
    return made


def doubted(rules=RULES, **options):
    return save_manuscript(manuscript(rules), "quarry.pdf", code="Q", by=None, **options).edition


def doubted_pdf():
    return doubted(data=drawn(*(at(60, 740, number) for number in RULES)))


def pending(author):
    made = manuscript()
    made.profile = Profile("en", (Level("1.1"),), False, (), (), (), ("Quarry rules, page #",), ("cover",))
    return PendingImport.objects.create(by=author, filename="quarry.pdf", code="P", manuscript=_stored(made))


def open_doubts(edition):
    """The number of each one's rule, and its cause."""
    rules = outline_of(edition).by_id
    return [(rules[d.rule_id].content.number, d.cause) for d in in_reading_order(edition) if d.is_open]


def keys(edition, cause):
    return [doubt.key for doubt in in_reading_order(edition) if doubt.cause == cause]
