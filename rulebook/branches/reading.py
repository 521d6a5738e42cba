"""Reads a step's text into its questions, jumps and ends. What could be read in two ways is not read at all."""

import re
from dataclasses import replace
from functools import lru_cache

from rulebook.branches.clauses import PAUSE, Clause, clauses_of, jumps_in
from rulebook.branches.forks import END, NEXT, Branch, Fork, Unclear
from rulebook.branches.wording import Wording, wordings
from rulebook.languages.telling import likeliest
from rulebook.languages.words import any_word
from rulebook.text.blocks import parse_text
from rulebook.text.render import plain_text

__all__ = ["END", "NEXT", "is_hedged", "read_step"]

EDGE = " ,:–—→"


class _Doubt(Exception):
    def __init__(self, clause: Clause) -> None:
        self.words = clause.words


@lru_cache(maxsize=8192)
def read_step(text: str, shapes: frozenset[str] = frozenset()) -> Fork | Unclear | None:
    """Nothing for a step that simply leads to the next. `shapes` are those of the procedure's step numbers."""
    words, readings = " ".join(plain_text(text).split()), []
    for wording in wordings():
        if any(each.search(words) for each in (wording.any_jump, wording.end, wording.movement, wording.named_step)):
            readings.append(_read(text, wording, shapes))
    found = list(dict.fromkeys(filter(None, readings)))
    return Unclear(words) if found[1:] else next(iter(found), None)


def is_hedged(words: str) -> bool:
    """Whether, in any language, they may make what follows them depend on something."""
    condition = any_word("branches.conditions", home=(likeliest(words),))
    return bool(re.search(rf"(?i)\b{condition}\b", words)) or words.rstrip().endswith((":", "?"))


def _read(text: str, wording: Wording, shapes: frozenset[str]) -> Fork | Unclear | None:
    clauses = list(clauses_of(parse_text(text), wording, shapes))
    if murky := next((clause for clause in clauses if clause.is_murky), None):
        return Unclear(murky.words)
    if all(clause.place in ("", NEXT) for clause in clauses):
        # A jump that was cut in two, by a line break say, is in no clause.
        whole = " ".join(clause.words for clause in clauses)
        return Unclear(whole) if any(jump.place != NEXT for jump in jumps_in(whole, wording, shapes)) else None
    try:
        return _fork(clauses, wording)
    except _Doubt as doubt:
        return Unclear(doubt.words)


def _fork(clauses: list[Clause], wording: Wording) -> Fork:
    """The clauses from the first that decides to the last that jumps, with what stands before and after them."""
    jumping = [at for at, clause in enumerate(clauses) if clause.place]
    first, last = jumping[0], jumping[-1]
    if not clauses[first].opening:
        return _plain_jump(clauses, first, wording)
    while first and clauses[first].opening in ("otherwise", "otherwise if"):
        first -= 1  # "If it is locked, say so; otherwise go to step 5."
    while clauses[last + 1 :] and clauses[last + 1].opening in ("yes", "otherwise if"):
        last += 1
    if first and clauses[first].opening == "yes":
        first -= 1
        while first and clauses[first].opening == "otherwise":  # "If not, wait. If so, go to step 5."
            first -= 1
    question = clauses[first].words if clauses[first].words.endswith("?") and not clauses[first].opening else ""
    before, deciding, after = clauses[:first], clauses[first + bool(question) : last + 1], clauses[last + 1 :]
    for clause in before:
        if clause.words.endswith(":") and wording.hedge.search(clause.words):
            raise _Doubt(clause)  # "For freight trains:"
    if before and before[-1].opening == "if" and deciding[-1].opening == "otherwise":
        raise _Doubt(deciding[-1])  # it may answer either condition
    branches = _answers(question, deciding, wording) if question else _conditions(deciding, wording)
    _check_what_follows(after, branches, wording)
    branches[-1] = replace(branches[-1], doing=" ".join([branches[-1].doing, *(each.lead for each in after)]).strip())
    return Fork(tuple(branches), " ".join(clause.words for clause in before))


def _plain_jump(clauses: list[Clause], at: int, wording: Wording) -> Fork:
    """It must be the step's last word, and nothing before it may make it depend on anything."""
    clause = clauses[at]
    actions = _without_joiners(clause.lead, wording)
    is_joined = not actions or bool(re.search(r"\w", clause.lead[len(actions) :]))
    if clauses[at + 1 :] or clause.is_item or not is_joined or PAUSE.search(actions) or wording.hedge.search(actions):
        raise _Doubt(clause)
    if any(earlier.opening or wording.condition.search(earlier.words) for earlier in clauses[:at]):
        raise _Doubt(clause)
    if at and (clauses[at - 1].words.endswith((":", "?")) or wording.hedge.match(clauses[at - 1].words)):
        raise _Doubt(clause)
    return Fork((Branch("", clause.place),))


def _answers(question: str, clauses: list[Clause], wording: Wording) -> list[Branch]:
    """As in: Is it locked? If so, go to step 5. If not, go to step 6."""
    ways: dict[str, Branch] = {}
    for clause in clauses:
        if clause.opening not in ("yes", "otherwise") or clause.opening in ways:
            raise _Doubt(clause)
        ways[clause.opening] = _answer(clause, wording)
    straight_on = Branch("", NEXT)
    return [replace(ways.get("yes", straight_on), condition=question), ways.get("otherwise", straight_on)]


def _answer(clause: Clause, wording: Wording) -> Branch:
    return Branch("", _place_after(clause.lead, clause, wording), _without_joiners(clause.lead, wording))


def _conditions(clauses: list[Clause], wording: Wording) -> list[Branch]:
    branches, rest = [], Branch("", NEXT)
    all_jump = all(clause.place for clause in clauses if clause.opening == "if")
    for at, clause in enumerate(clauses):
        if clause.opening == "otherwise" and at and clause is clauses[-1]:
            rest = _answer(clause, wording)
        elif (clause.opening == "otherwise if" and at) or (clause.opening == "if" and (not at or all_jump)):
            branches.append(_conditional(clause, wording))
        else:
            raise _Doubt(clause)
    return [*branches, rest]


def _conditional(clause: Clause, wording: Wording) -> Branch:
    """With several commas, nothing shows where the condition ends, so all the words up to the jump stand for it."""
    lead = clause.lead.rstrip(" .;!")
    words = _without_joiners(lead, wording) if clause.place else lead
    pauses, joint = list(PAUSE.finditer(words)), lead[len(words) :].strip()
    actions = lead[pauses[0].end() :] if pauses else ""
    if joint == "," and not wording.condition.search(actions):
        condition = words
    else:
        if pauses or not joint:
            _place_after(actions or lead, clause, wording)
        is_parted = len(pauses) == 1 and (joint in ("", ":") or wording.conjunction.fullmatch(joint))
        condition = words[: pauses[0].start()] if is_parted else words
    if wording.condition.fullmatch(condition):
        raise _Doubt(clause)
    doing = actions.strip() + " …" if wording.duty.search(words) else words[len(condition) :].strip(EDGE)
    return Branch(condition[0].upper() + condition[1:], clause.place or NEXT, doing)


def _place_after(actions: str, clause: Clause, wording: Wording) -> str:
    """What is to be done on the way must leave no choice about going."""
    if not clause.place:
        return NEXT
    is_joined = not actions.strip() or _without_joiners(actions, wording) != actions.rstrip()
    if wording.hedge.search(actions.strip(EDGE)) or not (is_joined or wording.duty.search(actions)):
        raise _Doubt(clause)
    return clause.place


def _check_what_follows(after: list[Clause], branches: list[Branch], wording: Wording) -> None:
    """Further words are for whoever stays in the step, unless they seem to take the decision back."""
    for at, clause in enumerate(after):
        is_otherwise = clause.opening == "otherwise"
        if branches[-1].place != NEXT or (is_otherwise and at and not after[at - 1].opening):
            raise _Doubt(clause)
        if not clause.opening and not any(each.opening for each in after[:at]) and wording.hedge.search(clause.words):
            raise _Doubt(clause)


def _without_joiners(words: str, wording: Wording) -> str:
    joined = wording.joined.search(words, max(len(words) - 60, 0))
    return words[: joined.start()] if joined else words
