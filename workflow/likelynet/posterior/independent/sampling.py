"""Networks drawn exactly from Q, in time linear in the ties and the non-zero pairs."""

import numpy as np

from likelynet.core.arrays import Ints, choose_rows
from likelynet.data.pairs.batch import PairBatch
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.models.likelihood.grouped import hazard
from likelynet.models.model import Model
from likelynet.models.parameters.parameter import Theta
from likelynet.posterior.measuring import hits
from likelynet.posterior.networks import Network


def sample_types(
    model: Model, theta: Theta, rng: np.random.Generator, prior: bool = False
) -> tuple[Ints, PairBatch, Ints]:
    """The type of each explicit pair; then the silent pairs that are ties, and their types."""
    split = likelihood_of(model).split
    classes, member_of = likelihood_of(model).explicit_classes
    explicit = choose_rows(model.type_probabilities(theta, classes, prior).take(member_of, 1), rng)
    if not len(split.cells):
        return explicit, split.cells.examples, np.zeros(0, np.int64)
    if prior:
        ties = model.type_probabilities(theta, split.cells.examples, prior)[1:].sum(0)
    rates = (hazard(ties), None, None) if prior else likelihood_of(model).tie_rates(theta)
    proposed, chance = hits(split, [rates], rng)
    # Thinning: a pair that was proposed with this chance is of type k with probability Q[k].
    types = choose_rows(model.type_probabilities(theta, proposed, prior) / chance, rng)
    return explicit, proposed.take(types > 0), types[types > 0]


def as_network(model: Model, explicit: Ints, silent: PairBatch, types: Ints, draw: int) -> Network:
    tied, pairs = np.flatnonzero(explicit), likelihood_of(model).split.explicit
    source, target = (
        np.r_[pairs.source[tied], silent.source],
        np.r_[pairs.target[tied], silent.target],
    )
    every = np.r_[explicit[tied], types]
    return Network(source, target, every, draw, model.design.size, model.directed)


def sample_network(model: Model, theta: Theta, rng: np.random.Generator, draw: int = 0) -> Network:
    return as_network(model, *sample_types(model, theta, rng), draw)
