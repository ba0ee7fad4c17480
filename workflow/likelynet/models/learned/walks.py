"""How many walks of three steps join two nodes in the data, beyond what their degrees explain.

They show ties that no shared partner can, as from a grazer to a plant that similar grazers eat. As
for groups, a pair's walks are those of the other folds. They come from the leading eigenvectors.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from likelynet.core.arrays import Floats, Ints
from likelynet.core.compiled import compiled
from likelynet.data.pairs.design import PairDesign
from likelynet.models.learned.groups import FOLDS, folds, seen_graph

_RANK, _PASSES = 16, 12


def _positions(seen: csr_array, rng: np.random.Generator) -> Floats:
    """[nodes + 1, rank]. The last row weighs the axes, by their eigenvalues' cubes."""
    size, degree = seen.shape[0], seen.sum(1)
    whole = max(degree.sum(), 1e-9)
    # Adding the mean degree keeps the eigenvectors from dwelling on a few nodes with few ties.
    scale, share = (degree + whole / size)[:, None] ** -0.5, degree[:, None] / np.sqrt(whole)

    def excess(vectors: Floats) -> Floats:
        scaled = scale * vectors
        return scale * (seen @ scaled - share @ (share.T @ scaled))

    basis = rng.normal(size=(size, min(_RANK, size)))
    for _ in range(_PASSES):
        basis = np.linalg.qr(excess(excess(basis)))[0]
    values, rotation = np.linalg.eigh(basis.T @ excess(basis))
    positions = np.vstack([basis @ rotation * scale * np.sqrt(whole), (2 * values) ** 3])
    return np.pad(positions, ((0, 0), (0, _RANK - len(values))))


@compiled(fastmath={"contract", "reassoc"})
def _excess(positions: NDArray, fold: Ints, source: Ints, target: Ints) -> NDArray:
    found, last = np.empty(len(source), np.float32), np.uint32(positions.shape[1] - 1)
    for row in range(len(source)):
        k, i, j = np.uint32(fold[row]), np.uint32(source[row]), np.uint32(target[row])
        walks = np.float32(0)
        for axis in range(_RANK):
            walks += positions[k, i, axis] * positions[k, j, axis] * positions[k, last, axis]
        found[row] = walks
    return found


class Walks:
    def __init__(self, design: PairDesign) -> None:
        self.design = design

    @cached_property
    def positions(self) -> NDArray:
        """A stored fit sets these to the ones that it was fitted with."""
        start, other, weight = seen_graph(self.design)
        size, rng = self.design.size, np.random.default_rng(0)
        fold = folds(np.repeat(np.arange(size), np.diff(start)), other)
        graphs = (
            csr_array((weight * (fold != k), other, start), (size, size)) for k in range(FOLDS)
        )
        return np.array([_positions(graph, rng) for graph in graphs], np.float32)

    def score(self, source: Ints, target: Ints) -> Floats:
        """0 for a pair with as many walks as chance would give it."""
        excess = _excess(self.positions, folds(source, target), source, target)
        return np.copysign(np.log1p(np.abs(excess)), excess)
