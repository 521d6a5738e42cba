"""Reads a definition's YAML as text, lists and mappings that remember their lines, and puts its blocks in place."""

from collections.abc import Callable, Collection
from typing import Any

import yaml

from rulebook.content import CONTROL_CHARACTERS
from rulebook.languages.figures import grouped
from rulebook.languages.saying import say
from rulebook.refusals import Refused

SOURCE_CHARACTERS = 100_000
DEPTH = 12
LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
Blocks = Callable[[str], dict[str, Any] | None]


class Text(str):
    line = 0


class Row(list[Any]):
    line = 0


class Table(dict[str, Any]):
    line = 0


def refusal(where: object, message: str) -> Refused:
    line = getattr(where, "line", 0)
    return Refused(say("Line %(line)s: %(problem)s", line=line, problem=message) if line else message)


def read_source(source: str) -> dict[str, Any]:
    """Every value stays text, so that 1.10 is not 1.1 and `no` is not false."""
    if len(source) > SOURCE_CHARACTERS:
        raise Refused(
            say(
                "The definition has %(length)s characters; the limit is %(limit)s.",
                length=grouped(len(source)),
                limit=grouped(SOURCE_CHARACTERS),
            )
        )
    if stray := CONTROL_CHARACTERS.search(source):
        line = source.count("\n", 0, stray.start()) + 1
        raise Refused(say("Line %(line)s: there is a control character. A definition is a text file.", line=line))
    try:
        documents = _build(source)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        raise Refused(
            say(
                "Line %(line)s: this is not valid YAML (%(problem)s).",
                line=mark.line + 1 if mark else 1,
                problem=error.problem,
            )
        ) from error
    except yaml.YAMLError as error:
        raise Refused(say("The definition is not a YAML text file.")) from error
    if len(documents) != 1 or not isinstance(documents[0], dict):
        raise Refused(say("Line 1: a definition is one YAML mapping, with keys such as `code`, `title` and `body`."))
    return documents[0]


def _build(source: str) -> list[Any]:
    """From events, not a tree: no alias is followed, no tag is obeyed and nothing recurses."""
    stack = [Row()]
    for event in yaml.parse(source, Loader=LOADER):
        value: Text | Row | Table = Text(getattr(event, "value", ""))
        value.line = event.start_mark.line + 1 if event.start_mark else 0
        if isinstance(event, yaml.AliasEvent) or getattr(event, "tag", None):
            raise refusal(value, say("YAML aliases and tags are not read. Write the value out, in quotes."))
        if isinstance(event, yaml.ScalarEvent):
            stack[-1].append(_checked(value))
        elif isinstance(event, yaml.CollectionStartEvent):
            if len(stack) > DEPTH:
                raise refusal(value, say("this is nested more than %(limit)s deep.", limit=DEPTH))
            stack.append(Row())
            stack[-1].line = value.line
        elif isinstance(event, yaml.CollectionEndEvent):
            row = stack.pop()
            stack[-1].append(_paired(row) if isinstance(event, yaml.MappingEndEvent) else row)
    return stack[0]


def _checked(text: Any) -> Any:
    if CONTROL_CHARACTERS.search(text):
        raise refusal(text, say("there is a control character."))
    return text


def _paired(row: Row) -> Table:
    table = Table()
    table.line = row.line
    for key, value in zip(row[::2], row[1::2], strict=True):
        if not isinstance(key, str):
            raise refusal(key, say("a key must be plain text. Put quotes round a text that begins with “{”."))
        if key in table:
            raise refusal(key, say("“%(key)s” is given twice.", key=key))
        table[key] = value
    return table


def with_blocks(content: dict[str, Any], blocks: Blocks) -> dict[str, Any]:
    """The definition laid over its `base`, each `use` replaced by that block's body. It then stands alone."""
    base = _block(content["base"], blocks) if "base" in content else {}
    whole = {key: value for key, value in (base | content).items() if key != "base"}
    for key in ("notes", "guide"):
        if key in whole:
            whole[key] = as_mapping(content.get(key, {}), key) | base.get(key, {}) | content.get(key, {})
    constraints = [*base.get("constraints", []), *as_list(content.get("constraints", []), "constraints")]
    settles = [*base.get("settles", []), *as_list(content.get("settles", []), "settles")]
    body: list[Any] = []
    for entry in as_list(whole.get("body", []), "body"):
        block = _block(entry["use"], blocks) if isinstance(entry, dict) and list(entry) == ["use"] else None
        if block and "body" not in block:
            raise refusal(entry, say("“%(block)s” has no body to use. Name it as the `base`.", block=entry["use"]))
        body += block["body"] if block else [entry]
        constraints += block.get("constraints", []) if block else []
        settles += block.get("settles", []) if block else []
    return whole | {"body": body, "constraints": constraints} | ({"settles": settles} if settles else {})


def _block(name: Any, blocks: Blocks) -> dict[str, Any]:
    if block := blocks(as_text(name, say("a block's name"))):
        return block
    raise refusal(name, say("there is no block “%(name)s”.", name=name))


def as_text(value: Any, what: str) -> str:
    if not isinstance(value, str):
        raise refusal(
            value, say("%(what)s must be text. Put quotes round a text that begins with “{” or holds “: ”.", what=what)
        )
    return value


def as_list(value: Any, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise refusal(value, say("%(what)s must be a list.", what=what))
    return value


def as_texts(value: Any, what: str) -> list[str]:
    return [as_text(each, what) for each in (value if isinstance(value, list) else [value])]


def as_mapping(value: Any, what: str, keys: Collection[str] = ()) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise refusal(value, say("%(what)s must be a mapping of keys to values.", what=what))
    for key in value:
        if keys and key not in keys:
            raise refusal(
                key,
                say(
                    "“%(key)s” is not a key of %(what)s. Its keys are: %(keys)s.",
                    key=key,
                    what=what,
                    keys=", ".join(keys),
                ),
            )
    return value


def as_one_of(value: Any, what: str, allowed: Collection[str]) -> str:
    if as_text(value, what) not in allowed:
        raise refusal(
            value,
            say(
                "%(what)s cannot be “%(value)s”. Use one of: %(keys)s.", what=what, value=value, keys=", ".join(allowed)
            ),
        )
    return str(value)


def as_flag(table: dict[str, Any], key: str, default: str = "false") -> bool:
    return as_one_of(table.get(key, default), key, ("true", "false", "yes", "no")) in ("true", "yes")
