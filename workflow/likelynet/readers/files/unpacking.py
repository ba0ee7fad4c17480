"""The bytes of a file, whatever its compression, within the limits on their size."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from likelynet.core import limits
from likelynet.core.errors import UserError
from likelynet.readers.request import Request

CHUNK = 1 << 20
_COMPRESSIONS: dict[bytes, Any] = {rb"\x1f\x8b": gzip, rb"BZh[1-9]1AY": bz2, rb"\xfd7zXZ": lzma}
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError)


def size(request: Request) -> int:
    """The size on disk of a file that exists, can be read and is within the limit."""
    path = Path(request.file)
    try:
        if not path.exists():
            raise UserError(f"{path} does not exist.")
        if not path.is_file():
            raise UserError(f"{path} is not a regular file.")
        limits.require(found := path.stat().st_size, limits.FILE_BYTES, "bytes", path)
        path.open("rb").close()
    except OSError as error:
        raise request.error(f"it cannot be read ({error.strerror}).") from error
    return found


@contextmanager
def opened(request: Request) -> Iterator[IO[bytes]]:
    with (
        open(request.file, "rb") if request.content is None else io.BytesIO(request.content) as raw
    ):
        start = raw.read(8)
        raw.seek(0)
        module = next((m for sign, m in _COMPRESSIONS.items() if re.match(sign, start)), None)
        if module is None:
            yield raw
        else:
            with module.open(raw, "rb") as stream:
                yield stream


@contextmanager
def _naming_damage(request: Request) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise request.error(f"it is damaged or cut short ({error}).") from error


def signature(request: Request) -> bytes:
    """The first bytes, unpacked."""
    size(request)
    with _naming_damage(request), opened(request) as stream:
        return stream.read(128)


def _limited(stream: IO[bytes], request: Request) -> Iterator[bytes]:
    packed, unpacked = size(request), 0
    while chunk := stream.read(CHUNK):
        unpacked += len(chunk)
        limits.require(unpacked, limits.FILE_BYTES, "bytes when unpacked", request.file)
        limits.require_expansion(unpacked, packed, limits.GZIP_EXPANSION, request.file)
        yield chunk


def chunks(request: Request) -> Iterator[bytes]:
    with _naming_damage(request), opened(request) as stream:
        yield from _limited(stream, request)


def whole(request: Request) -> bytes:
    return b"".join(chunks(request))


@contextmanager
def archive(request: Request) -> Iterator[zipfile.ZipFile]:
    content = io.BytesIO(whole(request))
    with parsing(request, "workbook or .zip file"), zipfile.ZipFile(content) as found:
        yield found


def member(found: zipfile.ZipFile, name: str, request: Request) -> bytes:
    """Nothing is written to disk, so a member's name can lead nowhere."""
    try:
        with found.open(name) as stream:
            return b"".join(_limited(stream, request))
    except RuntimeError as error:  # A password, or a method that Python lacks.
        raise request.error(f"it cannot be unpacked ({error}). Unpack it yourself.") from error


@contextmanager
def parsing(request: Request, what: str, advice: str = "Export it as CSV.") -> Iterator[None]:
    """Word whatever a library raises about a damaged file, a panic of Rust's included."""
    try:
        yield
    except (UserError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        cause = str(error)[:200] or type(error).__name__
        raise request.error(f"it is not a readable {what} ({cause}). {advice}") from error
