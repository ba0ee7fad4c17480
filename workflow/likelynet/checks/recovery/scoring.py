"""Score edge probabilities, and the usual shortcuts, against a network that is known."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from likelynet.core.arrays import Bools, Floats
from likelynet.data.pairs.batch import PairBatch, total

SCORE_COLUMNS = ("method", "brier", "f1", "precision", "recall", "brier_excess", "brier_excess_se")
CALIBRATION_COLUMNS = ("low", "high", "pairs", "probability", "frequency", "frequency_se")
MODEL = "the model"
_BIN_EDGES = np.array([0, 0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99, 1])


@dataclass(frozen=True)
class Outcomes:
    """Arrays over pairs: the truth, and what each method has to go on."""

    tie: Bools
    #: How many pairs this one stands for.
    weight: Floats
    probability: Floats
    count: Floats
    effort: Floats
    #: How many measurements were made of the pair, and how many of them were not zero.
    made: Floats
    positive: Floats

    @classmethod
    def of(cls, pairs: PairBatch, tie: Bools, weight: Floats, probability: Floats) -> Self:
        sums = map(total, (pairs.count, pairs.effort, pairs.effort > 0, pairs.count > 0))
        return cls(tie, weight, probability, *sums)

    @classmethod
    def pooled(cls, repeats: Sequence[Self]) -> Self:
        names = [item.name for item in fields(cls)]
        return cls(*(np.concatenate([getattr(one, name) for one in repeats]) for name in names))

    @property
    def rate(self) -> Floats:
        return self.count / np.where(self.effort > 0, self.effort, 1)

    def brier(self, forecast: Floats | Bools) -> float:
        return _ratio(self.weight @ (forecast - self.tie.astype(float)) ** 2, self.weight.sum())


def _ratio(part: float | Floats, whole: float | Floats) -> float:
    return float(part / whole) if whole else np.nan


def best_threshold(values: Floats, outcomes: Outcomes) -> float:
    """The positive t for which `values >= t` has the highest F1."""
    levels, level = np.unique(-values, return_inverse=True)
    found = np.bincount(level, outcomes.weight * outcomes.tie).cumsum()
    called = np.bincount(level, outcomes.weight).cumsum()
    f1 = (2 * found / (called + found[-1]))[levels < 0]
    return float(-levels[f1.argmax()]) if len(f1) else 1.0


def _shortcuts(pooled: Outcomes) -> dict[str, Any]:
    """Each shortcut that the design allows, as a function from outcomes to the ties it calls."""
    rules: dict[str, Any] = {}
    most = pooled.made.max()
    if most > 1:
        some, all_ = "either names the other", "both name each other"
        if most > 2:
            some, all_ = "anyone reports it", "everyone asked reports it"
            rules["most of those asked report it"] = lambda one: 2 * one.positive > one.made
        rules[some] = lambda one: one.positive > 0
        rules[all_] = lambda one: one.positive >= np.maximum(one.made, 2)
    else:
        rules["any count above zero"] = lambda one: one.positive > 0
    count = best_threshold(pooled.count, pooled)
    rules[f"count at least {count:.0f} (best threshold)"] = lambda one: one.count >= count
    if np.ptp(pooled.effort[pooled.effort > 0] if most else [0]):
        rate = best_threshold(pooled.rate, pooled)
        rules[f"count / effort at least {rate:.3g} (best threshold)"] = lambda one: one.rate >= rate
    return rules


def _standard_error(values: Floats) -> float:
    return float(values.std(ddof=1) / np.sqrt(len(values))) if len(values) > 1 else np.nan


def scores(repeats: Sequence[Outcomes]) -> list[dict[str, Any]]:
    """A row of SCORE_COLUMNS for the model, which calls a tie above 0.5, and for each shortcut."""
    pooled = Outcomes.pooled(repeats)
    ties = pooled.weight @ pooled.tie
    rows = []
    for method, forecast in ({MODEL: lambda one: one.probability} | _shortcuts(pooled)).items():
        called = forecast(pooled) > 0.5
        calls, found = pooled.weight @ called, pooled.weight @ (called & pooled.tie)
        excess = np.array(
            [one.brier(forecast(one)) - one.brier(one.probability) for one in repeats]
        )
        rows.append(
            {
                "method": method,
                "brier": pooled.brier(forecast(pooled)),
                "f1": _ratio(2 * found, calls + ties),
                "precision": _ratio(found, calls),
                "recall": _ratio(found, ties),
                "brier_excess": excess.mean(),
                "brier_excess_se": _standard_error(excess),
            }
        )
    return rows


def calibration(repeats: Sequence[Outcomes]) -> list[dict[str, Any]]:
    """A row of CALIBRATION_COLUMNS for each range of probability that holds any pair."""
    bins = len(_BIN_EDGES) - 1

    def tally(one: Outcomes) -> list[np.ndarray]:
        place = np.digitize(one.probability, _BIN_EDGES[1:-1])
        return [np.bincount(place, one.weight * v, bins) for v in (1, one.probability, one.tie)]

    pairs, expected, ties = np.array([tally(one) for one in repeats]).transpose(1, 2, 0)
    rows = []
    for index in np.flatnonzero(pairs.sum(axis=1)):
        size = pairs[index].sum()
        probability = expected[index].sum() / size
        # The pairs of one dataset err together, so the binomial error is only a floor.
        binomial = np.sqrt(max(probability * (1 - probability), 0) / size)
        between = _standard_error(ties[index] - expected[index]) * len(repeats) / size
        cells = (*_BIN_EDGES[index : index + 2], round(size), probability)
        frequency = (ties[index].sum() / size, float(np.fmax(binomial, between)))
        rows.append(dict(zip(CALIBRATION_COLUMNS, (*cells, *frequency), strict=True)))
    return rows
