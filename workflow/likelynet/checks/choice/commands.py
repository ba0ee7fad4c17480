"""The commands, and the config, that a user can copy to run an analysis."""

import shlex
from pathlib import Path
from typing import Any

from likelynet.checks.study_design import StudyDesign
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings, with_defaults
from likelynet.data.measurements import Measurements
from likelynet.readers.questions import command


def changed(section: str, settings: Settings) -> dict[str, Any]:
    defaults = with_defaults(section, {})
    return {k: v for k, v in settings.items() if v is not None and v != defaults.get(k)}


def _shown(path: str, mailed: bool) -> str:
    return Path(path).name if mailed and Path(path).is_absolute() else path


def dataset_settings(data: Measurements, mailed: bool) -> dict[str, Any] | None:
    """None if no file was read. A page that may be `mailed` shows no folder of this computer."""
    if not (file := data.provenance.get("file")):
        return None
    given = changed("dataset", data.provenance.get("settings", {})) | {"path": str(file)}
    files = ["path", *data.provenance.get("other_files", {})]
    return {"path": None} | given | {key: _shown(str(given[key]), mailed) for key in files}


def recommended(data: Measurements, mailed: bool = False, checked: bool = True) -> str | None:
    """None if `analyse` would refuse these data, which is slow to check on a million rows."""
    try:
        if checked:
            StudyDesign.of(data).require_repetition()
    except UserError:
        return None
    if (settings := dataset_settings(data, mailed)) is None:
        return None
    out = Path(settings["path"]).name.partition(".")[0] + "_results"
    reading = command(settings["path"], settings).removeprefix("likelynet inspect")
    return f"likelynet analyse{reading} --out {shlex.quote(out)}"
