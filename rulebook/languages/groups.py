"""The permission groups, which are stored under their English names, as a reader is shown them."""

from django.utils.translation import pgettext_lazy

NAMES = {
    "reader": pgettext_lazy("permission group", "reader"),
    "author": pgettext_lazy("permission group", "author"),
    "approver": pgettext_lazy("permission group", "approver"),
    "form issuer": pgettext_lazy("permission group", "form issuer"),
    "manager": pgettext_lazy("permission group", "manager"),
    "administrator": pgettext_lazy("permission group", "administrator"),
}


def group_name(stored: str) -> str:
    """A group that the operator has made keeps its own name."""
    return str(NAMES.get(stored, stored))
