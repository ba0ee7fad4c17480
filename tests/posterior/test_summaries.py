"""What the tables and checks say of a posterior, against dense calculations on the same draws."""

from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from likelynet import inference
from likelynet.checks import predictive
from likelynet.core.errors import UserError
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.posterior.independent import edges, simulation
from likelynet.posterior.independent.edges import EdgeTable
from likelynet.posterior.independent.precision import precision
from likelynet.posterior.nodes import node_estimates
from models.catalogue import PAIRINGS
from models.designs import case
from models.parameter_values import random_values
from models.reference import Dense
from models.surveys import from_counts, survey
from numpy.testing import assert_allclose, assert_array_equal
from posterior.made_up import PATHS, dense_counts, on_path, posterior_of


def some_draws(model, density=0.06, count=4):
    rng = np.random.default_rng(1)
    return [random_values(model, rng, density, noise=0.04) for _ in range(count)]


def assert_ties_match(model, dense, thetas):
    """Returns which pairs have a row."""
    posterior = posterior_of(model, thetas)
    ties = EdgeTable(model, posterior.thetas)
    table, summary = ties.table(), ties.summary()
    q = np.mean([dense.q(theta) for theta in thetas], 0)
    tie, node = q[1:].sum(0), {label: at for at, label in enumerate(dense.data.labels)}
    rows = [
        dense.place[node[a], node[b]] for a, b in zip(table["source"], table["target"], strict=True)
    ]
    assert rows == sorted(set(rows))
    assert set(np.flatnonzero((tie > 0.01) | (dense.by_pair(dense.x) > 0))) <= set(rows)

    unless_masked = np.where(dense.observed, 0, np.nan)
    observed = dense.by_pair(dense.x) + unless_masked
    predicted = dense.by_pair(np.mean([dense.predicted(theta) for theta in thetas], 0))
    expected = {
        "observed": observed,
        "probability": tie,
        "probability_0": q[0],
        "probability_1": q[1],
        "predicted": predicted + unless_masked,
        "residual": predicted - observed,
        "effort": dense.by_pair(dense.effort),
        "reports": dense.by_pair(dense.x > 0),
    }
    for name, values in expected.items():
        assert_allclose(table[name], values[rows], atol=1e-9, err_msg=name)
    status = np.where(
        dense.observed, "observed", np.where(dense.possible, "unobserved", "impossible")
    )
    assert_array_equal(table["status"], status[rows])

    assert summary["expected_edges"] == pytest.approx(tie.sum(), abs=1e-6)
    assert summary["likely_edges"] == (tie > 0.5).sum()
    assert summary["doubtful_pairs"] == ((tie >= 0.1) & (tie <= 0.9)).sum()
    nodes, (outward, inward) = (
        posterior.ties.tables().nodes,
        dense.by_node(tie),
    )
    assert_allclose(nodes["expected_degree"], outward + inward, atol=1e-6)
    if dense.directed:
        assert_allclose(nodes["expected_out_degree"], outward, atol=1e-6)
        assert_allclose(nodes["expected_in_degree"], inward, atol=1e-6)
    return rows


@pytest.mark.parametrize(("pairing", "design"), PATHS)
def test_edges_and_degrees_of_large_data(pairing, design):
    with on_path(pairing, design) as (model, dense):
        assert_ties_match(model, dense, some_draws(model))


@pytest.mark.parametrize(("pairing", "design"), PATHS)
def test_small_data_have_a_row_for_every_pair(pairing, design):
    data, settings = case(pairing, design)
    model, dense = inference.build(data, settings), Dense(data, settings)
    assert len(assert_ties_match(model, dense, some_draws(model))) == len(dense.pairs)


def test_small_sparse_data_have_every_row_though_silent_pairs_are_in_bulk():
    data = survey(60, "arcs", density=0.01, absent=5, impossible=4)
    model = inference.build(data, PAIRINGS["reporter-blocks"])
    dense = Dense(data, model.settings)
    assert likelihood_of(model).split.remaining.sum() > 1000
    assert len(assert_ties_match(model, dense, some_draws(model, 0.01))) == len(dense.pairs)


def test_large_data_list_some_silent_pairs_and_not_others():
    with on_path("reporter-random_graph", "non-respondents", size=30) as (model, dense):
        rows = assert_ties_match(model, dense, some_draws(model, 0.08))
    silent = dense.by_pair(dense.x) == 0
    assert 0.1 * silent.sum() < silent[rows].sum() < 0.9 * silent.sum()


@pytest.mark.parametrize(("pairing", "design"), [path for path in PATHS if "reporter" in path[0]])
def test_precision_and_rates_of_each_reporter(pairing, design):
    with on_path(pairing, design) as (model, dense):
        thetas = some_draws(model)
        draws = posterior_of(model, thetas).thetas
        estimates = node_estimates(model, draws) | precision(model, draws)
    # Over a reporter's answers. Where silence is an answer, over every pair that was asked about.
    data = dense.data
    silence_counts = data.unlisted_observed and data.asked != "listed"
    dense = Dense(replace(data, observed=data.observed | silence_counts), model.settings)
    people, shares = len(dense.people), []
    for theta in thetas:
        reports = dense.nu(theta)[:, dense.pair] * dense.rates(theta)
        true, every = (
            np.bincount(dense.reporter, r.sum(0), people) for r in (reports[1:], reports)
        )
        shares.append(true / np.where(every > 0, every, np.nan))
    assert_allclose(estimates["precision"], np.mean(shares, 0), atol=1e-9)
    for rate in "alpha", "beta":
        means = np.mean([[t.get(f"{rate}[{p}]", np.nan) for p in dense.people] for t in thetas], 0)
        assert_allclose(estimates[rate], means)


def discrepancy(x, predicted):
    return sum(count * np.log(count / m) for count, m in zip(x, predicted, strict=True) if count)


def degrees(dense, x):
    return sum(dense.by_node(dense.by_pair(x) > 0))


def reciprocity(dense, x):
    arcs = set(zip(dense.source[x > 0], dense.target[x > 0], strict=True))
    return np.mean([(target, source) in arcs for source, target in arcs])


def assert_compares(found, observed, replicated):
    assert_allclose(found["observed"], observed)
    assert_allclose(found["mean"], np.mean(replicated, 0))
    assert_allclose([found["lower"], found["upper"]], np.quantile(replicated, [0.025, 0.975], 0))


def assert_histogram(found, observed, replicated):
    def binned(values):
        inside = (found["low"] <= values[:, None]) & (values[:, None] <= found["high"])
        assert (inside.sum(1) == 1).all()
        return inside.sum(0)

    assert_compares(found, binned(observed), list(map(binned, replicated)))


@pytest.mark.parametrize(("pairing", "design"), PATHS)
def test_checks_of_the_replicates(pairing, design, monkeypatch):
    measure, replicates = simulation.measure, []

    def recording(*arguments):
        result = measure(*arguments)
        replicates.append(dense_counts(model, dense, result))
        return result

    monkeypatch.setattr(simulation, "measure", recording)
    with on_path(pairing, design) as (model, dense):
        thetas = some_draws(model, 0.2, count=5)
        posterior = posterior_of(model, thetas)
        source = simulation.IndependentReplicator(model, posterior.thetas)
        found = predictive.Checks(posterior, source, 5)
    x, summary = dense.x, found.summary()
    rows = [
        (
            discrepancy(x, dense.predicted(theta)),
            discrepancy(again, dense.predicted(theta)),
            discrepancy(again, dense.predicted(theta, again)),
            1 - ((again - x) ** 2).sum() / ((x - x.mean()) ** 2).sum(),
        )
        for theta, again in zip(thetas, replicates, strict=True)
    ]
    observed, replicated, marginal, r2 = np.transpose(rows)
    names = "observed", "replicated", "replicated_marginal", "r2"
    assert_allclose([found.table[name] for name in names], np.transpose(rows), atol=1e-8)
    assert summary["p_value"] == (replicated > observed).mean()
    assert summary["p_value_marginal"] == (marginal > observed).mean()
    assert summary["r2"] == pytest.approx(r2.mean())

    assert_histogram(summary["count_histogram"], x, replicates)
    assert_histogram(
        summary["degree_histogram"], degrees(dense, x), [degrees(dense, r) for r in replicates]
    )
    if dense.data.ordered and dense.data.combine not in ("sum", "max"):
        shares = [reciprocity(dense, again) for again in replicates]
        assert_compares(summary["reciprocity"], reciprocity(dense, x), shares)
    else:
        assert summary["reciprocity"] is None
    examples = summary["examples"]
    pairs = zip(examples["observed"], examples["replicated"], strict=True)
    assert dict(zip(pairs, examples["pairs"], strict=True)) == Counter(
        pair for again in replicates for pair in zip(x, again, strict=True)
    )


@pytest.fixture(scope="module")
def three_types():
    data, settings = case("poisson-three_types", "undirected, masked", 8)
    model = inference.build(data, settings)
    thetas = some_draws(model, 0.4)
    return posterior_of(model, thetas), Dense(data, settings), thetas


def test_edge_probabilities_by_label_either_way_round(three_types):
    posterior, dense, thetas = three_types
    expected = np.mean([1 - dense.q(theta)[0] for theta in thetas], 0)
    pairs = [(posterior.labels[i], posterior.labels[j]) for i, j in dense.pairs]
    assert_allclose(posterior.edge_probabilities(pairs), expected, atol=1e-12)
    assert_allclose(posterior.edge_probabilities(p[::-1] for p in pairs), expected, atol=1e-12)
    assert posterior.edge_probabilities([("n1", "n1")]) == [0]
    assert posterior.edge_probabilities([]).shape == (0,)
    with pytest.raises(UserError, match="no node 'n11'"):
        posterior.edge_probabilities([("n1", "n11")])


def test_product_average_is_the_sum_over_networks(three_types):
    posterior, dense, thetas = three_types
    places = [*np.flatnonzero(dense.possible)[:4], np.flatnonzero(~dense.possible)[0]]
    pairs = [(posterior.labels[dense.i[at]], posterior.labels[dense.j[at]]) for at in places]
    factors = np.random.default_rng(2).normal(size=(5, 3))
    expected = sum(
        q[types, places].prod() * factors[range(5), types].prod()
        for q in map(dense.q, thetas)
        for types in product(range(3), repeat=5)
    )
    assert posterior.product_average(pairs, factors) == pytest.approx(expected / len(thetas))
    with pytest.raises(UserError, match="twice"):
        posterior.product_average([pairs[0], pairs[0][::-1]], [0, 1, 1])


def test_evaluate_gives_each_network_with_its_own_draw(three_types):
    posterior, dense, thetas = three_types
    values = posterior.evaluate(lambda a, theta: (a.draw, theta["rho"][0], len(a.source)), 400)
    for draw, theta in enumerate(thetas):
        own, tie = values[values[:, 0] == draw], 1 - dense.q(theta)[0]
        assert len(own) == 100 and (own[:, 1] == theta["rho[0]"]).all()
        assert abs(own[:, 2].mean() - tie.sum()) < 5 * np.sqrt(tie @ (1 - tie) / 100)


def test_silent_pairs_that_are_too_many_to_list_still_count_as_doubtful(monkeypatch):
    monkeypatch.setattr(edges, "MOST_SILENT_ROWS", 100)
    chain = {(node, node + 1): 9 * (node % 2) for node in range(299)}
    data = from_counts(chain, 300, exposure=np.ones(299), unlisted_observed=False)
    model = inference.build(data, {})
    posterior = posterior_of(model, [{"lambda[0]": 0.1, "lambda[1]": 9, "rho": 0.25}] * 4)
    summary = EdgeTable(model, posterior.thetas).summary()
    assert not summary["silent_pairs_listed"]
    assert (summary["doubtful_pairs"], summary["likely_edges"]) == (300 * 299 // 2 - 299, 149)
