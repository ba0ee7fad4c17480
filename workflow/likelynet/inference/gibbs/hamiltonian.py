"""Steps on a pseudo-posterior: Newton's to reach it, then short Hamiltonian trajectories."""

import math

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.inference.gibbs.pseudo import Evaluation, PseudoPosterior

_ACCEPTANCE, HOPELESS = 0.8, 0.01
#: In standard deviations. A normal posterior forgets its start after pi / 2.
_LENGTH = 2.0
_MOST_STEPS = 12


def _positive(matrix: Floats) -> Floats:
    """The nearest curvature that bounds every direction, whatever the parameters' units."""
    scale = np.sqrt(np.maximum(np.abs(np.diag(matrix)), 1e-8))
    values, vectors = np.linalg.eigh(matrix / np.outer(scale, scale))
    return (vectors * np.maximum(np.abs(values), 1e-4)) @ vectors.T * np.outer(scale, scale)


def curvature(density: PseudoPosterior, here: Evaluation) -> Floats:
    rows = []
    for axis, value in enumerate(here.point):
        moved = here.point.copy()
        moved[axis] -= (step := 1e-3 * np.clip(abs(value), 1e-3, 0.1))
        there = density(moved, with_value=False)
        rows.append((there.slope - here.slope) / step * np.isfinite(there.value))
    matrix = np.nan_to_num(rows)
    return (matrix + matrix.T) / 2


def climb(density: PseudoPosterior, here: Evaluation, axes: Ints) -> Evaluation:
    """One damped Newton step along some axes."""
    matrix = _positive(curvature(density, here)[np.ix_(axes, axes)])
    step = np.zeros(len(here.point))
    step[axes] = np.linalg.solve(matrix, here.slope[axes])
    step /= max(1, (np.abs(step) / np.maximum(np.abs(here.point) / 2, 1)).max())
    for halvings in range(10):
        there = density(here.point + step / 2**halvings)
        if there.value > here.value:
            return there
    return here


class Hamiltonian:
    def __init__(self) -> None:
        self.step_size, self._adapted, self._finer = 0.5, 0, 1.0
        self._curvatures: list[Floats] = []

    def measure(self, density: PseudoPosterior, here: Evaluation) -> None:
        """Take the scales from the mean of the later half of the curvatures so far."""
        self._curvatures.append(curvature(density, here))
        mean = np.mean(self._curvatures[len(self._curvatures) // 2 :], axis=0)
        self._root = np.linalg.inv(np.linalg.cholesky(_positive(mean))).T

    def adapt(self, acceptance: float) -> None:
        self._adapted += 1
        change = (acceptance - _ACCEPTANCE) / math.sqrt(self._adapted + 5)
        self.step_size = min(self.step_size * math.exp(change), 1)

    def step(
        self, density: PseudoPosterior, here: Evaluation, rng: np.random.Generator
    ) -> tuple[Evaluation, float]:
        """The next point, and the chance that the trajectory had of being accepted.

        Other networks give other curvatures, so the steps are finer for a while after a failure.
        """
        step_size = self.step_size / self._finer
        there, acceptance = self._trajectory(density, here, step_size, rng)
        self._finer = min(max(self._finer * (2 if acceptance < HOPELESS else 0.9), 1), 8)
        return there, acceptance

    def _trajectory(
        self, density: PseudoPosterior, here: Evaluation, step_size: float, rng: np.random.Generator
    ) -> tuple[Evaluation, float]:
        size = step_size * rng.uniform(0.7, 1.2)
        steps = min(max(round(_LENGTH / step_size), 2), _MOST_STEPS)
        momentum, there = rng.normal(size=len(here.point)), here
        before = here.value - momentum @ momentum / 2
        for step in range(1, steps + 1):
            momentum += size / 2 * there.slope @ self._root
            there = density(there.point + size * self._root @ momentum, step == steps)
            if not np.isfinite(there.value):
                return here, 0.0
            momentum += size / 2 * there.slope @ self._root
        change = float(there.value - momentum @ momentum / 2 - before)
        acceptance = math.exp(min(change, 0)) if np.isfinite(change) else 0.0
        return there if rng.random() < acceptance else here, acceptance
