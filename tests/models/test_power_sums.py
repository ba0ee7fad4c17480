"""The truncated sums: the reporter model's series, and a multigraph's parallel edges."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st
from likelynet import inference
from likelynet.core.errors import UserError
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.models.likelihood.power_sums import PowerSums
from models.bulk import as_if_large, build_in_bulk, has_bulk_path
from models.catalogue import PAIRINGS
from models.designs import case, designs_for
from models.parameter_values import Program, as_arrays, as_numbers, random_values
from models.reference import Dense
from models.surveys import from_counts, survey
from numpy.testing import assert_allclose

CASES = [
    (pairing, design)
    for pairing, settings in PAIRINGS.items()
    for design, options in designs_for(settings).items()
    if settings["data"] == "reporter" and has_bulk_path(options, settings)
]
SHORT = {"warmup": 100, "draws": 50, "thin": 1}


def both_forms(chosen, size, seed, reported, density, terms):
    """The series' and the all-pairs log density with gradient, and the series' stated error."""
    with as_if_large(terms):
        try:
            data, settings = case(*chosen, size, seed=seed, density=reported)
            model = inference.build(data, settings)
        except UserError:  # nothing was reported, or the few respondents are all alike
            assume(False)
        assume(likelihood_of(model).split.remaining.sum() > 0)
        rng = np.random.default_rng(seed)
        theta = random_values(model, rng, density, noise=rng.uniform(0.001, 0.3))
        series, error = Program(model), likelihood_of(model).error(as_arrays(model, theta))
    every_pair = inference.build(data, settings | {"likelihood": "pairs"})
    assert likelihood_of(model).name == "power sums"
    assert not len(likelihood_of(every_pair).split.cells)
    point = series.point(theta)
    return (
        series.density.with_gradient(point),
        Program(every_pair).density.with_gradient(point),
        error,
    )


DATA = st.sampled_from(CASES), st.integers(8, 20), st.integers(0, 10**6), st.floats(0.03, 0.5)


@given(*DATA, st.floats(1e-4, 0.15))
def test_power_sums_equal_all_pairs(chosen, size, seed, reported, density):
    series, exact, error = both_forms(chosen, size, seed, reported, density, terms=24)
    assume(error < 1e-8)
    assert series[0] == pytest.approx(exact[0], abs=1e-6)
    assert_allclose(series[1], exact[1], rtol=0, atol=1e-6)


@hypothesis_settings(max_examples=30)
@given(*DATA, st.floats(0.01, 0.65), st.sampled_from([2, 4, 6]))
def test_a_short_series_is_a_lower_bound_within_its_stated_error(
    chosen, size, seed, reported, density, terms
):
    series, exact, error = both_forms(chosen, size, seed, reported, density, terms)
    assert -1e-9 <= exact[0] - series[0] <= error * (1 + 1e-9) + 1e-9


def test_a_series_that_proves_too_short_is_fitted_again(monkeypatch):
    monkeypatch.setattr(PowerSums, "terms", property(lambda form: 2 * 4**form.refinement))
    data, settings = survey(40, "arcs", density=0.02), PAIRINGS["reporter-random_graph"]
    settings = settings | {"bounds": {"rho": [0.05, 0.1]}}
    model, said = build_in_bulk(data, settings), []
    chain = inference.run_chain(model, SHORT, 1, said.append)
    assert any("fitting again" in line for line in said)
    posterior = inference.merge(model, [chain])
    assert posterior.model.refinement > 0
    series = Program(posterior.model)
    exact = Program(inference.build(data, settings | {"likelihood": "pairs"}))
    for draw in range(0, 50, 7):
        point = exact.point(as_numbers(model, posterior.theta(draw)))
        left_out = exact.density.with_gradient(point)[0] - series.density.with_gradient(point)[0]
        assert abs(left_out) <= chain.facts["approximation_error"] + 1e-9 <= 1.001e-6


def test_a_multigraph_with_many_parallel_edges_is_fitted_again():
    copies = np.random.default_rng(1).poisson(12, 28)
    pairs = [(i, j) for i in range(8) for j in range(i + 1, 8)]
    data = from_counts(dict(zip(pairs, 5 * copies, strict=True)), 8)
    settings = PAIRINGS["poisson-multigraph"] | {"fixed": {"lambda_0": 0.1, "lambda": 5}}
    model = inference.build(data, settings)
    posterior = inference.merge(model, [inference.run_chain(model, SHORT, 1)])
    assert posterior.model.types > model.types
    dense, pairs = Dense(data, settings, copies=150), posterior.model.design.listed
    for theta in map(posterior.theta, range(0, 50, 7)):
        assert posterior.model.log_likelihood(theta, pairs).sum() == pytest.approx(
            dense.log_likelihood(as_numbers(model, theta)).sum(), abs=1e-6
        )
