"""What a file is, going by its content, and whether it is fit to open."""

import zipfile
from io import BytesIO
from typing import Literal

from rulebook import limits
from rulebook.languages.saying import later, say
from rulebook.refusals import Refused

Container = Literal["docx", "xlsx", "pdf", "text"]
OLD_OFFICE = b"\xd0\xcf\x11\xe0"
ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
NOT_DOCUMENTS = {
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\x00", b"MM\x00*"): later(
        "%(filename)s is a picture. Run OCR on it, and bring the text."
    ),
    (b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!"): later(
        "%(filename)s is an archive. Unpack it, and bring the document in it or a .zip of its chapters."
    ),
    (b"{\\rtf",): later("%(filename)s is an RTF file. Open it in Word and save it as .docx."),
}


def refuse_size(size: int, filename: str) -> None:
    if size > limits.UPLOAD_BYTES:
        raise Refused(
            say(
                "%(filename)s is larger than the limit of %(limit)s MB. Split it, or make its pictures smaller.",
                filename=filename,
                limit=limits.UPLOAD_BYTES // 2**20,
            )
        )


def container_of(data: bytes, filename: str) -> Container:
    refuse_size(len(data), filename)
    if not data.strip(b" \t\r\n\x00\xef\xbb\xbf\xff\xfe"):
        raise Refused(say("%(filename)s is empty. Check that it was saved and copied whole.", filename=filename))
    if data.startswith(OLD_OFFICE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise Refused(
                say("%(filename)s is encrypted. Remove its password, save it, and try again.", filename=filename)
            )
        raise Refused(
            say(
                "%(filename)s is in an old Office format (.doc or .xls), or has a password. "
                "Save it as .docx or .xlsx, without a password.",
                filename=filename,
            )
        )
    for starts, refusal in NOT_DOCUMENTS.items():
        if data.startswith(starts):
            raise Refused(say(refusal, filename=filename))
    if data.startswith(ZIP_STARTS):
        return _office_kind(data, filename)
    if data[:1024].lstrip().startswith(b"%PDF-") or (filename.lower().endswith(".pdf") and b"%PDF-" in data[:1024]):
        return "pdf"
    return "text"


def members_of(data: bytes, filename: str) -> list[zipfile.ZipInfo]:
    """Of a zip archive that is fit to unpack."""
    try:
        with zipfile.ZipFile(BytesIO(data)) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise Refused(say("%(filename)s is damaged or cut short. Save or copy it again.", filename=filename)) from None
    if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
        raise Refused(
            say(
                "%(filename)s unpacks to more than the limit of %(limit)s MB. Split it.",
                filename=filename,
                limit=limits.UNPACKED_BYTES // 2**20,
            )
        )
    if any(member.flag_bits & 1 for member in members):
        raise Refused(say("%(filename)s is encrypted. Remove its password, save it, and try again.", filename=filename))
    return members


def _office_kind(data: bytes, filename: str) -> Container:
    folders = {member.filename.split("/")[0] for member in members_of(data, filename)}
    if "word" in folders:
        return "docx"
    if "xl" in folders:
        return "xlsx"
    raise Refused(
        say(
            "%(filename)s is an archive, but no Word or Excel file. Save the document as .docx or .xlsx.",
            filename=filename,
        )
    )
