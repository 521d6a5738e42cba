"""The rules of a Word file that Lineside wrote, taken from what it shows, in the shape of the JSON format."""

import re
from dataclasses import dataclass, field
from hashlib import sha256
from itertools import takewhile
from typing import Any

from rulebook.content import IMAGE_ADDRESS
from rulebook.importing.blocks import Document, Remark
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.stated.fields import at
from rulebook.importing.word import house_style as house
from rulebook.importing.word.memo import Memo
from rulebook.importing.word.own_layout import in_the_books_order, with_whole_tables
from rulebook.importing.word.own_text import text_blocks
from rulebook.importing.word.pieces import Paragraph, Piece, Table, paragraphs_in, words_of
from rulebook.importing.wording import split_roles
from rulebook.languages.proofing_tags import proofing_tag
from rulebook.languages.saying import say
from rulebook.refusals import Refused
from rulebook.text.runs import words_in

RANKED = re.compile(rf"{house.PREFIX}(?:number|heading) (\d\d?)")
COVER = {"title": "title", f"{house.PREFIX}issuer": "issuer", f"{house.PREFIX}caution": "caution"}
FRONT_ROLES = ("logo", "cover line", "fact", "notice", "small print", "contents", "remark")
FRONT = {"subtitle", *(house.PREFIX + name for name in FRONT_ROLES)}
KINDS = {label: kind for kind, label in house.KIND_LABELS.items()}
SYMBOLS = {label: symbol for symbol, label in house.SYMBOLS.items()}


@dataclass(eq=False)
class Shown:
    """A rule as the document shows it."""

    place: str
    depth: int
    number: str = ""
    kind: str = ""
    title: str = ""
    symbol: str = ""
    roles: list[str] = field(default_factory=list)
    body: list[Piece] = field(default_factory=list)
    changes: list[dict[str, str]] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)

    @property
    def is_local(self) -> bool:
        return any(isinstance(piece, Paragraph) and _role_of(piece) == "local" for piece in self.body)


def is_own_export(pieces: list[Piece]) -> bool:
    """A row or two pasted into another document does not make it one."""
    rows = sum(_is_rule_row(row) for piece in pieces if isinstance(piece, Table) for row in piece.rows)
    loose = [piece for piece in pieces if isinstance(piece, Paragraph) and not (piece.rank or piece.is_blank)]
    return any(_role_of(piece) == "fact" for piece in loose) or rows > sum(not piece.is_contents for piece in loose)


class OwnExport:
    def __init__(self, document: Document, memo: Memo) -> None:
        self.document, self.memo = document, memo
        self.rules: list[Shown] = []
        self.labels = house.Labels(memo.labels, document.language)
        tags = (memo.language, document.language.partition("-")[0])
        document.language = next((tag for tag in tags if proofing_tag(tag) == document.language), document.language)
        self.book = {"language": document.language, "time_zone": memo.time_zone}
        self.facts: dict[str, str] = {}

    def read(self, pieces: list[Piece]) -> dict[str, Any]:
        front: list[Piece] = []
        self._restore_pictures(pieces)
        for piece in pieces:
            if isinstance(piece, Table) and any(map(_is_rule_row, piece.rows)):
                for row in piece.rows:
                    self._row(row)
            elif isinstance(piece, Paragraph) and (piece.is_contents or piece.style in (*COVER, *FRONT)):
                self._cover(piece)
                front.append(piece)
            elif isinstance(piece, Paragraph) and (piece.rank or RANKED.fullmatch(piece.style)):
                self._heading(piece)
            elif words := words_of([piece]) or any(not each.is_blank for each in paragraphs_in([piece])):
                self._loose(piece, str(words))
        self._remark("info", "the cover", say("The cover and the contents list make no rules."), words_of(front))
        for comment in _comments(front):
            self._remark("info", "the cover", say("This comment belongs to no rule."), comment)
        self.rules = in_the_books_order(self.rules, self.memo.exported)
        stated = self._stated()
        used = set(IMAGE_ADDRESS.findall(str(stated["rules"])))  # and not the logo
        self.document.images = {digest: data for digest, data in self.document.images.items() if digest in used}
        return stated

    def _restore_pictures(self, pieces: list[Piece]) -> None:
        """A picture that was only turned or converted for Word is not a new one."""
        digests = {shown: sha256(data).hexdigest() for shown, data in self.memo.originals.items()}
        self.document.images |= {digests[shown]: data for shown, data in self.memo.originals.items()}
        for paragraph in paragraphs_in(pieces) if digests else ():
            paragraph.runs = [run._replace(image=digests.get(run.image, run.image)) for run in paragraph.runs]

    def _cover(self, paragraph: Paragraph) -> None:
        if paragraph.style in COVER:
            self.book[COVER[paragraph.style]] = paragraph.words
        elif _role_of(paragraph) == "notice":
            self.facts["notice"] = paragraph.words
        elif _role_of(paragraph) == "fact":
            name, _, fact = words_in(paragraph.runs).partition("\t")
            self.facts[self.labels.fact(name)] = fact.strip()

    def _heading(self, paragraph: Paragraph) -> None:
        number, tab, title = words_in(paragraph.runs).partition("\t")
        if not tab:
            typed = split_number(paragraph.words)
            number, title = (typed.text, typed.rest) if typed else (paragraph.marker.rstrip("."), paragraph.words)
            if not (number or title):
                return
        ranked = RANKED.fullmatch(paragraph.style)
        depth = (int(ranked[1]) if ranked else paragraph.rank) - 1
        rule = Shown(paragraph.place, depth, number.strip(), "heading", " ".join(title.split()))
        rule.body, rule.comments = list(paragraph.asides), _comments([paragraph])
        if pictures := [run for run in paragraph.runs if run.image]:
            rule.body.insert(0, Paragraph(paragraph.place, runs=pictures))
        self.rules.append(rule)

    def _loose(self, piece: Piece, words: str) -> None:
        message = say("This stands outside the rows of rules, and was made a rule without a number.")
        self._remark("warning", piece.place, message, words)
        self.rules.append(Shown(piece.place, self._next_depth(), body=[piece], comments=_comments([piece])))

    def _row(self, row: list[list[Piece]]) -> None:
        margin = list(paragraphs_in(row[0])) if len(row) > 1 else []
        body = [piece for cell in row[bool(margin) :] for piece in cell]
        first = next(paragraphs_in([*margin, *body]), None)
        if first is None or all(each.is_blank for each in paragraphs_in([*margin, *body])):
            return
        ranked, typed = RANKED.fullmatch(first.style), split_number(first.words)
        if margin and (ranked or (typed and not typed.rest and _role_of(first) != "role")):
            depth = int(ranked[1]) - 1 if ranked else self._next_depth()
            self.rules.append(Shown(first.place, depth, margin.pop(0).words))
        elif not self.rules:
            self.rules.append(Shown(first.place, 0))
        rule = self.rules[-1]
        rule.comments += _comments([piece for cell in row for piece in cell])
        with at(first.place, rule.number or say("no number")):
            for label in margin:
                self._label(rule, label)
            body = with_whole_tables(body)
            if body and isinstance(body[0], Paragraph) and _is_caption(body[0]) and not ranked:
                note = takewhile(lambda piece: isinstance(piece, Table) or _role_of(piece) != "redline", body[1:])
                day = self.labels.day_of_change(body[0].words)
                rule.changes.append({"date": day, "note": self.memo.text(list(text_blocks(note)))})
            else:
                rule.body += body

    def _label(self, rule: Shown, label: Paragraph) -> None:
        words, role = label.words, _role_of(label)
        meaning = self.labels.meaning(words, (*KINDS, *SYMBOLS))
        if not words or role == "remark":
            return
        if words in self.memo.roles and role == "role":
            rule.roles.append(words)
        elif meaning in KINDS:
            rule.kind = KINDS[meaning]
        elif meaning:
            rule.symbol = SYMBOLS[meaning]
        elif role in ("kind", "symbol"):
            known = self.labels.listed((*KINDS, *SYMBOLS))
            raise Refused(
                say(
                    "“%(words)s” is none of %(known)s. If it is a role, give it the style Lineside Role.",
                    words=words[:60],
                    known=known,
                )
            )
        else:
            rule.roles += split_roles(words)

    def _next_depth(self) -> int:
        return self.rules[-1].depth + (self.rules[-1].kind in ("heading", "procedure")) if self.rules else 0

    def _stated(self) -> dict[str, Any]:
        rules: list[dict[str, Any]] = []
        above: list[tuple[int, dict[str, Any]]] = []
        for shown in self.rules:
            while above and above[-1][0] >= shown.depth:
                above.pop()
            with at(shown.place, shown.number or say("no number")):
                rules.append(self._rule(shown, above[-1][1] if above else {}, len(rules)))
            above.append((shown.depth, rules[-1]))
        edited = {shown.place for shown, rule in zip(self.rules, rules, strict=True) if rule["key"][0] != "~"}
        self.document.remarks = [
            remark for remark in self.document.remarks if remark.about != "struck" or remark.place in edited
        ]
        facts = self.facts
        return {
            "book": self.book | {"code": facts.get(house.BOOK, "")},
            "edition": {"label": facts.get(house.EDITION), "valid_from": facts.get(house.VALID_FROM)}
            | {"fingerprint": self.memo.fingerprint, "notice": facts.get("notice")},
            "for_roles": say("a comparison of editions") if house.COMPARED in facts else facts.get(house.ROLES),
            "rules": rules,
        }

    def _rule(self, shown: Shown, parent: dict[str, Any], index: int) -> dict[str, Any]:
        title, local, body = shown.title, None, []
        for piece in shown.body:
            if isinstance(piece, Paragraph) and piece.words and _role_of(piece) == "title" and not title:
                title = piece.words
            elif isinstance(piece, Paragraph) and piece.words and _role_of(piece) == "local":
                local = self.labels.local(piece.words).as_json()
            else:
                body.append(piece)
        text, key = self.memo.rule(shown.number, title, list(text_blocks(body)))
        is_deleted = not key and bool(self.labels.meaning(words_of(body), [house.DELETED]))
        if is_deleted:
            text, key = self.memo.rule(shown.number, title, [])
        return {
            **{"number": shown.number, "title": title, "roles": shown.roles, "symbol": shown.symbol, "local": local},
            **{"text": text, "deleted": is_deleted, "changes": shown.changes},
            "kind": shown.kind or house.implied_kind(parent.get("kind", "")),
            "key": key or f"row {index}",  # enough for its children to name it by
            "parent": parent.get("key"),
            "place": shown.place,
            "comments": shown.comments,
        }

    def _remark(self, grade: Any, place: str, message: str, source: str) -> None:
        self.document.remarks.append(Remark(grade, place, message, source))


def _role_of(paragraph: Paragraph) -> str:
    return paragraph.style.removeprefix(house.PREFIX) if paragraph.style.startswith(house.PREFIX) else ""


def _is_caption(paragraph: Paragraph) -> bool:
    return bool(paragraph.words) and (_role_of(paragraph) == "change" or paragraph.words.startswith("Change per"))


def _is_rule_row(row: list[list[Piece]]) -> bool:
    first = row[0][0] if len(row) > 1 and row[0] else None
    return isinstance(first, Paragraph) and _role_of(first).partition(" ")[0] in (
        "number",
        "margin",
        "kind",
        "role",
        "symbol",
    )


def _comments(pieces: list[Piece]) -> list[str]:
    return [comment for paragraph in paragraphs_in(pieces) for comment in paragraph.comments]
