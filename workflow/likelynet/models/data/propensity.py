"""Poisson counts in which some nodes are seen more than others."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.core.settings import Settings
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.data.pairs.design import PairDesign
from likelynet.models.components import NetworkModel
from likelynet.models.data.poisson import Poisson
from likelynet.models.guess import Guess
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.stan.source import Source, beside

_MEANS = ("lambda", "lambda_0")


class Propensity(Poisson):
    description = "Poisson counts with a mean for each edge type and a propensity for each node"
    by_node = True
    exposure_file = "propensity"

    def __init__(self, design: PairDesign, settings: Settings, network: NetworkModel) -> None:
        super().__init__(design, settings, network)
        rows, nodes = design.data.rows, range(design.size)
        self.sides = {"eta": nodes}
        if rows is not None:
            self.sides = {"eta_row": nodes[:rows], "eta_column": nodes[rows:]}
        # A typical pair's eta_i eta_j is 1 / this.
        self.prior_scale *= design.size**2 if rows is None else design.pair_count

    def parameters(self) -> list[Parameter]:
        return super().parameters() + [
            self.per_node(name, nodes, name.replace("eta", "node"), simplex=True)
            for name, nodes in self.sides.items()
        ]

    def stan(self) -> Source:
        sides = beside(__file__, "propensity_sides") if len(self.sides) > 1 else Source()
        return sides + super().stan()

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        pairs = guess.pairs
        ends = np.r_[pairs.source, pairs.target]
        seen = np.bincount(ends, np.tile(total(pairs.count), 2), self.design.size) + 1
        seen = seen ** rng.uniform(0.3, 1) * rng.lognormal(0, 0.3, len(seen))
        theta = {name: seen[nodes] / seen[nodes].sum() for name, nodes in self.sides.items()}
        scale = pairs.effort.sum() / self.exposure(theta, pairs).sum()
        rough = super().start(guess, rng)
        return theta | rough | {name: scale * rough[name] for name in _MEANS if name in rough}

    def hops(self, theta: Theta) -> Iterator[dict[str, Any]]:
        # A node that is seen more, with each of its pairs a type lower, gives much the same counts.
        rates = np.maximum(self.rates(theta)[:3], 1e-3 * self.rates(theta)[1])
        ratios = rates[1:] / rates[:-1]
        for name, nodes in self.sides.items():
            for place, ratio in product(range(len(nodes)), [*ratios, *1 / ratios]):
                shares = theta[name].copy()
                shares[place] *= ratio
                growth = shares.sum() ** (2 / len(self.sides))
                means = {n: theta[n] * growth for n in _MEANS if n in theta}
                yield means | {name: shares / shares.sum()}

    def _product(self, theta: Theta, pairs: PairBatch) -> Floats:
        eta = np.concatenate([theta[name] for name in self.sides])
        return (eta[pairs.source] * eta[pairs.target])[:, None]

    def exposure(self, theta: Theta, pairs: PairBatch) -> Floats:
        return pairs.effort * self._product(theta, pairs)

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        from_nodes = pairs.count * np.log(self._product(theta, pairs))
        return super().log_probability(theta, pairs) + from_nodes


MODEL = Propensity
