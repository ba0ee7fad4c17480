"""The verdict is stored once, and everything that shows it reads it from there."""

import json
import shutil
import warnings
from pathlib import Path

import likelynet
import pytest
from likelynet.core.settings import with_defaults
from likelynet.report import last_lines, terminal
from likelynet.report.index_page import write_index
from likelynet.report.methods import paragraph
from likelynet.report.narration import Narration
from likelynet.results.analysis import Analysis
from likelynet.results.verdicts import judge_folder, read_verdict
from likelynet.study.stages import diagnose, prepare, study, summary
from likelynet.study.stages.analysis import conclude
from likelynet.tables import read_table
from models.surveys import survey

OLD = Path(__file__).parents[1] / "released/version1/study/results"
ANALYSIS = ("goats", "counts")


@pytest.fixture
def results(tmp_path):
    return Path(shutil.copytree(OLD, tmp_path / "results"))


def test_an_older_folder_is_judged_as_a_new_summary_would_be(results):
    folder = results.joinpath(*ANALYSIS)
    before = read_verdict(folder)
    summary.run(folder, {})
    stored = json.loads((folder / "summary.json").read_text())["verdict"]
    assert stored["fit"] == before.fit.headline == "No misfit found"
    assert stored["network_evidence"] is None and stored["doubts"] == []
    assert read_verdict(folder) == before


def test_the_terminal_the_index_and_the_table_read_the_stored_verdict(results):
    folder = results.joinpath(*ANALYSIS)
    content = json.loads((folder / "summary.json").read_text())
    changed = {"fit": "Fits oddly", "doubts": ["A planted doubt."]}
    content["verdict"] = judge_folder(folder).as_json() | changed
    (folder / "summary.json").write_text(json.dumps(content))
    write_index(results, [ANALYSIS], [], {})
    study.run(results / "all", [ANALYSIS], {})
    for shown in (
        terminal.as_text(folder),
        "\n".join(last_lines.verdict_lines(results, [ANALYSIS])),
        (results / "index.html").read_text(),
        read_table(results / "all/study.csv").to_csv(),
    ):
        assert "Fits oddly" in shown and "A planted doubt." in shown


def test_many_verdicts_are_counted(results):
    names = [f"herd{number}" for number in range(last_lines.MOST_LISTED + 1)]
    for name in names:
        (results / name).symlink_to(results / "goats")
    assert last_lines.verdict_lines(results, [(name, "counts") for name in names]) == [
        "No misfit found: 13 of 13 analyses (herd0/counts, herd1/counts, herd2/counts and 10 more)."
    ]


@pytest.mark.parametrize(
    ("model", "words"), [("poisson", "did not use"), ("binomial", "allowed for")]
)
def test_the_methods_claim_effort_only_of_a_model_that_uses_it(model, words, tmp_path):
    data = survey(10, trials="by pair")
    with warnings.catch_warnings(action="ignore"):
        posterior = likelynet.fit(data, data=model, chains=1, warmup=30, draws=20)
    prepare.save(data, tmp_path)
    posterior.save(tmp_path)
    diagnose.write(posterior, tmp_path)
    conclude(tmp_path, with_defaults("outputs", {"metrics": [], "networks": 20, "report": False}))
    assert f"The model {words}" in paragraph(Narration(Analysis(tmp_path)))
