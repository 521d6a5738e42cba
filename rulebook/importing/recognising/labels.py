"""Words that only say what kind of rule this is, or comes next: "Purpose", "Responsibilities"."""

import re

from rulebook.content import fold
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.recognising.leads import may_have_lead
from rulebook.importing.recognising.passages import Passage
from rulebook.importing.vocabulary import DUTIES_FOLLOW, LABELS, STEPS_FOLLOW, any_of
from rulebook.importing.wording import bare, starts_small
from rulebook.languages.saying import say

LABEL = re.compile(rf"([*_]*)({any_of(LABELS)}):?\1(:?)(?:\s+|\Z)", re.IGNORECASE)


def read_labels(passages: list[Passage], manuscript: Manuscript) -> None:
    for passage in passages:
        _take_label(passage)
    _take_announcements(passages, manuscript)


def _take_label(passage: Passage) -> None:
    if not may_have_lead(passage) or (passage.level and fold(bare(passage.first_words)) not in LABELS):
        return
    if passage.level and passage.number and len(passage.number.text) < 3:  # the chapter "1 Purpose"
        return
    if kind := LABELS.get(fold(bare(passage.cell)).rstrip(":")):
        passage.kind, passage.cell = kind, ""
    elif found := LABEL.match(text := passage.first_words):
        rest = text[found.end() :]
        is_set_apart = bool(found[1]) or ":" in found[0]
        is_label = is_set_apart if rest and not passage.is_serial else passage.is_serial
        if is_label and (is_set_apart or not starts_small(rest)) and (rest or passage.body[1:] or passage.boxes):
            passage.kind, passage.body, passage.level = LABELS[fold(found[2])], passage.without(found.end()), 0


def _take_announcements(passages: list[Passage], manuscript: Manuscript) -> None:
    """ "Responsibilities" and "PROCEDURE" only say what kind of rule comes next."""
    dropped = set()
    for before, passage, after in zip([None, *passages], passages, passages[1:], strict=False):
        blocks = passage.last_blocks
        if not (blocks and after.number and not after.level and not after.kind and len(blocks[-1].text) < 40):
            continue
        word = fold(bare(blocks[-1].text)).rstrip(":")
        kind = "step" if word in STEPS_FOLLOW else "responsibility" if word in DUTIES_FOLLOW else ""
        is_own_heading = not passage.number and passage.level and len(blocks) == 1 and before and before.kind
        is_last_line = passage.number and (passage.kind or after.is_serial) and (len(blocks) > 1 or passage.boxes)
        if kind and (is_own_heading or is_last_line):
            block = blocks.pop()
            manuscript.note(block.place, say("A label that only says what kind of rule follows."), bare(block.text))
            after.announced = kind
            if is_own_heading:
                dropped.add(passage)
    passages[:] = [passage for passage in passages if passage not in dropped]
