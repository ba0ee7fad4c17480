"""Choosing which pairs a model takes one by one."""

import numpy as np

from likelynet.core.errors import UserError
from likelynet.core.limits import PAIRS_ONE_BY_ONE
from likelynet.data.pairs.blocks import NodeClasses, PairPartition
from likelynet.data.pairs.design import PairDesign

#: So few pairs cost less one by one than in bulk.
FEW_PAIRS = 300
#: Pairs times measurements of a pair times edge types.
MAX_TERMS = 16_000_000
MAX_CELLS = 5_000_000
BYTES_PER_TERM = 400


def require_room(pairs: int, terms_each: int, why: str) -> None:
    limit = min(PAIRS_ONE_BY_ONE, MAX_TERMS // terms_each)
    if pairs > limit:
        raise UserError(
            f"{why}, so it must take {pairs:,} pairs one by one. That would need about "
            f"{pairs * terms_each * BYTES_PER_TERM / 1e9:,.1f} GB of memory a chain, and the limit "
            f"is {limit:,} pairs. Use a model that runs in linear time (`poisson`, `binomial` or "
            "`reporter` on `random_graph` or `blocks`), or split the nodes with `within`."
        )


def every_pair(design: PairDesign, types: int, why: str) -> PairPartition:
    terms_each = types * design.stated.count.shape[1]
    require_room(design.count_within(design.compartment), terms_each, why)
    cells = NodeClasses(design, []).cells()
    return PairPartition(design, cells, np.ones(len(cells), bool))


def grouped(design: PairDesign, types: int, traits: list[np.ndarray]) -> PairPartition:
    """Cells within which all silent pairs are alike."""
    data = design.data
    measured = [x[: design.size] for x in (data.respondents, data.node_trials) if x is not None]
    kinds = NodeClasses(design, traits + measured)
    if kinds.cell_count > MAX_CELLS:
        return every_pair(design, types, f"The model tells {len(kinds):,} kinds of node apart")
    cells = kinds.cells()
    few = cells.size.sum() <= max(FEW_PAIRS, 2 * len(design.stated))
    return PairPartition(design, cells, np.full(len(cells), few))
