"""The datasets that one entry of the config stands for: one file, many files, or a simulation."""

import glob
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from likelynet.core import settings
from likelynet.core.errors import UserError
from likelynet.core.settings.validation import validated
from likelynet.readers.file_keys import FILE_KEYS
from likelynet.study.config import names
from likelynet.study.config.sheets import read_sheet

_ORIGINS = ("path", "url", "glob", "samples", "simulate")
_SUFFIXES = re.compile(r"(\.[A-Za-z]\w{0,6})?(\.gz)?$")


def expand(name: str, entry: Any) -> list[tuple[str, dict[str, Any]]]:
    """Each dataset's name and resolved settings. Those of many files are `<name>_<member>`."""
    where = f"datasets.{name}"
    origins = settings.schema("config")["$defs"]["origin"]["properties"]
    rule = settings.schema("dataset")
    keys = validated(entry, rule | {"properties": rule["properties"] | origins}, where)
    origin = _origin(keys, f"`{where}`")
    if origin == "simulate":
        return [(name, _simulation(keys, origins["simulate"], where))]
    if origin in ("path", "url"):
        return [(name, _one_file(keys, f"`{where}`"))]
    members = (
        _matches(keys.pop(origin), where) if origin == "glob" else read_sheet(keys.pop(origin))
    )
    return [
        (f"{name}_{names.safe(member)}", _member(keys, own, place))
        for member, own, place in members
    ]


def _origin(keys: dict[str, Any], place: str) -> str:
    found = [key for key in _ORIGINS if key in keys]
    if len(found) > 1:
        raise UserError(f"{place} has both `{found[0]}` and `{found[1]}`. Keep one.")
    if not found:
        raise UserError(f"{place} names no data. Give it one of {', '.join(_ORIGINS)}.")
    return found[0]


def _simulation(keys: dict[str, Any], rule: dict[str, Any], where: str) -> dict[str, Any]:
    if others := [key for key in keys if key != "simulate"]:
        raise UserError(f"`{where}.{others[0]}` does not apply to a simulated dataset.")
    defaults = {
        key: item["default"] for key, item in rule["properties"].items() if "default" in item
    }
    return {"simulate": defaults | keys["simulate"]}


def _one_file(keys: dict[str, Any], place: str) -> dict[str, Any]:
    if _origin(keys, place) == "url" and "sha256" not in keys:
        raise UserError(f"{place} has a `url`, so it needs the file's `sha256` too.")
    if "file_name" in keys and "url" not in keys:
        raise UserError(f"{place} has a `file_name`, which is for a file with a `url`.")
    paths = {
        key: os.path.expanduser(keys[key])
        for key in ("path", *FILE_KEYS)
        if isinstance(keys.get(key), str)
    }
    return settings.with_defaults("dataset", keys | paths)


def _member(shared: dict[str, Any], own: dict[str, Any], place: str) -> dict[str, Any]:
    try:
        own = validated(own, settings.schema("dataset"))
    except UserError as error:
        raise UserError(f"{place}: {error}") from error
    if "where" in own:
        own["where"] = shared.get("where", {}) | own["where"]
    return _one_file(shared | own, place)


def _matches(pattern: str, where: str) -> Iterator[tuple[str, dict[str, Any], str]]:
    """Each file, named by its path below the pattern's fixed folders, less the extension."""
    pattern = os.path.expanduser(pattern)
    found = sorted(Path(path) for path in glob.glob(pattern, recursive=True))
    # Excel keeps a lock file beside each open workbook.
    files = [path for path in found if path.is_file() and not path.name.startswith("~$")]
    if not files:
        raise UserError(f"`{where}.glob`: no file matches {pattern}.")
    parts = Path(pattern).parts
    fixed = next((i for i, part in enumerate(parts) if glob.escape(part) != part), len(parts) - 1)
    for path in files:
        yield _SUFFIXES.sub("", "_".join(path.parts[fixed:])), {"path": str(path)}, str(path)
