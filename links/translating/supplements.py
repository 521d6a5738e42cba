"""A late notice or a local instruction holds in every language, so it stands beside its rule in each."""

from links.books import by_id, has_other_languages, library, links_of, original_id
from links.models import Link
from links.translating.pairing import translated_in, untranslated
from rulebook.content import fold
from rulebook.editions import outline_of
from rulebook.outline import Entry
from rulebook.reading import Reading


class Places:
    """Where one reading sets the instructions that were written for its book in another language."""

    def __init__(self, reading: Reading) -> None:
        shelf, outline = reading.shelf, reading.outline
        family, books = original_id(shelf) or shelf.book.pk, by_id([shelf, *reading.other_shelves])
        books = books if reading.other_shelves and family in books else library()
        translations = (each for each in books.values() if original_id(each) == family)
        links = (link for each in translations for link in links_of(each) if link.kind == Link.Kind.TRANSLATES)
        self.sources = {link.rule_id: link.source_id for link in links}
        self.code, self.own, self.original = books[family].book.code, outline.by_id, outline
        self.after: dict[int, Entry] = {}  # where the reader is shown a rule that is not translated
        if original_id(shelf):
            self.own = translated_in(shelf, outline)
            stubs = {self.sources[e.rule_id]: e for e in outline if e.content.deleted and e.rule_id in self.sources}
            self.after = stubs
            if edition := books[family].in_force(reading.day):
                self.original = outline_of(edition)
                missing = untranslated(shelf, outline, self.original).items()
                self.after = stubs | {each.rule_id: outline.by_id[own] for own, rules in missing for each in rules}

    def of(self, instruction: Entry) -> Entry | None:
        local, rule_id = instruction.content.local, instruction.supplements_id
        if not local or self._is_here_already(instruction):
            return None
        if not rule_id and fold(local.book) == fold(self.code) and (named := self.original.find(local.number)):
            rule_id = named.rule_id
        source_id = self.sources.get(rule_id, rule_id or 0)
        return self.own.get(source_id) or self.after.get(source_id)

    def _is_here_already(self, instruction: Entry) -> bool:
        """Only the original's is to be relied on, and its translation stands for it while they hold alike."""
        own = self.own.get(self.sources.get(instruction.rule_id, instruction.rule_id))
        if instruction.rule_id in self.sources:
            return own is not instruction
        ours, theirs = own and own.content.local, instruction.content.local
        if not (own and ours and theirs) or own is instruction:
            return False
        return (ours.areas, ours.period, set(own.role_ids)) == (theirs.areas, theirs.period, set(instruction.role_ids))


def supplemented_in_translation(reading: Reading, instruction: Entry) -> Entry | None:
    if not has_other_languages(reading.shelf):
        return None
    if "translation_places" not in vars(reading):
        vars(reading)["translation_places"] = Places(reading)
    places: Places = vars(reading)["translation_places"]
    return places.of(instruction)
