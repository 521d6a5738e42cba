"""Paper speaks the book's language, whoever asks for it."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.utils import translation

from rulebook.languages.offered import offered
from rulebook.languages.retelling import for_reader, reason_of
from rulebook.refusals import Refused


@contextmanager
def in_language(tag: str) -> Iterator[None]:
    """English if Lineside does not come in that language. A refusal is for whoever asked, so it is said in theirs."""
    try:
        with translation.override(offered(tag) or settings.LANGUAGE_CODE):
            yield
    except Refused as refusal:
        refusal.args = (for_reader(reason_of(refusal)),)
        raise
