"""Durations and proportions of time: bouts that begin at a pair's own rate, and last a while."""

import numpy as np
from scipy.special import gammaln

from likelynet.core.arrays import Floats
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.models.strength.dyads import EVENTS, TOTAL, Dyads
from likelynet.models.strength.measures import Counts, shape_of

#: A pair that was together all the time is taken to have been apart for this share of it.
_LEAST_APART = 0.01
_HALVINGS = 24


def _length_parameter(guess: float) -> Parameter:
    """Time has no natural unit, so this prior is centred on the data."""
    return Parameter("bout_length", domain=(0, np.inf), prior=f"lognormal({np.log(guess):.1f}, 2)")


class Durations(Counts):
    """Totals alone. Bouts last an exponential time, and their number is summed out."""

    kernel = TOTAL
    description = "totals of bouts that begin at each pair's own rate"
    unit, index = "time together for a unit of effort", "observed time"
    events = "total, in mean bouts"

    def parameters(self, seen: Dyads) -> list[Parameter]:
        return [_length_parameter(float(np.quantile(seen.total, 0.25)))]

    def _bouts(
        self, theta: Theta, dyads: Dyads, expected: Floats, chance: Floats
    ) -> tuple[Floats, Floats]:
        from likelynet.models.strength.kernels import many_bouts

        share = self.at_risk(dyads) * self._for_an_event(theta, dyads, expected)
        return many_bouts(shape_of(theta), share * dyads.total / theta["bout_length"], chance)

    def neutral(self, theta: Theta, expected: Floats) -> Floats:
        return expected * theta["bout_length"]

    def moments(self, theta: Theta, dyads: Dyads, expected: Floats) -> tuple[Floats, Floats]:
        """The mean time for a unit of effort at risk, and about its squared CV."""
        shape = shape_of(theta) + self._bouts(theta, dyads, expected, np.zeros(len(dyads)))[0]
        return shape * self._for_an_event(theta, dyads, expected) * theta["bout_length"], 1 / shape

    def mean(self, theta: Theta, dyads: Dyads, expected: Floats) -> Floats:
        return self.moments(theta, dyads, expected)[0]

    def strength(
        self, theta: Theta, dyads: Dyads, expected: Floats, own: Floats, rng: np.random.Generator
    ) -> Floats:
        return own * self._for_an_event(theta, dyads, expected) * theta["bout_length"]

    def draw(
        self, theta: Theta, dyads: Dyads, expected: Floats, rng: np.random.Generator
    ) -> Floats:
        bouts = self._bouts(theta, dyads, expected, rng.random(len(dyads)))[1]
        return self.strength(
            theta, dyads, expected, rng.standard_gamma(shape_of(theta) + bouts), rng
        )

    def log_rest(self, theta: Theta, dyads: Dyads) -> Floats:
        return -np.log(np.where(dyads.total > 0, dyads.total, 1))

    def lengths(self, theta: Theta, count: int, rng: np.random.Generator) -> tuple[Floats, float]:
        """Fresh mean lengths of the pairs' bouts, and the gamma shape of a single bout."""
        return np.full(count, theta["bout_length"]), 1.0

    def simulate(
        self,
        theta: Theta,
        effort: Floats,
        expected: Floats,
        first: Floats | None,
        rng: np.random.Generator,
    ) -> tuple[Floats, Floats, Floats]:
        rate, bouts, _ = Counts.simulate(self, theta, effort, expected, first, rng)
        length, shape = self.lengths(theta, len(rate), rng)
        return rate * length, rng.standard_gamma(shape * bouts) * length / shape, bouts


class CountedBouts(Durations):
    """Bouts last a gamma time, whose mean is the pair's own: inverse gamma, and integrated out."""

    kernel = EVENTS
    description = "bouts that begin at each pair's own rate, and last its own time"
    events = "bouts"

    def parameters(self, seen: Dyads) -> list[Parameter]:
        spreads = [
            Parameter(name, domain=(0.01, np.inf), prior="normal(0, 2)")
            for name in ("bout_cv", "bout_cv_between_pairs")
        ]
        return [_length_parameter(seen.total.sum() / seen.events.sum()), *spreads]

    @staticmethod
    def _length(theta: Theta, total: Floats, bouts: Floats) -> tuple[Floats, Floats]:
        """The shape and scale of a pair's mean length, given its bouts."""
        each, prior = theta["bout_cv"] ** -2, theta["bout_cv_between_pairs"] ** -2 + 2
        return prior + each * bouts, (prior - 1) * theta["bout_length"] + each * total

    def moments(self, theta: Theta, dyads: Dyads, expected: Floats) -> tuple[Floats, Floats]:
        shape, scale = self._length(theta, dyads.total, dyads.events)
        squared = (1 + 1 / (shape_of(theta) + dyads.events)) * (1 + 1 / (shape - 2)) - 1
        return Counts.mean(self, theta, dyads, expected) * scale / (shape - 1), squared

    def strength(
        self, theta: Theta, dyads: Dyads, expected: Floats, own: Floats, rng: np.random.Generator
    ) -> Floats:
        shape, scale = self._length(theta, dyads.total, dyads.events)
        return own * self._for_an_event(theta, dyads, expected) * scale / rng.standard_gamma(shape)

    draw = Counts.draw

    def log_lengths(self, theta: Theta, total: Floats, bouts: Floats) -> Floats:
        """The log density of totals above zero, given their numbers of bouts."""
        before, start = self._length(theta, np.zeros(1), np.zeros(1))
        after, end = self._length(theta, total, bouts)
        gained = after - before
        constant = gammaln(after) - gammaln(before) - gammaln(gained) - np.log(total)
        return constant + before * np.log(start / end) + gained * np.log1p(-start / end)

    def log_rest(self, theta: Theta, dyads: Dyads) -> Floats:
        rest, seen = Counts.log_rest(self, theta, dyads), dyads.total > 0
        rest[seen] += self.log_lengths(theta, dyads.total[seen], dyads.events[seen])
        return rest

    def lengths(self, theta: Theta, count: int, rng: np.random.Generator) -> tuple[Floats, float]:
        shape, scale = self._length(theta, np.zeros(count), np.zeros(count))
        return scale / rng.standard_gamma(shape), theta["bout_cv"] ** -2


class Proportions(Durations):
    """A bout can begin only while a pair is apart, so the durations' strength is here the odds."""

    unit, index = "share of the time", "observed share of the time"

    def at_risk(self, dyads: Dyads) -> Floats:
        return np.maximum(dyads.effort - dyads.total, _LEAST_APART * dyads.effort)

    def neutral(self, theta: Theta, expected: Floats) -> Floats:
        odds = super().neutral(theta, expected)
        return odds / (1 + odds)

    def mean(self, theta: Theta, dyads: Dyads, expected: Floats) -> Floats:
        """By Gauss and Laguerre's rule of two points, for odds that are about gamma."""
        odds, squared = self.moments(theta, dyads, expected)
        # The mean of x / (1 + x) is the mean odds times that of 1 / (1 + x), at one more shape.
        root = np.sqrt(2 + 1 / squared)
        low, high = (odds * squared * root * (root + side) for side in (-1, 1))
        return odds * ((root + 1) / (1 + low) + (root - 1) / (1 + high)) / (2 * root)

    def strength(
        self, theta: Theta, dyads: Dyads, expected: Floats, own: Floats, rng: np.random.Generator
    ) -> Floats:
        odds = super().strength(theta, dyads, expected, own, rng)
        return odds / (1 + odds)

    def simulate(
        self,
        theta: Theta,
        effort: Floats,
        expected: Floats,
        first: Floats | None,
        rng: np.random.Generator,
    ) -> tuple[Floats, Floats, Floats]:
        rate, bouts, _ = Counts.simulate(self, theta, effort, expected, first, rng)
        length, shape = self.lengths(theta, len(rate), rng)
        total, seen = np.zeros(len(rate)), bouts > 0
        total[seen], bouts[seen] = _cut_short(
            effort[seen], bouts[seen], length[seen] / shape, shape, rng
        )
        return rate * length / (1 + rate * length), total, bouts


class CountedProportions(Proportions, CountedBouts):
    pass


def _cut_short(
    effort: Floats, bouts: Floats, scale: Floats, shape: float, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """The time and bouts that fit in `effort`, of the `bouts` that begin in so much time apart.

    The moment at which time apart and time together add up to the effort is found by halving.
    """
    left, time = bouts.astype(np.int64), rng.standard_gamma(shape * bouts) * scale
    apart, together, begun = (np.zeros(len(effort)) for _ in range(3))
    for halving in range(1, _HALVINGS + 1):
        early = rng.binomial(left, 0.5)
        parts = rng.standard_gamma(shape * early), rng.standard_gamma(shape * (left - early))
        spent = time * parts[0] / np.maximum(parts[0] + parts[1], 1e-300)
        fits = apart + effort / 2**halving + together + spent <= effort
        apart += fits * effort / 2**halving
        together, begun = together + fits * spent, begun + fits * early
        left, time = np.where(fits, left - early, early), np.where(fits, time - spent, spent)
    return together + np.clip(effort - apart - together, 0, time), begun + (left > 0)
