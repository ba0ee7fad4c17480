"""Finding or downloading a file that is named by `url` and `sha256`.

The Snakefile imports this module, so it needs only the standard library.
"""

import hashlib
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote, urlsplit

from likelynet.core.errors import UserError
from likelynet.core.storage import StrPath, atomic
from likelynet.readers.files.requesting import AttemptFailed, chunks

RAW_FOLDER = Path("data/raw")
FOLDER_VARIABLE = "LIKELYNET_DATA"
#: Seconds of silence from the server after which an attempt is given up.
TIMEOUT = 20.0
#: Seconds to wait before each further attempt.
PAUSES = (1.0, 2.0, 4.0, 8.0, 15.0, 30.0, 60.0)
#: The most seconds, in all, for which a server's Retry-After is obeyed.
LONGEST_WAIT = 900.0


class Unavailable(UserError):
    """The file cannot be had now. Unlike a wrong checksum, `optional` forgives this."""


def checksum(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise UserError(f"{path} cannot be read ({error.strerror}).") from error


def _mismatch(what: object, found: str, expected: str, advice: str) -> UserError:
    return UserError(
        f"{what} has the wrong checksum: its SHA-256 is {found}, but `sha256` is {expected}. "
        + advice
    )


def verify(path: Path, expected: str | None = None) -> str:
    """The file's checksum, which must be the `expected` one if there is one."""
    found = checksum(path)
    if expected and found != expected.lower():
        advice = "Replace or delete the file, or correct `sha256` if it was meant to change."
        raise _mismatch(path, found, expected, advice)
    return found


def remote_files(dataset: Mapping[str, Any]) -> dict[str, Mapping[str, Any]]:
    """What identifies each such file, by the key that will hold its path."""
    named = {"path": dataset, "nodes": dataset.get("nodes")}
    return {
        key: {name: file[name] for name in ("url", "sha256", "file_name") if name in file}
        for key, file in named.items()
        if isinstance(file, dict) and "url" in file
    }


def file_name(settings: Mapping[str, Any]) -> str:
    """The name under which the file is looked for and kept."""
    url = settings["url"]
    if not settings.get("sha256"):
        raise UserError(f"{url} needs its `sha256`, so that the download can be verified.")
    try:
        parts = urlsplit(url)
    except ValueError as error:
        raise UserError(f"The `url` {url} is malformed ({error}).") from error
    if parts.scheme not in ("http", "https") or not parts.netloc:
        raise UserError(
            f"The `url` {url} must start with https:// or http://. A file needs `path`."
        )
    wanted = settings.get("file_name") or unquote(parts.path)
    name = PurePosixPath(wanted.replace("\\", "/")).name
    return name if name.strip(".") and name.isprintable() else settings["sha256"].lower()[:16]


def _candidates(name: str, raw_folder: Path) -> Iterator[Path]:
    if (raw_folder / name).is_file():
        yield raw_folder / name
    if top := os.environ.get(FOLDER_VARIABLE):
        for folder, subfolders, files in os.walk(Path(top).expanduser()):
            subfolders.sort()
            if name in files:
                yield Path(folder, name)


def find(settings: Mapping[str, Any], raw_folder: StrPath) -> Path | None:
    """The verified copy in `raw_folder` or under LIKELYNET_DATA, if there is one."""
    name, expected = file_name(settings), settings["sha256"].lower()
    namesakes = []
    for path in _candidates(name, Path(raw_folder)):
        if checksum(path) == expected:
            return path
        if path == Path(raw_folder, name):
            verify(path, expected)
        # Another study's file may have the same name, so look on.
        namesakes.append(path)
    if namesakes:
        verify(namesakes[0], expected)
    return None


def _download(url: str, expected: str, path: Path) -> None:
    # A file with no name cannot be left behind, even if the process is killed.
    with atomic(path) as scratch, tempfile.TemporaryFile(dir=scratch.parent) as received:
        received.writelines(chunks(url, TIMEOUT))
        received.seek(0)
        if (found := hashlib.file_digest(received, "sha256").hexdigest()) != expected.lower():
            advice = "Nothing was kept. Run again, or check `url` and `sha256`."
            raise _mismatch(f"The download of {url}", found, expected, advice)
        received.seek(0)
        with scratch.open("wb") as stream:
            shutil.copyfileobj(received, stream)


@contextmanager
def _our_turn(folder: Path) -> Iterator[None]:
    """A study's jobs download one at a time, so that they all wait when a host tells one to."""
    with ExitStack() as stack:
        with suppress(ImportError, OSError):  # where nothing can be locked, they go together
            import fcntl

            folder.mkdir(parents=True, exist_ok=True)
            handle = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, handle)
            fcntl.flock(handle, fcntl.LOCK_EX)
        yield


def _wait(seconds: float, path: Path, failure: AttemptFailed) -> None:
    if seconds > 2:
        print(f"{path.name}: {failure}. Trying again in {seconds:.0f} s.", file=sys.stderr)
    time.sleep(seconds)


def _download_patiently(url: str, expected: str, path: Path) -> None:
    allowance = LONGEST_WAIT
    for retries, pause in enumerate([*PAUSES, None]):
        with _our_turn(path.parent):
            try:
                return _download(url, expected, path)
            except AttemptFailed as error:
                failure = error
            if pause is None or retries >= failure.retries:
                break
            asked = failure.retry_after
            if asked > allowance:
                raise AttemptFailed(f"{failure}, and the server asks to wait {asked:,.0f} s")
            allowance -= asked
            _wait(asked, path, failure)
        _wait(max(pause - asked, 0), path, failure)
    raise failure


def obtain(settings: Mapping[str, Any], raw_folder: StrPath, offline: bool = False) -> Path:
    """A verified copy of the file, downloaded into `raw_folder` if none is at hand."""
    if found := find(settings, raw_folder):
        return found
    url, path = settings["url"], Path(raw_folder, file_name(settings))
    cause = "`offline` forbids downloading it"
    if not offline:
        try:
            _download_patiently(url, settings["sha256"], path)
        except AttemptFailed as failure:
            cause = f"the download failed ({failure})"
        else:
            return path
    raise Unavailable(
        f"{path.name} is not here, and {cause}. Get it from {url} and save it as {path}, or "
        f"anywhere under a folder that the environment variable {FOLDER_VARIABLE} names."
    )
