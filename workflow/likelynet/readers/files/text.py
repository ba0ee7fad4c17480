"""A file as lines of text, whatever its compression, encoding and line ends."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import IO, cast

from likelynet.core import limits
from likelynet.core.errors import UserError
from likelynet.readers.request import Request

_CHUNK = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL_BYTES = re.compile(rb"[\x01-\x08\x0e-\x19]")
# What Western text in cp1252 does not have, and other code pages read as cp1252 do.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f]{4}|\b[\xc0-\xff]{3}|[a-z][\xc0-\xde\u017d\u0160\u0152\u0178]|\ufffd"
    r"|[\xa2-\xa9\xac-\xaf\xb1\xb3\xb6-\xb9\xbc-\xbf\u2020-\u203a][A-Za-z\xc0-\xff]"
    r"|[A-Za-z\xc0-\xff][\xa1-\xa9\xac\xaf\xb1\xb3\xb6\xb8\xb9\xbc-\xbf\u2020\u2021\u2030]"
)


def signature(request: Request) -> bytes:
    """The first bytes of a file that exists, can be read and is within the limit."""
    path = Path(request.file)
    try:
        if not path.exists():
            raise UserError(f"{path} does not exist.")
        if not path.is_file():
            raise UserError(f"{path} is not a regular file.")
        limits.require(path.stat().st_size, limits.FILE_BYTES, "bytes", path)
        with path.open("rb") as stream:
            return stream.read(8)
    except OSError as error:
        raise request.error(f"it cannot be read ({error.strerror}).") from error


class Text:
    """Checked against the limits when it is made, and then read as often as needed."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.compressed = signature(request).startswith(b"\x1f\x8b")
        self.size = 0
        try:
            is_utf8 = self._scan()
        except (OSError, EOFError, zlib.error) as error:
            raise request.error(f"it is damaged or cut short ({error}).") from error
        self.encoding = self._encoding(is_utf8)

    def open(self) -> IO[bytes]:
        return cast(IO[bytes], (gzip.open if self.compressed else open)(self.request.file, "rb"))

    def _scan(self) -> bool:
        """Apply the limits in one pass of constant memory. Says whether the bytes are UTF-8."""
        file = self.request.file
        packed = Path(file).stat().st_size
        decoder, is_utf8 = codecs.getincrementaldecoder("utf-8")(), True
        lines = unbroken = 0
        with self.open() as stream:
            while chunk := stream.read(_CHUNK):
                self.size += len(chunk)
                ends = max(chunk.count(b"\n"), chunk.count(b"\r"))
                lines += ends
                unbroken = 0 if ends else unbroken + len(chunk)
                limits.require(self.size, limits.FILE_BYTES, "bytes when unpacked", file)
                limits.require_expansion(self.size, packed, limits.GZIP_EXPANSION, file)
                limits.require(lines, limits.ROWS, "lines", file)
                limits.require(unbroken, limits.LINE_BYTES, "bytes on one line", file)
                try:
                    is_utf8 = is_utf8 and decoder.decode(chunk) is not None
                except UnicodeDecodeError:
                    is_utf8 = False
        return is_utf8 and not decoder.getstate()[0]

    def _encoding(self, is_utf8: bool) -> str:
        with self.open() as stream:
            start = stream.read(4096)
        for mark, name in _MARKS:
            if start.startswith(mark):
                return name
        given = self.request["encoding"]
        if given and not self.request.auxiliary:
            return self._known(given)
        even, odd = start[::2].count(0), start[1::2].count(0)
        if max(even, odd) > len(start) / 8 + 4 * min(even, odd):
            return "utf-16-be" if even > odd else "utf-16-le"
        if _CONTROL_BYTES.search(start) or even + odd > len(start) / 4:
            raise self.request.error(
                "it is neither text nor an .xlsx workbook. Export it as CSV or .xlsx."
            )
        if is_utf8:
            return "utf-8"
        return self._known(given) if given else self._code_page()

    def _known(self, encoding: str) -> str:
        try:
            "a".encode(encoding)
        except (LookupError, ValueError) as error:
            raise self.request.error(
                f"the `encoding` '{encoding}' is unknown. Examples are cp1250 and shift_jis."
            ) from error
        return encoding

    def _code_page(self) -> str:
        """A file does not state its code page, so take only what plainly is Western text."""
        with io.TextIOWrapper(self.open(), encoding="latin-1") as stream:
            foreign = ((n, line) for n, line in enumerate(stream, 1) if not line.isascii())
            sample = [(n, line.encode("latin-1")) for n, line in islice(foreign, 1000)]
        for number, line in sample:
            western = line.decode("cp1252", "replace")
            if _NOT_WESTERN.search(western) or not line.decode("utf-8", "ignore").isascii():
                raise self.request.error(
                    "the file is not all UTF-8, and this line is not Western European text "
                    f"either ({western.strip()[:60]!r}). Save it as UTF-8, or give its "
                    "`encoding`, such as cp1250, cp1251, mac_roman, gbk or shift_jis.",
                    number,
                )
        number, line = sample[0]
        word = re.findall(r"\w*[^\x00-\x7f]\w*", line.decode("cp1252"))[0]
        self.request.note(
            f"The file is not UTF-8 and was read as cp1252, which gives '{word}' on line {number}. "
            "If that is misspelt, set `encoding`."
        )
        return "cp1252"

    def lines(self) -> Iterator[str]:
        try:
            with io.TextIOWrapper(self.open(), encoding=self.encoding) as stream:
                yield from stream
        except UnicodeError as error:
            raise self.request.error(
                f"it is not valid {self.encoding}. Save it as UTF-8, or give its `encoding`.",
                self._first_bad_line(),
            ) from error

    def _first_bad_line(self) -> int | None:
        with (
            suppress(UnicodeError),
            io.TextIOWrapper(self.open(), encoding=self.encoding, errors="replace") as stream,
        ):
            return next((n for n, line in enumerate(stream, 1) if "\ufffd" in line), None)
        return None

    def start(self, most: int = 200) -> list[str]:
        """The first lines that are not blank, for recognising the layout."""
        lines: list[str] = []
        size = 0
        for line in islice(self.lines(), self.request["skip"] or 0, None):
            if line := line.strip(" \n\ufeff"):
                lines.append(line)
                size += len(line)
            if len(lines) == most or size > _CHUNK:
                break
        return lines
