"""The import report, as text."""

from collections import Counter, defaultdict

from rulebook.content import fold
from rulebook.importing.blocks import Remark
from rulebook.importing.books import Preview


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


def _listed(counts: Counter[str]) -> str:
    return ", ".join(f"{name} {count:,}" for name, count in counts.most_common())
