"""Re-make the lock and the conda files from pyproject.toml: `python envs/update.py [--upgrade]`.

Arguments go to `uv pip compile`, which keeps the locked versions unless told to upgrade.
"""

import subprocess
import sys
import tomllib
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parent.parent
LOCK = "envs/lock.txt"
NOTICE = "# Made by envs/update.py from pyproject.toml. Do not edit.\n"

PYTHON = "3.11.13"
CONDA = [f"python=={PYTHON}", "pip==25.2"]
CMDSTAN = "cmdstan==2.39.0"
#: These come from conda-forge, which must have the locked version. pandas, matplotlib and igraph
#: do not, as they would bring other versions of their own dependencies than the lock's.
FROM_CONDA = {"h5py", "llvmlite", "numba", "numpy", "scipy"}


def resolve(*arguments: str, wanted: str = "") -> str:
    command = [sys.executable, "-m", "uv", "pip", "compile", "--universal", *arguments]
    command += ["--no-header", "--no-annotate"]
    done = subprocess.run(
        command, cwd=ROOT, input=wanted, stdout=subprocess.PIPE, text=True, check=True
    )
    return done.stdout


def pins_for_conda(lock: str) -> list[str]:
    """The lock's `name==version` lines that apply to conda's Python, on Linux or macOS."""
    python = {"python_full_version": PYTHON, "python_version": PYTHON.rpartition(".")[0]}
    requirements = [Requirement(line) for line in lock.splitlines() if not line.startswith("#")]
    return [
        f"{requirement.name}{requirement.specifier}"
        for requirement in requirements
        if not requirement.marker
        or any(
            requirement.marker.evaluate({**python, "sys_platform": system})
            for system in ("linux", "darwin")
        )
    ]


def environments() -> dict[str, tuple[list[str], set[str]]]:
    """Each conda file's conda packages, and the dependencies of ours that it holds."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    names = {Requirement(line).name for line in project["dependencies"]}
    in_jobs = {name for name in names if not name.startswith("snakemake")}
    return {"analysis": (CONDA, in_jobs), "cmdstan": ([*CONDA, CMDSTAN], in_jobs)}


def main() -> None:
    if {"-h", "--help"} & set(sys.argv):  # uv's help would be written as the lock
        return print(__doc__)
    oldest = ("--python-version", "3.11")
    lock = resolve("pyproject.toml", "--extra", "test", *oldest, "-o", LOCK, *sys.argv[1:])
    (ROOT / LOCK).write_text(NOTICE + lock, encoding="utf-8")
    for name, (conda, wanted) in environments().items():
        pins = pins_for_conda(resolve("-", *oldest, "-c", LOCK, wanted="\n".join(sorted(wanted))))
        native = [pin for pin in pins if Requirement(pin).name in FROM_CONDA]
        lines = ["channels:", "  - conda-forge", "dependencies:"]
        lines += [f"  - {package}" for package in [*conda, *native, "pip:"]]
        lines += [f"      - {pin}" for pin in pins if pin not in native]
        (ROOT / "envs" / f"{name}.yaml").write_text(NOTICE + "\n".join(lines) + "\n", "utf-8")


if __name__ == "__main__":
    main()
