"""All the pairs of a model: some listed, and the silent rest summed on a grid.

A silent pair's term depends on the sum of two node effects. Each effect is spread over six points
of a grid, so that the sum over all pairs is a convolution, and the listed pairs are taken back out.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Floats, distinct, sum_by
from likelynet.core.errors import UserError
from likelynet.core.limits import PAIRS_ONE_BY_ONE
from likelynet.data.pairs.blocks import NodeClasses
from likelynet.data.pairs.design import SMALL
from likelynet.models.parameters.parameter import Theta
from likelynet.models.strength import kernels
from likelynet.models.strength.dyads import Dyads
from likelynet.models.strength.model import StrengthModel

#: What a cell of the grid costs, and a node for each class of nodes, in pairs taken one by one.
_CELL_COST, _NODE_COST = 150, 3
_MOST_CELLS = 50_000
#: With groups, nodes share a class if their sightings are within this ratio.
_SIGHTINGS_RATIO = 1.5
_SUMS = 2 * kernels.ORIGIN + kernels.STEP * np.arange(2 * kernels.POINTS)

#: A value of each pair, from what is expected of it.
Value = Callable[[Dyads, Floats], Floats]


def _classes(model: StrengthModel) -> NodeClasses:
    """Nodes whose silent pairs have the same effort and terms."""
    data = model.design.data
    trials = data.node_trials
    if model.sightings is not None:
        trials = np.ceil(np.log(model.sightings.seen + 0.5) / np.log(_SIGHTINGS_RATIO))
    known = [values[: data.size] for values in (data.respondents, trials) if values is not None]
    return NodeClasses(model.design, model.terms.traits + known)


class StrengthLikelihood:
    def __init__(self, model: StrengthModel) -> None:
        self.model, design = model, model.design
        self.classes = _classes(model)
        stated = design.keys(design.stated.source, design.stated.target)
        self.keys = distinct(np.r_[stated, model.terms.keys])
        #: Whether every pair is listed.
        self.complete = self._one_by_one()
        if self.complete:
            self.keys = design.keys(*design.ends_within(design.compartment))
        self.listed = model.dyads(design.pairs(*np.divmod(self.keys, design.size)))
        self._lay_grid()
        self._lay_rows()

    def _one_by_one(self) -> bool:
        design, classes = self.model.design, self.classes
        every = design.count_within(design.compartment)
        on_grid = _CELL_COST * classes.cell_count + _NODE_COST * len(classes) * design.size
        asked = self.model.settings["likelihood"] == "pairs" or classes.cell_count > _MOST_CELLS
        if asked and every > PAIRS_ONE_BY_ONE:
            raise UserError(
                f"This model would take {every:,} pairs one by one, and the limit is "
                f"{PAIRS_ONE_BY_ONE:,}. It tells {len(classes):,} kinds of node apart: round the "
                "attributes that its `covariates` use, and leave `likelihood` as it is."
            )
        # The grid rounds the sightings of groups, which is not worth it in a small network.
        exact = self.model.sightings is not None and every <= SMALL
        return asked or exact or every <= min(len(self.keys) + on_grid, PAIRS_ONE_BY_ONE)

    def _lay_grid(self) -> None:
        model = self.model
        classes = NodeClasses(model.design, []) if self.complete else self.classes
        self.cells = cells = classes.cells()
        if self.complete:
            self.cells = cells = cells.take(np.zeros(len(cells), bool))
        self.silent = model.dyads(cells.examples, silent=True)
        receivers = len(classes) * model.directed
        self.kinds = classes.of_node
        if model.directed:
            self.kinds = np.r_[classes.of_node, classes.of_node + receivers]
        self.cell_ends = np.column_stack([cells.a, cells.b + receivers])
        self.cell_of = np.full((len(classes) + receivers,) * 2, -1)
        for one, other in self.cell_ends.T, self.cell_ends.T[::-1]:
            self.cell_of[one, other] = np.arange(len(cells))
        #: A known part of each node's place on the grid.
        self.shift = np.zeros(len(self.kinds))
        if model.sightings is not None and not self.complete:
            seen = model.sightings.seen.clip(1e-3)
            typical = classes.total(seen) / classes.size
            self.shift = np.log(seen / typical[classes.of_node])
            first, second = typical[cells.a], typical[cells.b]
            effort = (first + second) * (self.silent.effort > 0)
            offset = model.sightings.offset(first, second)
            self.silent = replace(self.silent, effort=effort, offset=offset)

    def _lay_rows(self) -> None:
        """A row for each listed pair, and in a directed network for each node with itself."""
        model, listed = self.model, self.listed
        if model.directed and not self.complete:
            nodes = np.arange(model.design.size)
            stated = np.divmod(self.keys, len(nodes))
            listed = model.dyads(model.design.pairs(*(np.r_[end, nodes] for end in stated)))
        self.rows, self.ends = listed, np.column_stack(model.ends(listed))
        cell = self.cell_of[self.kinds[self.ends[:, 0]], self.kinds[self.ends[:, 1]]]
        #: The rows that the grid has counted, and as what.
        self.on_grid = np.flatnonzero(cell >= 0)
        counted = self.silent.take(cell[self.on_grid])
        offset = counted.offset + self.shift[self.ends[self.on_grid]].sum(1)
        ends = listed.source[self.on_grid], listed.target[self.on_grid]
        self.counted = replace(counted, source=ends[0], target=ends[1], offset=offset)
        self._table = table = np.zeros((len(listed), kernels.COLUMNS))
        table[:, kernels.VALUE] = listed.events
        table[:, kernels.EFFORT] = model.measure.at_risk(listed)
        table[self.on_grid, kernels.GRID_EFFORT] = counted.effort
        table[self.on_grid, kernels.ALIKE] = (
            (table[self.on_grid, kernels.EFFORT] == counted.effort)
            & (listed.offset[self.on_grid] == offset)
            & (listed.features[self.on_grid] == counted.features).all(1)
        )
        worth = model.worth(self.silent)
        self.silent_effort = self.silent.effort * worth
        table[:, [kernels.VALUE, kernels.EFFORT]] *= model.worth(listed)[:, None]
        table[self.on_grid, kernels.GRID_EFFORT] *= worth[cell[self.on_grid]]
        self._cell = cell
        self._grid_scale = np.zeros(len(listed))
        self._grid_scale[self.on_grid] = np.exp(self.shift[self.ends[self.on_grid]].sum(1))

    def scaled(self, linear: Floats) -> tuple[Floats, Floats]:
        """The kernels' table of rows, and each cell's scale, at these linear numbers."""
        rows, cells = (
            np.exp(linear[0] + dyads.offset + dyads.features @ linear[1:])
            for dyads in (self.rows, self.silent)
        )
        table = self._table.copy()
        table[:, kernels.SCALE] = rows
        table[:, kernels.GRID_SCALE] = np.append(cells, 0)[self._cell] * self._grid_scale
        return table, cells

    def masses(self, effects: Floats) -> Floats:
        spread = kernels.spread(effects + self.shift, self.kinds, len(self.cell_of))
        return kernels.pair_masses(*spread, self.cell_ends)

    def _by_effect(self, rows: NDArray | slice, values: Floats) -> Floats:
        return sum_by(self.ends[rows].ravel(), np.repeat(values, 2), len(self.kinds))

    def silent_sums(self, theta: Theta, value: Value) -> Floats:
        """For each node effect, the sum of a value over its pairs that are not listed."""
        model = self.model
        if self.complete:
            return np.zeros(len(self.kinds))
        linear, places = model.linear(theta), model.effects(theta) + self.shift
        tabled = self.silent.take(np.repeat(np.arange(len(self.silent)), len(_SUMS)))
        log = linear[0] + tabled.offset + tabled.features @ linear[1:]
        table = value(tabled, np.exp(log + np.tile(_SUMS, len(self.silent))))
        sums = kernels.node_sums(table.reshape(-1, len(_SUMS)), places, self.kinds, self.cell_of)
        counted = value(self.counted, model.expected(theta, self.counted))
        return np.maximum(sums - self._by_effect(self.on_grid, counted), 0)

    def node_sums(self, theta: Theta, value: Value) -> Floats:
        """The same over all its possible pairs."""
        listed = value(self.rows, self.model.expected(theta, self.rows)) * self.rows.possible
        return self.silent_sums(theta, value) + self._by_effect(slice(None), listed)


def likelihood_of(model: StrengthModel) -> StrengthLikelihood:
    return model.once(StrengthLikelihood)
