"""The networks of R's packages igraph, network and Matrix."""

from collections.abc import Callable, Sequence

import numpy as np

from likelynet.readers import words
from likelynet.readers.files.parts import Network
from likelynet.readers.files.r_values import Value

_SPARSE = {kind + form + "Matrix" for kind in "dln" for form in ("gC", "sC", "gT", "sT")}


def _columns(value: Value) -> dict[str, list[str]]:
    return {name: item.texts() for name, item in value.named().items() if item.is_vector}


def _igraph(value: Value) -> Network:
    size, directed, source, target = (item.items for item in value.items[:4])
    nodes, edges = map(_columns, value.items[8].items[2:4])
    ends = (np.asarray(side, np.int64).tolist() for side in (source, target))
    return Network(int(size[0]), next(ends), next(ends), bool(directed[0]), nodes, edges)


def _records(items: Sequence[Value]) -> dict[str, list[str]]:
    rows = [{k: ";".join(v.texts()) for k, v in item.named().items()} for item in items]
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name, "") for row in rows] for name in names}


def _statnet(value: Value) -> Network:
    fields = value.named()
    about = {name: item.items for name, item in fields["gal"].named().items()}
    ties = [tie.named() for tie in fields["mel"].items if tie.kind == "list"]
    source, target = ([int(tie[end].items[0]) - 1 for tie in ties] for end in ("outl", "inl"))
    nodes, edges = _records(fields["val"].items), _records([tie["atl"] for tie in ties])
    nodes.pop("na", None)
    if "vertex.names" in nodes:
        nodes["name"] = nodes.pop("vertex.names")
    if "TRUE" in (unknown := edges.pop("na", [])):
        if words.COUNT.isdisjoint(map(words.key, edges)):
            edges["weight"] = ["1"] * len(ties)
        for name, cells in edges.items():
            edges[name] = ["" if na == "TRUE" else c for na, c in zip(unknown, cells, strict=True)]
    first_side = int(next(iter(about.get("bipartite", ())), 0)) or None
    directed = bool(about["directed"][0])
    return Network(int(about["n"][0]), source, target, directed, nodes, edges, first_side)


def _sparse(value: Value) -> Network:
    height, width = (int(size) for size in value.attribute("Dim").items)
    rows, columns = (side.texts() for side in value.attribute("Dimnames").items)
    source, target = (np.asarray(value.attribute(slot).items, np.int64) for slot in "ij")
    if "p" in value.attributes:
        target = np.searchsorted(value.attribute("p").items, np.arange(len(source)), "right") - 1
    edges = {"weight": value.attribute("x").texts() or ["1"] * len(source)}
    if height != width or (rows and columns and set(rows).isdisjoint(columns)):
        nodes = {"name": rows + columns} if rows and columns else {}
        ends = source.tolist(), (target + height).tolist()
        return Network(height + width, *ends, False, nodes, edges, height)
    if rows and columns and rows != columns:
        raise ValueError("the rows and columns of a sparse matrix must be in one order")
    nodes = {"name": rows or columns} if rows or columns else {}
    directed = "uplo" not in value.attributes
    return Network(height, source.tolist(), target.tolist(), directed, nodes, edges)


def reader(value: Value) -> Callable[[Value], Network] | None:
    if value.kind == "list" and value.inherits("igraph"):
        return _igraph
    if value.kind == "list" and value.inherits("network"):
        return _statnet
    return _sparse if _SPARSE.intersection(value.attribute("class").texts()) else None
