"""The `nodes` table: isolates and attributes, matched by label."""

from dataclasses import dataclass, replace

import numpy as np

from likelynet.core import limits
from likelynet.readers import words
from likelynet.readers.files import opening, parts
from likelynet.readers.files.text import Text
from likelynet.readers.formats import ucinet, ucinet_header
from likelynet.readers.reading import Reading
from likelynet.readers.request import Request, counted, quoted
from likelynet.readers.tables import labels
from likelynet.readers.tables.cells import Cells
from likelynet.readers.tables.table import Table, open_table


@dataclass
class Nodes:
    request: Request
    labels: list[str]
    attributes: dict[str, list[str]]


def _is_header(table: Table, present: set[str]) -> bool:
    first = table.head[0]
    if table.has_header or not all(map(words.is_text, first.filled)):
        return bool(table.has_header)
    recurs = any(
        cell and cell == row[c] for c, cell in enumerate(first.cells) for row in table.head[1:]
    )
    if recurs or present.intersection(first.filled):
        return False
    if len(first.filled) == 1 and table.has_header is None:
        raise table.request.error(
            f"'{first.filled[0]}' could be a header or a node. If it is a header, name it with "
            "`node_id`. If not, put the line 'id' above it.",
            first.line,
        )
    return len(first.filled) > 1


def _is_by_position(table: Table, cells: Cells, reading: Reading) -> bool:
    """Whether a matrix without labels comes with a table without labels, a row for each node."""
    is_numbered = reading.has_order and reading.labels == labels.numbered(len(cells))
    has_ids = table.called(words.IDENTIFIER) or any(
        set(map(words.plain, cells[:, column].distinct())) == set(reading.labels)
        for column in range(len(table.names))
    )
    return is_numbered and not has_ids


def _from_table(table: Table, reading: Reading) -> Nodes:
    request, present = table.request, set(reading.labels)
    table.has_header = _is_header(table, present)
    columns = list(range(len(table.names)))
    cells = table.load(columns)
    column = table.given("node_id")
    if column is None and _is_by_position(table, cells, reading):
        request.note("No column holds the labels, so the rows were taken in the nodes' order.")
    elif column is None:
        named = table.called(words.IDENTIFIER)

        def merit(candidate: int) -> tuple[bool, int, bool]:
            texts = cells[:, candidate].distinct()
            shared = len(present.intersection(map(words.plain, texts)) | present & set(texts))
            return shared > 0 and candidate in named, shared, bool(table.names[candidate])

        column = max(columns, key=merit)
        if len(table.columns) > 1:
            request.note(f"The labels are in {table.title(column)}. `node_id` overrides that.")
    attributes: dict[str, list[str]] = {}
    for other in table.columns:
        name = table.names[other] or f"column {other + 1}"
        if name in attributes:
            raise request.error(f"two columns are called '{name}'.", table.head[0].line)
        if other != column:
            attributes[name] = cells[:, other].strings()
    names = reading.labels if column is None else labels.listed(cells[:, column], "rows")
    return Nodes(request, names, attributes)


def read(main: Request, reading: Reading) -> Nodes:
    """The labels in the data show the column that holds the labels."""
    within, settings = main["nodes_sheet"], {"node_id": main["node_id"]}
    if main["nodes"]:
        request = parts.companion(main, main["nodes"], matrix=within, **settings)
    else:
        request = main.beside(main.file, matrix=parts.beside(main, within) or within, **settings)
    request.chooser = "nodes_sheet"
    content = opening.opened(request)
    if isinstance(content, Text) and ucinet_header.is_ucinet(content.start(4)):
        nodes = Nodes(request, *ucinet.read_attributes(content))
        if (name := request["node_id"]) is not None:
            if name not in nodes.attributes:
                raise request.error(f"there is no column '{name}' for `node_id`.")
            nodes.labels = list(map(words.plain, nodes.attributes.pop(name)))
            if len(set(nodes.labels)) < len(nodes.labels):
                raise request.error(f"the labels in '{name}' are not distinct.")
    else:
        nodes = _from_table(open_table(request, content), reading)
    limits.require(len(nodes.labels), limits.NODES, "nodes", request.file)
    return nodes


def _on_first_side(reading: Reading, nodes: Nodes, added: list[str]) -> list[bool]:
    """The side of each bipartite isolate, from an attribute that tells the sides apart."""
    sides = set(reading.labels[: reading.rows]), set(reading.labels[reading.rows :])
    covered = [not side.isdisjoint(nodes.labels) for side in sides]
    if not added or not all(covered):
        return [covered[0]] * len(added)
    for values in nodes.attributes.values():
        value = dict(zip(nodes.labels, values, strict=True))
        first, second = ({value[label] for label in side if label in value} for side in sides)
        if len(first | second) == 2 and len(set(values)) == 2 and not first & second:
            return [value[label] in first for label in added]
    raise nodes.request.error(
        f"{quoted(added)} are not in the data, so their side of the bipartite network is unknown. "
        "Add a column that gives each node's side."
    )


def join(reading: Reading, nodes: Nodes, request: Request) -> Reading:
    present, in_table = set(reading.labels), set(nodes.labels)
    if present and present.isdisjoint(in_table):
        raise nodes.request.error(
            f"none of its labels ({quoted(nodes.labels[:3])}) is in the data "
            f"({quoted(reading.labels[:3])}). Name the column of labels with `node_id`."
        )
    if absent := sorted(present - in_table, key=labels.natural_key):
        request.note(
            f"{counted(len(absent), 'label')} in the data but not in the nodes table, and kept "
            f"with unknown attributes: {quoted(absent, 20)}."
        )
    if added := [label for label in nodes.labels if label not in present]:
        request.note(f"The nodes table added {counted(len(added), 'node')} with no row of data.")
    names, position, rows = [*reading.labels, *added], np.arange(len(present)), reading.rows
    if rows is not None:
        first = _on_first_side(reading, nodes, added)
        early = [label for label, is_first in zip(added, first, strict=True) if is_first]
        late = [label for label, is_first in zip(added, first, strict=True) if not is_first]
        names = [*reading.labels[:rows], *early, *reading.labels[rows:], *late]
        position[rows:] += len(early)
        rows += len(early)
    joined = replace(reading.renumbered(position, names), rows=rows)
    row = {label: number for number, label in enumerate(nodes.labels)}
    found = [row.get(label, -1) for label in names]
    for name, values in nodes.attributes.items():
        joined.attributes[name] = [values[number] if number >= 0 else "" for number in found]
    return joined


def tidy_attributes(attributes: dict[str, list[str]], request: Request) -> dict[str, list[str]]:
    """Blank the unknown values, and write numbers one way."""
    unknown, tidied = request.codes("unknown"), {}
    for name, values in attributes.items():
        texts = set(values)
        spelt = {text: words.plain(text) for text in texts}
        if all(map(words.is_decimal_comma, texts - {t for t in texts if words.is_missing(t)})):
            spelt = {text: words.plain(text.replace(",", ".")) for text in texts}
        # 'none' is an ordinary category, and 0 is an answer to whether someone responded.
        codes = set() if name.casefold() == str(request["respondents"]).casefold() else unknown
        for text in texts:
            if spelt[text] in codes or (labels.looks_missing(text) and text.lower() != "none"):
                spelt[text] = ""
        tidied[name] = [spelt[text] for text in values]
    return tidied
