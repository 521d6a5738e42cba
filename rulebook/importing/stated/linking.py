"""Joins rules that name their parents into a tree."""

from collections import defaultdict

from rulebook import limits
from rulebook.content import fold
from rulebook.importing.manuscript import Found
from rulebook.refusals import Refused


def link_parents(rules: list[Found], parents: list[str]) -> list[Found]:
    """`parents` holds each rule's parent's number or key, or "". Returns the rules in reading order."""
    addresses = _addresses(rules)
    children: dict[Found | None, list[Found]] = defaultdict(list)
    for rule, address in zip(rules, parents, strict=True):
        rule.parent = addresses.get(address) or addresses.get(fold(address))
        if address and not rule.parent:
            raise Refused(
                f"{rule.place}: the parent “{address[:80]}” is not in the file. Add it, or leave the parent empty."
            )
        children[rule.parent].append(rule)
    ordered, waiting = [], [(rule, 1) for rule in reversed(children[None])]
    while waiting:
        rule, depth = waiting.pop()
        if depth > limits.DEPTH:
            raise Refused(f"{rule.place}: {rule.content.name} is nested more than {limits.DEPTH} deep.")
        ordered.append(rule)
        waiting += [(child, depth + 1) for child in reversed(children[rule])]
    placed = set(ordered)
    if lost := next((rule for rule in rules if rule not in placed), None):
        raise Refused(f"{lost.place}: the parents of {lost.content.name} go round in a circle.")
    return ordered


def _addresses(rules: list[Found]) -> dict[str, Found]:
    addresses: dict[str, Found] = {}
    for rule in sorted(rules, key=lambda rule: rule.content.deleted):
        number = rule.content.number
        first = addresses.setdefault(number, rule)
        # Only keys can tell two rules with one number apart.
        if number and first is not rule and not rule.content.deleted and first.key in ("", rule.key):
            raise Refused(f"The number {number} is used twice: {first.place} and {rule.place}. Give each rule its own.")
        addresses.setdefault(rule.key, rule)
    for address, rule in list(addresses.items()):
        addresses.setdefault(fold(address), rule)
    addresses.pop("", None)
    return addresses
