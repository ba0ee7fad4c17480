"""Studies with a known truth, for the tests and the benchmark."""

import warnings
from dataclasses import replace

import likelynet
import numpy as np
from likelynet.data.measurements import Measurements
from likelynet.data.occasions import Occasions
from likelynet.data.subsets import regrouped

MODELS = {"tie": {"data": "binomial"}, "strength": {"ties": "strength"}}
SEEN, MISTAKEN = 0.45, 0.04


def labels(size):
    return tuple(f"n{node}" for node in range(size))


def truth(kind, linear, rng):
    """Ties at these log odds, or log-normal strengths (which the model does not assume)."""
    if kind == "tie":
        return (rng.random(len(linear)) < 1 / (1 + np.exp(-linear))).astype(float)
    return np.exp(linear + rng.normal(-0.18, 0.6, len(linear)))


def measured(kind, size, ends, true, effort, rng, **more):
    """`effort` looks at each pair, or that much time watching it."""
    effort = np.broadcast_to(effort, true.shape)
    if kind == "tie":
        more["trials"] = effort = np.ceil(effort).astype(np.int64)
        count = rng.binomial(effort, np.where(true > 0, SEEN, MISTAKEN))
    else:
        more["exposure"], count = effort.astype(float), rng.poisson(effort * true)
    more.setdefault("ordered", False)
    return Measurements(labels(size), *ends, count, effort > 0, unlisted_observed=False, **more)


def clans(kind, size, effect, rng):
    """Three clans, uneven nodes and uneven effort."""
    ends = one, other = np.triu_indices(size, 1)
    clan, own, watched = np.arange(size) % 3, rng.normal(0, 0.5, size), rng.uniform(1.5, 5, size)
    linear = -1.5 + own[one] + own[other] + effect * ((clan[one] == clan[other]) - 1 / 3)
    true = truth(kind, linear, rng)
    return measured(kind, size, ends, true, watched[one] + watched[other], rng), clan


def flocks(preference, seen, count, rng, **more):
    """Groups that form around one bird. Each member is then noticed with its chance `seen`."""
    size = len(seen)
    joins = rng.random((count, size)) < preference[leader := rng.integers(size, size=count)]
    joins[np.arange(count), leader] = True
    group, member = np.nonzero(joins & (rng.random(joins.shape) < seen))
    occasions = Occasions("groups", np.zeros(count, np.int64), ("",), None, group, member)
    none = np.zeros(0, np.int64)
    empty = Measurements(labels(size), none, none, none, none > 0, False, **more)
    return regrouped(replace(empty, occasions=occasions), group, member)


def quick_fit(data, /, seed=1, **model):
    with warnings.catch_warnings(action="ignore", category=likelynet.FitWarning):
        return likelynet.fit(data, chains=1, warmup=150, draws=200, thin=1, seed=seed, **model)


def two_periods(kind, size, redrawn, rng):
    """Two studies of a network in clans, and its true stability.

    The second has three times the effort, lacks a sixth of the nodes, and lists the rest in
    another order. A share of its pairs is `redrawn`.
    """
    ends = one, other = np.triu_indices(size, 1)
    clan, own = np.arange(size) % 3, rng.normal(0, 0.5, size)
    linear = -2 + own[one] + own[other] + 2 * (clan[one] == clan[other])
    before = truth(kind, linear, rng)
    after = np.where(
        rng.random(len(one)) < redrawn, truth(kind, rng.permutation(linear), rng), before
    )
    watched = rng.uniform(1.5, 3, (2, size)) * [[1], [3]]
    first = measured(kind, size, ends, before, watched[0, one] + watched[0, other], rng)
    stayed = rng.permutation(np.argsort(own)[: size * 5 // 6])
    fewer = np.triu_indices(len(stayed), 1)
    row = np.zeros((size, size), int)
    row[ends] = row[ends[::-1]] = np.arange(len(one))
    row = row[stayed[fewer[0]], stayed[fewer[1]]]
    effort = (watched[1, one] + watched[1, other])[row]
    second = measured(kind, len(stayed), fewer, after[row], effort, rng)
    second = replace(second, labels=tuple(first.labels[node] for node in stayed))
    before, after = before[row], after[row]
    jaccard = before @ after / np.maximum(before, after).sum()
    return (first, second), jaccard if kind == "tie" else np.corrcoef(before, after)[0, 1]
