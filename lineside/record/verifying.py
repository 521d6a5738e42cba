"""Checks the record against the digest chain, and the chain against itself."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from django.apps import apps
from django.core.exceptions import ObjectDoesNotExist
from django.db.models import Q

from lineside.record.snapshot import snapshot
from rulebook.models import EditionEvent, Image, Seal
from rulebook.models.permanence import Permanent
from rulebook.refusals import Refused
from rulebook.sealing import link_after, row_digest, row_name

# A row must have a seal once it is permanent. These are permanent from the start, but sealed only on publication.
SEALED_WHEN: dict[type[Permanent], Q] = {
    Image: Q(published_in__isnull=False),
    EditionEvent: Q(edition__state="published"),
}


@dataclass
class Verdict:
    problems: list[str] = field(default_factory=list)
    seals: int = 0
    rows: int = 0
    head: str = "0:"  # the last seal's number and link


def verify_record(earlier_head: str | None = None) -> Verdict:
    """Only a head that was kept elsewhere can show that the chain was cut short or written anew."""
    verdict = Verdict()
    with snapshot():
        sealed = _follow_chain(verdict)
        verdict.rows = len(sealed)
        for model in apps.get_models():
            if issubclass(model, Permanent) and model.SEALED:
                verdict.problems += _check_rows(model, sealed)
        verdict.problems += [f"{_describe_removed(name)} has been removed." for name in sealed]
        if earlier_head is not None:
            verdict.problems += _check_head(earlier_head)
    return verdict


def _follow_chain(verdict: Verdict) -> dict[str, str]:
    """Returns the digest that each row must have."""
    sealed: dict[str, str] = {}
    number, link = 0, ""
    for seal in Seal.objects.order_by("number").iterator():
        if seal.number != number + 1:
            gap = (
                f"Seal {number + 1} has"
                if seal.number == number + 2
                else f"Seals {number + 1} to {seal.number - 1} have"
            )
            verdict.problems.append(f"{gap} been removed.")
        elif seal.link != link_after(link, seal.rows):
            verdict.problems.append(f"Seal {seal.number} has been altered, or the one before it has.")
        for name, digest in seal.rows.items() if isinstance(seal.rows, dict) else ():
            if digest is None:
                sealed.pop(name, None)
            else:
                sealed.setdefault(name, digest)  # a later seal cannot vouch for a change to a sealed row
        number, link = seal.number, seal.link
        verdict.seals += 1
    verdict.head = f"{number}:{link}"
    return sealed


def _check_rows(model: type[Permanent], sealed: dict[str, str]) -> Iterator[str]:
    """Takes the rows that it finds out of `sealed`."""
    rows = model._base_manager
    needing_seal = set(rows.filter(SEALED_WHEN.get(model, model.PERMANENT_WHEN)).values_list("pk", flat=True))
    for row in rows.order_by("pk").iterator(chunk_size=20 if model is Image else 2000):
        digest = sealed.pop(row_name(row), None)
        if digest is None and row.pk in needing_seal:
            yield f"{_describe(row)} has no seal: it was put on the record from outside the application."
        elif digest is not None and digest != row_digest(row):
            yield f"{_describe(row)} has been altered."


def _check_head(head: str) -> list[str]:
    number, colon, link = head.strip().lower().partition(":")
    if not (colon and number.isdecimal() and len(number) < 19):
        raise Refused("A head is a number, a colon and a digest, as `lineside verify` prints it.")
    if (number, link) == ("0", "") or Seal.objects.filter(number=int(number), link=link).exists():
        return []
    return [f"The chain does not pass through the head {head}: it has been cut short or written anew."]


def _describe(row: Permanent) -> str:
    with suppress(ObjectDoesNotExist, KeyError, TypeError, ValueError):  # a tampered row may not be able to name itself
        book = getattr(getattr(row, "edition", row), "book", None)
        return f"{row_name(row)} ({row}{f', book {book}' if book else ''})"
    return row_name(row)


def _describe_removed(name: str) -> str:
    """Its history, where it has one, still knows what it was."""
    label, _, pk = name.partition(":")
    with suppress(LookupError, AttributeError, ValueError):
        return _describe(apps.get_model(label).history.filter(id=pk).first().instance)
    return name
