"""Bringing a database up to this release."""

from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from forms.loading import load_builtin_definitions
from lineside.groups import create_groups
from rulebook.refusals import Refused


def set_up() -> None:
    """Safe to repeat."""
    migrate()
    with transaction.atomic():
        create_groups()
        load_builtin_definitions()


def migrate() -> None:
    call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def require_set_up() -> None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise Refused("The database is not set up for this release. Run `lineside setup` first.")
