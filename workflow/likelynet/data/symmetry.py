"""When arcs may be taken as pairs."""

from dataclasses import replace

import numpy as np

from likelynet.core.arrays import Bools, Ints, locate
from likelynet.data.measurements import Measurements


def _reverses(data: Measurements) -> tuple[Ints, Bools]:
    """The entry that runs opposite to each entry, and whether there is one."""
    keys = data.source * data.size + data.target
    order = np.argsort(keys)
    position, found = locate(keys[order], data.target * data.size + data.source)
    return order[position], found


def unmasked(data: Measurements) -> Bools:
    """Entries that no mask hides, since a masked value must change nothing."""
    counted = data.observed.copy()
    if data.respondents is not None:
        counted &= data.respondents[data.source if data.reporter is None else data.reporter]
    if data.compartment is not None:
        counted &= data.compartment[data.source] == data.compartment[data.target]
    low, high = np.minimum(data.source, data.target), np.maximum(data.source, data.target)
    impossible = np.sort(data.impossible[:, 0] * data.size + data.impossible[:, 1])
    return counted & ~locate(impossible, low * data.size + high)[1]


def asymmetry(data: Measurements) -> str | None:
    """Words for a pair that keeps the entries from being taken as pairs, or None if they can be.

    They can if no pair is listed both ways, or if every pair is, with equal values.
    """
    if not data.ordered:
        return None
    if data.reporter is not None:
        return "the measurements are reports by several reporters"
    if data.respondents is not None and not data.respondents.all():
        return "some nodes did not respond, so the two directions of a pair were not both measured"
    reverse, found = _reverses(data)
    counted = unmasked(data)
    both = counted & found & counted[reverse]
    if not both.any():
        return None

    def arc(entry: int) -> str:
        return f"'{data.labels[data.source[entry]]}' to '{data.labels[data.target[entry]]}'"

    for name, values in ("", data.count), (" trials", data.trials), (" exposure", data.exposure):
        if values is not None and (differs := both & (values != values[reverse])).any():
            entry = int(differs.argmax())
            back = reverse[entry]
            return f"{arc(entry)} has {values[entry]}{name}, but {arc(back)} has {values[back]}"
    if (lone := counted & ~found & (data.count > 0)).any():
        return (
            f"{arc(int(both.argmax()))} is listed both ways, but {arc(int(lone.argmax()))} is not"
        )
    return None


def counts_lost(data: Measurements) -> list[str]:
    """A note if `as_pairs` drops counts above zero, their other direction being unobserved."""
    reverse, found = _reverses(data)
    lost = unmasked(data) & (data.count > 0) & found & ~data.observed[reverse]
    if not lost.any():
        return []
    first = int(lost.argmax())
    return [
        f"Pairs with a count in one direction and NA or no effort in the other are taken as "
        f"unobserved ({lost.sum()}, such as '{data.labels[data.source[first]]}' to "
        f"'{data.labels[data.target[first]]}' with {data.count[first]}). To use those counts, set "
        "`combine: max`."
    ]


def as_pairs(data: Measurements) -> Measurements:
    """One entry a pair, for data with no `asymmetry`. NA in either direction is unobserved."""
    if not data.ordered:
        return data
    reverse, found = _reverses(data)
    keep = ~found | (data.source < data.target)
    observed = (data.observed & (~found | data.observed[reverse]))[keep]
    return replace(
        data,
        ordered=False,
        source=np.minimum(data.source, data.target)[keep],
        target=np.maximum(data.source, data.target)[keep],
        count=data.count[keep] * observed,
        observed=observed,
        trials=None if data.trials is None else data.trials[keep],
        exposure=None if data.exposure is None else data.exposure[keep],
        bouts=None if data.bouts is None else data.bouts[keep] * observed,
        occasions=None,
    )
