"""network.graphml: the nodes and the pairs that may be ties, with what is known of each."""

import csv
import math
import re
from array import array
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from likelynet.core.arrays import Floats
from likelynet.core.tables import from_text
from likelynet.metrics.ties import NodeSet
from likelynet.posterior.independent.edges import LEAST_LISTED
from likelynet.results.exports.graphml import Kind, write_graphml

#: igraph, Gephi or networkx gives these a meaning of its own.
_RESERVED = {"id", "name", "label", "type", "x", "y", "z", "r", "g", "b", "size", "color"}
_PLAIN_INTEGER = re.compile(r"0|-?[1-9]\d{0,14}", re.ASCII)

Columns = dict[str, tuple[Kind, Sequence[Any]]]


def _rows(path: Path) -> Iterator[list[str]]:
    with path.open(newline="", encoding="utf-8") as stream:
        yield from csv.reader(stream)


def _number(cell: str) -> float:
    return float(cell) if cell else math.nan


def _prints_back(text: str) -> bool:
    try:
        return math.isfinite(float(text)) and f"{float(text):.15g}" == text
    except ValueError:
        return False


def _typed(texts: Sequence[str]) -> tuple[Kind, Sequence[Any]]:
    """Numbers, if that loses nothing of how they were typed: `007` stays text."""
    known = set(texts) - {""}
    if not known or not all(map(_prints_back, known)):
        return "string", texts
    whole = all(map(_PLAIN_INTEGER.fullmatch, known))
    return "long" if whole else "double", list(map(_number, texts))


def _node_columns(path: Path, frame: NodeSet, metrics: Mapping[str, Floats]) -> Columns:
    header, *rows = _rows(path)
    columns: Columns = {"name": ("string", frame.labels), "label": ("string", frame.labels)}
    if frame.rows is not None:
        columns["type"] = "boolean", [node >= frame.rows for node in range(frame.size)]
    for index in range(1 + len(frame.attributes), len(header)):
        cells = [row[index] for row in rows]
        text = header[index] == "side"
        columns[header[index]] = ("string", cells) if text else ("double", [*map(_number, cells)])
    columns |= {f"mean_{name}": ("double", means.tolist()) for name, means in metrics.items()}
    for name, texts in frame.attributes.items():
        # Gephi does not tell names apart by their case.
        while name.lower() in _RESERVED | {taken.lower() for taken in columns}:
            name = f"attribute_{name}"
        columns[name] = _typed(texts)
    return columns


def _edges(path: Path, labels: Sequence[str]) -> tuple[list[tuple[int, int]], Columns]:
    node = {label: index for index, label in enumerate(labels)}
    rows = _rows(path)
    header = next(rows)
    numbers = {name: array("d") for name in header if name not in ("source", "target", "status")}
    ends, status = [], []
    for cells in rows:
        row = dict(zip(header, cells, strict=True))
        likely = _number(row.get("strength", "")) > 0 or _number(row["probability"]) >= LEAST_LISTED
        if likely or _number(row["observed"]) > 0:
            ends.append((node[from_text(row["source"])], node[from_text(row["target"])]))
            status.append(row["status"])
            for name, values in numbers.items():
                values.append(_number(row[name]))
    # Gephi draws and lays out by `weight`.
    numbers["weight"] = numbers.get("strength", numbers["probability"])
    columns: Columns = {name: ("double", values) for name, values in numbers.items()}
    return ends, columns | {"status": ("string", status)}


def write_network(folder: Path, frame: NodeSet, node_metrics: Mapping[str, Floats]) -> None:
    """Join a folder's nodes.csv and edges.csv, and the means of the node metrics."""
    nodes = _node_columns(folder / "nodes.csv", frame, node_metrics)
    ends, edges = _edges(folder / "edges.csv", frame.labels)
    write_graphml(folder / "network.graphml", frame.labels, ends, frame.directed, nodes, edges)
