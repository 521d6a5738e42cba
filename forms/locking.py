"""Makes all that is recorded for one train happen in turn, across posts and processes."""

from zlib import crc32

from django.db import connection

from forms.engine.values import train_key

TRAIN_LOCKS = 1436  # any number that every process agrees on


def lock_train(train: str) -> None:
    """Until the transaction ends. Take it after the post's lock, and before reading what the train holds.

    It locks the number, since a row lock cannot cover a form that another post is still inserting.
    """
    if (key := train_key(train)) and connection.vendor == "postgresql":  # SQLite has one writer at a time already
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s, %s)", [TRAIN_LOCKS, crc32(key.encode()) >> 1])
