"""Edge probabilities and predicted measurements, as means over the draws."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from likelynet.core.arrays import Bools, Floats, distinct, locate
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.data.pairs.design import SMALL
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.models.model import Model
from likelynet.models.parameters.draws import Draws
from likelynet.models.parameters.parameter import Theta
from likelynet.posterior.edges import LEAST_LISTED, deserve_rows, edge_columns, tie_summary

MOST_SILENT_ROWS = 1_000_000
_AT_ONCE = 8000


@dataclass(frozen=True)
class PairMeans:
    probabilities: Floats
    predicted: Floats
    #: For each draw, the expected ties among the pairs.
    ties: Floats


def predicted(model: Model, theta: Theta, pairs: PairBatch, probabilities: Floats) -> Floats:
    """M, as [pairs, slots]."""
    return np.einsum("kp,kps->ps", probabilities, model.data.mean(theta, pairs))


def pair_means(model: Model, thetas: Draws, pairs: PairBatch) -> PairMeans:
    first, member_of = model.classes(pairs)
    sizes = np.bincount(member_of, minlength=len(first)).astype(float)
    probabilities, means = np.zeros((model.types, len(first))), np.zeros(len(first))
    ties = np.zeros(len(thetas))
    # Each batch repeats the work on the nodes' parameters, so none is smaller than the nodes.
    step = max(_AT_ONCE, 2 * model.design.size)
    for start in range(0, len(first), step):
        rows = slice(start, start + step)
        batch = pairs.take(first[rows])
        for draw, theta in enumerate(thetas):
            given_draw = model.type_probabilities(theta, batch)
            probabilities[:, rows] += given_draw
            means[rows] += total(predicted(model, theta, batch, given_draw))
            ties[draw] += (given_draw[1:] @ sizes[rows]).sum()
    return PairMeans(
        probabilities.take(member_of, 1) / len(thetas), means[member_of] / len(thetas), ties
    )


class EdgeTable:
    """Everything that the edge probabilities say about one posterior."""

    def __init__(self, model: Model, thetas: Draws) -> None:
        self.model = model
        explicit = likelihood_of(model).split.explicit
        means = pair_means(model, thetas, explicit)
        silent_ties, outward, inward = likelihood_of(model).expected_ties(thetas)
        self.per_draw = means.ties + silent_ties
        tie = means.probabilities[1:].sum(0)
        self.out_degree = outward + np.bincount(explicit.source, tie, len(outward))
        self.in_degree = inward + np.bincount(explicit.target, tie, len(inward))

        self.complete = model.design.pair_count <= SMALL
        others = self._other_pairs(thetas)
        #: Whether so many silent pairs pass LEAST_LISTED that they are left out.
        self.overflow = others is None
        self._unlisted = self._sample_of_silent(thetas) if self.overflow else np.zeros(0)
        others = explicit.take(slice(0)) if others is None else others
        more = pair_means(model, thetas, others)
        pairs = explicit.joined(others)
        probabilities = np.hstack([means.probabilities, more.probabilities])
        rows = np.argsort(model.design.keys(pairs.source, pairs.target), kind="stable")
        if not self.complete:
            rows = rows[deserve_rows(model.design, pairs, probabilities[1:].sum(0))[rows]]
        self.pairs, self.probabilities = pairs.take(rows), probabilities.take(rows, 1)
        self.probability = np.minimum(self.probabilities[1:].sum(0), 1)
        self.predicted = np.r_[means.predicted, more.predicted][rows]

    def _other_pairs(self, thetas: Draws) -> PairBatch | None:
        model, design = self.model, self.model.design
        keys: Any = np.zeros(0, np.int64)
        if self.complete:
            keys = design.keys(design.listed.source, design.listed.target)
        elif len(likelihood_of(model).split.cells):
            keys = likelihood_of(model).candidates(thetas, LEAST_LISTED, MOST_SILENT_ROWS)
        if keys is None:
            return None
        keys = distinct(keys)
        return design.pairs(
            *np.divmod(keys[~locate(likelihood_of(model).split.keys, keys)[1]], design.size)
        )

    def _sample_of_silent(self, thetas: Draws) -> Floats:
        """The tie probabilities of pairs drawn at random from those handled in bulk."""
        design = self.model.design
        keys = design.keys(*design.random_silent(SMALL, np.random.default_rng(0)))
        keys = keys[~locate(likelihood_of(self.model).split.keys, keys)[1]]
        pairs = design.pairs(*np.divmod(keys, design.size))
        return pair_means(self.model, thetas, pairs).probabilities[1:].sum(0)

    def _count(self, holds: Callable[[Floats], Bools]) -> int:
        """The pairs of whose probability something holds, estimated for any that are left out."""
        share = holds(self._unlisted).mean() if len(self._unlisted) else 0
        return round(
            holds(self.probability).sum() + share * likelihood_of(self.model).split.remaining.sum()
        )

    def table(self) -> dict[str, Any]:
        """The columns of edges.csv."""
        return edge_columns(self.model, self.pairs, self.probabilities, self.predicted)

    def summary(self) -> dict[str, Any]:
        return tie_summary(self.model, self.per_draw.mean(), self._count, not self.overflow)
