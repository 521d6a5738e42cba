"""Outlines without a database."""

from copy import copy

from fractional_indexing import generate_n_keys_between

from rulebook.outline import Entry, Outline


def outline(*rules):
    """`rules` are Contents, or pairs of the parent's number and a Content. Their ids count from 1."""
    pairs = [rule if isinstance(rule, tuple) else (None, rule) for rule in rules]
    ids = {content.number: at for at, (_, content) in enumerate(pairs, 1) if content.number}
    positions = generate_n_keys_between(None, None, len(pairs))
    return Outline(
        Entry(at, content, ids.get(parent), position, f"~rule-{at}")
        for at, ((parent, content), position) in enumerate(zip(pairs, positions, strict=True), 1)
    )


def amended(old, amendment):
    return Outline({entry.rule_id: copy(entry) for entry in (*old, *amendment.entries)}.values())
