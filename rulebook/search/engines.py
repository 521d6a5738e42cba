"""The index's tables and queries, in SQLite's FTS5 and in PostgreSQL. Both are given finished terms.

They never miss a version that matches, but PostgreSQL may propose a long one that has a phrase's words apart.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from django.db import connection

Phrase = tuple[str, ...]  # terms that stand next to each other
Wanted = Sequence[Sequence[Phrase]]  # one phrase of every group
Row = tuple[int, int, str, str]  # version id, book id, the title's terms, the text's terms

MARKS = "CREATE TABLE IF NOT EXISTS search_marks (edition_id bigint PRIMARY KEY, mark text NOT NULL)"
PLACES_KEPT = 255  # PostgreSQL forgets where a term stands after so many uses in one row


@dataclass(frozen=True)
class Engine:
    create: tuple[str, ...]
    store: Callable[[Sequence[Row]], None]
    select: str
    expression: Callable[[int, Wanted, bool], str]


def _store_in_sqlite(rows: Sequence[Row]) -> None:
    marked = [
        (version_id, _marked(title, book_id), _marked(text, book_id), _marked(title, book_id, in_title=True))
        for version_id, book_id, title, text in rows
    ]
    with connection.cursor() as cursor:
        cursor.executemany(
            "INSERT OR REPLACE INTO search_rules (rowid, title, body, title_only) VALUES (%s, %s, %s, %s)", marked
        )


def _sqlite_expression(book_id: int, wanted: Wanted, in_title: bool) -> str:
    # FTS5 reads "or" and "near" as syntax, so quote every term.
    def quoted(phrase: Phrase) -> str:
        return '"' + _marked(" ".join(phrase), book_id, in_title) + '"'

    groups = (" OR ".join(map(quoted, group)) for group in wanted)
    return " AND ".join(f"({group})" for group in groups)


def _marked(terms: str, book_id: int, in_title: bool = False) -> str:
    """Each term names its book and place: FTS5 would read every use of a word to filter by a column."""
    prefix = f"{'t' if in_title else ''}{book_id}_"
    return " ".join([prefix + term for term in terms.replace('"', " ").split()])


def _store_in_postgresql(rows: Sequence[Row]) -> None:
    """A title's terms go in again with "t0" before them: the index knows nothing of weights, so those would be slow."""
    given = [
        (version_id, book_id, _in_ascii(title), _in_ascii(text), " long_rule:1" if _is_long(title, text) else "")
        for version_id, book_id, title, text in rows
    ]
    with connection.cursor() as cursor:
        cursor.execute(
            """INSERT INTO search_rules
               SELECT id, to_tsvector('simple', title) || ('book_' || book || ':1' || flag)::tsvector
                          || to_tsvector('simple', regexp_replace(title, '(^| )', ' t0', 'g') || ' ' || body)
               FROM unnest(%s::bigint[], %s::bigint[], %s::text[], %s::text[], %s::text[])
                    AS given (id, book, title, body, flag)
               ON CONFLICT (id) DO UPDATE SET terms = excluded.terms""",
            [[row[column] for row in given] for column in range(5)],
        )
        cursor.execute("SELECT gin_clean_pending_list('search_rules_terms')")  # or every search would read that list
        if len(rows) > 1000:  # so that the planner knows the common words, and stops early for them
            cursor.execute("ANALYZE (SKIP_LOCKED) search_rules")


def _is_long(title: str, text: str) -> bool:
    return title.count(" ") + text.count(" ") + 2 > PLACES_KEPT


def _in_ascii(terms: str) -> str:
    """What PostgreSQL takes for a letter depends on the database's locale."""
    return terms if terms.isascii() else " ".join(map(_term_in_ascii, terms.split()))


@lru_cache(maxsize=50_000)
def _term_in_ascii(term: str) -> str:
    return term if term.isascii() else f"u0{term.encode().hex()}"


def _postgresql_expression(book_id: int, wanted: Wanted, in_title: bool) -> str:
    def quoted(term: str) -> str:
        return ("'t0" if in_title else "'") + _term_in_ascii(term).replace("\\", "").replace("'", "''") + "'"

    def together(phrase: Phrase) -> str:
        terms = list(map(quoted, phrase))
        return " <-> ".join(terms) + (f" | long_rule & {' & '.join(terms)}" if len(terms) > 1 else "")

    return " & ".join([f"book_{book_id}", *(f"({' | '.join(map(together, group))})" for group in wanted)])


ENGINES = {
    "sqlite": Engine(
        (
            """CREATE VIRTUAL TABLE IF NOT EXISTS search_rules
               USING fts5(title, body, title_only, columnsize=0, tokenize="ascii tokenchars '_'")""",
        ),
        _store_in_sqlite,
        "SELECT rowid FROM search_rules WHERE search_rules MATCH %s AND rowid > %s ORDER BY rowid LIMIT %s",
        _sqlite_expression,
    ),
    "postgresql": Engine(
        (
            "CREATE TABLE IF NOT EXISTS search_rules (id bigint PRIMARY KEY, terms tsvector NOT NULL)",
            "CREATE INDEX IF NOT EXISTS search_rules_terms ON search_rules USING gin (terms)",
        ),
        _store_in_postgresql,
        "SELECT id FROM search_rules WHERE terms @@ %s::tsquery AND id > %s ORDER BY id LIMIT %s",
        _postgresql_expression,
    ),
}


def create_tables() -> None:
    with connection.cursor() as cursor:
        for statement in (MARKS, *ENGINES[connection.vendor].create):
            cursor.execute(statement)


def store(rows: Sequence[Row]) -> None:
    ENGINES[connection.vendor].store(rows)


def matching_versions(book_id: int, wanted: Wanted, *, in_title: bool = False) -> Iterator[int]:
    """The ids of versions from any of the book's editions, fetched only as far as the caller reads."""
    engine = ENGINES[connection.vendor]
    expression, last, size = engine.expression(book_id, wanted, in_title), 0, 250
    while True:
        with connection.cursor() as cursor:
            cursor.execute(engine.select, [expression, last, size])
            ids = [row[0] for row in cursor.fetchall()]
        yield from ids
        if len(ids) < size:
            return
        last, size = ids[-1], size * 4
