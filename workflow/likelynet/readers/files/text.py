"""A file as lines of text, whatever its compression, encoding and line ends."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice

from likelynet.core import limits
from likelynet.readers.files import unpacking
from likelynet.readers.request import Request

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


class Text:
    """Checked against the limits when it is made, and then read as often as needed."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.size = 0
        self.encoding = self._encoding(self._scan())

    @contextmanager
    def _decoded(self, encoding: str, errors: str = "strict") -> Iterator[io.TextIOWrapper]:
        with (
            unpacking.opened(self.request) as stream,
            io.TextIOWrapper(stream, encoding, errors) as text,
        ):
            yield text

    def _scan(self) -> bool:
        """Apply the limits in one pass of constant memory. Says whether the bytes are UTF-8."""
        file = self.request.file
        decoder, is_utf8 = codecs.getincrementaldecoder("utf-8")(), True
        lines = unbroken = 0
        for chunk in unpacking.chunks(self.request):
            self.size += len(chunk)
            ends = max(chunk.count(b"\n"), chunk.count(b"\r"))
            lines += ends
            unbroken = 0 if ends else unbroken + len(chunk)
            limits.require(lines, limits.ROWS, "lines", file)
            limits.require(unbroken, limits.LINE_BYTES, "bytes on one line", file)
            try:
                is_utf8 = is_utf8 and decoder.decode(chunk) is not None
            except UnicodeDecodeError:
                is_utf8 = False
        return is_utf8 and not decoder.getstate()[0]

    def _encoding(self, is_utf8: bool) -> str:
        with unpacking.opened(self.request) as stream:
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
                "it is neither text nor a workbook, nor a file of R, SPSS or Stata. Export it as "
                "CSV."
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
        with self._decoded("latin-1") as stream:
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
            with self._decoded(self.encoding) as stream:
                yield from stream
        except UnicodeError as error:
            raise self.request.error(
                f"it is not valid {self.encoding}. Save it as UTF-8, or give its `encoding`.",
                self._first_bad_line(),
            ) from error

    def _first_bad_line(self) -> int | None:
        with (
            suppress(UnicodeError),
            self._decoded(self.encoding, "replace") as stream,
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
            if len(lines) == most or size > unpacking.CHUNK:
                break
        return lines
