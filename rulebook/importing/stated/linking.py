"""Joins rules that name their parents into a tree."""

from collections import defaultdict

from rulebook import limits
from rulebook.content import fold
from rulebook.files.places import say_place
from rulebook.importing.manuscript import Found
from rulebook.languages.saying import say
from rulebook.refusals import Refused


def link_parents(rules: list[Found], parents: list[str]) -> list[Found]:
    """`parents` holds each rule's parent's number or key, or "". Returns the rules in reading order."""
    addresses = _addresses(rules)
    children: dict[Found | None, list[Found]] = defaultdict(list)
    for rule, address in zip(rules, parents, strict=True):
        rule.parent = addresses.get(address) or addresses.get(fold(address))
        if address and not rule.parent:
            raise Refused(
                say(
                    "%(place)s: the parent “%(address)s” is not in the file. Add it, or leave the parent empty.",
                    place=say_place(rule.place),
                    address=address[:80],
                )
            )
        children[rule.parent].append(rule)
    ordered, waiting = [], [(rule, 1) for rule in reversed(children[None])]
    while waiting:
        rule, depth = waiting.pop()
        if depth > limits.DEPTH:
            raise Refused(
                say(
                    "%(place)s: %(name)s is nested more than %(limit)s deep.",
                    place=say_place(rule.place),
                    name=rule.content.name,
                    limit=limits.DEPTH,
                )
            )
        ordered.append(rule)
        waiting += [(child, depth + 1) for child in reversed(children[rule])]
    placed = set(ordered)
    if lost := next((rule for rule in rules if rule not in placed), None):
        raise Refused(
            say(
                "%(place)s: the parents of %(name)s go round in a circle.",
                place=say_place(lost.place),
                name=lost.content.name,
            )
        )
    return ordered


def _addresses(rules: list[Found]) -> dict[str, Found]:
    addresses: dict[str, Found] = {}
    for rule in sorted(rules, key=lambda rule: rule.content.deleted):
        number = rule.content.number
        first = addresses.setdefault(number, rule)
        # Only keys can tell two rules with one number apart.
        if number and first is not rule and not rule.content.deleted and first.key in ("", rule.key):
            raise Refused(
                say(
                    "The number %(number)s is used twice: %(place)s and %(other_place)s. Give each rule its own.",
                    number=number,
                    place=say_place(first.place),
                    other_place=say_place(rule.place),
                )
            )
        addresses.setdefault(rule.key, rule)
    for address, rule in list(addresses.items()):
        addresses.setdefault(fold(address), rule)
    addresses.pop("", None)
    return addresses
