"""Where a chain turns back. It may be a slip, a module that starts again, or a list that only names the rules."""

from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from rulebook.importing.number_paths import RUNNING, Path, follows, is_first
from rulebook.importing.numbering.candidates import Candidate
from rulebook.importing.numbering.pieces import Piece
from rulebook.importing.numbering.tracks import CLAUSES
from rulebook.importing.wording import ends_sentence

RESUMED = 5  # how many runs back a chain may take up its count again
LONGEST_ASIDE = 30


@dataclass(eq=False)
class Run:
    members: list[Candidate] = field(default_factory=list)
    volume: int = 0  # the characters that its rules would hold
    is_slight: bool = False  # beside the main one
    is_aside: bool = False  # the run before it goes on after it

    @property
    def in_step(self) -> float:
        steps = [follows(a.path, b.path) for a, b in pairwise(self.members)]
        return (sum(steps) + is_first(self.members[0].path)) / len(self.members)


@dataclass
class Sorted:
    kept: list[Candidate] = field(default_factory=list)
    restarts: list[Run] = field(default_factory=list)  # kept too
    contents: list[Candidate] = field(default_factory=list)  # they name rules by number and title
    changes: list[Candidate] = field(default_factory=list)  # they name rules to say something about them


def sort_runs(chains: Sequence[list[Candidate]], pieces: Sequence[Piece], *, ordered: Sequence[bool]) -> Sorted:
    result = Sorted()
    sizes = [0, *accumulate(len(piece.block.text) + 20 * len(piece.block.rows) for piece in pieces)]
    starts = sorted(member.index for chain in chains for member in chain)
    volumes = {start: sizes[end] - sizes[start] for start, end in pairwise([*starts, len(pieces)])}
    suspects: list[Run] = []
    for chain, is_ordered in zip(chains, ordered, strict=True):
        runs = _runs(chain) if is_ordered else [Run(chain)]
        for run in runs:
            run.volume = sum(volumes[member.index] for member in run.members)
        suspects += _sort_chain(runs, result)
    # A list of changes goes through all the sequences of a book, and may have just one entry for some.
    listed = {member.index: run for run in suspects for member in run.members} | {m.index: None for m in result.changes}
    for run in suspects:
        neighbours = [listed.get(index, run) for index in (run.members[0].index - 1, run.members[-1].index + 1)]
        (result.kept if all(other is run for other in neighbours) else result.changes).extend(run.members)
    result.kept.sort(key=lambda member: member.index)
    return result


def _runs(chain: list[Candidate]) -> list[Run]:
    runs = [Run(chain[:1])]
    current = runs[0]
    for before, member in pairwise(chain):
        if not follows(before.path, member.path):
            resumed = next((r for r in runs[-RESUMED:][::-1] if follows(r.members[-1].path, member.path)), None)
            is_unlike = (len(member.path), member.look) != (len(before.path), before.look)
            if resumed and (member.path <= before.path or (is_unlike and len(current.members) < LONGEST_ASIDE)):
                for aside in runs[runs.index(resumed) + 1 :]:
                    aside.is_aside = True
                current = resumed
            elif member.path <= before.path:
                runs.append(current := Run())
        current.members.append(member)
    return runs


def _sort_chain(runs: list[Run], result: Sorted) -> list[Run]:
    """Returns the runs that repeat other numbers for no reason that can be seen yet."""
    if len(runs) == 1:
        result.kept += runs[0].members
        return []
    owners: dict[Path, tuple[Run, Candidate]] = {}
    for run in sorted(runs, key=lambda run: run.volume):
        owners |= {member.path: (run, member) for member in run.members}
    main, suspects, kept_before = max(runs, key=lambda run: run.volume), [], len(result.kept)
    looks = Counter(member.look for member in main.members)
    for run in runs:
        members = run.members
        rivals = [(member, owner[1]) for member in members if (owner := owners[member.path])[0] is not run]
        is_repeat, is_alike = len(rivals) * 2 >= len(members), any(member.look in looks for member in members)
        is_dense = run.in_step > 0.6
        if run is main:
            is_repeat = run.is_aside = False
        if is_repeat and len(members) > 1 and _is_copy(rivals, members):
            result.contents += members
        elif is_repeat and len(members) > 1 and not is_dense:
            result.changes += members
        elif run.is_aside and (not is_alike or all(m.family == "whole" for m in members)):
            continue
        elif len(result.kept) > kept_before and is_first(members[0].path) and is_dense:
            result.kept += members
            result.restarts.append(run)
            run.is_slight = run.volume * 2 < main.volume
        elif is_repeat and not is_alike:
            result.changes += members
        elif is_repeat and not (is_dense and len(members) > 1):
            suspects.append(run)
        else:
            result.kept += members
    return suspects


def _is_copy(rivals: list[tuple[Candidate, Candidate]], members: list[Candidate]) -> bool:
    """One line an entry, each with the title that its number has elsewhere."""
    same = sum(bool(title := _letters(owner)) and _letters(entry).startswith(title) for entry, owner in rivals)
    are_titles = not any(ends_sentence(member.number.rest) for member in members)
    return are_titles and same * 2 > len(members) and members[-1].index - members[0].index < len(members) * 1.5


def _letters(candidate: Candidate) -> str:
    return "".join(filter(str.isalpha, candidate.number.rest[:100])).casefold()[:20]


def strays_among(
    kept: list[Candidate], restarts: list[Run], in_modules: Container[Candidate], pieces: Sequence[Piece]
) -> set[Candidate]:
    """Numbers that belong to a rule's own text: a quoted document's, or those of a list with titled items."""
    strays = _led_in(kept, pieces)
    for members in (run.members for run in restarts if run.is_slight):
        is_list = members[0].family in ("whole", RUNNING) and members[0].piece.block.kind != "heading"
        if is_list and members[0] not in in_modules:
            strays.update(members)
    places = {member: place for place, member in enumerate(kept)}
    for before, after in pairwise(m for m in kept if len(m.path) > 1 and m.family in CLAUSES and m not in strays):
        are_neighbours = before.track == after.track and len(after.path) > 2 and before.path[:2] == after.path[:2]
        between = kept[places[before] + 1 : places[after]]
        lettered = [member for member in between if member.family in ("roman", "letter")]
        strays.update(lettered if lettered[1:] and before.track == after.track else ())  # they hold no numbers
        if are_neighbours and follows(before.path, after.path):
            strays |= {m for m in between if m.track != before.track and not m.track.startswith("code ")}
    return strays


def _led_in(kept: list[Candidate], pieces: Sequence[Piece]) -> set[Candidate]:
    """Lines in a row that a rule's colon leads into, after which the book counts on from that rule: 06.15, 3-1."""
    found: set[Candidate] = set()
    for start, (rule, first) in enumerate(pairwise(kept), 1):
        is_set_apart = (
            first.piece.block.kind == "heading" or first.family == "serial" or first.track.startswith("code ")
        )
        if is_set_apart or len(rule.path) < 2 or not pieces[first.index - 1].block.text.rstrip("* ").endswith(":"):
            continue
        end = start
        while end < len(kept) and kept[end].index - first.index == end - start and not _goes_on(rule, kept[end]):
            end += 1
        is_other = first.track != rule.track or first.path < rule.path
        if _goes_on(rule, kept[end]) if end < len(kept) else is_other:
            found.update(kept[start:end] if end - start > 1 or first.track != rule.track else ())
    return found


def _goes_on(before: Candidate, after: Candidate) -> bool:
    return before.track == after.track and follows(before.path, after.path)
