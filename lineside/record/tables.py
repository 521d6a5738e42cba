"""Copies rows out of and into the database, whatever its models and whichever release it is migrated to."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, models
from django.db.migrations.loader import MigrationLoader

from lineside.record.backup_file import Table
from rulebook.refusals import Refused

Model = type[models.Model]
Migration = tuple[str, str]

# Apps whose rows matter only for an hour. Our own models that can be made again say `DERIVED = True`.
LEFT_OUT = {"axes", "sessions", "django_tasks_database"}


def applied_migrations() -> list[Migration]:
    return sorted(key for key in MigrationLoader(connection).applied_migrations if key[0] not in LEFT_OUT)


def stored_models() -> list[Model]:
    """As the applied migrations describe them, so without the guards and the history of the application's own."""
    loader = MigrationLoader(connection)
    if unknown := [key for key in applied_migrations() if key not in loader.disk_migrations]:
        raise Refused(f"The database belongs to a later release of Lineside: it has {'.'.join(unknown[0])}.")
    applied = [key for key in loader.applied_migrations if key in loader.graph.nodes]
    found = loader.project_state(applied).apps.get_models(include_auto_created=True)
    return sorted((model for model in found if not model._meta.proxy), key=lambda model: model._meta.label_lower)


def dump_tables() -> Iterator[Table]:
    derived = {model._meta.label_lower for model in apps.get_models() if getattr(model, "DERIVED", False)}
    for model in stored_models():
        if not (LEFT_OUT | derived) & {model._meta.app_label, model._meta.label_lower}:
            fields = model._meta.concrete_fields
            columns = [field.attname for field in fields]
            chunk = 20 if any(isinstance(field, models.BinaryField) for field in fields) else 2000
            rows = model._base_manager.order_by("pk").values_list(*columns).iterator(chunk)
            yield Table(model._meta.label_lower, columns, _last_id(model), rows)


def replace_tables(tables: Iterable[Table]) -> None:
    """Call it in a transaction."""
    by_label = {model._meta.label_lower: model for model in stored_models()}
    last_ids = {}
    with connection.cursor() as cursor:
        for statement in connection.ops.sql_flush(no_style(), [model._meta.db_table for model in by_label.values()]):
            cursor.execute(statement)
    for table in tables:
        model = by_label.get(table.model)
        if not model or set(table.columns) != {field.attname for field in model._meta.concrete_fields}:
            raise Refused(f"The backup's table {table.model} does not fit the migrations that the backup names.")
        _insert(model, table)
        last_ids[model] = table.last_id
    connection.check_constraints()
    for model, last_id in last_ids.items():
        if last_id > _last_id(model):  # never lowered: PostgreSQL would not undo that on a failure
            _set_last_id(model, last_id)


def _insert(model: Model, table: Table) -> None:
    by_name: dict[str, Any] = {field.attname: field for field in model._meta.concrete_fields}
    fields, quote = [by_name[name] for name in table.columns], connection.ops.quote_name
    names, places = ", ".join(quote(field.column) for field in fields), ", ".join(["%s"] * len(fields))
    with connection.cursor() as cursor:
        database = cursor.db
        rows = [
            [field.get_db_prep_save(field.to_python(value), database) for field, value in zip(fields, row, strict=True)]
            for row in table.rows
        ]
        cursor.executemany(f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES ({places})", rows)


def _last_id(model: Model) -> int:
    if not (key := model._meta.auto_field):
        return 0
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(query, [model._meta.db_table, key.column])
        else:
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        return int(cursor.fetchone()[0] or 0)


def _set_last_id(model: Model, last_id: int) -> None:
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [table, model._meta.pk.column, last_id])
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last_id])
