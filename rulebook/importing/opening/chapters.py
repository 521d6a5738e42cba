"""Which files of a folder or zip are its chapters, and what each of them holds."""

import re
from collections import Counter
from collections.abc import Collection
from pathlib import PurePosixPath

from rulebook import limits
from rulebook.files.bundles import Bundle
from rulebook.files.containers import ZIP_STARTS, members_of
from rulebook.files.decoding import is_utf8
from rulebook.files.natural_order import in_natural_order
from rulebook.importing.blocks import Remark
from rulebook.importing.opening import kinds
from rulebook.importing.opening.one_file import Opened, Progress, open_file
from rulebook.languages.figures import grouped
from rulebook.languages.retelling import in_english, joined, reason_of
from rulebook.languages.saying import say
from rulebook.refusals import Refused

PICTURE = re.compile(r"\.(?:png|jpe?g|gif|bmp|tiff?|webp|svg|emf|wmf|emz|wmz|ico|avif|heic|eps)")
# What a web site, a saved page or a build leaves beside the text.
MACHINERY = re.compile(
    r"(?i).*\.(?:css|s[ac]ss|m?js|map|woff2?|[ot]tf|eot|ya?ml|toml|ini|cfg|lock|log|bak|tmp|wbk|lnk|url|py|sh|bat)|"
    r".*(?:_files|-Dateien|\.fld)/.*|(?:.*/)?(?:Makefile|package(?:-lock)?\.json|sitemap\.xml|robots\.txt)"
)
FOLDER = "the folder"


class Chapters:
    def __init__(self, data: bytes, filename: str) -> None:
        self.remarks: list[Remark] = []
        self._bundle, self._filename = Bundle(data, filename), filename
        self._shown: set[str] = set()
        self._pages = self._unpacked = self._picture_bytes = 0

    def read(self, encoding: str | None, progress: Progress, keep: Collection[str] = ()) -> dict[str, Opened]:
        """By name, in their order. One that cannot be read stops the import, as a book without it would be wrong."""
        bundle = self._bundle
        pictures = {name for name in bundle.names if PICTURE.fullmatch(kinds.ending_of(name))}
        machinery = {name for name in bundle.names if MACHINERY.fullmatch(name)} - pictures
        names = in_natural_order(set(bundle.names) - pictures - machinery)
        if sum(map(bundle.size_of, names)) > limits.UPLOAD_BYTES:
            limit = limits.UPLOAD_BYTES // 2**20
            raise Refused(
                say(
                    "The chapters of %(filename)s are together larger than the limit of %(limit)s MB.",
                    filename=self._filename,
                    limit=limit,
                )
            )
        chapters = {}
        for done, name in enumerate(names):
            progress(done, len(names), say("Reading chapters"))
            if opened := self._open(name, encoding, progress, keep):
                chapters[name] = opened
        if not chapters:
            raise Refused(
                say(
                    "%(filename)s holds no chapters. Lineside reads %(formats)s.",
                    filename=self._filename,
                    formats=say(kinds.READS),
                )
            )
        self._report(list(chapters), [*bundle.junk, *sorted(machinery)], sorted(pictures - self._shown))
        return chapters

    def _open(self, name: str, encoding: str | None, progress: Progress, keep: Collection[str]) -> Opened | None:
        data, pages_before = self._bundle.read(name), self._pages
        is_known = kinds.ending_of(name) in (*kinds.ENDINGS, *kinds.OTHER_OFFICE, *kinds.XML)
        if not data.strip(b" \t\r\n\xef\xbb\xbf") and kinds.ENDINGS.get(kinds.ending_of(name), "text") == "text":
            self.remarks.append(Remark("warning", name, say("This file is empty, and was passed over.")))
            return None
        if data.startswith(ZIP_STARTS) and is_known:
            self._unpacked += sum(member.file_size for member in members_of(data, name))
            if self._unpacked > limits.UNPACKED_BYTES:
                limit = limits.UNPACKED_BYTES // 2**20
                raise Refused(
                    say(
                        "%(filename)s unpacks to more than the limit of %(limit)s MB. Split it.",
                        filename=self._filename,
                        limit=limit,
                    )
                )

        def count_pages(done: int, total: int, doing: str) -> None:
            self._pages = pages_before + total
            if self._pages > limits.PDF_PAGES:
                raise Refused(
                    say(
                        "With it, the PDFs have more than the limit of %(limit)s pages.",
                        limit=grouped(limits.PDF_PAGES),
                    )
                )
            progress(done, total, doing)

        try:
            named = None if is_utf8(data) else encoding
            return open_file(data, name, named, count_pages, lambda address: self._picture(address, name), keep)
        except Refused as refusal:
            message = reason_of(refusal)
            if is_known:
                raise Refused(
                    message if in_english(message).startswith(name) else joined([name, message], ": ")
                ) from None
            self.remarks.append(Remark("warning", name, say("This file cannot be read, and was passed over."), message))
            return None

    def _picture(self, address: str, within: str) -> bytes | None:
        name = self._bundle.named_by(address, within)
        if not name:
            return None
        self._shown.add(name)
        self._picture_bytes += self._bundle.size_of(name)
        if self._picture_bytes > limits.UNPACKED_BYTES:
            raise Refused(
                say("The pictures come to more than the limit of %(limit)s MB.", limit=limits.UNPACKED_BYTES // 2**20)
            )
        return self._bundle.read(name)

    def _report(self, chapters: list[str], junk: list[str], unshown: list[str]) -> None:
        stems = Counter(str(PurePosixPath(name).with_suffix("")).lower() for name in chapters)
        twins = [name for name in chapters if stems[str(PurePosixPath(name).with_suffix("")).lower()] > 1]
        said = [
            Remark("info", FOLDER, say("These files were read as one book, in this order."), ", ".join(chapters)),
            Remark("info", FOLDER, say("These are no chapters, and were passed over."), ", ".join(junk)),
            Remark(
                "info", FOLDER, say("No chapter shows these pictures, so they were passed over."), ", ".join(unshown)
            ),
            Remark("warning", FOLDER, say("These are links, which were not followed."), ", ".join(self._bundle.links)),
            Remark(
                "warning", FOLDER, say("These may be one chapter in two formats. Both were read."), ", ".join(twins)
            ),
        ]
        self.remarks[:0] = [remark for remark in said if remark.source]


def chapter_at(data: bytes, filename: str, place: str) -> bytes | None:
    """The file of a zip that a place such as "2 Sheds.pdf, page 3" is in."""
    bundle = Bundle(data, filename)
    name = max((name for name in bundle.names if place.startswith(f"{name}, ")), key=len, default="")
    return bundle.read(name) if name else None
