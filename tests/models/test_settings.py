"""Priors, bounds and fixed values, and the settings that are refused."""

import likelynet
import numpy as np
import pytest
from likelynet import inference
from likelynet.core.errors import UserError
from likelynet.models.building import check_settings
from models.bulk import as_if_large, build_in_bulk
from models.catalogue import PAIRINGS, usual_design
from models.parameter_values import (
    Program,
    as_numbers,
    base,
    log_prior,
    random_values,
    with_derived,
)
from models.reference import Dense
from models.surveys import from_counts, survey
from scipy import stats


def built(pairing, **changes):
    settings = PAIRINGS[pairing] | changes
    return inference.build(survey(**usual_design(settings)), settings)


def named(theta, key):
    return [name for name in theta if key in (name, base(name))]


LAWS = {
    "normal(1, 2)": stats.norm(1, 2),
    "cauchy(1, 2)": stats.cauchy(1, 2),
    "logistic(1, 2)": stats.logistic(1, 2),
    "double_exponential(1, 2)": stats.laplace(1, 2),
    "student_t(3, 1, 2)": stats.t(3, 1, 2),
    "lognormal(1, 2)": stats.lognorm(2, scale=np.e),
    "exponential(4)": stats.expon(scale=0.25),
    "gamma(2, 4)": stats.gamma(2, scale=0.25),
    "inv_gamma(2, 4)": stats.invgamma(2, scale=4),
    "weibull(2, 4)": stats.weibull_min(2, scale=4),
    "beta(2, 9)": stats.beta(2, 9),
}


@pytest.mark.parametrize(
    ("pairing", "key", "text"),
    [
        *(("poisson-random_graph", "lambda[0]", text) for text in LAWS),
        ("poisson-three_types", "lambda", "gamma(2, 4)"),
        ("binomial-three_types", "alpha[2]", "beta(2, 9)"),
        ("binomial-blocks", "omega[a,b]", "beta(2, 9)"),
        ("reporter-random_graph", "beta", "beta(2, 9)"),
        ("reporter-blocks", "alpha[n3]", "normal(1, 2)"),
        ("explained_reporter-configuration", "sigma_beta", "exponential(4)"),
        ("negative_binomial-logistic", "effect[same(group)]", "cauchy(1, 2)"),
        ("beta_binomial-multigraph", "dispersion", "lognormal(1, 2)"),
    ],
)
def test_a_prior_replaces_the_default(pairing, key, text):
    model = built(pairing, priors={key: text})
    theta = random_values(model, np.random.default_rng(1))
    names = named(theta, key)
    expected = Dense(model.measurements, model.settings).log_likelihood(theta).sum()
    expected += log_prior(model, theta, names) + sum(LAWS[text].logpdf(theta[n]) for n in names)
    assert Program(model).log_density(theta) == pytest.approx(expected, abs=1e-6)


def test_a_dirichlet_prior():
    model = built("poisson-three_types", priors={"rho": "dirichlet(5, 2, 1)"})
    theta = random_values(model, np.random.default_rng(1))
    expected = Dense(model.measurements, model.settings).log_likelihood(theta).sum()
    expected += stats.dirichlet.logpdf([theta[name] for name in named(theta, "rho")], [5, 2, 1])
    assert Program(model).log_density(theta) == pytest.approx(expected + log_prior(model, theta))


@pytest.mark.parametrize("in_bulk", [False, True])
@pytest.mark.parametrize(
    ("pairing", "fixed"),
    [
        ("poisson-random_graph", {"rho": 0.2}),
        ("poisson-random_graph", {"lambda[0]": 0}),
        ("poisson-random_graph", {"lambda": [0.1, 4]}),
        ("poisson-three_types", {"lambda[1]": 2}),
        ("poisson-three_types", {"rho": [0.8, 0.2, 0]}),
        ("poisson-multigraph", {"lambda_0": 0}),
        ("negative_binomial-random_graph", {"lambda[0]": 0, "dispersion": 0.5}),
        ("binomial-random_graph", {"beta": 0}),
        ("binomial-random_graph", {"alpha": 1}),
        ("binomial-multigraph", {"beta": 0}),
        ("binomial-blocks", {"omega[a,b]": 0}),
        ("binomial-logistic", {"effect[same(group)]": 0}),
        ("beta_binomial-three_types", {"alpha[1]": 0.4}),
        ("reporter-random_graph", {"beta": 0}),
        ("reporter-random_graph", {"alpha": 1}),
        ("reporter-random_graph", {"alpha[n3]": 0.3, "beta[n5]": 0}),
        ("reporter-blocks", {"beta": 0}),
        ("reporter-blocks", {"omega[a,b]": 0, "alpha": 0.8}),
        ("pooled_reporter-random_graph", {"sigma_alpha": 0}),
    ],
    ids=str,
)
def test_fixed_values(pairing, fixed, in_bulk):
    settings = PAIRINGS[pairing] | {"fixed": fixed}
    data = survey(14, density=0.1, **usual_design(settings))
    if in_bulk:
        with as_if_large(terms=24):
            model = build_in_bulk(data, settings)
            program = Program(model)
    else:
        model = inference.build(data, settings | {"likelihood": "pairs"})
        program = Program(model)
    theta, values = random_values(model, np.random.default_rng(2), 0.1), {}
    for key, value in fixed.items():
        names = named(theta, key)
        values |= dict(zip(names, np.broadcast_to(value, len(names)).tolist(), strict=True))
    theta = with_derived(data, theta | values)
    expected = Dense(data, settings).log_likelihood(theta).sum() + log_prior(model, theta, values)
    assert program.log_density(theta, values) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("pairing", "changes", "ranges"),
    [
        ("reporter-random_graph", {}, {"alpha": (0.5, 1), "beta": (0, 0.5), "rho": (0, 1)}),
        (
            "reporter-random_graph",
            {"bounds": {"beta": [None, 0.1], "alpha[n2]": [0.2, 0.7]}},
            {"beta": (0, 0.1), "alpha[n2]": (0.2, 0.7), "alpha[n1]": (0.5, 1)},
        ),
        ("binomial-random_graph", {"bounds": {"alpha": [0.3, 0.8]}}, {"alpha": (0.3, 0.8)}),
        ("binomial-random_graph", {"fixed": {"alpha": 0.6}}, {"beta": (0, 0.6)}),
        ("binomial-random_graph", {"fixed": {"beta": 0.2}}, {"alpha": (0.2, 1)}),
        ("poisson-three_types", {"bounds": {"lambda": [1, 9]}}, {"lambda": (1, 9)}),
        ("poisson-blocks", {"priors": {"omega": "uniform(0.1, 0.3)"}}, {"omega": (0.1, 0.3)}),
    ],
    ids=str,
)
def test_stan_covers_the_bounds_and_no_more(pairing, changes, ranges):
    program = Program(built(pairing, **changes))
    ends = [program.values(np.full(program.density.size, far)) for far in (-7.0, 7.0)]
    for key, (lower, upper) in ranges.items():
        for name in named(ends[0], key):
            low, high = sorted(end[name] for end in ends)
            assert lower <= low < lower + 0.02 * (upper - lower), name
            assert upper >= high > upper - 0.2 * (upper - lower), name


@pytest.mark.parametrize("pairing", ["poisson-three_types", "binomial-three_types"])
def test_rates_increase_with_the_edge_type(pairing):
    program, rng = Program(built(pairing)), np.random.default_rng(3)
    for _ in range(20):
        theta = program.values(rng.normal(0, 3, program.density.size))
        rates = [theta[name] for key in ("lambda", "beta", "alpha") for name in named(theta, key)]
        assert len(rates) == 3 and rates == sorted(rates)


def order_statistic(law, rank, among):
    return lambda x: stats.beta.cdf(law.cdf(x), rank, among + 1 - rank)


@pytest.mark.parametrize(
    ("pairing", "changes", "laws"),
    [
        (
            "poisson-three_types",
            {"priors": {"rho": "dirichlet(4, 2, 1)"}},
            {
                "lambda[0]": order_statistic(stats.halfnorm(0, 100), 1, 3),
                "lambda[2]": order_statistic(stats.halfnorm(0, 100), 3, 3),
                "rho[1]": stats.beta(2, 5).cdf,
            },
        ),
        (
            "binomial-blocks",
            {"priors": {"omega[a,b]": "beta(2, 9)"}, "bounds": {"omega[a,a]": [0.2, 0.4]}},
            {
                "alpha": stats.beta(2, 1).cdf,
                "beta": stats.beta(1, 2).cdf,
                "omega[a,b]": stats.beta(2, 9).cdf,
                "omega[a,a]": stats.uniform(0.2, 0.2).cdf,
            },
        ),
        (
            "reporter-configuration",
            {"priors": {"beta[n1]": "normal(0, 0.2)"}},
            {
                "alpha[n0]": stats.uniform(0.5, 0.5).cdf,
                "beta[n0]": stats.uniform(0, 0.5).cdf,
                "beta[n1]": stats.truncnorm(0, 2.5, 0, 0.2).cdf,
                "sigma_s": stats.halfnorm().cdf,
            },
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_prior_only_run_and_prior_draws_give_the_priors(pairing, changes, laws):
    model, rng = built(pairing, **changes), np.random.default_rng(4)
    posterior = likelynet.fit(
        model.measurements,
        **model.settings | {"prior_only": True},
        chains=2,
        warmup=300,
        draws=400,
        thin=5,
    )
    drawn = [as_numbers(model, model.draw_prior(rng)) for _ in range(200)]
    for name, law in laws.items():
        assert stats.kstest(posterior.draws_of(name).ravel(), law).pvalue > 1e-4, name
        assert stats.kstest([theta[name] for theta in drawn], law).pvalue > 1e-4, name
    dense = Dense(model.measurements, model.settings)
    theta = posterior.theta(0)
    q = posterior.model.type_probabilities(theta, posterior.model.design.pairs(dense.i, dense.j))
    np.testing.assert_allclose(q, dense.nu(as_numbers(model, theta)), atol=1e-12)


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"data": "reporter", "edge_types": 3}, "edge_types"),
        ({"network": "configuration", "edge_types": 3}, "one tie"),
        ({"network": "blocks", "groups": "group", "edge_types": 3}, "one tie"),
        ({"network": "multigraph", "edge_types": 3}, "parallel edges"),
        ({"network": "blocks"}, "groups"),
        ({"network": "logistic"}, "covariates"),
        ({"network": "logistic", "covariates": ["age"]}, r"same\(ATTRIBUTE\)"),
        ({"groups": "group"}, "network: blocks"),
        ({"pooling": "partial"}, "data: reporter"),
        ({"data": "reporter", "rate_covariates": ["age"]}, "pooling: partial"),
        ({"data": "poison"}, "poisson"),
        ({"data": "overdispersion"}, "no data model"),
    ],
    ids=str,
)
def test_senseless_pairings_are_refused_without_data(settings, reason):
    with pytest.raises(UserError, match=reason):
        check_settings(settings)


@pytest.mark.parametrize(
    ("design", "settings", "reason"),
    [
        ({}, {"data": "reporter"}, "who made each report"),
        ({"most": 9}, {"data": "binomial"}, "trials"),
        ({}, {"data": "binomial"}, "one yes-or-no"),
        ({"shape": "arcs"}, {"data": "reporter", "directed": True}, "one yes-or-no"),
        ({}, {"directed": True}, "symmetric"),
        ({"shape": "bipartite"}, {"directed": True}, "bipartite"),
        ({}, {"network": "blocks", "groups": "grup"}, "group"),
        ({}, {"network": "logistic", "covariates": ["difference(group)"]}, "must be a number"),
        ({}, {"network": "logistic", "covariates": ["pair(kin)"]}, "kinship"),
        ({}, {"priors": {"lamda": "normal(0, 1)"}}, "lambda"),
        ({}, {"priors": {"lambda[2]": "normal(0, 1)"}}, "no such element"),
        ({}, {"priors": {"rho": "beta(1)"}}, r"beta\(a, b\)"),
        ({}, {"priors": {"rho": "normal(0, -1)"}}, "positive"),
        ({}, {"priors": {"rho": "uniform(2, 3)"}}, "rho"),
        ({}, {"bounds": {"rho": [0, 2]}}, "from 0 to 1"),
        ({}, {"fixed": {"rho": 1.5}}, "from 0 to 1"),
        ({}, {"fixed": {"lambda": [5, 1]}}, r"lambda\[0\] < lambda\[1\]"),
        ({}, {"fixed": {"lambda": [1, 5], "rho": 0.2}}, "no parameter to fit"),
        ({}, {"edge_types": 3, "fixed": {"rho": [0.5, 0.2, 0.1]}}, "sum to 1"),
    ],
    ids=str,
)
def test_a_model_that_does_not_fit_its_data_is_refused(design, settings, reason):
    with pytest.raises(UserError, match=reason):
        inference.build(survey(**design), settings)


@pytest.mark.parametrize(
    "pairing", ["propensity-random_graph", "poisson-configuration", "reporter-multigraph"]
)
def test_too_many_pairs_are_refused_with_the_memory(pairing):
    # Five billion pairs: any attempt to list them would fail in another way.
    data = from_counts({(0, 1): 1, (2, 3): 1}, 100_000, ordered=True)
    with pytest.raises(UserError, match=r"4,999,950,000 pairs .* GB"):
        inference.build(data, PAIRINGS[pairing])
