"""What a format's reader found, before repeats are added up and the options are applied."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, Self

import numpy as np

from likelynet.core.arrays import Bools, Floats, Ints
from likelynet.readers.tables.calendar import Calendar
from likelynet.readers.tables.cells import Codes


@dataclass
class PairValues:
    """Covariates: a row of `values` for each (source, target), with NaN for NA."""

    names: list[str]
    source: Ints
    target: Ints
    values: Floats
    lines: Codes


@dataclass
class Appearances:
    """Which node appeared on which occasion, and perhaps for how long."""

    occasion: Ints
    node: Ints
    amount: Floats | None = None

    def moved(self, position: Ints) -> "Appearances":
        node = position[self.node]
        if (kept := node >= 0).all():
            return Appearances(self.occasion, node, self.amount)
        amount = None if self.amount is None else self.amount[kept]
        return Appearances(self.occasion[kept], node[kept], amount)


@dataclass
class Reading:
    """The fields mean what they do in Measurements, but entries may repeat or be self-ties."""

    labels: list[str]
    source: Ints
    target: Ints
    #: NaN where the pair was not measured. `trials` and `exposure` may be NaN too.
    count: Floats
    #: Where each entry is in the file.
    lines: Codes
    ordered: bool
    rows: int | None = None
    #: The file lists its nodes, so their order is kept. Otherwise they are sorted.
    has_order: bool = False

    trials: Floats | None = None
    exposure: Floats | None = None
    unlisted_observed: bool = True
    unlisted_trials: int = 0
    node_trials: Ints | None = None

    #: Indexes `reporters`, who need not be nodes.
    reporter: Ints | None = None
    reporters: list[str] = field(default_factory=list)
    asked: str | None = None
    #: Those whom the file shows to have answered. None: it does not show that.
    answered: set[str] | None = None

    attributes: dict[str, list[str]] = field(default_factory=dict)
    pair_values: PairValues | None = None

    measure: Literal["count", "duration", "proportion"] | None = None
    bouts: Floats | None = None
    #: Second matrices, whose counts are the `trials` or the `exposure` of this one.
    efforts: dict[str, "Reading"] = field(default_factory=dict)

    calendar: Calendar | None = None
    #: Each entry's occasion. Groups have none: their entries are sums already.
    occasion: Ints | None = None
    #: The members of groups; for other data, signs of presence besides the entries.
    seen: Appearances | None = None
    #: Who answered on which occasion.
    answers: Appearances | None = None

    def entries(self, keep: Bools | Ints) -> Self:
        parallel = ("source", "target", "count", "lines", "trials", "exposure", "reporter")
        values = {name: getattr(self, name) for name in (*parallel, "bouts", "occasion")}
        return replace(self, **{name: v[keep] for name, v in values.items() if v is not None})

    def renumbered(self, position: Ints, labels: list[str]) -> Self:
        """Move each node to its `position` among `labels`. -1 drops it, with its entries."""
        kept = position >= 0
        moved = replace(self, labels=labels, source=position[self.source])
        moved.target = position[self.target]
        if self.node_trials is not None:
            moved.node_trials = np.zeros(len(labels), np.int64)
            moved.node_trials[position[kept]] = self.node_trials[kept]
        moved.seen = self.seen and self.seen.moved(position)
        moved.answers = self.answers and self.answers.moved(position)
        origin = np.full(len(labels), -1)
        origin[position[kept]] = np.flatnonzero(kept)
        moved.attributes = {
            name: [values[node] if node >= 0 else "" for node in origin.tolist()]
            for name, values in self.attributes.items()
        }
        if pairs := self.pair_values:
            source, target = position[pairs.source], position[pairs.target]
            both = (source >= 0) & (target >= 0)
            moved.pair_values = PairValues(
                pairs.names, source[both], target[both], pairs.values[both], pairs.lines[both]
            )
        return moved if kept.all() else moved.entries((moved.source >= 0) & (moved.target >= 0))

    def onto(self, labels: list[str], rows: int | None) -> Self:
        """The same entries among these labels, which include the reading's own."""
        index = {label: node for node, label in enumerate(labels)}
        position = np.array([index[label] for label in self.labels], np.int64)
        return replace(self.renumbered(position, labels), rows=rows)

    def including(self, labels: Sequence[str], rows: int | None) -> Self:
        """With these nodes too. If they are of two kinds, the first `rows` are of the first."""
        first = dict.fromkeys([*self.labels[: self.rows], *labels[:rows]])
        both = list(first | dict.fromkeys([*self.labels, *labels]))
        return self.onto(both, None if rows is None else len(first))

    def reordered(self, order: Ints) -> Self:
        """Keep the nodes in `order`, in that order."""
        position = np.full(len(self.labels), -1)
        position[order] = np.arange(len(order))
        return self.renumbered(position, [self.labels[node] for node in order.tolist()])
