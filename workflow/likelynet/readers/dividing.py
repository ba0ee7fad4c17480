"""A study in parts: `period`, and the matrices of a file as its occasions."""

import os
import posixpath
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from likelynet.core.errors import UserError
from likelynet.data.measurements import Measurements
from likelynet.data.subsets import among
from likelynet.readers.file_keys import is_file_name
from likelynet.readers.files.parts import Network, WhichPart
from likelynet.readers.formats import choosing, contacts, graph
from likelynet.readers.measuring import Job, measure
from likelynet.readers.reading import Reading
from likelynet.readers.request import Request, quoted
from likelynet.readers.tables import periods
from likelynet.readers.tables.columns import constant_trials
from likelynet.readers.tables.table import Table

_MATRIX = (["matrix"], ["matrices"])


def _matrices(job: Job) -> dict[str, Job] | None:
    """A job for each part that `matrix` names, or for all. None if there is but one."""
    try:
        measure(job)
    except WhichPart as question:
        shared = posixpath.commonpath([name.lstrip("/") for name in question.names])
        return {
            name.removeprefix(shared + "/"): job.but(matrix=name, sheet=None)
            for name in question.names
        }
    return None


def _files(job: Job, names: list[str]) -> dict[str, Job]:
    files = list(dict.fromkeys([job.file, *map(os.path.expanduser, names)]))
    stems = [os.path.basename(file).partition(".")[0] for file in files]
    titles = stems if len(set(stems)) == len(files) else files
    return {t: replace(job.but(sha256=None), file=f) for t, f in zip(titles, files, strict=True)}


def _parts(job: Job) -> dict[str, Job] | None:
    """The matrices or files to be added up, if the settings ask for any."""
    period, occasion = job.given.get("period"), job.given.get("occasion")
    plain = job.but(period=None, occasion=None if occasion in _MATRIX else occasion)
    if period and all(map(is_file_name, period)):
        return _files(plain, period)
    if period not in _MATRIX and occasion not in _MATRIX:
        if period and period[1:] and "matrix" not in job.given and _are_names(period):
            return _matrices(plain.but(matrix=",".join(map(str, period))))
        return None
    if (found := _matrices(plain)) is None and period in _MATRIX:
        raise job.request().error(
            "`period` is matrix, but there is only one. Name them with `matrix`."
        )
    return found


def _are_names(items: list[object]) -> bool:
    return all(str(item)[:1].isalpha() for item in items)


def _division(job: Job) -> tuple[periods.Division, list[str]]:
    request = job.request()
    content = choosing.opened(request)
    table = graph.edge_table(content, request) if isinstance(content, Network) else content
    if not isinstance(table, Table) or request["format"] == "matrix":
        raise request.error(
            "a matrix has no column for `period`. Set that to matrix, or list files."
        )
    time = contacts.time_column(table) if request["format"] == "contacts" else None
    division = periods.divide(table, time)
    for key in () if division.is_layers else ("trials", "exposure"):
        given = job.given.get(key, "none")
        if str(given).lower() != "none" and (
            not table.has(given) or (key == "trials" and constant_trials(given))
        ):
            raise request.error(f"`{key}` cannot be shared among periods. Give it as a column.")
    return division, [note for note in request.notes if "`period`" in note]


def _present(reading: Reading, in_rows: set[str]) -> Reading:
    """A `nodes` table lists those of every period. In a survey, each could be named."""
    if reading.answered is not None:
        return reading
    kept = np.array([label in in_rows for label in reading.labels])
    rows = None if reading.rows is None else int(kept[: reading.rows].sum())
    return replace(reading.reordered(np.flatnonzero(kept)), rows=rows)


def _everyone(whole: Measurements, reading: Reading, _: set[str]) -> Reading:
    return reading.including(whole.labels, whole.rows)


def _without_absent(data: Measurements) -> Measurements:
    """A matrix shows absence by a row and a column of NA."""
    unseen = np.r_[data.source[~data.observed], data.target[~data.observed]]
    absent = np.bincount(unseen, minlength=data.size) == (data.size - 1) * (1 + data.ordered)
    return among(data, ~absent) if absent.any() and not absent.all() else data


def _days(data: Measurements) -> int:
    """The days behind counts that have no other effort, or 0."""
    found, settings = data.occasions, data.provenance["settings"]
    is_relative = data.exposure is None or settings.get("presence") in ("seen", "span")
    is_survey = data.reporter is not None or data.provenance["format"] == "roster"
    if found is None or found.binary or data.trials is not None or is_survey or not is_relative:
        return 0
    return len(found.blocks) * (
        found.kind != "times" or found.blocked_by not in ("time", "stretch of time")
    )


def _by_days(parts: dict[str, Measurements]) -> dict[str, Measurements]:
    """A longer period must not look denser."""
    days = [_days(part) for part in parts.values()]
    if not all(days) or len(set(days)) == 1:
        return parts
    scaled = {}
    for (name, part), share in zip(parts.items(), np.array(days) / np.mean(days), strict=True):
        assert part.occasions is not None
        scaled[name] = replace(
            part,
            exposure=share * (part.observed if part.exposure is None else part.exposure),
            occasions=replace(part.occasions, unit=part.occasions.unit * float(share)),
            notes=(*part.notes, "The period's exposure is its days, over the periods' average."),
        )
    return scaled


def _with_periods(whole: Measurements, jobs: Mapping[str, Job], is_layers: bool) -> Measurements:
    request = Request(whole.provenance["file"], whole.provenance["settings"])
    if len(jobs) > periods.MOST:
        raise request.error(f"`period` gives over {periods.MOST} periods. Cut it more coarsely.")
    keeps_all = is_layers or request["presence"] == "equal"
    found, warnings = {}, list(whole.warnings)
    for name, job in jobs.items():
        try:
            part = measure(job, adjust=partial(_everyone, whole) if keeps_all else _present)
        except UserError as error:
            warnings.append(f"The period {quoted([name])} was left out. Check `period`. {error}")
            continue
        if part.count.any() or not is_layers:
            found[name] = part if keeps_all else _without_absent(part)
    if len(found) < 2:
        raise request.error(
            f"`period` needs at least two periods with data, and gives {quoted(found) or 'none'}."
        )
    return replace(whole, periods=found if is_layers else _by_days(found), warnings=tuple(warnings))


def measured(job: Job) -> Measurements:
    occasion = job.given.get("occasion")
    if parts := _parts(job):
        is_used = occasion not in _MATRIX
        whole = measure(job.but(occasion=occasion if is_used else None), joining=parts)
        whole = replace(whole, provenance=whole.provenance | {"settings": dict(job.given)})
        ordered = {name: parts[name] for name in periods.in_order(list(parts))}
        if whole.occasions and whole.occasions.are_parts and job.given.get("presence") == "seen":
            ordered = {name: part.but(presence=None) for name, part in ordered.items()}
        return _with_periods(whole, ordered, False) if "period" in job.given else whole
    whole = measure(job)
    if "period" not in job.given:
        return whole
    division, notes = _division(job)
    jobs = {name: job.but(period=None, where=where) for name, where in division.wheres.items()}
    return _with_periods(replace(whole, notes=(*whole.notes, *notes)), jobs, division.is_layers)
