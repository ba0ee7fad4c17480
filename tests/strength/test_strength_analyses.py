"""Whole analyses with `ties: strength`, on simulated studies whose truth is known."""

import warnings
from dataclasses import replace
from functools import cache

import likelynet
import networkx as nx
import numpy as np
import pytest
from likelynet import inference
from likelynet.checks import strengths
from likelynet.checks.comparison import ranking
from likelynet.core.errors import UserError
from likelynet.core.settings import with_defaults
from likelynet.core.storage import read_json
from likelynet.core.tables import read_table
from likelynet.exports import sampled_graphs
from likelynet.study.stages import analysis, diagnose, prepare, recovery, report
from models.surveys import from_counts, survey
from strength.cases import groups, timed

pytestmark = pytest.mark.slow
QUICK = {"chains": 2, "warmup": 120, "draws": 150, "thin": 1}
OUTPUTS = with_defaults("outputs", {"networks": 60, "replicates": 100, "report": False})
NODES, RNG = 30, np.random.default_rng(1)
CLAN, GREGARIOUSNESS = np.arange(NODES) % 3, RNG.lognormal(0, 0.6, NODES)
SOURCE, TARGET = np.triu_indices(NODES, 1)
PLAIN = GREGARIOUSNESS[SOURCE] * GREGARIOUSNESS[TARGET]
RATES = PLAIN * np.where(CLAN[SOURCE] == CLAN[TARGET], 1, 0.1) * RNG.gamma(4, 0.25, len(PLAIN))


def counts(rates):
    drawn = zip(SOURCE, TARGET, np.random.default_rng(2).poisson(rates), strict=True)
    clans = {"clan": tuple(map(str, CLAN))}
    return from_counts({(i, j): x for i, j, x in drawn if x}, NODES, attributes=clans)


def flocks():
    rng = np.random.default_rng(3)
    return groups(
        rng.random((150, NODES)) < np.where(rng.integers(3, size=(150, 1)) == CLAN, 0.3, 0.02)
    )


STUDIES = {
    "clans": lambda: (counts(RATES), {}),
    "explained": lambda: (counts(RATES), {"covariates": ["same(clan)"], "draws": 1000}),
    "learned": lambda: (counts(RATES), {"network": "learned"}),
    "binary": lambda: (counts(RATES), {"ties": "binary", "engine": "stanli"}),
    "learned binary": lambda: (counts(RATES), {"ties": "binary", "network": "learned"}),
    "no preferences": lambda: (counts(2 * PLAIN), {}),
    "flocks": lambda: (flocks(), {}),
    "masked arcs": lambda: (
        survey(12, "arcs", trials=6, unobserved=0.1, impossible=3, absent=2),
        {"directed": True, "network": "learned"},
    ),
    "bipartite": lambda: (
        survey(14, "bipartite", most=9, exposure=20.0),
        {"groups": "group", "data": "proportion"},
    ),
    "bouts": lambda: (timed("duration", counted=True), {}),
    "large": lambda: (survey(460, density=0.01, most=4), {"draws": 50, "chains": 1}),
}


@cache
def fitted(name):
    data, settings = STUDIES[name]()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", likelynet.FitWarning)
        return likelynet.fit(data, **{"ties": "strength"} | QUICK | settings)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    @cache
    def concluded(name):
        posterior, path = fitted(name), tmp_path_factory.mktemp("strengths")
        prepare.save(posterior.model.measurements, path)
        posterior.save(path)
        diagnose.write(posterior, path)
        few = {"metrics": ["degree", "mean_strength", "transitivity"], "networks": 5}
        analysis.conclude(path, OUTPUTS | (few if name == "large" else {}))
        return path

    return concluded


def test_a_covariate_and_gregariousness_are_recovered(folder):
    effect = fitted("explained").draws_of("effect[same(clan)]")
    assert abs(effect.mean() - np.log(10)) < 3 * effect.std()
    data = counts(RATES)
    events = np.bincount(CLAN[data.source] == CLAN[data.target], data.count)
    assert effect.std() == pytest.approx(np.sqrt((1 / events).sum()), rel=0.3)  # as for Poisson
    nodes = read_table(folder("explained") / "nodes.csv")
    true = GREGARIOUSNESS / np.exp(np.log(GREGARIOUSNESS).mean())
    assert ((nodes.gregariousness_lower < true) & (true < nodes.gregariousness_upper)).mean() > 0.8
    edges = read_table(folder("explained") / "edges.csv")
    assert 0.9 < ((edges.strength_lower < RATES) & (edges.strength_upper > RATES)).mean() < 0.99
    # A preference is over gregariousness alone, and not over the covariate too.
    assert edges.preference[CLAN[SOURCE] == CLAN[TARGET]].median() > 2


def test_strengths_beat_the_raw_counts_and_surroundings_rank_unseen_pairs():
    pairs = fitted("clans").model.design.listed
    count, plain, learned = (
        pairs.count[:, 0],
        *(fitted(n).ties.predicted(pairs) for n in ("clans", "learned")),
    )
    errors = [np.mean((each - RATES) ** 2) for each in (count, plain, learned)]
    assert errors[0] > errors[1] > errors[2]
    unseen = [np.corrcoef(each[count == 0], RATES[count == 0])[0, 1] for each in (plain, learned)]
    assert unseen[1] > unseen[0] + 0.1


def test_gregarious_nodes_are_not_given_friends(folder):
    assert read_table(folder("no preferences") / "edges.csv").probability.max() < 0.95


@pytest.mark.parametrize(
    ("name", "doubted"), [("clans", True), ("flocks", True), ("explained", False)]
)
def test_clans_that_the_model_ignores_put_modularity_in_doubt(folder, name, doubted):
    metrics = read_table(folder(name) / "metrics.csv", ["caution"])
    caution = metrics.set_index("metric").caution.astype(object).fillna("")
    assert ("understated" in caution["modularity"]) == doubted
    assert not caution["mean_strength"]


@pytest.mark.parametrize("liking", [0, 2.5])
def test_large_groups_neither_hide_preferences_nor_invent_them(liking):
    rng, (one, other) = np.random.default_rng(5), np.triu_indices(32, 1)
    with_its_clan = np.arange(32) % 4 == rng.integers(4, size=(50_000, 1))
    odds = rng.normal(-1.5, 1.5, (50_000, 1)) + liking * with_its_clan
    table = 1.0 * (rng.logistic(size=odds.shape) < odds)
    both, seen = (table.T @ table)[one, other], table.sum(0)
    true = np.log(both / (seen[one] + seen[other] - 2 * both)).std()
    model = inference.build(groups(table[:120]), {"ties": "strength"})
    drawn = inference.run_chain(model, QUICK, 1).variables["preference_cv"]
    assert abs(drawn.mean() - true) < 3 * drawn.std() < 0.1


@pytest.mark.parametrize("fixed", [{}, {"bout_length": 2.0}])
def test_totals_put_the_intervals_in_doubt_unless_the_length_of_a_bout_is_stated(fixed):
    model = inference.build(timed("duration", False), {"ties": "strength", "fixed": fixed})
    posterior = inference.merge(model, [inference.run_chain(model, QUICK, 1)])
    doubts = strengths.run(posterior, 20)[1]["doubts"]
    assert any("length of a bout" in doubt["text"] for doubt in doubts) == (not fixed)


def test_shared_groups_widen_the_interval_of_the_mean_strength():
    rng = np.random.default_rng(4)
    table = rng.random((60, 20)) < rng.beta(0.7, 3, (60, 1))
    spreads = []
    for data in groups(table), replace(groups(table), occasions=None):
        model = inference.build(data, {"ties": "strength"})
        posterior = inference.merge(model, [inference.run_chain(model, QUICK, 1)])
        spreads.append(posterior.evaluate(lambda network, _: network.weight.mean(), 150).std())

    def mean_index(rows):
        both, seen = rows.T @ rows, rows.sum(0)
        return (both / (seen + seen[:, None] - both).clip(1))[np.triu_indices(20, 1)].mean()

    bootstrap = np.std([mean_index(1.0 * rng.choice(table, 60)) for _ in range(300)])
    assert spreads[1] < 0.5 * bootstrap
    assert spreads[0] == pytest.approx(bootstrap, rel=0.3)


@pytest.mark.parametrize("name", ["flocks", "masked arcs", "bipartite", "large"])
def test_the_tables_agree_and_the_report_speaks_of_strengths(folder, name):
    path = folder(name)
    metrics = read_table(path / "metrics.csv").set_index("metric").loc["mean_strength"]
    ties, nodes = read_json(path / "ties.json"), read_table(path / "nodes.csv")
    assert abs(ties["strengths"]["mean"] - metrics["mean"]) < 2 * metrics["sd"]
    mean = nodes.expected_degree.sum() / 2 / ties["possible_pairs"]
    assert mean == pytest.approx(ties["strengths"]["mean"])
    report.run(path, {})
    page = (path / "report.html").read_text(encoding="utf-8")
    assert "Social differentiation" in page and "The strongest pairs" in page
    assert "probability of a tie" not in page.partition("<script")[0]
    assert ("Caution: Probably understated" in page) or name != "flocks"


def test_weights_reach_igraph_graphml_and_r(folder, documented, run_r):
    path = folder("clans")
    stored, graphs = list(fitted("clans").sample_networks(60)), list(sampled_graphs(path))
    np.testing.assert_allclose(graphs[-1].es["weight"], stored[-1].weight, rtol=1e-6)
    graph, edges = nx.read_graphml(path / "network.graphml"), read_table(path / "edges.csv")
    weights = [graph.edges[row.source, row.target]["weight"] for row in edges.itertuples()]
    np.testing.assert_allclose(weights, edges.strength)
    code = documented("read_array").replace("results/dolphins/two_types", str(path))
    (weights,) = run_r(f"{code}\ncat(E(sampled_graph(60))$weight)")
    np.testing.assert_allclose(np.array(weights.split(), float), stored[-1].weight, rtol=1e-5)


def test_comparison_ranks_both_kinds_of_tie_and_names_what_it_cannot():
    names = "binary", "clans", "explained", "learned binary"
    rows = ranking.compare({name: fitted(name) for name in names}, [], 100)
    assert [row["model"] for row in rows] == ["explained", "clans", "binary", "learned binary"]
    assert rows[-1]["verdict"].startswith("Not compared: under `network: learned`")


@pytest.mark.parametrize("name", ["explained", "flocks", "bouts", "learned binary"])
def test_recovery(folder, name):
    recovery.run(folder(name), {"recovery_repeats": 4 if name == "bouts" else 1})
    coverage = read_table(folder(name) / "recovery" / "coverage.csv").set_index("parameter")
    scores = read_table(folder(name) / "recovery" / "scores.csv")
    if name == "learned binary":
        assert not coverage.index.str.startswith("network_").any()
        assert scores.brier.idxmin() == 0
    else:
        assert coverage.coverage_95["strength"] > 0.85
        assert scores.rmse[0] < scores.rmse[1]


def test_fixed_values_bounds_and_seeds_are_obeyed():
    settings = {
        "ties": "strength",
        "fixed": {"preference_cv": 0.5},
        "bounds": {"intercept": [1, 2]},
    }
    model = inference.build(counts(RATES), settings)
    first, again = (inference.run_chain(model, {"warmup": 30, "draws": 30}, 1) for _ in range(2))
    np.testing.assert_allclose(first.variables["preference_cv"], 0.5)
    assert first.variables["intercept"].min() > 1
    np.testing.assert_array_equal(first.variables["node_effect"], again.variables["node_effect"])


@pytest.mark.parametrize(
    ("changes", "settings", "words"),
    [
        ({}, {"data": "reporter"}, "does not take `data: reporter`"),
        ({}, {"edge_types": 3}, "`edge_types` has no effect"),
        ({}, {"network": "blocks"}, "needs `groups`"),
        ({}, {"priors": {"node_effect": "normal(0, 1)"}}, "gregariousness_sd"),
        ({}, {"data": "proportion"}, "needs the time for which each pair was watched"),
        ({"cap": 5}, {}, "cannot allow for a `cap`"),
        ({}, {"data": "duration", "ties": "binary"}, "ties: strength"),
    ],
)
def test_refusals_name_the_cause(changes, settings, words):
    with pytest.raises(UserError, match=words):
        inference.build(replace(counts(RATES), **changes), {"ties": "strength"} | settings)


def test_an_index_with_no_effort_is_refused_with_what_to_supply(tmp_path):
    (tmp_path / "sri.csv").write_text(",a,b,c\na,0,0.25,0.1\nb,0.25,0,0.6\nc,0.1,0.6,0\n")
    with pytest.raises(UserError, match=r"(?s)index.*(trials|exposure)"):
        likelynet.fit(likelynet.read(tmp_path / "sri.csv"), ties="strength")
