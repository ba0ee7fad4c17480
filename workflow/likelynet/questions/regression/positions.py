"""Nodes' metrics in networks that are drawn anew, under a prior that knows the covariates."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.core.randomness import stream
from likelynet.metrics import budget, catalogue
from likelynet.metrics.ties import NodeSet, TieList
from likelynet.questions.pairs import FittedPairs, has_strengths
from likelynet.questions.regression import columns
from likelynet.questions.regression.node_effects import NodeEffects
from likelynet.questions.regression.of_pairs import family_of

_NETWORKS = 100


def _pair_terms(
    pairs: FittedPairs, numbers: list[Floats], kinds: list[Floats]
) -> tuple[Floats, np.ndarray]:
    """Terms for how sociable each number makes a node, then for like joining like; and which."""
    source, target = pairs.batch.source, pairs.batch.target
    candidates = []
    for values in numbers:
        missing = np.isnan(values)
        for known in np.where(missing, np.nanmean(values), values), missing.astype(float):
            ends = [known[source], known[target]]
            two_roles = pairs.design.directed or pairs.design.data.rows is not None
            candidates += [(end, False) for end in (ends if two_roles else [ends[0] + ends[1]])]
    for apart in kinds:
        if np.isfinite(apart).any():
            candidates.append((np.nan_to_num(apart, nan=float(np.nanmean(apart))), True))
    terms, of_likeness = np.zeros((len(source), 0)), []
    for column, likeness in candidates:
        if np.ptp(column) and columns.beyond(terms, column) is not None:
            terms = np.column_stack([terms, column])
            of_likeness.append(likeness)
    return terms, np.array(of_likeness, bool)


class Positions:
    """`drawn` and `fresh` hold each metric as [networks, nodes].

    The `fresh` networks have new nodes and ties, on which covariates act through likeness alone.
    """

    def __init__(
        self, pairs: FittedPairs, names: list[str], numbers: list[Floats], likeness: list[Floats]
    ) -> None:
        self.pairs, self.names, weighted = pairs, names, has_strengths(pairs.posterior)
        self.frame = NodeSet.of(pairs.design, weighted)
        wanted = {"metrics": sorted({name.rpartition("_")[2] for name in names})}
        self.metrics = catalogue.choose(self.frame, wanted)
        ties = len(pairs.batch) if weighted else int(np.count_nonzero(pairs.total))
        count = min(
            _NETWORKS,
            *(
                budget.affordable(m, self.frame.size, ties)
                for m in self.metrics
                if m.cost == "quadratic"
            ),
            _NETWORKS,
        )
        every = np.ones(len(pairs.batch), bool)
        terms, of_likeness = _pair_terms(pairs, numbers, likeness)
        self.model = model = NodeEffects(pairs, every, terms, family_of(pairs, every, weighted))
        rng = stream(pairs.posterior.sampling["seed"], "regression")
        each = count // model.family.versions
        batches = [min(10, each - done) for done in range(0, each, 10)]
        self.drawn = self._evaluated(
            v for _ in model.fits() for n in batches for v in model.draws(n, rng)
        )
        self.fresh = self._evaluated(model.fresh(of_likeness, count, rng))
        self._repeats = model.fresh(np.ones_like(of_likeness), count, rng)

    @cached_property
    def repeated(self) -> dict[str, Floats]:
        """As `fresh`, but with every effect as it was fitted."""
        return self._evaluated(self._repeats)

    def _evaluated(self, networks: Iterable[Floats]) -> dict[str, Floats]:
        batch, rows = self.pairs.batch, []
        for values in networks:
            tied = np.flatnonzero(values)
            weight = values[tied] if self.frame.weighted else None
            types = np.ones(len(tied), np.int64)
            ties = TieList(self.frame, batch.source[tied], batch.target[tied], types, weight)
            rows.append([metric.compute(ties) for metric in self.metrics])
        table = np.array(rows, float).transpose(1, 0, 2)
        found = dict(
            zip(
                (m.name for m in self.metrics),
                np.where(np.isfinite(table), table, np.nan),
                strict=True,
            )
        )
        if "in_degree" in found:
            found["degree"] = found["in_degree"] + found["out_degree"]
        return found
