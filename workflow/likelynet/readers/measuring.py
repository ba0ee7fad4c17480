"""From one file, or several parts of it, and the tables beside it to Measurements."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from likelynet.data.measurements import Measurements
from likelynet.readers import options, words
from likelynet.readers.assembly import nodes, stacking
from likelynet.readers.assembly.assemble import assemble
from likelynet.readers.file_keys import FILE_KEYS, is_file_name
from likelynet.readers.files import parts, sources, unpacking
from likelynet.readers.formats import choosing
from likelynet.readers.reading import Reading
from likelynet.readers.request import Request, quoted
from likelynet.readers.tables import labels


@dataclass(frozen=True)
class Job:
    """A file with the user's settings. A Request is one attempt at it."""

    file: str
    given: Mapping[str, Any]
    cache: dict[Any, Any] = field(default_factory=dict)

    def request(self, known: frozenset[str] | None = None) -> Request:
        return Request(self.file, dict(self.given), known=known, cache=self.cache)

    def but(self, **settings: Any) -> "Job":
        return replace(self, given=options.given({**self.given, **settings}))


def _offer_effort(request: Request) -> None:
    named = [name for name in request.parts if words.has(name, {"exposure", "effort", "trials"})]
    is_stated = request["exposure"] is not None or request["trials"] is not None
    if named and request.part not in named and not is_stated:
        request.note(
            f"{quoted(named[:1])} may be effort, but was not used, so every pair counts as watched "
            "equally. To use it, name it as `exposure` (a time) or `trials` (a count)."
        )


def _with_efforts(request: Request) -> Reading:
    """The reading, and any second matrix that holds its effort."""
    reading = choosing.read(request)
    for key, measure in (("trials", "count"), ("exposure", "duration")):
        is_matrix = is_file_name(request[key]) or parts.beside(request, request[key])
        if is_matrix and getattr(reading, key) is None:
            shape = {"bipartite": reading.rows is not None, "transpose": request["transpose"]}
            other = parts.companion(request, request[key], measure=measure, **shape)
            other.settings = options.given(other.settings)
            reading.efforts[key] = choosing.read(other)
    _offer_effort(request)
    return reading


def _joined(jobs: Mapping[str, Job], request: Request) -> Reading:
    each = {name: job.request(request.known) for name, job in jobs.items()}
    found = {name: (_with_efforts(own), own) for name, own in each.items()}
    first = next(iter(each.values()))
    request.part, request.parts, request.unit = first.part, first.parts, first.unit
    request.settings |= {key: first[key] for key in ("format", "measure")}
    by = "matrix" if {job.file for job in jobs.values()} == {request.file} else "file"
    reading = stacking.stacked(found, by, request)
    request.self_ties = sum(own.self_ties for own in each.values())
    request.notes[:0] = list(dict.fromkeys(note for own in each.values() for note in own.notes))[
        :20
    ]
    request.warnings += dict.fromkeys(text for own in each.values() for text in own.warnings)
    return reading


def _other_files(given: Mapping[str, Any], reading: Reading) -> dict[str, str]:
    paths = {
        key: Path(str(given[key])).expanduser()
        for key in (*FILE_KEYS, *reading.efforts)
        if key in given
    }
    return {key: sources.verify(path) for key, path in paths.items() if path.is_file()}


def measure(
    job: Job,
    joining: Mapping[str, Job] | None = None,
    adjust: Callable[[Reading, set[str]], Reading] | None = None,
) -> Measurements:
    """`joining` are the parts to add up. `adjust` changes the nodes, given those in the rows."""
    given = job.given
    has_nodes = "nodes" in given or "nodes_sheet" in given

    def read(known: frozenset[str] | None) -> tuple[Request, Reading]:
        request = job.request(known)
        return request, _joined(joining, request) if joining else _with_efforts(request)

    unpacking.size(job.request())
    checksum = job.request().cached(
        "checksum", lambda: sources.verify(Path(job.file), given.get("sha256"))
    )
    request, reading = read(frozenset() if has_nodes else None)
    if has_nodes:
        table = nodes.read(request, reading)
        # The data show which column has the labels, and the labels whether NA is one of them.
        if known := frozenset(filter(labels.could_be_no_one, table.labels)):
            request, reading = read(known)
            table = nodes.read(request, reading)
    in_rows = set(reading.labels)
    reading = nodes.join(reading, table, request) if has_nodes else reading
    data = assemble(adjust(reading, in_rows) if adjust else reading, request)
    provenance = {
        "file": os.fspath(job.file),
        "sha256": checksum,
        "format": request["format"],
        "settings": dict(given),
        "other_files": _other_files(given, reading),
    }
    notes, warnings = tuple(request.notes), tuple(request.warnings)
    return replace(data, notes=notes, warnings=warnings, provenance=provenance)
