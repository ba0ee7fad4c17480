from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from likelynet import inference
from likelynet.core.errors import UserError
from likelynet.inference.nuts.program import program_of
from likelynet.models.likelihood.choice import likelihood_of
from models.bulk import as_if_large, build_in_bulk, has_bulk_path
from models.catalogue import PAIRINGS, programs, usual_design
from models.designs import case, spread_over_designs
from models.parameter_values import Program, as_arrays, log_prior, random_values
from models.reference import Dense
from models.surveys import from_counts, reordered, survey
from numpy.testing import assert_allclose

SPARSE = {"size": 16, "density": 0.08}


def assert_matches_reference(model, theta):
    dense = Dense(model.measurements, model.settings)
    expected, arrays = dense.log_likelihood(theta), as_arrays(model, theta)
    pairs = model.design.pairs(dense.i, dense.j)
    assert_allclose(model.log_likelihood(arrays, pairs), expected, atol=1e-8)
    assert_allclose(model.type_probabilities(arrays, pairs), dense.q(theta), atol=1e-9)
    assert model.design.possible_count == dense.possible.sum()
    posterior = expected.sum() + log_prior(model, theta)
    assert Program(model).log_density(theta) == pytest.approx(posterior, abs=1e-6)


@pytest.mark.parametrize(("pairing", "design"), spread_over_designs(PAIRINGS))
def test_density_over_all_pairs(pairing, design):
    model = inference.build(*case(pairing, design))
    assert_matches_reference(model, random_values(model, np.random.default_rng(1)))


@pytest.mark.parametrize(("pairing", "design"), spread_over_designs(PAIRINGS, has_bulk_path))
def test_density_in_linear_time(pairing, design):
    with as_if_large(terms=24):
        model = build_in_bulk(*case(pairing, design, **SPARSE))
        assert_matches_reference(model, random_values(model, np.random.default_rng(2), 0.1))


@pytest.mark.parametrize("name", ["power_sums_uniform", "power_sums_cells"])
def test_sparse_reports_take_power_sums_by_themselves(name):
    model = inference.build(*programs()[name])
    assert likelihood_of(model).split.remaining.sum() > 0.9 * model.design.possible_count
    assert ("kind_start" in program_of(model).data) == (name == "power_sums_cells")
    assert_matches_reference(model, random_values(model, np.random.default_rng(3), 0.01, 0.01))


@pytest.mark.parametrize("pairing", PAIRINGS)
def test_q_is_the_sum_over_all_networks(pairing):
    settings = PAIRINGS[pairing]
    # A multigraph has too many networks on four nodes, unless half of the pairs are impossible.
    impossible = 3 if settings["network"] == "multigraph" else 0
    data = survey(4, density=0.5, impossible=impossible, seed=4, **usual_design(settings))
    model, dense = inference.build(data, settings), Dense(data, settings)
    theta = random_values(model, np.random.default_rng(4))
    nu, mu = dense.nu(theta), np.exp(dense.log_mu(theta, dense.x))
    networks = np.array(list(product(*(np.flatnonzero(chances) for chances in nu.T))))
    prior = nu[networks, range(6)].prod(1)
    weight = prior * mu[networks[:, dense.pair], range(len(dense.x))].prod(1)
    expected = [weight @ (networks == k) / weight.sum() for k in range(dense.types)]

    pairs, arrays = model.design.pairs(dense.i, dense.j), as_arrays(model, theta)
    assert_allclose(model.type_probabilities(arrays, pairs), expected, atol=1e-10)
    assert model.log_likelihood(arrays, pairs).sum() == pytest.approx(np.log(weight.sum()))


@pytest.mark.parametrize(("pairing", "design"), spread_over_designs(PAIRINGS, step=19))
def test_the_order_of_nodes_and_entries_changes_no_density(pairing, design):
    data, settings = case(pairing, design, **SPARSE)
    rng = np.random.default_rng(5)
    with as_if_large(terms=24):
        first, second = (inference.build(d, settings) for d in (data, reordered(data, rng)))
        theta = random_values(first, rng, 0.1)
        assert first.priors() == second.priors()
        assert Program(first).log_density(theta) == pytest.approx(
            Program(second).log_density(theta), abs=1e-6
        )


def test_arcs_listed_one_way_or_mirrored_are_pairs():
    pairs = {(0, 1): 5, (0, 3): 2, (1, 2): 7}
    one_way = {(1, 0): 5, (0, 3): 2, (2, 1): 7}
    mirrored = pairs | {(j, i): count for (i, j), count in pairs.items()}
    settings = PAIRINGS["poisson-random_graph"]
    for counts in one_way, mirrored:
        model = inference.build(from_counts(counts, 5, ordered=True), settings)
        theta = random_values(model, np.random.default_rng(6))
        expected = Dense(from_counts(pairs, 5), settings).log_likelihood(theta).sum()
        assert Program(model).log_density(theta) == pytest.approx(
            expected + log_prior(model, theta)
        )


@pytest.mark.parametrize(
    "counts", [{(0, 1): 5, (1, 0): 4}, {(0, 1): 5, (1, 0): 0}, {(0, 1): 5, (1, 0): 5, (1, 2): 3}]
)
def test_asymmetric_counts_need_combine(counts):
    with pytest.raises(UserError, match="combine"):
        inference.build(from_counts(counts, 4, ordered=True), {})


def test_a_pair_covariate_may_differ_by_direction_in_a_directed_network_alone():
    data, settings = case("poisson-logistic", "directed")
    data = replace(
        data,
        valued_pairs=np.r_[data.valued_pairs, data.valued_pairs[:2, ::-1]],
        pair_values=np.r_[data.pair_values, data.pair_values[:2] + 1],
    )
    model = inference.build(data, settings)
    assert_matches_reference(model, random_values(model, np.random.default_rng(7)))
    with pytest.raises(UserError, match="differ by direction"):
        inference.build(replace(data, combine="sum"), settings | {"directed": False})


@pytest.mark.parametrize("pairing", ["poisson-random_graph", "binomial-blocks"])
def test_pooled_stan_data_do_not_grow_with_the_nodes(pairing):
    def numbers_given_to_stan(size):
        counts = {
            (node, node + 1 + step): 1 + node % 7 for node in range(size - 2) for step in (0, 1)
        }
        more = {"trials": np.full(len(counts), 8), "unlisted_trials": 8}
        data = from_counts(counts, size, attributes={"group": ("a", "b") * (size // 2)}, **more)
        return sum(map(np.size, program_of(inference.build(data, PAIRINGS[pairing])).data.values()))

    assert numbers_given_to_stan(100_000) <= numbers_given_to_stan(100)
