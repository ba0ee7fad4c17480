"""Finding CmdStan. The Snakefile imports this module, so it needs only the standard library."""

import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from likelynet.core.errors import UserError

OLDEST_RELEASE = (2, 35)
EXECUTABLE_SUFFIX = ".exe" if sys.platform == "win32" else ""


@dataclass(frozen=True, order=True)
class Installation:
    release: tuple[int, ...]
    folder: Path

    @property
    def version(self) -> str:
        return ".".join(map(str, self.release))

    @property
    def stanc(self) -> Path:
        return self.folder / "bin" / f"stanc{EXECUTABLE_SUFFIX}"

    @property
    def conda_programs(self) -> Path | None:
        """If conda installed it, the folder with the compiler for which it was built."""
        programs = self.folder.parent
        return programs if (programs.parent / "conda-meta").is_dir() else None


def find_installation() -> Installation | None:
    """The CmdStan that CMDSTAN names, else the newest in ~/.cmdstan, if it is built and recent.

    cmdstanpy looks in the same places, but importing it would cost every job a second.
    """
    named = os.environ.get("CMDSTAN")
    folders = [Path(named)] if named else Path(os.path.expanduser("~/.cmdstan")).glob("cmdstan-*")
    found = [Installation(_release(folder), folder.resolve()) for folder in folders]
    usable = [one for one in found if one.release >= OLDEST_RELEASE and one.stanc.is_file()]
    return max(usable, default=None)


def require_installation() -> Installation:
    installation = find_installation()
    if installation is None:
        named = os.environ.get("CMDSTAN")
        place = f"{named}, which CMDSTAN names" if named else "~/.cmdstan, and CMDSTAN is not set"
        oldest = ".".join(map(str, OLDEST_RELEASE))
        raise UserError(
            f"The engine is 'cmdstan', but there is no built CmdStan {oldest} or newer in {place}. "
            "Install one with conda or `install_cmdstan`, or use `engine: stanli`."
        )
    if has_space(installation.folder):
        raise UserError(
            f"CmdStan cannot compile in {installation.folder}, as that path has a space. "
            "Install it elsewhere, or use `engine: stanli`."
        )
    return installation


def has_space(path: Path) -> bool:
    """Neither make nor conda's compiler can be installed under such a path."""
    return any(map(str.isspace, str(path)))


def cache_root() -> Path:
    caches = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return Path(os.environ.get("LIKELYNET_CACHE") or caches / "likelynet").resolve()


def _release(folder: Path) -> tuple[int, ...]:
    try:
        makefile = (folder / "makefile").read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ()
    match = re.search(r"^CMDSTAN_VERSION := (\d+)\.(\d+)\.(\d+)", makefile, re.MULTILINE)
    return tuple(map(int, match.groups())) if match else ()
