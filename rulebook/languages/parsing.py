"""Reads one key of a language's file, and holds it against its shape."""

import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Any

import yaml

from rulebook.languages.shapes import ANY, KEYS, Counted, anything, fault, unknown_key
from rulebook.refusals import Refused

# Every value stays text, so that "no" and "on" are words.
LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def read_key(key: str, source: str, path: Path, first_line: int) -> Any:
    """`source` is the key with its value, which begins on that line of the file."""

    def refuse(node: Any, problem: str) -> Refused:
        return fault(path, first_line + node.start_mark.line, problem)

    try:
        top = yaml.compose(unicodedata.normalize("NFC", source), LOADER)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        line = first_line + min(mark.line if mark else 0, source.rstrip().count("\n"))
        problem = getattr(error, "problem", None) or getattr(error, "reason", "")
        raise fault(path, line, f"`{key}` is not valid YAML ({problem}).") from None
    if not isinstance(top, yaml.MappingNode):
        raise refuse(top, f"write a colon and a space after `{key}`.")
    return _value(top.value[0][1], KEYS[key], key, refuse)


def _value(node: Any, shape: Any, name: str, refuse: Callable[[Any, str], Refused]) -> Any:
    if isinstance(shape, dict):
        return _mapping(node, shape, name, refuse)
    if isinstance(shape, list):
        if not isinstance(node, yaml.SequenceNode):
            raise refuse(node, f"`{name}` must be a list, like [one, two].")
        if isinstance(shape, Counted) and len(node.value) != shape.length:
            raise refuse(node, f"`{name}` has {len(node.value)} entries; it needs {shape.length}.")
        return [_value(each, shape[0], name, refuse) for each in node.value]
    if not isinstance(node, yaml.ScalarNode):
        raise refuse(node, f"`{name}` needs text here. Put quotes round one that begins with {{ or holds a colon.")
    if problem := shape(node.value):
        raise refuse(node, f"in `{name}`, {problem}")
    return node.value


def _mapping(node: Any, shape: dict[str, Any], name: str, refuse: Callable[[Any, str], Refused]) -> dict[str, Any]:
    if not isinstance(node, yaml.MappingNode):
        raise refuse(node, f"`{name}` must be a mapping of keys to values.")
    parts: dict[str, Any] = {}
    for key_node, value in node.value:
        key = _value(key_node, anything, name, refuse)
        if key in parts:
            raise refuse(key_node, f"“{key}” is given twice.")
        if key not in shape and ANY not in shape:
            raise refuse(key_node, unknown_key(key, shape))
        parts[key] = _value(value, shape.get(key) or shape[ANY], f"{name}.{key}", refuse)
    if lacking := [key for key in getattr(shape, "needed", ()) if key not in parts]:
        raise refuse(node, f"`{name}` lacks: {', '.join(lacking)}.")
    return parts
