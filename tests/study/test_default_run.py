"""The default workflow, from end to end."""

import hashlib
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("default_run")]

ANALYSES = [
    "dolphins/two_types",
    "dolphins/three_types",
    "addhealth/reporters",
    "addhealth/pooled_reporters",
    "simulated_school/reporters",
]
FILES = """posterior.nc parameters.csv model.stan edges.csv nodes.csv networks.npz discrepancy.csv
metrics.csv node_metrics.csv communities.csv network.graphml figures report.html"""


def snakemake(results, checkout, *arguments):
    environment = dict(os.environ)
    if shared := environment.get("LIKELYNET_DATA"):
        environment["LIKELYNET_DATA"] = str(Path(shared).resolve())
    command = [sys.executable, "-m", "snakemake", "--snakefile", checkout / "Snakefile"]
    done = subprocess.run(
        [*command, *arguments, "--config", "offline=true"],
        cwd=results.parent,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr[-5000:]
    return done.stdout + done.stderr


@pytest.mark.parametrize("analysis", ANALYSES)
def test_each_analysis_converges_and_has_every_file(default_run, shared_file, analysis):
    if analysis.startswith("addhealth"):
        shared_file("edgelist38.dat")
    folder = default_run / analysis
    assert {path.name for path in folder.iterdir()} >= set(FILES.split())
    summary = json.loads((folder / "summary.json").read_text())
    assert summary["converged"], summary["problems"]
    assert summary["simulated"] == analysis.startswith("simulated")
    has_rival = sum(each.startswith(f"{folder.parent.name}/") for each in ANALYSES) > 1
    assert (folder.parent / "model_comparison.csv").exists() == has_rival


def test_the_summary_says_how_to_make_it_again(default_run, checkout):
    summary = json.loads((default_run / "dolphins/three_types/summary.json").read_text())
    provenance = summary["provenance"]
    checksum = hashlib.sha256((checkout / "data/dolphins.csv").read_bytes()).hexdigest()
    assert provenance["input"]["sha256"] == checksum
    assert provenance["settings"]["model"]["edge_types"] == 3
    assert provenance["settings"]["dataset"]["format"] == "edgelist"
    assert provenance["seed"] == 1
    assert {"likelynet", "numpy", provenance["engine"]} <= provenance["versions"].keys()
    promised = "max_r_hat min_ess_bulk divergences expected_edges p_value p_value_marginal r2"
    assert all(summary[key] is not None for key in promised.split())


def test_a_second_run_does_nothing(default_run, checkout):
    assert "Nothing to be done" in snakemake(default_run, checkout, "--dry-run")


def test_snakemakes_own_report_holds_the_results(default_run, checkout, tmp_path):
    snakemake(default_run, checkout, "--report", tmp_path / "report.zip")
    names = {Path(name).name for name in zipfile.ZipFile(tmp_path / "report.zip").namelist()}
    assert {"report.html", "figure1.png", "model_comparison.csv", "parameters.csv"} <= names
