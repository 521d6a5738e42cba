"""The posts that issue forms."""

import re

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from forms.counters import stop_asking
from forms.models import IssuedForm, Post
from rulebook import limits
from rulebook.access import Actor, may, require
from rulebook.clocks.zones import time_zones
from rulebook.content import one_line
from rulebook.history import save_with_history
from rulebook.refusals import Refused


def require_post_keeper(by: Actor) -> User | None:
    """Any issuer may name the very first post, so that a new installation can issue at once."""
    is_first = may(by, "forms.issue_form") and not Post.objects.exists()
    return require(by, "forms.issue_form" if is_first else "forms.change_wording")


@transaction.atomic
def save_post(
    code: str,
    name: str,
    time_zone: str = "UTC",
    *,
    by: Actor,
    asks_standstill: bool = True,
    is_open: bool = True,
    is_new: bool = False,
) -> Post:
    """Adds the post, or changes the one with this code. A code never changes: it is part of the post's numbers."""
    user = require_post_keeper(by)
    code, name = code.strip().upper(), one_line(name)
    if not re.fullmatch(r"[A-Z][A-Z0-9]{0,11}", code):
        raise Refused(_("A post’s code is up to 12 letters (A–Z) and digits, and begins with a letter."))
    if not 0 < len(name) <= limits.NAME_CHARACTERS:
        raise Refused(_("A post needs a name of at most %d characters.") % limits.NAME_CHARACTERS)
    if time_zone not in time_zones():
        raise Refused(_("“%s” is not a time zone. Write it like Europe/Copenhagen.") % time_zone[:64])
    post = Post(code=code) if is_new else Post.objects.filter(code=code).first() or Post(code=code)
    post.name, post.time_zone, post.is_open = name, time_zone, is_open
    post.asks_standstill = asks_standstill or not may(by, "forms.change_wording")
    if not post.pk:
        stop_asking(code)  # no earlier post's question passes to a new one
    try:
        return save_with_history(post, user)
    except IntegrityError as error:
        raise Refused(_("There is already a post with the code %s.") % code) from error


def locked_post(code: str) -> Post:
    """Whoever holds the lock takes the post's next number."""
    posts = Post.objects.filter(is_open=True)
    if post := posts.select_for_update(no_key=True).filter(code=one_line(code).upper()).first():
        return post
    codes = ", ".join(posts.values_list("code", flat=True))
    known = _("The posts are: %s.") % codes if codes else _("Add one at /forms/posts/.")
    raise Refused(f"{_('There is no open post “%s”.') % code[:40] if code else _('Choose your post.')} {known}")


def usual_post(posts: list[Post], by: Actor) -> Post | None:
    """Where this person last issued a form, or the only post."""
    if len(posts) == 1:
        return posts[0]
    last = IssuedForm.objects.filter(issued_by=by.pk if by else None).order_by("pk").values_list("post_id").last()
    return next((post for post in posts if (post.pk,) == last), None)
