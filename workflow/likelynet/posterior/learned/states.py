"""The networks that the chains kept, each with the parameters that it was drawn with."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Floats, Ints, evenly
from likelynet.data.pairs.batch import PairBatch
from likelynet.models.components import inverse_logit
from likelynet.models.learned.prior import prior_of
from likelynet.models.learned.reports import evidence_of
from likelynet.models.model import Model
from likelynet.models.parameters.draws import Draws


class State(NamedTuple):
    draw: int
    theta: dict[str, Any]
    #: Sorted keys.
    ties: Ints


class States:
    def __init__(self, model: Model, thetas: Draws, latent: list[dict[str, NDArray]]) -> None:
        self.model, self.thetas, self._latent = model, thetas, latent
        self.prior, self.evidence = prior_of(model), evidence_of(model)
        for arrays in latent:
            if "groups" in arrays:
                self.prior.groups.labels = arrays["groups"]
                self.prior.walks.positions = arrays["walks"]
        self._places = [
            (chain, row, slice(end - size, end))
            for chain, sizes in enumerate(arrays["sizes"] for arrays in latent)
            for row, (size, end) in enumerate(zip(sizes, np.cumsum(sizes), strict=True))
        ]

    def __len__(self) -> int:
        return len(self._places)

    def __getitem__(self, index: int) -> State:
        chain, row, ties = self._places[index]
        arrays = self._latent[chain]
        draw = chain * len(self.thetas) // len(self._latent) + int(arrays["draw"][row])
        theta = self.thetas[draw]
        for name, start in self.evidence.unstated().items():
            theta[name] = arrays[name][row].astype(start.dtype) if name in arrays else start
        return State(draw, theta, arrays["ties"][ties].astype(np.int64))

    def some(self, most: int) -> Iterator[State]:
        """Up to `most`, spread over the chains."""
        return map(self.__getitem__, evenly(min(most, len(self)), len(self)).tolist())

    def tie_chances(self, pairs: PairBatch, most: int) -> Iterator[tuple[State, Floats]]:
        """For some states, each pair's chance of a tie given its counts and the other ties.

        The pairs must be possible. Their mean is far more precise than a count of networks.
        """
        prior, evidence = self.prior, self.evidence
        keys, rows = (
            self.model.design.keys(pairs.source, pairs.target),
            evidence.explicit_rows(pairs),
        )
        fixed = prior.fixed_features(pairs)
        for state in self.some(most):
            theta = state.theta
            odds = (
                prior.fixed_weights(theta) @ fixed + prior.sweep(theta, state.ties, keys).log_odds
            )
            odds += evidence.terms(theta, pairs, rows).evidence(evidence.table(theta).entries)
            yield state, inverse_logit(odds)
