"""Commi that are only numbered items in an article's text. They are rules while an act is carried out on them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count, pairwise
from textwrap import indent

from fractional_indexing import generate_n_keys_between

from rulebook.content import Content
from rulebook.notices.targets import COUNT, last_part, text_holder
from rulebook.outline import Entry, Outline

ITEM = re.compile(rf"^(?P<opener>\(?)(?P<count>{COUNT})(?P<closer>\\?[.)]) +", re.MULTILINE)


@dataclass(frozen=True, slots=True)
class _Divided:
    article: Entry
    holder: Entry  # the article, or the text without a number under it
    items: list[re.Match[str]]
    sources: dict[int, tuple[str, str]]  # by rule id: a comma's text, and the comma as it was typed


class InlineCommi:
    def __init__(self, outline: Outline, articles: Iterable[Entry]) -> None:
        self.divided: list[_Divided] = []
        entries = {entry.rule_id: replace(entry) for entry in outline}
        ids = count(max(entries, default=0) + 1)
        for article in articles:
            holder = text_holder(outline, article)
            items = _items(holder.content.text)
            if not items or any(e is not holder and not e.content.deleted for e in outline.subtree(article)[1:]):
                continue
            divided, text = _Divided(article, holder, items, {}), holder.content.text
            ends = [*(item.start() for item in items[1:]), len(text)]
            for item, end, position in zip(items, ends, generate_n_keys_between(None, None, len(items)), strict=True):
                body = re.sub(r"(?m)^ {2,3}(?! )|^  ", "", text[item.end() : end].strip())
                comma = Entry(next(ids), Content(f"{article.content.number}.{item['count']}", text=body))
                entries[comma.rule_id] = replace(comma, parent_id=article.rule_id, position=position)
                divided.sources[comma.rule_id] = body, text[item.start() : end].strip()
            del entries[holder.rule_id]
            entries[article.rule_id] = replace(article, content=replace(article.content, text=""))
            self.divided.append(divided)
        self.outline = Outline(entries.values())

    def rejoined(self, touched: list[Entry]) -> list[Entry]:
        """The rules that the act touched, with the commi back in their articles' texts."""
        result = {entry.rule_id: entry for entry in touched}
        amended = Outline(
            {**{e.rule_id: replace(e) for e in self.outline}, **{e.rule_id: replace(e) for e in touched}}.values()
        )
        for divided in self.divided:
            article, holder = amended.by_id[divided.article.rule_id], divided.holder
            commi = amended.children(article)
            commi = [comma for comma in commi if comma.rule_id in divided.sources or comma.rule_id < 0]
            for comma in commi:
                result.pop(comma.rule_id, None)
            typed = [_typed(comma, divided) for comma in commi if not comma.content.deleted]
            is_tight = "\n\n" not in holder.content.text + " ".join(typed)
            text = "\n\n".join(filter(None, [article.content.text, ("\n" if is_tight else "\n\n").join(typed)]))
            if holder is divided.article:
                result[holder.rule_id] = replace(article, content=replace(article.content, text=text))
                continue
            if article.rule_id in result:
                result[article.rule_id] = replace(article, content=replace(article.content, text=""))
            result[holder.rule_id] = replace(holder, content=replace(holder.content, text=text, deleted=not text))
        return list(result.values())


def _items(text: str) -> list[re.Match[str]]:
    """None unless the text is nothing but commi: a list that words lead into, or that starts again, is no such."""
    items = list(ITEM.finditer(text))
    counts = [int(re.split(r"\D", item["count"])[0]) for item in items]
    is_one_run = all(a <= b for a, b in pairwise(counts)) and len({item["count"] for item in items}) == len(items)
    return items if items and items[0].start() == 0 and is_one_run else []


def _typed(comma: Entry, divided: _Divided) -> str:
    text, first = comma.content.text, divided.items[0]
    old, source = divided.sources.get(comma.rule_id, (None, ""))
    if text == old:
        return source
    is_flush = bool(re.search(r"\n\S", source))
    body = text if is_flush else indent(text, "  ").lstrip()
    return f"{first['opener']}{last_part(comma.content.number)}{first['closer']} {body}"
