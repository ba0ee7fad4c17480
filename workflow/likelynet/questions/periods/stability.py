"""How alike two periods' true ties are, and which pairs changed.

Noise is independent between the periods, so both come from the measurements and not from the two
fits' networks, which would disagree wherever either was unsure.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.special import logsumexp

from likelynet.core.arrays import Floats, classify, sum_by
from likelynet.core.errors import UserError
from likelynet.core.randomness import stream
from likelynet.posterior import Posterior
from likelynet.questions.pairs import (
    Chosen,
    FittedPairs,
    choose_pairs,
    event_size,
    has_strengths,
    is_share,
)
from likelynet.questions.periods.matching import places

_VERSIONS, _RESAMPLES, _STEPS = 20, 10, 300
#: A strength has changed if it doubled or halved, against the change that all pairs share.
_LOG_RATIOS = np.linspace(-6, 6, 61)
_CHANGE_SIZES = np.array([0.01, 0.25, 0.5, 1, 2])


class _Found(NamedTuple):
    #: Resampled values of the stability, and what the raw data would give.
    values: Floats
    raw: float
    #: [pairs]: the probability of a loss, and of a gain.
    fell: Floats
    rose: Floats


def _shared_pairs(one: Posterior, other: Posterior) -> tuple[FittedPairs, FittedPairs]:
    """The pairs that were observed in both, row for row."""
    first, second = one.model.design, other.model.design
    there, here = places(first.data, second.data), places(second.data, first.data)
    ends = here[np.array([second.listed.source, second.listed.target])]
    chosen = choose_pairs(first, one.sampling["seed"], first.keys(*ends[:, (ends >= 0).all(0)]))
    rows = np.flatnonzero((there[chosen.source] >= 0) & (there[chosen.target] >= 0))
    source, target = chosen.source[rows], chosen.target[rows]
    seen = (
        first.pairs(source, target).observed & second.pairs(there[source], there[target]).observed
    )
    source, target, weight = source[seen], target[seen], chosen.weight[rows[seen]]
    both = (
        FittedPairs(one, chosen=Chosen(source, target, weight)),
        FittedPairs(other, chosen=Chosen(there[source], there[target], weight)),
    )
    if not all(pairs.total.any() for pairs in both):
        raise UserError("In one of them, nothing was seen of the pairs that both observed.")
    return both


def _shares_of(likelihoods: Floats, weights: Floats) -> Floats:
    """A mixture's shares by EM, as [resamples, kinds], from [rows, kinds] and [resamples, rows]."""
    shares = np.full((len(weights), likelihoods.shape[1]), 1 / likelihoods.shape[1])
    weights = weights / weights.sum(1, keepdims=True)
    for _ in range(_STEPS):
        shares *= (weights / (shares @ likelihoods.T)) @ likelihoods
    return shares


def _of_ties(one: FittedPairs, other: FittedPairs, rng: np.random.Generator) -> _Found:
    """Each pair has a tie in neither period, in the first, in the second, or in both."""
    values, kinds = [], np.zeros((4, len(one.weight)))
    for evidence in zip(one.evidence(_VERSIONS), other.evidence(_VERSIONS), strict=True):
        before, after = np.round(np.clip(evidence, -15, 15), 1)
        first, row = classify(len(before), [before, after])
        likelihoods = np.exp(np.c_[0 * before, before, after, before + after][first])
        sizes = sum_by(row, one.weight)
        shares = _shares_of(likelihoods, rng.standard_gamma(sizes, (_RESAMPLES, len(sizes))))
        values.append(shares[:, 3] / shares[:, 1:].sum(1))
        kinds += (likelihoods * (shares.T @ (1 / (shares @ likelihoods.T))).T)[row].T / _RESAMPLES
    seen = one.total > 0, other.total > 0
    raw = (seen[0] & seen[1]).sum() / (seen[0] | seen[1]).sum()
    return _Found(np.concatenate(values), raw, kinds[1] / _VERSIONS, kinds[2] / _VERSIONS)


def _correlations(both: tuple[FittedPairs, ...], rng: np.random.Generator) -> tuple[Floats, float]:
    """The raw indices' covariance, over their variances less what noise adds to them."""
    weight, columns = both[0].weight.copy(), []
    for pairs in both:
        index, size = pairs.total / pairs.effort, event_size(pairs.posterior)
        noise = size * index / pairs.effort
        if is_share(pairs.design):
            noise *= (1 - index) * pairs.effort / np.maximum(pairs.effort - size, pairs.effort / 2)
        # A pair that was hardly watched adds more noise than knowledge.
        weight *= pairs.effort / (pairs.effort + np.median(pairs.effort))
        columns += [index, index**2 - noise]
    table = np.column_stack([np.ones(len(weight)), *columns, columns[0] * columns[2]])
    table *= weight[:, None]
    resamples = range(_VERSIONS * _RESAMPLES)
    sums = np.array([rng.standard_exponential(len(weight)) @ table for _ in resamples])
    first, first_squares, second, second_squares, products = (sums[:, 1:] / sums[:, :1]).T
    spreads = (first_squares - first**2).clip(1e-100) * (second_squares - second**2).clip(1e-100)
    with np.errstate(invalid="ignore", divide="ignore"):
        raw = np.corrcoef(columns[0], columns[2])[0, 1]
    return ((products - first * second) / np.sqrt(spreads)).clip(-1, 1), raw


def _of_strengths(one: FittedPairs, other: FittedPairs, rng: np.random.Generator) -> _Found:
    """Given a pair's events in both periods, their split tells the ratio of its two strengths."""
    seen = one.total + other.total > 0
    before, after = (pairs.total[seen] / event_size(pairs.posterior) for pairs in (one, other))
    expected = [pairs.effort * pairs.by_chance for pairs in (one, other)]
    odds = expected[1][seen] / expected[0][seen]
    for _ in range(20):
        odds *= after.sum() / ((before + after) @ (odds / (1 + odds)))
    log_odds = np.log(odds)[:, None] + _LOG_RATIOS
    log = after[:, None] * log_odds - (before + after)[:, None] * np.logaddexp(0, log_odds)
    likelihoods = np.exp(log - log.max(1, keepdims=True)) + 1e-200
    priors = -0.5 * (_LOG_RATIOS[:, None] / _CHANGE_SIZES) ** 2
    priors = np.exp(priors - logsumexp(priors, axis=0))
    likelihoods *= priors @ _shares_of(likelihoods @ priors, np.ones((1, seen.sum())))[0]
    moved = np.zeros((2, len(seen)))
    for row, sign in enumerate((-1, 1)):
        moved[row, seen] = likelihoods @ (sign * _LOG_RATIOS > np.log(2)) / likelihoods.sum(1)
    return _Found(*_correlations((one, other), rng), moved[0], moved[1])


def stability(one: Posterior, other: Posterior) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """A summary, and the pairs that more likely changed than not, the likeliest first."""
    both, weighted = _shared_pairs(one, other), has_strengths(one)
    found = (_of_strengths if weighted else _of_ties)(
        *both, stream(one.sampling["seed"], "periods")
    )
    lower, middle, upper = np.quantile(found.values, [0.025, 0.5, 0.975])
    summary = {"measure": "correlation" if weighted else "jaccard", "raw": found.raw}
    summary |= {"estimate": middle, "lower": lower, "upper": upper}
    chance = np.maximum(found.fell, found.rose)
    rows = np.flatnonzero(chance > 0.5)
    words = ("weaker", "stronger") if weighted else ("lost", "gained")
    changed = [
        {
            "source": one.labels[both[0].batch.source[row]],
            "target": one.labels[both[0].batch.target[row]],
            "change": words[int(found.rose[row] > found.fell[row])],
            "probability": chance[row],
            "index_before": both[0].total[row] / both[0].effort[row],
            "index_after": both[1].total[row] / both[1].effort[row],
        }
        for row in rows[np.argsort(-chance[rows], kind="stable")]
    ]
    return summary, changed
