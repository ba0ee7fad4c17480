"""The evidence of reports, with capped lists and with names that are returned.

A full list is a random choice among the names that its reporter would have given. That is the same
as a list with no cap on which each name is kept with a chance `kept`, whose prior is 1 / kept.
A name that is given is returned with the chance `mutuality`, whatever the truth: an *echo*.
"""

from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, Ints, locate, ranges, sum_by
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.models.attributes import levels
from likelynet.models.data.reporter import RATES, Reporter
from likelynet.models.learned.evidence import Evidence, GroupedEvidence, Table, Terms
from likelynet.models.likelihood import plan
from likelynet.models.likelihood.base import Rates
from likelynet.models.model import Model
from likelynet.models.parameters.parameter import Theta


class ReportEvidence(Evidence):
    """A reporter has a list for each value of `cap_by`. The table has an entry for each list.

    `theta` holds `kept` for each list, and `echo` for each two reports that mirror each other:
    0 if both are their reporters' own, else 1 or 2 for the one that is an echo.
    """

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        assert isinstance(model.data, Reporter)
        self.data, measured = model.data, self.design.data
        by = measured.attribute(measured.cap_by) if measured.cap_by else ("all",) * measured.size
        values, self.category = levels(by)
        self.per_reporter = len(values)
        self.size = len(self.data.reporters) * self.per_reporter
        self.split = plan.grouped(self.design, 2, [self.category])
        explicit = self.split.explicit
        self.lists = self.lists_of(explicit)
        #: For each list: its names, its chances to give one, and whether it is full.
        self.names = sum_by(self.lists.ravel(), explicit.count.ravel(), self.size)
        self.chances = self._chances()
        self.capped = np.tile([bool(value) for value in values], len(self.data.reporters))
        self.full = self.capped & (self.names >= (measured.cap or np.inf))
        #: Places in explicit.count of the reports that mirror each other, as [2, pairs of them],
        #: and for each list the names that it could have returned and did not.
        self.mirrored, self.unreturned = np.zeros((2, 0), np.int64), np.zeros(self.size)
        if self.data.mutuality:
            self._find_mirrors()

    def lists_of(self, pairs: PairBatch) -> Ints:
        """[pairs, slots]"""
        if self.per_reporter == 1:
            return self.data.place.take(pairs.reporter)
        ends = np.repeat(pairs.source + pairs.target, pairs.reporter.shape[1])
        named = ends.reshape(pairs.reporter.shape) - pairs.reporter
        first = (self.data.place * self.per_reporter).take(pairs.reporter)
        return first + self.category.take(named, mode="clip")

    def _chances(self) -> Floats:
        design, cells, explicit = self.design, self.split.cells, self.split.explicit

        def summed(pairs: PairBatch, weight: Any) -> Floats:
            return sum_by(self.lists_of(pairs).ravel(), (pairs.effort * weight).ravel(), self.size)

        chances = summed(explicit, 1)
        if not len(cells):
            return chances
        chances -= summed(design.pairs(explicit.source, explicit.target, silent=True), 1)
        if design.data.asked == "everyone":
            return chances + summed(cells.examples, cells.size[:, None])
        kinds = cells.kinds
        # Each node meets one example of each other class, which stands for all of that class.
        for own, other, is_source in (cells.a, cells.b, True), (cells.b, cells.a, False):
            cell, place = ranges(kinds.start[own], kinds.size[own])
            node, first = kinds.members[place], kinds.start[other[cell]]
            partner = kinds.members[first + (kinds.members[first] == node)]
            source, target = (node, partner) if is_source else (partner, node)
            pairs = design.pairs(source, target, silent=True)
            many = ((kinds.size[other] - cells.own) * cells.share)[cell]
            chances += summed(pairs, (pairs.reporter == node[:, None]) * many[:, None])
        return chances

    def mirrors(self, pairs: PairBatch) -> tuple[Ints, PairBatch, Ints]:
        """For each report: its place in pairs.count, and the pair and slot that would return it.

        Reports that nobody had a chance to return are left out.
        """
        design, slots = self.design, pairs.count.shape[1]
        row, slot = np.nonzero(pairs.count)
        source, target = design.arcs(pairs, row, slot, slots)
        who = target if design.data.reporter is None else pairs.reporter[row, slot]
        back = design.pairs(target, source)
        second_half = np.arange(slots) >= slots / 2
        right_arc = ~np.array(design.two_ways) | (second_half == (target > source)[:, None])
        fits = (back.reporter == who[:, None]) & (back.effort > 0) & right_arc
        asked = fits.any(1)
        return (row * slots + slot)[asked], back.take(asked), fits.argmax(1)[asked]

    def _find_mirrors(self) -> None:
        place, back, slot = self.mirrors(self.split.explicit)
        rows = np.arange(len(back))
        returned = back.count[rows, slot] > 0
        self.unreturned = sum_by(self.lists_of(back)[rows, slot], ~returned, self.size)
        row = locate(self.split.keys, self.design.keys(back.source, back.target))[0]
        both = np.array([place, row * back.count.shape[1] + slot])
        self.mirrored = both[:, returned & (both[0] < both[1])]

    def unstated(self) -> dict[str, Any]:
        return {"kept": np.where(self.full, 0.8, 1), "echo": np.zeros(self.mirrored.shape[1], int)}

    def _echoes(self, theta: Theta) -> Ints:
        """Their places in explicit.count."""
        which = np.flatnonzero(theta["echo"])
        return self.mirrored[theta["echo"][which].astype(np.int64) - 1, which]

    def own_names(self, theta: Theta) -> Floats:
        """Each list's names that are not echoes."""
        if not self.data.mutuality:
            return self.names
        return self.names - np.bincount(self.lists.ravel()[self._echoes(theta)], None, self.size)

    def terms(self, theta: Theta, pairs: PairBatch, explicit_rows: Ints) -> Terms:
        lists, count = self.lists_of(pairs), pairs.count
        if self.data.mutuality:
            own = np.append(self.split.explicit.count, np.zeros(count.shape[1]))
            own[self._echoes(theta)] = 0
            count = own.reshape(-1, count.shape[1])[explicit_rows]
        return Terms(lists, count, pairs.effort)

    def rates(self, theta: Theta) -> Floats:
        """[types, lists]: the chance of a name."""
        rates = np.array([theta["beta"], theta["alpha"]]).repeat(self.per_reporter, 1)
        return np.minimum(np.maximum(rates * theta["kept"], 1e-200), 1 - 1e-15)

    def means(self, theta: Theta, pairs: PairBatch) -> Floats:
        return self.rates(theta)[:, self.lists_of(pairs)] * pairs.effort

    def table(self, theta: Theta) -> Table:
        rates, names = self.rates(theta), self.own_names(theta)
        miss = np.log1p(-rates)
        odds = np.log(rates) - miss
        empty = names @ odds[0] + self.chances @ miss[0]
        if self.data.mutuality:
            echoes, returns = self.names.sum() - names.sum(), theta["mutuality"] * theta["kept"]
            empty += echoes * np.log(theta["mutuality"]) + self.unreturned @ np.log1p(-returns)

        def slopes(on_ties: Floats) -> dict[str, Any]:
            hits, chances = on_ties
            seen = {"alpha": (hits, chances), "beta": (names - hits, self.chances - chances)}
            found: dict[str, Any] = {}
            for name, rate in zip(RATES, rates[::-1], strict=True) if self.data.partial else ():
                by_list = (seen[name][0] - seen[name][1] * rate) / (1 - rate)
                slope = total(by_list.reshape(-1, self.per_reporter)) * (1 - theta[name])
                found[f"mu_{name}"], found[f"sigma_{name}"] = (
                    slope.sum(),
                    slope @ theta[f"z_{name}"],
                )
                if self.data.terms:
                    found[f"{name}_effect"] = slope @ self.data.features
            if self.data.mutuality:
                unreturned = self.unreturned @ (returns / (1 - returns))
                found["mutuality"] = (echoes - unreturned) / theta["mutuality"]
            return found

        return Table(np.array([odds[1] - odds[0], miss[1] - miss[0]]), empty, slopes)

    def false_report_rates(self, theta: Theta) -> list[Rates]:
        examples, design = self.split.cells.examples, self.design
        if design.data.asked == "everyone":
            return [(-total(self.data.log_probability(theta, examples)[0]), None, None)]
        hazard = np.zeros(design.entries.people)
        hazard[self.data.reporters] = -np.log1p(-theta["beta"])
        hazard, effort = hazard[: design.size], total(examples.effort)
        return [(effort, hazard, None), (effort, None, hazard)]


def _choose(model: Model) -> Evidence:
    return ReportEvidence(model) if model.data.by_reporter else GroupedEvidence(model)


def evidence_of(model: Model) -> Evidence:
    return model.once(_choose)
