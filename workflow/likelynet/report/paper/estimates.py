"""Quantities of an analysis, each with its Monte Carlo standard error."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.models.parameters.draws import Draws
from likelynet.posterior.independent.edges import pair_means
from likelynet.posterior.networks import Networks
from likelynet.results.analysis import Analysis

_BATCHES = 40


class Estimate(NamedTuple):
    value: float
    error: float


Measure = Callable[[Analysis], Estimate]


class _Batches(NamedTuple):
    #: The pairs that the model lists one by one.
    pairs: PairBatch
    #: Their type probabilities in each batch of draws, as [batches, types, pairs].
    probabilities: Floats
    sizes: list[int]
    #: For each draw, the expected ties among all pairs, and among the unlisted ones.
    ties: Floats
    silent_ties: Floats


def mean_of(series: Floats) -> Estimate:
    """The error is by batch means, so it allows for correlation between successive draws."""
    values = np.ravel(series)
    means = [batch.mean() for batch in np.array_split(values, min(_BATCHES, len(values)))]
    error = np.std(means, ddof=1) / np.sqrt(len(means)) if len(means) > 1 else np.nan
    return Estimate(float(values.mean()), float(error))


def parameter(name: str) -> Measure:
    return lambda analysis: mean_of(analysis.posterior.draws_of(name))


def spread_of(series: Floats) -> Estimate:
    variance, error = mean_of((series - series.mean()) ** 2)
    return Estimate(variance**0.5, error / (2 * variance**0.5) if variance else 0.0)


def spread(name: str) -> Measure:
    """A parameter's posterior standard deviation."""
    return lambda analysis: spread_of(analysis.posterior.draws_of(name))


def node_mean(name: str) -> Measure:
    return lambda analysis: mean_of(analysis.posterior.variables[name].mean(-1, dtype=float))


def p_value(column: str) -> Measure:
    def measure(analysis: Analysis) -> Estimate:
        table = analysis.discrepancy
        value, error = mean_of((table[column] > table["observed"]).to_numpy(float))
        # A share of exactly 0 or 1 has no spread, but is known only to within a replicate.
        return Estimate(value, max(error, 1 / len(table)))

    return measure


def r2(analysis: Analysis) -> Estimate:
    return mean_of(analysis.discrepancy["r2"].to_numpy(float))


def precision(quantile: float) -> Measure:
    """The precision of the node that stands at `quantile` among the nodes."""

    def measure(analysis: Analysis) -> Estimate:
        means = analysis.node_values("precision").to_numpy()
        node = np.argsort(means)[round(quantile * (np.isfinite(means).sum() - 1))]
        draws = analysis.posterior.variables
        true = draws["rho"] * draws["alpha"][..., node]
        series = true / (true + (1 - draws["rho"]) * draws["beta"][..., node])
        return Estimate(float(means[node]), mean_of(series).error)

    return measure


def nodes(analysis: Analysis) -> Estimate:
    return Estimate(analysis.measurements.size, 0)


def total_count(analysis: Analysis) -> Estimate:
    return Estimate(int(analysis.measurements.count.sum()), 0)


@lru_cache(maxsize=1)
def _batches(analysis: Analysis) -> _Batches:
    posterior = analysis.posterior
    model, pairs = posterior.model, likelihood_of(posterior.model).split.explicit
    draws = posterior.thetas.variables
    parts = np.array_split(np.arange(posterior.size), min(_BATCHES, posterior.size))
    means = [
        pair_means(model, Draws({n: v[part] for n, v in draws.items()}), pairs) for part in parts
    ]
    silent = likelihood_of(model).expected_ties(posterior.thetas)[0] + np.zeros(posterior.size)
    ties = np.concatenate([batch.ties for batch in means]) + silent
    probabilities = np.array([batch.probabilities for batch in means])
    return _Batches(pairs, probabilities, [len(part) for part in parts], ties, silent)


def expected_edges(analysis: Analysis) -> Estimate:
    return mean_of(_batches(analysis).ties)


def expected_edges_spread(analysis: Analysis) -> Estimate:
    """Of the number of ties itself, which varies even for given parameters."""
    networks = Networks.load(analysis.folder / "networks.npz")
    return spread_of(np.array([len(network.source) for network in networks], float))


def probability_at(count: int) -> Measure:
    """The mean probability of a tie over the pairs whose measurements add up to `count`."""

    def measure(analysis: Analysis) -> Estimate:
        found = _batches(analysis)
        chosen = found.pairs.possible & (total(found.pairs.count) == count)
        size = int(chosen.sum())
        series = np.repeat(found.probabilities[:, 1:, chosen].sum((1, 2)), found.sizes)
        if count == 0:
            size += analysis.ties["possible_pairs"] - int(found.pairs.possible.sum())
            series += found.silent_ties
        if not size:
            raise LookupError(count)
        return mean_of(series / size)

    return measure


def pair_type(first: str, second: str, kind: int) -> Measure:
    """The probability that a pair is of edge type `kind`."""

    def measure(analysis: Analysis) -> Estimate:
        posterior = analysis.posterior
        index = {label: np.array([node]) for node, label in enumerate(posterior.labels)}
        pair = posterior.model.design.pairs(index[first], index[second])
        given = posterior.model.type_probabilities
        return mean_of(np.array([given(theta, pair)[kind, 0] for theta in posterior.thetas]))

    return measure
