"""New networks and measurements, where pairs are independent."""

from collections.abc import Iterator

import numpy as np

from likelynet.core.arrays import Floats, evenly
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.batch import PairBatch
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.models.model import Model
from likelynet.models.parameters.draws import Draws
from likelynet.models.parameters.parameter import Theta
from likelynet.posterior.independent.edges import predicted
from likelynet.posterior.independent.sampling import as_network, sample_types
from likelynet.posterior.measuring import as_measurements, measure, nonzero_pairs
from likelynet.posterior.networks import Network
from likelynet.posterior.replicates import Replicate, Replicator


def _fresh(model: Model, theta: Theta, rng: np.random.Generator) -> tuple[PairBatch, Network]:
    network, likelihood = sample_types(model, theta, rng, prior=True), likelihood_of(model)
    pairs = nonzero_pairs(likelihood.split, *measure(likelihood, theta, *network, rng))
    return pairs, as_network(model, *network, 0)


def simulate(model: Model, theta: Theta, rng: np.random.Generator) -> tuple[Measurements, Network]:
    """A new network from the network model, and its measurements."""
    pairs, network = _fresh(model, theta, rng)
    return as_measurements(model.design, pairs), network


class IndependentReplicator(Replicator):
    def __init__(self, model: Model, thetas: Draws) -> None:
        self.model, self.thetas, self.likelihood = model, thetas, likelihood_of(model)
        self.explicit, self.size = self.likelihood.split.explicit, len(thetas)
        self.silent_measurements = self.likelihood.silent_measurements()

    def replicate(self, index: int, rng: np.random.Generator) -> Replicate:
        model, theta = self.model, self.thetas[index]

        def expected(pairs: PairBatch) -> Floats:
            return predicted(model, theta, pairs, model.type_probabilities(theta, pairs))

        measured = measure(self.likelihood, theta, *sample_types(model, theta, rng), rng)
        classes, member_of = self.likelihood.explicit_classes
        return Replicate(index, *measured, expected(classes).take(member_of, 0), expected)

    def fresh(self, count: int, rng: np.random.Generator) -> Iterator[PairBatch]:
        for draw in evenly(count, self.size):
            yield _fresh(self.model, self.thetas[draw], rng)[0]
