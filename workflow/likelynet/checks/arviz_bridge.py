"""The one place that imports ArviZ, whose interface differs between 0.23 and 1.x."""

import warnings
from collections.abc import Callable
from functools import cache
from importlib.metadata import version

import numpy as np

from likelynet.core.arrays import Floats

#: With fewer draws, the tail of the weights is too short to fit.
FEWEST_DRAWS = 25


@cache
def _smoother() -> Callable[[Floats, float], tuple[Floats, Floats]]:
    """From log likelihoods [pairs, draws] and efficiency to normalised log weights and Pareto k."""
    if version("arviz").startswith("0."):
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", r"\s*ArviZ is undergoing", FutureWarning)
            from arviz import psislw
        return lambda log_likelihood, efficiency: psislw(-log_likelihood, efficiency)
    from arviz_stats.base import array_stats

    # Unlike the older one, this function changes the sign itself.
    return array_stats.psislw


def reliable_k(draws: int) -> float:
    """The Pareto k above which an estimate from so many draws cannot be trusted."""
    return min(1 - 1 / np.log10(draws), 0.7)


def _log_sum_exp(values: Floats) -> Floats:
    largest = values.max(axis=1)
    return largest + np.log(np.exp(values - largest[:, None]).sum(axis=1))


def psis_loo(log_likelihood: Floats, efficiency: float = 1) -> tuple[Floats, Floats, Floats]:
    """The elpd, the effective number of parameters and Pareto k of each row of [pairs, draws].

    `efficiency` is the effective draws per draw: correlated draws need a longer tail.
    Where the largest weights are all equal there is no tail to fit, and k is NaN.
    """
    draws = log_likelihood.shape[1]
    log_weights = -log_likelihood - _log_sum_exp(-log_likelihood)[:, None]
    pareto_k = np.full(len(log_likelihood), np.nan)
    tail = int(min(draws / 5, 3 * np.sqrt(draws / efficiency)))
    lowest = np.partition(log_likelihood, tail - 1, axis=1)[:, :tail]
    varies = np.ptp(lowest, axis=1) > 1e-10
    if varies.any():
        with np.errstate(all="ignore"):
            log_weights[varies], fitted = _smoother()(log_likelihood[varies], efficiency)
        pareto_k[varies] = np.where(np.isnan(fitted), np.inf, fitted)
    elpd = _log_sum_exp(log_weights + log_likelihood)
    return elpd, _log_sum_exp(log_likelihood) - np.log(draws) - elpd, pareto_k
