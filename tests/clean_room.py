"""Running commands as a new user would: in fresh environments that know nothing of this one."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LOCK = ROOT / "envs" / "lock.txt"
UV = [sys.executable, "-m", "uv"]

_INHERITED = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE", "VIRTUAL_ENV", "SNAKEMAKE_PROFILE")


def run(*command, cwd=None, first_on_path=(), check=True, **variables):
    """The finished command, with both of its streams in `stdout`."""
    ours = Path(sys.executable).parent
    others = [entry for entry in os.get_exec_path() if Path(entry) != ours]
    environment = {name: value for name, value in os.environ.items() if name not in _INHERITED}
    environment["PATH"] = os.pathsep.join(map(str, [*first_on_path, *others]))
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=environment | {name: str(value) for name, value in variables.items()},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=1500,
    )
    assert not check or done.returncode == 0, done.stdout
    return done


def new_environment(folder, *requirements):
    """Make a virtual environment with locked versions of `requirements`, and give its bin/."""
    run(*UV, "venv", "--python", sys.executable, folder)
    run(*UV, "pip", "install", "--python", folder, "--constraint", LOCK, *requirements)
    return Path(folder, "bin")
