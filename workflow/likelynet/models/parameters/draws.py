"""Draws of the parameters, handed out one at a time."""

from collections.abc import Iterator, Mapping
from typing import Any

from numpy.typing import NDArray


class Draws:
    """A sequence of thetas over arrays of [draws, ...]. Each is made only when asked for."""

    def __init__(self, variables: Mapping[str, NDArray]) -> None:
        self.variables = variables

    def __len__(self) -> int:
        return len(next(iter(self.variables.values())))

    def __getitem__(self, index: int) -> dict[str, Any]:
        return {name: draws[index].astype(float) for name, draws in self.variables.items()}

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return map(self.__getitem__, range(len(self)))
