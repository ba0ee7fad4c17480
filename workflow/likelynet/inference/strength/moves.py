"""Metropolis moves of the shared numbers. Each learns its scale during the warm-up."""

import math

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.inference.strength.state import Density, Felt, State

_DEGREES = 5
_ACCEPTANCE = 0.4


class Move:
    """A step along some directions, toward a fresh draw from a Student t that the warm-up fitted.

    With `step` 1 the proposal is that fresh draw; a smaller one makes it a random walk.
    """

    def __init__(self, density: Density, directions: Floats, felt: Felt) -> None:
        self.density, self.felt, self.step = density, felt, 0.3
        self.aim(directions, np.zeros(len(density.prior.rules)))

    def aim(self, directions: Floats, centre: Floats, along: Floats | None = None) -> None:
        """`directions` is [shared numbers, any], and `along` what the node effects do meanwhile."""
        self.directions, self.centre, self.along = directions, centre, along
        self.inverse = np.linalg.pinv(directions)

    def follow(self, state: State, shared: Floats, change: Floats) -> tuple[Floats, float]:
        """The node effects that go with the new `shared`, and the log of the map's Jacobian."""
        return state.effects if self.along is None else state.effects + self.along @ change, 0.0

    def __call__(self, state: State, rng: np.random.Generator, learning: float) -> State:
        here = self.inverse @ (state.shared - self.centre)
        weight = _DEGREES + len(here)
        spread = math.sqrt((_DEGREES + here @ here) / rng.chisquare(weight))
        there = math.sqrt(1 - self.step**2) * here + self.step * spread * rng.normal(size=len(here))
        shared = state.shared + self.directions @ (there - here)
        effects, gain = self.follow(state, shared, there - here)
        proposed = self.density.moved(state, shared, effects, self.felt)
        gain += proposed.log_density - state.log_density if proposed else -math.inf
        gain += weight / 2 * math.log((_DEGREES + there @ there) / (_DEGREES + here @ here))
        taken = gain > -rng.standard_exponential()
        self.step = min(self.step * math.exp(learning * (taken - _ACCEPTANCE)), 1)
        return proposed if taken and proposed else state

    def _at(self, state: State, change: Floats) -> State:
        shared = state.shared + self.directions @ change
        effects, jacobian = self.follow(state, shared, change)
        there = self.density.moved(state, shared, effects, self.felt)
        if there is None:
            return state._replace(of_shared=-math.inf)
        return there._replace(of_shared=there.of_shared + jacobian) if jacobian else there

    def _around(self, state: State, change: Floats) -> tuple[float, float]:
        """What a step back and a step on add to the log density."""
        down, up = (self._at(state, sign * change).log_density for sign in (-1, 1))
        return down - state.log_density, up - state.log_density

    def widths(self, state: State) -> Floats:
        """Along each direction, the standard deviation that the curvature gives, or else 0."""
        bends = [-sum(self._around(state, axis)) for axis in np.eye(self.directions.shape[1])]
        return np.array([bend**-0.5 if bend > 0 else 0 for bend in bends])

    def climb(self, state: State) -> State:
        """A damped Newton step along each direction in turn."""
        for axis in np.eye(self.directions.shape[1]):
            down, up = self._around(state, axis)
            if math.isfinite(down + up):
                length = (up - down) / 2 / max(-up - down, 0.1)
                # No positive number changes by more than a factor of e.
                logs = (self.directions @ axis)[self.density.prior.logged] * length
                length /= max(np.abs(logs).max(), 1)
                tries = (self._at(state, axis * length / 3**damping) for damping in range(5))
                state = next((t for t in tries if t.log_density > state.log_density), state)
        return state


class Stretch(Move):
    """A change of one role's spread that takes its effects along. This mixes where the data say
    little of each node, as the plain move does where they say much."""

    def __init__(self, density: Density, directions: Floats) -> None:
        super().__init__(density, directions, "events")

    def follow(self, state: State, shared: Floats, change: Floats) -> tuple[Floats, float]:
        density = self.density
        ratio = np.sqrt(density.variances(shared) / density.variances(state.shared))
        return state.effects * ratio, float(np.log(ratio).sum())


def shift_role(density: Density, state: State, role: int, rng: np.random.Generator) -> State:
    """Add to one role's effects what is taken from the intercept, which no pair feels."""
    model = density.model
    members, ends = model.role == role, 1 if model.role_names else 2
    precisions = members / density.variances(state.shared)
    summed = precisions.sum()
    amount = rng.normal(-(precisions @ state.effects) / summed, summed**-0.5)
    shared = state.shared.copy()
    shared[0] -= ends * amount
    proposed = density.moved(state, shared, state.effects + amount * members, "none")
    taken = proposed and proposed.of_shared - state.of_shared > -rng.standard_exponential()
    return proposed if proposed and taken else state
