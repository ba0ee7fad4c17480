"""Files that appear whole or not at all, and that carry a format version."""

import json
import os
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from likelynet.core.errors import UserError

#: Version 2 added occasions, durations, caps and warnings to the measurements.
FORMAT_VERSION = 2

StrPath = str | os.PathLike[str]


@contextmanager
def atomic(path: StrPath) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which becomes `path` if the block succeeds."""
    final = Path(path)
    scratch = final.with_name(f".{final.stem}.{os.getpid()}.partial{final.suffix}")
    try:
        final.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        scratch.replace(final)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else str(error)
        raise UserError(f"Could not write {final}: {cause}.") from error
    finally:
        if scratch.exists():
            scratch.unlink()


def require_known_version(version: object, path: StrPath) -> None:
    if version not in range(1, FORMAT_VERSION + 1):
        raise UserError(
            f"{path} has format version {version}, and this likelynet reads up to version "
            f"{FORMAT_VERSION}. Upgrade likelynet to open it."
        )


def write_text(path: StrPath, text: str) -> None:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8")


def _plain(value: Any) -> Any:
    """`value` as strict JSON can hold it: NumPy types unwrapped, undefined numbers as null."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and value - value != 0 else value


def write_json(path: StrPath, content: Mapping[str, Any]) -> None:
    versioned = {"format_version": FORMAT_VERSION, **_plain(content)}
    write_text(path, json.dumps(versioned, indent=1, ensure_ascii=False) + "\n")


def read_json(path: StrPath) -> dict[str, Any]:
    try:
        content = json.loads(Path(path).read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from error
    require_known_version(content.get("format_version"), path)
    return content


def write_arrays(path: StrPath, arrays: Mapping[str, Any], header: Mapping[str, Any]) -> None:
    """Write an .npz file of `arrays`, with `header` as UTF-8 JSON under the name `header`."""
    import numpy as np

    text = json.dumps({"format_version": FORMAT_VERSION, **header})
    with atomic(path) as scratch, scratch.open("wb") as stream:
        np.savez(stream, header=np.frombuffer(text.encode(), np.uint8), **arrays)


def read_arrays(path: StrPath) -> tuple[dict[str, Any], dict[str, Any]]:
    """The arrays and the header that `write_arrays` stored."""
    import numpy as np

    try:
        with open(path, "rb") as stream, np.load(stream, allow_pickle=False) as stored:
            arrays = {name: stored[name] for name in stored.files}
        header = json.loads(arrays.pop("header").tobytes())
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile) as error:
        raise unreadable(path, error) from error
    require_known_version(header.pop("format_version", None), path)
    return arrays, header


def unreadable(path: StrPath, error: Exception) -> UserError:
    if isinstance(error, FileNotFoundError):
        return UserError(f"{path} does not exist.")
    return UserError(f"{path} is damaged or cut short ({error}). Delete it and run again.")
