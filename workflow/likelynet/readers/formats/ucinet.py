"""UCINET DL files as measurements, or as a table of node attributes."""

from dataclasses import replace
from typing import Any

import numpy as np

from likelynet.core import limits
from likelynet.readers.files import parts
from likelynet.readers.files.text import Text
from likelynet.readers.formats import matrix, ucinet_data
from likelynet.readers.formats.ucinet_data import Listing
from likelynet.readers.formats.ucinet_header import Header
from likelynet.readers.reading import Reading
from likelynet.readers.request import Request
from likelynet.readers.tables import labels
from likelynet.readers.tables.grid import Grid


def _level(header: Header, request: Request) -> int | None:
    """The matrix to read, or None for all of them as the nodes' reports."""
    names = header.labels.get("level") or []
    if len(set(names)) < header.levels:
        limits.require(header.levels, 100_000, "matrices", request.file)
        names = labels.numbered(header.levels)
    request.wanted = request["sheet"] if request.wanted is None else request.wanted
    if request.wanted is not None:
        return names.index(parts.choose(request, dict.fromkeys(names, "")))
    if request["asked"] is None and header.levels == 1:
        return 0
    one_each = header.levels == header.rows == header.columns
    if request["asked"] not in (None, "everyone") or (request["asked"] and not one_each):
        raise request.error("`asked` must be everyone for a DL file, with a matrix for each node.")
    # With very few nodes, as many matrices may be a coincidence.
    if one_each and (request["asked"] or header.levels > 3):
        request.note(
            "There is a matrix for each node, and each was taken as that node's report on every "
            "pair. To read a single one, set `matrix`."
        )
        return None
    return names.index(parts.choose(request, dict.fromkeys(names, "")))


def _from_frame(frame: Grid, header: Header) -> Reading:
    request = frame.body.request
    is_labelled = frame.row_labels and frame.column_labels
    if header.rows != header.columns or (
        is_labelled and set(frame.row_labels or ()).isdisjoint(frame.column_labels or ())
    ):
        return matrix.bipartite(frame.transposed() if request["transpose"] else frame)
    if header.two_mode and not is_labelled and not request["bipartite"]:
        request.note(
            "NR equals NC, so the matrix was taken as one-mode. `bipartite` overrides that."
        )
    return matrix.from_frame(frame)


def _from_listing(listing: Listing, level: int, header: Header) -> Reading:
    request, chosen = listing.value.request, listing.level == level
    source, target, value = listing.row[chosen], listing.column[chosen], listing.value[chosen]
    sizes, names = [header.rows, header.columns], [listing.row_labels, listing.column_labels]
    if request["transpose"]:
        source, target, sizes, names = target, source, sizes[::-1], names[::-1]
    if request["bipartite"] or sizes[0] != sizes[1] or (header.format or "").endswith("2"):
        rows = names[0] or labels.numbered(sizes[0], "row ")
        nodes = labels.two_sides(rows, names[1] or labels.numbered(sizes[1], "column "), request)
        reading = Reading(nodes, source, target + sizes[0], value.counts(), value.lines, False)
        reading.rows = sizes[0]
    else:
        nodes = names[0] or labels.numbered(sizes[0])
        reading = Reading(nodes, source, target, value.counts(), value.lines, True)
    return replace(reading, has_order=True, unlisted_observed=request["unlisted"] != "unobserved")


def _reports(each: list[Reading], header: Header, request: Request) -> Reading:
    first = each[0]
    if first.rows is not None or any(part.labels != first.labels for part in each):
        raise request.error("the matrices are not all of the same nodes. Choose one with `matrix`.")
    names = header.labels.get("level", [])
    joined: dict[str, Any] = {
        name: np.concatenate([getattr(part, name) for part in each])
        for name in ("source", "target", "count", "lines")
    }
    return replace(
        first,
        **joined,
        ordered=any(part.ordered for part in each),
        reporter=np.repeat(np.arange(len(each)), [len(part.source) for part in each]),
        reporters=names if set(names) == set(first.labels) else first.labels,
        asked="everyone",
    )


def read(text: Text) -> Reading:
    header, data = ucinet_data.read(text)

    def part(level: int) -> Reading:
        if isinstance(data, Listing):
            return _from_listing(data, level, header)
        return _from_frame(data[level], header)

    level = _level(header, text.request)
    if level is not None:
        return part(level)
    limits.require(header.levels, 2000, "matrices of reports", text.request.file)
    return _reports([part(level) for level in range(header.levels)], header, text.request)


def read_attributes(text: Text) -> tuple[list[str], dict[str, list[str]]]:
    """The labels of the rows, and each column by its label."""
    header, data = ucinet_data.read(text)
    if header.levels > 1:
        raise text.request.error("a table of nodes must be a single matrix.")
    limits.require(header.rows * header.columns, limits.PAIRS, "cells", text.request.file)
    if isinstance(data, Listing):
        columns = [["0"] * header.rows for _ in range(header.columns)]
        for row, column, value in zip(data.row, data.column, data.value.strings(), strict=True):
            columns[column][row] = value
        table: Listing | Grid = data
    else:
        table = data[0]
        columns = [table.body[:, column].strings() for column in range(header.columns)]
    names = table.column_labels or labels.numbered(header.columns, "column ")
    return table.row_labels or labels.numbered(header.rows), dict(zip(names, columns, strict=True))
