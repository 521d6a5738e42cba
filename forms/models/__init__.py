"""Definitions, wording, settings, posts and the register. Apart from posts, a stored row never changes."""

from forms.models.definitions import Dated, Definition, Wording, worded_form
from forms.models.posts import CounterNote, Handover, Post, Settings
from forms.models.register import (
    ENDINGS,
    STATUSES,
    TRAIN_STATES,
    DriverCopy,
    Filled,
    FormEvent,
    IssuedForm,
    LateUpload,
    entries,
    held_for,
    only_held,
    undelivered_cause,
)

__all__ = [
    "ENDINGS",
    "STATUSES",
    "TRAIN_STATES",
    "CounterNote",
    "Dated",
    "Definition",
    "DriverCopy",
    "Filled",
    "FormEvent",
    "Handover",
    "IssuedForm",
    "LateUpload",
    "Post",
    "Settings",
    "Wording",
    "entries",
    "held_for",
    "only_held",
    "undelivered_cause",
    "worded_form",
]
