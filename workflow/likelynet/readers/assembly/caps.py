"""Limits on how many names a respondent could give: those stated, and those that show."""

from dataclasses import replace

import numpy as np

from likelynet.core.arrays import Ints, sum_by
from likelynet.data.measurements import Measurements
from likelynet.data.symmetry import asymmetry
from likelynet.readers.request import Request, counted, quoted

_FEWEST_LISTS, _SHARE, _MOST_CLASSES = 5, 0.1, 2


def _lengths(data: Measurements, attribute: str | None) -> Ints:
    """[nodes, values]: how many each named, of each known value of the attribute."""
    named = data.count > 0
    if data.reporter is not None:
        named &= data.reporter == data.source
    values = np.array(data.attribute(attribute)) if attribute else np.full(data.size, "all")
    kinds, kind = np.unique(values, return_inverse=True)
    keys = data.source[named] * len(kinds) + kind[data.target[named]]
    lengths = np.bincount(keys, minlength=data.size * len(kinds)).reshape(data.size, -1)
    return lengths[:, kinds != ""]


def _ceiling(lengths: Ints) -> tuple[int, int] | None:
    """The length at which many lists stop, and how many do. A very few may run past it."""
    longest = lengths.max(axis=1, initial=0)
    lists = np.bincount(longest[longest > 0])
    at_least = np.cumsum(lists[::-1])[::-1]
    many = np.flatnonzero(at_least >= max(_FEWEST_LISTS, _SHARE * lists.sum()))
    if not len(many) or not 2 <= (length := int(many[-1])) < (len(lengths) - 1) / 2:
        return None
    stops = lists[length] >= 0.9 * at_least[length] and lists[length] >= 0.6 * lists[length - 1]
    return (length, int(lists[length])) if stops else None


def _warn_of_cap(data: Measurements, request: Request) -> None:
    two_valued = [
        name for name, values in data.attributes.items() if len({*values, ""}) == _MOST_CLASSES + 1
    ]
    for attribute in (None, *two_valued):
        if (found := _ceiling(_lengths(data, attribute))) and (
            request["format"] == "roster" or (found[0] > 2 and asymmetry(data))
        ):
            length, lists = found
            each = f" of one {attribute}" if attribute else ""
            request.warn(
                f"{counted(lists, 'source')} name exactly {length} others{each}, and hardly any "
                "name more, as when a survey limits the names. A full list says little about "
                f"those left off it. Set `cap` to {length}"
                + (f" and `cap_by` to {attribute}" if attribute else "")
                + ", or `cap` to 0 if there was no limit."
            )
            return


def _warn_of_ranks(data: Measurements, request: Request) -> None:
    """A list of k ranks has the sum and the sum of squares of 1 to k."""
    length, total, squares = (
        sum_by(data.source, values) for values in (data.count > 0, data.count, data.count**2.0)
    )
    ranked = (2 * total == length * (length + 1)) & (3 * squares == total * (2 * length + 1))
    if ranked[length > 2].sum() >= max(_FEWEST_LISTS, 0.7 * (length > 0).sum()):
        request.warn(
            "Most sources give each of 1, 2, 3 and so on once, so the values may be ranks, which "
            "were taken as counts. Set `binarize` to count each name once, or `measure` to count."
        )


def apply(data: Measurements, request: Request) -> Measurements:
    cap, by = request["cap"], request["cap_by"]
    is_one_survey = not request["period"] and not (data.occasions and data.occasions.are_parts)
    is_named = data.ordered and data.measure == "count" and data.reporter is None
    if is_named and not request["measure"]:
        _warn_of_ranks(data, request)
    if cap is None and is_named and is_one_survey:
        _warn_of_cap(data, request)
    if not cap:
        return data
    if not data.ordered:
        raise request.error("`cap` needs lists of names, and these data do not say who named whom.")
    lengths = _lengths(data, by)
    over = np.flatnonzero((lengths > cap).any(axis=1))
    if len(over) and is_one_survey:
        is_rare = len(over) <= 0.05 * lengths.any(axis=1).sum()
        (request.note if is_rare else request.warn)(
            f"{counted(len(over), 'list')} had more names than the `cap` of {cap} "
            f"({quoted((data.labels[node] for node in over), 4)}), and counted as full."
            + ("" if is_rare else " Check `cap` and `cap_by`, or keep one survey with `where`.")
        )
    return replace(data, cap=int(cap), cap_by=by)
