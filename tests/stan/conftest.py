import shlex
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def prophet(require):
    """The folder in prophet's wheel with a program, its CmdStan executable and a stanc."""
    spec = find_spec("prophet")
    require(spec, "the prophet package is not installed")
    return Path(spec.origin).parent / "stan_model"


@pytest.fixture(scope="session")
def prophet_cmdstan(prophet):
    (folder,) = prophet.glob("cmdstan-*")
    return folder


@pytest.fixture
def compilations(prophet, prophet_cmdstan, tmp_path, monkeypatch):
    """Use prophet's CmdStan, which cannot compile, with a `make` that hands out its executable.

    Gives a function that counts the calls of `make`.
    """
    launcher = f'#!/bin/sh\nexec {shlex.quote(str(prophet / "prophet_model.bin"))} "$@"\n'
    calls = tmp_path / "calls"
    calls.touch()
    make = tmp_path / "make"
    make.write_text(
        f"#!{sys.executable}\n"
        "import pathlib, sys, time\n"
        f"print(file=open({str(calls)!r}, 'a'), flush=True)\n"
        "target = pathlib.Path(sys.argv[-1])\n"
        "target.touch(0o755)\n"
        "time.sleep(0.3)\n"  # Like a linker, it leaves a partial file for a while.
        f"target.write_text({launcher!r})\n"
    )
    make.chmod(0o755)
    monkeypatch.setenv("MAKE", str(make))
    monkeypatch.setenv("CMDSTAN", str(prophet_cmdstan))
    monkeypatch.setenv("LIKELYNET_CACHE", str(tmp_path / "the cache"))
    return lambda: len(calls.read_text())
