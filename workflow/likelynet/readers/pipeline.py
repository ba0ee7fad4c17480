"""Open a file, choose its reader, and finish the Measurements."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from likelynet.core.storage import StrPath
from likelynet.data.measurements import Measurements
from likelynet.readers import options, questions
from likelynet.readers.assembly import nodes
from likelynet.readers.assembly.assemble import assemble
from likelynet.readers.file_keys import FILE_KEYS, is_file_name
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
from likelynet.readers.request import Question, Request
from likelynet.readers.tables import labels
from likelynet.readers.tables.table import Table, is_workbook, open_table

#: The readings that a question offers are tried first, as far as that is quick.
_MOST_TRIES, _BYTES_TO_TRY = 40, 4_000_000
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
    if request["format"] is None and not request.auxiliary:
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


def _with_efforts(request: Request) -> Reading:
    """The reading, and any second matrix that holds its effort."""
    reading = _reading(request)
    for key, measure in (("trials", "count"), ("exposure", "duration")):
        if is_file_name(request[key]) and getattr(reading, key) is None:
            shape = {"bipartite": reading.rows is not None, "transpose": request["transpose"]}
            other = request.beside(os.path.expanduser(request[key]), measure=measure)
            other.settings = options.given(other.settings | shape)
            reading.efforts[key] = _reading(other)
    return reading


def _measure(path: StrPath, given: Mapping[str, Any]) -> Measurements:
    known = frozenset[str]() if "nodes" in given else None
    request = Request(os.fspath(path), dict(given), known=known)
    signature(request)
    checksum = sources.verify(Path(path), given.get("sha256"))
    reading = _with_efforts(request)
    if "nodes" in given:
        table = nodes.read(request, set(reading.labels))
        # The data show which column has the labels, and the labels whether NA is one of them.
        if known := frozenset(filter(labels.could_be_no_one, table.labels)):
            request = Request(request.file, dict(given), known=known)
            reading = _with_efforts(request)
            table = nodes.read(request, set(reading.labels))
        reading = nodes.join(reading, table, request)
    data = assemble(reading, request)
    other_files = [
        k for k in given if k in FILE_KEYS or (k in reading.efforts and is_file_name(given[k]))
    ]
    provenance = {
        "file": request.file,
        "sha256": checksum,
        "format": request["format"],
        "settings": given,
        "other_files": {key: sources.verify(Path(given[key]).expanduser()) for key in other_files},
    }
    notes, warnings = tuple(request.notes), tuple(request.warnings)
    return replace(data, notes=notes, warnings=warnings, provenance=provenance)


def run(path: StrPath, settings: Mapping[str, Any]) -> Measurements:
    given = options.given(settings)
    try:
        return _measure(path, given)
    except Question as question:
        tries = min(_MOST_TRIES, _BYTES_TO_TRY // max(Path(path).stat().st_size, 1))
        raise questions.worded(
            question,
            os.fspath(path),
            given,
            lambda more: _measure(path, options.given({**given, **more})),
            tries,
        ) from None
