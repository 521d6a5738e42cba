"""Doubts, comments and places in the source follow their words when a rule is split or joined."""

import json
import re
from collections.abc import Sequence

from rulebook.content import IMAGE_ADDRESS, Content
from rulebook.editing.doubts import doubts_in, write_doubts
from rulebook.editions import outline_of
from rulebook.models import Edition
from rulebook.models.imports import ImportedSource
from rulebook.text.render import plain_text

STRETCH = 12  # letters in a row that are unlikely to meet by chance


def follow_split(draft: Edition, rule_id: int, new_ids: Sequence[int]) -> None:
    outline = outline_of(draft)
    parts = {each: _said(outline.by_id[each].content) for each in (rule_id, *new_ids)}
    doubts = [doubt for doubt in doubts_in(draft).values() if doubt.rule_id == rule_id]
    for doubt in doubts:
        numbered = [each for each in parts if doubt.offer and outline.by_id[each].content.number == doubt.offer]
        shares = {each: shared_letters(doubt.words, said) for each, said in parts.items()}
        doubt.rule_id = numbered[0] if numbered else max(shares, key=shares.__getitem__)
    write_doubts(draft, [doubt for doubt in doubts if doubt.rule_id != rule_id])
    for source in draft.sources.all():
        if indexes := source.origins.get(str(rule_id)):
            blocks = json.loads(source.blocks)
            for each, said in parts.items():
                source.origins[str(each)] = [i for i in indexes if _is_from(said, blocks[i][1])] or indexes
            _save_origins(source)


def follow_join(draft: Edition, rule_id: int, gone_id: int) -> None:
    draft.comments.filter(rule_id=gone_id).update(rule_id=rule_id)
    doubts = [doubt for doubt in doubts_in(draft).values() if doubt.rule_id == gone_id]
    for doubt in doubts:
        doubt.rule_id = rule_id
    write_doubts(draft, doubts)
    for source in draft.sources.defer("blocks"):
        if indexes := source.origins.pop(str(gone_id), None):
            source.origins[str(rule_id)] = sorted({*source.origins.get(str(rule_id), ()), *indexes})
            _save_origins(source)


def shared_letters(words: str, text: str) -> float:
    """How much of `words` stands in `text`, from 0 to 1, whatever their spacing and marks."""
    wanted, whole = _letters(words), _letters(text)
    stretches = [wanted[at : at + STRETCH] for at in range(max(len(wanted) - STRETCH, 0) + 1)][:2000]
    return sum(stretch in whole for stretch in stretches) / len(stretches) if wanted else 0


def _is_from(said: str, block: str) -> bool:
    return max(shared_letters(block, said), shared_letters(said, block)) > 0.2


def _said(content: Content) -> str:
    return f"{content.number} {content.title}\n\n{content.text}"


def _letters(text: str) -> str:
    return re.sub(r"[\W_]+", "", " ".join([plain_text(text), *IMAGE_ADDRESS.findall(text)])).casefold()


def _save_origins(source: ImportedSource) -> None:
    source.save(update_fields=["origins"])
