"""From the file that a researcher has to Measurements. docs/formats.md is the user's guide.

    bytes -> text, sheet or network -> table -> a format's reader -> Reading -> assemble

Importing this module needs only the standard library, since the Snakefile does so.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from likelynet.core.errors import UserError
from likelynet.core.storage import StrPath
from likelynet.readers.file_keys import FILE_KEYS, is_file_name, is_within

if TYPE_CHECKING:
    from likelynet.data.measurements import Measurements


def input_files(settings: Mapping[str, Any]) -> list[str]:
    """The other local files that `read` will open."""
    named = [settings.get(key) for key in FILE_KEYS]
    named += filter(is_file_name, map(settings.get, ("trials", "exposure")))
    named += filter(is_file_name, settings.get("period") or ())
    main = str(settings.get("path") or settings.get("file_name") or settings.get("url"))
    files = [str(name) for name in named if name and not isinstance(name, Mapping)]
    return [name for name in files if not is_within(name, main)]


def read(path: StrPath, settings: Mapping[str, Any] | None = None) -> "Measurements":
    """Read `path` as the dataset keys in `settings` direct."""
    from likelynet.readers.pipeline import run

    try:
        return run(path, settings or {})
    except MemoryError as error:
        raise UserError(f"{path}: reading it needs more memory than this job has.") from error
