"""The part of a network that is shown where the whole would be too much."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from likelynet.core.arrays import Floats, Ints
from likelynet.posterior.independent.edges import LEAST_LISTED
from likelynet.report.figures.layout import positions
from likelynet.results.analysis import Analysis

MOST_NODES = 3000
MOST_TIES = 20_000
#: A picture of strengths has at most this many lines for each node.
LINES_A_NODE = 5


def strongest(edges: pd.DataFrame, nodes: int) -> pd.DataFrame:
    """Each node's strongest tie, and the strongest of the rest. The strongest come first."""
    edges = edges.sort_values("strength", ascending=False, kind="stable")
    kept = np.arange(len(edges)) < (LINES_A_NODE - 1) * nodes
    kept[np.unique(edges[["i", "j"]].to_numpy().ravel(), return_index=True)[1] // 2] = True
    return edges[kept]


def outward_order(analysis: Analysis) -> Ints:
    """All nodes: outward from the hub of the largest component, then the other components."""
    size, edges = len(analysis.nodes), analysis.edges
    probability = edges["probability"].to_numpy(float)
    kept = probability >= 0.05
    ends = edges["i"].to_numpy()[kept], edges["j"].to_numpy()[kept]
    graph = coo_array((probability[kept], ends), shape=(size, size)).tocsr()
    component = connected_components(graph, directed=False)[1]
    degree = graph.sum(axis=0) + graph.sum(axis=1)
    order = np.lexsort((-degree, component, -np.bincount(component)[component]))
    reached = breadth_first_order(graph, order[0], directed=False, return_predecessors=False)
    return np.r_[reached, order[len(reached) :]]


def edges_among(analysis: Analysis, nodes: Ints) -> pd.DataFrame:
    """The rows of edges.csv between `nodes`, with `i` and `j` as positions among them."""
    place = np.full(len(analysis.nodes), -1)
    place[nodes] = np.arange(len(nodes))
    i, j = place[analysis.edges["i"]], place[analysis.edges["j"]]
    inside = (i >= 0) & (j >= 0)
    return analysis.edges[inside].assign(i=i[inside], j=j[inside])


@dataclass(frozen=True)
class Drawing:
    """A network that is ready to draw."""

    #: Rows of nodes.csv, whose index is kept.
    nodes: pd.DataFrame
    #: Rows of edges.csv, least probable first; `i` and `j` are positions in `nodes`.
    edges: pd.DataFrame
    points: Floats
    directed: bool
    #: For bipartite data, whether each node is on the second side.
    second_side: np.ndarray | None
    #: Each node's precision, under a model of reporters.
    precision: Floats | None
    #: Sentences that say what was left out.
    omissions: list[str]
    #: Each node's colour, where that shows its community.
    colours: np.ndarray | None = None


def drawing(analysis: Analysis, aspect: float = 1.3, colours: np.ndarray | None = None) -> Drawing:
    size = len(analysis.nodes)
    chosen, omissions = np.arange(size), []
    if size > MOST_NODES:
        chosen = np.sort(outward_order(analysis)[:MOST_NODES])
        omissions.append(
            f"Only {MOST_NODES:,} of the {size:,} nodes are shown, those nearest to the "
            "best-connected one, and only the ties among them."
        )
    if not analysis.ties["silent_pairs_listed"]:
        omissions.append("Pairs with no count are left out, though many of them may be ties.")
    edges = edges_among(analysis, chosen)
    if analysis.weighted:
        edges = edges[(edges["observed"] > 0) | (edges["probability"] > 0.5)]
    else:
        edges = edges[edges["probability"] >= LEAST_LISTED]
    edges = edges.sort_values("probability", kind="stable")
    if len(edges) > MOST_TIES:
        omissions.append(
            f"Only the {MOST_TIES:,} most probable of {len(edges):,} possible ties are shown."
        )
        edges = edges.tail(MOST_TIES)
    weight = edges["probability"].to_numpy(float)
    if len(analysis.type_columns) > 1:  # the weakest kind of tie pulls less
        weight = weight - 0.7 * edges[analysis.type_columns[0]].to_numpy(float)
    pulling = strongest(edges, len(chosen)) if analysis.weighted else edges
    if analysis.weighted:
        weight = np.sqrt(pulling["strength"] / pulling["strength"].max()).to_numpy(float)
    source, target = pulling[["i", "j"]].to_numpy().T
    points = positions(len(chosen), source, target, weight, aspect)
    rows = analysis.ties["rows"]
    precision = None
    if "precision" in analysis.ties["node_means"]:
        precision = analysis.node_values("precision").to_numpy()[chosen]
    return Drawing(
        analysis.nodes.iloc[chosen],
        edges,
        points,
        bool(analysis.ties["directed"]),
        None if rows is None else chosen >= rows,
        None if precision is None or np.isnan(precision).all() else precision,
        omissions,
        None if colours is None else colours[chosen],
    )
