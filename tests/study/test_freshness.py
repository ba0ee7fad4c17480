"""What is redone follows the content of the inputs and the meaning of the code, and no dates."""

import os
import shutil

import likelynet
import pytest
from workspaces import of

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("workflow")]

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
#include prior.stan
}
"""
ACROSS = {"pod/compare", "index"}


@pytest.fixture(scope="module")
def two_models(undisturbed, tmp_path_factory, checkout):
    """A study with its own copy of the workflow, a user's Stan files and a user's metric."""
    study = undisturbed.copy(tmp_path_factory.mktemp("two_models"))
    for folder in ("workflow", "envs"):
        shutil.copytree(checkout / folder, study / folder)
    study.snakefile = study / "workflow/Snakefile"
    study.write("mine.py", OWN_METRIC)
    study.write("mine.stan", OWN_NETWORK)
    study.write("prior.stan", "share ~ beta(1, 2);\n")
    study.settings = {
        "models": {"two": {}, "mine": {"network": "mine.stan"}},
        "analyses": {"pod": ["two", "mine"]},
        "outputs": {"report": False, "metrics": [], "custom_metrics": ["mine.py:arcs"]},
    }
    study.configure(**study.settings)
    study.second_run = study.jobs(study.run())
    return study


@pytest.fixture
def editable(two_models, tmp_path):
    study = two_models.copy(tmp_path)
    study.snakefile, study.settings = study / "workflow/Snakefile", two_models.settings
    return study


def edit(path, old, new):
    """As `cp -p` or unzipping would: the file seems older than the results."""
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    os.utime(path, (1e9, 1e9))


def sampled(jobs):
    return {job.rpartition("/")[0] for job in jobs if "/chain" in job or job.endswith("merge")}


def test_the_same_release_in_another_folder_refits_nothing(two_models):
    assert sampled(two_models.second_run) == {"pod/mine"}


def test_a_prior_reruns_its_own_model_alone(editable):
    models = editable.settings["models"] | {"two": {"priors": {"rho": "beta(1, 3)"}}}
    editable.configure(**editable.settings | {"models": models})
    assert editable.plan() == of("pod/two") | ACROSS


def test_older_data_are_noticed_even_when_snakemakes_records_are_lost(editable):
    edit(editable / "data/dolphins.csv", "1,2,12", "1,2,13")
    shutil.rmtree(editable / ".snakemake")
    assert editable.plan() == {"pod/prepare"} | of("pod/two") | of("pod/mine") | ACROSS


def test_an_included_stan_file_reruns_its_own_model_while_the_data_are_read_again(editable):
    edit(editable / "prior.stan", "1, 2", "1, 3")
    edit(editable / "data/dolphins.csv", "\n1,2,12", "\n\n1,2,12")
    jobs = editable.plan()
    assert "pod/prepare" in jobs and sampled(jobs) == {"pod/mine"}


def test_new_dates_and_new_comments_rerun_nothing(editable):
    package = editable / "workflow/likelynet"
    edit(package / "models/data/poisson.py", '"""Counts with', '# Why.\n"""Tallies with')
    edit(package / "models/network/random_graph.stan", "model {", "model { // Why.")
    for path in [
        *package.rglob("*.*"),
        *editable.folder.glob("*.*"),
        editable / "data/dolphins.csv",
    ]:
        path.touch()
    assert editable.plan() == set()


@pytest.mark.parametrize(
    ("file", "old", "new", "refitted"),
    [
        ("models/network/random_graph.py", "np.log(rho)]", "np.log(rho + 0)]", {"pod/two"}),
        ("inference/nuts/pairs_sum.stan", "target +=", "target += 0 +", {"pod/two", "pod/mine"}),
        ("posterior/edges.py", "LEAST_LISTED = 0.01", "LEAST_LISTED = 0.02", set()),
    ],
)
def test_an_upgrade_redoes_what_it_corrects(editable, file, old, new, refitted):
    edit(editable / "workflow/likelynet" / file, old, new)
    jobs = editable.plan()
    assert "pod/two/networks" in jobs and sampled(jobs) == refitted


def test_a_metric_function_reruns_no_fit(editable):
    assert "arcs" in (editable / "results/pod/mine/metrics.csv").read_text()
    edit(editable / "mine.py", "ecount", "vcount")
    stages = ("metrics", "summary")
    assert editable.plan() == of("pod/two", stages) | of("pod/mine", stages) | {"index"}


def test_deleted_tables_and_the_recovery_target_need_no_new_fit(editable):
    for name in "two/parameters.csv", "two/model.stan", "mine/summary.json", "dataset.json":
        (editable / "results/pod" / name).unlink()
    jobs = editable.plan("all", "recovery")
    assert {"pod/two/diagnose", "pod/two/recovery"} <= jobs and not sampled(jobs)


def test_a_dropped_model_leaves_the_comparison_and_keeps_its_results(editable):
    editable.configure(**editable.settings | {"analyses": {"pod": ["two"]}})
    assert not sampled(editable.jobs(editable.run()))
    assert not (editable / "results/pod/model_comparison.csv").exists()
    assert (editable / "results/pod/mine/edges.csv").exists()


def test_old_draws_open_until_the_new_ones_are_whole_and_users_figures_stay(undisturbed, tmp_path):
    study = undisturbed.copy(tmp_path)
    folder, before = study / "results/pod/two", study.numbers()
    study.run("results/pod/two/report.html")
    study.write("results/pod/two/figures/mine.png", "mine")
    edit(study / "data/dolphins.csv", "1,2,12", "1,2,13")
    study.run("--until", "prepare")
    assert study.numbers() == before and likelynet.load(folder).size == 200
    study.run("results/pod/two/report.html")
    assert study.numbers() != before
    assert (folder / "figures/mine.png").read_text() == "mine"
    assert (folder / "figures/network.png").exists()
