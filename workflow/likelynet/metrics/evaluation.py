"""Run metrics over the sampled networks, and lay the results out as two tables."""

import random
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, evenly
from likelynet.core.settings import Settings
from likelynet.metrics import budget
from likelynet.metrics.catalogue import Metric
from likelynet.metrics.ties import NodeSet, TieList
from likelynet.metrics.uncertainty import summarise, top_probability
from likelynet.posterior.networks import Networks

_SUMMARY = ("metric", "min_type", "mean", "sd", "lower", "upper", "face_value")
NETWORK_COLUMNS = (*_SUMMARY, "networks", "undefined", "note")
NODE_COLUMNS = ("node", *_SUMMARY, "top_k", "top_probability", "networks", "undefined")


@dataclass
class MetricTable:
    names: tuple[str, ...]
    blocks: list[dict[str, Any]] = field(default_factory=list)

    def add(self, length: int, **cells: Any) -> None:
        """Add rows. A cell is an array or one value for all; a missing one is undefined."""
        self.blocks.append(
            {name: np.broadcast_to(_array(cells.get(name, np.nan)), length) for name in self.names}
        )

    def columns(self) -> dict[str, Any]:
        return {
            name: np.concatenate([block[name] for block in self.blocks] or [[]])
            for name in self.names
        }


def _array(cells: Any) -> Any:
    # NumPy's own strings would give every row the room of the longest.
    return np.array(cells, object) if isinstance(cells, str | tuple) else cells


@contextmanager
def seeded_igraph(seed: int) -> Iterator[None]:
    import igraph

    igraph.set_random_number_generator(random.Random(seed))
    try:
        yield
    finally:
        igraph.set_random_number_generator(random)


def _value(metric: Metric, ties: TieList) -> Floats:
    value = np.asarray(metric.compute(ties), float)
    return np.where(np.isfinite(value), value, np.nan)


def _sample(
    plan: list[tuple[Metric, set[int]]], frame: NodeSet, networks: Networks, min_type: int
) -> list[list[Floats]]:
    """Each metric's values. One graph is alive at a time, and serves all the metrics."""
    values: list[list[Floats]] = [[] for _ in plan]
    for index in sorted(set().union(*(used for _, used in plan))):
        whole = networks[index]
        ties = TieList.of(frame, whole).take(whole.type >= min_type)
        for (metric, used), found in zip(plan, values, strict=True):
            if index in used:
                found.append(_value(metric, ties))
    return values


def _left_out(networks: Networks) -> str:
    if "faint_sums" not in networks.arrays:
        return ""
    faint = networks.arrays["faint_sums"].sum(dtype=float) / 2
    share = faint / (faint + networks.arrays["weight"].sum(dtype=float))
    return f"Leaves out the weakest ties, which hold {share:.1%} of all strength."


def evaluate(
    metrics: Sequence[Metric],
    networks: Networks,
    face_value: TieList,
    min_types: Sequence[int],
    outputs: Settings,
    seed: int,
) -> tuple[MetricTable, MetricTable]:
    """The tables of network metrics and of node metrics."""
    whole, per_node = MetricTable(NETWORK_COLUMNS), MetricTable(NODE_COLUMNS)
    frame, top_k = face_value.frame, outputs["top_k"]
    edges = len(networks.arrays["type"]) / len(networks)
    plan, skipped, partial = [], {}, _left_out(networks)
    for metric in metrics:
        if reason := budget.reason_to_skip(metric, frame.size, edges):
            skipped[metric.name] = reason
            continue
        count = outputs.get("metric_networks") or budget.affordable(metric, frame.size, edges)
        plan.append((metric, set(evenly(min(count, len(networks)), len(networks)).tolist())))

    for min_type in min_types:
        with seeded_igraph(seed):
            sampled = _sample(plan, frame, networks, min_type)
            # The raw data do not tell a strong tie from a weak one.
            faces = [_value(m, face_value) if min_type == 1 else np.nan for m, _ in plan]
        for (metric, used), found, face in zip(plan, sampled, faces, strict=True):
            *rows, face = np.broadcast_arrays(*found, face)
            values = np.array(rows).reshape(len(used), -1)
            cells = {"metric": metric.name, "min_type": min_type, "networks": len(used)}
            cells |= {"face_value": face, **summarise(values)}
            if face.ndim:
                top = np.concatenate([top_probability(values[:, s], top_k) for s in frame.sides])
                per_node.add(
                    frame.size, node=frame.labels, top_k=top_k, top_probability=top, **cells
                )
            else:
                whole.add(1, note=f"{metric.note} {partial * metric.needs_ties}".strip(), **cells)
    for name, reason in skipped.items():
        whole.add(1, metric=name, min_type=1, networks=0, undefined=0, note=reason)
    return whole, per_node
