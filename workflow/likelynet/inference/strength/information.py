"""How sharply the data fix the linear numbers and the node effects, and how those trade off."""

import numpy as np
from scipy import sparse

from likelynet.core.arrays import Floats
from likelynet.inference.strength.state import Density, State
from likelynet.models.strength.measures import Trials, shape_of

_ITERATIONS = 100


class Information:
    """Fisher's, over the intercept, the terms' effects and the node effects, in that order.

    It is estimated from the pairs that were seen, each weighted by one over its chance of that.
    """

    def __init__(self, density: Density, state: State) -> None:
        model, seen = density.model, density.model.seen
        linear = state.shared[density.linear]
        theta = model.with_values(density.prior.named(state.shared), linear, state.effects)
        expected, shape = model.expected(theta, seen), shape_of(theta)
        count = seen.effort * expected * model.worth(seen)
        if isinstance(model.measure, Trials):
            count /= (1 + expected) ** 2
        chance = -np.expm1(model.measure.log_zero(theta, seen.effort, expected))
        #: The share of a pair's count that speaks of its nodes and terms, and not of itself.
        self.passed_on = shape / (shape + count)
        self.weights = count * self.passed_on / np.maximum(chance, 1e-300)
        rows, ends = np.tile(np.arange(len(seen)), 2), np.concatenate(model.ends(seen))
        nodes = sparse.csr_array((np.ones(len(rows)), (rows, ends)), (len(seen), len(model.role)))
        shared = sparse.csr_array(np.column_stack([np.ones(len(seen)), seen.features]))
        #: [seen pairs, numbers]: how the log of what is expected depends on each number.
        self.slopes = sparse.hstack([shared, nodes], format="csr")
        self.of_data = self.slopes.T @ sparse.diags_array(self.weights) @ self.slopes
        prior = density.prior.precisions()[density.linear], 1 / density.variances(state.shared)
        self.prior = np.concatenate(prior)
        self.free = np.r_[density.prior.free[density.linear], np.ones(len(model.role), bool)]
        self.linear = len(linear)

    def covariances(self) -> Floats:
        """[numbers, linear numbers], by conjugate gradients."""
        free, diagonal = self.free[:, None], (self.of_data.diagonal() + self.prior)[:, None]
        left = np.eye(len(self.prior), self.linear) * free
        solution, direction, before = np.zeros_like(left), np.zeros_like(left), np.ones(self.linear)
        for _ in range(_ITERATIONS):
            size = (left**2 / diagonal).sum(0)
            direction = left / diagonal + direction * size / np.maximum(before, 1e-300)
            image = (self.of_data @ direction + self.prior[:, None] * direction) * free
            step = size / np.maximum((direction * image).sum(0), 1e-300)
            solution, left, before = solution + step * direction, left - step * image, size
            if (size <= 1e-12 * solution.diagonal()).all():
                break
        return solution

    def directions(self) -> Floats:
        """[numbers, free linear numbers]: uncorrelated steps of one standard deviation.

        Along each, the node effects make up for what they can of the change.
        """
        free = self.free[: self.linear]
        covariances = self.covariances()[:, free]
        square = covariances[: self.linear][free]
        variances, axes = np.linalg.eigh((square + square.T) / 2)
        return covariances @ axes / np.sqrt(np.maximum(variances, 1e-12 * variances.max(initial=0)))
