"""Posterior-predictive checks: do replicates of the measurements look like the real ones?"""

from collections import Counter
from typing import Any

import numpy as np

from likelynet.checks import structure
from likelynet.core.arrays import Floats, Ints, distinct, evenly, locate
from likelynet.core.randomness import stream
from likelynet.data.pairs.batch import PairBatch
from likelynet.models.model import Model
from likelynet.models.user.whole import NO_DATA_MODEL
from likelynet.posterior.independent.simulation import IndependentReplicator
from likelynet.posterior.posterior import Posterior
from likelynet.posterior.replicates import Replicate, Replicator

EXAMPLE_REPLICATES = 5
_MOST_BINS = 40
#: By default, the replicates visit about this many pairs between them.
_PAIR_BUDGET = 2_000_000
#: A replicate's fixed cost, in pairs, where Stan must be called for it.
_USER_FILE_COST = 2000
_NUMBERS = ("p_value", "p_value_marginal", "r2", "r2_sd")
_DISTRIBUTIONS = ("count_histogram", "degree_histogram", "reciprocity", "examples")


def discrepancy(count: Floats, expected: Floats) -> float:
    seen = count > 0
    nonzero = count[seen]
    with np.errstate(divide="ignore"):
        return float(nonzero @ np.log(nonzero / expected[seen]))


class Histogram:
    """Frequencies of whole numbers, in bins that suit the observed ones. The last has no end."""

    def __init__(self, observed: np.ndarray, size: float) -> None:
        self.size, self.largest = size, int(observed.max(initial=0))
        top = self.largest + 1
        spaced = np.geomspace(1, top, _MOST_BINS) if top > _MOST_BINS else np.arange(top + 1)
        self.low = np.unique(np.r_[0, np.round(spaced)]).astype(np.int64)
        self.observed, self.replicates = self._frequencies(observed), list[Floats]()

    def _frequencies(self, values: np.ndarray) -> Floats:
        """`values` may leave out zeros, which make up the rest of `size`."""
        bins = np.searchsorted(self.low, values[values > 0], side="right") - 1
        frequencies = np.bincount(bins, minlength=len(self.low)).astype(float)
        frequencies[0] = self.size - len(bins)
        return frequencies

    def add(self, values: np.ndarray) -> None:
        self.largest = max(self.largest, int(values.max(initial=0)))
        self.replicates.append(self._frequencies(values))

    def summary(self) -> dict[str, Any]:
        high = np.r_[self.low[1:] - 1, max(self.largest, self.low[-1])]
        return {"low": self.low, "high": high} | compared(self.observed, np.array(self.replicates))


def compared(observed: Any, replicates: Floats) -> dict[str, Any]:
    lower, upper = np.quantile(replicates, [0.025, 0.975], axis=0)
    return {"observed": observed, "mean": replicates.mean(0), "lower": lower, "upper": upper}


def _degrees(model: Model, nonzero: PairBatch) -> Ints:
    return np.bincount(np.r_[nonzero.source, nonzero.target], minlength=model.design.size)


def _reciprocity(model: Model, nonzero: PairBatch) -> float:
    """The share of the reported arcs whose opposite is reported too."""
    design = model.design
    row, slot = np.nonzero(nonzero.count)
    source, target = design.arcs(nonzero, row, slot, nonzero.count.shape[1])
    arcs = distinct(source * design.size + target)
    opposite = np.sort(arcs % design.size * design.size + arcs // design.size)
    return float(locate(arcs, opposite)[1].mean()) if len(arcs) else np.nan


class Checks:
    def __init__(self, posterior: Posterior, source: Replicator, replicates: int) -> None:
        self.model = model = posterior.model
        self.explicit = explicit = source.explicit
        design = model.design
        #: The number of measurements, the silent ones included.
        self.size = float((explicit.effort > 0).sum() + source.silent_measurements)
        self.variation = (explicit.count**2).sum() - explicit.count.sum() ** 2 / max(self.size, 1)
        nonzero = explicit.take(explicit.nonzero)
        self.counts = Histogram(nonzero.count, self.size)
        self.degrees = Histogram(_degrees(model, nonzero), design.size)
        self.has_directions = design.data.ordered and design.combine is None
        self.observed_reciprocity = _reciprocity(model, nonzero) if self.has_directions else None
        self.reciprocities: list[float] = []
        self.examples: Counter[tuple[int, int]] = Counter()

        rng = stream(posterior.sampling["seed"], "replicates")
        examples = set(evenly(EXAMPLE_REPLICATES, replicates).tolist())
        draws, rows = [], []
        for number, index in enumerate(evenly(replicates, source.size).tolist()):
            replicate = source.replicate(index, rng)
            draws.append(replicate.draw)
            rows.append(self._add(replicate, number in examples))
        names = ("observed", "replicated", "replicated_marginal", "r2")
        self.table = {"draw": np.array(draws), **dict(zip(names, np.array(rows).T, strict=True))}

    def _add(self, replicate: Replicate, example: bool) -> list[float]:
        model, explicit = self.model, self.explicit
        _, counts, silent, silent_counts, expected, expected_of = replicate
        again = explicit.with_counts(counts)
        nonzero = again.take(again.nonzero)
        replicated = discrepancy(again.count, expected)
        if len(silent):
            new = silent.with_counts(silent_counts)
            replicated += discrepancy(new.count, expected_of(silent))
            nonzero = nonzero.joined(new)
        self.counts.add(nonzero.count)
        self.degrees.add(_degrees(model, nonzero))
        if self.has_directions:
            self.reciprocities.append(_reciprocity(model, nonzero))
        if example:
            self._add_example(counts, silent_counts)
        missed = ((again.count - explicit.count) ** 2).sum() + (silent_counts**2.0).sum()
        return [
            discrepancy(explicit.count, expected),
            replicated,
            discrepancy(nonzero.count, expected_of(nonzero)),
            1 - missed / self.variation if self.variation > 0 else np.nan,
        ]

    def _add_example(self, counts: Ints, silent_counts: Ints) -> None:
        observed, new = (
            self.explicit.count.astype(np.int64),
            silent_counts.ravel(),
        )
        both = np.r_[observed.ravel(), np.zeros_like(new)], np.r_[counts.ravel(), new]
        either = (both[0] > 0) | (both[1] > 0)
        self.examples.update(zip(both[0][either].tolist(), both[1][either].tolist(), strict=True))
        self.examples[0, 0] += int(self.size - either.sum())

    def summary(self) -> dict[str, Any]:
        table = self.table
        defined = np.array([value for value in self.reciprocities if value == value])
        examples = np.array([(*values, n) for values, n in sorted(self.examples.items()) if n])
        return {
            "p_value": (table["replicated"] > table["observed"]).mean(),
            "p_value_marginal": (table["replicated_marginal"] > table["observed"]).mean(),
            "r2": table["r2"].mean(),
            "r2_sd": table["r2"].std(),
            "replicates": len(table["draw"]),
            "unavailable": None,
            "count_histogram": self.counts.summary(),
            "degree_histogram": self.degrees.summary(),
            "reciprocity": compared(self.observed_reciprocity, defined) if len(defined) else None,
            "examples": dict(
                zip(("observed", "replicated", "pairs"), examples.reshape(-1, 3).T, strict=True)
            ),
        }


def _replicator(posterior: Posterior) -> Replicator:
    if posterior.model.independent_pairs:
        return IndependentReplicator(posterior.model, posterior.thetas)
    from likelynet.posterior.learned.simulation import LearnedReplicator  # it loads numba
    from likelynet.posterior.learned.states import States

    return LearnedReplicator(States(posterior.model, posterior.thetas, posterior.latent))


def _affordable(model: Model, source: Replicator) -> int:
    work = len(source.explicit) + _USER_FILE_COST * bool(model.recipe["files"])
    return max(100, _PAIR_BUDGET // work)


def run(posterior: Posterior, replicates: int | None) -> tuple[dict[str, Any], dict[str, Any]]:
    """The columns of discrepancy.csv, and the content of checks.json."""
    if posterior.model.whole_program:
        columns = ("draw", "observed", "replicated", "replicated_marginal", "r2")
        summary = dict.fromkeys(_NUMBERS + _DISTRIBUTIONS)
        summary |= {"replicates": 0, "unavailable": NO_DATA_MODEL}
        return {name: [] for name in columns}, summary
    model, source = posterior.model, _replicator(posterior)
    replicates = replicates or min(source.size, _affordable(model, source))
    checks = Checks(posterior, source, replicates)
    rng = stream(posterior.sampling["seed"], "fresh networks")
    fresh = source.fresh(structure.affordable(model.design, replicates), rng)
    return checks.table, checks.summary() | structure.check(model, fresh)
