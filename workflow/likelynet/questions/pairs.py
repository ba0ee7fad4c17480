"""The pairs of a fit, with their measurements added up."""

from functools import cached_property

import numpy as np

from likelynet.core.arrays import Floats, distinct, sum_by
from likelynet.core.randomness import stream
from likelynet.data.pairs.batch import total
from likelynet.data.pairs.design import PairDesign
from likelynet.models.strength import settings as strengths
from likelynet.models.strength.sightings import Sightings
from likelynet.posterior import Posterior

#: Up to this many pairs, all are taken. Past it, the silent ones are sampled.
EVERY_PAIR = 400_000
_SILENT_FOR_A_NODE = 30


def has_strengths(posterior: Posterior) -> bool:
    return strengths.wanted(posterior.model.settings)


def sightings_of(design: PairDesign) -> Sightings | None:
    groups = design.data.occasions
    if groups is None or groups.kind != "groups" or groups.binary:
        return None
    return Sightings(*groups.memberships, design.size)


def event_size(posterior: Posterior) -> float:
    """A total's variance over its mean, given the strength: 1 for counts, and more for bouts."""
    draws = posterior.variables
    if not has_strengths(posterior) or "bout_length" not in draws:
        return 1.0
    return float(np.median(draws["bout_length"] * (1 + draws.get("bout_cv", 1) ** 2)))


def is_share(design: PairDesign) -> bool:
    """Whether a pair's total cannot exceed its effort."""
    return design.entries.kind == "trials" or design.data.measure == "proportion"


class FittedPairs:
    """`batch` has possible pairs in the order of their keys, each standing for `weight` pairs."""

    def __init__(self, posterior: Posterior, covariates: list[str] | None = None) -> None:
        self.posterior, fitted = posterior, posterior.model.design
        data, kind = fitted.data, fitted.entries.kind
        if not has_strengths(posterior) and (data.trials is None) != (data.exposure is None):
            kind = "exposure" if data.trials is None else "trials"
        both_ways = fitted.two_ways and fitted.combine is None
        self.design = design = PairDesign(
            data, fitted.directed, kind, both_ways, covariates or (), durations=True
        )
        keys, self.sampled = self._keys()
        batch = design.pairs(*np.divmod(keys, design.size))
        self.batch = batch.take(batch.possible)
        drawn = np.isin(keys[batch.possible], self.sampled)
        self.weight: Floats = np.where(drawn, design.silent_count / max(drawn.sum(), 1), 1)
        self.total, self.effort = total(self.batch.count), total(self.batch.effort)
        self.sightings = sightings_of(design)

    def _keys(self) -> tuple[np.ndarray, np.ndarray]:
        design = self.design
        count = max(EVERY_PAIR // 2, _SILENT_FOR_A_NODE * design.size)
        if design.possible_count <= EVERY_PAIR or design.silent_count <= 2 * count:
            return design.keys(*design.ends_within(design.compartment)), np.zeros(0, np.int64)
        rng = stream(self.posterior.sampling["seed"], "silent pairs")
        sampled = distinct(design.keys(*design.random_silent(count, rng)))
        return distinct(
            np.r_[design.keys(design.listed.source, design.listed.target), sampled]
        ), sampled

    def by_node(self, values: Floats) -> Floats:
        """The sum over each node's pairs."""
        ends = np.r_[self.batch.source, self.batch.target]
        return sum_by(ends, np.tile(values * self.weight, 2), self.design.size)

    @cached_property
    def watched(self) -> Floats:
        """Each node's sightings in groups, or else the mean effort of its pairs."""
        if self.sightings is not None:
            return self.sightings.seen
        return self.by_node(self.effort) / self.by_node(np.ones(len(self.batch))).clip(1)

    def evidence(self, count: int) -> list[Floats]:
        """For each of `count` draws, the log likelihood ratio of a tie."""
        fitted = self.posterior.model.design.pairs(self.batch.source, self.batch.target)
        return [np.nan_to_num(e).clip(-30, 30) for e in self.posterior.ties.evidence(fitted, count)]
