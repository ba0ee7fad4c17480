"""The X matrix: the one type between readers and models."""

import hashlib
import json
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Bools, Floats, Ints
from likelynet.core.errors import UserError, nearest
from likelynet.core.storage import StrPath, read_arrays, write_arrays
from likelynet.data.occasions import Occasions

#: Fields that describe the measurements, or tell how they came about, and are not in the digest.
_BACKGROUND = ("notes", "warnings", "provenance", "occasions", "bouts", "periods")
#: Fields that version 1 lacks. At these values they leave its digests as they are.
_SINCE_VERSION_2 = {"measure": "count", "cap": None, "cap_by": None}
_OCCASIONS = "occasions."


def _no_pairs() -> Ints:
    return np.zeros((0, 2), np.int64)


def whole_if_possible(values: Floats) -> NDArray[Any]:
    return values.astype(np.int64) if (values == np.floor(values)).all() else values


def _parts(record: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    values = {item.name: getattr(record, item.name) for item in fields(record)}
    arrays = {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
    return arrays, {name: value for name, value in values.items() if name not in arrays}


def _with_tuples(header: dict[str, Any]) -> dict[str, Any]:
    attributes = {name: tuple(values) for name, values in header["attributes"].items()}
    tuples = {name: tuple(value) for name, value in header.items() if isinstance(value, list)}
    return header | tuples | {"attributes": attributes}


@dataclass(frozen=True, eq=False)
class Measurements:
    """Sparse measurements of the pairs of `labels`.

    `source`, `target`, `count`, `observed` and, where present, `trials`, `exposure`, `bouts`
    and `reporter` are parallel arrays of *entries*. No two entries share a source, target and
    reporter, and none is a self-tie. An entry may be a zero. In ordered data, a zero that the
    file states opposite a non-zero is an entry, so that it is not taken for an omitted mirror.
    """

    labels: tuple[str, ...]
    source: Ints
    target: Ints
    #: Integers, unless the `measure` is a time and some are fractional.
    count: NDArray[Any]
    #: False for NA and for zero effort. The count is then 0.
    observed: Bools
    #: True: entries are arcs. False: they are pairs, with source < target.
    ordered: bool
    #: Bipartite data (never ordered): the first `rows` nodes are one side, the rest the other.
    rows: int | None = None

    trials: Ints | None = None
    exposure: Floats | None = None
    #: Whether a pair with no entry is a zero. If not, it is unobserved.
    unlisted_observed: bool = True
    #: With `trials`, a pair with no entry had unlisted_trials + node_trials[i] + node_trials[j].
    unlisted_trials: int = 0
    node_trials: Ints | None = None

    #: Who made each entry, where that is not simply its source: an index into labels + observers.
    reporter: Ints | None = None
    #: Reporters who are not nodes.
    observers: tuple[str, ...] = ()
    #: With `reporter`: who was asked about a pair. Its two `ends`, `everyone`, or those `listed`.
    asked: Literal["ends", "everyone", "listed"] | None = None
    #: Who answered, over labels + observers. None: all did. The others' entries are masked.
    respondents: Bools | None = None

    #: Pairs of nodes with different codes are impossible. Their entries are masked.
    compartment: Ints | None = None
    #: Further impossible pairs, a row each, with the smaller index first.
    impossible: Ints = field(default_factory=_no_pairs)

    #: How a model of symmetric counts joins the two directions, if they differ.
    combine: Literal["sum", "max", "both"] | None = None
    #: Node attributes, as text. An unknown value is "".
    attributes: dict[str, tuple[str, ...]] = field(default_factory=dict)
    #: Covariates: pair_values[p, c] is column pair_columns[c] of the pair valued_pairs[p].
    #: A pair's values hold for both directions unless the other direction has a row too.
    pair_columns: tuple[str, ...] = ()
    valued_pairs: Ints = field(default_factory=_no_pairs)
    pair_values: Floats = field(default_factory=lambda: np.zeros((0, 0)))
    #: The covariates of a pair with no row. None: every possible pair needs a row.
    pair_default: float | None = None

    #: What `count` holds. A `duration` is a total time. So is a `proportion`, which was multiplied
    #: by its exposure, and so cannot exceed it.
    measure: Literal["count", "duration", "proportion"] = "count"
    #: How many events make up each duration, or how many unbroken runs each count of contacts.
    bouts: Ints | None = None
    #: The most that a respondent could name; with `cap_by`, for each value of that attribute.
    cap: int | None = None
    cap_by: str | None = None
    #: The measurements before they were added up. Drop them if you change the counts.
    occasions: Occasions | None = None
    #: With `period`: what was measured in each, in their order, about the nodes present in it.
    periods: dict[str, "Measurements"] = field(default_factory=dict)

    #: What was ignored or assumed while reading, as sentences for the user.
    notes: tuple[str, ...] = ()
    #: Reasons to suspect that the file was misread.
    warnings: tuple[str, ...] = ()
    #: Where the data came from: `file`, `sha256`, `format`, `settings`, `simulated`.
    provenance: dict[str, Any] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return len(self.labels)

    @property
    def fractional(self) -> bool:
        return self.count.dtype.kind == "f" and bool((self.count % 1).any())

    def attribute(self, name: str) -> tuple[str, ...]:
        for known, values in self.attributes.items():
            if known == name or (name not in self.attributes and known.lower() == name.lower()):
                return values
        if not self.attributes:
            raise UserError(
                f"The node attribute '{name}' is needed, but the dataset has no node attributes. "
                "Name a table of them with `nodes`."
            )
        raise UserError(f"There is no node attribute '{name}'. {nearest(name, self.attributes)}")

    @cached_property
    def digest(self) -> str:
        """A checksum of the content, whatever file it came from."""
        unused = [name for name, usual in _SINCE_VERSION_2.items() if getattr(self, name) == usual]
        arrays, header = (
            {name: value for name, value in part.items() if name not in (*_BACKGROUND, *unused)}
            for part in _parts(self)
        )
        checksum = hashlib.sha256(json.dumps(header, sort_keys=True).encode())
        for name, array in arrays.items():
            checksum.update(name.encode() + np.ascontiguousarray(array).tobytes())
        return checksum.hexdigest()

    def _stored(self) -> tuple[dict[str, Any], dict[str, Any]]:
        arrays, header = _parts(self)
        if self.occasions is not None:
            records, header["occasions"] = _parts(self.occasions)
            arrays |= {_OCCASIONS + name: values for name, values in records.items()}
        header["periods"] = []
        for number, (name, period) in enumerate(self.periods.items()):
            records, described = period._stored()
            arrays |= {f"period{number}.{key}": values for key, values in records.items()}
            header["periods"].append([name, described])
        return arrays, header

    @classmethod
    def _restored(cls, arrays: dict[str, Any], header: dict[str, Any]) -> Self:
        def taken(prefix: str) -> dict[str, Any]:
            names = [name for name in arrays if name.startswith(prefix)]
            return {name.removeprefix(prefix): arrays.pop(name) for name in names}

        header["periods"] = {
            name: cls._restored(taken(f"period{number}."), described)
            for number, (name, described) in enumerate(header.get("periods", ()))
        }
        if described := header.get("occasions"):
            header["occasions"] = Occasions(**taken(_OCCASIONS), **_with_tuples(described))
        return cls(**arrays, **_with_tuples(header))

    def save(self, path: StrPath) -> None:
        write_arrays(path, *self._stored())

    @classmethod
    def load(cls, path: StrPath) -> Self:
        return cls._restored(*read_arrays(path))
