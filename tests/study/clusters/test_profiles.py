"""The dolphin analyses through each profile. The laptop's run is the one to agree with."""

import json
import re
import sys
from collections import Counter
from pathlib import Path

import pytest
import yte
from clean_room import ROOT, run
from study.clusters import one_node_slurm

PROFILES = ROOT / "workflow" / "profiles"
MODELS = {"two_types": {}, "three_types": {"edge_types": 3}}
CHAINS = 2
TABLES = ["parameters.csv", "edges.csv", "nodes.csv", "discrepancy.csv", "metrics.csv"]

#: A metric that fails once if asked to, as a job does that runs out of memory.
METRIC = """
from pathlib import Path

def size(graph):
    if Path("fail once").exists():
        Path("fail once").unlink()
        raise MemoryError
    return graph.ecount()
"""

#: A cluster of the simplest kind. It notes what a job asks for, and runs it in the background.
SUBMIT = """
echo "$1 $2 $3" >>submitted
sh "$4" >>cluster.log 2>&1 &
echo $!
"""


def run_study(folder, profile, *arguments, programs=(), **variables):
    config = {
        "datasets": {"dolphins": {"path": str(ROOT / "data/dolphins.csv"), "format": "edgelist"}},
        "models": MODELS,
        "analyses": {"dolphins": list(MODELS)},
        "sampling": {"chains": CHAINS, "warmup": 300, "draws": 200},
        "outputs": {"metrics": ["edges"], "custom_metrics": ["metric.py:size"]},
    }
    (folder / "config").mkdir()
    (folder / "config/config.yaml").write_text(json.dumps(config))
    (folder / "metric.py").write_text(METRIC)
    programs = [*programs, Path(sys.executable).parent]
    command = ["snakemake", *arguments, "--snakefile", ROOT / "Snakefile"]
    command += ["--profile", PROFILES / profile]
    return run(*command, cwd=folder, first_on_path=programs, **variables).stdout


def numbers(folder, models=MODELS):
    results = folder / "results/dolphins"
    return {
        (model, table): (results / model / table).read_text()
        for model in models
        for table in TABLES
    }


@pytest.fixture(scope="module")
def on_laptop(tmp_path_factory):
    folder = tmp_path_factory.mktemp("laptop")
    run_study(folder, "laptop")
    return folder


@pytest.fixture
def slurm(require):
    require(all(one_node_slurm.DAEMONS.values()), "slurmctld, slurmd and munge are not installed")
    require(one_node_slurm.loopback_address(), "this host's name does not lead to loopback")
    with one_node_slurm.running() as cluster:
        yield cluster


def read_profile(name):
    """As Snakemake does."""
    return yte.process_yaml((PROFILES / name / "config.yaml").read_text(), require_use_yte=True)


@pytest.mark.parametrize(("storage", "command"), [("slurmdbd", "sacct"), ("none", "squeue")])
def test_slurm_is_asked_through_its_accounting_if_it_has_any(
    storage, command, tmp_path, monkeypatch
):
    answer = f"AccountingStorageType   = accounting_storage/{storage}"
    (tmp_path / "scontrol").write_text(f"#!/bin/sh\necho '{answer}'\n")
    (tmp_path / "scontrol").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert read_profile("slurm")["slurm-status-command"] == command


def test_the_cluster_profiles_agree_and_group_rules_that_exist(monkeypatch):
    monkeypatch.setenv("PATH", "")  # so that no SLURM of this machine is asked
    slurm, cluster = read_profile("slurm"), read_profile("cluster")
    assert {key for key in slurm | cluster if slurm.get(key) != cluster.get(key)} == {
        "executor",
        "slurm-status-command",
    }
    rules = "".join(path.read_text() for path in ROOT.glob("workflow/rules/*.smk"))
    assert slurm["groups"].keys() <= set(re.findall(r"^rule (\w+):", rules, re.MULTILINE))


@pytest.mark.slow
def test_slurm_gives_the_same_numbers(slurm, on_laptop, tmp_path):
    sooner = "--slurm-init-seconds-before-status-checks=5"
    run_study(tmp_path, "slurm", sooner, programs=[slurm.programs], **slurm.variables)
    assert numbers(tmp_path) == numbers(on_laptop)
    comparison = "results/dolphins/model_comparison.csv"
    assert (tmp_path / comparison).read_text() == (on_laptop / comparison).read_text()
    assert (tmp_path / "results/index.html").is_file()

    listing = slurm.ask("squeue", "--noheader", "--states=all", "--format=%T %k")
    states, comments = zip(*map(str.split, listing.splitlines()), strict=True)
    assert set(states) == {"COMPLETED"}
    assert Counter(comment.split("_")[1] for comment in comments) == {
        "prepare": 1,
        "chain": CHAINS * len(MODELS),
        "analysis": len(MODELS),
        "compare": 1,
    }


@pytest.mark.slow
def test_a_generic_cluster_retries_with_more_and_refits_no_chain(on_laptop, tmp_path):
    (tmp_path / "submit").write_text(SUBMIT)
    (tmp_path / "fail once").touch()
    submit = "sh submit {name} {resources.mem_mb} {resources.runtime}"
    run_study(
        tmp_path,
        "cluster",
        "results/dolphins/two_types/report.html",
        f"--cluster-generic-submit-cmd={submit}",
        "--seconds-between-status-checks=1",
    )
    assert numbers(tmp_path, ["two_types"]) == numbers(on_laptop, ["two_types"])

    jobs = [line.split() for line in (tmp_path / "submitted").read_text().splitlines()]
    names = [name.split("_")[0] for name, *_ in jobs]
    assert names == ["prepare", *["chain"] * CHAINS, "analysis", "analysis"]
    first, second = ([int(amount) for amount in job[1:]] for job in jobs[-2:])
    assert second == [2 * amount for amount in first]
