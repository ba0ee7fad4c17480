"""The pairs of a fit, with their measurements added up."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from likelynet.core.arrays import Floats, Ints, distinct, locate, sum_by
from likelynet.core.randomness import stream
from likelynet.data.pairs.batch import total
from likelynet.data.pairs.design import PairDesign
from likelynet.data.pairs.entries import Effort
from likelynet.models.components import inverse_logit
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


def bout_length(posterior: Posterior) -> float:
    """1 for counts."""
    return (
        float(np.median(posterior.variables.get("bout_length", 1)))
        if has_strengths(posterior)
        else 1.0
    )


def event_size(posterior: Posterior) -> float:
    """A total's variance over its mean, given the strength: 1 for counts, and more for bouts."""
    if not has_strengths(posterior) or "bout_length" not in posterior.variables:
        return 1.0
    return bout_length(posterior) * (
        1 + float(np.median(posterior.variables.get("bout_cv", 1))) ** 2
    )


def is_share(design: PairDesign) -> bool:
    """Whether a pair's total cannot exceed its effort."""
    return design.entries.kind == "trials" or design.data.measure == "proportion"


def effort_kind(posterior: Posterior) -> Effort:
    """The model's, unless it ignores the only effort that the data state."""
    data = posterior.model.measurements
    if not has_strengths(posterior) and (data.trials is None) != (data.exposure is None):
        return "exposure" if data.trials is None else "trials"
    return posterior.model.design.entries.kind


class Chosen(NamedTuple):
    source: Ints
    target: Ints
    #: How many pairs each stands for.
    weight: Floats


def choose_pairs(design: PairDesign, seed: int, also: Ints | None = None) -> Chosen:
    """Possible pairs in the order of their keys: all, or those listed, `also` and a sample."""
    count = max(EVERY_PAIR // 2, _SILENT_FOR_A_NODE * design.size)
    if design.possible_count <= EVERY_PAIR or design.silent_count <= 2 * count:
        keys = sure = design.keys(*design.ends_within(design.compartment))
    else:
        sure = design.keys(design.listed.source, design.listed.target)
        sure = sure if also is None else distinct(np.r_[sure, also])
        sample = design.random_silent(count, stream(seed, "silent pairs"))
        keys = distinct(np.r_[sure, design.keys(*sample)])
    keys = keys[design.pairs(*np.divmod(keys, design.size)).possible]
    drawn = ~locate(sure, keys)[1]
    each = (design.possible_count - (~drawn).sum()) / max(drawn.sum(), 1)
    return Chosen(*np.divmod(keys, design.size), np.where(drawn, each, 1))


class FittedPairs:
    def __init__(
        self, posterior: Posterior, covariates: Sequence[str] = (), chosen: Chosen | None = None
    ) -> None:
        self.posterior, fitted = posterior, posterior.model.design
        both_ways = fitted.two_ways and fitted.combine is None
        self.design = design = PairDesign(
            fitted.data, fitted.directed, effort_kind(posterior), both_ways, covariates, True
        )
        source, target, self.weight = chosen or choose_pairs(design, posterior.sampling["seed"])
        self.batch = design.pairs(source, target)
        self.total, self.effort = total(self.batch.count), total(self.batch.effort)
        self.sightings = sightings_of(design)

    @cached_property
    def by_chance(self) -> Floats:
        """With groups, the index that two nodes' sightings alone would give. Otherwise 1."""
        if (sightings := self.sightings) is None:
            return np.ones(len(self.batch))
        seen = sightings.seen[self.batch.source], sightings.seen[self.batch.target]
        return inverse_logit(sightings.offset(*seen))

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
