"""The likelihood with the strengths integrated out, against SciPy and numerical integrals."""

import numpy as np
import pytest
from likelynet import inference
from likelynet.inference.strength.state import Density, State
from likelynet.inference.strength.walker import Walker
from likelynet.models.strength import kernels
from likelynet.models.strength.sightings import Sightings
from models.reference import Dense
from numpy.testing import assert_allclose
from scipy import special, stats
from strength.cases import DESIGNS, TERMS, case, every_pair, groups, on_grid, some_theta, timed

# The first of these compiles the kernels.
pytestmark = pytest.mark.slow
TIMES = [(measure, counted) for measure in ("duration", "proportion") for counted in (False, True)]


def state_at(model, theta):
    density = Density(model)
    shared, effects = density.prior.vector(theta), model.effects(theta)
    return density.moved(State(shared, effects), shared, effects, "all")


def assert_grid_gives_the_sum_over_pairs(model):
    """The sampler leaves out constants, so differences between two draws are compared.

    Lagrange's remainder bounds the grid's error by 3e-6 of the log chance that all are silent.
    """
    thetas = some_theta(model, 1), some_theta(model, 2)
    states = [state_at(model, theta) for theta in thetas]
    found = [state.of_events + state.of_lengths for state in states]
    wanted = [model.log_likelihood(theta, every_pair(model)).sum() for theta in thetas]
    pairs = every_pair(model)
    silent = model.dyads(model.design.pairs(pairs.source, pairs.target, silent=True), silent=True)
    zeros = [model.measure.log_zero(t, silent.effort, model.expected(t, silent)) for t in thetas]
    tolerance = 1e-9 - 3e-6 * np.sum(zeros)
    assert found[0] - found[1] == pytest.approx(wanted[0] - wanted[1], abs=tolerance)


@pytest.mark.parametrize(("data", "design"), DESIGNS)
def test_counts_and_trials_follow_scipy_on_every_design(data, design):
    measurements, settings = case(data, design, network="logistic", **TERMS)
    model, dense = on_grid(measurements, settings), Dense(measurements, settings)
    theta = some_theta(model)
    terms = [[dense._covariate(term, *pair) for term in model.terms.names] for pair in dense.pairs]
    effects, shape = model.effects(theta), theta["preference_cv"] ** -2
    log = effects[dense.i] + effects[dense.j + measurements.size * dense.directed]
    mean = np.exp(theta["intercept"] + log + np.array(terms, float) @ theta["effect"])
    count, effort = dense.by_pair(dense.x), dense.by_pair(dense.effort)
    if data == "poisson":
        wanted = stats.nbinom.logpmf(count, shape, shape / (shape + mean * effort))
    else:
        wanted = stats.betabinom.logpmf(count, effort.astype(int), shape, shape / mean)
    found = model.log_likelihood(theta, model.design.pairs(dense.i, dense.j))
    assert_allclose(found, wanted, atol=1e-9)
    assert_grid_gives_the_sum_over_pairs(model)


@pytest.mark.parametrize("design", ["undirected, masked", "directed, masked", "bipartite"])
@pytest.mark.parametrize("terms", [{"groups": "group"}, {"network": "learned"}], ids=str)
def test_the_grid_allows_for_groups_and_surroundings(design, terms):
    assert_grid_gives_the_sum_over_pairs(on_grid(*case("poisson", design, 20, **terms)))


@pytest.mark.parametrize(("measure", "counted"), TIMES)
def test_times_follow_a_numerical_integral(measure, counted):
    model = on_grid(timed(measure, counted), {})
    theta, dyads = some_theta(model, intercept=-3), model.dyads(every_pair(model))
    shape, length = theta["preference_cv"] ** -2, theta["bout_length"]
    at_risk = dyads.effort - dyads.total * (measure == "proportion")
    mean = model.expected(theta, dyads) * at_risk
    bouts = np.arange(1, 400)[:, None]
    chances = stats.nbinom.pmf(bouts, shape, shape / (shape + mean))
    if counted:
        each, between = theta["bout_cv"] ** -2, theta["bout_cv_between_pairs"] ** -2 + 2
        lengths = np.geomspace(1e-3, 1e4, 3000)[:, None]
        prior = stats.invgamma.pdf(lengths, between, scale=(between - 1) * length)
        given = stats.gamma.pdf(
            dyads.total.clip(1e-9), each * dyads.events.clip(1), scale=lengths / each
        )
        density = np.trapezoid(prior * given * lengths, np.log(lengths), axis=0)
        density *= (chances * (bouts == dyads.events)).sum(0)
    else:
        density = (chances * stats.gamma.pdf(dyads.total, bouts, scale=length)).sum(0)
    wanted = np.where(dyads.total > 0, density, (shape / (shape + mean)) ** shape)
    assert_allclose(model.log_likelihood(theta, dyads), np.log(wanted), atol=1e-7)
    assert_grid_gives_the_sum_over_pairs(model)


@pytest.mark.parametrize("shape", [0.05, 1, 300])
@pytest.mark.parametrize("weight", [1e-4, 3, 450, 600, 20_000])
def test_the_sum_over_bouts_is_close_where_it_turns_normal(shape, weight):
    number = np.arange(1, 30_000)
    logs = special.gammaln(shape + number) - special.gammaln(shape) + number * np.log(weight)
    logs -= special.gammaln(number + 1) + special.gammaln(number)
    chances = special.softmax(logs)
    log_sum, mean, high = kernels.bouts(shape, weight, 0.975)
    assert log_sum == pytest.approx(special.logsumexp(logs), abs=1e-3)
    assert mean == pytest.approx(chances @ number, rel=1e-3)
    assert high == pytest.approx(number[np.searchsorted(chances.cumsum(), 0.975)], rel=5e-3)


@pytest.mark.parametrize("design", ["undirected, masked", "directed, masked", "bipartite"])
def test_a_sweep_on_the_grid_takes_the_steps_that_all_pairs_would(design):
    data, settings = case("poisson", design, 20, **TERMS)
    plain = inference.build(data, settings | {"ties": "strength", "likelihood": "pairs"})
    steps, moved = np.random.default_rng(0).normal(0, 1, len(plain.role)), []
    for model in plain, on_grid(data, settings):
        state = state_at(model, some_theta(model))
        moved.append(Density(model).swept(state, steps, np.random.default_rng(1))[1])
    assert 0 < moved[0].mean() < 1
    assert_allclose(*moved)


@pytest.mark.parametrize("kind", ["directed", "bipartite", "totals", "bouts", "groups"])
def test_the_density_that_a_chain_carries_stays_true(kind):
    model = {
        "directed": lambda: on_grid(*case("binomial", "directed, masked", **TERMS)),
        "bipartite": lambda: on_grid(*case("poisson", "bipartite", network="learned")),
        "totals": lambda: on_grid(timed("proportion", False), {}),
        "bouts": lambda: on_grid(timed("duration", True), {}),
        "groups": lambda: on_grid(groups(np.random.default_rng(0).random((30, 20)) < 0.1), {}),
    }[kind]()
    walker = Walker(model, np.random.default_rng(0))
    for _ in range(30):
        walker.sweep(learning=0.3)
        state = walker.state
        afresh = walker.density.moved(State(*state[:2]), *state[:2], "all")
        assert state.log_density == pytest.approx(afresh.log_density, abs=1e-4)


def test_the_dispersion_of_shared_groups_is_that_of_a_table_with_no_preferences():
    rng = np.random.default_rng(1)
    table = rng.logistic(size=(300, 20)) < rng.normal(-1, 1.5, (300, 1))
    table = table[table.any(1)]
    one, other = np.triu_indices(20, 1)
    both, seen = (1.0 * table.T @ table)[one, other], table.sum(0)
    either = seen[one] + seen[other] - both
    ends = np.eye(20)[one] + np.eye(20)[other]
    log_odds = np.log(both / (either - both))
    share = 1 / (1 + np.exp(-ends @ np.linalg.lstsq(ends, log_odds)[0]))
    found = ((both - either * share) ** 2 / (either * share * (1 - share))).sum() / (len(one) - 20)
    expected = Sightings(*table.nonzero(), 20).dispersion(one, other).mean()
    # Three standard errors of a variance with 170 degrees of freedom.
    assert expected == pytest.approx(found, rel=3 * (2 / 170) ** 0.5)
    assert expected < 0.75
