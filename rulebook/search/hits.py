"""A rule that a search found, as the list of results shows it."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from rulebook import limits
from rulebook.outline import Entry
from rulebook.presenting import role_tags
from rulebook.reading import Reading
from rulebook.search.lines import as_one_line
from rulebook.search.phrases import Phrase
from rulebook.search.snippets import snippet
from rulebook.search.words import terms_in


@dataclass(frozen=True)
class Hit:
    reading: Reading
    entry: Entry
    wanted: Sequence[Phrase] = ()
    is_near: bool = False  # no match: it is only among the nearest
    lacking: tuple[str, ...] = ()  # the typed words that such a rule does not have

    @property
    def url(self) -> str:
        return self.reading.url(self.entry)

    @property
    def title(self) -> SafeString:
        return self._marked(self.entry.content.title, limits.TITLE_CHARACTERS)

    @property
    def snippet(self) -> SafeString:
        """A bare heading shows the definition or purpose that stands under it."""
        below = () if self.entry.content.text else self.reading.shown(self.reading.outline.children(self.entry)[:2])
        telling = (e for e in below if e.content.kind in ("definition", "purpose") and not e.content.local)
        return self._marked(as_one_line(next(telling, self.entry).content.text))

    @property
    def place(self) -> str:
        return " › ".join(e.content.title for e in self.reading.outline.ancestors(self.entry) if e.content.title)

    @property
    def html(self) -> SafeString:
        """Not a template, which took longer than the search."""
        content, book = self.entry.content, self.reading.book
        language = escape(book.language)
        lang = f'lang="{language}"'
        name = f' <span class="name" {lang}>{self.title}</span>' if content.title else ""
        number = f'<span class="number">{escape(book.code)} {escape(content.number)}</span>'
        lines = [f'<a href="{escape(self.url)}">{number}{name}</a>']
        lines += [f'<span class="role hue-{hue}">{escape(role)}</span>' for role, hue in role_tags(self.entry)]
        if content.local:
            lines.append(render_to_string("rulebook/local_label.html", {"local": content.local}))
        if self.is_near:
            lines.append(f'<p class="lacking">{self._what_it_lacks()}</p>')
        if content.deleted:
            lines.append(f'<p class="deleted-stub">{escape(_("Deleted"))}</p>')
        else:
            lines.append(f"<p {lang}>{self.snippet}</p>")
        lines.append(f'<p class="hint" {lang}>{escape(self.place)}</p>')
        opening = f'<li class="{"near" if self.is_near else "hit"}" data-language="{language}">'
        return mark_safe("\n".join([opening, *lines, "</li>"]))

    def _what_it_lacks(self) -> str:
        if not self.lacking:
            return escape(_("Not a match: the words are not together."))
        words = ", ".join(f"<bdi>{escape(word)}</bdi>" for word in self.lacking)
        return escape(_("Not a match. It lacks: {words}")).replace("{words}", words)

    def _marked(self, text: str, *length: int) -> SafeString:
        return snippet(text, self.wanted, terms_in(self.reading.book.language), *length)


def list_items(hits: Sequence[Hit]) -> SafeString:
    return mark_safe("".join(hit.html for hit in hits))
