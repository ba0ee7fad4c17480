"""Scoring forecasts: the share of the held-out counts' Poisson deviance that they explain."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from likelynet.core.arrays import Bools, Floats, Ints, distinct, locate, sum_by
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.data.pairs.design import PairDesign

#: Where pairs are too many to list, this many stand for those that were never seen.
_SILENT_SAMPLE = 20_000
#: No forecast is taken as less than this share of the mean, so one surprise is not infinite.
_FLOOR = 1e-6


def _node_sums(pairs: PairBatch, values: Floats, size: int) -> Floats:
    return sum_by(np.r_[pairs.source, pairs.target], np.tile(values, 2), size)


def _seen_at_all(design: PairDesign) -> Bools:
    return _node_sums(design.stated, total(design.stated.count), design.size) > 0


@dataclass(frozen=True)
class Target:
    """Held-out pairs. Each stands for `weight` pairs, and `baseline` is its raw forecast."""

    size: int
    pairs: PairBatch
    weight: Floats
    baseline: Floats

    @classmethod
    def of(
        cls, known: PairDesign, later: PairDesign, rng: np.random.Generator, present_only: bool
    ) -> Self:
        """`present_only` leaves out the nodes that one of the two parts never saw."""
        keys = distinct(
            np.concatenate([d.keys(d.listed.source, d.listed.target) for d in (known, later)])
        )
        drawn = later.keys(*later.random_silent(_SILENT_SAMPLE * later.silence_observed, rng))
        silent = drawn[~locate(keys, drawn)[1]]
        each = later.silent_count / max(len(drawn), 1)
        weight = np.r_[np.ones(len(keys)), np.full(len(silent), each)]
        ends = np.divmod(np.r_[keys, silent], later.size)
        before, after = known.pairs(*ends), later.pairs(*ends)
        scored = after.observed
        if present_only:
            present = _seen_at_all(known) & _seen_at_all(later)
            scored = scored & present[ends[0]] & present[ends[1]]
        before, weight = before.take(scored), weight[scored]
        count, effort = total(before.count), total(before.effort)
        # Half the mean count is added to each count, and half the mean effort to each effort.
        half = weight / (2 * max(weight.sum(), 1))
        baseline = (count + half @ count) / np.maximum(effort + half @ effort, 1e-300)
        return cls(later.size, after.take(scored), weight, baseline)

    @classmethod
    def of_hidden(cls, known: PairDesign, whole: PairDesign, source: Ints, target: Ints) -> Self:
        """A hidden pair has no raw count, so its baseline is the product of its nodes' totals."""
        pairs, stated = whole.pairs(source, target), known.stated
        pairs, stated = pairs.take(pairs.observed), stated.take(stated.nonzero)
        totals = _node_sums(stated, total(stated.count) / total(stated.effort), known.size)
        totals += totals.mean() / 2
        baseline = totals[pairs.source] * totals[pairs.target]
        return cls(known.size, pairs, np.ones(len(pairs)), baseline)

    def deviance(self, rates: Floats) -> Floats:
        """Each node's part of it, after the rates are scaled to the held-out total."""
        count, effort = total(self.pairs.count), total(self.pairs.effort)
        if not count.any():
            return np.zeros(self.size)
        expected = effort * np.maximum(rates, _FLOOR * np.average(rates, weights=self.weight))
        expected = expected if expected.any() else effort
        expected = expected * (self.weight @ count) / (self.weight @ expected)
        halves = count * np.log(np.where(count > 0, count, 1) / expected) - count + expected
        return _node_sums(self.pairs, self.weight * halves, self.size)

    @property
    def unexplained(self) -> float:
        """The deviance of one rate for all."""
        return float(self.deviance(np.ones(len(self.pairs))).sum())
