"""What the measurements say about each pair: the log likelihood of a tie, less that of none."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from likelynet.core.arrays import Floats, Ints, locate, sum_by
from likelynet.core.compiled import compiled
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.data.pairs.blocks import PairPartition
from likelynet.models.likelihood import plan
from likelynet.models.likelihood.base import Rates
from likelynet.models.model import Model
from likelynet.models.parameters.parameter import Theta

FEWEST_TIES_PER_SEEN, MOST_TIES_PER_SEEN, MOST_DENSITY = 0.01, 10, 0.95

#: From `Terms.totals` over the expected ties, the log likelihood's slope by parameter.
Slopes = Callable[[Floats], dict[str, Any]]


class Terms(NamedTuple):
    """Each is [pairs, slots]. A slot's evidence is its count and its effort, each times a weight.

    The weights are the column of a table that `entry` names.
    """

    entry: Ints
    seen: Floats
    effort: Floats

    def evidence(self, table: Floats) -> Floats:
        return _weigh(*self, table)

    def totals(self, weight: Floats, entries: int) -> Floats:
        """[2, entries]: the weighted sums of the counts and of the efforts."""
        return _add_up(*self, weight, entries)


@compiled
def _weigh(entry: Ints, count: Floats, effort: Floats, table: Floats) -> Floats:
    evidence = np.zeros(len(entry))
    for row in range(len(entry)):
        for slot in range(entry.shape[1]):
            at = np.uint32(entry[row, slot])
            evidence[row] += count[row, slot] * table[0, at] + effort[row, slot] * table[1, at]
    return evidence


@compiled
def _add_up(entry: Ints, count: Floats, effort: Floats, weight: Floats, entries: int) -> Floats:
    totals = np.zeros((2, entries))
    for row in range(len(entry)):
        for slot in range(entry.shape[1]):
            at = np.uint32(entry[row, slot])
            totals[0, at] += weight[row] * count[row, slot]
            totals[1, at] += weight[row] * effort[row, slot]
    return totals


class Table(NamedTuple):
    entries: Floats
    #: The log likelihood of all the measurements, were there no ties.
    empty: float
    slopes: Slopes


class Evidence(ABC):
    split: PairPartition

    def __init__(self, model: Model) -> None:
        self.model, self.design = model, model.design

    @abstractmethod
    def terms(self, theta: Theta, pairs: PairBatch, explicit_rows: Ints) -> Terms:
        """`explicit_rows` has each pair's place among the explicit ones, or -1 if it is silent."""

    @abstractmethod
    def table(self, theta: Theta) -> Table: ...

    @abstractmethod
    def false_report_rates(self, theta: Theta) -> list[Rates]:
        """Poisson processes that hit each silent non-tie at least as often as it gets a count."""

    def unstated(self) -> dict[str, Any]:
        """Starting values of what `theta` holds besides the model's parameters."""
        return {}

    def means(self, theta: Theta, pairs: PairBatch) -> Floats:
        """[types, pairs, slots]: the expected counts."""
        return self.model.data.mean(theta, pairs)

    @cached_property
    def limits(self) -> dict[str, float]:
        """The fewest and the most ties that the prior allows, so that no chain runs away."""
        split, possible = self.split, self.design.possible_count
        observed = split.explicit.observed.sum() + split.remaining @ split.cells.examples.observed
        seen = split.explicit.nonzero.sum() * possible / observed
        most = min(MOST_TIES_PER_SEEN * seen + self.design.size, MOST_DENSITY * possible)
        return {"floor": math.ceil(FEWEST_TIES_PER_SEEN * seen), "ceiling": math.ceil(most)}

    def explicit_rows(self, pairs: PairBatch) -> Ints:
        row, found = locate(self.split.keys, self.design.keys(pairs.source, pairs.target))
        return np.where(found, row, -1)


class GroupedEvidence(Evidence):
    """For data models other than `reporter`: an entry for each class of pairs that look alike."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        if model.data.by_node and self.design.silence_observed:
            why = f"`data: {model.settings['data']}` has parameters that belong to nodes"
            self.split = split = plan.every_pair(self.design, 2, why)
        else:
            self.split = split = plan.grouped(self.design, 2, [])
        pairs = split.explicit.joined(split.cells.examples)
        first, self._class_of = model.classes(pairs)
        self.classes = pairs.take(first)
        self._sizes = sum_by(self._class_of, np.r_[np.ones(len(split.explicit)), split.remaining])
        self._shared = [p.name for p in model.data.parameters() if p.owners is None]

    def terms(self, theta: Theta, pairs: PairBatch, explicit_rows: Ints) -> Terms:
        split, place = self.split, explicit_rows.copy()
        silent = place < 0
        cell = split.cells.find(pairs.source[silent], pairs.target[silent])[0]
        place[silent] = len(split.explicit) + cell
        once = np.ones((len(pairs), 1))
        return Terms(self._class_of[place][:, None], once, once)

    def _log_likelihoods(self, theta: Theta) -> Floats:
        return total(self.model.data.log_probability(theta, self.classes))

    def table(self, theta: Theta) -> Table:
        here = self._log_likelihoods(theta)

        def slopes(ties: Floats) -> dict[str, Any]:
            # Differences will do: an inexact slope costs the sampler speed, not correctness.
            members, found = np.array([self._sizes - ties[0], ties[0]]), {}
            for name in self._shared:
                values = np.array(theta[name], ndmin=1)
                found[name] = slope = np.zeros(len(values))
                for index, value in enumerate(values):
                    moved = values.copy()
                    moved[index] *= 1 - 1e-6
                    there = {**theta, name: moved.reshape(np.shape(theta[name]))}
                    change = np.vdot(members, here - self._log_likelihoods(there))
                    slope[index] = change / (1e-6 * value)
            return found

        entries = np.array([here[1] - here[0], np.zeros(len(self._sizes))])
        return Table(entries, float(here[0] @ self._sizes), slopes)

    def false_report_rates(self, theta: Theta) -> list[Rates]:
        silence = self.model.data.log_probability(theta, self.split.cells.examples)[0]
        return [(-total(silence), None, None)]
