"""The import report, as text."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from rulebook.content import fold, one_line
from rulebook.importing.blocks import Remark
from rulebook.importing.books import Preview
from rulebook.importing.causes import called, grouped

WORDS_SHOWN = 200


def summary_lines(preview: Preview) -> list[str]:
    contents = [rule.content for rule in preview.manuscript.rules]
    kinds = Counter(content.kind for content in contents)
    spellings: dict[str, str] = {}
    roles = Counter(spellings.setdefault(fold(role), role) for content in contents for role in content.roles)
    numbered = sum(bool(content.number) for content in contents)
    lines = [
        f"Rules: {len(contents):,}, of which {numbered:,} have a number ({_listed(kinds)}).",
        f"Roles: {_listed(roles) or 'none'}.",
    ]
    if preview.base:
        lines.append(f"Changes from {preview.base}: {_listed(Counter(preview.plan.counts)) or 'none'}.")
    return lines


def remark_lines(remarks: list[Remark]) -> list[str]:
    """Remarks with one message stand together. Warnings come last, where a terminal leaves them in sight."""
    groups: dict[tuple[str, str], list[Remark]] = defaultdict(list)
    for remark in sorted(remarks, key=lambda remark: remark.grade):
        groups[remark.grade, remark.message].append(remark)
    lines = []
    for (grade, message), group in groups.items():
        lines.append(f"{grade}: {message}")
        lines += [f"  {remark.place}: {remark.source}".replace("\n", "\n    ").removesuffix(": ") for remark in group]
    return lines


def doubt_lines(preview: Preview, told: Sequence[Remark] = ()) -> list[str]:
    """Like doubts stand together. One that has been `told` as a warning is only counted."""
    doubts, lines, warned = preview.doubts, [], {(remark.place, remark.message) for remark in told}
    names = {doubt.key: called(rule.content) for rule, each in doubts.asked.items() for doubt in each}
    for group in grouped(doubts.open):
        untold = [doubt for doubt in group.doubts if (doubt.place, doubt.message) not in warned]
        above = ", see the warnings" if len(untold) < len(group.doubts) else ""
        lines.append(f"doubt: {group.name} ({len(group.doubts):,}{above})")
        for doubt in untold:
            lines.append(f"  {doubt.place}, at {names[doubt.key][:60]}: {doubt.message}")
            lines += [f"    “{one_line(doubt.words)[:WORDS_SHOWN]}”"] if doubt.words else []
    counts = {
        "open": len(doubts.open),
        "settled before": len(doubts.answered),
        "still open from earlier imports": doubts.inherited,
    }
    if any(counts.values()):
        lines.append(f"Doubts: {', '.join(f'{count:,} {what}' for what, count in counts.items() if count)}.")
    return lines


def _listed(counts: Counter[str]) -> str:
    return ", ".join(f"{name} {count:,}" for name, count in counts.most_common())
