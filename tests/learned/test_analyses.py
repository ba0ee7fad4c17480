"""Whole analyses with `network: learned`."""

import json
from dataclasses import replace
from functools import cache

import igraph
import likelynet
import numpy as np
import pytest
from likelynet import inference
from likelynet.core.errors import UserError
from likelynet.core.settings import with_defaults
from likelynet.core.tables import read_table
from likelynet.exports import sampled_graphs
from likelynet.inference.gibbs import sampler, walker
from likelynet.models.catalogue import CATALOGUE
from likelynet.study.stages import analysis, diagnose, prepare
from models.catalogue import usual_design
from models.surveys import from_counts, survey

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::likelynet.FitWarning")]
NODES = 60
ENDS = ONE, OTHER = np.triu_indices(NODES, 1)
CLAN = np.arange(NODES) // 10
QUICK = {"network": "learned", "chains": 1, "warmup": 100, "draws": 300, "thin": 1}
BRIEF = QUICK | {"warmup": 20, "draws": 20}


def network(kind):
    chance = {
        "clans": np.where(CLAN[ONE] == CLAN[OTHER], 0.7, 0.01),
        # Eight hubs that are not tied to each other, each to most of half of the rest.
        "web": 0.9 * ((ONE < 8) & (OTHER >= 8) & (ONE % 2 == OTHER % 2)),
        "none": 0.11,
    }
    return np.random.default_rng(1).random(len(ONE)) < chance[kind]


def looks(kind):
    count = np.random.default_rng(2).binomial(3, np.where(network(kind), 0.45, 0.01))
    seen = {(i, j): x for i, j, x in zip(*ENDS, count, strict=True) if x}
    return from_counts(seen, NODES, trials=np.full(len(seen), 3), unlisted_trials=3)


def names(cap=None, returned=0.0):
    rng, tied = np.random.default_rng(3), np.zeros((NODES, NODES), bool)
    tied[ENDS] = network("clans")
    named = (rng.random(tied.shape) < np.where(tied | tied.T, 0.7, 0.01)) > np.eye(NODES)
    named |= named.T & (rng.random(tied.shape) < returned)
    named &= np.where(named, rng.random(tied.shape), 2).argsort(1).argsort(1) < (cap or NODES)
    return from_counts(dict.fromkeys(zip(*named.nonzero(), strict=True), 1), NODES, True, cap=cap)


@cache
def fitted(kind, prior="learned"):
    return likelynet.fit(looks(kind), data="binomial", **QUICK | {"network": prior, "chains": 2})


def brier(posterior, kind="clans"):
    pairs = [(f"n{i}", f"n{j}") for i, j in zip(*ENDS, strict=True)]
    return ((posterior.edge_probabilities(pairs) - network(kind)) ** 2).sum()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    @cache
    def concluded(prior):
        posterior, path = fitted("clans", prior), tmp_path_factory.mktemp(prior)
        prepare.save(posterior.model.measurements, path)
        posterior.save(path)
        diagnose.write(posterior, path)
        outputs = {"networks": 100, "replicates": 100, "report": prior == "learned"}
        analysis.conclude(path, with_defaults("outputs", outputs))
        return path

    return concluded


def test_it_gains_where_there_is_structure_and_loses_little_where_there_is_none():
    assert brier(fitted("clans")) < 0.75 * brier(fitted("clans", "random_graph"))
    assert brier(fitted("none"), "none") < 1.05 * brier(fitted("none", "random_graph"), "none")


def test_hubs_with_no_triangles_are_learned_and_do_not_run_away():
    posterior = fitted("web")
    assert brier(posterior, "web") < 0.75 * brier(fitted("web", "random_graph"), "web")
    assert posterior.draws_of("network_ties").max() < 2 * network("web").sum()


def test_a_sweep_that_ends_far_above_the_expected_ties_is_undone(monkeypatch):
    model = inference.build(looks("clans"), {"data": "binomial", "network": "learned"})
    chain = walker.Walker(model, 1, 30, np.random.default_rng(1))
    for _ in range(30):
        chain.step()
    ties, theta, redraw = chain.ties, chain.theta, walker.redraw

    def surge(prior, theta, ties, visit, offset, rng, **limits):
        return redraw(prior, theta, ties, visit, offset + 8, rng, **limits)

    monkeypatch.setattr(walker, "redraw", surge)
    chain.step()
    assert (chain.ties is ties, chain.theta is theta, chain.surges) == (True, True, 1)


def test_transitivity_is_covered_and_the_random_graph_is_flagged_for_missing_it(folder):
    true = igraph.Graph(NODES, np.c_[ENDS][network("clans")].tolist()).transitivity_undirected()
    learned, plain = (
        read_table(folder(prior) / "metrics.csv").set_index("metric").loc["transitivity"].dropna()
        for prior in ("learned", "random_graph")
    )
    assert plain["upper"] < learned["lower"] < true < learned["upper"]
    assert "more triangles" in plain["caution"]
    assert not learned.get("caution")


def test_the_report_says_what_was_learned_and_lists_unseen_ties(folder):
    page = (folder("learned") / "report.html").read_text(encoding="utf-8")
    edges = read_table(folder("learned") / "edges.csv")
    unseen = edges["probability"] * (edges["observed"] == 0)
    assert network("clans")[unseen.nlargest(20).index].mean() > 0.3
    assert "Where ties fall is told by" in page
    assert "Likely ties that were never seen" in page
    assert "each pair is independent" not in page


def test_a_stored_fit_gives_the_same_ties_and_networks(folder):
    again = likelynet.load(folder("learned"))
    assert brier(again) == pytest.approx(brier(fitted("clans")), rel=1e-5)
    sizes = [graph.ecount() for graph in sampled_graphs(folder("learned"))]
    assert sizes == list(again.evaluate(lambda network, _: len(network.source), 100))
    summary = json.loads((folder("learned") / "summary.json").read_text())
    assert summary["expected_edges"] == pytest.approx(np.mean(sizes), abs=np.std(sizes) / 2)


def test_allowing_for_a_cap_finds_the_ties_that_it_hid():
    capped, true = names(cap=3), network("clans").sum()
    allowed, ignored = (
        likelynet.fit(data, data="reporter", **QUICK)
        for data in (capped, replace(capped, cap=None))
    )
    ties = allowed.draws_of("network_ties")
    assert abs(ties.mean() - true) < 3 * ties.std() < true
    assert brier(allowed) < brier(ignored)


def test_returned_names_are_estimated_where_both_ends_are_asked_about_each_arc():
    rng = np.random.default_rng(4)
    arcs = (rng.random((80, 80)) < 0.04) > np.eye(80)
    # [who reports: the source or the target, source, target]
    said = (rng.random((2, 80, 80)) < np.where(arcs, 0.8, 0.004)) > np.eye(80)
    said |= said[::-1].transpose(0, 2, 1) & (rng.random(said.shape) < 0.4)
    end, source, target = said.nonzero()
    ones = np.ones(len(end), np.int64)
    data = likelynet.Measurements(
        *(tuple(map(str, range(80))), source, target, ones, ones > 0, True),
        reporter=np.where(end, target, source),
        asked="ends",
    )
    posterior = likelynet.fit(data, data="reporter", directed=True, **QUICK)
    share = posterior.draws_of("mutuality")
    assert abs(share.mean() - 0.4) < 3 * share.std() < 0.2


def test_one_survey_says_that_it_cannot_tell_and_takes_a_stated_share():
    settings = {"data": "reporter", "network": "learned"}
    assert "out of courtesy" in " ".join(inference.build(names(), settings).notes)
    stated, ignored = (
        likelynet.fit(names(returned=0.6), **settings | QUICK | more)
        for more in ({"fixed": {"mutuality": 0.6}}, {})
    )
    assert brier(stated) < brier(ignored)


@pytest.mark.parametrize("shape", ["undirected", "directed", "bipartite"])
@pytest.mark.parametrize("name", CATALOGUE["data"])
def test_every_data_model_and_shape_with_gaps_and_covariates(name, shape):
    settings = {"data": name, "directed": shape == "directed", "covariates": ["same(group)"]}
    design = usual_design(settings) | ({"shape": shape} if shape == "bipartite" else {})
    design |= {"asked": "ends"} if name == "reporter" and shape != "undirected" else {}
    data = survey(12, unobserved=0.1, impossible=3, density=0.3, **design)
    posterior = likelynet.fit(data, **settings | BRIEF)
    edges = posterior.ties.tables().edges
    chance, impossible = edges["probability"], np.array(edges["status"]) == "impossible"
    assert impossible.any()
    assert not chance[impossible].any()
    assert ((chance >= 0) & (chance <= 1)).all()
    assert chance.sum() == pytest.approx(posterior.draws_of("network_ties").mean(), 0.5, 1)
    drawn = {(i, j) for n in posterior.sample_networks(20) for i, j in np.c_[n.source, n.target]}
    assert not drawn & set(map(tuple, data.impossible))


def test_a_seed_repeats_and_chains_differ():
    first, again = (likelynet.fit(names(3), data="reporter", **BRIEF | {"chains": 2}) for _ in "ab")
    ties = first.draws_of("network_ties")
    assert (ties == again.draws_of("network_ties")).all()
    assert (ties[0] != ties[1]).any()
    assert "network_triangles" in first.parameter_table["parameter"]


@pytest.mark.parametrize(("intercept", "words"), [(30, "most ties"), (-60, "nearly empty")])
def test_a_chain_that_runs_away_is_held_and_reported(intercept, words):
    fixed = {"intercept": intercept, "effect": 0, "alpha": 0.45}
    posterior = likelynet.fit(looks("clans"), data="binomial", fixed=fixed, **BRIEF)
    assert 0 < posterior.draws_of("network_ties").mean() < len(ONE)
    assert words in sampler.findings({}, posterior.chains, {}).problems[0]
    assert words in " ".join(posterior.diagnostics["problems"])


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"edge_types": 3}, "edge_types"),
        ({"prior_only": True}, "prior_only"),
        ({"network": "random_graph", "fixed": {"mutuality": 0.1}}, "needs `network: learned`"),
        ({"network": "random_graph", "cap": 3}, "network: learned"),
    ],
)
def test_what_it_cannot_do_is_refused_by_name(settings, words):
    data = names(settings.pop("cap", None))
    with pytest.raises(UserError, match=words):
        inference.build(data, {"data": "reporter", "network": "learned"} | settings)
