"""Which ways of numbering a document uses. Each family of numbers is tried on all of it, and has to prove itself."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from rulebook.importing.number_paths import RUNNING, follows, is_first
from rulebook.importing.numbering.candidates import YEAR, Candidate
from rulebook.importing.numbering.tracks import CLAUSES, chains_of
from rulebook.importing.profiles.profile import Level
from rulebook.importing.rule_numbers import DIVISIONS, parts_of, worded
from rulebook.importing.wording import ends_sentence, looks_like_title

HEADINGS = frozenset({"whole", "roman", "letter", *DIVISIONS})


@dataclass
class Trial:
    """The numbers of one family that its chain took."""

    members: list[Candidate] = field(default_factory=list)
    in_step: int = 0  # how many come straight after the number before them
    turns: int = 0  # how many are no higher than the number before them

    @property
    def clean(self) -> list[Candidate]:
        return [member for member in self.members if member.weight > 0]

    @property
    def marked(self) -> int:
        return sum(member.piece.is_certain or member.piece.block.kind == "heading" for member in self.members)

    @property
    def is_dense(self) -> bool:
        return self.in_step > 0 and self.in_step * 2 >= len(self.members) - 1

    @property
    def is_a_count(self) -> bool:
        """It goes 1, 2, 3, or is in step for too long to be chance."""
        return self.is_dense and (is_first(self.members[0].path) or self.in_step > 2)


def is_flat(family: str) -> bool:
    """As 2736 and OR.DEF.147 are, which may be in no order."""
    return family == "serial" or family.startswith("code ")


def find_levels(candidates: Sequence[Candidate]) -> list[Level]:
    """The outer ones, in the order in which they appear."""
    likely = {c.family for c in candidates if c.weight > 0 or c.family in CLAUSES} - {"bracketed"} | {"whole"}
    items = sum(candidate.is_item for candidate in candidates)
    trials = _trials(candidates, likely)
    likely -= {family for family, trial in trials.items() if _is_lost_in_lists(trial, items)}
    trials = {family: trial for family, trial in trials.items() if family in likely}
    most = max((len(trial.clean) for trial in trials.values()), default=0)
    clauses = {family: trial for family, trial in trials.items() if family in CLAUSES and _is_proven(trial, most)}
    if not clauses and any(c.family in CLAUSES for c in candidates):  # then short numbers are weighed anew
        trials = _trials(candidates, likely - CLAUSES | {"whole"})
        trials = {family: trial for family, trial in trials.items() if not _is_lost_in_lists(trial, items)}
    roots = {parts_of(member.number.text)[0] for trial in clauses.values() for member in trial.members}
    found = clauses | {
        family: trial
        for family, trial in trials.items()
        if family not in CLAUSES and _has_place(family, trial, roots, trials)
    }
    largest = max(found.values(), key=lambda trial: len(trial.members), default=None)
    found = {family: trial for family, trial in found.items() if largest and not _is_front_matter(trial, largest)}
    found |= _running(candidates, found)
    return [_level(family, trial) for family, trial in sorted(found.items(), key=lambda pair: pair[1].members[0].index)]


def _trials(candidates: Sequence[Candidate], families: Iterable[str]) -> dict[str, Trial]:
    families = set(families)
    trials: dict[str, Trial] = defaultdict(Trial)
    unordered = set(filter(is_flat, families))
    modules = (list(members) for _, members in groupby(candidates, lambda candidate: candidate.piece.module))
    for chain in (chain for module in modules for chain in chains_of(module, families, unordered).values()):
        is_coded = any(member.family == "coded" for member in chain)
        for before, member in pairwise([None, *chain]):
            assert member
            trial = trials["coded" if is_coded else member.family]
            trial.members.append(member)
            trial.in_step += bool(before and follows(before.path, member.path))
            trial.turns += bool(before and member.path <= before.path)
    for trial in trials.values():
        trial.members.sort(key=lambda member: member.index)
    return dict(trials)


def _is_lost_in_lists(trial: Trial, items: int) -> bool:
    """Among many lists of 1. 2. 3., a stray 1.1 and 1.2 are items too."""
    is_listed = all(m.family in ("whole", "decimal") and m.piece.block.kind != "heading" for m in trial.members)
    return (
        is_listed
        and len(trial.members) * 20 < items
        and not all(m.is_titled or m.number.is_stressed for m in trial.members)
    )


def _is_proven(trial: Trial, most: int) -> bool:
    """By counting; or, where little else is numbered, by looking like rules."""
    clean, family = trial.clean, trial.members[0].family
    if family == "dashed":  # 10-15 is mostly a range
        return trial.is_dense and len(clean) > 1
    worded = list(filter(_has_words, clean))
    is_main = bool(clean) and len(clean) == most
    is_woven_in = trial.in_step >= len(trial.members) > 1  # as 4.1 and 4.2 are, after 4
    return trial.is_a_count or is_woven_in or is_main or (bool(worded) and (trial.is_dense or len(worded) * 4 >= most))


def _has_words(member: Candidate) -> bool:
    """As a rule has, and a figure in a formula or a table has not."""
    piece, rest = member.piece, member.number.rest
    is_first_section = is_first(member.path[1:]) and looks_like_title(rest)
    return piece.block.kind == "heading" or bool(piece.cell) or ends_sentence(rest) or is_first_section


def _has_place(family: str, trial: Trial, roots: set[str], trials: dict[str, Trial]) -> bool:
    """For the families that have no levels of their own. `roots` are the first parts of the numbers that have."""
    members, clean = trial.members, trial.clean
    heads_clauses = any(parts_of(member.number.text)[-1] in roots for member in members)
    if family in DIVISIONS and all(worded(member.number.text)[1] for member in members):  # or "Second Section Signals"
        return trial.is_a_count or (len(members) == 1 and members[0].path == (1,) and not members[0].number.rest)
    if family in DIVISIONS:
        return trial.is_a_count or any(m.is_titled or m.is_set_apart or not m.number.rest for m in clean)
    if family in ("roman", "letter"):
        return heads_clauses or trial.is_a_count
    if family == "whole":
        is_bold = any(member.number.is_stressed or member.number.rest.startswith("**") for member in members)
        stand_alone = is_bold or not roots or sum(member.is_titled for member in members) * 2 > len(members)
        titled = [member for member in clean if member.is_titled and not roots]
        are_titles = len(titled) > 2 or sum(member.number.is_stressed for member in titled) > 1
        clauses = [member for name in CLAUSES & trials.keys() for member in trials[name].members]
        heads_clauses = heads_clauses and any(member.path[1:] for member in clauses)  # 1 is no head of Rule 1
        return heads_clauses or bool(trial.marked) or are_titles or (trial.in_step > 0 and stand_alone)
    if family == "serial":
        is_outnumbered = len(members) * 20 < max(len(other.members) for other in trials.values())
        return heads_clauses or _is_serial(
            trial, bool(roots) or is_outnumbered, any(name.startswith("code ") for name in trials)
        )
    prefix, distinct = family.removeprefix("code "), len({member.path for member in clean})
    is_dotted = "." in members[0].number.text
    if not roots:
        return distinct > 1 or bool(clean and (is_dotted or trial.marked))
    annexes = {parts_of(m.number.text)[-1] for name in DIVISIONS if name in trials for m in trials[name].members}
    is_counted = trial.is_dense and (distinct > 4 or trial.marked > 1 or is_dotted)
    is_named = is_dotted and (len(prefix) > 1 or prefix in annexes or trial.marked > 0)
    most = max(len(other.members) for other in trials.values())
    return is_counted or bool(clean and is_named) or distinct >= max(2, most // 4)


def _is_serial(trial: Trial, has_clauses: bool, has_codes: bool) -> bool:
    """One long number alone is mostly a year or an amount."""
    not_years = [member for member in trial.clean if not YEAR.fullmatch(member.number.text)]
    led = [member for member in trial.clean if member.is_led]
    if has_clauses:
        return bool(not_years) and (
            len(led) > 1 or (trial.is_dense and (trial.marked > 1 or (has_codes and trial.in_step > 2)))
        )
    is_sentence = any(len(m.number.text) > 3 and m.number.rest.endswith(".") for m in not_years)
    is_certain = any(member.piece.is_certain for member in trial.clean)
    is_alone = bool(not_years) and (trial.marked > 0 or is_sentence)
    return bool(led) or is_certain or is_alone or len(not_years) > 1 or trial.in_step > 0


def _is_front_matter(trial: Trial, largest: Trial) -> bool:
    """A preface may list standards or volumes by their numbers."""
    is_before = trial.members[-1].index < largest.members[0].index and len(trial.members) > 1
    is_one_count = is_first(trial.members[0].path) and not trial.turns
    return is_before and not (trial.marked or is_one_count or is_flat(largest.members[0].family))


def _running(candidates: Sequence[Candidate], found: dict[str, Trial]) -> dict[str, Trial]:
    """In a document with no other numbered text, 1. 2. 3. that never start again are its rules."""
    wholes = found["whole"].members if "whole" in found else []
    if not found.keys() <= HEADINGS or any(not m.number.closer or m.piece.block.kind == "heading" for m in wholes):
        return {}
    for family in (RUNNING, "bracketed") if not wholes else (RUNNING,):
        trial = _trials(candidates, [family]).get(family)
        is_one_count = trial and (trial.turns * 20 < len(trial.members) or _runs_through(trial, found))
        if (
            trial
            and is_one_count
            and len(trial.members) > len(wholes)
            and (trial.in_step or is_first(trial.members[0].path))
        ):
            return {family: trial}
    return {}


def _runs_through(trial: Trial, found: dict[str, Trial]) -> bool:
    """It counts on across most chapters, though an annex may start again."""
    starts = sorted(member.index for other in found.values() for member in other.members)
    steps = [(a, b) for a, b in pairwise(trial.members) if bisect(starts, a.index) != bisect(starts, b.index)]
    return sum(follows(a.path, b.path) for a, b in steps) >= max(trial.turns, 1)


def _level(family: str, trial: Trial) -> Level:
    """The example is one of the most usual depth, and if possible shows by its differing figures that it is one."""
    own = [member for member in trial.members if member.family == family] or trial.members
    [(usual, _)] = Counter(len(member.path) for member in own).most_common(1)
    examples = [member for member in own if len(member.path) == usual]
    example = next((m for m in examples if len(set(m.path)) == len(m.path) > 1), examples[0]).number
    closer = example.closer if family == RUNNING or (example.scheme == "lettered" and example.closer == ")") else ""
    is_ordered = not is_flat(family) or not trial.turns or (trial.is_dense and trial.turns * 20 < len(trial.members))
    return Level(example.text + closer, ordered=is_ordered)
