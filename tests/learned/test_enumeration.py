"""With its parameters known, the sampler is exact. Tiny networks can be listed to show it."""

from dataclasses import replace

import numpy as np
import pytest
from learned.reference import COLUMN_OF, every_network, list_probability
from likelynet import inference
from likelynet.inference.gibbs.walker import Walker
from likelynet.models.learned import visits
from likelynet.models.learned.prior import prior_of
from likelynet.models.learned.reports import evidence_of
from likelynet.posterior.estimators import effective_size_of_mean
from models.surveys import from_counts
from scipy.special import logit, softmax
from scipy.stats import poisson

pytestmark = pytest.mark.slow
INTERCEPT, SWEEPS = -1.2, 4000
COUNTS = {(0, 1): 3, (1, 2): 1, (2, 3): 2, (0, 2): 1}


@pytest.fixture(autouse=True)
def few_visits(monkeypatch):
    """As in a large network, where most pairs are seldom visited."""
    monkeypatch.setattr(visits, "_CHEAP_VISITS", 0)


def sampled(data, directed, fixed, /, **settings):
    """Each network's log prior, and [sweeps, pairs] of the sampler's ties."""
    settings |= {"network": "learned", "directed": directed}
    terms = inference.build(data, settings).network.terms
    effect = dict(zip(terms, np.random.default_rng(1).normal(0, 0.4, len(terms)), strict=True))
    fixed |= {"effect": list(effect.values())}
    known = {"fixed": fixed, "priors": {"intercept": f"normal({INTERCEPT}, 0.001)"}}
    model = inference.build(data, settings | known)
    prior = prior_of(model)
    ends, tied, statistics = every_network(data.size, directed, prior.hub)
    own = sum(effect.pop(term) * getattr(prior, term).score(*ends) for term in ("groups", "walks"))
    log_prior = tied @ (INTERCEPT + own)
    log_prior += statistics[:, [COLUMN_OF[term] for term in effect]] @ list(effect.values())
    limits, count = evidence_of(model).limits, tied.sum(1)
    log_prior[(count < limits["floor"]) | (count > limits["ceiling"])] = -np.inf

    walker, keys, drawn = (
        Walker(model, 1, 40, np.random.default_rng(2)),
        model.design.keys(*ends),
        [],
    )
    for _ in range(40 + SWEEPS):
        walker.step()
        drawn.append(np.isin(keys, walker.ties))
    return log_prior, np.array(drawn[40:])


def assert_agrees(drawn, tied, log_posterior):
    """In each tie, and in each two together."""
    one, other = np.triu_indices(tied.shape[1])
    found = 1.0 * (drawn[:, one] & drawn[:, other])
    exact = softmax(log_posterior) @ (tied[:, one] & tied[:, other])
    telling = (exact > 0.01) & (exact < 0.99)
    found, exact = found[:, telling], exact[telling]
    error = np.sqrt(exact * (1 - exact) / effective_size_of_mean(found[None]))
    assert telling.sum() > 20
    assert error.max() < 0.03
    assert (np.abs(found.mean(0) - exact) / error).max() < 4


@pytest.mark.parametrize(("size", "directed"), [(5, False), (4, True)])
@pytest.mark.parametrize("near", [True, False], ids=["all pairs near", "some far"])
def test_counts(size, directed, near, monkeypatch):
    if not near:
        monkeypatch.setattr(visits, "_FEW_NODES", 0)
        monkeypatch.setattr(visits, "_NEAREST", 2)
    data = from_counts(COUNTS | ({(1, 0): 1} if directed else {}), size, ordered=directed)
    log_prior, drawn = sampled(data, directed, {"lambda": [0.3, 1.1]})
    ends, tied, _ = every_network(size, directed)
    counts = np.zeros((size, size))
    counts[data.source, data.target] = data.count
    likelihood = poisson.logpmf(counts[ends], np.where(tied, 1.1, 0.3)).sum(1)
    assert_agrees(drawn, tied, log_prior + likelihood)


@pytest.mark.parametrize("cap", [None, 2])
def test_reports_and_full_lists(cap):
    lists = {0: (1, 2), 1: (0,), 2: (3, 4), 3: (2,), 4: ()}
    data = from_counts({(i, j): 1 for i in lists for j in lists[i]}, 5, ordered=True)
    rates = {"mu_alpha": logit(0.7), "mu_beta": logit(0.15), "sigma_alpha": 0, "sigma_beta": 0}
    log_prior, drawn = sampled(replace(data, cap=cap), False, rates, data="reporter")
    (one, other), tied, _ = every_network(5, False)
    for who, names in lists.items():
        own = (one == who) | (other == who)
        named = np.isin((one + other - who)[own], names)
        log_prior += np.log(list_probability(np.where(tied[:, own], 0.7, 0.15), named, cap))
    assert_agrees(drawn, tied, log_prior)
