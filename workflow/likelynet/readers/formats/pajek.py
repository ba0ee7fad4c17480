"""Pajek's .net and .paj files, which may hold several networks, each with several relations.

igraph reads only the first network, and stops in silence at a blank line.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from likelynet.core import limits
from likelynet.readers import words
from likelynet.readers.files import parts
from likelynet.readers.files.parts import Network
from likelynet.readers.files.text import Text
from likelynet.readers.request import Request

Line = tuple[int, list[str]]
#: The line, the two nodes, the weight, the label, and whether it is an arc.
Tie = tuple[int, int, int, str, str, bool]

_TOKEN = re.compile(r'"([^"]*)"|(\[[^\]]*\]|\S+)')
_HEADING = re.compile(r"\*\s*([a-z]*)\s*(.*)", re.IGNORECASE)
_RELATION = re.compile(r':\s*(\d+)\s*"?([^"]*)')
_TIES = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_ATTRIBUTES = ("partition", "vector")
_OTHERS = ("permutation", "cluster", "hierarchy", "description")


@dataclass
class _Section:
    line: int
    kind: str
    title: str
    rows: list[Line] = field(default_factory=list)


@dataclass
class _Graph:
    name: str
    size: int
    first_side: int | None
    vertices: list[Line]
    relations: dict[str, list[Tie]] = field(default_factory=dict)
    titles: dict[str, str] = field(default_factory=dict)


def _invalid(request: Request, cause: str, line: int) -> Exception:
    return request.error(f"it is not valid Pajek: {cause}.", line)


def _sections(text: Text) -> list[_Section]:
    sections = [_Section(0, "description", "")]
    for number, line in enumerate(map(words.clean, text.lines()), 1):
        if heading := _HEADING.match(line):
            sections.append(_Section(number, heading[1].lower(), heading[2]))
        elif line and line[0] not in "%#":
            is_plain = '"' not in line and "[" not in line
            cells = line.split() if is_plain else [a or b for a, b in _TOKEN.findall(line)]
            sections[-1].rows.append((number, cells))
    return sections


def _node(cell: str, size: int, line: int, request: Request) -> int:
    if not (cell.isdecimal() and len(cell) < 10 and 1 <= int(cell) <= size):
        raise _invalid(request, f"'{cell}' is not a vertex's number from 1 to {size:,}", line)
    return int(cell) - 1


def _from_matrix(section: _Section, graph: _Graph, request: Request) -> Iterator[Tie]:
    cells = [(line, cell) for line, row in section.rows for cell in row]
    offset = graph.first_side or 0
    height, width = offset or graph.size, graph.size - offset
    if cells and len(cells) != height * width:
        cause = f"the matrix has {len(cells):,} values, and not {height:,} by {width:,}"
        raise _invalid(request, cause, section.line)
    for place, (line, cell) in enumerate(cells):
        if cell.strip("0."):
            yield line, place // width, offset + place % width, cell, "", True


def _from_row(line: int, cells: list[str], kind: str, size: int, request: Request) -> Iterator[Tie]:
    if cells and cells[-1].startswith("["):
        request.note("The times in square brackets were not used.")
        cells = cells[:-1]
    is_list, is_arc = kind.endswith("list"), kind.startswith("arcs")
    if len(cells) < 2 - is_list:
        raise _invalid(request, "the line does not name two vertices", line)
    source, rest = _node(cells[0], size, line, request), cells[2:] * (not is_list)
    weight = rest[0] if rest and (rest[1:] == [] or not rest[0][:1].isalpha()) else "1"
    label = rest[rest.index("l") + 1] if "l" in rest[:-1] else ""
    for cell in cells[1:] if is_list else cells[1:2]:
        yield (
            line,
            source,
            _node(cell.removeprefix("-"), size, line, request),
            weight,
            label,
            is_arc,
        )


def _add_ties(section: _Section, graph: _Graph, request: Request) -> None:
    relation = ""
    if named := _RELATION.match(section.title):
        relation = named[1]
        graph.titles[relation] = named[2].strip() or graph.titles.get(relation, "")
    ties = graph.relations.setdefault(relation, [])
    if section.kind == "matrix":
        ties += _from_matrix(section, graph, request)
        return
    for line, cells in section.rows:
        own = ties
        if cells[0].endswith(":"):
            own, cells = graph.relations.setdefault(cells[0][:-1], []), cells[1:]
        own += _from_row(line, cells, section.kind, graph.size, request)


def _vertices(section: _Section, name: str, request: Request) -> _Graph:
    sizes = [int(size) for size in re.findall(r"\d{1,18}", section.title)[:2]]
    if not sizes:
        raise _invalid(request, "*Vertices needs their number", section.line)
    limits.require(sizes[0], limits.NODES, "nodes", request.file)
    first_side = sizes[1] if sizes[1:] and 0 < sizes[1] < sizes[0] else None
    return _Graph(name, sizes[0], first_side, section.rows)


def _contents(text: Text) -> tuple[list[_Graph], dict[str, list[str]]]:
    """The networks, and the partitions and vectors that may describe their nodes."""
    request, sections = text.request, _sections(text)
    graphs: list[_Graph] = []
    attributes = {}
    for before, section in pairwise(sections):
        title = re.sub(r"\.(net|clu|vec)\b.*", "", before.title, flags=re.I).strip('" ')
        if section.kind == "vertices" and before.kind in _ATTRIBUTES:
            attributes[title or before.kind] = [cells[0] for _, cells in section.rows]
        elif section.kind == "vertices" and before.kind not in _OTHERS[:-1]:
            graphs.append(_vertices(section, title if before.kind == "network" else "", request))
        elif section.kind in _TIES and graphs:
            _add_ties(section, graphs[-1], request)
        elif section.rows and section.kind not in (*_OTHERS, *_ATTRIBUTES, "vertices", "network"):
            raise _invalid(request, f"*{section.kind} is not known here", section.line)
    return graphs, attributes


def _network(
    graph: _Graph, ties: list[Tie], nodes: dict[str, list[str]], request: Request
) -> Network:
    nodes = {name: values for name, values in nodes.items() if len(values) == graph.size}
    if any(cells[1:] for _, cells in graph.vertices):
        nodes["name"] = [str(number) for number in range(1, graph.size + 1)]
    for line, cells in graph.vertices:
        node = _node(cells[0], graph.size, line, request)
        if cells[1:]:
            nodes["name"][node] = cells[1]
    directed = any(tie[5] for tie in ties)
    if directed and not graph.first_side and (edges := [tie for tie in ties if not tie[5]]):
        request.note("The file has both arcs and edges. Each edge was taken as an arc both ways.")
        back = [
            (line, b, a, weight, label, True) for line, a, b, weight, label, _ in edges if a != b
        ]
        ties = ties + back
    lines, source, target, weights, labels, _ = zip(*sorted(ties), strict=True)
    columns = {"weight": list(weights)} | ({"label": list(labels)} if any(labels) else {})
    return Network(graph.size, source, target, directed, nodes, columns, graph.first_side, lines)


def read(text: Text) -> Network:
    request = text.request
    graphs, attributes = request.cached("Pajek", lambda: _contents(text))
    found: dict[str, tuple[_Graph, list[Tie]]] = {}
    for number, graph in enumerate(graphs, 1):
        relations = {key: ties for key, ties in graph.relations.items() if ties}
        for key, ties in relations.items():
            steps = [graph.name or f"network {number}"] * (len(graphs) > 1 or len(relations) == 1)
            steps += [graph.titles.get(key) or f"relation {key}".strip()] * (len(relations) > 1)
            name = "/".join(steps)
            found[f"{name} {len(found) + 1}" if name in found else name] = graph, ties
    if not found:
        raise request.error("the graph has no edges.")
    name = parts.choose(request, dict.fromkeys(found, ""))
    return _network(*found[name], attributes, request)
