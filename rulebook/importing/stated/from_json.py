"""Our JSON format."""

import base64
import hashlib
import json
from collections import Counter
from typing import Any

from rulebook.content import fold
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.stated.fields import at, describe, get, names, rule_from
from rulebook.importing.stated.linking import link_parents
from rulebook.languages.saying import say
from rulebook.refusals import Refused

RULE_FIELDS = {"number", "key", "kind", "parent", "title", "roles", "text", "symbol", "deleted", "local", "changes"}
FROM_WORD = {"place", "comments"}  # where a rule stands in our own Word export, and what reviewers wrote on it


def read_json(text: str) -> Manuscript:
    data = parse_json(text)
    is_rules = isinstance(data, list) and data and all(isinstance(rule, dict) for rule in data)
    return manuscript_from({"rules": data} if is_rules else data)


def parse_json(text: str) -> Any:
    try:
        # A number that was not put in quotation marks keeps its spelling: 1.10 is not 1.1.
        return json.loads(text, parse_float=str, parse_int=str, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise Refused(
            say(
                "This is not valid JSON: %(fault)s at line %(line)s, column %(column)s.",
                fault=error.msg,
                line=error.lineno,
                column=error.colno,
            )
        ) from None
    except RecursionError:
        raise Refused(say("This JSON is nested too deeply to be a book.")) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        [(name, _)] = Counter(name for name, _ in pairs).most_common(1)
        raise Refused(
            say("“%(name)s” stands twice in one JSON object, so one of its values would be lost.", name=name[:40])
        )
    return data


def manuscript_from(data: Any) -> Manuscript:
    if not isinstance(data, dict) or not isinstance(data.get("rules"), list):
        raise Refused(say("This JSON is not a book: it needs a list “rules”, as export_book writes it."))
    if str(data.get("format", 1)) != "1":
        raise Refused(
            say(
                "This file is in format %(format)s; this version of Lineside reads format 1.",
                format=str(data["format"])[:20],
            )
        )
    manuscript, parents = Manuscript(), []
    describe(manuscript, get(data, "book", {}), get(data, "edition", {}), data.get("for_roles"))
    for index, rule in enumerate(data["rules"], 1):
        with at(f"rule {index} of the file"):
            place = get(rule, "place", "")[:60] or f"rule {index} of the file"
        with at(place):
            manuscript.rules.append(rule_from(rule, place))
            manuscript.rules[-1].comments = list(names(rule, "comments"))
            parents.append(get(rule, "parent", "").strip())
        if unknown := {name: value for name, value in rule.items() if name not in RULE_FIELDS | FROM_WORD and value}:
            manuscript.warn(place, say("These fields are not part of a rule."), json.dumps(unknown, ensure_ascii=False))
    addresses = {fold(address) for rule in manuscript.rules for address in (rule.content.number, rule.key)}
    if parents and all(parent and fold(parent) not in addresses for parent in parents):
        message = say("No rule's parent is in the file, so it is read as an excerpt, which moves and deletes nothing.")
        manuscript.warn("the file", message, ", ".join(dict.fromkeys(parents)))
        manuscript.extract, manuscript.unstated, parents = say("an excerpt"), {"parent"}, [""] * len(parents)
    manuscript.rules = link_parents(manuscript.rules, parents)
    for digest, image in get(data, "images", dict[str, Any]()).items():
        with at(f"picture {digest[:12]}"):
            picture = _decoded(get(image, "data", ""))
            if hashlib.sha256(picture).hexdigest() != digest:
                raise Refused(say("Its data has been altered. Export the book again."))
        manuscript.images[digest] = picture
    return manuscript


def _decoded(data: str) -> bytes:
    try:
        return base64.b64decode(data)
    except ValueError:
        raise Refused(say("Its data is not Base64.")) from None
