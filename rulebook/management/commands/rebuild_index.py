from typing import Any

from rulebook.management.base import PlainCommand
from rulebook.search.index import rebuild_index


class Command(PlainCommand):
    help = "Makes the search index anew from the published editions."

    def handle(self, **options: Any) -> None:
        rebuild_index()
        self.stdout.write("The search index is rebuilt.")
