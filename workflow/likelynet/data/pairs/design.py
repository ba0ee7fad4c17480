"""Which pairs exist, and what was measured about each."""

import hashlib
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from likelynet.core.arrays import Bools, Floats, Ints, distinct, locate, pairs_within
from likelynet.core.errors import UserError, nearest
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.data.pairs.entries import Effort, Entries
from likelynet.data.symmetry import as_pairs, asymmetry, counts_lost

#: Up to this many pairs, tables have a row for every one.
SMALL = 20_000


class PairDesign:
    """Measurements, arranged by the pairs of a directed, undirected or bipartite network."""

    def __init__(
        self,
        data: Measurements,
        directed: bool,
        effort: Effort,
        keep_directions: bool,
        pair_columns: Sequence[str] = (),
        durations: bool = False,
    ) -> None:
        """`durations`: whether the model takes times, and not only whole counts."""
        self.directed = directed
        self.combine: str | None = None
        self.notes: list[str] = []
        if not durations:
            self._require_counts(data)
        if directed and not data.ordered:
            raise UserError(
                "`directed` needs measurements with a direction, and these are "
                + ("bipartite." if data.rows is not None else "symmetric.")
            )
        if data.ordered and not directed and not keep_directions:
            data = self._as_symmetric(data)
        elif data.ordered and data.combine in ("sum", "max"):
            self.notes.append("`combine` does not apply: this model uses each direction.")
        self.data = data
        self.size = data.size
        self.entries = Entries(data, effort)
        #: Whether a pair's slots are those of its arc, then those of the opposite arc.
        self.two_ways = data.ordered and not directed
        self.compartment = (
            np.zeros(data.size, np.int64) if data.compartment is None else data.compartment
        )
        self.side = np.arange(data.size) >= (data.size if data.rows is None else data.rows)
        self._columns = [self._pair_column(name) for name in pair_columns]
        self._impossible = self._both_ways(data.impossible)

    def _require_counts(self, data: Measurements) -> None:
        if data.fractional:
            raise UserError(
                "This model needs whole counts, but the measurements are fractional times. Use "
                "`ties: strength`, or read the number of events as the `count`."
            )
        if data.measure != "count":
            self.notes.append(
                "This model takes each unit of time as a separate sighting, which overstates the "
                "evidence. `ties: strength` is made for durations."
            )

    def _as_symmetric(self, data: Measurements) -> Measurements:
        if data.combine is not None:
            self.combine = None if data.combine == "both" else data.combine
            return data
        if (reason := asymmetry(data)) is not None:
            raise UserError(
                f"This model needs symmetric counts, but {reason}. Set the dataset's `combine` "
                "(--combine) to `sum` to add the two directions, `max` to take the larger, or "
                "`both` to keep them as two measurements of one tie. Or model the directions, "
                "with `directed` or `data: reporter`."
            )
        self.notes += counts_lost(data)
        return as_pairs(data)

    def _pair_column(self, name: str) -> int:
        columns = self.data.pair_columns
        if name not in columns:
            raise UserError(f"The dataset has no pair covariate '{name}'. {nearest(name, columns)}")
        return columns.index(name)

    def _both_ways(self, pairs: Ints) -> Ints:
        first, second = pairs.T
        return distinct(np.r_[first * self.size + second, second * self.size + first])

    def oriented(self, source: Ints, target: Ints) -> tuple[Ints, Ints]:
        if self.directed:
            return source, target
        return np.minimum(source, target), np.maximum(source, target)

    def keys(self, source: Ints, target: Ints) -> Ints:
        source, target = self.oriented(source, target)
        return source * self.size + target

    def _in_reach(self, source: Ints, target: Ints) -> Bools:
        """Whether two nodes make a pair, and share a compartment."""
        pair = source != target if self.data.rows is None else self.side[source] ^ self.side[target]
        if self.data.compartment is None:
            return pair
        return pair & (self.compartment[source] == self.compartment[target])

    def slots(self, source: Ints, target: Ints, silent: bool) -> tuple[Floats, Floats, Ints]:
        """Count, effort and reporter of oriented pairs, before the directions are combined."""
        ahead = self.entries.about(source, target, silent)
        if not self.two_ways:
            return ahead
        back = self.entries.about(target, source, silent)
        return np.c_[ahead[0], back[0]], np.c_[ahead[1], back[1]], np.c_[ahead[2], back[2]]

    def arcs(self, pairs: PairBatch, row: Ints, slot: Ints, slots: int) -> tuple[Ints, Ints]:
        """The ends of the arc that each given slot is about."""
        back = (slot >= slots / 2) & self.two_ways
        source, target = pairs.source[row], pairs.target[row]
        return np.where(back, target, source), np.where(back, source, target)

    def pairs(self, source: Ints, target: Ints, silent: bool = False) -> PairBatch:
        """The measurements of any pairs. `silent`: as if the file had nothing on them."""
        source, target = self.oriented(np.asarray(source, np.int64), np.asarray(target, np.int64))
        count, effort, reporter = self.slots(source, target, silent)
        if self.combine is not None:
            count, effort = self._combined(count, effort)
            reporter = source[:, None]
        possible = self._in_reach(source, target)
        if not silent:
            possible &= ~locate(self._impossible, source * self.size + target)[1]
        if not possible.all():
            count[~possible] = effort[~possible] = 0
        covariates = self._covariates(source, target, silent)
        return PairBatch(source, target, count, effort, reporter, possible, covariates)

    def _combined(self, count: Floats, effort: Floats) -> tuple[Floats, Floats]:
        if self.combine == "max":
            largest = count.max(1, keepdims=True)
            return largest, (effort * (count == largest)).max(1, keepdims=True)
        # With no stated exposure, a pair that was measured both ways has one unit of it.
        unit = 0.5 if self.entries.kind == "exposure" and self.data.exposure is None else 1
        return total(count)[:, None], unit * total(effort)[:, None]

    @cached_property
    def _valued(self) -> tuple[Ints, Floats]:
        first, second = self.data.valued_pairs.T
        values = np.vstack([self.data.pair_values[:, self._columns]] * 2)
        arcs = np.r_[first * self.size + second, second * self.size + first]
        keys, row = np.unique(arcs, return_index=True)
        if not self.directed:
            ahead = values[row][np.searchsorted(keys, arcs)]
            if (differs := ~np.isclose(ahead, values, equal_nan=True).all(1)).any():
                ends = self.names(*divmod(arcs[differs.argmax()], self.size))
                raise UserError(f"The covariates of {ends} differ by direction.")
        return keys, values[row]

    def _covariates(self, source: Ints, target: Ints, silent: bool) -> Floats:
        default = np.nan if self.data.pair_default is None else self.data.pair_default
        covariates = np.full((len(source), len(self._columns)), default, float)
        if self._columns and not silent:
            keys, values = self._valued
            row, found = locate(keys, source * self.size + target)
            covariates[found] = values[row[found]]
        return covariates

    def names(self, source: int, target: int) -> str:
        return f"'{self.data.labels[source]}' and '{self.data.labels[target]}'"

    def ends_within(self, group: Ints) -> tuple[Ints, Ints]:
        """The ends of every pair whose nodes share a code of `group`, in order."""
        first, second = pairs_within(group, None if self.data.rows is None else self.side)
        if self.directed:
            first, second = np.r_[first, second], np.r_[second, first]
        return np.divmod(np.sort(self.keys(first, second)), self.size)

    def count_within(self, group: Ints) -> int:
        code = np.unique(group, return_inverse=True)[1]
        sizes = np.bincount(code)
        if self.data.rows is not None:
            columns = np.bincount(code[self.side], minlength=len(sizes))
            return int(columns @ (sizes - columns))
        return int(sizes @ (sizes - 1)) // (1 if self.directed else 2)

    @property
    def silence_observed(self) -> bool:
        """Whether silent pairs were measured, and found to be zero."""
        return self.data.unlisted_observed and self.data.asked != "listed"

    @cached_property
    def pair_count(self) -> int:
        return self.count_within(np.zeros(self.size, np.int64))

    @cached_property
    def possible_count(self) -> int:
        return self.count_within(self.compartment) - int((~self.stated.possible).sum())

    @cached_property
    def stated(self) -> PairBatch:
        """The pairs on which the data say something of their own, in order. The rest are silent."""
        arcs = [self.entries.arcs, self._impossible, *([self._valued[0]] if self._columns else [])]
        source, target = np.divmod(
            distinct(self.keys(*np.divmod(np.concatenate(arcs), self.size))), self.size
        )
        reach = self._in_reach(source, target)
        pairs = self.pairs(source[reach], target[reach])
        # A row that says no more than its absence would, a masked one above all, must not count.
        silent = self.pairs(pairs.source, pairs.target, silent=True)
        same = (pairs.effort == silent.effort).all(1) & pairs.possible & ~pairs.nonzero
        return pairs.take(~(same & (pairs.covariates == silent.covariates).all(1)))

    @cached_property
    def listed(self) -> PairBatch:
        """The stated pairs, or every pair of a small network."""
        if self.pair_count > SMALL:
            return self.stated
        return self.pairs(*self.ends_within(np.zeros(self.size, np.int64)))

    @property
    def silent_count(self) -> int:
        """The number of possible pairs that are not `listed`."""
        return self.possible_count - int(self.listed.possible.sum())

    def random_silent(self, count: int, rng: np.random.Generator) -> tuple[Ints, Ints]:
        """The ends of `count` pairs drawn with replacement from those that are not `listed`."""
        listed = self.keys(self.listed.source, self.listed.target)
        found = np.zeros(0, np.int64)
        while len(found) < count and self.silent_count:
            source, target = rng.integers(self.size, size=(2, max(4 * count, 100_000)))
            keys = self.keys(source, target)[self._in_reach(source, target)]
            found = np.r_[found, keys[~locate(listed, keys)[1]]]
        return np.divmod(found[:count], self.size)

    @cached_property
    def digest(self) -> str:
        """Equal for two designs that give each pair the same measurements."""
        seen = (self.data.digest, self.directed, self.two_ways, self.combine)
        return hashlib.sha256(repr(seen).encode()).hexdigest()
