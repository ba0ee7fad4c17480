"""Ordinary regressions, on many networks at once."""

import numpy as np
from scipy.special import expit

from likelynet.core.arrays import Floats
from likelynet.questions.regression.result import Scale

_MOST_STEPS = 50


def _mean_and_variance(linear: Floats, scale: Scale) -> tuple[Floats, Floats]:
    if scale == "linear":
        return linear, np.ones(linear.shape)
    mean = np.exp(linear) if scale == "log" else expit(linear)
    return mean, mean if scale == "log" else mean * (1 - mean)


def fit(outcome: Floats, terms: Floats, scale: Scale) -> tuple[Floats, Floats]:
    """Effects and their variances, from [networks, nodes] and [networks, nodes, terms].

    The intercept is put first, and a node with a NaN is left out. Firth's correction keeps the
    effects on counts and on odds finite. A variance is the larger of the model's and a sandwich.
    """
    used = np.isfinite(outcome) & np.isfinite(terms).all(2)
    centre, spread = np.nanmean(terms, (0, 1)), np.nanstd(terms, (0, 1)).clip(1e-300)
    x = np.nan_to_num(np.dstack([np.ones(used.shape), (terms - centre) / spread])) * used[..., None]
    y, across, count = np.where(used, outcome, 0), x.transpose(0, 2, 1), x.shape[2]
    effects = np.zeros((len(x), count))
    effects[:, 0] = np.log(y.sum(1) / used.sum(1) + 0.01) if scale == "log" else 0
    for _ in range(_MOST_STEPS):
        mean, variance = _mean_and_variance((x @ effects[..., None])[..., 0], scale)
        bread = np.linalg.inv(across @ (x * variance[..., None]) + 1e-9 * np.eye(count))
        leverage = variance * ((x @ bread) * x).sum(2)
        firth = {"linear": 0, "log": 0.5, "log odds": 0.5 - mean}[scale] * leverage
        step = (bread @ across @ (y - mean + firth)[..., None])[..., 0]
        longest = np.abs(step).max(1, keepdims=True)
        if longest.max() <= 1e-5 * (np.abs(effects).max() if scale == "linear" else 1):
            break
        effects += step if scale == "linear" else step / longest.clip(1)
    squares = (y - mean) ** 2 * used
    dispersion = (squares / variance.clip(1e-300)).sum(1) / (used.sum(1) - count)
    dispersion = dispersion.clip(
        *{"linear": (0, None), "log": (1, None), "log odds": (1, 1)}[scale]
    )
    sandwich = bread @ across @ (x * (squares / (1 - leverage).clip(0.1))[..., None]) @ bread
    natural = np.diag(np.r_[1, 1 / spread])
    natural[0, 1:] = -centre / spread
    both = natural @ np.array([bread * dispersion[:, None, None], sandwich]) @ natural.T
    return effects @ natural.T, np.diagonal(both, axis1=2, axis2=3).max(0)
