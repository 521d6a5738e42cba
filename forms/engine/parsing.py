"""Turns a definition into a Form, or refuses it with the line at fault."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from forms.engine import definition
from forms.engine.adapting import renumbered, without
from forms.engine.conditions import Condition, Term, read_term
from forms.engine.definition import FIELD_CODE, PLACEHOLDER, Blank, Conduct, Constraint, Form, Formula, Item, Point
from forms.engine.source import as_flag, as_list, as_mapping, as_one_of, as_text, as_texts, refusal
from forms.engine.wording import text_problem
from rulebook.languages.saying import say

FORM_KEYS = (
    *("code", "kind", "language", "number", "title", "subject", "situations", "delivery", "mentions", "revokes"),
    *("head", "body", "foot", "constraints", "notes", "guide", "wording"),
    *("effect", "effect_when", "settles", "may_revoke", "hide", "renumbered_from", "builtin_wording"),
)
ITEM_KEYS = ("tick", "line", "heading", "text", "blanks", "when", "unless", "preset", "spare", "for_issuer")
BLANK_KEYS = (
    *("type", "label", "optional", "printed", "current", "role"),
    *("least", "most", "usual", "lines", "choices", "also", "compute"),
)
MOST_ITEMS, MOST_BLANKS, MOST_CONSTRAINTS = 100, 200, 200
KEY = r"[A-Za-z0-9][A-Za-z0-9_.-]{0,39}"
NUMBER = re.compile(r"-?\d{1,9}(?:\.\d{1,9})?")
ROLE_TYPES = {"date": "date", "time": "time", "train": "train", "receiver_number": "dispatch"}


def parse_definition(content: dict[str, Any]) -> Form:
    return _Parser().form(as_mapping(content, say("a definition"), FORM_KEYS))


def _matching(value: Any, what: str, pattern: str, advice: str) -> str:
    if not re.fullmatch(pattern, as_text(value, what)):
        raise refusal(
            value, say("%(what)s cannot be “%(value)s”. %(advice)s", what=what, value=value[:60], advice=advice)
        )
    return str(value)


def _key(value: Any) -> str:
    return _matching(value, say("a key"), KEY, say("Use at most 40 letters, digits, dots, hyphens and underscores."))


def _whole(table: dict[str, Any], key: str) -> int | None:
    return int(_matching(table[key], key, r"-?\d{1,6}", say("Give a whole number."))) if key in table else None


class _Parser:
    """Takes the items in order. Conditions and formulas may speak only of the fields above them."""

    def __init__(self) -> None:
        self.wording: dict[str, str] = {}
        self.blanks: dict[str, Blank] = {}
        self.ticks: set[str] = set()
        self.taken: set[str] = set()

    def form(self, content: dict[str, Any]) -> Form:
        for key in ("code", "kind", "title", "body"):
            if not content.get(key):
                raise refusal(None, say("Line 1: the definition needs `%(key)s`.", key=key))
        for key in ("title", "subject", "situations", "delivery"):
            if key in content:
                self.word(key, content[key])
        head, body, foot = (
            tuple(self.item(entry) for entry in as_list(content.get(part, []), part))
            for part in ("head", "body", "foot")
        )
        for family, part in (("note", "notes"), ("guide", "guide")):
            for key, text in as_mapping(content.get(part, {}), part).items():
                self.word(f"{family}.{_key(key)}", text)
        constraints = as_list(content.get("constraints", []), "constraints")
        if len(head + body + foot) > MOST_ITEMS or len(self.blanks) > MOST_BLANKS or constraints[MOST_CONSTRAINTS:]:
            raise refusal(
                None,
                say(
                    "The limit is %(limit)s items, %(blanks)s blanks and as many constraints.",
                    limit=MOST_ITEMS,
                    blanks=MOST_BLANKS,
                ),
            )
        form = Form(
            _matching(content["code"], "code", r"[a-z][a-z0-9-]{1,39}", say("Use small letters, digits and hyphens.")),
            as_one_of(content["kind"], "kind", definition.KINDS),
            _matching(
                content.get("language", "en"), "language", r"[a-z]{2,3}(-[A-Za-z]{2,4})?", say("Write it like “it”.")
            ),
            _matching(content.get("number", ""), "number", r"([1-9]\d{0,2})?", say("Give a whole number.")),
            *(head, body, foot),
            constraints=tuple(map(self.constraint, constraints)),
            wording=self.wording,
            mentions=tuple(
                _matching(name, say("a mention"), r"\w.{2,99}", say("Give a name of 3 to 100 characters."))
                for name in as_texts(content.get("mentions", []), "mentions")
            ),
            revokes=tuple(map(str, as_texts(content.get("revokes", []), "revokes"))),
            conduct=self.conduct(content),
            has_builtin_wording=as_flag(content, "builtin_wording"),
        )
        if form.is_read_back and "number" not in form.roles:
            raise refusal(content["kind"], say("a form that is read back needs a blank with `role: number`."))
        if form.kind == "instruction" and "train" not in form.roles:
            raise refusal(content["kind"], say("an instruction needs a blank with `role: train`."))
        for key, text in as_mapping(content.get("wording", {}), "wording").items():
            if problem := text_problem(form, key, as_text(text, key)):
                raise refusal(text, problem)
            self.wording[str(key)] = str(text)
        if "renumbered_from" in content:
            form = renumbered(
                form, _matching(content["renumbered_from"], "renumbered_from", r"\d{1,3}", say("Give a whole number."))
            )
        return without(form, as_texts(content["hide"], "hide")) if content.get("hide") else form

    def conduct(self, content: dict[str, Any]) -> Conduct:
        return Conduct(
            as_one_of(content["effect"], "effect", definition.EFFECTS) if "effect" in content else "",
            Condition(self.terms(content, "effect_when")),
            tuple(map(self.point, as_list(content.get("settles", []), "settles"))),
            tuple(map(str, as_texts(content.get("may_revoke", []), "may_revoke"))),
        )

    def point(self, entry: Any) -> Point:
        table = as_mapping(entry, say("what a form settles"), ("topic", "as", "by", "at", "when", "unless"))
        self.only(table, ("as", "by"))
        if "topic" not in table:
            raise refusal(table, say("give the `topic` that this settles."))
        topic, answer = (str(as_text(table.get(key, ""), key)) for key in ("topic", "as"))
        by, at = (tuple(term.key for term in self.terms(table, key)) for key in ("by", "at"))
        return Point(topic, self.condition(table), answer, by, at)

    def word(self, key: str, text: Any, own: Mapping[str, Any] | None = None) -> None:
        """`own` are the item's blanks. Without it, the text can hold no blank at all."""
        if key in self.wording:
            raise refusal(text, say("“%(key)s” has two texts.", key=key))
        if not as_text(text, key).strip() or (key == "title" and len(text) > 100):
            raise refusal(text, say("“%(key)s” is empty, or too long.", key=key))
        for name in PLACEHOLDER.findall(text):
            if own is None or (name not in own and name not in self.blanks):
                raise refusal(
                    text,
                    say("“%(key)s” has the blank {%(name)s}, which is not among its `blanks`.", key=key, name=name),
                )
        self.wording[key] = text.strip()

    def claim(self, key: str, where: Any) -> None:
        if key.lower() in self.taken:
            raise refusal(where, say("the key “%(key)s” is used twice.", key=key))
        self.taken.add(key.lower())

    def item(self, entry: Any) -> Item:
        table = as_mapping(entry, say("an item"), ITEM_KEYS)
        sorts = [sort for sort in ("tick", "line", "heading") if sort in table]
        if len(sorts) != 1:
            raise refusal(table, say("an item begins with one of `tick`, `line` and `heading`, which gives its key."))
        key, has_tick = _key(table[sorts[0]]), "tick" in table
        self.claim(key, table[sorts[0]])
        condition, specs = self.condition(table), as_mapping(table.get("blanks", {}), "blanks")
        if "text" in table:
            self.word(key, table["text"], specs)
        elif sorts != ["line"] or not specs:
            raise refusal(table, say("“%(key)s” needs a `text`.", key=key))
        if has_tick:
            self.ticks.add(key)
        inline = PLACEHOLDER.findall(self.wording.get(key, "") if "text" in table else "")
        if any(inline.count(name) > 1 for name in specs):
            raise refusal(table["text"], say("“%(key)s” has one of its blanks twice.", key=key))
        blanks = tuple(self.blank(name, spec, key if has_tick else "", name in inline) for name, spec in specs.items())
        if "heading" in table and blanks:
            raise refusal(table, say("a heading has no blanks."))
        preset, spare, for_issuer = (as_flag(table, flag) for flag in ("preset", "spare", "for_issuer"))
        return Item(key, blanks, condition, has_tick, preset, spare, "heading" in table, for_issuer)

    def blank(self, name: Any, spec: Any, tick: str, is_inline: bool) -> Blank:
        table = as_mapping({"type": spec} if isinstance(spec, str) else spec, say("a blank"), BLANK_KEYS)
        key = f"{tick}.{_key(name)}" if tick and not FIELD_CODE.fullmatch(name) else _key(name)
        self.claim(key, name)
        role = as_one_of(table["role"], "role", definition.ROLES) if "role" in table else ""
        if role and any(other.role == role for other in self.blanks.values()):
            raise refusal(table["role"], say("two blanks have the role “%(role)s”.", role=role))
        choices = as_mapping(table.get("choices", {}), "choices")
        implied = "choice" if choices else "number" if "compute" in table else ROLE_TYPES.get(role, "text")
        kind = as_one_of(table.get("type", implied), "type", definition.TYPES)
        if (kind == "choice") != bool(choices) or ROLE_TYPES.get(role, kind) != kind:
            raise refusal(name, say("the type of “%(key)s” does not suit its choices or its role.", key=key))
        if role == "revokes" and kind != "identifier":
            raise refusal(name, say("the blank that revokes is of type `identifier`."))
        if "usual" in table and kind not in definition.NUMERIC_TYPES:
            raise refusal(name, say("only a speed, metres or a number has a `usual` limit."))
        label = table.get("label", name.replace("_", " "))
        if not is_inline:
            self.word(f"label.{key}", label, {})
        elif PLACEHOLDER.search(as_text(label, "label")):
            raise refusal(label, say("this label cannot hold a blank."))
        if role and "compute" in table:
            raise refusal(name, say("a blank has a role or is computed, not both."))
        for choice, text in choices.items():
            self.word(f"{key}.{_key(choice)}", text)
        blank = Blank(
            *(key, str(name), kind, str(as_text(label, "label")), is_inline),
            is_optional=as_flag(table, "optional") or kind == "signature",
            is_printed=as_flag(table, "printed", "true"),
            may_be_current=as_flag(table, "current"),
            role=role,
            least=_whole(table, "least"),
            most=_whole(table, "most"),
            usual=_whole(table, "usual"),
            lines=min(max(_whole(table, "lines") or 3, 1), 20),
            choices=tuple(map(str, choices)),
            aliases=tuple(map(_key, as_texts(table.get("also", []), "also"))),
        )
        formulas = tuple(self.formula(entry, blank) for entry in as_list(table.get("compute", []), "compute"))
        self.blanks[key] = replace(blank, formulas=formulas)
        return self.blanks[key]

    def formula(self, entry: Any, blank: Blank) -> Formula:
        table = as_mapping(entry, say("a formula"), (*definition.OPERATIONS, "divided_by", "when", "unless"))
        operation = self.only(table, definition.OPERATIONS)
        operands = as_texts(table[operation], operation)
        if not 0 < len(operands) <= (MOST_ITEMS if operation == "ticked" else 4):
            raise refusal(table, say("`%(operation)s` has too few or too many operands.", operation=operation))
        if (operation == "ticked") == (blank.type in definition.NUMERIC_TYPES):
            raise refusal(table, say("`ticked` gives a blank of type `identifier`; the other formulas give a number."))
        for operand in operands if operation != "ticked" else ():
            if not (self.is_numeric(operand) if operand in self.blanks else NUMBER.fullmatch(operand)):
                raise refusal(
                    operand,
                    say("“%(operand)s” is neither a number nor a numeric blank above this one.", operand=operand),
                )
        divisor = _matching(
            table.get("divided_by", "1"), "divided_by", rf"(?=.*[1-9]){NUMBER.pattern}", say("Give a number.")
        )
        return Formula(self.condition(table), operation, tuple(map(str, operands)), divisor)

    def constraint(self, entry: Any) -> Constraint:
        table = as_mapping(entry, say("a constraint"), (*definition.TESTS, "when", "unless", "because", "name"))
        test = self.only(table, definition.TESTS)
        if not (terms := self.terms(table, test)):
            raise refusal(table, say("`%(test)s` names no field.", test=test))
        because = str(as_text(table.get("because", ""), "because"))
        return Constraint(test, terms, self.condition(table), because, _key(table["name"]) if "name" in table else "")

    def only(self, table: dict[str, Any], keys: tuple[str, ...]) -> str:
        found = [key for key in keys if key in table]
        if len(found) != 1:
            raise refusal(table, say("give exactly one of: %(keys)s.", keys=", ".join(keys)))
        return found[0]

    def condition(self, table: dict[str, Any]) -> Condition:
        return Condition(self.terms(table, "when"), self.terms(table, "unless"))

    def terms(self, table: dict[str, Any], key: str) -> tuple[Term, ...]:
        return tuple(map(self.term, as_texts(table.get(key, []), key)))

    def term(self, text: str) -> Term:
        term = read_term(text)
        if term is None:
            raise refusal(
                text,
                say("“%(text)s” is not a condition. Write `key`, `key=choice`, `key>10` or `key<10`.", text=text[:60]),
            )
        if term.key not in self.blanks and term.key not in self.ticks:
            raise refusal(text, say("there is no tick or blank “%(key)s” above this line.", key=term.key))
        if term.operator == "=" and term.operand not in getattr(self.blanks.get(term.key), "choices", ()):
            raise refusal(text, say("“%(operand)s” is not a choice of “%(key)s”.", operand=term.operand, key=term.key))
        if term.operator in ("<", ">") and not self.is_numeric(term.key):
            raise refusal(text, say("“%(key)s” is not a number.", key=term.key))
        return term

    def is_numeric(self, key: str) -> bool:
        blank = self.blanks.get(key)
        return blank is not None and blank.type in definition.NUMERIC_TYPES and not blank.may_be_current
