"""An amending act, as the book that results from it."""

from dataclasses import replace

from rulebook.content import fold
from rulebook.files.places import say_place
from rulebook.importing.blocks import Remark
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.importing.markup import blocks_as_markdown
from rulebook.importing.typed.reader import read_typed
from rulebook.languages.retelling import joined
from rulebook.languages.saying import say, say_many
from rulebook.notices.applying import apply_act
from rulebook.outline import Outline
from rulebook.refusals import Refused


def carry_out_act(manuscript: Manuscript, code: str, old: Outline, old_label: str) -> None:
    amendment = apply_act(manuscript.act, old, as_rule_text=_as_rule_text)
    count = len(amendment.instructions)
    if not old.entries:
        listed = [joined([say_place(f"line {each.line}"), each.words], ": ") for each in amendment.instructions[:50]]
        refusal = say_many(
            "This is an amending act with %(count)s instruction, and there is no book %(code)s for it to amend. "
            "Import the book first, then the act under the same code.",
            "This is an amending act with %(count)s instructions, and there is no book %(code)s for it to amend. "
            "Import the book first, then the act under the same code.",
            count,
            code=code,
        )
        raise Refused(joined([refusal, *listed], "\n  "))
    outline = Outline([*map(replace, old), *amendment.entries])
    found: dict[int, Found] = {}
    for entry in outline:
        parent = outline.parent(entry)
        above = found[parent.rule_id] if parent else None
        found[entry.rule_id] = Found(entry.content, "the book", above, entry.key)
    manuscript.rules, manuscript.exported_from = list(found.values()), code
    manuscript.label, manuscript.valid_from = amendment.label, amendment.valid_from
    manuscript.remarks += [Remark(n.grade, f"line {n.line}", n.message, n.source) for n in amendment.remarks]
    for instruction in amendment.applied:
        manuscript.note(f"line {instruction.line}", say("This instruction was carried out."), instruction.words)
    manuscript.undone = count - len(amendment.applied)
    tell = manuscript.warn if manuscript.undone else manuscript.note
    tell(
        "the file",
        say(
            "It is an amending act. Instructions: %(count)s; carried out: %(done)s.",
            count=count,
            done=len(amendment.applied),
        ),
    )
    if amendment.amends and fold(amendment.amends) != fold(old_label):
        manuscript.warn(
            "the file",
            say(
                "It was written to amend edition %(amends)s, not %(old_label)s. Check every change.",
                amends=amendment.amends,
                old_label=old_label,
            ),
        )


def _as_rule_text(wording: str) -> str:
    return blocks_as_markdown(read_typed(wording, is_markdown=True).blocks)
