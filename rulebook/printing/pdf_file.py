"""Writes numbered objects as a PDF file, as they come, so that none need be kept."""

import hashlib
import struct
import zlib
from io import BytesIO

from rulebook.printing.parts import CATALOG

ROW = struct.Struct(">BIH")  # of the cross-reference stream: kind, place, index
OBJECTS_IN_A_STREAM = 500


class PdfFile:
    def __init__(self, reserved: int) -> None:
        self._out = BytesIO()
        self._out.write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")
        self._rows = bytearray(ROW.pack(0, 0, 65535))
        self._waiting: list[tuple[int, str]] = []
        self.reserve(reserved)

    def reserve(self, count: int) -> int:
        """The first of `count` new object numbers. Those that stay unused are free objects."""
        first = len(self._rows) // ROW.size
        self._rows += bytes(ROW.size * count)
        return first

    def add(self, text: str, body: bytes | None = None) -> int:
        self.put(number := self.reserve(1), text, body)
        return number

    def put(self, number: int, text: str, body: bytes | None = None) -> None:
        if body is None:
            self._waiting.append((number, text))
            if len(self._waiting) == OBJECTS_IN_A_STREAM:
                self._flush()
        else:
            ROW.pack_into(self._rows, number * ROW.size, 1, self._out.tell(), 0)
            self._out.write(b"%d 0 obj\n%b\nstream\n%b\nendstream\nendobj\n" % (number, text.encode("latin-1"), body))

    def finish(self, info: int) -> bytes:
        self._flush()
        number, start = self.reserve(1), self._out.tell()
        ROW.pack_into(self._rows, number * ROW.size, 1, start, 0)
        name = hashlib.sha256(self._out.getbuffer()).hexdigest()[:32]
        trailer = f"/Type /XRef/W [1 4 2]/Size {number + 1}/Root {CATALOG} 0 R/Info {info} 0 R/ID [<{name}> <{name}>]"
        self.put(number, *compressed(bytes(self._rows), trailer))
        self._out.write(b"startxref\n%d\n%%%%EOF\n" % start)
        return self._out.getvalue()

    def _flush(self) -> None:
        if not self._waiting:
            return
        stream, places, at = self.reserve(1), [], 0
        for index, (number, text) in enumerate(self._waiting):
            ROW.pack_into(self._rows, number * ROW.size, 2, stream, index)
            places.append(f"{number} {at}")
            at += len(text) + 1
        head = " ".join(places)
        body = "\n".join([head, *(text for _, text in self._waiting)]).encode("latin-1")
        self.put(stream, *compressed(body, f"/Type /ObjStm/N {len(places)}/First {len(head) + 1}"))
        self._waiting.clear()


def compressed(data: bytes, entries: str = "") -> tuple[str, bytes]:
    body = zlib.compress(data)
    return f"<<{entries}/Filter /FlateDecode/Length {len(body)}>>", body
