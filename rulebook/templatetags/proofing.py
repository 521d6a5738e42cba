"""An import's doubts, for the pages of a draft."""

from typing import Any

from django import template
from django.urls import reverse
from django.utils.translation import gettext as _

from rulebook.editing.doubts import sources_of
from rulebook.editions import layers_of, outline_of
from rulebook.importing.causes import called, listed
from rulebook.models import Edition
from rulebook.models.imports import KeptDoubt
from rulebook.outline import Entry
from rulebook.proofing.rounds import in_reading_order

register = template.Library()


@register.filter
def has_proof(edition: Edition) -> bool:
    return sources_of(edition).exists() or KeptDoubt.objects.filter(layers_of(edition)).exists()


@register.filter
def name_of(entry: Entry | None) -> str:
    return called(entry.content) if entry else _("A deleted rule")


@register.simple_tag
def doubts_of(edition: Edition) -> dict[str, Any]:
    doubts, rules, page = in_reading_order(edition), outline_of(edition).by_id, reverse("proof", args=[edition.pk])
    still_open = [doubt for doubt in doubts if doubt.is_open]
    groups = listed(
        still_open,
        lambda doubt: (
            name_of(rules.get(doubt.rule_id)),
            f"{page}?doubt={doubt.key}",
        ),
    )
    settled_here = any(doubt.edition_id == edition.pk for doubt in doubts)
    return {"total": len(doubts), "open": len(still_open), "groups": groups, "settled_here": settled_here}
