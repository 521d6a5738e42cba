"""Which column and row of the old table is which of the new. A cell goes with its header and its row's label."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from rapidfuzz import fuzz

from rulebook.content import fold
from rulebook.redline.aligning import MOST_COMPARISONS, Pair, Piece, align, best_pairs, with_the_unpaired

Item = TypeVar("Item")
REWORDED = 60  # percent, from which one header may be another, reworded


class Grid(NamedTuple):
    rows: Sequence[Sequence[str]]
    has_header: bool

    def cell(self, row: int, column: int) -> str:
        return fold(self.rows[row][column]) if column < len(self.rows[row]) else ""

    def columns(self) -> list[list[str]]:
        rows = range(len(self.rows))
        return [[self.cell(row, column) for row in rows] for column in range(max(map(len, self.rows)))]


def with_tables_whole(blocks: Iterable[Item], goes_on: Callable[[Item, Item], bool]) -> Iterator[list[Item]]:
    """Each table's rows together, and every other block alone."""
    group: list[Item] = []
    for block in blocks:
        if group and not goes_on(group[-1], block):
            yield group
            group = []
        group.append(block)
    if group:
        yield group


def align_table(old: Grid, new: Grid) -> tuple[list[Pair], list[Pair]]:
    """The columns, and the rows."""
    olds, news = old.columns(), new.columns()
    kept = _kept_columns(olds, news, old.has_header and new.has_header)
    labels = _labels(olds[kept[0][0]], news[kept[0][1]]) if kept else set()
    pieces = (_rows(grid, [pair[side] for pair in kept], labels) for side, grid in enumerate((old, new)))
    return with_the_unpaired(kept, len(olds), len(news)), align(*pieces)


def _kept_columns(olds: list[list[str]], news: list[list[str]], are_headed: bool) -> list[tuple[int, int]]:
    """A column under quite another header is another column, unless all its cells are the same."""
    old_heads, new_heads = [column[0] for column in olds], [column[0] for column in news]
    is_rearranged = any(head in old_heads and old_heads[at : at + 1] != [head] for at, head in enumerate(new_heads))
    if old_heads == new_heads or (len(olds) == len(news) and not are_headed and not is_rearranged):
        return [(column, column) for column in range(len(olds))]
    if len(olds) * len(news) > MOST_COMPARISONS:
        return []
    old_cells, new_cells = ([Counter(column[are_headed:]) for column in side] for side in (olds, news))

    def gain(i: int, j: int) -> float:
        shared = (old_cells[i] & new_cells[j]).total() / (max(old_cells[i].total(), new_cells[j].total()) or 1)
        if old_heads[i] == new_heads[j]:
            return 3 + shared
        if not are_headed:
            return shared + 0.01
        if old_heads[i] in new_heads or new_heads[j] in old_heads:
            return 0
        likeness = fuzz.token_set_ratio(old_heads[i], new_heads[j])
        is_same = likeness >= REWORDED or olds[i][1:] == news[j][1:] or (i == j == 0 and shared > 0)
        return is_same * (0.01 + likeness / 100 + shared)

    return best_pairs(range(len(olds)), range(len(news)), gain)


def _labels(old: list[str], new: list[str]) -> set[str]:
    """The first cells that name one row in each table. A mere count of the rows names none."""
    if [label.rstrip(".)") for label in new[1:]] in ([str(n + start) for n in range(len(new) - 1)] for start in (1, 2)):
        return set()
    return {label for label, count in Counter(old).items() if label and count == 1} & {
        label for label, count in Counter(new).items() if count == 1
    }


def _rows(grid: Grid, columns: list[int], labels: set[str]) -> list[Piece]:
    pieces = []
    for row in range(len(grid.rows)):
        cells = [grid.cell(row, column) for column in columns]
        if grid.has_header and not row:
            pieces.append(Piece("header", "header"))
        elif cells and cells[0] in labels:
            pieces.append(Piece(("label", cells[0]), "label"))
        else:
            pieces.append(Piece("row", "\t".join(cells)))
    return pieces
