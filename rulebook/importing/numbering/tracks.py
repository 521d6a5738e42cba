"""The chain of each sequence of numbers in a document, given which families of numbers it uses."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise

from rulebook.importing.number_paths import RUNNING, Path, follows, is_first
from rulebook.importing.numbering.candidates import NEEDS_GAP, NEEDS_ORDER, PLAIN, YEAR, Candidate
from rulebook.importing.numbering.chain import FOLLOWS, best_chain

STREAK = 5
POINTS = ("whole", "decimal")
CLAUSES = frozenset({"decimal", "long decimal", "lettered", "article", "coded", "dashed"})


def chains_of(
    candidates: Sequence[Candidate], families: Collection[str], unordered: Collection[str] = ()
) -> dict[str, list[Candidate]]:
    coded = {c.track for c in candidates if c.family == "coded"} if "coded" in families else set()
    has_clauses = not CLAUSES.isdisjoint(families)
    widths = Counter(len(c.number.text) for c in candidates if c.family == "serial" and _is_no_year(c))
    tracks: dict[str, list[Candidate]] = defaultdict(list)
    in_article, has_points = False, "decimal" in families and _articles_have_points(candidates)
    for candidate in candidates:
        family, is_heading = candidate.family, candidate.piece.block.kind == "heading"
        if family == "whole" and RUNNING in families and candidate.number.closer and not is_heading:
            tracks[RUNNING].append(replace(candidate, weight=item_weight(candidate), family=RUNNING, track=RUNNING))
        elif family not in families and candidate.track not in coded:
            continue
        elif family == "whole" and has_points and in_article and candidate.number.closer == ".":
            tracks[candidate.track].append(replace(candidate, weight=item_weight(candidate)))
        elif family == "whole" and (is_heading or not in_article):
            tracks[candidate.track].append(replace(candidate, weight=_chapter_weight(candidate, has_clauses)))
        elif family == "serial":
            tracks[candidate.track].append(replace(candidate, weight=_serial_weight(candidate, widths)))
        elif family == "bracketed":
            tracks[candidate.track].append(replace(candidate, weight=item_weight(candidate)))
        elif family != "whole":
            tracks[candidate.track].append(candidate)
        in_article = (
            family == "article"
            if candidate.weight >= PLAIN and (is_heading or family != "whole") and not (has_points and family in POINTS)
            else in_article
        )
    chains = {
        track: _in_any_order(members) if all(c.family in unordered for c in members) else _in_order(members)
        for track, members in tracks.items()
    }
    longest = max((len(chains.get(track, ())) for track in coded), default=0)
    return {t: chain for t, chain in chains.items() if chain and not (t in coded and _is_cited_code(chain, longest))}


def _articles_have_points(candidates: Sequence[Candidate]) -> bool:
    """Each article has an outline of its own, 1., 1.1., 2., whose numbers owe nothing to the article's."""
    article: Path = ()
    point: Path = ()
    under_point = decimals = 0
    differs = False
    for candidate in (candidate for candidate in candidates if candidate.weight > 0):
        if candidate.family == "article":
            article, point = candidate.path, ()
        elif article and candidate.family == "whole" and not candidate.is_led_in:
            point = candidate.path
        elif candidate.family == "decimal":
            decimals += 1
            under_point += candidate.path[:1] == point
            differs = differs or candidate.path[:1] == point != article
    return differs and under_point > 1 and under_point * 2 > decimals


def _is_cited_code(chain: list[Candidate], longest: int) -> bool:
    """As a standard's is: EN 50.3 neither begins at 1 nor counts on, in a book whose own codes do."""
    counts = is_first(chain[0].path) or any(follows(a.path, b.path) for a, b in pairwise(chain))
    return not counts and len(chain) * 4 < longest


def item_weight(candidate: Candidate) -> float:
    """For 1. and (1) where they may be rules: not in a list that a colon leads into."""
    return NEEDS_GAP - FOLLOWS if candidate.is_led_in else 1 - (candidate.piece.block.level > 0) * 1.5


def _chapter_weight(candidate: Candidate, has_clauses: bool) -> float:
    """A short whole number opens a list's item or an amount far more often than a chapter."""
    block, number = candidate.piece.block, candidate.number
    if block.kind == "heading" or candidate.piece.is_certain or candidate.weight < NEEDS_GAP:
        return candidate.weight
    if candidate.is_titled and (number.is_stressed or number.rest.startswith("**")) and not candidate.is_led_in:
        return 1
    if not (has_clauses or number.closer or candidate.is_led_in):
        return min(candidate.weight, 1)
    if not has_clauses and candidate.is_titled and not candidate.is_item and not block.level:
        return 1
    if candidate.is_item or (block.level and block.kind == "item"):
        return NEEDS_GAP
    return NEEDS_ORDER if candidate.is_titled else min(candidate.weight, -1 if number.closer else -PLAIN)


def _is_no_year(candidate: Candidate) -> bool:
    return candidate.weight > 0 and not YEAR.fullmatch(candidate.number.text)


def _serial_weight(candidate: Candidate, widths: Counter[int]) -> float:
    """A year or an amount has no peers of its own length."""
    peers = widths[len(candidate.number.text)]
    has_peers = peers * 20 >= widths.total() and peers > (not _is_no_year(candidate))
    is_marked = candidate.piece.is_certain or candidate.is_led
    return candidate.weight if has_peers or is_marked else min(candidate.weight, NEEDS_ORDER)


def _in_order(members: list[Candidate]) -> list[Candidate]:
    """First by order and setting. That shows how the book sets each depth of number, which then counts too."""
    likely = [member for member in members if member.weight > NEEDS_GAP]
    if all(member.weight > 0 for member in likely) and all(follows(a.path, b.path) for a, b in pairwise(likely)):
        return likely  # as in most books: nothing is missing, and nothing is in the way
    paths, weights = [member.path for member in members], [member.weight for member in members]
    chosen = best_chain(paths, weights)
    established = _established(chosen, paths)
    if len(established) == len(members):
        return members
    looks = [(len(member.path), member.look) for member in members]
    models = established or chosen
    depths, peers = Counter(len(paths[index]) for index in models), Counter(looks[index] for index in models)
    usual = {look for look, count in peers.items() if count * 4 >= depths[look[0]] or count > STREAK * 2}
    taken = {paths[index] for index in established}
    for index, look in enumerate(looks):
        if look in usual and weights[index] >= PLAIN:
            weights[index] += FOLLOWS
        elif look not in usual and index not in established and paths[index] in taken:
            weights[index] = NEEDS_GAP  # it names a rule that stands elsewhere
    return [members[index] for index in best_chain(paths, weights)]


def _established(chosen: list[int], paths: list[Path]) -> set[int]:
    """Those that count on from 1, or for too long to be chance."""
    streaks = [chosen[:1]]
    for before, index in pairwise(chosen):
        streaks += [] if follows(paths[before], paths[index]) else [[]]
        streaks[-1].append(index)
    counting = (s for s in streaks if len(s) >= STREAK or (len(s) > 1 and is_first(paths[s[0]])))
    return {index for streak in counting for index in streak}


def _in_any_order(members: list[Candidate]) -> list[Candidate]:
    """A bulleted list may name rules that stand elsewhere."""
    unbulleted = {member.path for member in members if member.piece.block.kind != "item" and member.weight > 0}
    counts = Counter(member.path for member in members)

    def is_mention(member: Candidate) -> bool:
        block = member.piece.block
        is_named_again = member.path in unbulleted or (counts[member.path] > 1 and block.level > 0)
        return block.kind == "item" and not member.piece.is_certain and is_named_again

    in_order = set(_in_order(members))
    return [m for m in members if (m.weight > 0 or (m in in_order and counts[m.path] == 1)) and not is_mention(m)]
