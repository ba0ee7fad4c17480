"""Which group, day or window each measurement came from."""

from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any, Literal, Self

import numpy as np

from likelynet.core.arrays import Bools, Floats, Ints

_NODES = ("source", "target", "reporter")
_RECORDS = ("source", "target", "count", "observed", "trials", "exposure", "bouts", "reporter")


@dataclass(frozen=True, eq=False)
class Occasions:
    """The file's rows as *records*, before they were added up by pair.

    A record of `groups` says that `source` was a member of the group `occasion`. Any other is a
    measurement, whose fields mean what they do in Measurements. The `times` are the time stamps
    of contacts, and the `values` are those of a column.
    """

    kind: Literal["groups", "windows", "times", "values"]
    #: Each occasion's day, or its value in the columns of `occasion`, as an index into `blocks`.
    block: Ints
    blocks: tuple[str, ...]
    #: What the blocks are, in the user's words. None: the file does not show any.
    blocked_by: str | None

    occasion: Ints
    source: Ints
    target: Ints | None = None
    count: Floats | None = None
    observed: Bools | None = None
    trials: Floats | None = None
    exposure: Floats | None = None
    bouts: Floats | None = None
    reporter: Ints | None = None

    #: When each occasion starts: in seconds since 1970 for dates, and otherwise as in the file.
    time: Floats | None = None
    #: What else the file says of each occasion, such as the place.
    attributes: dict[str, tuple[str, ...]] = field(default_factory=dict)
    #: The exposure of one occasion, where the records have none.
    unit: float = 1.0
    #: Whether any count above zero is taken as 1.
    binary: bool = False
    #: Rows of (occasion, node): who answered when. None: the same people every time.
    answered: Ints | None = None
    #: Rows of (block, node): who was there when. None: everyone is taken as always present.
    present: Ints | None = None
    #: For how long each row of `present` was followed. An arc then has its source's effort.
    followed: Floats | None = None

    @property
    def size(self) -> int:
        return len(self.block)

    @property
    def are_parts(self) -> bool:
        """Whether the blocks are whole matrices or files that were added up."""
        return self.blocked_by in ("matrix", "file")

    @property
    def memberships(self) -> tuple[Ints, Ints]:
        """Each sighting's group and node, sorted by both. Only groups have these."""
        assert self.kind == "groups"
        return self.occasion, self.source

    @property
    def group_sizes(self) -> Ints:
        return np.bincount(self.memberships[0], minlength=self.size)

    def among(self, position: Ints) -> Self:
        """The records of the nodes and observers with a new `position`. The others have -1."""
        ends = {n: position[v] for n in _NODES if (v := getattr(self, n)) is not None}
        rows = np.all([nodes >= 0 for nodes in ends.values()], axis=0)
        records = {name: getattr(self, name) for name in ("occasion", *_RECORDS)} | ends
        changes: dict[str, Any] = {name: v[rows] for name, v in records.items() if v is not None}
        for name in ("answered", "present"):
            if (listed := getattr(self, name)) is not None:
                kept = position[listed[:, 1]] >= 0
                changes[name] = np.column_stack([listed[:, 0], position[listed[:, 1]]])[kept]
                if name == "present" and self.followed is not None:
                    changes["followed"] = self.followed[kept]
        return replace(self, **changes)

    def only(self, keep: Bools) -> Self:
        """The occasions in `keep`, numbered anew. The blocks keep their numbers."""
        number, rows = np.cumsum(keep) - 1, keep[self.occasion]
        changes: dict[str, Any] = {
            name: values[rows] for name in _RECORDS if (values := getattr(self, name)) is not None
        }
        if self.answered is not None:
            when, who = self.answered[keep[self.answered[:, 0]]].T
            changes["answered"] = np.column_stack([number[when], who])
        return replace(
            self,
            **changes,
            occasion=number[self.occasion[rows]],
            block=self.block[keep],
            time=None if self.time is None else self.time[keep],
            attributes={name: tuple(compress(v, keep)) for name, v in self.attributes.items()},
        )
