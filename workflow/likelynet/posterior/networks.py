"""Sampled networks, singly and as networks.npz holds them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from likelynet.core.arrays import Ints
from likelynet.core.storage import StrPath, read_arrays, write_arrays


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


@dataclass(frozen=True, eq=False)
class Networks:
    """Many networks, end to end: network r holds the ties from offsets[r] to offsets[r + 1]."""

    arrays: dict[str, np.ndarray]
    labels: tuple[str, ...]
    directed: bool

    @classmethod
    def gather(cls, networks: Iterable[Network], labels: tuple[str, ...], directed: bool) -> Self:
        kinds = {"source": np.int32, "target": np.int32, "type": np.int16}
        parts: dict[str, list] = {name: [] for name in kinds}
        draws = []
        for network in networks:
            draws.append(network.draw)
            for name, kind in kinds.items():
                parts[name].append(getattr(network, name).astype(kind))
        offsets = np.cumsum([0, *map(len, parts["type"])])
        arrays = {name: np.concatenate(parts.pop(name)) for name in kinds}
        return cls(arrays | {"offsets": offsets, "draw": np.array(draws)}, labels, directed)

    def __len__(self) -> int:
        return len(self.arrays["draw"])

    def __getitem__(self, index: int) -> Network:
        index = range(len(self))[index]
        ties = slice(*self.arrays["offsets"][index : index + 2])
        source, target, types = (
            self.arrays[n][ties].astype(np.int64) for n in ("source", "target", "type")
        )
        draw = int(self.arrays["draw"][index])
        return Network(source, target, types, draw, len(self.labels), self.directed)

    def __iter__(self) -> Iterator[Network]:
        return map(self.__getitem__, range(len(self)))

    def save(self, path: StrPath) -> None:
        write_arrays(path, self.arrays, {"labels": self.labels, "directed": self.directed})

    @classmethod
    def load(cls, path: StrPath) -> Self:
        arrays, header = read_arrays(path)
        return cls(arrays, tuple(header["labels"]), header["directed"])
