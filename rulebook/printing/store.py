"""PDFs and parts, kept under the digest of all that went into them."""

import hashlib
from datetime import timedelta
from functools import cache
from importlib.metadata import version
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from rulebook.digests import digest_of
from rulebook.models.jobs import StoredPrint

MARK_USE_AFTER = timedelta(days=1)


def key_for(*facts: object) -> str:
    return digest_of([_typesetter(), *facts])


def fetch(key: str) -> bytes | None:
    found = StoredPrint.objects.filter(key=key).values_list("data", "used_at").first()
    if found is None:
        return None
    if timezone.now() - found[1] > MARK_USE_AFTER:
        StoredPrint.objects.filter(key=key).update(used_at=timezone.now())
    return bytes(found[0])


def keep(key: str, data: bytes) -> None:
    StoredPrint.objects.bulk_create([StoredPrint(key=key, data=data)], ignore_conflicts=True)


@cache
def _typesetter() -> str:
    """Differs after an upgrade that could change a page, so that nothing stored before it is served."""
    code = Path(__file__).parents[1]
    folders = [code / name for name in ("printing", "text", "redline", "notices")]
    folders += [*sorted((settings.PACKAGE_DIR / "locale").glob("*/LC_MESSAGES")), settings.FIXTURES_DIR / "languages"]
    folders += [settings.ASSETS_DIR / name for name in ("static/css/print", "templates/rulebook/print")]
    digest = hashlib.sha256(version("weasyprint").encode())
    digest.update((settings.ASSETS_DIR / "static/css/text.css").read_bytes())
    for path in (path for folder in folders for path in sorted(folder.glob("*.*")) if path.suffix != ".po"):
        digest.update(path.read_bytes())
    return digest.hexdigest()
