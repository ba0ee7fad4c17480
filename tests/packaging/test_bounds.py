"""The product, with every dependency at the oldest version that pyproject.toml allows."""

import json
import sys
import tomllib

import pytest
from clean_room import LOCK, ROOT, UV, run
from packaging.requirements import Requirement
from packaging.version import Version

pytestmark = pytest.mark.slow

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
OLDEST = {
    wanted.name: min(Version(bound.version) for bound in wanted.specifier)
    for wanted in map(Requirement, PROJECT["dependencies"])
}
#: Indirect dependencies that cannot be much newer than what needs them. The rest are as locked.
AS_OLD = {"llvmlite", "snakemake-executor-plugin-slurm-jobstep"}
#: What a study of the dolphins leaves untried.
OTHER_TESTS = ["stored", "readers/test_other_files.py", "readers/test_r_files.py"]
OTHER_TESTS += ["readers/test_graphs.py", "readers/test_cases.py", "metrics/test_weighted.py"]

CONFIG = {
    "datasets": {"dolphins": {"path": str(ROOT / "data/dolphins.csv")}},
    "models": {"two_types": {}, "learned": {"network": "learned"}},
    "analyses": {"dolphins": ["two_types", "learned"]},
    "sampling": {"chains": 1, "warmup": 150, "draws": 100},
    "outputs": {"networks": 20},
}


@pytest.fixture(scope="module")
def oldest(require, tmp_path_factory):
    """A function that runs a module in that environment."""
    require(sys.version_info < (3, 12), "the oldest versions have wheels only for Python 3.11")
    folder = tmp_path_factory.mktemp("oldest")
    pins = LOCK.read_text().splitlines()[1:]
    indirect = [pin for pin in pins if Requirement(pin).name not in {*OLDEST, *AS_OLD}]
    (folder / "indirect.txt").write_text("\n".join(indirect))
    wanted = [f"{name}=={version}" for name, version in OLDEST.items()]
    wanted += ["pytest", "pytest-xdist", "hypothesis", "networkx"]
    run(*UV, "venv", "--python", sys.executable, folder / "env")
    run(*UV, "pip", "install", "--python", folder / "env", "-c", folder / "indirect.txt", *wanted)

    def module(*arguments, **options):
        python = folder / "env/bin/python"
        return run(python, "-m", *arguments, PYTHONPATH=ROOT / "workflow", **options).stdout

    module.folder = folder / "env"
    return module


@pytest.fixture(scope="module")
def snakemake(oldest, tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    (folder / "study.yaml").write_text(json.dumps(CONFIG))
    options = ["--snakefile", ROOT / "Snakefile", "--configfile", "study.yaml", "--cores", 2]

    def call(*arguments):
        return oldest("snakemake", *arguments, *options, cwd=folder)

    call.results = folder / "results"
    call.output = call("--logger=likelynet", "all", "results/paper/figure2.png")
    return call


def test_a_study_runs_to_its_pages_once(snakemake):
    assert "Open results/index.html" in snakemake.output and "rule " not in snakemake.output
    for name in ("dolphins/learned/report.html", "dolphins/model_comparison.csv"):
        assert (snakemake.results / name).is_file()
    assert "Nothing to be done" in snakemake()


@pytest.mark.parametrize("profile", ["laptop", "slurm", "cluster"])
def test_the_profiles_are_accepted(snakemake, profile):
    plan = snakemake("--dry-run", "--forceall", "--profile", ROOT / "workflow/profiles" / profile)
    assert "rule chain:" in plan


def test_files_are_read_and_written(oldest):
    tests = [ROOT / "tests" / name for name in OTHER_TESTS]
    assert " passed" in oldest("pytest", "-q", "-m", "not slow", "-p", "no:cacheprovider", *tests)


def test_the_newest_xarray_opens_the_draws_through_the_oldest_h5netcdf(oldest, snakemake, tmp_path):
    run(*UV, "pip", "install", "--target", tmp_path, "--no-deps", "--constraint", LOCK, "xarray")
    draws = snakemake.results / "dolphins/two_types/posterior.nc"
    code = f"import xarray; print(xarray.open_datatree({str(draws)!r})['posterior'].load())"
    assert "rho" in run(oldest.folder / "bin/python", "-c", code, PYTHONPATH=tmp_path).stdout
