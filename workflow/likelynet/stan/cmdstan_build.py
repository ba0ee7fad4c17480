"""Finding CmdStan, and compiling each program with it once."""

import hashlib
import os
import platform
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from likelynet.core.errors import UserError
from likelynet.stan.interface import EngineError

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
            "Install one with `install_cmdstan`, or use the engine 'stanli'."
        )
    return installation


def _release(folder: Path) -> tuple[int, ...]:
    try:
        makefile = (folder / "makefile").read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ()
    match = re.search(r"^CMDSTAN_VERSION := (\d+)\.(\d+)\.(\d+)", makefile, re.MULTILINE)
    return tuple(map(int, match.groups())) if match else ()


def executable(program: str) -> Path:
    """The compiled `program`, from the cache if any job has compiled it before."""
    installation = require_installation()
    cache = _cache_folder(installation)
    target = cache / f"{_digest(program)}{EXECUTABLE_SUFFIX}"
    if target.exists():
        return target

    from filelock import FileLock

    try:
        cache.mkdir(parents=True, exist_ok=True)
        # One lock for all programs, as make also builds shared objects inside CmdStan's folder.
        # Should a file system not honour it, the rename still lets only whole files be seen.
        with FileLock(cache / "lock"), TemporaryDirectory(dir=cache) as scratch:
            if not target.exists():
                _compile(program, installation, Path(scratch)).replace(target)
    except OSError as error:
        raise UserError(
            f"Could not compile the Stan program in {cache}: {error}. "
            "LIKELYNET_CACHE can name another folder."
        ) from error
    return target


def _cache_folder(installation: Installation) -> Path:
    """A folder for each installation, set of compiler options and kind of processor."""
    caches = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    root = Path(os.environ.get("LIKELYNET_CACHE") or caches / "likelynet").resolve()
    options = installation.folder / "make" / "local"
    build = (installation.folder, platform.machine(), options.is_file() and options.read_bytes())
    return root / f"cmdstan-{installation.version}-{_digest(repr(build))}"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:24]


def _compile(program: str, installation: Installation, folder: Path) -> Path:
    import cmdstanpy

    source = folder / "model.stan"
    source.write_text(program, encoding="utf-8")
    # Asked alone, stanc states a mistake in the program without make's noise around it.
    checked = subprocess.run(
        [installation.stanc, "--info", source.name],
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if checked.returncode:
        raise EngineError(checked.stderr.strip())
    print("Compiling the Stan program with CmdStan, once.", file=sys.stderr, flush=True)
    cmdstanpy.set_cmdstan_path(str(installation.folder))
    try:
        return Path(cmdstanpy.compile_stan_file(source))
    except ValueError as error:
        raise EngineError(f"{error}\nThe engine 'stanli' needs no C++ compiler.") from error
