"""Silent pairs in bulk. Nodes that a model cannot tell apart are a kind; two kinds are a cell."""

from functools import cached_property

import numpy as np

from likelynet.core.arrays import (
    Bools,
    Floats,
    Ints,
    classify,
    distinct,
    locate,
    pairs_within,
    ranges,
    sum_by,
)
from likelynet.core.errors import UserError
from likelynet.data.pairs.batch import PairBatch
from likelynet.data.pairs.design import PairDesign

MAX_PROPOSALS = 40_000_000


class NodeClasses:
    """The nodes, grouped by side, compartment and `traits`."""

    def __init__(self, design: PairDesign, traits: list[np.ndarray]) -> None:
        self.design = design
        self.first, self.of_node = classify(design.size, [design.side, design.compartment, *traits])
        self.size = np.bincount(self.of_node)
        self.members = np.argsort(self.of_node, kind="stable")
        self.start = np.cumsum(self.size) - self.size

    def __len__(self) -> int:
        return len(self.size)

    @property
    def cell_count(self) -> int:
        """An upper bound, known before any cell is made."""
        kinds = np.unique(self.design.compartment[self.first], return_counts=True)[1]
        return int(kinds @ kinds if self.design.directed else kinds @ (kinds + 1) // 2)

    def cells(self) -> "PairBlocks":
        design = self.design
        bipartite = design.data.rows is not None
        side = design.side[self.first] if bipartite else None
        a, b = pairs_within(design.compartment[self.first], side)
        if design.directed:
            a, b = np.r_[a, b], np.r_[b, a]
        own = np.flatnonzero((self.size > 1) & (not bipartite))
        return PairBlocks(self, np.sort(np.r_[a, own] * len(self) + np.r_[b, own]))

    def total(self, weights: Floats) -> Floats:
        return sum_by(self.of_node, weights, len(self))

    def pick(self, kind: Ints, weights: Floats | None, rng: np.random.Generator) -> Ints:
        """A node of each given kind, drawn in proportion to `weights`."""
        start, size, uniform = self.start[kind], self.size[kind], rng.random(len(kind))
        if weights is None:
            return self.members[start + (uniform * size).astype(np.int64)]
        edges = np.r_[0, np.cumsum(weights[self.members])]
        point = edges[start] + uniform * (edges[start + size] - edges[start])
        order, position = np.argsort(point), np.empty(len(point), np.int64)
        position[order] = np.searchsorted(edges, point[order], side="right") - 1  # faster in order
        return self.members[np.minimum(position, start + size - 1)]


class PairBlocks:
    """All the pairs from kind `a` to kind `b`, for each cell, stated pairs included."""

    def __init__(self, kinds: NodeClasses, codes: Ints) -> None:
        self.kinds, self.codes = kinds, codes
        self.design = kinds.design
        self.a, self.b = np.divmod(codes, len(kinds))
        self.own = self.a == self.b
        #: Ordered draws of two nodes meet each undirected pair within one kind twice.
        self.share = np.where(self.own & (not self.design.directed), 0.5, 1.0)
        self.size = kinds.size[self.a] * (kinds.size[self.b] - self.own) * self.share

    def __len__(self) -> int:
        return len(self.codes)

    def take(self, keep: Bools) -> "PairBlocks":
        return PairBlocks(self.kinds, self.codes[keep])

    @cached_property
    def examples(self) -> PairBatch:
        """A silent pair for each cell."""
        kinds = self.kinds
        second = kinds.members[kinds.start[self.b] + self.own]
        return self.design.pairs(kinds.first[self.a], second, silent=True)

    def find(self, source: Ints, target: Ints) -> tuple[Ints, Bools]:
        """Each pair's cell, and whether it is in any."""
        a, b = self.design.oriented(self.kinds.of_node[source], self.kinds.of_node[target])
        return locate(self.codes, a * len(self.kinds) + b)

    def keys(self) -> Ints:
        """Every pair of every cell."""
        kinds = self.kinds
        cell, first = ranges(kinds.start[self.a], kinds.size[self.a])
        row, second = ranges(kinds.start[self.b][cell], kinds.size[self.b][cell])
        source, target = kinds.members[first[row]], kinds.members[second]
        return distinct(self.design.keys(source, target)[source != target])

    def propose(
        self,
        hazard: Floats,
        rng: np.random.Generator,
        source_weights: Floats | None = None,
        target_weights: Floats | None = None,
    ) -> Ints:
        """Keys, with repeats, of Poisson hits on the pairs.

        Pair (i, j) of cell c is hit at the rate hazard[c] * source_weights[i] * target_weights[j],
        so at least once with probability 1 - exp(-rate), whatever happens to the other pairs.
        """
        kinds = self.kinds
        sources, targets = (
            kinds.size if weights is None else kinds.total(weights)
            for weights in (source_weights, target_weights)
        )
        expected = hazard * self.share * sources[self.a] * targets[self.b]
        if not expected.sum() <= MAX_PROPOSALS:
            raise UserError(
                f"A draw of this model has some {expected.sum():.1e} ties or false reports among "
                "the pairs that were never seen, which is too many to sample. The network is not "
                "sparse under it: bound its density with `bounds`, or mark impossible pairs."
            )
        cell = np.repeat(np.arange(len(self)), rng.poisson(expected))
        source = kinds.pick(self.a[cell], source_weights, rng)
        target = kinds.pick(self.b[cell], target_weights, rng)
        return self.design.keys(source, target)[source != target]


class PairPartition:
    """Every pair in reach, as `explicit` ones and the silent remainder of `cells`."""

    def __init__(self, design: PairDesign, cells: PairBlocks, spelt_out: Bools) -> None:
        self.design = design
        self.cells = cells.take(~spelt_out)
        self.explicit = design.stated
        self.keys = design.keys(self.explicit.source, self.explicit.target)
        if spelt_out.any():
            self.keys = distinct(np.r_[self.keys, cells.take(spelt_out).keys()])
            self.explicit = design.pairs(*np.divmod(self.keys, design.size))
        self.cell_of, self.in_cell = self.cells.find(self.explicit.source, self.explicit.target)
        taken = np.bincount(self.cell_of[self.in_cell], minlength=len(self.cells))
        #: The number of silent pairs in each cell.
        self.remaining = self.cells.size - taken

    def silent_pairs(self, keys: Ints) -> PairBatch:
        """The distinct pairs of `keys`, less the explicit ones."""
        keys = distinct(keys)
        source, target = np.divmod(keys[~locate(self.keys, keys)[1]], self.design.size)
        return self.design.pairs(source, target, silent=True)

    def node_totals(self, of_explicit: Floats, of_cells: Floats) -> tuple[Floats, Floats]:
        """A value of every pair, summed for each node as source and as target.

        Only the sum of the two has a meaning in an undirected network.
        """
        cells, kinds, size = self.cells, self.cells.kinds, self.design.size
        each = of_cells * cells.share
        outward = sum_by(cells.a, each * (kinds.size[cells.b] - cells.own), len(kinds))
        inward = sum_by(cells.b, each * (kinds.size[cells.a] - cells.own), len(kinds))
        excess = of_explicit - np.append(of_cells, 0)[np.where(self.in_cell, self.cell_of, -1)]
        return (
            outward[kinds.of_node] + sum_by(self.explicit.source, excess, size),
            inward[kinds.of_node] + sum_by(self.explicit.target, excess, size),
        )
