"""Reading the user's Stan files."""

import re
from pathlib import Path

from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.models.catalogue import is_file

_MAX_INCLUDE_DEPTH = 10


def _lines(path: Path, depth: int = 0) -> list[list[str]]:
    try:
        text = path.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise UserError(f"Could not read the Stan file {path}: {error.strerror}.") from error
    lines = []
    for number, line in enumerate(text.splitlines(), 1):
        include = re.match(r"""\s*#include\s+["<']?([^"'>\s]+)""", line)
        if include and depth == _MAX_INCLUDE_DEPTH:
            raise UserError(f"{path}, line {number}: the includes go round in a circle.")
        own = [[line, f"{path}, line {number}"]]
        lines += _lines(path.parent / include[1], depth + 1) if include else own
    return lines


def read_user_files(settings: Settings) -> dict[str, list[list[str]]]:
    """For each key that names a file, its lines with their origins. Results keep a copy."""
    keys = (
        ["stan"] if "stan" in settings else [k for k in ("data", "network") if is_file(settings[k])]
    )
    return {key: _lines(Path(settings[key])) for key in keys}
