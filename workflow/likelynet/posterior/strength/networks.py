"""Weighted networks. Every pair has a strength, so a large one keeps just the larger strengths."""

import numpy as np
from scipy.special import gammainc, gammainccinv

from likelynet.core.arrays import Floats, Ints, distinct, locate
from likelynet.data.pairs.blocks import NodeClasses
from likelynet.models.parameters.parameter import Theta
from likelynet.models.strength.dyads import Dyads
from likelynet.models.strength.likelihood import likelihood_of
from likelynet.models.strength.measures import shape_of, shifted
from likelynet.models.strength.model import StrengthModel
from likelynet.posterior.networks import Faint, Network
from likelynet.posterior.strength.pairs import drawer, silent_sums

#: Up to this many pairs, a sampled network holds every one.
WHOLE = 100_000
_LEAST_WEIGHT = float(np.finfo(np.float32).tiny)


class NetworkDrawer:
    def __init__(self, model: StrengthModel) -> None:
        self.model, design = model, model.design
        if design.possible_count <= WHOLE:
            listed = model.dyads(design.pairs(*design.ends_within(design.compartment)))
        else:
            listed = likelihood_of(model).listed
        self.listed = listed.take(listed.possible)
        self._draw = drawer(model, self.listed)
        silent = design.possible_count - len(self.listed)
        #: The share of the silent pairs that a network holds: those luckiest in its draw.
        self.share = min(max(len(model.seen), WHOLE // 2) / silent, 0.99) if silent else 0
        self.size = len(self.listed) + self.share * silent

    def _lucky(self, theta: Theta, rng: np.random.Generator) -> tuple[Dyads, Floats]:
        model, design = self.model, self.model.design
        cells = NodeClasses(design, []).cells()
        keys = distinct(cells.propose(np.full(len(cells), -np.log1p(-self.share)), rng))
        keys = keys[~locate(likelihood_of(model).keys, keys)[1]]
        dyads = model.dyads(design.pairs(*np.divmod(keys, design.size), silent=True), silent=True)
        # The upper tail of a gamma, from a table of its quantiles.
        logs = np.linspace(0, 25, 2000)
        quantiles = gammainccinv(shape_of(theta), self.share * np.exp(-logs))
        own = np.interp(rng.standard_exponential(len(keys)), logs, quantiles)
        strength = model.measure.strength(theta, dyads, model.expected(theta, dyads), own, rng)
        if model.sightings is not None:
            strength = shifted(strength, model.in_long_run(theta, dyads).offset - dyads.offset)
        return dyads, strength

    def _faint(self, theta: Theta, rng: np.random.Generator) -> Faint:
        """What the silent pairs that were left out are expected to add up to."""
        shape = shape_of(theta)
        cut = gammainccinv(shape, self.share)
        means, squares = silent_sums(self.model, theta, rng, (1, 2))
        spread = (1 + 1 / shape) * gammainc(shape + 2, cut)
        return Faint(means * gammainc(shape + 1, cut), squares.sum() / 2 * spread)

    def __call__(self, theta: Theta, rng: np.random.Generator, draw: int) -> Network:
        source, target = self.listed.source, self.listed.target
        weight, faint = self._draw(theta, rng)[0], None
        if self.share:
            lucky, strength = self._lucky(theta, rng)
            source, target = np.r_[source, lucky.source], np.r_[target, lucky.target]
            weight, faint = np.r_[weight, strength], self._faint(theta, rng)
        return weighted(self.model, (source, target), weight, draw, faint)


def weighted(
    model: StrengthModel,
    ends: tuple[Ints, Ints],
    weight: Floats,
    draw: int = 0,
    faint: Faint | None = None,
) -> Network:
    types, weight = np.ones(len(weight), np.int64), np.maximum(weight, _LEAST_WEIGHT)
    return Network(*ends, types, draw, model.design.size, model.directed, weight, faint)
