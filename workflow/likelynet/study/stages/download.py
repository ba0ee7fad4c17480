"""Bring the files that a dataset names by `url` onto the disk."""

from typing import Any

from likelynet.core.settings import Settings
from likelynet.readers.files import sources


def run(dataset: Settings, offline: bool) -> dict[str, Any]:
    """The dataset's settings, with the verified path of each file that has a `url`."""
    files = sources.remote_files(dataset).items()
    return dict(dataset) | {
        key: str(sources.obtain(f, sources.RAW_FOLDER, offline)) for key, f in files
    }
