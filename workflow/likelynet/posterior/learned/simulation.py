"""More networks under the learned prior, and new measurements of them."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from likelynet.core.arrays import Floats, Ints, distinct, locate
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.models.components import inverse_logit
from likelynet.models.learned.evidence import Evidence
from likelynet.models.learned.reports import ReportEvidence
from likelynet.models.learned.visits import TunedVisits, redraw
from likelynet.models.parameters.parameter import Theta
from likelynet.posterior.learned.states import States
from likelynet.posterior.measuring import measure, nonzero_pairs
from likelynet.posterior.replicates import Replicate, Replicator

#: Sweeps that take a fresh network away from one that knew the data, and from another fresh one.
_TO_FORGET, _BETWEEN = 40, 4


class NetworkDrawer:
    """Sweeps at given parameters."""

    def __init__(self, states: States) -> None:
        self.states, self.prior, self.evidence = states, states.prior, states.evidence

    @cached_property
    def _visits(self) -> TunedVisits:
        visits = TunedVisits(self.evidence.split, self.prior)
        for number, state in enumerate(self.states.some(3), 1):
            visits.tune(state.theta, state.ties, 1 / number)
        return visits

    def given_data(self, theta: Theta, ties: Ints, rng: np.random.Generator) -> Ints:
        prior, evidence, visit = self.prior, self.evidence, self._visits.draw(ties, rng)
        terms = evidence.terms(theta, visit.pairs, visit.explicit_rows)
        offset = prior.fixed_weights(theta) @ prior.fixed_features(visit.pairs)
        offset += terms.evidence(evidence.table(theta).entries)
        return visit.keys[redraw(prior, theta, ties, visit, offset, rng, **evidence.limits).tied]

    def fresh(
        self, theta: Theta, ties: Ints, rng: np.random.Generator, sweeps: int = _TO_FORGET
    ) -> Ints:
        """A network from the prior alone, with about as many ties as the draw had.

        With no data to hold it, a prior that favours closure can drift to any density.
        """
        prior, aim = self.prior, float(theta["network_ties"])
        for _ in range(sweeps):
            visit = self._visits.draw(ties, rng)
            offset = prior.fixed_weights(theta) @ prior.fixed_features(visit.pairs)
            swept = redraw(prior, theta, ties, visit, offset, rng, aim=aim, pull=aim**-0.5)
            ties = visit.keys[swept.tied]
        return ties


def _with_echoes(
    evidence: ReportEvidence, theta: Theta, pairs: PairBatch, rng: np.random.Generator
) -> PairBatch:
    design = evidence.design
    _, back, slot = evidence.mirrors(pairs)
    echoed = rng.random(len(back)) < theta["mutuality"]
    own, echoes = (design.keys(each.source, each.target) for each in (pairs, back.take(echoed)))
    keys = distinct(np.r_[own, echoes])
    count = np.zeros((len(keys), pairs.count.shape[1]))
    count[locate(keys, own)[0]] = pairs.count
    count[locate(keys, echoes)[0], slot[echoed]] = 1
    return design.pairs(*np.divmod(keys, design.size)).with_counts(count)


def _cut_to_cap(evidence: ReportEvidence, pairs: PairBatch, rng: np.random.Generator) -> PairBatch:
    names = rng.permutation(np.flatnonzero(pairs.count))
    lists = evidence.lists_of(pairs).ravel()[names]
    order = np.argsort(lists, kind="stable")
    names, lists = names[order], lists[order]
    rank = np.arange(len(lists)) - np.searchsorted(lists, lists)
    count = pairs.count.copy()
    count.flat[names[evidence.capped[lists] & (rank >= evidence.design.data.cap)]] = 0
    return pairs.with_counts(count).take(total(count) > 0)


def measured(evidence: Evidence, theta: Theta, ties: Ints, rng: np.random.Generator) -> PairBatch:
    """The non-zero pairs in new measurements of a network."""
    split, silent = evidence.split, evidence.split.silent_pairs(ties)
    types = locate(ties, split.keys)[1].astype(np.int64)
    counts = measure(evidence, theta, types, silent, np.ones(len(silent), np.int64), rng)
    pairs = nonzero_pairs(split, *counts)
    if isinstance(evidence, ReportEvidence):
        if evidence.data.mutuality:
            pairs = _with_echoes(evidence, theta, pairs, rng)
        if evidence.design.data.cap:
            pairs = _cut_to_cap(evidence, pairs, rng)
    return pairs


class LearnedReplicator(Replicator):
    def __init__(self, states: States) -> None:
        self.states, split = states, states.evidence.split
        self.explicit, self.size = split.explicit, len(states)
        self.silent_measurements = float(split.remaining @ total(split.cells.examples.effort > 0))

    def replicate(self, index: int, rng: np.random.Generator) -> Replicate:
        states, data = self.states, self.states.model.data
        draw, theta, ties = states[index]

        def expected(pairs: PairBatch) -> Floats:
            # Caps and echoes are left out, so that the data and a replicate are scored alike.
            none, tie = total(data.log_probability(theta, pairs))
            chance = inverse_logit(states.prior.log_odds(theta, ties, pairs) + tie - none)
            off, on = data.mean(theta, pairs)
            return off + chance[:, None] * (on - off)

        pairs = measured(states.evidence, theta, ties, rng)
        rows, counts = states.evidence.explicit_rows(pairs), pairs.count.astype(np.int64)
        stated = np.zeros(self.explicit.count.shape, np.int64)
        stated[rows[rows >= 0]] = counts[rows >= 0]
        silent = pairs.take(rows < 0).with_counts(0 * counts[rows < 0])
        return Replicate(draw, stated, silent, counts[rows < 0], expected(self.explicit), expected)

    def fresh(self, count: int, rng: np.random.Generator) -> Iterator[PairBatch]:
        drawer, ties = NetworkDrawer(self.states), self.states[0].ties
        for number, state in enumerate(self.states.some(count)):
            ties = drawer.fresh(state.theta, ties, rng, _BETWEEN if number else _TO_FORGET)
            yield measured(self.states.evidence, state.theta, ties, rng)
