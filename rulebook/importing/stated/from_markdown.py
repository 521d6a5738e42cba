"""The Markdown that export_book writes, in which a comment before each rule holds what the page does not show.

The visible words always count, so the file can be edited. A line of rule text that could be taken for one of the
lines that give the file its structure is written with one more space in front.
"""

import re
from dataclasses import dataclass, field
from typing import Any

from rulebook import limits
from rulebook.content import SYMBOLS, TITLED_KINDS
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.stated.fields import at, get, rule_from
from rulebook.importing.stated.from_json import parse_json
from rulebook.importing.vocabulary import LABELS, UNITS
from rulebook.importing.wording import split_roles, starts_small
from rulebook.languages.saying import say
from rulebook.refusals import Refused

MARK = re.compile(r"^<!-- rule (\{.*\}) -->$", re.MULTILINE)
BOX = re.compile(r"\*\*Change per ([^*:]+):?\*\*:?")
LOCAL = re.compile(r"\*\*Local instruction\*\* to (\S+) (.+?); areas: (.*); from (\S+?)(?: until (\S+?))?\.")
NOTICE = "> **Notice:** "
ROLES_AND_SYMBOL = re.compile(
    rf"(?P<title>.*?)(?: ?\*\*(?P<roles>[^*]+)\*\*)?(?: ?\[(?P<symbol>{'|'.join(SYMBOLS)})\])?"
)
ADDED = re.compile(rf"(?:\*\*(?P<roles>[^*]+)\*\* ?)?(?:\[(?P<symbol>{'|'.join(SYMBOLS)})\] ?)?(?P<text>.*)")
EVERY_AREA = "every area"


@dataclass
class Written:
    place: str
    hidden: dict[str, Any] | None  # none for a rule that was added by hand
    head: str = ""
    lines: list[str] = field(default_factory=list)


def is_structure(line: str) -> bool:
    return line.startswith(("<!-- rule ", "**Change per ", "**Local instruction**")) or _begins_rule(line)


def _begins_rule(line: str) -> bool:
    if re.match("#+ ", line):
        return True
    number = split_number(line)
    if not number or number.scheme == "bracketed" or (number.scheme == "whole" and number.closer):
        return False
    return not (starts_small(number.rest) or UNITS.match(number.rest))


def read_head(head: str) -> dict[str, Any]:
    """The line under a rule's comment."""
    text = re.sub(r"\A#+ ?", "", head)
    number = split_number(text)
    rest = text[text.index(number.text) + len(number.text) :] if number and text.startswith(number.text) else text
    found = ROLES_AND_SYMBOL.fullmatch(rest.strip()[: limits.RULE_CHARACTERS])
    assert found
    return {
        "number": number.text if number and rest is not text else "",
        "title": found["title"],
        "roles": list(split_roles(found["roles"] or "")),
        "symbol": found["symbol"] or "",
    }


def read_local(line: str) -> dict[str, Any] | None:
    if not (found := LOCAL.fullmatch(line)):
        return None
    areas = [] if found[3] == EVERY_AREA else found[3].split(", ")
    return {"book": found[1], "number": found[2], "areas": areas, "starts_on": found[4], "ends_on": found[5]}


def read_exported_markdown(text: str, manuscript: Manuscript) -> None:
    stack: list[Found] = []
    if f"\n{NOTICE}DRAFT" in text.partition("<!-- rule ")[0]:
        manuscript.is_from_draft = True
    for written in _split(text):
        with at(written.place):
            fields = (
                _added(written, stack)
                if written.hidden is None
                else read_head(written.head) | _body(written.lines) | written.hidden
            )
            rule = rule_from(fields, written.place)
            depth = str(fields.get("depth", 0))
            if not depth.isdecimal() or len(depth) > 2 or int(depth) >= limits.DEPTH:
                raise Refused(say("“depth” must be a number below %(limit)s.", limit=limits.DEPTH))
        del stack[int(depth) :]
        rule.parent = stack[-1] if stack else None
        stack.append(rule)
        manuscript.rules.append(rule)


def _split(text: str) -> list[Written]:
    rules = [Written("line 1", None)]
    head_at = 0
    for number, line in enumerate(text.split("\n"), 1):
        line, place = line.rstrip(), f"line {number}"
        if line.startswith("<!-- rule "):
            with at(place):
                if not (mark := MARK.match(line)):
                    raise Refused(say("This rule's comment is incomplete. Restore it, or delete the line."))
                rules.append(Written(place, get({"comment": parse_json(mark[1])}, "comment", dict[str, Any]())))
            head_at = number + 1
        elif number == head_at:
            rules[-1].head = line
        elif _begins_rule(line):
            rules.append(Written(place, None, line))
        elif len(rules) > 1 or not line.startswith(NOTICE):
            rules[-1].lines.append(line)
    return [rule for rule in rules if rule.head or any(rule.lines) or rule.hidden]


def _body(lines: list[str]) -> dict[str, Any]:
    text: list[str] = []
    boxes: list[tuple[str, list[str]]] = []
    local = None
    for line in lines:
        if box := BOX.fullmatch(line):
            boxes.append((box[1], []))
        elif line.startswith("**Local instruction**"):
            if not (local := read_local(line)):
                raise Refused(
                    say("Write a local instruction's line as export_book does, with its rule, areas and dates.")
                )
        elif boxes and line.startswith(">"):
            boxes[-1][1].append(line[2:])
        elif line or not boxes:
            text.append(line[1:] if line.startswith(" ") and is_structure(line.lstrip(" ")) else line)
    words = "\n".join(text).strip("\n")
    changes = [{"date": day, "note": "\n".join(note)} for day, note in boxes]
    return {"text": words, "deleted": words == "Deleted", "local": local, "changes": changes}


def _added(written: Written, stack: list[Found]) -> dict[str, Any]:
    """A rule without a comment stands beside the one before it, or under it if that is a heading."""
    if marks := re.match("#+", written.head):
        return read_head(written.head) | _body(written.lines) | {"kind": "heading", "depth": len(marks[0]) - 1}
    number = split_number(written.head)
    found = ADDED.match(number.rest if number else "")
    assert found
    depth = len(stack) if stack and stack[-1].content.kind in TITLED_KINDS else max(len(stack) - 1, 0)
    label, roles = LABELS.get((found["roles"] or "").lower()), found["roles"] or ""
    is_step = depth and stack[depth - 1].content.kind == "procedure"
    is_duty = roles and stack and stack[-1].content.kind in ("definition", "responsibility")
    return _body([found["text"], *written.lines]) | {
        "number": number.text if number else "",
        "kind": label or ("step" if is_step else "responsibility" if is_duty else "clause"),
        "roles": "" if label else roles,
        "symbol": found["symbol"],
        "depth": depth,
    }
