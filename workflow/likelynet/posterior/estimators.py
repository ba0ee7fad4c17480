"""R-hat and effective sample sizes (Vehtari et al. 2021), for many parameters at once.

ArviZ computes the same numbers one parameter at a time, which for a large survey takes longer
than the fit. The tests hold these against ArviZ's.
"""

from functools import cache
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Floats

COLUMNS = ("mean", "sd", "lower", "upper", "ess_bulk", "ess_tail", "r_hat")
_AT_ONCE = 32


@cache
def _normal_scores(size: int) -> Floats:
    """The normal score of each mean rank, indexed by the sum of a tie's first and last place."""
    quantile = NormalDist().inv_cdf
    return np.array(
        [quantile((twice / 2 + 5 / 8) / (size + 1 / 4)) for twice in range(2 * size - 1)]
    )


def _rank_normalised(draws: NDArray) -> Floats:
    flat = draws.reshape(len(draws), -1)
    size = flat.shape[1]
    order = (flat.argsort(1) + size * np.arange(len(flat))[:, None]).ravel()
    ordered = flat.ravel()[order]
    new = np.r_[True, ordered[1:] != ordered[:-1]]
    new[::size] = True
    first = np.flatnonzero(new)
    length = np.diff(first, append=len(new))
    scores = np.empty(len(new))
    scores[order] = np.repeat(_normal_scores(size)[2 * (first % size) + length - 1], length)
    return scores.reshape(draws.shape)


def r_hat(chains: Floats) -> Floats:
    """Of [parameters, chains, draws], with no splitting or ranking."""
    length = chains.shape[2]
    between, within = chains.mean(2).var(1, ddof=1), chains.var(2, ddof=1).mean(1)
    return np.sqrt(between / within + (length - 1) / length)


def _effective_size(chains: NDArray) -> Floats:
    _, count, length = chains.shape
    means = chains.mean(2, keepdims=True)
    padded = 1 << (2 * length - 1).bit_length()
    spectrum = np.fft.rfft(chains - means, padded)
    power = (spectrum.real**2 + spectrum.imag**2).mean(1)
    covariance = np.fft.irfft(power, padded)[:, :length] / length
    overall = covariance[:, :1] + means.var(1, ddof=1)
    correlation = 1 - (covariance[:, :1] * length / (length - 1) - covariance) / overall
    correlation[:, 0] = 1
    # Geyer's rule: add lags in twos while their sum is positive, and never let it rise.
    last = max((length - 3) // 2, 0)
    even = correlation[:, 0 : 2 * last + 1 : 2]
    twos = even + correlation[:, 1 : 2 * last + 2 : 2]
    kept = np.logical_and.accumulate(twos[:, :last] > 0, axis=1)
    rows, stop = np.arange(len(twos)), kept.sum(1)
    extra = np.where(twos[rows, stop] >= 0, even[rows, stop], np.maximum(even[rows, stop], 0))
    time = 2 * (np.minimum.accumulate(twos[:, :last], axis=1) * kept).sum(1) - 1 + extra
    size = count * length
    return np.where(overall[:, 0] > 0, size / np.maximum(time, 1 / np.log10(size)), size)


def halves(draws: NDArray) -> NDArray:
    half = draws.shape[2] // 2
    return np.concatenate([draws[:, :, :half], draws[:, :, -half:]], axis=1)


def effective_size_of_mean(draws: NDArray) -> Floats:
    """For each parameter of [chains, draws, parameters]."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return _effective_size(halves(np.asarray(draws.transpose(2, 0, 1), float)))


def _summarise(draws: Floats) -> Floats:
    flat = draws.reshape(len(draws), -1)
    ordered = np.sort(flat, axis=1)
    place = np.array([0.025, 0.05, 0.95, 0.975]) * (flat.shape[1] - 1)
    below = place.astype(int)
    lower, low, high, upper = (
        ordered[:, below] + (place - below) * (ordered[:, below + 1] - ordered[:, below])
    ).T
    split = halves(draws)
    bulk = _rank_normalised(split)
    median = np.median(split.reshape(len(split), -1), axis=1)
    folded = _rank_normalised(np.abs(split - median[:, None, None]))
    tails = [
        _effective_size((split <= end[:, None, None]).astype(np.float32)) for end in (low, high)
    ]
    mixing = np.array(
        [_effective_size(bulk), np.minimum(*tails), np.fmax(r_hat(bulk), r_hat(folded))]
    )
    constant = ordered[:, 0] == ordered[:, -1]
    mixing[:, constant] = np.nan
    return np.vstack([flat.mean(1), flat.std(1, ddof=1) * ~constant, lower, upper, mixing])


def summarise(draws: NDArray) -> dict[str, Floats]:
    """COLUMNS for each parameter of [chains, draws, parameters]. A constant has no diagnostics."""
    parts = []
    with np.errstate(divide="ignore", invalid="ignore"):
        for start in range(0, draws.shape[2], _AT_ONCE):
            some = draws[:, :, start : start + _AT_ONCE].transpose(2, 0, 1)
            parts.append(_summarise(np.ascontiguousarray(some, float)))
    return dict(zip(COLUMNS, np.hstack(parts), strict=True))
