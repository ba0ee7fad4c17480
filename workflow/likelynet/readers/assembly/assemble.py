"""Apply the options that all formats share, and make the Measurements."""

from dataclasses import replace
from typing import Any

import numpy as np

from likelynet.core.arrays import Bools, Ints
from likelynet.data.measurements import Measurements, whole_if_possible
from likelynet.readers.assembly import caps, entries, masks, nodes, pair_tables, records
from likelynet.readers.reading import Reading
from likelynet.readers.request import Request, counted
from likelynet.readers.tables import labels, typos


def _sorted(reading: Reading) -> Reading:
    keys, split = list(map(labels.natural_key, reading.labels)), reading.rows or 0
    sides = range(split), range(split, len(keys))
    order = [node for side in sides for node in sorted(side, key=keys.__getitem__)]
    return reading.reordered(np.array(order, np.int64))


def _reporter_nodes(reading: Reading, names: list[str]) -> Ints:
    """Each entry's reporter, as an index into `names`, or -1."""
    index = {label: node for node, label in enumerate(names)}
    found = np.array([index.get(name, -1) for name in reading.reporters], np.int64)
    return found[reading.reporter]


def _with_asked(reading: Reading, request: Request) -> Reading:
    asked = reading.asked or request["asked"]
    if reading.reporter is None:
        if asked:
            raise request.error("`asked` needs a `reporter` column.")
        return reading
    reporter = _reporter_nodes(reading, reading.labels)
    outsider = (reporter != reading.source) & (reporter != reading.target)
    if asked == "ends" and outsider.any():
        raise request.error(
            "the reporter is neither end of the pair, though `asked` is ends.",
            int(reading.lines[outsider.argmax()]),
        )
    if asked is None:
        lists_zeros = (reading.count == 0).any() or not reading.unlisted_observed
        if (reporter == reading.source).all() and reading.ordered:
            request.note("Every row is reported by its source, so the rows are plain nominations.")
            return replace(reading, reporter=None, reporters=[])
        asked = "listed" if lists_zeros else "everyone" if outsider.any() else "ends"
        meaning = {
            "ends": "both ends of each pair were asked about it",
            "everyone": "every reporter was asked about every pair",
            "listed": "a reporter was asked only about the pairs listed with them",
        }
        request.note(f"It was assumed that {meaning[asked]}. `asked` overrides that.")
    return replace(reading, asked=asked)


def _connected(reading: Reading, request: Request) -> Bools:
    connected = np.zeros(len(reading.labels), bool)
    connected[reading.source[reading.count > 0]] = True
    connected[reading.target[reading.count > 0]] = True
    if dropped := int((~connected).sum()):
        request.note(f"`drop_isolates` left out {counted(dropped, 'node')} with no count above 0.")
    return connected


def _reporting(reading: Reading) -> dict[str, Any]:
    """The fields of Measurements that say who reported."""
    fields: dict[str, Any] = {}
    people = reading.labels
    if reading.reporter is not None:
        # Someone who reported nothing on anyone still counts if they were asked about everyone.
        used = [reading.reporters[k] for k in np.unique(reading.reporter).tolist()]
        everyone = {*reading.reporters, *(reading.answered or ())}
        outside = (everyone if reading.asked == "everyone" else set(used)) - set(people)
        observers = sorted(outside, key=labels.natural_key)
        people = [*people, *observers]
        fields = {"observers": tuple(observers), "asked": reading.asked}
        fields["reporter"] = _reporter_nodes(reading, people)
    if reading.answered is not None:
        answered = np.array([label in reading.answered for label in people], bool)
        fields["respondents"] = None if answered.all() else answered
    return fields


def _covariates(reading: Reading, request: Request) -> dict[str, Any]:
    if request["pair_table"]:
        pairs = pair_tables.read_values(reading, request)
    elif reading.pair_values:
        pairs = pair_tables.tidy_values(reading.pair_values, request["pair_default"], request)
    elif request["pair_columns"] and request.parts[1:]:
        pairs = pair_tables.from_parts(reading, request)
    elif request["pair_columns"]:
        raise request.error("`pair_columns` needs an edge list, or a `pair_table`.")
    else:
        return {}
    default = request["pair_default"]
    return {
        "pair_columns": tuple(pairs.names),
        "valued_pairs": np.column_stack([pairs.source, pairs.target]),
        "pair_values": pairs.values,
        "pair_default": None if default is None else float(default),
    }


def assemble(reading: Reading, request: Request) -> Measurements:
    """The caller adds the notes and the provenance."""
    reading = reading if reading.has_order else _sorted(reading)
    if (is_self := reading.source == reading.target).any():
        reading = reading.entries(~is_self)
    if self_ties := request.self_ties + int(is_self.sum()):
        request.note(f"Ignored {counted(self_ties, 'self-tie')}.")
    typos.note_lookalikes(reading.labels, request)
    typos.warn_of_non_labels(reading.labels, request)
    reading = replace(reading, attributes=nodes.tidy_attributes(reading.attributes, request))
    barriers = masks.barriers(reading, request)
    if barriers.compartment is not None or len(barriers.impossible):
        reading = masks.without(reading, barriers.allow(reading), "of impossible pairs", request)
    reading = _with_asked(masks.apply_respondents(reading, request), request)
    listed, reading = entries.consolidate(reading, request)
    if request["drop_isolates"]:
        kept = _connected(reading, request)
        rows = None if reading.rows is None else int(kept[: reading.rows].sum())
        reading = replace(reading.reordered(np.flatnonzero(kept)), rows=rows)
        listed, barriers = listed.reordered(np.flatnonzero(kept)), barriers.among(kept)
    size = len(reading.labels)
    if size < 2 or reading.rows in (0, size):
        advice = " after `drop_isolates`" if request["drop_isolates"] else ""
        raise request.error(f"it has no pair of nodes{advice}, so there is no network to infer.")
    observed = ~np.isnan(reading.count)
    reporting, reporter = _reporting(reading), None
    if listed.reporter is not None:
        reporter = _reporter_nodes(listed, [*reading.labels, *reporting["observers"]])
    data = Measurements(
        labels=tuple(reading.labels),
        source=reading.source,
        target=reading.target,
        count=whole_if_possible(np.where(observed, reading.count, 0)),
        observed=observed,
        ordered=reading.ordered,
        rows=reading.rows,
        trials=None if reading.trials is None else reading.trials.astype(np.int64),
        exposure=reading.exposure,
        unlisted_observed=reading.unlisted_observed and reading.asked != "listed",
        unlisted_trials=reading.unlisted_trials,
        node_trials=reading.node_trials,
        compartment=barriers.compartment,
        impossible=barriers.impossible,
        combine=request["combine"],
        attributes={name: tuple(values) for name, values in reading.attributes.items()},
        measure=reading.measure or "count",
        bouts=None if reading.bouts is None else reading.bouts.astype(np.int64),
        occasions=records.occasions(listed, reporter, request),
        **reporting,
        **_covariates(reading, request),
    )
    return caps.apply(records.apply_presence(data, listed, request), request)
