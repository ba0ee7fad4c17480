"""What `./run` decides. Its real installation is what CI itself runs on."""

import shutil
import sys

import pytest
from clean_room import ROOT, run

CALM = "--logger=likelynet"
#: A Python that passes the version check, and only notes what `-m MODULE` it is asked to run.
RECORDING_PYTHON = """#!/bin/sh
[ "$1" = -m ] || exit 0
echo "$*" >>"$CALLS"
case $2 in
venv) mkdir -p "$4/bin" && touch "$4/pyvenv.cfg" && cp "$0" "$4/bin/python" ;;
pip) exit "${PIP_STATUS:-0}" ;;
esac
"""


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "a checkout"
    (folder / "envs").mkdir(parents=True)
    for name in ("run", "pyproject.toml", "envs/lock.txt"):
        shutil.copy(ROOT / name, folder / name)
    return folder


@pytest.fixture
def calls_of(checkout, tmp_path):
    python, calls = tmp_path / "python", tmp_path / "calls"
    python.write_text(RECORDING_PYTHON)
    python.chmod(0o755)

    def call(*arguments, folder=checkout, **options):
        calls.write_text("")
        run(folder / "run", *arguments, PYTHON=python, CALLS=calls, LIKELYNET_VENV="", **options)
        return [line.split()[1:] for line in calls.read_text().splitlines()]

    return call


def modules(calls):
    return [call[0] for call in calls]


def test_it_installs_once_and_again_when_the_lock_changes(calls_of, checkout):
    first = calls_of()
    assert modules(first) == ["venv", "pip", "snakemake"]
    assert "envs/lock.txt" in first[1]
    assert modules(calls_of()) == ["snakemake"]
    (checkout / "envs/lock.txt").write_text("numpy==2.0.0\n")
    assert modules(calls_of()) == ["pip", "snakemake"]


def test_the_test_tools_are_installed_only_for_tests(calls_of):
    assert calls_of()[1][-1] == "."
    install, tests = calls_of("test", "quick", "-x")
    assert install[-1] == ".[test]"
    assert tests[0] == "pytest"
    assert " ".join(tests).endswith("-m not slow -x")
    assert modules(calls_of()) == ["snakemake"]


def test_a_failed_installation_runs_nothing_and_is_tried_again(calls_of):
    assert modules(calls_of(PIP_STATUS=1, check=False)) == ["venv", "pip"]
    assert modules(calls_of()) == ["pip", "snakemake"]


def test_a_moved_checkout_gets_a_new_environment(calls_of, checkout, tmp_path):
    calls_of()
    assert modules(calls_of(folder=checkout.rename(tmp_path / "moved")))[0] == "venv"


def test_all_cores_are_used_unless_a_profile_decides(calls_of):
    assert calls_of("-n")[-1] == ["snakemake", CALM, "--cores", "all", "-n"]
    assert calls_of("--profile", "slurm")[-1] == ["snakemake", CALM, "--profile", "slurm"]


def test_snakemakes_full_log_is_one_option_away(calls_of):
    assert calls_of("-k", "--full-log", "all")[-1] == ["snakemake", "--cores", "all", "-k", "all"]
    assert CALM not in calls_of("--logger", "other")[-1]


def test_a_folder_that_is_no_environment_is_never_cleared(checkout):
    done = run(checkout / "run", PYTHON=sys.executable, LIKELYNET_VENV="envs", check=False)
    assert (done.returncode, "not a virtual environment" in done.stdout) == (2, True)
    assert (checkout / "envs/lock.txt").is_file()


def test_an_unsuitable_python_is_named(checkout):
    done = run(checkout / "run", PYTHON="false", LIKELYNET_VENV="", check=False)
    assert (done.returncode, "PYTHON=false is not Python 3.11" in done.stdout) == (2, True)
