"""Ties that are independent given the parameters, so that each draw gives their probabilities."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, evenly
from likelynet.core.errors import UserError
from likelynet.core.randomness import stream
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.models.parameters.parameter import Theta
from likelynet.models.user.whole import NO_DATA_MODEL
from likelynet.posterior.independent.edges import EdgeTable, pair_means
from likelynet.posterior.independent.precision import precision
from likelynet.posterior.independent.sampling import sample_network
from likelynet.posterior.independent.simulation import simulate
from likelynet.posterior.independent.unclear_types import unclear_types
from likelynet.posterior.networks import Network
from likelynet.posterior.nodes import node_estimates, node_means, node_table
from likelynet.posterior.ties import TiePosterior, TieTables


class IndependentTies(TiePosterior):
    def type_probabilities(self, pairs: PairBatch) -> Floats:
        return pair_means(self.model, self.thetas, pairs).probabilities

    def predicted(self, pairs: PairBatch) -> Floats:
        model = self.model
        if model.whole_program:
            raise UserError(f"There are no predicted measurements. {NO_DATA_MODEL}")
        # A pair's measurements count by their effort, and equally where it had none.
        effort = np.where(pairs.observed[:, None], pairs.effort, 1.0)
        share = effort / effort.sum(1, keepdims=True)
        unit = replace(pairs, count=np.zeros_like(pairs.count), effort=np.ones_like(effort))
        summed = np.zeros(len(pairs))
        for theta in self.thetas:
            given_draw = model.type_probabilities(theta, pairs)
            summed += np.einsum("kp,kps,ps->p", given_draw, model.data.mean(theta, unit), share)
        return summed / len(self.thetas) * pairs.possible

    def evidence(self, pairs: PairBatch, count: int) -> Iterator[Floats]:
        model = self.model
        if model.whole_program:
            raise UserError(f"The evidence for each tie is not known. {NO_DATA_MODEL}")
        for draw in evenly(count, len(self.thetas)).tolist():
            theta = self.thetas[draw]
            seen = total(model.data.log_probability(theta, pairs))
            kinds = model.network.log_probability(theta, pairs)[1:].clip(-1e3)
            kinds = kinds - np.logaddexp.reduce(kinds, axis=0)
            yield np.logaddexp.reduce(seen[1:] + kinds, axis=0) - seen[0]

    def sample_networks(self, count: int) -> Iterator[Network]:
        rng = stream(self.seed, "networks")
        for draw in evenly(count, len(self.thetas)).tolist():
            yield sample_network(self.model, self.thetas[draw], rng, draw)

    def product_average(self, pairs: PairBatch, factors: Floats) -> float:
        products = [
            (self.model.type_probabilities(theta, pairs).T * factors).sum(1).prod()
            for theta in self.thetas
        ]
        return float(np.mean(products))

    def tables(self) -> TieTables:
        model = self.model
        edges = EdgeTable(model, self.thetas)
        estimates = node_estimates(model, self.thetas) | precision(model, self.thetas)
        nodes = node_table(model.design, edges.out_degree, edges.in_degree, estimates)
        summary: dict[str, Any] = edges.summary() | {"node_means": node_means(estimates)}
        work = len(likelihood_of(model).split.explicit) + summary["expected_edges"]
        return TieTables(edges.table(), nodes, summary, work)

    def simulate(self, theta: Theta, rng: np.random.Generator) -> tuple[Measurements, Network]:
        return simulate(self.model, theta, rng)

    def cautions(self) -> list[str]:
        return list(unclear_types(self.model, self.thetas))
