"""GraphML, GML and Pajek, through igraph."""

import html
import re
import tempfile
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from likelynet.core import limits
from likelynet.readers import words
from likelynet.readers.files.text import Text
from likelynet.readers.formats import edgelist
from likelynet.readers.reading import Reading
from likelynet.readers.request import Request
from likelynet.readers.tables import labels
from likelynet.readers.tables.table import Table

_SIGNS = {
    "graphml": re.compile(r"\A\s*<.*<(\w+:)?graphml\b|\A\s*<graphml\b", re.DOTALL),
    "pajek": re.compile(r"^\s*\*vertices\s+\d", re.IGNORECASE | re.MULTILINE),
    "gml": re.compile(r"(^|\s)graph\s*\["),
}
_PAJEK_SECTION = re.compile(r"^[ \t]*(?=\*)", re.MULTILINE)
_DRAWING = {"x", "y", "z", "shape", "color", "graphics", "id"}


def kind(lines: list[str]) -> str | None:
    opening = "\n".join(line[:500] for line in lines[:30])
    return next((name for name, sign in _SIGNS.items() if sign.search(opening)), None)


def _pajek(content: str, request: Request) -> str:
    """igraph makes a file directed or not by its last section, even an empty one."""
    kept, kinds = [], set()
    for section in _PAJEK_SECTION.split(content):
        heading, _, rows = section.partition("\n")
        if size := re.match(r"\*vertices\s+(\d{1,18})", heading, re.IGNORECASE):
            limits.require(int(size[1]), limits.NODES, "nodes", request.file)
        ties = re.match(r"\*(arcs|edges|matrix)", heading.lower())
        if ties and not rows.strip():
            continue
        kinds |= {ties[1]} if ties else set()
        kept.append(section)
    if len(kinds) > 1:
        raise request.error("it has both arcs and undirected edges. Write each edge as two arcs.")
    return "".join(kept).rstrip() + "\n"


def _graphml(text: Text) -> bytes:
    request = text.request
    content = "".join(text.lines())
    if "<!ENTITY" in content:
        raise request.error("it defines XML entities, which are not read.")
    default = "true" if re.search(r"edgedefault=.directed", content) else "false"
    if set(re.findall(r"\sdirected=.(true|false)", content)) - {default}:
        raise request.error("it has both directed and undirected edges. Write them all as arcs.")
    return re.sub(r"\A\s*<\?xml[^>]*\?>", "", content).encode()


def _load(text: Text, name: str) -> Any:
    import igraph

    request = text.request
    limits.require(text.size, limits.GRAPH_BYTES, "bytes for a graph file", request.file)
    if name == "graphml":
        content = _graphml(text)
    else:
        source = "".join(text.lines())
        content = (_pajek(source, request) if name == "pajek" else source).encode()
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about drawing attributes.
        path = Path(folder, "graph")
        path.write_bytes(content)
        try:
            return igraph.Graph.Read(str(path), format=name)
        except (igraph.InternalError, ValueError, OverflowError) as error:
            cause = re.sub(r"^Error at \S+ ", "", str(error))
            raise request.error(f"it is not valid {name} ({cause}).") from error


def _texts(values: list[Any], name: str) -> list[str]:
    def text(value: Any) -> str:
        if value is None or value != value:
            return ""
        if isinstance(value, float):
            return str(int(value)) if value.is_integer() else repr(value)
        # igraph leaves GML's entities for accented letters as they are.
        unescaped = html.unescape(str(value)) if name == "gml" else str(value)
        return words.clean(unescaped.replace("\n", " "))

    return list(map(text, values))


def _labels(attributes: dict[str, list[str]], size: int, request: Request) -> list[str]:
    for name in ("name", "label", "id"):
        values = attributes.get(name, [""])
        if "" not in values and len(set(map(words.plain, values))) == size:
            request.note(f"The nodes' labels are their attribute '{name}'.")
            return attributes.pop(name)
    request.note("The nodes have no distinct labels, so they were numbered from 1.")
    return labels.numbered(size)


def _second_side(graph: Any, attributes: dict[str, list[str]], request: Request) -> np.ndarray:
    for name in ("type", "bipartite"):
        if len(values := sorted(set(attributes.get(name, ())))) == 2:
            return np.array(attributes[name]) == values[1]
    is_bipartite, side = graph.is_bipartite(return_types=True)
    if not is_bipartite or not graph.is_connected("weak"):
        raise request.error("`bipartite` needs a node attribute 'type' that gives the two sides.")
    return np.array(side)


def _split(reading: Reading, side: np.ndarray, request: Request) -> Reading:
    if (within := side[reading.source] == side[reading.target]).any():
        line = int(reading.lines[within.argmax()])
        raise request.error("it joins two nodes of one side, so it is not bipartite.", line)
    order = np.argsort(side, kind="stable")
    reading = reading.reordered(order)
    return replace(reading, ordered=False, rows=int((~side).sum()))


def read(text: Text) -> Reading:
    request, name = text.request, kind(text.start())
    if name is None:
        raise request.error("it is not GraphML, GML or Pajek. Check `format`.")
    graph = _load(text, name)
    limits.require(graph.vcount(), limits.NODES, "nodes", request.file)
    attributes = {key: _texts(graph.vs[key], name) for key in graph.vs.attributes()}
    names = _labels(attributes, graph.vcount(), request)
    kept = [key for key in graph.es.attributes() if key.lower() not in {"source", "target", "id"}]
    ends = [[names[node] for node in side] for side in zip(*graph.get_edgelist(), strict=True)]
    if not ends:
        raise request.error("the graph has no edges.")
    columns = [*ends, *(_texts(graph.es[key], name) for key in kept)]
    if name == "pajek" and "weight" in kept:  # Pajek's own default.
        columns[2 + kept.index("weight")] = [w or "1" for w in columns[2 + kept.index("weight")]]
    rows = [["source", "target", *kept], *map(list, zip(*columns, strict=True))]
    settings = request.settings | {"bipartite": False, "header": "present", "skip": 0}
    if request["count"] is None and not words.COUNT.intersection(map(words.key, kept)):
        settings["count"] = "none"
    known = frozenset(filter(labels.looks_missing, names))
    edges = replace(request, settings=settings, unit="edge", known=known)
    reading = edgelist.read(Table(edges, lambda: enumerate(rows), None))
    index = {words.plain(label): node for node, label in enumerate(names)}
    index |= {label: node for node, label in enumerate(names)}
    position = np.array([index[label] for label in reading.labels], np.int64)
    reading = replace(
        reading.renumbered(position, names),
        ordered=graph.is_directed(),
        has_order=True,
        attributes={key: values for key, values in attributes.items() if key not in _DRAWING},
    )
    request.unit, request.self_ties = edges.unit, edges.self_ties
    if request["bipartite"] or (name == "pajek" and "type" in attributes):
        return _split(reading, _second_side(graph, attributes, request), request)
    return reading
