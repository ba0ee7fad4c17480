"""The files of a new study, for `likelynet init`."""

import os
import re
from pathlib import Path

from likelynet.core.errors import UserError
from likelynet.core.resources import WORKFLOW
from likelynet.core.storage import StrPath

_STUDY = Path(__file__).with_name("study")
_SCHEMA_HINT = re.compile(rb"(?<=# yaml-language-server: \$schema=)\S+")


def create(folder: StrPath, paper: bool = False) -> list[Path]:
    """Write an example study, or the paper's, and list its files. It writes all of them or none."""
    sources = {Path(folder, name): source for name, source in _sources(paper).items()}
    if taken := [str(path) for path in sources if os.path.lexists(path)]:
        raise UserError(
            f"Nothing was written, as it would overwrite {', '.join(taken)}. Name another folder."
        )
    written: list[Path] = []
    try:
        for path, source in sources.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as stream:
                written.append(path)
                stream.write(_content(source))
    except OSError as error:
        for made in written:
            made.unlink()
        raise UserError(f"Could not write {error.filename or path}: {error.strerror}.") from error
    return written


def _sources(paper: bool) -> dict[str, Path]:
    """Where each file of the study comes from."""
    if paper:
        root = WORKFLOW.parent
        names = ["config/config.yaml", "config/addhealth-all.yaml", "config/addhealth-all.tsv"]
        names += ["data/README.md", "data/dolphins.csv"]
    else:
        root = _STUDY
        names = ["config/config.yaml", "data/goats.csv"]
    profiles = sorted(WORKFLOW.glob("profiles/*/config.yaml"))
    return {
        "Snakefile": _STUDY / "Snakefile",
        **{name: root / name for name in names},
        **{str(path.relative_to(WORKFLOW)): path for path in profiles},
    }


def _content(source: Path) -> bytes:
    """The file, with any hint to editors pointed at the installed schema."""
    schema = (WORKFLOW / "schemas" / "config.schema.yaml").as_uri().encode()
    return _SCHEMA_HINT.sub(schema, source.read_bytes())
