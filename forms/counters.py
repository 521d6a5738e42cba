"""A post's running numbers, and how they are kept from repeating after a restore.

Which posts have yet to give their last number is a fact about this database, not about the record. So it is in a table
of its own, `forms_restored_post`, which has no model: no backup holds it, and every restore fills it anew.
"""

import re
from collections.abc import Iterable, Mapping

from django.contrib.auth.models import User
from django.db import connection, transaction
from django.db.models import F, Max, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from forms.catalogue import every_form
from forms.events import name_of
from forms.models import CounterNote, Post
from rulebook import limits
from rulebook.access import Actor, may, require, require_post
from rulebook.content import one_line, tidy_text
from rulebook.refusals import Refused
from rulebook.sealing import seal

USUAL_LEAP = 500


class LongLeap(Refused):
    """A counter never goes back, so a slip of the finger is questioned."""


def last_serial(post: Post, series: str) -> int:
    issued = post.issued.filter(series=series).aggregate(last=Max("serial"))["last"]
    noted = CounterNote.objects.filter(post_code=post.code, series=series).aggregate(last=Max("last"))["last"]
    return max(issued or 0, noted or 0)


def series_titles() -> dict[str, str]:
    """Each dispatch form has a series of its own, under its code. All other forms share the one named ""."""
    return {"": _("Instructions and other forms")} | {
        version.code: version.title for version in every_form(by=None) if version.form.kind == "dispatch"
    }


def gaps(post: str = "") -> QuerySet[CounterNote]:
    notes = CounterNote.objects.filter(last__gt=F("was")).order_by("-pk")
    return notes.filter(post_code=one_line(post).upper()) if post else notes


def posts_to_ask() -> list[str]:
    """The codes of those that have not given their last number since the database was restored."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT code FROM forms_restored_post ORDER BY code")
        return [code for (code,) in cursor.fetchall()]


def ask_posts(codes: Iterable[str]) -> None:
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM forms_restored_post")
        cursor.executemany("INSERT INTO forms_restored_post (code) VALUES (%s)", [[code] for code in codes])


def stop_asking(code: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM forms_restored_post WHERE code = %s", [code])


def doubt_about_number(post: Post) -> str:
    if post.code not in posts_to_ask():
        return ""
    return _("The register was restored, and %s has not given its last number on paper: this one may be used.") % post


def require_counter_keeper(by: Actor, post: Post | None = None) -> User | None:
    if post and not may(by, "forms.change_wording"):
        return require_post(by, post.pk)
    return require(by, "forms.change_wording" if may(by, "forms.change_wording") else "forms.issue_form")


@transaction.atomic
def give_last_numbers(
    code: str, numbers: Mapping[str, str], *, by: Actor, reason: str = "", allows_leap: bool = False
) -> list[CounterNote]:
    """`numbers` are the last on paper, by series. A counter moves on to its number, and never back."""
    user, reason = require_counter_keeper(by), tidy_text(reason).strip()
    post = Post.objects.select_for_update(no_key=True).filter(code=one_line(code).upper()).first()
    if post is None:
        raise Refused(_("There is no post “%s”.") % code[:40])
    require_counter_keeper(by, post)
    if not numbers.get("", "").strip() or not numbers.keys() <= series_titles().keys():
        raise Refused(_("Give the last number that this post used on paper, or 0 if it has used none."))
    if len(reason) > limits.NOTE_CHARACTERS:
        raise Refused(_("A reason is at most %d characters.") % limits.NOTE_CHARACTERS)
    notes = []
    for series, typed in numbers.items():
        if not typed.strip():
            continue
        was, on_paper = last_serial(post, series), _serial(post, series, typed)
        if on_paper > was and not reason:
            raise Refused(_("Explain the gap. It stays on the record."))
        if on_paper > was + USUAL_LEAP and not allows_leap:
            raise LongLeap(
                _("%(typed)s skips %(count)d numbers, for good.") % {"typed": typed, "count": on_paper - was}
            )
        facts = {"post_code": post.code, "series": series, "was": was, "last": max(was, on_paper), "reason": reason}
        notes.append(CounterNote.objects.create(at=timezone.now(), by=user, by_name=name_of(user), **facts))
    stop_asking(post.code)
    seal(notes)
    return notes


def _serial(post: Post, series: str, typed: str) -> int:
    pattern = r"([0-9]{1,7})(?: ?/ ?[0-9]{2})?" if series else rf"(?:{post.code}[ -]*)?([0-9]{{1,7}})"
    if not (found := re.fullmatch(pattern, one_line(typed), re.I)):
        facts = {"typed": typed[:40], "example": "12/47" if series else f"{post.code}-0042"}
        raise Refused(_("“%(typed)s” is not one of this post’s numbers. Write it like %(example)s.") % facts)
    return int(found[1])
