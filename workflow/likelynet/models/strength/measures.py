"""How a strength shows in counts and in trials, and what a measurement then says of it.

`expected` is what a pair's nodes and covariates give: a rate of events, or with trials the odds.
A pair's own departure from it is gamma distributed, with mean 1 and shape 1 / preference_cv^2.
"""

import numpy as np
from scipy.special import gammaln

from likelynet.core.arrays import Floats
from likelynet.data.pairs.entries import Effort
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.models.strength.dyads import EVENTS, TRIALS, Dyads


def shape_of(theta: Theta) -> float:
    return float(theta["preference_cv"]) ** -2


def shifted(chance: Floats, log_odds: Floats) -> Floats:
    raised = chance * np.exp(log_odds)
    return raised / (raised + 1 - chance)


class Counts:
    effort: Effort = "exposure"
    kernel = EVENTS
    description = "Poisson counts, with each pair's own rate"
    #: What a strength is, and what the field calls its raw estimate.
    unit, index = "events for a unit of effort", "observed rate"
    events = "count"

    def parameters(self, seen: Dyads) -> list[Parameter]:
        """Those of the measure itself."""
        return []

    def at_risk(self, dyads: Dyads) -> Floats:
        """The effort during which an event could begin."""
        return dyads.effort

    def neutral(self, theta: Theta, expected: Floats) -> Floats:
        """The strength of a pair that does not depart from what is expected."""
        return expected

    def _for_an_event(self, theta: Theta, dyads: Dyads, expected: Floats) -> Floats:
        return expected / (shape_of(theta) + self.at_risk(dyads) * expected)

    def mean(self, theta: Theta, dyads: Dyads, expected: Floats) -> Floats:
        """The mean strength, given the pair's measurement."""
        return (shape_of(theta) + dyads.events) * self._for_an_event(theta, dyads, expected)

    def strength(
        self, theta: Theta, dyads: Dyads, expected: Floats, own: Floats, rng: np.random.Generator
    ) -> Floats:
        """A draw of the strength, from `own`: a unit gamma whose shape has gained the events."""
        return own * self._for_an_event(theta, dyads, expected)

    def draw(
        self, theta: Theta, dyads: Dyads, expected: Floats, rng: np.random.Generator
    ) -> Floats:
        own = rng.standard_gamma(shape_of(theta) + dyads.events)
        return self.strength(theta, dyads, expected, own, rng)

    def log_zero(self, theta: Theta, effort: Floats, expected: Floats) -> Floats:
        shape = shape_of(theta)
        return -shape * np.log1p(effort * expected / shape)

    def log_rest(self, theta: Theta, dyads: Dyads) -> Floats:
        """What the compiled likelihood leaves out of each pair's."""
        shape = shape_of(theta)
        return gammaln(shape + dyads.events) - gammaln(shape) - gammaln(dyads.events + 1)

    def simulate(
        self,
        theta: Theta,
        effort: Floats,
        expected: Floats,
        first: Floats | None,
        rng: np.random.Generator,
    ) -> tuple[Floats, Floats, Floats]:
        """Fresh strengths, totals and events. `first`: the effort up to each pair's first event."""
        shape, (known, spent) = shape_of(theta), (0, 0) if first is None else (1, first)
        rate = rng.standard_gamma(shape + known, len(effort)) / (shape / expected + spent)
        count = known + rng.poisson(np.minimum(rate * (effort - spent), 1e15)).astype(float)
        return rate, count, count


class Trials(Counts):
    """The chance of a success is beta(shape, shape / odds), which is the gamma where small."""

    effort = "trials"
    kernel = TRIALS
    description = "successes in trials, with each pair's own chance"
    unit, index = "successes for each trial", "observed share"

    def neutral(self, theta: Theta, expected: Floats) -> Floats:
        return expected / (1 + expected)

    def mean(self, theta: Theta, dyads: Dyads, expected: Floats) -> Floats:
        shape = shape_of(theta)
        return (shape + dyads.total) / (shape + shape / expected + dyads.effort)

    def strength(
        self, theta: Theta, dyads: Dyads, expected: Floats, own: Floats, rng: np.random.Generator
    ) -> Floats:
        other = rng.standard_gamma(shape_of(theta) / expected + dyads.effort - dyads.total)
        return own / np.maximum(own + other, 1e-300)

    def log_zero(self, theta: Theta, effort: Floats, expected: Floats) -> Floats:
        shape = shape_of(theta)
        rest = shape / expected
        exact = gammaln(rest + shape) - gammaln(rest) - gammaln(rest + shape + effort)
        # Where the differences would lose their digits, this limit is as good as exact.
        limit = -shape * np.log1p(effort / np.maximum(rest + (shape - 1) / 2, 1))
        return np.where(rest > 1e3 * (1 + shape), limit, exact + gammaln(rest + effort))

    def log_rest(self, theta: Theta, dyads: Dyads) -> Floats:
        arranged = gammaln(dyads.effort + 1) - gammaln(dyads.effort - dyads.total + 1)
        return super().log_rest(theta, dyads) + arranged

    def simulate(
        self,
        theta: Theta,
        effort: Floats,
        expected: Floats,
        first: Floats | None,
        rng: np.random.Generator,
    ) -> tuple[Floats, Floats, Floats]:
        shape = shape_of(theta)
        known, spent = (0, 0) if first is None else (1, np.clip(np.ceil(first), 1, effort))
        chance = rng.beta(shape + known, shape / expected + spent - known)
        count = known + rng.binomial((effort - spent).astype(np.int64), chance).astype(float)
        return chance, count, count


class Associations(Trials):
    description = "the groups that held both of a pair, among those that held either"
    unit, index = "groups with both, among those with either", "simple ratio index"
