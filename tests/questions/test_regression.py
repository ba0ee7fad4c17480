"""Regressions on a fit. benchmarks/answers has their coverage over many studies."""

from dataclasses import replace
from functools import cache

import likelynet
import numpy as np
import pytest
from likelynet.core.errors import UserError
from likelynet.questions.regression import linear
from likelynet.questions.regression.formula import parse
from questions import planted
from scipy import optimize, stats
from scipy.special import expit

SIZE = 50
ENDS = ONE, OTHER = np.triu_indices(SIZE, 1)
MALE = np.arange(SIZE) % 2


@cache
def study(kind):
    """Each sex prefers its own, and the old are sociable. Males are only watched for longer."""
    rng = np.random.default_rng(0)
    age = rng.normal(size=SIZE)
    own = 0.6 * age + rng.normal(0, 0.3, SIZE)
    true = planted.truth(kind, -2 + own[ONE] + own[OTHER] + (MALE[ONE] == MALE[OTHER]), rng)
    degree = np.bincount(np.r_[ONE, OTHER], np.tile(true, 2))
    slope = 1 / degree.std()
    columns = {
        "age": age,
        "sex": np.array(["F", "M"])[MALE],
        "weight": rng.normal(20 + slope * degree, 0.5),
        "young": rng.poisson(np.exp(0.4 * slope * degree)),
        "survived": np.where(rng.random(SIZE) < expit(2 * stats.zscore(degree)), "yes", "no"),
        "rank": ["", "", *range(2, SIZE)],
    }
    attributes = {name: tuple(map(str, values)) for name, values in columns.items()}
    effort = 2 + 4 * (MALE[ONE] + MALE[OTHER])
    data = planted.measured(kind, SIZE, ENDS, true, effort, rng, attributes=attributes)
    return planted.quick_fit(data, **planted.MODELS[kind]), slope


def interval(kind, formula, term):
    (found,) = (e for e in likelynet.regress(study(kind)[0], formula).effects if e.term == term)
    return found.lower, found.upper


@pytest.mark.parametrize("kind", planted.MODELS)
def test_homophily_is_found_at_its_full_size_though_the_prior_ignores_it(kind):
    lower, upper = interval(kind, f"{kind} ~ same(sex)", "same(sex)")
    assert 0 < lower < 1 < upper < lower + 1


@pytest.mark.parametrize("kind", planted.MODELS)
def test_being_watched_for_longer_is_not_sociability(kind):
    data = study(kind)[0].model.measurements
    raw = np.bincount(np.r_[data.source, data.target], np.tile(data.count, 2))
    assert stats.ttest_ind(raw[MALE == 1], raw[MALE == 0]).pvalue < 0.05
    lower, upper = interval(kind, "degree ~ sex + age", "sex[M]")
    assert lower < 0 < upper
    assert interval(kind, "degree ~ sex + age", "age")[0] > 0


@pytest.mark.parametrize("kind", planted.MODELS)
@pytest.mark.parametrize(
    ("outcome", "scale", "size"),
    [("weight", "linear", 1), ("young", "log", 0.4), ("survived", "log odds", 2)],
)
def test_an_outcome_on_position(kind, outcome, scale, size):
    posterior, slope = study(kind)
    found = likelynet.regress(posterior, f"{outcome} ~ degree")
    assert found.scale == scale
    assert 0 < found.effects[1].lower < size * slope < found.effects[1].upper


def test_rows_with_a_missing_value_are_counted():
    of_nodes, of_pairs = (
        likelynet.regress(study("strength")[0], formula)
        for formula in ("degree ~ rank", "strength ~ difference(rank)")
    )
    assert (of_nodes.rows, of_nodes.dropped) == (SIZE - 2, 2)
    assert of_pairs.dropped == 2 * SIZE - 3
    assert "dropping 2 for missing values" in str(of_nodes)


def test_a_covariate_of_pairs():
    rng = np.random.default_rng(1)
    kinship = rng.choice([0, 0.25, 0.5], len(ONE))
    true = planted.truth("strength", -1 + 2 * kinship, rng)
    data = planted.measured("strength", SIZE, ENDS, true, 4, rng)
    valued = {"valued_pairs": np.c_[ENDS], "pair_values": kinship[:, None]}
    posterior = planted.quick_fit(replace(data, pair_columns=("kin",), **valued), ties="strength")
    found = likelynet.regress(posterior, "strength ~ pair(kin)").effects[1]
    assert 1.4 < found.lower < 2 < found.upper < 2.6


@pytest.mark.parametrize("scale", ["linear", "log", "log odds"])
def test_the_plain_regressions_maximise_their_likelihoods(scale):
    rng = np.random.default_rng(2)
    x = np.c_[np.ones(60), rng.normal(3, 2, (60, 2))]
    y = rng.binomial(1 if scale == "log odds" else 6, expit(x @ [-1, 0.4, 0]))

    def loss(effects):
        eta = x @ effects
        if scale == "linear":
            return ((y - eta) ** 2).sum()
        log = (
            stats.poisson.logpmf(y, np.exp(eta))
            if scale == "log"
            else y * eta - np.logaddexp(0, eta)
        )
        variance = np.exp(eta) if scale == "log" else expit(eta) * expit(-eta)
        return -log.sum() - np.linalg.slogdet(x.T @ (x * variance[:, None]))[1] / 2  # Firth's

    found = linear.fit(1.0 * y[None], x[None, :, 1:], scale)[0][0]
    assert found == pytest.approx(optimize.minimize(loss, np.zeros(3)).x, abs=1e-4)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("strength ~ same(sxe)", r"no term 'same\(sxe\)'.*same\(sex\)"),
        ("degre ~ sex", "no term 'degre'.*degree"),
        ("tie ~ same(sex)", "Write `strength ~`"),
        ("weight ~ age", "no metric of the network"),
        ("degree ~ sex * age", "is not a term"),
        ("degree ~ sex + factor(sex)", "follows from the terms before it"),
        ("degree", "has one ~"),
    ],
)
def test_a_mistake_is_named(formula, words):
    with pytest.raises(UserError, match=words):
        likelynet.regress(study("strength")[0], formula)


def test_a_formula_is_never_run(tmp_path):
    code = f"__import__('pathlib').Path('{tmp_path}/ran').touch()"
    for formula in f"degree ~ {code}", f"degree ~ log({code})", f"degree ~ `{code}`":
        with pytest.raises(UserError):
            likelynet.regress(study("strength")[0], formula)
    assert not list(tmp_path.iterdir())
    assert parse("degree~sex+age") == parse(" degree ~ sex + age ")
