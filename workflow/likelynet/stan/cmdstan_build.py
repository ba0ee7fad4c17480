"""Compiling each program with CmdStan once, and keeping the executables."""

import hashlib
import logging
import os
import platform
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory

from likelynet.core.errors import UserError
from likelynet.stan.cmdstan_installation import (
    EXECUTABLE_SUFFIX,
    Installation,
    cache_root,
    has_space,
    require_installation,
)
from likelynet.stan.interface import EngineError

_HEADER = Path(__file__).with_name("fast_digits.hpp")
#: With O1, as in stanli, a vector is one node of the gradient's graph and not one for each element.
_STANC_OPTIONS = {"O1": True}
#: CmdStan's own level, which the flags of conda's compiler would lower.
_OPTIMISATION = "-O3"


def executable(program: str) -> Path:
    """The compiled `program`, from the cache if any job has compiled it before."""
    installation = require_installation()
    target = _cached(program, installation)
    if target.exists():
        return target

    from filelock import FileLock

    with _scratch_beside(target) as scratch:
        # The first compilation also builds shared objects inside CmdStan's folder, so it runs
        # alone. Should a file system honour no lock, the rename lets only whole files be seen.
        proven = target.with_name("proven")
        with (
            FileLock(target.with_suffix(".lock")),
            nullcontext() if proven.exists() else FileLock(f"{proven}.lock"),
        ):
            if not target.exists():
                _compile(program, installation, scratch).replace(target)
                proven.touch()
    return target


def hand_over(program: str, folder: Path) -> Path:
    """Put the compiled `program` in `folder`, for jobs on machines that have another cache."""
    compiled = executable(program)
    handed = folder / f"{compiled.parent.name}-{compiled.name}"
    if not handed.exists():
        with _scratch_beside(handed) as scratch:
            Path(shutil.copy(compiled, scratch)).replace(handed)
    return handed


def take_over(program: str, folder: Path) -> None:
    """Fill the cache from what `hand_over` left, if that is this program under this CmdStan."""
    target = _cached(program, require_installation())
    handed = folder / f"{target.parent.name}-{target.name}"
    if handed.exists() and not target.exists():
        with _scratch_beside(target) as scratch:
            Path(shutil.copy(handed, scratch)).replace(target)


def _cached(program: str, installation: Installation) -> Path:
    """In a folder for each installation, set of compiler options and kind of processor."""
    local = installation.folder / "make" / "local"
    options = _STANC_OPTIONS, _HEADER.read_bytes(), local.is_file() and local.read_bytes()
    build = _digest(repr((installation.folder, platform.machine(), options)))
    name = f"{_digest(program)}{EXECUTABLE_SUFFIX}"
    return cache_root() / f"cmdstan-{installation.version}-{build}" / name


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:24]


@contextmanager
def _scratch_beside(target: Path) -> Iterator[Path]:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=target.parent) as scratch:
            yield Path(scratch)
    except OSError as error:
        raise UserError(
            f"Could not keep the compiled Stan program in {target.parent}: {error}. "
            "LIKELYNET_CACHE can name another folder."
        ) from error


@contextmanager
def _compiler_of(installation: Installation) -> Iterator[None]:
    """cmdstanpy gives make this process's variables, so set them for the while."""
    before = dict(os.environ)
    os.environ["CMDSTAN"] = str(installation.folder)
    os.environ["CPPFLAGS"] = f"{before.get('CPPFLAGS', '')} {_OPTIMISATION}"
    if programs := installation.conda_programs:  # whether or not its environment is active
        os.environ["PATH"] = os.pathsep.join([str(programs), *os.get_exec_path()])
        for compiler in programs.glob("*-conda-*-c++"):
            os.environ["CXX"] = str(compiler)
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)


def _check_syntax(source: Path, installation: Installation) -> None:
    """Asked alone, stanc states a mistake in the program without make's noise around it."""
    checked = subprocess.run(
        [installation.stanc, "--info", source.name],
        cwd=source.parent,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if checked.returncode:
        raise EngineError(checked.stderr.strip())


def _compile(program: str, installation: Installation, folder: Path) -> Path:
    import cmdstanpy

    logging.getLogger("cmdstanpy").disabled = True  # its failures come as errors too
    # make takes no path with a space, and the cache or the package may have one.
    with TemporaryDirectory(dir=None if has_space(folder) else folder) as scratch:
        source = Path(scratch, "model.stan")
        source.write_text(program, encoding="utf-8")
        _check_syntax(source, installation)
        print("Compiling the Stan program with CmdStan, once.", file=sys.stderr, flush=True)
        header = shutil.copy(_HEADER, scratch)
        try:
            with _compiler_of(installation):
                made = cmdstanpy.compile_stan_file(
                    source, stanc_options=dict(_STANC_OPTIONS), user_header=header
                )
        except ValueError as error:
            raise EngineError(_compiler_fault(str(error))) from error
        return Path(shutil.move(made, folder))


def _compiler_fault(console: str) -> str:
    if "Killed" in console:
        cause = "The C++ compiler was killed. It needs about 2 GB of memory."
    else:
        faults = [line for line in console.splitlines() if "error" in line.lower()]
        cause = "\n".join(line[:300] for line in faults[:5] or console.splitlines()[-5:])
    return f"CmdStan failed to compile the program.\n{cause}\n`engine: stanli` needs no compiler."
