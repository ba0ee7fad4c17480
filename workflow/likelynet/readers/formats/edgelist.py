"""A row for each pair, or for each time that a pair was seen."""

from dataclasses import dataclass

import numpy as np

from likelynet.core.arrays import Bools, Ints
from likelynet.readers import words
from likelynet.readers.formats import events, suspicions
from likelynet.readers.reading import PairValues, Reading
from likelynet.readers.request import Request, counted, quoted
from likelynet.readers.tables import calendar, columns, ends, labels, measures, packed, typos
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


def note_lone_ends(cells: Cells, nodes: Ends) -> None:
    request = cells.request
    if (lone := ~nodes.complete).any():
        named = np.maximum(nodes.source, nodes.target)[lone]
        names = [nodes.labels[node] for node in np.unique(named[named >= 0])]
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


def _without_total(cells: Cells, count: int) -> Cells:
    """Drop a last row that names no pair, and has the sum of the counts."""
    is_lone = cells[-1, :2].test(words.is_missing).any() and len(cells) > 2
    if is_lone and not cells[:, count].test(words.is_text).any():
        values = cells[:, count].numbers("a count")
        if 0 < values[-1] == np.nansum(values[:-1]) > np.nanmax(values[:-1], initial=0):
            request = cells.request
            request.note(f"Ignored the totals on {request.unit} {cells.lines[-1, 0]}.")
            return cells[:-1]
    return cells


def _take_as_two_kinds(table: Table, roles: dict[str, int], cells: Cells) -> None:
    request, pair = table.request, {roles["source"], roles["target"]}
    if request["bipartite"] is None and pair == set(ends.two_kinds(table) or ()):
        shared = set(cells[:, 0].distinct()) & set(cells[:, 1].distinct())
        if all(map(labels.looks_missing, shared)):
            request.settings["bipartite"] = True
            request.note("The two columns name two kinds of node, so the network is bipartite.")


def _add_amounts(reading: Reading, column: dict[str, Cells], request: Request) -> None:
    if "trials" in column:
        reading.trials = column["trials"].whole_numbers(
            "a number of trials", " If it is a time or another amount, name it as `exposure`."
        )
    if "exposure" in column:
        reading.exposure = column["exposure"].amounts("an exposure")
    if "bouts" in column:
        reading.bouts = column["bouts"].whole_numbers("a number of bouts")
    has_effort = "trials" in column or "exposure" in column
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


def _settle_measure(table: Table, roles: dict[str, int]) -> None:
    """Decide whether the count is a time, and then which other columns that calls for."""
    request = table.request
    for effort in {"trials", "exposure"} & set(roles):
        request.settings[effort] = request[effort] or table.option(roles[effort])
    if "count" in roles:
        has_exposure = request["exposure"] is not None
        request.settings["measure"] = measures.measure(table, roles["count"], has_exposure)
    elif request["measure"] not in (None, "count"):
        raise request.error("`measure` needs a column of measurements. Name it with `count`.")
    free = [column for column in table.columns if column not in roles.values()]
    if request["measure"] == "duration":
        role, named = "bouts", table.called(words.BOUTS)
    else:
        role, named = "duration", table.having(words.DURATION) * (request["presence"] == "focal")
    if found := [column for column in named if column in free]:
        roles[role] = found[0]


def _look_over(table: Table, roles: dict[str, int], reading: Reading, cells: Cells) -> None:
    source, target, size = reading.source, reading.target, len(reading.labels)
    if table.request["format"] == "graph":
        return
    suspicions.of_ends(table, (roles["source"], roles["target"]), source, target, size)
    suspicions.of_behaviours(table, [*roles.values(), *table.find_all("occasion")])
    if "count" in roles:
        once = np.bincount(np.r_[source, target], minlength=size) == 1
        suspicions.of_counts(
            table, roles["count"], reading.count, cells, once[source] | once[target]
        )
        if not {"trials", "exposure", "reporter"} & set(roles):
            suspicions.of_listed_zeros(table.request, reading)


def read(table: Table) -> Reading:
    request = table.request
    table.require_known_header()
    roles, covariates = columns.edge_roles(table), columns.covariates(table)
    _settle_measure(table, roles)
    days = calendar.columns(table, list(roles.values()))
    table.note_columns(
        {role: [c] for role, c in roles.items()} | {"pair_columns": covariates, "occasion": days}
    )
    loaded = [*roles.values(), *covariates, *days, *table.filters]
    in_file = table.load(loaded)
    in_file = _without_total(in_file, 2) if "count" in roles else in_file
    suspicions.of_blank_sources(table, roles["source"], in_file)
    in_file = events.without_codes(table, packed.lengthened(in_file, 2))
    chosen = table.matches(in_file, loaded)
    # Any behaviour shows that an animal was there, or was being watched.
    counts_presence = request["presence"] not in (None, "equal")
    kinds = [*table.having(words.KIND), roles["target"], roles.get("count", -1)]
    in_scope = table.matches(in_file, loaded, kinds) if counts_presence else chosen
    rows, chosen = (in_file, chosen) if in_scope.all() else (in_file[in_scope], chosen[in_scope])
    _take_as_two_kinds(table, roles, rows)
    nodes = read_ends(rows)
    note_lone_ends(rows, nodes)
    typos.note_near_misses(nodes.labels, (nodes.source, nodes.target), request)
    is_pair = chosen & nodes.complete & (nodes.source != nodes.target)
    request.self_ties += int((chosen & nodes.complete & ~is_pair).sum())
    cells = rows if is_pair.all() else rows[is_pair]
    column = {role: cells[:, position] for position, role in enumerate(roles)}
    reading = Reading(
        labels=nodes.labels,
        source=nodes.source[is_pair],
        target=nodes.target[is_pair],
        count=column["count"].counts() if "count" in roles else np.ones(len(cells)),
        lines=cells.lines[:, 0],
        ordered=nodes.rows is None,
        rows=nodes.rows,
        measure=request["measure"],
    )
    _add_amounts(reading, column, request)
    _look_over(table, roles, reading, cells)
    if "reporter" in roles:
        position = list(roles).index("reporter")
        _add_reporters(reading, column["reporter"], rows[:, position], in_file[:, position])
    if covariates:
        values = [cells[:, len(roles) + k].numbers("a covariate") for k in range(len(covariates))]
        names = [str(name) for name in request["pair_columns"]]
        reading.pair_values = PairValues(
            names, reading.source, reading.target, np.column_stack(values), reading.lines
        )
    events.add_bouts(table, roles, reading)
    events.add_occasions(
        table, roles, days, reading, events.Rows(rows, loaded, nodes.source, nodes.target, is_pair)
    )
    if not events.offer_focal(table):
        columns.note_unused_effort(table, roles)
    return reading
