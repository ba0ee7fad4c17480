"""Open a file, and hand it to the reader of its format."""

from collections.abc import Callable

from likelynet.readers import options
from likelynet.readers.files import opening
from likelynet.readers.files.parts import Network, Sheet
from likelynet.readers.files.text import Text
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
from likelynet.readers.tables.table import Table, open_table

_TABLE_READERS: dict[str, Callable[[Table], Reading]] = {
    "edgelist": edgelist.read,
    "matrix": matrix.read,
    "roster": roster.read,
    "groups": groups.read_groups,
    "sightings": groups.read_sightings,
    "incidence": groups.read_incidence,
    "contacts": contacts.read,
}


def _declared_format(content: Text | Sheet | Network) -> str | None:
    """The format that a file's first lines announce."""
    if not isinstance(content, Text):
        return "graph" if isinstance(content, Network) else None
    start = content.start()
    if ucinet_header.is_ucinet(start):
        return "ucinet"
    if graph.kind(start):
        return "graph"
    if start and start[0].lower().startswith(("<!doctype", "<html", "<?xml", "{", "version http")):
        raise content.request.error(
            f"it starts with {start[0][:30]!r}, like no format that is read. If it was "
            "downloaded, it may be a page about the file and not the file itself."
        )
    return None


def _settle(request: Request, name: str) -> None:
    if request["format"] is None and not request.auxiliary:
        request.notes.insert(0, f"The format was detected as {name}. `format` overrides that.")
    request.settings["format"] = name
    options.require_applicable(request)


def opened(request: Request) -> Table | Network | Text:
    """The file's content, with its `format` settled. Only a DL file stays text."""
    wanted, content = request["format"], opening.opened(request)
    declared = _declared_format(content)
    if declared and wanted not in (None, declared):
        raise request.error(f"`format` is {wanted}, but the file is in the format {declared}.")
    if (name := wanted or declared) not in ("ucinet", "graph"):
        table = open_table(request, content)
        _settle(request, wanted or detect(table))
        return table
    if isinstance(content, Sheet):
        raise request.error(f"`format` is {name}, but the file is a workbook or another table.")
    _settle(request, name)
    return graph.parse(content) if name == "graph" and isinstance(content, Text) else content


def read(request: Request) -> Reading:
    content = opened(request)
    if isinstance(content, Table):
        return _TABLE_READERS[request["format"]](content)
    if isinstance(content, Text):
        return ucinet.read(content)
    request.require_chosen()
    return graph.read(content, request)
