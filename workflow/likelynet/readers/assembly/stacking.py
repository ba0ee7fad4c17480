"""The readings of several matrices or files as one, in which each is an occasion."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from likelynet.core import limits
from likelynet.readers.assembly import entries
from likelynet.readers.formats import groups
from likelynet.readers.reading import Appearances, PairValues, Reading
from likelynet.readers.request import Request
from likelynet.readers.tables import numbers
from likelynet.readers.tables.calendar import Calendar

Part = tuple[Reading, Request]
_PARALLEL = ("source", "target", "count", "lines", "trials", "exposure", "bouts")


def _layout(reading: Reading) -> tuple[object, ...]:
    absent = [getattr(reading, name) is None for name in ("rows", "node_trials", *_PARALLEL)]
    return reading.ordered, reading.measure, reading.unlisted_observed, *absent


def _one_look(reading: Reading, request: Request) -> Reading:
    """An effort of 1 for each pair that this reading could have shown."""
    size = len(reading.labels)
    limits.require(size * size, limits.PAIRS, "pairs", request.file)
    answered = [reading.answered is None or label in reading.answered for label in reading.labels]
    source, target = np.nonzero(np.outer(answered, np.ones(size, bool)))
    lines = np.zeros(len(source), np.int32)
    return Reading(reading.labels, source, target, np.ones(len(lines)), lines, True, has_order=True)


def _with_effort(parts: Sequence[Part], request: Request) -> tuple[list[Reading], int]:
    """Each reading with its own effort, where that differs; and the trials that all pairs share."""
    readings = [reading for reading, _ in parts]
    is_stated = request["presence"] or any(
        getattr(readings[0], key) is not None or request[key] for key in ("trials", "exposure")
    )
    is_cut = request["binarize"] and readings[0].node_trials is None
    is_binary = is_cut or all(
        r.has_order and np.isin(r.count[~np.isnan(r.count)], (0, 1)).all() for r in readings
    )
    is_stated = is_stated or readings[0].node_trials is not None
    listed = [(r.has_order and set(r.labels), r.answered) for r in readings]
    has_gaps = any(np.isnan(r.count).any() for r in readings) or listed.count(listed[0]) < len(
        listed
    )
    if has_gaps and not is_stated:
        for reading in readings:
            reading.efforts = {"trials" if is_binary else "exposure": _one_look(reading, request)}
    for key in ("trials", "exposure"):
        if number := numbers.parse(str(request[key]), "."):  # It was given for each.
            is_column = getattr(readings[0], key) is not None
            request.settings[key] = request[key] if is_column else f"{number * len(parts):.15g}"
    done = [entries.consolidate(r, own)[1] if r.efforts or is_cut else r for r, own in parts]
    request.settings["binarize"] = request["binarize"] and not is_cut
    return done, len(parts) * (is_binary and not has_gaps and not is_stated)


def _of_groups(readings: list[Reading], names: list[str], by: str, request: Request) -> Reading:
    seen = [reading.seen for reading in readings if reading.seen]
    sizes = [len(reading.calendar.block) for reading in readings if reading.calendar]
    starts = np.cumsum(sizes) - sizes
    group = np.concatenate([each.occasion + at for each, at in zip(seen, starts, strict=True)])
    members = Appearances(group, np.concatenate([each.node for each in seen]))
    found = Calendar("groups", np.repeat(np.arange(len(names)), sizes), tuple(names), by)
    lines = np.zeros(len(group), np.int32)
    return groups.co_occurrence(readings[0].labels, members, lines, found, request)


def _covariates(readings: list[Reading]) -> PairValues | None:
    if not (each := [reading.pair_values for reading in readings if reading.pair_values]):
        return None
    names = ("source", "target", "values", "lines")
    return PairValues(each[0].names, *(np.concatenate([vars(p)[n] for p in each]) for n in names))


def stacked(parts: Mapping[str, Part], by: str, request: Request) -> Reading:
    """`by` says what the parts are."""
    readings, trials = _with_effort(list(parts.values()), request)
    is_simple = all(r.reporter is None and r.unlisted_trials == 0 for r in readings)
    if len(set(map(_layout, readings))) > 1 or not is_simple:
        raise request.error(
            f"each {by} must be of one kind to be joined, and have no `reporter` or `window`. "
            "Put them in one list, with a column that tells them apart."
        )
    whole = readings[0]
    for reading in readings[1:]:
        whole = whole.including(reading.labels, reading.rows)
    own = [reading.labels for reading in readings]
    readings = [reading.onto(whole.labels, whole.rows) for reading in readings]
    attributes = {
        name: [next(filter(None, values), "") for values in zip(*columns, strict=True)]
        for name in whole.attributes
        if (columns := [r.attributes[name] for r in readings if name in r.attributes])
    }
    request.note(f"The {len(parts)} parts were added up, and each {by} is an occasion.")
    if whole.node_trials is not None:
        return _of_groups(readings, list(parts), by, request)
    index = {label: node for node, label in enumerate(whole.labels)}

    def appearing(lists: Sequence[Any]) -> Appearances:
        occasion = np.repeat(np.arange(len(lists)), list(map(len, lists)))
        return Appearances(occasion, np.array([index[x] for each in lists for x in each], np.int64))

    has_respondents = any(reading.answered is not None for reading in readings)
    answered = [sorted(r.answered or labels) for r, labels in zip(readings, own, strict=True)]
    joined: dict[str, Any] = {
        name: np.concatenate([getattr(reading, name) for reading in readings])
        for name in _PARALLEL
        if getattr(whole, name) is not None
    }
    return replace(
        whole,
        **joined,
        unlisted_trials=trials,
        attributes=attributes,
        pair_values=_covariates(readings),
        calendar=Calendar("values", np.arange(len(parts)), tuple(parts), by),
        occasion=np.repeat(np.arange(len(parts)), [len(r.source) for r in readings]),
        seen=appearing(own),
        answered={label for each in answered for label in each} if has_respondents else None,
        answers=appearing(answered) if has_respondents else None,
    )
