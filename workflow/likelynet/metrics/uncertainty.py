"""Summaries of values that may be undefined (NaN), given as [networks, quantities]."""

import numpy as np

from likelynet.core.arrays import Floats


def _quantile(ordered: Floats, defined: Floats, level: float) -> Floats:
    """Weibull's rule, whose intervals hold their stated share even from few networks."""
    last = np.maximum(defined - 1, 0)
    position = np.clip(level * (defined + 1) - 1, 0, last)
    columns = np.arange(ordered.shape[1])
    below = ordered[np.floor(position).astype(int), columns]
    above = ordered[np.ceil(position).astype(int), columns]
    return below + (above - below) * (position % 1)


def summarise(values: Floats) -> dict[str, Floats]:
    """The mean, sd and central 95% interval of each column's defined values."""
    defined = (~np.isnan(values)).sum(axis=0)
    ordered = np.sort(values, axis=0)
    with np.errstate(invalid="ignore", divide="ignore"):
        mean = np.nansum(values, axis=0) / defined
        variance = np.nansum((values - mean) ** 2, axis=0) / np.maximum(defined - 1, 0)
    return {
        "mean": mean,
        "sd": np.sqrt(variance),
        "lower": _quantile(ordered, defined, 0.025),
        "upper": _quantile(ordered, defined, 0.975),
        "undefined": len(values) - defined,
    }


def top_probability(values: Floats, k: int) -> Floats:
    """Each column's chance of being among the k highest. Equal values share the last places."""
    values = values[~np.isnan(values).all(axis=1)]
    if not len(values):
        return np.full(values.shape[1], np.nan)
    ranked = np.where(np.isnan(values), -np.inf, values)
    k = min(k, values.shape[1])
    cut = np.partition(ranked, -k, axis=1)[:, [-k]]
    # Nodes in equivalent positions differ by rounding error.
    level = np.isclose(values, cut, rtol=1e-9, atol=0)
    above = (values > cut) & ~level
    share = (k - above.sum(axis=1)) / np.maximum(level.sum(axis=1), 1)
    return (above + level * share[:, None]).mean(axis=0)
