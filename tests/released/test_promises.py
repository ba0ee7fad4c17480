"""What a release offered keeps working, and what it stored opens.

version1/ was written by commit 546034f. Nothing in this folder is ever changed, only added to.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import likelynet
import pytest
from likelynet.exports import sampled_graphs
from likelynet.tables import read_table
from released import offer

RELEASE = Path(__file__).with_name("version1")
OFFERED = json.loads((RELEASE / "offer.json").read_text())
FITS = [*sorted(RELEASE.glob("fits/*/")), RELEASE / "study/results/goats/counts"]


def test_functions_take_the_same_arguments():
    now = offer.api()
    for name, arguments in OFFERED["api"].items():
        assert (now[name] or [])[: len(arguments or [])] == (arguments or []), name
    assert issubclass(likelynet.UserError, ValueError)
    assert issubclass(likelynet.FitWarning, UserWarning)


def test_keys_keep_their_defaults_choices_and_types():
    now = offer.keys()
    for key, then in OFFERED["keys"].items():
        assert now[key]["default"] == then["default"], key
        assert set(then["choices"]) <= set(now[key]["choices"]), key
        assert not now[key]["types"] or set(then["types"]) <= set(now[key]["types"]), key


def test_options_and_rules_keep_their_names():
    now = offer.options()
    assert all(set(flags) <= set(now[name]) for name, flags in OFFERED["options"].items())
    assert set(OFFERED["rules"]) <= set(offer.rules())


@pytest.mark.parametrize("folder", FITS, ids=lambda folder: folder.name)
def test_a_stored_fit_gives_its_own_numbers_again(folder):
    posterior, edges = likelynet.load(folder), read_table(folder / "edges.csv")
    again = posterior.edge_probabilities(zip(edges["source"], edges["target"], strict=True))
    assert again == pytest.approx(edges["probability"].to_numpy(), abs=1e-8)
    parameters = read_table(folder / "parameters.csv")
    assert list(posterior.parameter_table["parameter"]) == list(parameters["parameter"])
    means = [posterior.draws_of(name).mean() for name in parameters["parameter"]]
    assert means == pytest.approx(parameters["mean"].to_numpy(), rel=1e-6)
    summary = json.loads((folder / "summary.json").read_text())
    assert posterior.diagnostics["converged"] == summary["converged"]
    assert posterior.diagnostics["divergences"] == summary["divergences"]
    graphs = list(sampled_graphs(folder))
    assert len(graphs) == summary["networks"]
    assert graphs[0].vs["name"] == list(posterior.labels)
    redrawn = posterior.evaluate(lambda network, theta: len(network.source), len(graphs))
    assert list(redrawn) == [graph.ecount() for graph in graphs]


def assert_has_files(results, promised):
    now = offer.files(results)
    for name, fields in promised.items():
        if name.endswith(".csv"):
            assert now[name][: len(fields)] == fields, name
        else:
            assert set(fields) <= set(now[name]), name


@pytest.mark.slow
@pytest.mark.xdist_group("default_run")
def test_the_default_run_writes_every_file_and_column(default_run, shared_file):
    shared_file("edgelist38.dat")
    assert_has_files(default_run, OFFERED["files"])


@pytest.mark.slow
def test_a_finished_study_runs_again_keeps_its_numbers_and_then_rests(tmp_path):
    def snakemake():
        command = [sys.executable, "-m", "snakemake", "--cores", "2"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr[-3000:]
        return done.stderr

    shutil.copytree(RELEASE / "study", tmp_path, dirs_exist_ok=True)
    snakemake()
    assert_has_files(tmp_path / "results", offer.files(RELEASE / "study/results"))
    then, now = (
        read_table(study / "results/goats/counts/parameters.csv")
        for study in (RELEASE / "study", tmp_path)
    )
    # Another machine's arithmetic gives other draws, so they agree within Monte Carlo error.
    error = then["sd"] * (2 / then["ess_bulk"]) ** 0.5
    assert (abs(now["mean"] - then["mean"]) < 4 * error).all()
    assert "Nothing to be done" in snakemake()
