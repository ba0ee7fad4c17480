"""Sampled networks and replicates have exactly the distributions of the dense formulas."""

import numpy as np
import pytest
from likelynet import inference
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.posterior.independent.sampling import as_network, sample_network, sample_types
from likelynet.posterior.independent.simulation import simulate
from likelynet.posterior.measuring import measure
from models.bulk import as_if_large, build_in_bulk
from models.catalogue import PAIRINGS
from models.parameter_values import as_arrays, random_values
from models.reference import Dense
from models.surveys import from_counts, survey
from numpy.testing import assert_array_equal
from posterior.made_up import PATHS, dense_counts, on_path
from scipy import stats

#: The chance that one call of `assert_frequencies` fails on a correct sampler, roughly.
FALSE_ALARM = 1e-6


def assert_frequencies(events, chances, groups=()):
    """`events` is [draws, items]. Sums over all items, and over each group, catch a slight bias."""
    draws, seen = len(events), events.sum(0)
    chances = np.clip(chances, 0, 1)
    tails = np.minimum(
        stats.binom.cdf(seen, draws, chances), stats.binom.sf(seen - 1, draws, chances)
    )
    assert tails.min() > FALSE_ALARM / len(seen), (
        seen[tails.argmin()],
        draws * chances[tails.argmin()],
    )
    for group in np.zeros(len(seen), int), *groups:
        excess = np.bincount(group, seen - draws * chances)
        spread = np.sqrt(np.bincount(group, draws * chances * (1 - chances)))
        assert (np.abs(excess) <= 5.5 * spread + 3).all(), (excess, spread)


def dense_types(dense, network):
    types, places = np.zeros(len(dense.pairs), int), dense.places(network.source, network.target)
    assert len(set(places)) == len(places) and (network.type > 0).all()
    types[places] = network.type
    return types


def assert_networks_follow(types, q, dense):
    silent = (dense.by_pair(dense.x) == 0).astype(int)
    for k in range(min(dense.types, 4)):
        assert_frequencies(types == k, q[k], (dense.i, dense.j, silent))
    # Independent pairs: the variance of the number of ties is the sum of theirs.
    variance = (q[0] * (1 - q[0])).sum()
    assert (types > 0).sum(1).var() == pytest.approx(variance, rel=8 / len(types) ** 0.5, abs=0.02)


@pytest.mark.parametrize(("pairing", "design"), PATHS)
def test_networks_and_replicates_are_exact(pairing, design):
    rng = np.random.default_rng(1)
    with on_path(pairing, design) as (model, dense):
        theta = random_values(model, rng, density=0.35, noise=0.06)
        # Weak signals, so that silent pairs are often ties.
        theta |= {"alpha": 0.2} if "alpha" in theta else {}
        arrays, types, counts = as_arrays(model, theta), [], []
        for _ in range(300):
            drawn = sample_types(model, arrays, rng)
            types.append(dense_types(dense, as_network(model, *drawn, 0)))
            counts.append(
                dense_counts(model, dense, measure(likelihood_of(model), arrays, *drawn, rng))
            )
    types, counts, q = np.array(types), np.array(counts), dense.q(theta)
    assert_networks_follow(types, q, dense)

    silent = (dense.by_pair(dense.x) == 0)[dense.pair].astype(int)
    on_a_tie = types[:, dense.pair] > 0
    for value in range(4):
        joint = q[:, dense.pair] * np.exp(dense.log_mu(theta, value))
        assert_frequencies((counts == value) & ~on_a_tie, joint[0], (dense.reporter, silent))
        assert_frequencies((counts == value) & on_a_tie, joint[1:].sum(0), (dense.reporter, silent))
    nothing = np.exp([dense.by_pair(row) for row in dense.log_mu(theta, 0)])
    assert_frequencies(np.array([dense.by_pair(x) == 0 for x in counts]), (q * nothing).sum(0))


@pytest.mark.parametrize("rho", [1e-4, 0.5, 0.99, 1 - 1e-12])
def test_pooled_silent_pairs_with_q_near_0_and_near_1(rho):
    data, settings = survey(30, density=0.03, most=6), PAIRINGS["poisson-random_graph"]
    model, dense, rng = (
        build_in_bulk(data, settings),
        Dense(data, settings),
        np.random.default_rng(2),
    )
    theta = {"lambda[0]": 0.01, "lambda[1]": 0.7, "rho": rho}
    networks = [sample_network(model, as_arrays(model, theta), rng) for _ in range(400)]
    assert_networks_follow(
        np.array([dense_types(dense, a) for a in networks]), dense.q(theta), dense
    )


def test_reporters_whose_silence_means_everything_or_nothing():
    data, settings = survey(24, "arcs", density=0.03, absent=4), PAIRINGS["reporter-random_graph"]
    rng = np.random.default_rng(3)
    with as_if_large(terms=4):
        model, dense = build_in_bulk(data, settings), Dense(data, settings)
        theta = random_values(model, rng, noise=0.01) | {"rho": 0.97}
        theta |= {f"alpha[n{node}]": 0.9999 for node in range(0, 24, 2)}
        networks = [sample_network(model, as_arrays(model, theta), rng) for _ in range(400)]
    q = dense.q(theta)
    silent = q[1, dense.by_pair(dense.x) == 0]
    assert silent.min() < 1e-5 and silent.max() > 0.95
    assert_networks_follow(np.array([dense_types(dense, a) for a in networks]), q, dense)


@pytest.mark.parametrize("kind", ["poisson", "negative_binomial"])
@pytest.mark.parametrize("background", [0.09, 0.5, 60])
def test_false_counts_on_silent_pairs_at_any_background_rate(kind, background):
    data, settings = from_counts({(0, 1): 3, (2, 3): 1}, 30), PAIRINGS[f"{kind}-random_graph"]
    model, dense, rng = (
        build_in_bulk(data, settings),
        Dense(data, settings),
        np.random.default_rng(4),
    )
    theta = {"lambda[0]": background, "lambda[1]": 99, "rho": 1e-9, "dispersion": 6}
    arrays = as_arrays(model, theta)
    replicates = [
        measure(likelihood_of(model), arrays, *sample_types(model, arrays, rng), rng)
        for _ in range(60)
    ]
    counts = np.concatenate([dense_counts(model, dense, replicate) for replicate in replicates])
    below = np.exp(dense.log_mu(theta, np.arange(100)[:, None, None])[:, 0, 0]).cumsum()
    seen = (counts[:, None] <= np.arange(100)).mean(0)
    # The Dvoretzky-Kiefer-Wolfowitz bound.
    assert np.abs(seen - below).max() < np.sqrt(np.log(2 / FALSE_ALARM) / (2 * len(counts)))


@pytest.mark.parametrize(("pairing", "design"), PATHS)
def test_simulate_draws_a_new_network_and_keeps_the_design(pairing, design):
    rng = np.random.default_rng(5)
    with on_path(pairing, design, size=12) as (model, dense):
        theta = random_values(model, rng)
        simulated = [simulate(model, as_arrays(model, theta), rng) for _ in range(40)]
    types = np.array([dense_types(dense, network) for _, network in simulated])
    nu, counts = dense.nu(theta), []
    assert_frequencies(types > 0, 1 - nu[0], (dense.i, dense.j))
    for data, _ in simulated:
        again = Dense(data, model.settings)
        assert len(again.entries) == len(data.count) and not data.count[~data.observed].any()
        assert data.trials is None or (data.count <= data.trials).all()
        for name in "possible", "source", "target", "reporter", "effort":
            assert_array_equal(getattr(again, name), getattr(dense, name), name)
        counts.append(again.x)
    assert data.provenance["simulated"] and data.attributes == dense.data.attributes
    assert inference.build(data, model.settings).design.possible_count == dense.possible.sum()
    zero = nu[:, dense.pair] * np.exp(dense.log_mu(theta, 0))
    assert_frequencies((np.array(counts) == 0) & (types[:, dense.pair] == 0), zero[0])
    assert_frequencies((np.array(counts) == 0) & (types[:, dense.pair] > 0), zero[1:].sum(0))
