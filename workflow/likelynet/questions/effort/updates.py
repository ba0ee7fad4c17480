"""What each pair's estimate would become, were a sampled network the truth and measured again."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from likelynet.core.arrays import Floats, locate
from likelynet.data.pairs.batch import total
from likelynet.posterior.networks import Network
from likelynet.questions.pairs import FittedPairs, event_size, is_share


class Update(NamedTuple):
    #: For each pair: its true value, the new measurement, and the posterior that follows.
    true: Floats
    measured: Floats
    mean: Floats
    variance: Floats


class Updates(ABC):
    """`mean` and `variance` are each pair's at present."""

    mean: Floats
    variance: Floats

    def __init__(self, pairs: FittedPairs) -> None:
        self.pairs, design = pairs, pairs.design
        self.keys = design.keys(pairs.batch.source, pairs.batch.target)

    def _spread(self, network: Network, values: np.ndarray) -> np.ndarray:
        row, found = locate(self.keys, self.pairs.design.keys(network.source, network.target))
        spread = np.zeros(len(self.keys), values.dtype)
        spread[row[found]] = values[found]
        return spread

    @abstractmethod
    def again(self, network: Network, rng: np.random.Generator) -> Update:
        """After as much effort again."""

    @abstractmethod
    def gains(self, networks: list[Network], rng: np.random.Generator) -> Floats:
        """The variance that each pair would lose, given the effort that the median pair had."""


class TieUpdates(Updates):
    def __init__(self, pairs: FittedPairs, networks: Iterable[Network]) -> None:
        super().__init__(pairs)
        self.model, self.thetas = pairs.posterior.model, pairs.posterior.thetas
        self.typical = {name: v.mean(0, dtype=float) for name, v in self.thetas.variables.items()}
        self.batch = self.model.design.pairs(pairs.batch.source, pairs.batch.target)
        times, every = np.zeros((self.model.types, len(self.keys))), np.arange(len(self.keys))
        for network in networks:
            times[self._spread(network, network.type), every] += 1
        # What no sampled network had is still possible.
        times += times.mean(1, keepdims=True) / times.sum(0) + 1e-9
        self.log_before = np.log(times / times.sum(0))
        self.mean = -np.expm1(self.log_before[0])
        self.variance = self.mean * (1 - self.mean)

    def _after(self, network: Network, effort: Floats, rng: np.random.Generator) -> Update:
        types, data = self._spread(network, network.type), self.model.data
        batch = replace(self.batch, effort=effort)
        batch = batch.with_counts(data.simulate(self.thetas[network.draw], batch, types, rng))
        log = self.log_before + total(data.log_probability(self.typical, batch))
        chances = np.exp(log - log.max(0))
        mean = 1 - chances[0] / chances.sum(0)
        return Update((types > 0).astype(float), total(batch.count), mean, mean * (1 - mean))

    def again(self, network: Network, rng: np.random.Generator) -> Update:
        return self._after(network, self.batch.effort, rng)

    def gains(self, networks: list[Network], rng: np.random.Generator) -> Floats:
        watched = self.batch.effort[self.batch.observed]
        median = watched[np.argsort(total(watched))[len(watched) // 2]]
        effort = np.tile(median, (len(self.batch), 1))
        left = sum(self._after(network, effort, rng).variance for network in networks)
        return np.maximum(self.variance - left / len(networks), 0)


class StrengthUpdates(Updates):
    """A strength's posterior is taken as gamma."""

    def __init__(self, pairs: FittedPairs, networks: Iterable[Network]) -> None:
        super().__init__(pairs)
        sums = np.zeros((3, len(self.keys)))
        for weight in map(self._strengths, networks):
            sums += np.ones(len(weight)), weight, weight**2
        self.mean = (sums[1] / sums[0]).clip(1e-100)
        self.variance = np.maximum(sums[2] / sums[0] - self.mean**2, 1e-12 * self.mean**2)
        self.size, self.share = event_size(pairs.posterior), is_share(pairs.design)
        #: The variance of a measurement in a unit of effort.
        self.noise = self.size * self.mean * (1 - self.mean * self.share).clip(0.01)

    def _strengths(self, network: Network) -> Floats:
        assert network.weight is not None
        return self._spread(network, network.weight)

    def _moved(self, effort: Floats | float) -> Floats:
        """The weight of a new measurement, against what is known."""
        return self.variance * effort / (self.variance * effort + self.noise)

    def again(self, network: Network, rng: np.random.Generator) -> Update:
        true, effort = self._strengths(network), self.pairs.effort
        if self.share:
            looks = np.ceil(effort / self.size).astype(np.int64)
            measured = rng.binomial(looks, true.clip(0, 1)) * effort / looks.clip(1)
        else:
            measured = rng.poisson(true * effort / self.size) * self.size
        moved = self._moved(effort)
        mean = self.mean + moved * (measured / effort.clip(1e-300) - self.mean)
        return Update(true, measured, mean, self.variance * (1 - moved) * mean / self.mean)

    def gains(self, networks: list[Network], rng: np.random.Generator) -> Floats:
        effort = self.pairs.effort
        return self.variance * self._moved(float(np.median(effort[effort > 0])))
