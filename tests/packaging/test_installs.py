"""The package, installed from a wheel and from git, in clean environments and unrelated folders."""

import json
import sys
import tomllib
import zipfile

import pytest
from clean_room import LOCK, ROOT, UV, new_environment, run

pytestmark = pytest.mark.slow

PLUGIN = ROOT / "workflow/snakemake_logger_plugin_likelynet/__init__.py"


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built by way of the source archive, which is thereby tested too."""
    folder = tmp_path_factory.mktemp("dist")
    run(*UV, "build", "--out-dir", folder, ROOT)
    (path,) = folder.glob("*.whl")
    return path


@pytest.fixture(scope="module")
def from_wheel(wheel, tmp_path_factory):
    return new_environment(tmp_path_factory.mktemp("from_wheel"), wheel)


@pytest.fixture(scope="module")
def from_git(require, tmp_path_factory):
    require((ROOT / ".git").exists(), "this is not a git checkout")
    # uv lays out the dependencies, in a tenth of pip's time.
    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    programs = new_environment(tmp_path_factory.mktemp("from_git"), "pip", *dependencies)
    run(programs / "pip", "install", "--constraint", LOCK, f"git+{ROOT.as_uri()}")
    return programs


def converged(folder):
    return json.loads((folder / "summary.json").read_text())["converged"]


def test_the_wheel_carries_the_whole_workflow_and_no_more(wheel):
    files = [path.relative_to(ROOT) for path in ROOT.glob("workflow/**/*") if path.is_file()]
    files.remove(PLUGIN.relative_to(ROOT))
    expected = {
        f"likelynet/_checkout/{path.as_posix()}".replace("_checkout/workflow/likelynet/", "")
        for path in files
        if not any(part.startswith((".", "__pycache__")) for part in path.parts)
    }
    with zipfile.ZipFile(wheel) as archive:
        names = {name for name in archive.namelist() if ".dist-info/" not in name}
    names.remove(PLUGIN.relative_to(ROOT / "workflow").as_posix())
    assert expected <= names
    assert all(name.startswith("likelynet/") and "/raw/" not in name for name in names)
    assert {f"likelynet/_checkout/envs/{path.name}" for path in ROOT.glob("envs/*.yaml")} <= names


def test_an_installation_from_git_has_the_wheels_files(from_git, from_wheel, tmp_path):
    def files(programs):
        (packages,) = programs.parent.glob("lib/*/site-packages")
        found = [path for path in packages.glob("*likelynet/**/*.*") if path.suffix != ".pyc"]
        return {path.relative_to(packages) for path in found}

    assert files(from_git) == files(from_wheel)
    run(from_git / "likelynet", "init", tmp_path)
    assert "rule auto_trial:" in run(from_git / "snakemake", "--dry-run", cwd=tmp_path).stdout


def test_fit_analyses_a_csv(from_wheel, tmp_path):
    (tmp_path / "my counts.csv").write_bytes((ROOT / "data/dolphins.csv").read_bytes())
    run(from_wheel / "likelynet", "fit", "my counts.csv", "--out", "out", cwd=tmp_path)
    assert converged(tmp_path / "out")
    assert (tmp_path / "out/report.html").is_file()


def test_a_new_study_runs_to_a_report(from_wheel, tmp_path):
    run("likelynet", "init", "my study", cwd=tmp_path, first_on_path=[from_wheel])
    command = ["snakemake", "--cores", 8, "--logger", "likelynet"]
    command += ["--config", "analyses={goats: [counts]}"]  # the tutorial's test runs `auto`
    output = run(*command, cwd=tmp_path / "my study", first_on_path=[from_wheel]).stdout
    assert "Open results/index.html" in output and "rule chain" not in output
    results = tmp_path / "my study/results"
    assert converged(results / "goats/counts")
    assert "goats/counts/report.html" in (results / "index.html").read_text()
    assert (results / "goats/counts/report.html").is_file()
    assert not (results / "paper").exists()


def test_the_papers_study_plans_the_checkouts_jobs_and_draws_a_figure(from_wheel, tmp_path):
    def snakemake(*arguments):
        command = [from_wheel / "snakemake", *arguments, "--cores", 2, "--config", "offline=True"]
        return run(*command, cwd=tmp_path).stdout

    def plan(*arguments):
        lines = snakemake("--summary", *arguments).splitlines()
        return {line.split("\t")[0] for line in lines if line.startswith("results/")}

    run(from_wheel / "likelynet", "init", "--paper", tmp_path)
    planned = plan()
    assert "results/paper/comparison.csv" in planned
    assert planned == plan("--snakefile", ROOT / "Snakefile")
    snakemake("results/paper/figure2.png")
    assert (tmp_path / "results/paper/figure2.png").read_bytes().startswith(b"\x89PNG")


def test_another_python_reaches_the_installed_package_but_none_of_its_neighbours(from_wheel):
    find = "from likelynet.resources import WORKFLOW; print(WORKFLOW)"
    workflow = run(from_wheel / "python", "-c", find).stdout.strip()
    bare = [sys.executable, "-S", "-P", "-c"]
    assert run(*bare, find, PYTHONPATH=workflow).stdout.strip() == workflow
    assert "No module" in run(*bare, "import numpy", PYTHONPATH=workflow, check=False).stdout
