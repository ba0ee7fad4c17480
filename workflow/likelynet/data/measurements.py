"""The X matrix: the one type between readers and models."""

import hashlib
import json
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

from likelynet.core.arrays import Bools, Floats, Ints
from likelynet.core.errors import UserError, nearest
from likelynet.core.storage import StrPath, read_arrays, write_arrays


def _no_pairs() -> Ints:
    return np.zeros((0, 2), np.int64)


@dataclass(frozen=True, eq=False)
class Measurements:
    """Sparse measurements of the pairs of `labels`.

    `source`, `target`, `count`, `observed` and, where present, `trials`, `exposure` and
    `reporter` are parallel arrays of *entries*. No two entries share a source, target and
    reporter, and none is a self-tie. An entry may be a zero. In ordered data, a zero that the
    file states opposite a non-zero is an entry, so that it is not taken for an omitted mirror.
    """

    labels: tuple[str, ...]
    source: Ints
    target: Ints
    count: Ints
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

    #: What was ignored or assumed while reading, as sentences for the user.
    notes: tuple[str, ...] = ()
    #: Where the data came from: `file`, `sha256`, `format`, `settings`, `simulated`.
    provenance: dict[str, Any] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return len(self.labels)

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

    def _parts(self) -> tuple[dict[str, Any], dict[str, Any]]:
        values = {item.name: getattr(self, item.name) for item in fields(self)}
        arrays = {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
        return arrays, {name: value for name, value in values.items() if name not in arrays}

    @cached_property
    def digest(self) -> str:
        """A checksum of the content, whatever file it came from."""
        arrays, header = self._parts()
        del header["notes"], header["provenance"]
        checksum = hashlib.sha256(json.dumps(header, sort_keys=True).encode())
        for name, array in arrays.items():
            checksum.update(name.encode() + np.ascontiguousarray(array).tobytes())
        return checksum.hexdigest()

    def save(self, path: StrPath) -> None:
        write_arrays(path, *self._parts())

    @classmethod
    def load(cls, path: StrPath) -> Self:
        arrays, header = read_arrays(path)
        header["attributes"] = {name: tuple(v) for name, v in header["attributes"].items()}
        tuples = {name: tuple(value) for name, value in header.items() if isinstance(value, list)}
        header.update(tuples)
        return cls(**arrays, **header)
