"""The background jobs of the upload page: reading a file, reading it again, and saving it."""

import json
from base64 import b64decode, b64encode
from dataclasses import asdict, astuple, replace
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from rulebook.content import ChangeMark, Content, Local
from rulebook.digests import digest_of
from rulebook.importing.blocks import Block, Doubt, Remark, Spot
from rulebook.importing.books import read_manuscript, save_manuscript
from rulebook.importing.keeping import stored_profile
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.importing.profiles.as_yaml import profile_as_data, profile_from_data
from rulebook.jobs.running import Progress
from rulebook.jobs.working import finish
from rulebook.languages.retelling import Packed, packed, unpacked
from rulebook.languages.saying import later, say
from rulebook.models.imports import PendingImport
from rulebook.models.jobs import Job
from rulebook.refusals import Refused
from rulebook.transactions.long import at_the_end, long_transaction

KEPT_FOR = timedelta(days=7)
GONE = later("This file has been saved or discarded already.")
READ_AGAIN = later(
    "Nothing was saved, as the file has been read again since you opened this page. Look it over once more."
)
PLAIN_FIELDS = ("book", "exported_from", "label", "summary", "amends", "fingerprint", "is_from_draft")


def read_upload(job: Job, progress: Progress) -> str:
    assert job.by
    filename, code, encoding = (job.arguments[name] for name in ("filename", "code", "encoding"))
    manuscript = read_manuscript(
        bytes(job.upload), filename, code=code, by=job.by, encoding=encoding or None, progress=progress
    )
    PendingImport.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
    with transaction.atomic():
        pending = PendingImport.objects.create(
            by=job.by,
            filename=filename,
            code=code,
            manuscript=_stored(manuscript),
            encoding=encoding,
            upload=job.upload,
        )
        return finish(job, pending.get_absolute_url())


def read_again(job: Job, progress: Progress) -> str:
    """With its author's corrections to the profile. If that is refused, the earlier reading stays."""
    waiting = PendingImport.objects.filter(pk=job.arguments["pending"], by=job.by)
    pending, corrections = waiting.defer("manuscript").first(), job.arguments["corrections"]
    if pending is None:
        raise Refused(say(GONE))
    manuscript = read_manuscript(
        bytes(pending.upload),
        pending.filename,
        code=pending.code,
        by=job.by,
        encoding=pending.encoding or None,
        progress=progress,
        profile=profile_from_data(corrections) if corrections else None,
    )
    if not waiting.update(manuscript=_stored(manuscript), corrections=corrections, at=timezone.now()):
        raise Refused(say(GONE))
    return pending.get_absolute_url()


@long_transaction
def save_upload(job: Job, progress: Progress) -> str:
    options = dict(job.arguments)
    pending = PendingImport.objects.select_for_update().filter(pk=options.pop("pending"), by=job.by).first()
    if pending is None:
        raise Refused(say(GONE))
    if options.pop("reading", "") not in ("", reading_of(pending)):
        raise Refused(say(READ_AGAIN))
    progress(0, 0, say("Saving the rules"))
    options["valid_from"] = _day(options["valid_from"])
    options["data"] = bytes(pending.upload)
    imported = save_manuscript(manuscript_of(pending), pending.filename, code=pending.code, by=job.by, **options)
    url = reverse("draft", args=[imported.edition.pk])
    at_the_end(lambda: _use_up(pending, job, url))
    return url


def _use_up(pending: PendingImport, job: Job, url: str) -> None:
    if not PendingImport.objects.filter(pk=pending.pk).only("pk").delete()[0]:  # saved or discarded meanwhile
        raise Refused(say(GONE))
    finish(job, url)


def reading_of(pending: PendingImport) -> str:
    """Saving another reading than the one shown would bring other rules, and could map a role in another's place."""
    return digest_of(pending.corrections)


def manuscript_of(pending: PendingImport) -> Manuscript:
    data = json.loads(pending.manuscript)
    rules: list[Found] = []
    for content, place, parent, key, changes, comments in data["rules"]:
        content |= {"roles": tuple(content["roles"]), "local": content["local"] and Local.from_json(content["local"])}
        marks = tuple(ChangeMark(date.fromisoformat(day), note) for day, note in changes)
        rules.append(Found(Content(**content), place, None if parent is None else rules[parent], key, marks, comments))
    for index, doubts, origins in data.get("proof", ()):  # release 1.0.0 stored none
        rules[index].doubts, rules[index].origins = [Doubt(*map(unpacked, doubt)) for doubt in doubts], origins
    return Manuscript(
        rules,
        [Remark(grade, *map(unpacked, told)) for grade, *told in data["remarks"]],
        {digest: b64decode(picture) for digest, picture in data["images"].items()},
        valid_from=_day(data["valid_from"]),
        extract=unpacked(data.get("extract", "")),
        unstated=set(data["unstated"]),
        source=[_block(*block) for block in data.get("source", ())],
        profile=stored_profile(data.get("profile")),
        **{name: data[name] for name in PLAIN_FIELDS if name in data},
    )


def _stored(manuscript: Manuscript) -> str:
    index_of: dict[Found | None, int] = {rule: index for index, rule in enumerate(manuscript.rules)}
    data: dict[str, Any] = {name: getattr(manuscript, name) for name in (*PLAIN_FIELDS, "valid_from")}
    data["rules"] = [
        [asdict(r.content), r.place, index_of.get(r.parent), r.key, list(map(astuple, r.changes)), r.comments]
        for r in manuscript.rules
    ]
    data["proof"] = [[index, list(map(_told, r.doubts)), r.origins] for index, r in enumerate(manuscript.rules)]
    data["source"] = [
        [b.kind, b.place, b.text, b.marker, b.level, b.rows, list(map(astuple, b.spots))] for b in manuscript.source
    ]
    data["profile"] = manuscript.profile and profile_as_data(manuscript.profile)
    data["remarks"] = list(map(_told, manuscript.remarks))
    data["extract"] = packed(manuscript.extract)
    data["images"] = {digest: b64encode(picture).decode() for digest, picture in manuscript.images.items()}
    data["unstated"] = sorted(manuscript.unstated)
    return json.dumps(data, default=date.isoformat)


def _told(told: Doubt | Remark) -> list[Packed]:
    return list(map(packed, astuple(told)))


def _block(*stored: Any) -> Block:
    *shown, spots = stored
    return replace(Block(*shown), spots=[Spot(*spot) for spot in spots])


def _day(stored: str | None) -> date | None:
    return date.fromisoformat(stored) if stored else None
