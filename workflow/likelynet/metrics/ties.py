"""One network, in the forms that the metrics ask for."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Ints
from likelynet.data.pairs.design import PairDesign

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

    @classmethod
    def of(cls, design: PairDesign) -> Self:
        data = design.data
        return cls(data.labels, design.directed, design.possible_count, data.rows, data.attributes)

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

    @classmethod
    def at_face_value(cls, design: PairDesign) -> Self:
        """The raw data as a network: a tie wherever a measurement is above zero."""
        seen = design.stated.take(design.stated.nonzero)
        return cls(NodeSet.of(design), seen.source, seen.target, np.ones(len(seen), np.int64))

    def take(self, keep: NDArray) -> Self:
        if keep.all():
            return self
        return replace(
            self, source=self.source[keep], target=self.target[keep], type=self.type[keep]
        )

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
        """A graph of the caller's own, with the nodes' names and attributes and the edge types."""
        graph = self.graph.copy()
        for name, values in self.frame.attributes.items():
            graph.vs[name] = [value or None for value in values]
        graph.vs["name"] = self.frame.labels
        if self.frame.rows is not None:
            graph.vs["type"] = (np.arange(self.frame.size) >= self.frame.rows).tolist()
        graph.es["type"] = self.type.tolist()
        return graph
