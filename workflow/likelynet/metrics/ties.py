"""One network, in the forms that the metrics ask for."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Floats, Ints
from likelynet.data.pairs.batch import total
from likelynet.data.pairs.design import PairDesign
from likelynet.posterior.networks import Faint, Network

if TYPE_CHECKING:
    import igraph


@dataclass(frozen=True)
class NodeSet:
    """What all the networks of one analysis share."""

    labels: tuple[str, ...]
    directed: bool
    #: The number of pairs, or arcs, that could be ties.
    possible: int
    #: Bipartite: the first `rows` nodes are one side.
    rows: int | None = None
    attributes: dict[str, tuple[str, ...]] = field(default_factory=dict)
    #: With `ties: strength`, the measurements. Ties then have weights.
    measured: PairDesign | None = None

    @classmethod
    def of(cls, design: PairDesign, weighted: bool = False) -> Self:
        data, measured = design.data, design if weighted else None
        possible = design.possible_count
        return cls(data.labels, design.directed, possible, data.rows, data.attributes, measured)

    @property
    def weighted(self) -> bool:
        return self.measured is not None

    @cached_property
    def observed(self) -> int:
        """With weights, the number of pairs that were observed."""
        assert self.measured is not None
        stated = self.measured.stated
        silent = (self.possible - stated.possible.sum()) * self.measured.silence_observed
        return int(stated.observed.sum() + silent)

    @property
    def size(self) -> int:
        return len(self.labels)

    @property
    def sides(self) -> list[slice]:
        return [slice(None)] if self.rows is None else [slice(self.rows), slice(self.rows, None)]


@dataclass(frozen=True, eq=False)
class TieList:
    frame: NodeSet
    source: Ints
    target: Ints
    type: Ints
    weight: Floats | None = None
    faint: Faint | None = None
    #: Whether these are the raw data.
    raw: bool = False

    @classmethod
    def of(cls, frame: NodeSet, network: Network) -> Self:
        ends = network.source, network.target
        return cls(frame, *ends, network.type, network.weight, network.faint)

    @classmethod
    def at_face_value(cls, design: PairDesign, weighted: bool = False) -> Self:
        """A tie wherever a measurement is above zero, weighing that over its effort."""
        seen = design.stated.take(design.stated.nonzero)
        weight = total(seen.count) / total(seen.effort) if weighted else None
        frame, types = NodeSet.of(design, weighted), np.ones(len(seen), np.int64)
        return cls(frame, seen.source, seen.target, types, weight, raw=True)

    @property
    def weights(self) -> Floats:
        assert self.weight is not None
        return self.weight

    @property
    def pairs(self) -> int:
        """How many pairs the weights stand for."""
        return self.frame.observed if self.raw else self.frame.possible

    def without_faint(self) -> Self:
        return replace(self, faint=None)

    def take(self, keep: NDArray) -> Self:
        if keep.all():
            return self
        ends = {"source": self.source[keep], "target": self.target[keep]}
        weight = None if self.weight is None else self.weight[keep]
        return replace(self, **ends, type=self.type[keep], weight=weight)

    @cached_property
    def graph(self) -> "igraph.Graph":
        import igraph

        edges = list(zip(self.source.tolist(), self.target.tolist(), strict=True))
        return igraph.Graph(self.frame.size, edges, self.frame.directed)

    @cached_property
    def undirected(self) -> "igraph.Graph":
        """The graph with one edge wherever there is a tie in either direction."""
        return self.graph.as_undirected() if self.frame.directed else self.graph

    @cached_property
    def component(self) -> Ints:
        """Each node's component, directions aside."""
        return np.array(self.graph.connected_components("weak").membership)

    def labelled(self) -> "igraph.Graph":
        """A graph of the caller's own, with the nodes' names and all attributes."""
        graph = self.graph.copy()
        for name, values in self.frame.attributes.items():
            graph.vs[name] = [value or None for value in values]
        graph.vs["name"] = self.frame.labels
        if self.frame.rows is not None:
            graph.vs["type"] = (np.arange(self.frame.size) >= self.frame.rows).tolist()
        graph.es["type"] = self.type.tolist()
        if self.weight is not None:
            graph.es["weight"] = self.weight.tolist()
        return graph
