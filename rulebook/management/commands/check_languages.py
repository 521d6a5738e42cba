from typing import Any

from rulebook.checks.coverage import checks_lacking
from rulebook.languages.files import languages
from rulebook.management.base import PlainCommand

ABILITIES = {"notices": "notices", "forms": "dictation"}


class Command(PlainCommand):
    help = "Reads every language's file, and says what Lineside cannot do in each. A malformed file is refused."

    def handle(self, *args: Any, **options: Any) -> None:
        whole = {code: dict(file) for code, file in languages().items()}
        for code, file in whole.items():
            lacking = [*checks_lacking(code), *(name for key, name in ABILITIES.items() if key not in file)]
            self.stdout.write(f"{code} {file['name']}: {'lacks ' + ', '.join(lacking) if lacking else 'complete'}")
