"""pyproject.toml, the lock and the conda files stay in step. `python envs/update.py` mends them."""

import re
import runpy
import tomllib
from pathlib import Path

import likelynet
import pytest
import yaml
from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
LOCK = (ROOT / "envs/lock.txt").read_text()
CONDA_FILES = sorted((ROOT / "envs").glob("*.yaml"))


def locked_versions(python):
    where = {"python_full_version": python, "python_version": python.rpartition(".")[0]}
    pins = [Requirement(line) for line in LOCK.splitlines() if not line.startswith("#")]
    return [
        (pin.name, str(pin.specifier).removeprefix("=="))
        for pin in pins
        if not pin.marker
        or any(pin.marker.evaluate(where | {"sys_platform": name}) for name in ("linux", "darwin"))
    ]


def conda_and_pip_versions(path):
    *conda, pip = yaml.safe_load(path.read_text())["dependencies"]
    return dict(pin.split("==") for pin in conda), dict(pin.split("==") for pin in pip["pip"])


@pytest.mark.parametrize("python", ["3.11.0", "3.12.0", "3.13.0"])
def test_the_lock_gives_every_dependency_one_allowed_version(python):
    locked = locked_versions(python)
    assert len(dict(locked)) == len(locked)
    for line in PROJECT["dependencies"] + PROJECT["optional-dependencies"]["test"]:
        wanted = Requirement(line)
        assert dict(locked)[wanted.name] in wanted.specifier, line


def test_the_lock_holds_nothing_but_pins():
    notice, *lines = LOCK.splitlines()
    assert "://" not in notice
    assert [line for line in lines if not re.fullmatch(r"[\w.-]+==[\w.]+( ; [^/]+)?", line)] == []


@pytest.mark.parametrize("path", CONDA_FILES, ids=lambda path: path.name)
def test_a_conda_file_has_exact_versions_from_the_lock(path):
    conda, pip = conda_and_pip_versions(path)
    assert all(re.fullmatch(r"\d+(\.\d+)+", version) for version in conda.values())
    libraries = {name: conda[name] for name in conda.keys() - {"python", "pip", "cmdstan"}}
    assert (pip | libraries).items() <= set(locked_versions(conda["python"]))
    assert not pip.keys() & conda.keys()
    assert yaml.safe_load(path.read_text())["channels"] == ["conda-forge"]


def test_the_conda_files_hold_what_their_rules_depend_on():
    environments = runpy.run_path(ROOT / "envs/update.py")["environments"]()
    assert sorted(environments) == [path.stem for path in CONDA_FILES]
    for name, (conda_pins, dependencies) in environments.items():
        conda, pip = conda_and_pip_versions(ROOT / f"envs/{name}.yaml")
        assert dict(pin.split("==") for pin in conda_pins).items() <= conda.items()
        assert dependencies <= pip.keys() | conda.keys()


def test_the_version_is_the_same_everywhere():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert PROJECT["version"] == likelynet.__version__ == citation["version"]
