"""The two background jobs of the upload page: reading a file, and saving it once its author has looked it over."""

import json
from base64 import b64decode, b64encode
from dataclasses import asdict, astuple
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from rulebook.content import ChangeMark, Content, Local
from rulebook.importing.blocks import Remark
from rulebook.importing.books import read_manuscript, save_manuscript
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.jobs.running import Progress
from rulebook.models.imports import PendingImport
from rulebook.models.jobs import Job
from rulebook.refusals import Refused

KEPT_FOR = timedelta(days=7)
PLAIN_FIELDS = ("book", "exported_from", "label", "summary", "extract", "amends")


def read_upload(job: Job, progress: Progress) -> str:
    assert job.by
    filename, code, encoding = (job.arguments[name] for name in ("filename", "code", "encoding"))
    manuscript = read_manuscript(
        bytes(job.upload), filename, code=code, by=job.by, encoding=encoding or None, progress=progress
    )
    PendingImport.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
    return PendingImport.objects.create(
        by=job.by, filename=filename, code=code, manuscript=_stored(manuscript)
    ).get_absolute_url()


@transaction.atomic
def save_upload(job: Job, progress: Progress) -> str:
    options = dict(job.arguments)
    pending = PendingImport.objects.select_for_update().filter(pk=options.pop("pending"), by=job.by).first()
    if pending is None:
        raise Refused("This file has been saved or discarded already.")
    progress(0, 0, "Saving the rules")
    options["valid_from"] = _day(options["valid_from"])
    imported = save_manuscript(manuscript_of(pending), pending.filename, code=pending.code, by=job.by, **options)
    pending.delete()
    return reverse("draft", args=[imported.edition.pk])


def manuscript_of(pending: PendingImport) -> Manuscript:
    data = json.loads(pending.manuscript)
    rules: list[Found] = []
    for content, place, parent, key, changes, comments in data["rules"]:
        content |= {"roles": tuple(content["roles"]), "local": content["local"] and Local.from_json(content["local"])}
        marks = tuple(ChangeMark(date.fromisoformat(day), note) for day, note in changes)
        rules.append(Found(Content(**content), place, None if parent is None else rules[parent], key, marks, comments))
    return Manuscript(
        rules,
        [Remark(*remark) for remark in data["remarks"]],
        {digest: b64decode(picture) for digest, picture in data["images"].items()},
        valid_from=_day(data["valid_from"]),
        unstated=set(data["unstated"]),
        **{name: data[name] for name in PLAIN_FIELDS},
    )


def _stored(manuscript: Manuscript) -> str:
    index_of: dict[Found | None, int] = {rule: index for index, rule in enumerate(manuscript.rules)}
    data: dict[str, Any] = {name: getattr(manuscript, name) for name in (*PLAIN_FIELDS, "valid_from")}
    data["rules"] = [
        [asdict(r.content), r.place, index_of.get(r.parent), r.key, list(map(astuple, r.changes)), r.comments]
        for r in manuscript.rules
    ]
    data["remarks"] = list(map(astuple, manuscript.remarks))
    data["images"] = {digest: b64encode(picture).decode() for digest, picture in manuscript.images.items()}
    data["unstated"] = sorted(manuscript.unstated)
    return json.dumps(data, default=date.isoformat)


def _day(stored: str | None) -> date | None:
    return date.fromisoformat(stored) if stored else None
