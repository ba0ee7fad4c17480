"""`--sdm conda` with a real conda and its CmdStan, from an environment with only Snakemake."""

import hashlib
import json
import os
import re
import shutil
from pathlib import Path

import likelynet
import pytest
from clean_room import ROOT, new_environment, run
from stan.agreement import assert_agree

pytestmark = pytest.mark.slow

DOLPHINS = ROOT / "data" / "dolphins.csv"
MODELS = {"two_types": {}, "own": {"data": str(ROOT / "examples" / "zero_inflated.stan")}}
#: A virtual environment on top of conda's base, whose Python conda's activation leaves first.
SHELL = 'source "$BASE/bin/activate" base && source "$VENV/activate" && exec snakemake "$@"'
SAMPLING = {"compile", "chain", "merge"}

#: It uses every rule but those of `auto` and `periods`, whose fits would double the test's time.
CONFIG = {
    "datasets": {
        # The download rule finds this file through LIKELYNET_DATA.
        "dolphins": {
            "url": "http://127.0.0.1/dolphins.csv",
            "sha256": hashlib.sha256(DOLPHINS.read_bytes()).hexdigest(),
            "format": "edgelist",
        },
        "site": {"glob": "sites/*.csv"},
    },
    "models": MODELS,
    "analyses": {"dolphins": list(MODELS), "site": ["two_types"]},
    "sampling": {"chains": 2, "engine": "cmdstan"},
    "outputs": {
        "recovery_repeats": 1,
        "networks": 50,
        "metrics": ["edges"],
        "regressions": ["betweenness ~ degree"],
    },
    "offline": True,
    "paper": True,
}


class Study:
    def __init__(self, folder, conda):
        self.top, self.folder = folder, folder / "my study"
        self.results = self.folder / "results"
        self.host = new_environment(folder / "host", "snakemake")
        self.variables = {
            "BASE": run(conda, "info", "--base").stdout.splitlines()[-1],
            "VENV": self.host,
            "LIKELYNET_DATA": DOLPHINS.parent,
            "LIKELYNET_CACHE": folder / "cache",
            "CMDSTAN": "",
            "PIP_COMPILE": "false",  # which halves the set-up's time
        }
        (self.folder / "sites").mkdir(parents=True)
        (self.folder / "study.yaml").write_text(json.dumps(CONFIG))

    def snakemake(self, *arguments, environments="environments", status=0, **variables):
        options = ["--snakefile", ROOT / "Snakefile", "--configfile", "study.yaml", "--cores", 2]
        options += ["--sdm", "conda"]
        options += ["--conda-prefix", self.top / environments] if environments else []
        command = ["bash", "-c", SHELL, "bash", *arguments, *options]
        done = run(*command, cwd=self.folder, check=False, **self.variables | variables)
        assert done.returncode == status, done.stdout[-8000:]
        return done.stdout


def rules_in(output):
    return set(re.findall(r"^(?:local)?rule (\w+):", output, re.MULTILINE)) - {"all", "study"}


@pytest.fixture(scope="module")
def study(require, tmp_path_factory):
    """Run first with a faulty file, and then without it."""
    conda = os.environ.get("CONDA_EXE") or shutil.which("conda")
    require(conda, "conda is not installed")
    study = Study(tmp_path_factory.mktemp("conda"), conda)
    shutil.copy(DOLPHINS, study.folder / "sites/good.csv")
    (study.folder / "sites/bad.csv").write_text(DOLPHINS.read_text() + "1,13,-4\n")
    study.first = study.snakemake("--keep-going", status=1)
    study.first_index = (study.results / "index.html").read_text()
    (study.folder / "sites/bad.csv").unlink()
    study.second = study.snakemake("all", "results/dolphins/two_types/recovery/recovery.html")
    return study


def test_every_rule_runs_with_only_snakemake_installed(study):
    assert "No module" in run(study.host / "python", "-c", "import click", check=False).stdout
    rules = "".join(path.read_text() for path in ROOT.glob("workflow/rules/*.smk"))
    wanted = {rule for rule in rules_in(rules) if not rule.startswith(("auto_", "periods"))}
    assert rules_in(study.first + study.second) == wanted
    assert study.first.count("Creating conda environment") == len(list(ROOT.glob("envs/*.yaml")))
    assert not rules_in(study.second) & SAMPLING


def test_a_run_that_partly_fails_still_writes_its_index(study):
    assert "Traceback" not in study.first
    assert "line 34" in study.first_index and "dolphins/own/report.html" in study.first_index


@pytest.mark.parametrize("model", MODELS)
def test_cmdstan_runs_to_a_report_and_agrees_with_stanli(study, model):
    folder = study.results / "dolphins" / model
    assert (folder / "report.html").is_file()
    interpreted = likelynet.fit(likelynet.read(DOLPHINS), **MODELS[model], chains=2, seed=2)
    assert_agree(likelynet.load(folder), interpreted)


def test_each_program_is_compiled_once_and_by_no_chain(study):
    logs = [log for log in study.results.glob("logs/**/*.log") if "Compiling" in log.read_text()]
    assert [log.name for log in logs] == ["compile.log"] * len(MODELS)


def test_each_job_stays_within_the_memory_that_it_asked_for(study):
    jobs = re.findall(r"benchmark: (\S+).*?\bmem_mb=(\d+)", study.first + study.second, re.DOTALL)
    finished = [(study.folder / name, int(asked)) for name, asked in jobs if "_bad" not in name]
    assert len(finished) > 30
    for benchmark, asked in finished:
        names, values = (line.split("\t") for line in benchmark.read_text().splitlines())
        used = values[names.index("max_rss")]
        assert not used[0].isdigit() or float(used) < asked, benchmark


def test_new_environments_redo_the_pages_and_no_fit(study):
    planned = rules_in(study.snakemake("--dry-run", environments="moved"))
    assert "analysis_report" in planned and not planned & SAMPLING


def test_a_space_that_condas_cmdstan_cannot_bear_is_explained(study):
    assert "--conda-prefix" in study.snakemake(environments=None, status=2)
    assert not list(study.folder.glob(".snakemake/conda/*"))


def test_the_users_own_cmdstan_is_never_replaced(study):
    receipt = Path("results/.compiled/site_good/two_types.txt")
    output = study.snakemake("--force", receipt, status=1, CMDSTAN=study.top / "mine")
    assert "mine, which CMDSTAN names" in output
