"""Steps on the nodes' propensities, under the same pseudo-posterior as the shared parameters."""

from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.core.compiled import compiled
from likelynet.data.pairs.batch import PairBatch
from likelynet.models.data.propensity import Propensity
from likelynet.models.model import Model
from likelynet.models.parameters.parameter import Theta


@compiled
def _of_node(
    node: int, skipped: int, eta: Floats, pairs: tuple, rates: Floats, shape: float
) -> float:
    """The log likelihood of a node's pairs, but for the one with `skipped`."""
    start, other, count, effort, log_odds = pairs
    value, log_ratio = 0.0, np.log(rates[1] / rates[0])
    for place in range(start[node], start[node + 1]):
        if other[place] == skipped:
            continue
        product, off, on = eta[node] * eta[other[place]], 0.0, log_odds[place]
        for slot in range(count.shape[1]):
            seen, exposure = count[place, slot], effort[place, slot] * product
            if seen:
                value += seen * np.log(product)
                on += seen * log_ratio
            if shape:
                off -= (seen + shape) * np.log1p(rates[0] * exposure / shape)
                on -= (seen + shape) * np.log1p(rates[1] * exposure / shape)
            else:
                off, on = off - rates[0] * exposure, on - rates[1] * exposure
        value += np.logaddexp(off, on)
    return value


@compiled
def _trade(
    eta: Floats,
    order: Ints,
    weights: Floats,
    pairs: tuple,
    rates: Floats,
    shape: float,
    rng: np.random.Generator,
) -> None:
    """Metropolis steps in which two nodes share out their sum anew, so that the total stays 1."""
    start, count = pairs[0], pairs[2]
    for place in range(len(order) - 1):
        i, j = order[place], order[place + 1]
        if place % 2 and place < len(order) - 2:
            continue
        seen = (count[start[i] : start[i + 1]].sum(), count[start[j] : start[j + 1]].sum())
        width = 2.4 * np.sqrt(1 / (1 + seen[0]) + 1 / (1 + seen[1])) * np.exp(rng.exponential() / 2)
        old, change = (eta[i], eta[j]), 0.0
        for sign in (-1, 1):
            if sign > 0:
                ratio = old[0] / old[1] * np.exp(rng.normal() * width)
                eta[i], eta[j] = (
                    (old[0] + old[1]) / (1 + 1 / ratio),
                    (old[0] + old[1]) / (1 + ratio),
                )
            value = _of_node(i, -1, eta, pairs, rates, shape) + _of_node(
                j, i, eta, pairs, rates, shape
            )
            change += sign * (value + weights[i] * np.log(eta[i]) + weights[j] * np.log(eta[j]))
        if not change > -rng.exponential():
            eta[i], eta[j] = old


def draw_propensities(
    model: Model, theta: Theta, pairs: PairBatch, log_odds: Floats, rng: np.random.Generator
) -> dict[str, Any]:
    """`pairs` include every observed pair, and `log_odds` are theirs before their measurements."""
    assert isinstance(model.data, Propensity)
    sides, simplexes = model.data.sides, model.space.simplexes
    node, other = np.r_[pairs.source, pairs.target], np.r_[pairs.target, pairs.source]
    order = np.argsort(node, kind="stable")
    start, row = np.searchsorted(node[order], np.arange(model.design.size + 1)), order % len(pairs)
    by_node = start, other[order], pairs.count[row], pairs.effort[row], log_odds[row]
    eta = np.concatenate([theta[name] for name in sides])
    weights = np.concatenate([simplexes[name].weights for name in sides]).astype(float)
    shape = 1 / theta["dispersion"] if "dispersion" in theta else 0.0
    for name, nodes in [*sides.items()] * 2:
        if simplexes[name].fixed is None:
            _trade(eta, rng.permutation(nodes), weights, by_node, theta["lambda"], shape, rng)
    return {**theta, **{name: eta[nodes] for name, nodes in sides.items()}}
