"""One sweep of a chain, and what the warm-up learns."""

from collections.abc import Iterator

import numpy as np

from likelynet.core.arrays import Floats, sum_by
from likelynet.core.errors import UserError
from likelynet.inference.strength.information import Information
from likelynet.inference.strength.moves import Move, Stretch, shift_role
from likelynet.inference.strength.state import Density, State
from likelynet.models.strength.durations import CountedBouts
from likelynet.models.strength.model import StrengthModel

#: The linear numbers move this many at a time.
_TOGETHER = 4
_CLIMBS, _PROBE = 8, 0.05
#: A node's step is near one of two sizes, which wastes no tries on tiny ones (Yang and Rodriguez
#: 2013). These are its size in standard deviations, its blur, and the acceptance that suits it.
_STRIDE, _BLUR, _ACCEPTANCE = 2.2, 0.3, 0.3


def _start(density: Density, rng: np.random.Generator) -> State:
    """A rough reading of the data, scattered far more widely than the posterior is."""
    model, seen = density.model, density.model.seen
    theta = {p.name: np.exp(rng.normal(-0.3, 0.6, len(p.names))) for p in model.space.parameters}
    theta["effect"] = rng.normal(0, 0.3, len(model.terms.names)) / model.terms.scales
    events = seen.events
    if "bout_length" in theta:
        counted = isinstance(model.measure, CountedBouts)
        theta["bout_length"] *= np.median(seen.total / events if counted else seen.total)
        events = events if counted else np.maximum(seen.total / theta["bout_length"], 1)
    flat = model.with_values(theta, np.r_[0, theta["effect"]], np.zeros(len(model.role)))
    effort = density.likelihood.node_sums(flat, lambda dyads, scale: dyads.effort * scale)
    totals = sum_by(np.concatenate(model.ends(seen)), np.tile(events, 2), len(effort))
    rate = totals.sum() / effort.sum()
    effects = np.log((totals + 1) / (effort.clip(0) * rate + 1)) / 2
    theta["intercept"] = np.log(rate) + rng.normal(0, 0.5)
    shared = density.prior.vector(model.space.inside(theta))
    effects += rng.normal(0, 0.3, len(effects))
    state = density.moved(State(shared, effects), shared, effects, "all")
    if state is None or not np.isfinite(state.log_density):
        raise UserError("The chain found no place to start. Check `priors`, `bounds` and `fixed`.")
    return state


class Walker:
    def __init__(self, model: StrengthModel, rng: np.random.Generator) -> None:
        self.density, self.rng = Density(model), rng
        density, prior = self.density, self.density.prior
        self.state = _start(density, rng)
        self.strides = np.full(len(model.role), _STRIDE)
        self.axes = np.eye(len(prior.rules))
        #: The moves of the positive numbers, each with their places.
        self.positive = list(self._positive_moves())
        free = np.flatnonzero(prior.free[density.linear])
        self.blocks = np.array_split(np.arange(len(free)), -(-len(free) // _TOGETHER) or 1)
        self.linear = [
            Move(density, self.axes[:, free[b]], "events") for b in self.blocks if b.size
        ]
        self.roles = range(len(density.spreads)) if prior.free[0] else range(0)
        self._aim_from_here()

    def _aim_from_here(self) -> None:
        self.learn(self.state.shared + np.outer([-0.5, 0.5], np.ones(len(self.axes))))

    def approach(self) -> None:
        """Large data put the posterior hundreds of its own widths from the start: too far to walk.

        The spreads of the nodes do not climb, as their highest point is at zero.
        """
        others = [m for _, m in self.positive if m.felt != "none" and not isinstance(m, Stretch)]
        for _ in range(_CLIMBS):
            for move in *self.linear, *others:
                self.state = move.climb(self.state)
            self.sweep()
            self._aim_from_here()

    def _positive_moves(self) -> Iterator[tuple[list[int], Move]]:
        density, prior = self.density, self.density.prior
        counted, lengths = isinstance(density.model.measure, CountedBouts), []
        for name, places in prior.places.items():
            for place in (at for at in places if prior.free[at] and prior.logged[at]):
                axis = self.axes[:, [place]]
                if name == "gregariousness_sd":
                    yield [place], Move(density, axis, "none")
                    yield [place], Stretch(density, axis)
                elif counted and name.startswith("bout"):
                    lengths.append(place)
                else:
                    yield [place], Move(density, axis, "events")
        # The numbers that describe the bouts' lengths trade off, so they move together.
        for _ in range(2 * bool(lengths)):
            yield lengths, Move(density, self.axes[:, lengths], "lengths")

    def learn(self, recent: Floats) -> None:
        """Aim the moves, from recent values of the shared numbers, [sweeps, numbers]."""
        density, centre = self.density, recent.mean(0)
        for places, move in self.positive:
            axes = self.axes[:, places]
            if density.prior.places.get("bout_length") == places and move.felt == "events":
                # Longer bouts mean fewer of them, in the same total.
                axes[0] = -float(density.prior.free[0])
            least = 0.2 * move.step * np.linalg.norm(move.directions[places], axis=1)
            # A short window can have too few moves to show the spread.
            move.aim(axes * _PROBE, centre)
            least = np.maximum(least, np.minimum(_PROBE * move.widths(self.state), 1))
            spread = np.cov(recent[:, places], rowvar=False, ddof=0) + np.diag(least**2)
            move.aim(axes @ np.linalg.cholesky(spread), centre)
        information = Information(density, self.state)
        self.sharpness = information.of_data.diagonal()[information.linear :]
        if self.linear:
            linear, along = np.split(information.directions(), [information.linear])
            for block, move in zip(self.blocks, self.linear, strict=True):
                move.aim(self.axes[:, density.linear] @ linear[:, block], centre, along[:, block])

    def sweep(self, learning: float = 0) -> None:
        density, rng, count = self.density, self.rng, len(self.strides)
        sizes = self.strides / np.sqrt(self.sharpness + 1 / density.variances(self.state.shared))
        steps = sizes * (np.sign(rng.random(count) - 0.5) + _BLUR * rng.standard_normal(count))
        state, taken = density.swept(self.state, steps, rng)
        if learning:
            self.strides *= np.exp(learning * (taken - _ACCEPTANCE))
        for role in self.roles:
            state = shift_role(density, state, role, rng)
        for move in *(move for _, move in self.positive), *self.linear:
            state = move(state, rng, learning)
        self.state = state
