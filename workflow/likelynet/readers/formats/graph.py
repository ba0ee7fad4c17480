"""Files that hold a graph: GraphML and GML through igraph, Pajek, and R's networks."""

import html
import re
import tempfile
import warnings
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from likelynet.core import limits
from likelynet.readers import words
from likelynet.readers.files import parts
from likelynet.readers.files.parts import Network
from likelynet.readers.files.text import Text
from likelynet.readers.formats import edgelist, pajek
from likelynet.readers.reading import Reading
from likelynet.readers.request import Request
from likelynet.readers.tables import labels
from likelynet.readers.tables.table import Table

_SIGNS = {
    "graphml": re.compile(r"\A\s*<.*<(\w+:)?graphml\b|\A\s*<graphml\b", re.DOTALL),
    "pajek": re.compile(r"^\s*\*vertices\s+\d|\A\s*\*network\b", re.IGNORECASE | re.MULTILINE),
    "gml": re.compile(r"(^|\s)graph\s*\["),
}
_DRAWING = {"x", "y", "z", "shape", "color", "graphics", "id"}
_KEY = re.compile(r"<(?:\w+:)?key\b[^>]*>")
_GML_GRAPH = re.compile(r"^(?=graph\s*\[)", re.MULTILINE)


def kind(lines: list[str]) -> str | None:
    opening = "\n".join([line[:500] for line in lines if line[0] != "%"][:30])
    return next((name for name, sign in _SIGNS.items() if sign.search(opening)), None)


def _tidied(content: str, request: Request) -> str:
    """One graph, and one key for each attribute: networkx writes a key for each type of value."""
    try:
        root = ElementTree.fromstring(content)
    except ElementTree.ParseError as error:
        raise request.error(f"it is not valid graphml ({error}).") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    first: dict[tuple[str | None, ...], ElementTree.Element] = {}
    merged = {}
    for key in root.findall("key"):
        kept = first.setdefault((key.get("for"), key.get("attr.name", key.get("id"))), key)
        if kept is not key:
            kept.set("attr.type", "string")
            merged[key.get("id", "")] = kept.get("id", "")
            root.remove(key)
    for data in root.iter("data"):
        data.set("key", merged.get(data.get("key", ""), data.get("key", "")))
    graphs: dict[str, ElementTree.Element] = {}
    for number, graph in enumerate(root.findall("graph"), 1):
        name = graph.get("id", "")
        graphs[name if name and name not in graphs else f"graph {number}"] = graph
        root.remove(graph)
    if graphs:
        root.append(graphs[parts.choose(request, dict.fromkeys(graphs, ""))])
    return ElementTree.tostring(root, encoding="unicode")


def _graphml(content: str, request: Request) -> str:
    if "<!ENTITY" in content:
        raise request.error("it defines XML entities, which are not read.")
    content = re.sub(r"\A\s*<\?xml[^>]*\?>", "", content)
    names = re.findall(r"attr\.name=(\S+)", " ".join(_KEY.findall(content)))
    if len(set(names)) < len(names) or len(re.findall(r"<(?:\w+:)?graph[\s>]", content)) > 1:
        content = _tidied(content, request)
    default = "true" if re.search(r"edgedefault=.directed", content) else "false"
    if set(re.findall(r"\sdirected=.(true|false)", content)) - {default}:
        raise request.error("it has both directed and undirected edges. Write them all as arcs.")
    return content


def _gml(content: str, request: Request) -> str:
    graphs = _GML_GRAPH.split(content)[1:]
    if len(graphs) < 2:
        return content
    named = dict(zip(labels.numbered(len(graphs), "graph "), graphs, strict=True))
    return named[parts.choose(request, dict.fromkeys(named, ""))]


def _load(content: str, name: str, request: Request) -> Any:
    import igraph

    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about drawing attributes.
        path = Path(folder, "graph")
        path.write_bytes(content.encode())
        try:
            return igraph.Graph.Read(str(path), format=name)
        except (igraph.InternalError, ValueError, OverflowError) as error:
            cause = re.sub(r"^Error at \S+ ", "", str(error))
            raise request.error(f"it is not valid {name} ({cause}).") from error


def _texts(items: Any, name: str) -> dict[str, list[str]]:
    def text(value: Any) -> str:
        if not isinstance(value, str):
            return parts.text_of(value)
        # igraph leaves GML's entities for accented letters as they are.
        return words.clean((html.unescape(value) if name == "gml" else value).replace("\n", " "))

    return {key: list(map(text, items[key])) for key in items.attributes()}


def parse(text: Text) -> Network:
    request, name = text.request, kind(text.start())
    if name is None:
        raise request.error("it is not GraphML, GML or Pajek. Check `format`.")
    limits.require(text.size, limits.GRAPH_BYTES, "bytes for a graph file", request.file)
    if name == "pajek":
        return pajek.read(text)
    content = (_graphml if name == "graphml" else _gml)("".join(text.lines()), request)
    graph = _load(content, name, request)
    source, target = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2).T.tolist()
    nodes, edges = _texts(graph.vs, name), _texts(graph.es, name)
    return Network(graph.vcount(), source, target, graph.is_directed(), nodes, edges)


def _labels(network: Network, request: Request) -> tuple[str | None, list[str]]:
    """The attribute that labels the nodes, and the labels."""
    for name in ("name", "label", "id"):
        values = list(map(words.clean, network.nodes.get(name, [""])))
        if "" not in values and len(set(map(words.plain, values))) == network.size:
            request.note(f"The nodes' labels are their attribute '{name}'.")
            return name, values
    request.note("The nodes have no distinct labels, so they were numbered from 1.")
    return None, labels.numbered(network.size)


def _second_side(network: Network, request: Request) -> np.ndarray:
    import igraph

    if network.first_side:
        return np.arange(network.size) >= network.first_side
    for name in ("type", "bipartite"):
        if len(values := sorted(set(network.nodes.get(name, ())))) == 2:
            return np.array(network.nodes[name]) == values[1]
    graph = igraph.Graph(network.size, list(zip(network.source, network.target, strict=True)))
    is_bipartite, side = graph.is_bipartite(return_types=True)
    if not is_bipartite or not graph.is_connected():
        raise request.error("`bipartite` needs a node attribute 'type' that gives the two sides.")
    return np.array(side)


def _split(reading: Reading, side: np.ndarray, request: Request) -> Reading:
    if (within := side[reading.source] == side[reading.target]).any():
        line = int(reading.lines[within.argmax()])
        raise request.error("it joins two nodes of one side, so it is not bipartite.", line)
    order = np.argsort(side, kind="stable")
    reading = reading.reordered(order)
    return replace(reading, ordered=False, rows=int((~side).sum()))


def _warn_of_sides(network: Network, request: Request) -> None:
    for name in ("type", "bipartite"):
        side = np.array(network.nodes.get(name, []))
        if len(set(side)) == 2 and (side[[network.source]] != side[[network.target]]).all():
            request.warn(
                f"Every edge joins nodes that differ in '{name}', yet pairs of one kind count as "
                "zeros. If they are two kinds of node, set `bipartite`."
            )


def edge_table(network: Network, request: Request) -> Table:
    """The edges as a list of pairs, with a request of its own."""
    limits.require(network.size, limits.NODES, "nodes", request.file)
    if not network.source:
        raise request.error("the graph has no edges.")
    if min(*network.source, *network.target) < 0 or max(*network.source, *network.target) >= (
        network.size
    ):
        raise request.error("an edge ends at a node that the graph does not have.")
    names = _labels(network, request)[1]
    kept = [key for key in network.edges if key.lower() not in {"source", "target", "id"}]
    columns = [[names[node] for node in side] for side in (network.source, network.target)]
    columns += [network.edges[key] for key in kept]
    rows = list(map(list, zip(*columns, strict=False)))
    lines = network.lines or range(1, len(rows) + 1)
    settings = request.settings | {"bipartite": False, "header": "present", "skip": 0}
    if request["count"] is None and not words.COUNT.intersection(map(words.key, kept)):
        settings["count"] = "none"
    known = frozenset(filter(labels.looks_missing, names))
    request.unit = "line" if network.lines else "edge"
    header = [(0, ["source", "target", *kept])]
    edges = replace(request, settings=settings, known=known)
    return Table(edges, lambda: chain(header, zip(lines, rows, strict=True)), None)


def read(network: Network, request: Request) -> Reading:
    table = edge_table(network, request)
    reading, (labelling, names) = edgelist.read(table), _labels(network, request)
    index = {words.plain(label): node for node, label in enumerate(names)}
    index |= {label: node for node, label in enumerate(names)}
    position = np.array([index[label] for label in reading.labels], np.int64)
    reading = replace(
        reading.renumbered(position, names),
        ordered=network.directed,
        has_order=True,
        attributes={k: v for k, v in network.nodes.items() if k not in (*_DRAWING, labelling)},
    )
    request.self_ties = table.request.self_ties
    if request["bipartite"] or network.first_side:
        return _split(reading, _second_side(network, request), request)
    _warn_of_sides(network, request)
    return reading
