"""What follows from given draws, against the conjugate distributions and dense sums."""

import numpy as np
import pytest
from likelynet.metrics import weighted
from likelynet.metrics.ties import NodeSet, TieList
from likelynet.models.strength.likelihood import likelihood_of
from likelynet.posterior.strength import networks, simulation
from numpy.testing import assert_allclose
from scipy import stats
from strength.cases import (
    TERMS,
    at_one_draw,
    case,
    every_pair,
    groups,
    on_grid,
    some_theta,
    timed,
)

pytestmark = pytest.mark.slow
LARGE = [
    ("poisson", "undirected, masked"),
    ("poisson", "directed, masked"),
    ("binomial", "bipartite"),
    ("binomial", "trials by node"),
]


def conjugate(model, theta, dyads):
    shape, mean = theta["preference_cv"] ** -2, model.expected(theta, dyads)
    if model.settings["data"] == "binomial":
        return stats.beta(shape + dyads.total, shape / mean + dyads.effort - dyads.total)
    return stats.gamma(shape + dyads.total, scale=1 / (shape / mean + dyads.effort))


@pytest.mark.parametrize("data", ["poisson", "binomial"])
def test_edges_csv_holds_the_conjugate_distribution(data):
    model = on_grid(*case(data, "undirected, masked"))
    theta, dyads = some_theta(model), model.dyads(every_pair(model))
    posterior, law = at_one_draw(model, theta), conjugate(model, theta, dyads)
    edges, real = posterior.ties.tables().edges, dyads.possible
    plain = model.expected(theta, dyads)
    plain = plain / (1 + plain) if data == "binomial" else plain
    assert_allclose(edges["strength"], law.mean() * real)
    assert_allclose(edges["preference"][real], (law.mean() / plain)[real])
    assert_allclose(edges["probability"], law.sf(plain) * real, atol=0.035)
    assert_allclose(law.cdf(edges["strength_lower"])[real], 0.025, atol=0.012)
    assert_allclose(law.cdf(edges["strength_upper"])[real], 0.975, atol=0.012)
    labels = zip(edges["target"], edges["source"], strict=True)
    assert_allclose(posterior.predicted(labels), edges["strength"])


@pytest.mark.parametrize("measure", ["duration", "proportion"])
@pytest.mark.parametrize("counted", [False, True])
def test_the_mean_strength_of_times_is_that_of_their_draws(measure, counted):
    model = on_grid(timed(measure, counted), {})
    posterior = at_one_draw(model, some_theta(model, intercept=-3), 2000)
    drawn = np.array([network.weight for network in posterior.sample_networks(2000)])
    error = drawn.std(0) / np.sqrt(len(drawn))
    assert (abs(drawn.mean(0) - posterior.ties.predicted(every_pair(model))) < 4.5 * error).all()


@pytest.fixture
def as_if_large(monkeypatch):
    monkeypatch.setattr(networks, "WHOLE", 20)


@pytest.mark.parametrize(("data", "design"), LARGE)
def test_a_large_network_counts_the_strengths_that_it_leaves_out(as_if_large, data, design):
    model = on_grid(*case(data, design, 30, **TERMS))
    theta, dyads = some_theta(model, intercept=-5), model.dyads(every_pair(model))
    law, frame = conjugate(model, theta, dyads), NodeSet.of(model.design, weighted=True)
    sampled = [TieList.of(frame, n) for n in at_one_draw(model, theta).sample_networks(200)]
    assert max(len(ties.source) for ties in sampled) < 0.8 * frame.possible
    ends = np.concatenate(model.ends(dyads))
    mean, variance = (np.bincount(ends, np.tile(v * dyads.possible, 2)) for v in law.stats())
    found = np.mean([weighted.degrees(ties) for ties in sampled], 0)
    assert (abs(found - mean) <= 4.5 * np.sqrt(variance / len(sampled)) + 1e-6).all()


@pytest.mark.parametrize(("data", "design"), LARGE)
def test_a_replicate_visits_silent_pairs_as_often_as_the_model_says(data, design):
    model, rng = on_grid(*case(data, design, 30, **TERMS)), np.random.default_rng(0)
    theta, dyads = some_theta(model, intercept=-3), model.dyads(every_pair(model))
    listed = likelihood_of(model).listed
    new = [
        simulation.replicate(model, theta, rng, listed.take(listed.possible))[0] for _ in range(150)
    ]
    shape, mean = theta["preference_cv"] ** -2, model.expected(theta, dyads)
    law = stats.nbinom(shape, shape / (shape + mean * dyads.effort))
    if data == "binomial":
        law = stats.betabinom(dyads.effort.astype(int), shape, shape / mean)
    for found, wanted in (
        ([(each.total > 0).sum() for each in new], (1 - law.pmf(0)).sum()),
        ([each.total.sum() for each in new], law.mean().sum()),
    ):
        assert abs(np.mean(found) - wanted) < 4 * stats.sem(found)


def test_surroundings_leave_out_the_pair_and_its_own_group():
    table = np.zeros((5, 7), bool)
    for row, members in enumerate([(0, 1, 2), (3, 4), (4, 5), (3, 6), (5, 6)]):
        table[row, members] = True
    model = on_grid(groups(table), {"network": "learned"})
    one_flock, two_partners = model.dyads(model.design.pairs([0, 3], [1, 5])).features
    assert_allclose(one_flock, 0)
    # Two shared companions of average commonness, where 2 x 2 companions among 7 nodes give 4 / 7.
    assert_allclose(two_partners, np.log((2 + 1) / (4 / 7 + 1)))
