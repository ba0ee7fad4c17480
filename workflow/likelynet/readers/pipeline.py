"""Open a file, choose its reader, and finish the Measurements."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from likelynet.core.storage import StrPath
from likelynet.data.measurements import Measurements
from likelynet.readers import options
from likelynet.readers.assembly import nodes
from likelynet.readers.assembly.assemble import assemble
from likelynet.readers.file_keys import FILE_KEYS
from likelynet.readers.files import sources
from likelynet.readers.files.text import Text, signature
from likelynet.readers.formats import (
    contacts,
    edgelist,
    graph,
    groups,
    matrix,
    roster,
    ucinet,
    ucinet_header,
)
from likelynet.readers.formats.detect import detect
from likelynet.readers.reading import Reading
from likelynet.readers.request import Request
from likelynet.readers.tables import labels
from likelynet.readers.tables.table import Table, is_workbook, open_table

_TEXT_READERS: dict[str, Callable[[Text], Reading]] = {"ucinet": ucinet.read, "graph": graph.read}
_TABLE_READERS: dict[str, Callable[[Table], Reading]] = {
    "edgelist": edgelist.read,
    "matrix": matrix.read,
    "roster": roster.read,
    "groups": groups.read_groups,
    "sightings": groups.read_sightings,
    "incidence": groups.read_incidence,
    "contacts": contacts.read,
}


def _declared_format(text: Text) -> str | None:
    """The format that a file's first lines announce."""
    start = text.start(30)
    if ucinet_header.is_ucinet(start):
        return "ucinet"
    if graph.kind(start):
        return "graph"
    if start and start[0].lower().startswith(("<!doctype", "<html", "<?xml", "{", "version http")):
        raise text.request.error(
            f"it starts with {start[0][:30]!r}, like no format that is read. If it was "
            "downloaded, it may be a page about the file and not the file itself."
        )
    return None


def _choose(request: Request, name: str) -> None:
    if request["format"] is None:
        request.notes.insert(0, f"The format was detected as {name}. `format` overrides that.")
    request.settings["format"] = name
    options.require_applicable(request)


def _reading(request: Request) -> Reading:
    wanted = request["format"]
    text = None if is_workbook(request) else Text(request)
    declared = _declared_format(text) if text else None
    if declared and wanted not in (None, declared):
        raise request.error(f"`format` is {wanted}, but the file is in the format {declared}.")
    if (name := wanted or declared) in _TEXT_READERS:
        if text is None:
            raise request.error(f"`format` is {name}, but the file is a workbook.")
        _choose(request, name)
        return _TEXT_READERS[name](text)
    table = open_table(request, text)
    _choose(request, wanted or detect(table))
    return _TABLE_READERS[request["format"]](table)


def run(path: StrPath, settings: Mapping[str, Any]) -> Measurements:
    given = options.given(settings)
    known = frozenset[str]() if "nodes" in given else None
    request = Request(os.fspath(path), dict(given), known=known)
    signature(request)
    checksum = sources.verify(Path(path), given.get("sha256"))
    reading = _reading(request)
    if "nodes" in given:
        table = nodes.read(request, set(reading.labels))
        # The data show which column has the labels, and the labels whether NA is one of them.
        if known := frozenset(filter(labels.looks_missing, table.labels)):
            request = Request(request.file, dict(given), known=known)
            reading = _reading(request)
            table = nodes.read(request, set(reading.labels))
        reading = nodes.join(reading, table, request)
    data = assemble(reading, request)
    provenance = {
        "file": request.file,
        "sha256": checksum,
        "format": request["format"],
        "settings": given,
        "other_files": {key: sources.verify(Path(given[key])) for key in FILE_KEYS if key in given},
    }
    return replace(data, notes=tuple(request.notes), provenance=provenance)
