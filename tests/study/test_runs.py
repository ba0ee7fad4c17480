"""What Snakemake runs, and reruns, for a user's study."""

import json
import os
import shutil

import pytest

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("workflow")]

FIT = ("chain1", "chain2", "merge", "networks", "check", "metrics", "summary")
OWN_METRIC = "def arcs(graph):\n    return graph.ecount()\n"
OWN_NETWORK = """
functions {
  real tie_lpmf(int k, real share) {
    return bernoulli_lpmf(k - 1 | share);
  }
}
parameters {
  real<lower=0, upper=1> share;
}
model {
  share ~ beta(1, 2);
}
"""


def of(analysis, stages=FIT):
    return {f"{analysis}/{stage}" for stage in stages}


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
    assert moved.plan() == {"pod/two/check", "pod/two/summary", "index"}


@pytest.fixture(scope="module")
def two_models(undisturbed, tmp_path_factory, checkout):
    """A study with its own copy of the workflow, a user's Stan file and a user's metric."""
    study = undisturbed.copy(tmp_path_factory.mktemp("two_models"))
    for folder in ("workflow", "envs"):
        shutil.copytree(checkout / folder, study / folder)
    study.snakefile = study / "workflow/Snakefile"
    study.write("mine.py", OWN_METRIC)
    study.write("mine.stan", OWN_NETWORK)
    study.settings = {
        "models": {"two": {}, "mine": {"network": "mine.stan"}},
        "analyses": {"pod": ["two", "mine"]},
        "outputs": {"report": False, "metrics": [], "custom_metrics": ["mine.py:arcs"]},
    }
    study.configure(**study.settings)
    study.run()
    return study


@pytest.fixture
def editable(two_models, tmp_path):
    study = two_models.copy(tmp_path)
    study.snakefile, study.settings = study / "workflow/Snakefile", two_models.settings
    return study


def append(path, text):
    path.write_text(path.read_text() + text)


def test_a_prior_reruns_its_own_model_alone(editable):
    models = editable.settings["models"] | {"two": {"priors": {"rho": "beta(1, 3)"}}}
    editable.configure(**editable.settings | {"models": models})
    assert editable.plan() == of("pod/two") | {"pod/compare", "index"}


def test_a_users_stan_file_reruns_its_own_model_alone(editable):
    append(editable / "mine.stan", "// edited\n")
    assert editable.plan() == of("pod/mine") | {"pod/compare", "index"}


def test_a_built_in_stan_file_reruns_the_models_that_use_it(editable):
    for name in ("random_graph", "reporter"):
        paths = [
            p for p in (editable / "workflow").rglob("*.stan") if name in (p.stem, p.parent.name)
        ]
        append(paths[0], "// edited\n")
    assert editable.plan() == of("pod/two") | {"pod/compare", "index"}


def test_a_metric_function_reruns_no_fit(editable):
    assert "arcs" in (editable / "results/pod/mine/metrics.csv").read_text()
    append(editable / "mine.py", "# edited\n")
    assert editable.plan() == {"pod/two/metrics", "pod/mine/metrics"}


def test_the_recovery_target_needs_no_new_fit(editable):
    assert editable.plan("recovery") == {"pod/two/recovery", "pod/mine/recovery"}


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


def test_the_data_are_tried_again_only_when_they_change(workspace):
    counts = workspace / "data/dolphins.csv"
    assert "pod/prepare" in workspace.plan()
    before = counts.stat()
    counts.write_text(counts.read_text().replace("1,2,12", "1,2,-1"))
    os.utime(counts, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert "pod/prepare" in workspace.plan()  # with the same size and time, it was not read
    counts.touch()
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
