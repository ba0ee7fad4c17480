"""Which metrics there are, which networks they suit, and what they cost."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import numpy as np

from likelynet.core.errors import UserError, nearest
from likelynet.core.settings import Settings
from likelynet.metrics import definitions, weighted
from likelynet.metrics.ties import NodeSet, TieList

MOST_CATEGORIES = 20


@dataclass(frozen=True)
class Metric:
    name: str
    #: A number, or one for each node.
    compute: Callable[[TieList], Any]
    cost: Literal["linear", "iterative", "quadratic"] = "linear"
    #: Why it has no meaning for this network, if so.
    unsuitable: str = ""
    #: Asked for by name, and so computed at any size.
    requested: bool = False
    note: str = ""
    #: False if it also counts the strengths that a large network leaves out.
    needs_ties: bool = True


def _built_in(frame: NodeSet, requested: bool) -> dict[str, list[Metric]]:
    """The metrics for each name of the setting `metrics`, but for assortativity by attribute."""
    metric = partial(Metric, requested=requested)
    bipartite = frame.rows is not None
    no_triangles = "A bipartite network has no triangles." if bipartite else ""
    one_mode = "" if bipartite else "It needs a bipartite network."
    no_arcs = "" if frame.directed else "It needs a directed network."
    undirected = "Directions are ignored." if frame.directed else ""
    no_sides = "Newman's modularity, which ignores the two sides." if bipartite else undirected
    uneven_sides = "Negative even by chance if the two sides differ in size." * bipartite
    density = metric("connectance" if bipartite else "density", definitions.density)
    single = [
        metric("components", lambda ties: ties.component.max() + 1),
        metric("largest_component", lambda ties: np.bincount(ties.component).max()),
        metric(
            "transitivity",
            lambda ties: ties.undirected.transitivity_undirected(),
            unsuitable=no_triangles,
            note=undirected,
        ),
        metric("degree_assortativity", definitions.degree_assortativity, note=uneven_sides),
        metric("modularity", definitions.modularity, "iterative", note=no_sides),
        metric("mean_path_length", lambda ties: ties.graph.average_path_length(), "quadratic"),
        metric("reciprocity", lambda ties: ties.graph.reciprocity(), unsuitable=no_arcs),
        metric("nodf", definitions.nodf, "quadratic", unsuitable=one_mode),
        metric("betweenness", lambda ties: ties.graph.betweenness(), "quadratic"),
        metric("eigenvector", definitions.eigenvector, "iterative"),
        metric(
            "clustering",
            lambda ties: ties.undirected.transitivity_local_undirected(),
            unsuitable=no_triangles,
        ),
    ]
    degrees = [metric("degree", lambda ties: ties.graph.degree())]
    if frame.directed:
        degrees = [
            metric("in_degree", lambda ties: ties.graph.indegree()),
            metric("out_degree", lambda ties: ties.graph.outdegree()),
        ]
    return {
        "edges": [metric("edges", lambda ties: len(ties.source))],
        "density": [density],
        "connectance": [density],
        "degree": degrees,
    } | {item.name: [item] for item in single}


_OF_WEIGHTS = ("mean_strength", "social_differentiation", "index_correlation")


def _with_weights(frame: NodeSet, known: dict[str, list[Metric]]) -> dict[str, list[Metric]]:
    """The same names for a network of strengths, and three more."""
    requested = known["edges"][0].requested
    needs = "" if frame.weighted else "It needs `ties: strength`."
    more = {
        name: [Metric(name, getattr(weighted, name), "linear", needs, requested, needs_ties=False)]
        for name in _OF_WEIGHTS
    }
    if not frame.weighted:
        return known | more

    def changed(metric: Metric) -> Metric:
        if metric.name.endswith("degree"):
            part = slice(frame.size, None) if metric.name == "in_degree" else slice(frame.size)
            return replace(metric, compute=lambda ties: weighted.degrees(ties)[part])
        if compute := getattr(weighted, metric.name, None):
            cost = "linear" if metric.name == "eigenvector" else metric.cost
            return replace(metric, compute=compute, cost=cost)
        return replace(metric, unsuitable="With `ties: strength`, every pair has a tie.")

    return more | {name: list(map(changed, metrics)) for name, metrics in known.items()}


def _attribute_name(frame: NodeSet, name: str) -> str:
    matches = [known for known in frame.attributes if known.lower() == name.lower()]
    if not matches:
        advice = nearest(name, frame.attributes) if frame.attributes else "The dataset has none."
        raise UserError(f"assortativity_by: there is no node attribute '{name}'. {advice}")
    return name if name in matches else matches[0]


def _assortativity(frame: NodeSet, term: str) -> Metric:
    numeric = None if term in frame.attributes else re.fullmatch(r"numeric\((.+)\)", term)
    name = _attribute_name(frame, numeric[1].strip() if numeric else term)
    texts = frame.attributes[name]
    if numeric:
        try:
            values = np.array([float(text or "nan") for text in texts])
        except ValueError as error:
            raise UserError(f"assortativity_by: {term} needs numbers ({error}).") from error
    else:
        codes = {text: code for code, text in enumerate(sorted(set(texts) - {""}))}
        values = np.array([codes.get(text, np.nan) for text in texts], float)
    unknown = int(np.isnan(values).sum())
    return Metric(
        f"assortativity[{term}]",
        partial((weighted if frame.weighted else definitions).assortativity, values, bool(numeric)),
        note=f"Leaves out the nodes with no known value ({unknown})." if unknown else "",
    )


def _assortativities(frame: NodeSet, terms: list[str] | None) -> list[Metric]:
    if terms is None:
        # The two sides of a bipartite network rarely share an attribute's meaning.
        attributes = frame.attributes if frame.rows is None else {}
        kinds = {name: len(set(values) - {""}) for name, values in attributes.items()}
        most = min(MOST_CATEGORIES, frame.size - 1)
        terms = [name for name, count in kinds.items() if 2 <= count <= most]
    reason = "No node attribute suits it. Name one with `assortativity_by`."
    return [_assortativity(frame, term) for term in terms] or [
        Metric("attribute_assortativity", lambda ties: np.nan, unsuitable=reason)
    ]


def choose(frame: NodeSet, outputs: Settings) -> list[Metric]:
    """The built-in metrics that `outputs` names or, if it names none, those that suit `frame`."""
    requested = "metrics" in outputs
    known = _with_weights(frame, _built_in(frame, requested))
    everything = [*known, "attribute_assortativity"]
    chosen = {}
    for name in outputs.get("metrics", everything):
        if name not in everything:
            raise UserError(f"metrics: there is no metric '{name}'. {nearest(name, everything)}")
        for metric in known.get(name) or _assortativities(frame, outputs.get("assortativity_by")):
            if requested or not metric.unsuitable:
                chosen[metric.name] = metric
    return list(chosen.values())
