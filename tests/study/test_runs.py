"""What Snakemake runs, and reruns, for a user's study."""

import json
import os

import pytest
from workspaces import of

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("workflow")]


def test_a_run_leaves_logs_and_benchmarks_and_no_chain_files(undisturbed):
    jobs = undisturbed.jobs(undisturbed.output)
    assert jobs == {"pod/prepare", "index"} | of("pod/two")
    for job in jobs:
        assert (undisturbed / f"results/logs/{job}.log").exists()
        assert (undisturbed / f"results/benchmarks/{job}.tsv").exists()
    assert not list((undisturbed / "results").rglob("*chain*.npz"))
    assert not (undisturbed / "results/pod/two/report.html").exists()


def test_a_second_run_does_nothing_and_still_warns_of_an_unconverged_fit(undisturbed):
    summary = json.loads((undisturbed / "results/pod/two/summary.json").read_text())
    assert not summary["converged"]  # 200 draws are too few
    again = undisturbed.run()
    assert "Nothing to be done" in again
    for output in (undisturbed.output, again):
        ending = output.rpartition("NOT CONVERGED: pod/two")[2]
        assert ending.splitlines()[1:] == [f"  {problem}" for problem in summary["problems"]]


def test_a_moved_study_reruns_nothing_and_a_deleted_result_needs_no_fit(undisturbed, tmp_path):
    moved = undisturbed.copy(tmp_path)
    assert moved.plan() == set()
    (moved / "results/pod/two/discrepancy.csv").unlink()
    assert moved.plan() == of("pod/two", ("check", "metrics", "summary")) | {"index"}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"sampling": {"chain": 2}}, "Did you mean 'chains'?"),
        ({"models": {"two": {"data": "poison"}}}, "`models.two`"),
        ({"models": {"two": {"data": "binomial"}}}, "`models.two` does not fit the dataset 'pod'"),
        ({"models": {"two": {"data": "absent.stan"}}}, "`models.two.data`: absent.stan does not"),
        ({"datasets": {"pod": {"path": "data/dolphin.csv"}}}, "Did you mean 'data/dolphins.csv'?"),
    ],
)
def test_a_mistake_gets_one_message_before_any_job(workspace, change, words):
    workspace.configure(**change)
    output = workspace.run(status=2)
    assert words in output and output.count("Error") == 1
    assert "Traceback" not in output
    assert not (workspace / "results").exists()


def test_the_data_are_tried_again_when_they_change_whatever_their_date(workspace):
    counts = workspace / "data/dolphins.csv"
    assert "pod/prepare" in workspace.plan()
    before = counts.stat()
    counts.write_text(counts.read_text().replace("1,2,12", "1,2,-1"))
    os.utime(counts, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert "line 2" in workspace.run("--dry-run", status=2)


def test_names_with_spaces_and_semicolons_stay_text_on_any_number_of_cores(workspace, undisturbed):
    name, path = "pod; touch hacked (é)", "my data/it's $(touch hacked); *.csv"
    workspace.write(path, (workspace / "data/dolphins.csv").read_text())
    workspace.configure(
        datasets={name: {"path": path}}, models={"a & b": {}}, analyses={name: ["a & b"]}
    )
    workspace.run(cores=8)
    assert workspace.numbers(f"results/{name}/a & b") == undisturbed.numbers()
    assert not list(workspace.folder.rglob("hacked"))
