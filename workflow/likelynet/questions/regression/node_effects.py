"""A regression on pairs with a normal effect for each node, by penalised quasi-likelihood."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from likelynet.core.arrays import Bools, Floats, sum_by
from likelynet.questions.pairs import FittedPairs
from likelynet.questions.regression.families import Family

#: The prior sd of the effect of a whole term, from its least to its greatest. It only keeps finite
#: an effect that the data would send to infinity.
_WIDEST_EFFECT = 10.0
_TOLERANCE, _MOST_STEPS = 2e-3, 200
#: Half a node with an effect of 0.3 keeps the spread of the nodes' effects above zero.
_PRIOR_NODES, _PRIOR_SQUARES = 0.5, 0.045


class NodeEffects:
    """linear = intercept + centred terms . effects + the two nodes' effects

    In a directed network a node has two effects. Each `role` has its own spread.
    """

    def __init__(self, pairs: FittedPairs, rows: Bools, terms: Floats, family: Family) -> None:
        design, self.family, self.weight = pairs.design, family, pairs.weight[rows]
        self.size, self.directed = design.size, design.directed
        self.source, self.target = pairs.batch.source[rows], pairs.batch.target[rows]
        self.second = self.target + design.size * design.directed
        self.role = np.repeat([0, 1], design.size) if design.directed else design.side.astype(int)
        places = np.c_[self.source, self.second].ravel(), 2 * np.arange(len(self.source) + 1)
        self.ends = sparse.csr_array(
            (np.ones(len(places[0])), *places), (len(terms), len(self.role))
        )
        self.by_node = self.ends.T.tocsr()
        self.starts = np.searchsorted(self.source, np.arange(len(self.role) + 1))
        self.centre = np.average(terms, axis=0, weights=self.weight)
        self.terms = np.column_stack([np.ones(len(terms)), terms - self.centre])
        self.prior = np.r_[1e-4, (np.ptp(terms, axis=0) / _WIDEST_EFFECT) ** 2]
        self.effects = np.r_[family.start, np.zeros(terms.shape[1])]
        self.own, self.variance = np.zeros(len(self.role)), np.full(self.role.max() + 1, 0.3)
        self.settled = True

    @property
    def linear(self) -> Floats:
        return self.terms @ self.effects + self.ends @ self.own

    def _solved(self, wanted: Floats) -> Floats:
        """The nodes' information, inverted on each column by conjugate gradients."""
        diagonal, found = self.diagonal[:, None], np.zeros(wanted.shape)
        direction = wanted / diagonal
        left = (wanted * direction).sum(0)
        enough = 1e-14 * left
        for _ in range(_MOST_STEPS):
            if (left <= enough).all():
                break
            image = diagonal * direction + self.between @ direction
            length = left / (direction * image).sum(0).clip(1e-300)
            found, wanted = found + length * direction, wanted - length * image
            before, left = left, (wanted**2 / diagonal).sum(0)
            direction = wanted / diagonal + left / before.clip(1e-300) * direction
        return found

    def _measure(self) -> None:
        """The slopes at the present values, and what follows from their information."""
        self.slopes = self.family.slopes(self.linear)
        self.information = information = self.slopes.information * self.weight
        self.precision = 1 / self.variance[self.role]
        self.diagonal = self.by_node @ information + self.precision
        one_way = sparse.csr_array((information, self.second, self.starts), (len(self.role),) * 2)
        self.between = one_way + one_way.T
        weighted = self.terms * information[:, None]
        shared = self.by_node @ weighted
        #: [nodes, terms]: how much of each term the nodes' effects can stand in for.
        self.absorbed = self._solved(shared)
        left = self.terms.T @ weighted - shared.T @ self.absorbed
        self.covariance = np.linalg.inv(left + np.diag(self.prior))

    def _step(
        self, of_pairs: Floats, of_effects: Floats, of_nodes: Floats
    ) -> tuple[Floats, Floats]:
        """Newton's, for each column of these slopes."""
        of_nodes = of_nodes + self.by_node @ of_pairs
        effects = self.covariance @ (
            self.terms.T @ of_pairs + of_effects - self.absorbed.T @ of_nodes
        )
        return effects, self._solved(of_nodes) - self.absorbed @ effects

    def _adapt(self) -> float:
        """Schall's update of the spreads."""
        doubt = 1 / self.diagonal + ((self.absorbed @ self.covariance) * self.absorbed).sum(1)
        free = sum_by(self.role, (1 - doubt * self.precision).clip(0)) + _PRIOR_NODES
        before, self.variance = (
            self.variance,
            (sum_by(self.role, self.own**2) + _PRIOR_SQUARES) / free,
        )
        moved = np.abs(np.sqrt(self.variance) - np.sqrt(before)).max()
        return max(moved, self.family.adapt(self.slopes, self._leverage))

    @property
    def _leverage(self) -> Floats:
        return (self.slopes.information * (self.ends @ (1 / self.diagonal))).clip(0, 0.9)

    def _climb(self) -> None:
        pace, last = 1.0, np.zeros(len(self.terms))
        for _ in range(_MOST_STEPS):
            self._measure()
            slopes = (
                self.slopes.score * self.weight,
                -self.prior * self.effects,
                -self.precision * self.own,
            )
            effects, own = (step[:, 0] for step in self._step(*(s[:, None] for s in slopes)))
            change = self.terms @ effects + self.ends @ own
            # A step that mostly undoes the last was too long.
            pace = pace / 2 if change @ last < -0.5 * last @ last else min(1.0, pace * 1.2)
            taken, last = min(pace, 2 / np.abs(change).max().clip(1e-300)), change
            self.effects, self.own = self.effects + taken * effects, self.own + taken * own
            if max(self._adapt(), np.sqrt(np.mean(change**2))) < _TOLERANCE:
                return
        self.settled = False

    def fits(self) -> Iterator[None]:
        """Pause at the fit to each version of the family."""
        for self.family.version in range(self.family.versions):  # noqa: B020
            self._climb()
            self._measure()
            yield

    def _scatter(self, free: Floats) -> Floats:
        """The variance of the pairs' scores, where those that share a node may go together."""
        scores = free * (self.weight * self.slopes.score / np.sqrt(1 - self._leverage))[:, None]
        keys = np.minimum(self.source, self.target) * self.size + np.maximum(
            self.source, self.target
        )
        dyad = np.unique(keys, return_inverse=True)[1]
        dyads = np.column_stack([sum_by(dyad, column) for column in scores.T])
        nodes = (self.by_node @ scores).reshape(-1, self.size, free.shape[1]).sum(0)
        return np.array([dyads.T @ dyads, nodes.T @ nodes - dyads.T @ dyads])

    def _variance_of_nodes(self) -> Floats:
        pulled = self.absorbed * np.sqrt(self.precision)[:, None]
        variance = pulled.T @ pulled
        if self.directed:
            (giving, receiving), (one, other) = np.split(pulled, 2), np.split(self.own, 2)
            together = (
                giving.T
                @ receiving
                * (one @ other)
                / np.sqrt((one @ one) * (other @ other) + 1e-300)
            )
            variance += together + together.T
        return variance

    def estimates(self) -> tuple[Floats, Floats]:
        """The effects and their variances, with the intercept at terms of zero.

        A variance is the largest of the model's and two sandwiches, each of which is noisy.
        """
        free = self.terms - self.ends @ self.absorbed
        held = self.absorbed.T @ (self.absorbed * self.precision[:, None]) + np.diag(self.prior)
        observed = free.T @ (free * (self.weight * self.slopes.curvature)[:, None]) + held
        bread = np.linalg.inv(observed) if np.linalg.eigvalsh(observed)[0] > 0 else self.covariance
        uncentred = np.eye(len(bread))
        uncentred[0, 1:] = -self.centre
        fillings = self._scatter(free) + self._variance_of_nodes() + np.diag(self.prior)
        candidates = uncentred @ np.array([bread, *(bread @ fillings @ bread)]) @ uncentred.T
        return uncentred @ self.effects, np.diagonal(candidates, axis1=1, axis2=2).max(0)

    def draws(self, count: int, rng: np.random.Generator) -> Iterator[Floats]:
        """Every pair's true value, given the measurements and the terms."""
        scales = self.information, self.prior, self.precision
        noise = (np.sqrt(s)[:, None] * rng.standard_normal((len(s), count)) for s in scales)
        effects, own = self._step(*noise)
        # Noise in a log would raise the mean, and most for the nodes that were watched least.
        linear = self.linear
        linear -= self.family.bend(linear) * (self.ends @ (1 / self.diagonal)) / 2
        for one, other in zip(effects.T, own.T, strict=True):
            yield self.family.draw(linear + self.terms @ one + self.ends @ other, rng, True)

    def fresh(self, kept: Bools, count: int, rng: np.random.Generator) -> Iterator[Floats]:
        """The same for new nodes and ties, on which only the `kept` terms have any effect."""
        linear = self.terms @ (self.effects * np.r_[True, kept])
        for _ in range(count):
            own = rng.standard_normal(len(self.role)) / np.sqrt(self.precision)
            yield self.family.draw(linear + self.ends @ own, rng, False)
