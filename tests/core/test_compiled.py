"""numba's builds on disk, for jobs that start together and installations that are read-only."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

LOOPS = """
from likelynet.core.compiled import compiled

@compiled(inline="always")
def step():
    return {step}

@compiled
def after(x):
    return x + step()
"""


def start(folder, argument):
    """A job that prints its answer, and whether it found the build on disk."""
    code = f"from loops import after; print(after({argument}), len(after.stats.cache_hits))"
    variables = {name: value for name, value in os.environ.items() if "NUMBA" not in name}
    variables |= {"XDG_CACHE_HOME": str(folder / "caches"), "HOME": str(folder / "caches")}
    command = [sys.executable, "-B", "-c", code]
    return subprocess.Popen(command, cwd=folder, env=variables, stdout=subprocess.PIPE, text=True)


def answers(folder, *arguments):
    return [job.communicate()[0].strip() for job in [start(folder, each) for each in arguments]]


def test_jobs_share_their_builds_until_the_source_changes(tmp_path):
    (tmp_path / "loops.py").write_text(LOOPS.format(step=1))
    (tmp_path / "__pycache__").touch()  # not even root can write in this
    assert answers(tmp_path, 1, 0.5) == ["2 0", "1.5 0"]
    assert answers(tmp_path, 1, 0.5) == ["2 1", "1.5 1"]
    (tmp_path / "loops.py").write_text(LOOPS.format(step=2))
    assert answers(tmp_path, 1) == ["3 0"]


def test_with_nowhere_to_write_it_still_runs(tmp_path):
    (tmp_path / "loops.py").write_text(LOOPS.format(step=1))
    (tmp_path / "__pycache__").touch()
    (tmp_path / "caches").touch()
    assert answers(tmp_path, 1) == ["2 0"]
