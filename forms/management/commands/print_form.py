from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from forms.catalogue import find_form
from forms.engine.data import DATA_CHARACTERS, read_data
from forms.paper.pdfs import blank_pdf, draft_pdf, pad_pdf
from rulebook.dates import parse_date
from rulebook.files.decoding import decode_and_tell, guess_in_words
from rulebook.management.base import PlainCommand


class Command(PlainCommand):
    help = "Prints a form as a PDF: blank, or filled in from --data and marked as not issued."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", help="the form, such as oi-1 or m40-telec-1")
        parser.add_argument("-o", "--output", required=True, metavar="FILE.pdf")
        parser.add_argument("--on", metavar="DATE", help="use the wording in force on that day; today by default")
        parser.add_argument("--encoding", help="of a --data file that is not Unicode, such as cp1250")
        what = parser.add_mutually_exclusive_group()
        what.add_argument("--data", metavar="FILE.json", help='values by field code, like {"A": "4711", "1.10": true}')
        what.add_argument("--fillable", action="store_true", help="a blank with fields to type in")
        what.add_argument("--copies", type=int, metavar="N", help="a pad of N blanks")

    def handle(self, *args: Any, **options: Any) -> None:
        version = find_form(options["code"], parse_date(options["on"]) if options["on"] else None, by=None)
        if options["data"] is not None:
            with Path(options["data"]).open("rb") as file:
                text, guessed = decode_and_tell(file.read(4 * DATA_CHARACTERS + 8), options["encoding"])
            if guessed:
                self.stderr.write(f"warning: {options['data']}: {guess_in_words(guessed)}")
            pdf = draft_pdf(version, read_data(text, options["data"]))
        elif options["copies"] is not None:
            pdf = pad_pdf(version, options["copies"])
        else:
            pdf = blank_pdf(version, options["fillable"])
        self.deliver(pdf, options["output"])
