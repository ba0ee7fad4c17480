"""Measurements made again: from some occasions, from other groups, or about some nodes."""

from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from likelynet.core.arrays import Bools, Ints, classify, distinct, sum_by
from likelynet.core.errors import UserError
from likelynet.data.cooccurrence import together
from likelynet.data.measurements import Measurements, whole_if_possible
from likelynet.data.occasions import Occasions
from likelynet.data.presence import with_presence


def _occasions(data: Measurements) -> Occasions:
    if data.occasions is None:
        raise UserError("The dataset has no occasions. Name the column of them with `occasion`.")
    return data.occasions


def _from_groups(data: Measurements, groups: Occasions) -> dict[str, Any]:
    source, target, count = together(*groups.memberships, data.size, "The groups")
    seen = np.bincount(groups.source, minlength=data.size)
    return {
        "source": source,
        "target": target,
        "count": count,
        "observed": np.ones(len(count), bool),
        "trials": seen[source] + seen[target] - count,
        "node_trials": None if groups.binary else seen,
    }


def _from_records(records: Occasions) -> dict[str, Any]:
    ends = {name: getattr(records, name) for name in ("source", "target", "reporter")}
    ends = {name: values for name, values in ends.items() if values is not None}
    first, entry = classify(len(records.source), list(ends.values()))
    found = {name: values[first] for name, values in ends.items()}
    for name in ("count", "observed", "trials", "exposure", "bouts"):
        values = getattr(records, name)
        found[name] = None if values is None else sum_by(entry, values, len(first))
    return found | {"observed": found["observed"] > 0}


def _shared_effort(data: Measurements, part: Occasions, observed: Bools) -> dict[str, Any]:
    """The effort that all pairs have alike, where the file gives none for each."""
    if part.trials is not None or part.exposure is not None or part.kind == "groups":
        return {}
    if not data.unlisted_trials:
        return {} if part.binary else {"exposure": observed * part.unit * part.size}
    whole = _occasions(data).size
    trials, rest = (1, 0) if part.binary else divmod(data.unlisted_trials * part.size, whole)
    if rest:
        raise UserError(
            f"The {data.unlisted_trials} `trials` cannot be shared equally among {whole} "
            "occasions. Give each row its own trials, in a column."
        )
    return {"trials": observed * trials, "unlisted_trials": trials}


def _respondents(data: Measurements, part: Occasions) -> Bools | None:
    if part.answered is None:
        return data.respondents
    answered = np.bincount(part.answered[:, 1], minlength=data.size + len(data.observers)) > 0
    answered &= True if data.respondents is None else data.respondents
    return None if answered.all() else answered


def _measured(data: Measurements, part: Occasions) -> Measurements:
    found = _from_groups(data, part) if part.kind == "groups" else _from_records(part)
    found |= _shared_effort(data, part, found["observed"])
    for name in ("count", "trials", "bouts"):
        if (values := found.get(name)) is not None:
            found[name] = whole_if_possible(
                np.minimum(np.ceil(values), 1) if part.binary else values
            )
    found["respondents"] = _respondents(data, part)
    counted = replace(data, **found, occasions=part, periods={})
    return counted if part.present is None else with_presence(counted)


def during(data: Measurements, keep: Bools) -> Measurements:
    """What was measured on the occasions in `keep`, about the same nodes, with its effort.

    Where the file states no effort, the exposure is these occasions' share of all of them.
    """
    occasions, keep = _occasions(data), np.asarray(keep)
    if keep.dtype != bool or keep.shape != (occasions.size,) or not keep.any():
        raise UserError(
            f"Choose occasions with {occasions.size} values of true or false, at least one true."
        )
    return _measured(data, occasions.only(keep))


def regrouped(data: Measurements, group: Ints, member: Ints) -> Measurements:
    """The measurements of the same groups with these members, as after a permutation."""
    group, member = np.divmod(distinct(group * data.size + member), data.size)
    return _measured(data, replace(_occasions(data), occasion=group, source=member))


def among(data: Measurements, keep: Bools) -> Measurements:
    """The same measurements of the nodes in `keep`, less any reports by the others."""
    people = np.r_[keep, np.ones(len(data.observers), bool)]
    position = np.where(people, np.cumsum(people) - 1, -1)
    ends = {
        n: position[v]
        for n in ("source", "target", "reporter")
        if (v := getattr(data, n)) is not None
    }
    entries = np.all([nodes >= 0 for nodes in ends.values()], axis=0)
    parallel = {n: getattr(data, n) for n in ("count", "observed", "trials", "exposure", "bouts")}
    changes: dict[str, Any] = {n: v[entries] for n, v in (parallel | ends).items() if v is not None}
    for name, kept in (("node_trials", keep), ("compartment", keep), ("respondents", people)):
        changes[name] = None if (values := getattr(data, name)) is None else values[kept]
    valued = keep[data.valued_pairs].all(axis=1)
    return replace(
        data,
        **changes,
        labels=tuple(compress(data.labels, keep)),
        rows=None if data.rows is None else int(keep[: data.rows].sum()),
        impossible=position[data.impossible[keep[data.impossible].all(axis=1)]],
        attributes={name: tuple(compress(v, keep)) for name, v in data.attributes.items()},
        valued_pairs=position[data.valued_pairs[valued]],
        pair_values=data.pair_values[valued],
        occasions=data.occasions and data.occasions.among(position),
        periods={},
    )
