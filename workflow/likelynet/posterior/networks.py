"""Sampled networks, singly and as networks.npz holds them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.core.storage import StrPath, read_arrays, write_arrays


class Faint(NamedTuple):
    """The strengths that a large weighted network leaves out, as they are expected to add up."""

    #: For each node. If directed: for each as a source, then for each as a target.
    sums: Floats
    squares: float


@dataclass(frozen=True, eq=False)
class Network:
    """The ties of one network, between nodes numbered from 0 in the order of the labels."""

    source: Ints
    target: Ints
    #: 1 or more: the edge type, or in a multigraph the number of parallel edges.
    type: Ints
    #: The draw of the parameters that it came from, counted from 0, chain after chain.
    draw: int
    size: int
    directed: bool
    #: With `ties: strength`, each tie's strength.
    weight: Floats | None = None
    faint: Faint | None = None


@dataclass(frozen=True, eq=False)
class Networks:
    """Many networks, end to end: network r holds the ties from offsets[r] to offsets[r + 1]."""

    arrays: dict[str, np.ndarray]
    labels: tuple[str, ...]
    directed: bool

    @classmethod
    def gather(cls, networks: Iterable[Network], labels: tuple[str, ...], directed: bool) -> Self:
        kinds = {"source": np.int32, "target": np.int32, "type": np.int16, "weight": np.float32}
        parts: dict[str, list] = {name: [] for name in kinds}
        draws, faint = [], []
        for network in networks:
            draws.append(network.draw)
            faint += [network.faint] if network.faint else []
            for name, kind in kinds.items():
                if (values := getattr(network, name)) is not None:
                    parts[name].append(values.astype(kind))
        offsets = np.cumsum([0, *map(len, parts["type"])])
        arrays = {name: np.concatenate(parts.pop(name)) for name in kinds if parts[name]}
        if faint:
            arrays["faint_sums"] = np.array([each.sums for each in faint], np.float32)
            arrays["faint_squares"] = np.array([each.squares for each in faint])
        return cls(arrays | {"offsets": offsets, "draw": np.array(draws)}, labels, directed)

    def __len__(self) -> int:
        return len(self.arrays["draw"])

    def __getitem__(self, index: int) -> Network:
        index = range(len(self))[index]
        ties = slice(*self.arrays["offsets"][index : index + 2])
        source, target, types = (
            self.arrays[n][ties].astype(np.int64) for n in ("source", "target", "type")
        )
        draw, weight, faint = int(self.arrays["draw"][index]), None, None
        if "weight" in self.arrays:
            weight = self.arrays["weight"][ties].astype(float)
        if "faint_sums" in self.arrays:
            sums, squares = self.arrays["faint_sums"], self.arrays["faint_squares"]
            faint = Faint(sums[index].astype(float), float(squares[index]))
        return Network(source, target, types, draw, len(self.labels), self.directed, weight, faint)

    def __iter__(self) -> Iterator[Network]:
        return map(self.__getitem__, range(len(self)))

    def save(self, path: StrPath) -> None:
        write_arrays(path, self.arrays, {"labels": self.labels, "directed": self.directed})

    @classmethod
    def load(cls, path: StrPath) -> Self:
        arrays, header = read_arrays(path)
        return cls(arrays, tuple(header["labels"]), header["directed"])
