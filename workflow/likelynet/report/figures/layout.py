"""Where the nodes of a network go in a picture."""

import math
import random

import igraph
import numpy as np

from likelynet.core.arrays import Floats, Ints

_RING_UP_TO = 16
_EXACT_UP_TO = 60
_NEAR_FORCES_FROM = 1000


def _component_layout(graph: igraph.Graph) -> Floats:
    """Positions that start from 0 on both axes, with about one unit of area for each node."""
    size = graph.vcount()
    if size <= 3:
        return np.array([(0, 0), (1.2, 0), (0.6, 1.0)][:size], float)
    if size <= _EXACT_UP_TO:
        layout = graph.layout_kamada_kawai(weights=[1.5 - 0.5 * w for w in graph.es["weight"]])
    else:
        layout = graph.layout_fruchterman_reingold(
            weights="weight", niter=300, grid=size >= _NEAR_FORCES_FROM
        )
    points = np.array(layout.coords)
    points -= np.median(points, axis=0)
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T  # the long way across
    if size <= _RING_UP_TO and graph.density() > 0.6:
        # On a ring, no line passes under a node that is not one of its ends.
        angle = np.arctan2(points[:, 1], points[:, 0]).argsort().argsort() + 0.5
        points = np.column_stack([np.cos(angle * math.tau / size), np.sin(angle * math.tau / size)])
    elif size > _EXACT_UP_TO:
        radius = np.hypot(*points.T)
        # Chains of pendant nodes would otherwise squeeze the core into a dot.
        even = np.sqrt((radius.argsort().argsort() + 1) / size) * np.quantile(radius, 0.9)
        points *= ((0.25 * radius + 0.75 * even) / np.maximum(radius, 1e-9))[:, None]
    points -= points.min(axis=0)
    return points * 1.3 * math.sqrt(size) / max(points.max(), 1e-9)


def _pack(parts: list[Floats], aspect: float) -> list[Floats]:
    """Put the parts, largest first, on shelves: beside the largest, then below it."""
    gap = 1.1
    boxes = [part.max(axis=0) + gap for part in parts]
    area = sum(box.prod() for box in boxes)
    right = max(math.sqrt(area * aspect), boxes[0][0])
    left, floor = boxes[0]
    placed = [parts[0]]
    x, y, shelf = left, 0.0, 0.0
    for part, (width, height) in zip(parts[1:], boxes[1:], strict=True):
        if x + width > right and x > left:
            x, y, shelf = left, y + shelf, 0.0
        if left and y >= floor:
            x = left = 0.0
        placed.append(part + np.array([x, y]))
        x, shelf = x + width, max(shelf, height)
    return placed


def positions(size: int, source: Ints, target: Ints, weight: Floats, aspect: float = 1.2) -> Floats:
    """A point for each node, the same every time. `weight` is above 0, up to 1."""
    graph = igraph.Graph(size, np.column_stack([source, target]).tolist())
    graph.es["weight"] = weight.tolist()
    graph.simplify(combine_edges="max")
    members = sorted(graph.connected_components(), key=len, reverse=True)
    igraph.set_random_number_generator(random.Random(0))
    try:
        parts = [_component_layout(graph.induced_subgraph(nodes)) for nodes in members]
    finally:
        igraph.set_random_number_generator(random)
    points = np.empty((size, 2))
    points[np.concatenate(members)] = np.concatenate(_pack(parts, aspect))
    return points * [1, -1]
