import zipfile
from io import BytesIO

import pytest

from rulebook import limits
from rulebook.files.decoding import decode
from rulebook.refusals import Refused
from tests.importing.reading import read, texts, warnings


def archive(name, size=1):
    out = BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr(name, b"0" * size)
    return out.getvalue()


OLD_OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
REFUSED = {
    "is empty": (b"\xef\xbb\xbf \r\n", "a.md"),
    "old Office format": (OLD_OFFICE, "a.doc"),
    "is encrypted": (OLD_OFFICE + "EncryptedPackage".encode("utf-16-le"), "a.docx"),
    "damaged or cut short": (archive("word/document.xml")[:40], "a.docx"),
    "Open it in Excel": (archive("xl/workbook.xml"), "a.xlsx"),
    "no Word or Excel file": (archive("content.xml"), "a.odt"),
    "named as a Word file, but is a PDF": (b"%PDF-1.7", "a.docx"),
    "named as a PDF, but is not one": (b"R.1 Stop.", "a.pdf"),
    "is a picture. Run OCR": (b"\x89PNG\r\n", "a.md"),
    "not a text file": (bytes(range(128)) * 4, "a.txt"),
    "Line 2 is not valid utf-8": ("R.1 é à\n".encode() + b"R.2 \xe9", "a.md"),
    "not valid JSON: .* at line 1": (b'{"rules": [', "a.json"),
    "not a book": (b"[1]", "a.json"),
    "in format 2": (b'{"format": 2, "rules": []}', "a.json"),
    "Rule 1 of the file: “text” must be text": (b'{"rules": [{"number": "1", "text": []}]}', "a.json"),
    "“text” stands twice": (b'{"rules": [{"text": "a", "text": "b"}]}', "a.json"),
    "not valid YAML": (b"---\ntitle: a: b\n---\nR.1 Stop.", "a.md"),
    "Line 1: .*the limit is 100,000": (b"R.1 " + b"Stop. " * 17_000, "a.md"),
    "nested more than 12 deep": (
        b"number,parent,text\n0,,a\n" + b"".join(b"%d,%d,a\n" % (n + 1, n) for n in range(12)),
        "a.csv",
    ),
}


@pytest.mark.parametrize("message", REFUSED)
def test_an_unfit_file_is_refused_with_its_cause(message):
    with pytest.raises(Refused, match=message):
        read(*REFUSED[message])


@pytest.mark.parametrize(
    ("limit", "value", "data", "filename", "message"),
    [
        ("UPLOAD_BYTES", 5, b"R.1 Stop.", "a.md", "larger than the limit"),
        ("UNPACKED_BYTES", 99, archive("word/document.xml", 100), "a.docx", "unpacks to more than"),
        ("RULES_IN_BOOK", 1, b"R.1 Stop.\n\nR.2 Go.", "a.md", "the limit is 1 a book"),
    ],
    ids=["upload", "unpacked", "rules"],
)
def test_a_file_beyond_a_limit_is_refused(monkeypatch, limit, value, data, filename, message):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(Refused, match=message):
        read(data, filename)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_text_reads_the_same_in_every_usual_encoding(encoding):
    assert (
        decode("Velocità così è più ridotta – l’Überweg\r\nFærge\r".encode(encoding))
        == "Velocità così è più ridotta – l’Überweg\nFærge\n"
    )


def test_a_guessed_code_page_is_reported():
    manuscript = read("R.1 Prędkość pociągu należy zmniejszyć, gdy sygnał jest wątpliwy.".encode("cp1250"), "a.txt")
    assert texts(manuscript) == {"R.1": "Prędkość pociągu należy zmniejszyć, gdy sygnał jest wątpliwy."}
    assert "was read as cp1250" in warnings(manuscript)[0][1]
