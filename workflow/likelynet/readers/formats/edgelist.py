"""A row for each pair, or for each time that a pair was seen."""

from dataclasses import dataclass

import numpy as np

from likelynet.core.arrays import Bools, Ints
from likelynet.readers.reading import PairValues, Reading
from likelynet.readers.request import counted, quoted
from likelynet.readers.tables import columns, labels, typos
from likelynet.readers.tables.cells import Cells
from likelynet.readers.tables.table import Table


@dataclass
class Ends:
    """The nodes that two columns name, and each row's two indices, with -1 for no one."""

    labels: list[str]
    source: Ints
    target: Ints
    rows: int | None = None

    @property
    def complete(self) -> Bools:
        return (self.source >= 0) & (self.target >= 0)


def _initials(cells: Cells) -> list[str]:
    """NA as the source of a tie is someone's initials, as it would be on a roster."""
    request = cells.request
    if request.known is not None or "NA" not in cells.text or "NA" in request.codes("nobody"):
        return []
    named = (cells.codes[:, 0] == cells.text.index("NA")) & ~cells[:, 1].test(labels.looks_missing)
    if not named.any():
        return []
    request.note(
        f"'NA' was taken as a label, because it starts a pair on {request.unit} "
        f"{cells.lines[named.argmax(), 0]}. If it means no one, list it under `nobody`."
    )
    return ["NA"]


def read_ends(cells: Cells) -> Ends:
    """Identify the nodes in the first two columns."""
    request, people = cells.request, _initials(cells)
    if not request["bipartite"]:
        names, index = labels.identify(cells[:, :2], people)
        return Ends(names, index[:, 0], index[:, 1])
    first, source = labels.identify(cells[:, 0], people)
    second, target = labels.identify(cells[:, 1])
    target = np.where(target < 0, -1, target + len(first))
    return Ends(labels.two_sides(first, second, request), source, target, len(first))


def note_lone_ends(cells: Cells, ends: Ends) -> None:
    request = cells.request
    if (lone := ~ends.complete).any():
        named = np.maximum(ends.source, ends.target)[lone]
        names = [ends.labels[node] for node in np.unique(named[named >= 0])]
        request.note(
            f"{counted(int(lone.sum()), 'row')} named fewer than two nodes (the first is "
            f"{request.unit} {cells.lines[lone.argmax(), 0]}) and added no tie."
            + (f" Kept as nodes: {quoted(names)}." if names else "")
        )


def _add_reporters(reading: Reading, column: Cells, kept: Cells, in_file: Cells) -> None:
    """`kept` is the reporter column after `where`, and `column` its rows that are entries."""
    people = set(reading.labels)
    reading.reporters, reading.reporter = labels.identify(column, people)
    column.refuse(reading.reporter < 0, "stands where the `reporter` of this row should be.")
    answered = set(labels.identify(kept, people)[0])
    # Someone who answered other questions was interviewed, and so had none of these to report.
    elsewhere = (set(labels.identify(in_file, people)[0]) & people) - answered
    if elsewhere and column.request["respondents"] is None:
        column.request.note(
            f"{counted(len(elsewhere), 'node')} reported only in rows that `where` left out, and "
            "counted as having answered. If they did not, set `respondents` to nominators."
        )
    reading.answered = answered | elsewhere


def read(table: Table) -> Reading:
    request = table.request
    table.require_known_header()
    roles = columns.edge_roles(table)
    covariates = columns.covariates(table)
    table.note_columns({role: [c] for role, c in roles.items()} | {"pair_columns": covariates})
    columns.note_unused_effort(table, roles)
    loaded = [*roles.values(), *covariates, *table.filters]
    in_file = table.load(loaded)
    kept = in_file[table.matches(in_file, loaded)] if table.filters else in_file
    ends = read_ends(kept)
    note_lone_ends(kept, ends)
    typos.note_near_misses(ends.labels, (ends.source, ends.target), request)
    is_pair = ends.complete & (ends.source != ends.target)
    request.self_ties += int((ends.complete & ~is_pair).sum())
    cells = kept if is_pair.all() else kept[is_pair]
    column = {role: cells[:, position] for position, role in enumerate(roles)}
    reading = Reading(
        labels=ends.labels,
        source=ends.source[is_pair],
        target=ends.target[is_pair],
        count=column["count"].counts() if "count" in roles else np.ones(len(cells)),
        lines=cells.lines[:, 0],
        ordered=ends.rows is None,
        rows=ends.rows,
    )
    if "trials" in roles:
        reading.trials = column["trials"].whole_numbers(
            "a number of trials", " If it is a time or another amount, name it as `exposure`."
        )
    if "exposure" in roles:
        reading.exposure = column["exposure"].amounts("an exposure")
    has_effort = "trials" in roles or "exposure" in roles
    if has_effort and request["unlisted"] == "zero":
        raise request.error(
            "`unlisted` cannot be zero with a column of effort, since a pair with no row has no "
            "effort. Give such pairs a row."
        )
    reading.unlisted_observed = not has_effort and request["unlisted"] != "unobserved"
    if has_effort:
        request.note(
            "With a column of effort, a pair that has no row is unobserved, and not a zero. If "
            "pairs were watched and never seen together, give them rows with a count of 0."
        )
    if "reporter" in roles:
        position = list(roles).index("reporter")
        _add_reporters(reading, column["reporter"], kept[:, position], in_file[:, position])
    if covariates:
        values = [cells[:, len(roles) + k].numbers("a covariate") for k in range(len(covariates))]
        names = [str(name) for name in request["pair_columns"]]
        reading.pair_values = PairValues(
            names, reading.source, reading.target, np.column_stack(values), reading.lines
        )
    return reading
