"""The reporter model in linear time: the silent pairs through a series in power sums."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from likelynet.core.arrays import Floats, Ints, ranges
from likelynet.core.limits import PAIRS_ONE_BY_ONE
from likelynet.data.pairs.blocks import NodeClasses, PairBlocks, PairPartition
from likelynet.models.data.reporter import Reporter
from likelynet.models.likelihood import plan
from likelynet.models.likelihood.base import PairLikelihood, Rates
from likelynet.models.model import Model
from likelynet.models.parameters.draws import Draws
from likelynet.models.parameters.parameter import Theta

#: The series converges slowly, or not at all, in a cell that may be denser than this.
DENSE = 0.2
MOST_FIRST_TERMS = 24


def applies(model: Model) -> bool:
    data = model.design.data
    return (
        isinstance(model.data, Reporter)
        and model.settings["likelihood"] == "auto"
        and model.types == 2
        and not model.network.by_node
        and model.design.silence_observed
        and data.asked in (None, "ends")
        and data.node_trials is None
        and NodeClasses(model.design, model.network.traits()).cell_count <= plan.MAX_CELLS
    )


class PowerSums(PairLikelihood):
    """A silent pair's odds of a tie are its cell's prior odds times a factor from each end."""

    name = "power sums"

    def __init__(self, model: Model, refinement: int) -> None:
        assert isinstance(model.data, Reporter)
        design, self.reporter, self.refinement = model.design, model.data, refinement
        data = design.data
        answered = np.ones(design.size) if data.respondents is None else data.respondents
        self.answered = answered[: design.size].astype(float)
        example = design.pairs(np.array([0]), np.array([design.size - 1]), silent=True)
        trials = 1 if data.trials is None else data.unlisted_trials
        self.slots = [self.answered * (example.reporter == i).sum() for i in (0, design.size - 1)]
        #: The trials in which each node is silent about one pair, as its source and its target.
        self.trials = [trials * slots for slots in self.slots]
        cells = NodeClasses(design, model.network.traits()).cells()
        density = self._generous_density(cells)
        spelt_out = density > DENSE
        if refinement > 1 and cells.size.sum() <= PAIRS_ONE_BY_ONE:
            spelt_out[:] = True
        plan.require_room(int(cells.size[spelt_out].sum()), 2, "These reports are dense")
        super().__init__(model, PairPartition(design, cells, spelt_out))
        self._first_odds = density[~spelt_out] / (1 - density[~spelt_out])

    def _generous_density(self, cells: PairBlocks) -> Floats:
        """For each cell, a density that the posterior is unlikely to pass."""
        stated = cells.design.stated
        reported = np.bincount(
            cells.find(stated.source, stated.target)[0], stated.nonzero, len(cells)
        )
        absent = 1 - cells.kinds.total(self.answered) / cells.kinds.size
        asked = cells.size * (1 - absent[cells.a] * absent[cells.b])
        return (reported + 3 * np.sqrt(reported) + 15) / (asked + 1)

    @cached_property
    def terms(self) -> int:
        """Enough terms at a generous density, and more for each refinement."""
        if not len(self.split.cells):
            return 2
        theta = self.rough_values(np.random.default_rng(0))
        factors, terms = self._factors(theta), 4
        while terms < MOST_FIRST_TERMS and self._term(self._first_odds, factors, terms + 1) > 1e-5:
            terms += 2
        return terms * 2**self.refinement

    def over_silent_pairs(self, as_source: Floats, as_target: Floats) -> Floats:
        """For each node, the sum over its silent pairs of its value at that end."""
        split = self.split
        outward, inward = split.node_totals(
            np.zeros(len(split.explicit)), np.ones(len(split.cells))
        )
        return as_source * outward + as_target * inward

    def silent_measurements(self) -> float:
        return float(self.over_silent_pairs(*self.slots).sum())

    def _odds(self, theta: Theta) -> Floats:
        cells = self.split.cells
        log_nu = self.model.network.log_probability(theta, cells.examples)
        return np.broadcast_to(np.exp(log_nu[1] - log_nu[0]), len(cells))

    def _by_node(self, of_reporters: Floats) -> list[Floats]:
        """A value for one silent trial, summed over a node's trials as source and as target."""
        each = of_reporters[self.reporter.place[: len(self.answered)]]
        return [trials * each for trials in self.trials]

    def _factors(self, theta: Theta) -> list[Floats]:
        log_miss = self.reporter.log_miss(theta)
        return list(map(np.exp, self._by_node(log_miss[1] - log_miss[0])))

    def _term(self, odds: Floats, factors: list[Floats], k: int) -> float:
        """The size of the series' k-th term."""
        cells = self.split.cells
        outward, inward = (factor**k for factor in factors)
        sums = [cells.kinds.total(powers) for powers in (outward, inward, outward * inward)]
        products = sums[0][cells.a] * sums[1][cells.b] - cells.own * sums[2][cells.a]
        return float((cells.share * odds**k) @ products / k)

    def error(self, theta: Theta) -> float:
        if not len(self.split.cells):
            return 0.0
        return self._term(self._odds(theta), self._factors(theta), self.terms + 1)

    def tie_rates(self, theta: Theta) -> Rates:
        # A tie's own hazard is log(1 + odds), which is less than the odds.
        outward, inward = self._factors(theta)
        return self._odds(theta), outward, inward

    def false_report_rates(self, theta: Theta) -> list[Rates]:
        outward, inward = self._by_node(-self.reporter.log_miss(theta)[0])
        every = np.ones(len(self.split.cells))
        return [(every, outward, None), (every, None, inward)]

    def _degrees(self, theta: Theta, overlap: tuple[Ints, Ints, Ints]) -> Iterator[Floats]:
        """Each node's expected silent ties, by the series of odds / (1 + odds)."""
        cells, kinds = self.split.cells, self.split.cells.kinds
        odds, factors = self._odds(theta), self._factors(theta)
        cell, source, target = overlap
        excess = odds[cell] * factors[0][source] * factors[1][target]
        excess /= 1 + excess
        k = np.arange(1, self.terms + 2)[:, None]
        weights = -cells.share * (-odds) ** k
        powers = [np.cumprod(np.broadcast_to(f, (len(k), len(f))), 0) for f in factors]
        sums = [np.add.reduceat(p.take(kinds.members, 1), kinds.start, 1) for p in powers]
        own = np.zeros((len(k), len(kinds)))
        own[:, cells.a[cells.own]] = weights[:, cells.own]
        with_itself = (own.take(kinds.of_node, 1) * powers[0] * powers[1]).sum(0)
        for end, (near, far, node) in enumerate(
            [(cells.a, cells.b, source), (cells.b, cells.a, target)]
        ):
            partners = np.zeros_like(own)
            np.add.at(partners.T, near, (weights * sums[1 - end][:, far]).T)
            with_all = (partners.take(kinds.of_node, 1) * powers[end]).sum(0)
            yield with_all - with_itself - np.bincount(node, excess, len(with_all))

    def expected_ties(self, thetas: Draws) -> tuple[Floats, Floats, Floats]:
        split = self.split
        if not len(split.cells):
            return np.zeros(len(thetas)), np.zeros(split.design.size), np.zeros(split.design.size)
        inside = split.explicit.take(split.in_cell)
        overlap = split.cell_of[split.in_cell], inside.source, inside.target
        per_draw, summed = [], np.zeros((2, split.design.size))
        for theta in thetas:
            degrees = np.array(list(self._degrees(theta, overlap)))
            per_draw.append(degrees[0].sum())
            summed += degrees
        return np.array(per_draw), summed[0] / len(per_draw), summed[1] / len(per_draw)

    def candidates(self, thetas: Draws, least: float, limit: int) -> Ints | None:
        # By Hölder's inequality, the mean of a product of three is at most that of their 3-norms.
        cells, kinds = self.split.cells, self.split.cells.kinds
        odds = np.cbrt(sum(self._odds(theta) ** 3 for theta in thetas) / len(thetas))
        cubes = sum((np.array(self._factors(theta)) ** 3 for theta in thetas), np.zeros(1))
        outward, inward = np.cbrt(cubes / len(thetas))
        members = np.split(kinds.members, kinds.start[1:])
        found = [np.zeros(0, np.int64)]
        for cell_odds, a, b in zip(odds, cells.a, cells.b, strict=True):
            targets = members[b][np.argsort(-inward[members[b]])]
            with np.errstate(divide="ignore"):
                needed = least / (cell_odds * outward[members[a]])
            reach = np.searchsorted(-inward[targets], -needed)
            if (limit := limit - int(reach.sum())) < 0:
                return None
            row, place = ranges(np.zeros_like(reach), reach)
            source, target = members[a][row], targets[place]
            found.append(cells.design.keys(source, target)[source != target])
        return np.concatenate(found)
