"""Ties that depend on each other, so that all is read from the networks that the chains kept."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from likelynet.core.arrays import Floats, Ints, distinct, evenly, locate, sum_by
from likelynet.core.randomness import stream
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.data.pairs.design import SMALL
from likelynet.models.learned.reports import ReportEvidence
from likelynet.models.parameters.parameter import Theta
from likelynet.posterior.edges import deserve_rows, edge_columns, tie_summary
from likelynet.posterior.learned.lessons import lessons
from likelynet.posterior.learned.simulation import NetworkDrawer, measured
from likelynet.posterior.learned.states import States
from likelynet.posterior.measuring import as_measurements
from likelynet.posterior.networks import Network
from likelynet.posterior.nodes import node_estimates, node_means, node_table
from likelynet.posterior.ties import TiePosterior, TieTables

#: A silent pair's probability is a mean over fewer networks, the more pairs there are.
_SILENT_VISITS, _FEWEST_NETWORKS = 5_000_000, 64
_CANDIDATES_PER_TIE = 10
_AT_ONCE = 500_000
#: The stage that samples networks asks for this many over `network_work`.
_PAIR_BUDGET = 20_000_000


class LearnedTies(TiePosterior):
    @cached_property
    def states(self) -> States:
        return States(self.model, self.thetas, self.latent)

    def _means(self, pairs: PairBatch) -> tuple[Floats, Floats]:
        """Each pair's probability of a tie, and its expected count for a unit of effort."""
        design, states = self.model.design, self.states
        order = np.argsort(design.keys(pairs.source, pairs.target), kind="stable")
        order = order[pairs.possible[order]]
        seen = pairs.nonzero[order]
        few = max(_SILENT_VISITS // design.possible_count, _FEWEST_NETWORKS)
        means = np.zeros((2, len(pairs)))
        for rows, most in (order[seen], len(states)), (order[~seen], few):
            for start in range(0, len(rows), _AT_ONCE):
                part = rows[start : start + _AT_ONCE]
                means[:, part] = self._means_over(pairs.take(part), min(most, len(states)))
        return means[0], means[1]

    def _means_over(self, pairs: PairBatch, networks: int) -> Floats:
        # A pair's measurements count by their effort, and equally where it had none.
        effort = np.where(pairs.observed[:, None], pairs.effort, 1.0)
        shares = replace(pairs, effort=effort / effort.sum(1, keepdims=True))
        summed = np.zeros((2, len(pairs)))
        for state, tie in self.states.tie_chances(pairs, networks):
            off, on = total(self.states.evidence.means(state.theta, shares))
            summed += tie, off + tie * (on - off)
        return summed / networks

    def type_probabilities(self, pairs: PairBatch) -> Floats:
        tie = self._means(pairs)[0]
        return np.array([1 - tie, tie])

    def predicted(self, pairs: PairBatch) -> Floats:
        return self._means(pairs)[1]

    def evidence(self, pairs: PairBatch, count: int) -> Iterator[Floats]:
        evidence = self.states.evidence
        rows = evidence.explicit_rows(pairs)
        for index in evenly(count, len(self.states)).tolist():
            theta = self.states[index].theta
            yield evidence.terms(theta, pairs, rows).evidence(evidence.table(theta).entries)

    def _network(self, ties: Ints, draw: int) -> Network:
        size, types = self.model.design.size, np.ones(len(ties), np.int64)
        return Network(*np.divmod(ties, size), types, draw, size, self.model.directed)

    def sample_networks(self, count: int) -> Iterator[Network]:
        drawer, rng, last = NetworkDrawer(self.states), stream(self.seed, "networks"), None
        for index in evenly(count, len(self.states)).tolist():
            if index != last:
                last, (draw, theta, ties) = index, self.states[index]
            else:  # More are wanted than were kept, so the chain goes on from this one.
                ties = drawer.given_data(theta, ties, rng)
            yield self._network(ties, draw)

    def product_average(self, pairs: PairBatch, factors: Floats) -> float:
        keys = self.model.design.keys(pairs.source, pairs.target)
        products = [
            np.where(locate(state.ties, keys)[1], factors[..., 1], factors[..., 0]).prod()
            for state in self.states.some(len(self.states))
        ]
        return float(np.mean(products))

    def _table_pairs(self, ties: Ints, networks: Ints) -> PairBatch:
        """All of a small network's; else the stated ones, and those that are most often ties."""
        design = self.model.design
        if design.pair_count <= SMALL:
            return design.listed
        most = max(_CANDIDATES_PER_TIE * networks.sum() // len(self.states), SMALL)
        least = np.sort(networks)[-most] if len(ties) > most else 0
        stated = design.keys(design.stated.source, design.stated.target)
        return design.pairs(
            *np.divmod(distinct(np.r_[stated, ties[networks > least]]), design.size)
        )

    def _precision(self, ties: Ints, share: Floats, means: dict[str, Floats]) -> dict[str, Floats]:
        """The share of each reporter's reports that are expected to be of ties."""
        evidence, design = self.states.evidence, self.model.design
        if not isinstance(evidence, ReportEvidence):
            return {}
        people = design.entries.people
        on_ties, chances = np.zeros(people), np.zeros(people)
        for start in range(0, len(ties), _AT_ONCE):
            part = slice(start, start + _AT_ONCE)
            pairs = design.pairs(*np.divmod(ties[part], design.size))
            effort = pairs.effort * share[part, None]
            on_ties += sum_by(pairs.reporter.ravel(), effort.ravel(), people)
        chances[evidence.data.reporters] = total(
            evidence.chances.reshape(-1, evidence.per_reporter)
        )
        true = means["alpha"] * on_ties
        with np.errstate(invalid="ignore"):
            return {"precision": true / (true + means["beta"] * (chances - on_ties))}

    def tables(self) -> TieTables:
        model, design, states = self.model, self.model.design, self.states
        kept = np.concatenate([arrays["ties"] for arrays in self.latent])
        ties, networks = np.unique(kept, return_counts=True)
        ties, share = ties.astype(np.int64), networks / len(states)
        pairs = self._table_pairs(ties, networks)
        tie, predicted = self._means(pairs)
        if design.pair_count > SMALL:
            rows = deserve_rows(design, pairs, tie)
            pairs, tie, predicted = pairs.take(rows), tie[rows], predicted[rows]
        edges = edge_columns(
            model, pairs, np.array([1 - tie, tie]), predicted * total(pairs.effort)
        )
        # A pair with a row counts by its probability there, and any other by its share of networks.
        unlisted = share * ~locate(design.keys(pairs.source, pairs.target), ties)[1]
        outward, inward = (
            sum_by(listed, tie, design.size) + sum_by(other, unlisted, design.size)
            for listed, other in zip(
                (pairs.source, pairs.target), np.divmod(ties, design.size), strict=True
            )
        )
        estimates = node_estimates(model, self.thetas)
        estimates |= self._precision(ties, share, estimates)
        summary = tie_summary(model, outward.sum(), lambda holds: int(holds(tie).sum()), True)
        summary["node_means"] = node_means(estimates)
        summary["learned"] = lessons(states, stream(self.seed, "lessons"))
        nodes = node_table(design, outward, inward, estimates)
        return TieTables(edges, nodes, summary, _PAIR_BUDGET / (len(states) + 0.5))

    def simulate(self, theta: Theta, rng: np.random.Generator) -> tuple[Measurements, Network]:
        sizes = np.concatenate([arrays["sizes"] for arrays in self.latent])
        start = self.states[int(np.abs(sizes - theta["network_ties"]).argmin())].ties
        ties = NetworkDrawer(self.states).fresh(theta, start, rng)
        pairs = measured(self.states.evidence, theta, ties, rng)
        return as_measurements(self.model.design, pairs), self._network(ties, 0)
