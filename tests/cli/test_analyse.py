"""`likelynet analyse` and `auto`, from a file to the report."""

import html
import json
import re
import shlex
import subprocess
import sys

import likelynet
import pytest
import yaml
from checks import studies
from likelynet.core.tables import read_table
from workspaces import TINY, Workspace

pytestmark = pytest.mark.slow

SHORT = {"chains": 2, "warmup": 200, "draws": 500, "engine": "stanli"}
OPTIONS = [part for key, value in SHORT.items() for part in (f"--{key}", str(value))]
FEW = ["--networks", "50", "--replicates", "100"]


def _run(folder, *arguments):
    command = [sys.executable, "-m", "likelynet", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def _verdict(folder):
    return json.loads((folder / "summary.json").read_text())["verdict"]


def _page(folder):
    page = (folder / "report.html").read_text(encoding="utf-8")
    return page[page.index("<h1>") : page.index('<script type="application/json"')]


@pytest.fixture(scope="module")
def clans(tmp_path_factory):
    """Analysed by the command that `inspect` recommends."""
    folder = tmp_path_factory.mktemp("clans")
    studies.written(folder, studies.hours, 8)
    options = "--count", "count", "--exposure", "hours"
    found = json.loads(_run(folder, "inspect", "study.csv", *options, "--json"))
    _run(folder, *shlex.split(found["recommended"])[1:], *OPTIONS, *FEW)
    return folder / "study_results"


def test_the_folder_has_the_choice_beside_the_usual_files(clans):
    table = read_table(clans / "choice.csv").set_index("candidate")
    posterior = likelynet.load(clans)
    assert table.loc[posterior.choice["chosen"], "status"] == "chosen"
    assert table.loc[posterior.choice["chosen"], "score"] > table.loc["raw_counts", "score"]
    assert posterior.diagnostics["converged"]
    assert _verdict(clans)["network_evidence"] == "clear"
    methods = re.search(r'<p class="methods">(.*?)</p>', _page(clans), re.DOTALL)[1]
    assert all(words in methods for words in ("permutations", "4 folds", "allowed for effort"))


def test_the_config_in_the_report_repeats_the_fit_and_so_does_auto(clans):
    config = yaml.safe_load(html.unescape(re.search(r"<pre>(.*?)</pre>", _page(clans), re.S)[1]))
    (model,) = config["models"].values()
    data = likelynet.read(**config["datasets"]["study"] | {"path": clans.parent / "study.csv"})
    again = likelynet.fit(data, **model, **config["sampling"])
    assert (again.draws_of("intercept") == likelynet.load(clans).draws_of("intercept")).all()
    study = Workspace(clans.parent)
    config |= {"analyses": {"study": "auto"}, "sampling": SHORT, "outputs": TINY["outputs"]}
    study.write("config/config.yaml", yaml.safe_dump(config))
    first_trial = "results/study/auto/trial_strengths_1.npz"
    study.run(first_trial)
    ran = study.jobs(study.run())
    assert len({job for job in ran if "/trial_" in job}) == 15
    for file in "edges.csv", "choice.csv":
        assert (study / "results/study/auto" / file).read_text() == (clans / file).read_text()
    (study / "results/study/auto/choice.csv").unlink()
    assert study.plan() == {"study/auto/choice_table"}
    studies.written(study.folder, studies.hours, 8, seed=1)
    assert {"study/auto/choose", "study/auto/trial_strengths_1"} <= study.plan()


def test_with_no_network_the_report_opens_by_saying_so(tmp_path):
    studies.written(tmp_path, studies.counts, 1)
    said = _run(tmp_path, "analyze", "study.csv", "--out", "out", *OPTIONS, *FEW)
    page = _page(tmp_path / "out")
    assert _verdict(tmp_path / "out")["network_evidence"] == "none"
    assert "NO EVIDENCE OF A NETWORK" in said
    assert "No evidence of a network" in re.search(r"<h2>(.*?)</h2>", page, re.DOTALL)[1]
    assert "No misfit found" not in page
    assert "clearly preferred" not in page
    assert read_table(tmp_path / "out" / "edges.csv")["probability"].max() < 0.95


def test_a_named_model_is_told_that_gregariousness_explains_the_data(tmp_path):
    studies.written(tmp_path, studies.counts, 1)
    options = "--edge-types", "3", "--no-report", "--out", "out"
    said = " ".join(_run(tmp_path, "fit", "study.csv", *options, *OPTIONS, *FEW).split())
    assert "NO EVIDENCE OF A NETWORK" in said
    assert _verdict(tmp_path / "out")["fit"] != "No misfit found"
