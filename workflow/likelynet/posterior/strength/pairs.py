"""Each pair's strength and preference, given the draws."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from likelynet.core.arrays import Floats, evenly, locate, sum_by
from likelynet.models.parameters.draws import Draws
from likelynet.models.parameters.parameter import Theta
from likelynet.models.strength.dyads import Dyads
from likelynet.models.strength.likelihood import likelihood_of
from likelynet.models.strength.measures import shape_of, shifted
from likelynet.models.strength.model import StrengthModel

#: Tables use every draw if that makes at most this many strengths, and otherwise fewer.
_STRENGTHS, _FEWEST_DRAWS = 4_000_000, 1000
_AT_ONCE = 16_000_000
_BALANCING_STEPS, _SAMPLED_PARTNERS = 30, 25

#: From a draw of the parameters: the pairs' strengths, and the pairs as that draw saw them.
Drawer = Callable[[Theta, np.random.Generator], tuple[Floats, Dyads]]


def drawer(model: StrengthModel, dyads: Dyads) -> Drawer:
    def apart(theta: Theta, rng: np.random.Generator) -> tuple[Floats, Dyads]:
        return model.measure.draw(theta, dyads, model.expected(theta, dyads), rng), dyads

    if (sightings := model.sightings) is None:
        return apart
    groups, ends = sightings.groups_of(dyads.source, dyads.target), [dyads.source, dyads.target]
    shared = groups.sum(1)
    # These are 1, unless some of a pair's groups are masked.
    with_both = dyads.total / shared.clip(1)
    with_one = (dyads.effort - dyads.total) / (sightings.seen[ends].sum(0) - 2 * shared).clip(1)

    def together(theta: Theta, rng: np.random.Generator) -> tuple[Floats, Dyads]:
        """A gamma of shape k + x is one of shape k plus x exponentials: here, the groups' own."""
        weights, shape = sightings.weights(theta["weights_seed"]), shape_of(theta)
        both, seen = groups @ weights, sightings.weighted(weights)[ends]
        weighted = replace(dyads, offset=sightings.offset(*seen / weights.mean()))
        own = rng.standard_gamma(shape, len(dyads)) + with_both * both
        other = rng.standard_gamma(shape / model.expected(theta, weighted))
        other += with_one * (seen.sum(0) - 2 * both).clip(0)
        due = model.in_long_run(theta, dyads)
        return shifted(own / np.maximum(own + other, 1e-300), due.offset - weighted.offset), due

    return together


def silent_sums(
    model: StrengthModel, theta: Theta, rng: np.random.Generator, powers: tuple[int, ...] = (1,)
) -> list[Floats]:
    """For each node effect, sums of powers of the mean strengths of its unlisted pairs."""
    likelihood, design = likelihood_of(model), model.design
    if model.sightings is None:

        def summed(power: float) -> Floats:
            return likelihood.silent_sums(
                theta, lambda d, e: model.measure.mean(theta, d, e) ** power
            )

        return list(map(summed, powers))
    # The grid knows the expected counts of groups, but not their strengths. These are sampled.
    size, count = design.size, min(design.size - 1, _SAMPLED_PARTNERS)
    source = np.tile(np.arange(size), count)
    target = (source + np.repeat(1 + rng.choice(size - 1, count, replace=False), size)) % size
    silent = ~locate(likelihood.keys, design.keys(source, target))[1]
    dyads = model.dyads(design.pairs(source[silent], target[silent], silent=True), silent=True)
    mean, ends = model.mean(theta, dyads) * dyads.possible, np.r_[dyads.source, dyads.target]
    return [sum_by(ends, np.tile(mean**p, 2), size) * (size - 1) / (2 * count) for p in powers]


class PairStrengths:
    def __init__(self, model: StrengthModel, thetas: Draws) -> None:
        self.model, self.thetas = model, thetas
        count = max(_STRENGTHS // len(model.design.listed), _FEWEST_DRAWS)
        self.used = evenly(min(count, len(thetas)), len(thetas)).tolist()

    @cached_property
    def balance(self) -> Floats:
        """What the terms add, on the whole, to each node's effect.

        A node whose pairs are all favoured by the terms is gregarious, and prefers nobody.
        """
        model = self.model
        balance = np.zeros(len(model.role))
        if not model.terms.names:
            return balance
        typical = {name: v.mean(0, dtype=float) for name, v in self.thetas.variables.items()}
        sums = likelihood_of(model).node_sums
        wanted = sums(typical, lambda _, expected: expected).clip(1e-300)
        for _ in range(_BALANCING_STEPS):
            found = sums(self._without_terms(typical, balance), lambda _, expected: expected)
            balance += np.log(wanted / found.clip(1e-300)) / 2
        return balance

    def _without_terms(self, theta: Theta, balance: Floats) -> Theta:
        linear = np.r_[theta["intercept"], np.zeros(len(self.model.terms.names))]
        return self.model.with_values(theta, linear, self.model.effects(theta) + balance)

    def plain(self, theta: Theta, dyads: Dyads) -> Floats:
        """The strength that the two nodes' gregariousness explains."""
        model = self.model
        if model.terms.names:
            theta = self._without_terms(theta, self.balance)
        return model.measure.neutral(theta, model.expected(theta, dyads))

    def gregariousness(self, theta: Theta) -> Floats:
        """For each node effect: a factor on its strengths, whose geometric mean in a role is 1."""
        effects, role = self.model.effects(theta) + self.balance, self.model.role
        return np.exp(effects - (sum_by(role, effects) / np.bincount(role))[role])

    def mean(self, dyads: Dyads) -> Floats:
        model, summed = self.model, np.zeros(len(dyads))
        for theta in map(self.thetas.__getitem__, self.used):
            summed += model.mean(theta, dyads)
        return summed / len(self.used) * dyads.possible

    def _summaries(self, dyads: Dyads, rng: np.random.Generator) -> Floats:
        model, draw = self.model, drawer(self.model, dyads)
        drawn, sums = np.empty((len(self.used), len(dyads)), np.float32), np.zeros((3, len(dyads)))
        for row, theta in enumerate(map(self.thetas.__getitem__, self.used)):
            strength, as_drawn = draw(theta, rng)
            mean, plain = model.mean(theta, dyads), self.plain(theta, as_drawn)
            drawn[row] = strength
            sums += mean, mean / plain, strength > plain
        drawn = np.sort(drawn.T, axis=1)
        ends = drawn[:, np.round(np.array([0.025, 0.975]) * (len(self.used) - 1)).astype(int)]
        return np.vstack([sums / len(self.used), ends.T]) * dyads.possible

    def summaries(self, dyads: Dyads, rng: np.random.Generator) -> dict[str, Floats]:
        step = max(_AT_ONCE // len(self.used), 1)
        starts = range(0, max(len(dyads), 1), step)
        parts = [self._summaries(dyads.take(slice(at, at + step)), rng) for at in starts]
        names = ("strength", "preference", "probability", "strength_lower", "strength_upper")
        return dict(zip(names, np.hstack(parts), strict=True))
