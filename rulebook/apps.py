from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.models.signals import post_migrate

from rulebook.search.engines import create_tables


class RulebookConfig(AppConfig):
    name = "rulebook"

    def ready(self) -> None:
        post_migrate.connect(_create_search_tables, sender=self)
        post_migrate.connect(_index_seals, sender=self)


def _create_search_tables(**signal: Any) -> None:
    """They differ between databases and hold only what can be worked out again, so they are not models."""
    create_tables()


def _index_seals(**signal: Any) -> None:
    """A restore ends with a migration too, and no backup holds this index."""
    from rulebook.integrity.index import catch_up

    if "rulebook_sealedrow" in connection.introspection.table_names():
        catch_up()
