"""An edition's rules in reading order. It knows nothing of the database, and is never changed once built."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field

from rulebook.content import TITLED_KINDS, ChangeMark, Content, fold


@dataclass(slots=True, eq=False)
class Entry:
    """A rule as it stands in one edition."""

    rule_id: int
    content: Content
    parent_id: int | None = None
    position: str = ""  # orders siblings
    key: str = ""  # the permanent address of a rule that has no number of its own: "~definitions"
    role_ids: tuple[int, ...] = ()  # empty: for everyone
    version_id: int = 0
    edition_id: int = 0  # the edition that wrote this version
    supplements_id: int | None = None  # the rule that a local instruction belongs beside
    changes: tuple[ChangeMark, ...] = ()  # every "Change per" date so far, oldest first
    former_numbers: tuple[str, ...] = ()
    # Set by the outline:
    address: str = field(default="", init=False)  # the number, or the key if the number is empty or taken
    depth: int = field(default=0, init=False)
    index: int = field(default=0, init=False)
    end: int = field(default=0, init=False)  # the index after its last descendant

    def is_for(self, role_ids: Collection[int]) -> bool:
        return not role_ids or not self.role_ids or any(role in role_ids for role in self.role_ids)


class Outline:
    def __init__(self, entries: Iterable[Entry], mismatches: tuple[str, ...] = ()) -> None:
        self.mismatches = mismatches  # what it was built from that does not match its seal
        self.by_id = {entry.rule_id: entry for entry in entries}
        self.entries: list[Entry] = []
        self._children: dict[int | None, list[Entry]] = defaultdict(list)
        self._addresses: dict[str, Entry] = {}
        self._repeats: dict[str, list[Entry]] = defaultdict(list)
        self._arrange()
        self._address()

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.entries)

    def __len__(self) -> int:
        return len(self.entries)

    def find(self, address: str) -> Entry | None:
        """The rule with this number or key; failing that, the rule that once had the number."""
        return self._addresses.get(address) or self._addresses.get(fold(address))

    def numbered(self, number: str) -> list[Entry]:
        """Real books repeat a number now and then."""
        first = self._addresses.get(number)
        return [first, *self._repeats.get(number, [])] if first else []

    def children(self, entry: Entry | None) -> list[Entry]:
        return self._children.get(entry.rule_id if entry else None, [])

    def parent(self, entry: Entry) -> Entry | None:
        return self.by_id[entry.parent_id] if entry.depth and entry.parent_id is not None else None

    def ancestors(self, entry: Entry) -> list[Entry]:
        """From the top of the book down to the parent."""
        parent = self.parent(entry)
        return [*self.ancestors(parent), parent] if parent else []

    def subtree(self, entry: Entry) -> list[Entry]:
        return self.entries[entry.index : entry.end]

    def chapters(self) -> list[list[Entry]]:
        """Each top-level heading with all below it; a run of loose top-level rules is a chapter too."""
        chapters: list[list[Entry]] = []
        for top in self.children(None):
            if top.content.kind in TITLED_KINDS or not chapters or chapters[-1][0].content.kind in TITLED_KINDS:
                chapters.append([])
            chapters[-1].extend(self.subtree(top))
        return chapters

    def for_roles(self, entries: Iterable[Entry], role_ids: Collection[int]) -> list[Entry]:
        """Those of `entries` that these roles read: their own rules, everyone's, and whatever stands above those."""
        return [
            entry for entry in entries if entry.is_for(role_ids) or any(e.is_for(role_ids) for e in self.subtree(entry))
        ]

    def _arrange(self) -> None:
        ordered = sorted(self.by_id.values(), key=lambda entry: (entry.position, entry.rule_id))
        for entry in ordered:
            # Rival drafts can leave a rule without its parent, or in a ring. It stays in sight, at the top level.
            self._children[entry.parent_id if self._can_hang(entry) else None].append(entry)
        for top in self.children(None):
            self._place(top, 0)

    def _can_hang(self, entry: Entry) -> bool:
        seen: set[int] = set()
        above = entry.parent_id
        while above is not None and above in self.by_id and above not in seen:
            seen.add(above)
            above = self.by_id[above].parent_id
        return bool(seen) and entry.rule_id not in seen

    def _place(self, entry: Entry, depth: int) -> None:
        entry.depth, entry.index = depth, len(self.entries)
        self.entries.append(entry)
        for child in self.children(entry):
            self._place(child, depth + 1)
        entry.end = len(self.entries)

    def _address(self) -> None:
        # A live rule has the first claim to a number that it shares with a "Deleted" stub.
        for entry in sorted(self.entries, key=lambda entry: entry.content.deleted):
            number = entry.content.number
            if number and number in self._addresses:
                self._repeats[number].append(entry)
            entry.address = number if number and number not in self._addresses else entry.key
            self._addresses[entry.address] = self._addresses[entry.key] = entry
        for entry in self.entries:
            self._addresses.setdefault(fold(entry.address), entry)
        for entry in self.entries:
            for number in entry.former_numbers:
                self._addresses.setdefault(fold(number), entry)
        self._addresses.pop("", None)
