"""A driver's own copy of a dictated form. Only its owner and auditors see it."""

from collections.abc import Mapping
from datetime import datetime, timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from forms.catalogue import stamped_form
from forms.engine.checking import check, field_name, is_known_to
from forms.engine.values import CURRENT, stored_keys, train_key
from forms.models import DriverCopy, IssuedForm, LateUpload
from forms.register import search_register
from forms.resending import sent_before
from rulebook.access import Actor, may, overseen, require_account
from rulebook.content import fold
from rulebook.digests import digest_of
from rulebook.refusals import Refused
from rulebook.sealing import seal

LATE = timedelta(minutes=2)


@transaction.atomic
def keep_copy(
    code: str,
    data: Mapping[str, object],
    *,
    by: Actor,
    key: str = "",
    seen_stamp: str = "",
    written_at: datetime | None = None,
) -> DriverCopy:
    """A device that had no signal says which version of the form it showed, and when the copy was written."""
    owner = User.objects.select_for_update(no_key=True).get(pk=require_account(by).pk)  # a double click waits here
    version = stamped_form(code, seen_stamp, by=by)
    form = version.form
    if not form.is_read_back:
        raise Refused(_("%s is not dictated to a driver.") % form.title)
    values = check(form, data, "copy").accepted()
    digest = digest_of([form.code, values])
    if earlier := sent_before(DriverCopy.objects.filter(owner=owner), key, digest):
        return earlier
    copy = DriverCopy.objects.create(
        definition=version.definition,
        wording=version.wording,
        code=form.code,
        number=str(values[form.roles["number"]]),
        train=str(values.get(form.roles.get("train", ""), "")),
        values=values,
        owner=owner,
        kept_at=timezone.now(),
        request_key=key,
        request_digest=digest,
    )
    if written_at and written_at < copy.kept_at - LATE:
        seal([copy, LateUpload.objects.create(copy=copy, written_at=written_at)])
    else:
        seal([copy])
    return copy


def readable_copies(by: Actor) -> QuerySet[DriverCopy]:
    copies = DriverCopy.objects.select_related("owner", "late_upload").prefetch_related("definition", "wording")
    copies = copies.order_by("-pk")
    if may(by, "rulebook.audit"):
        return overseen(by, copies, "owner", or_own=True)
    return copies.filter(owner=require_account(by))


def original_of(copy: DriverCopy) -> IssuedForm | None:
    """The register has none if the signaller works on paper, or for another railway."""
    found = search_register(by=None, form=copy.code, number=copy.number).filter(issued_at__lte=copy.kept_at)
    # A full number with its post's code names one form, so a misheard train is found out. An M.40's does not.
    misheard = found.filter(series="", number=copy.number.upper())
    return found.filter(train_key__in=stored_keys(copy.train) or [""]).first() or misheard.first()


def differences(copy: DriverCopy, original: IssuedForm) -> list[str]:
    """Where the copy is not what was issued: in its train, its orders, or the place that "current" stands for."""
    form = copy.form
    keys = [key for item in form.body for key in item.keys if is_known_to(form, key, "copy")]
    if CURRENT in original.values.values() and "location" in form.roles:
        keys.insert(0, form.roles["location"])
    train = form.roles.get("train")
    wrong = [train] if train and train_key(copy.train) != train_key(original.train) else []
    wrong += [
        key
        for key in keys
        if key != train and fold(str(copy.values.get(key, ""))) != fold(str(original.values.get(key, "")))
    ]
    return [field_name(form, key) for key in wrong]
