"""Where a chain is, with its log density kept in parts, so that a move pays for what it changes."""

import math
from typing import Any, Literal, NamedTuple

import numpy as np

from likelynet.core.arrays import Floats, classify
from likelynet.inference.strength.priors import SharedPrior
from likelynet.models.strength import kernels
from likelynet.models.strength.durations import CountedBouts
from likelynet.models.strength.dyads import TOTAL
from likelynet.models.strength.likelihood import likelihood_of
from likelynet.models.strength.model import StrengthModel

#: Which part of the likelihood feels a move.
Felt = Literal["all", "events", "lengths", "none"]


class State(NamedTuple):
    #: The numbers that belong to no node, with the positive ones as logarithms.
    shared: Floats
    effects: Floats
    #: The table of listed pairs and the cells' scales; the grid's masses; each listed pair's term.
    scaled: Any = None
    masses: Any = None
    terms: Any = None
    #: The log density: of the events, of the bouts' lengths, and the priors of `shared` and nodes.
    of_events: float = 0
    of_lengths: float = 0
    of_shared: float = 0
    of_nodes: float = 0

    @property
    def log_density(self) -> float:
        return self.of_events + self.of_lengths + self.of_shared + self.of_nodes


class Density:
    def __init__(self, model: StrengthModel) -> None:
        self.model, self.likelihood, self.prior = model, likelihood_of(model), SharedPrior(model)
        self.linear = slice(1 + len(model.terms.names))
        self.spreads = np.array(self.prior.places["gregariousness_sd"])
        self.luck = 0.0 if model.sightings is None else model.sightings.luck
        self._spread_of = self.spreads[model.role]
        seen = model.seen
        values, times = np.unique(seen.events * model.worth(seen), return_counts=True)
        self._counts = values, times * float(model.measure.kernel != TOTAL)
        first, alike = classify(len(seen), [seen.total, seen.events])
        self._lengths = seen.total[first], seen.events[first], np.bincount(alike)
        ends = self.likelihood.ends.ravel()
        order = np.argsort(ends, kind="stable")
        starts = np.searchsorted(ends[order], np.arange(len(model.role) + 1))
        self._neighbours = starts, order // 2, ends[order ^ 1]
        self._everywhere = np.ones((len(self.likelihood.silent), 2 * kernels.POINTS))

    def variances(self, shared: Floats) -> Floats:
        """Of each node's effect, before the data."""
        return np.exp(2 * shared)[self._spread_of] + self.luck

    def _of_nodes(self, shared: Floats, effects: Floats) -> float:
        variances = self.variances(shared)
        return -(effects * effects / variances + np.log(variances)).sum() / 2

    def _law(self, shared: Floats) -> tuple[int, float, float]:
        places = self.prior.places
        names = [name for name in ("preference_cv", "bout_length") if name in places]
        return self.model.law({name: math.exp(shared[places[name][0]]) for name in names})

    def _of_events(self, law: tuple, terms: Floats, scales: Floats, masses: Any) -> float:
        summed = terms.sum() + kernels.sum_rising(law[1], *self._counts)
        if self.likelihood.complete:
            return summed
        zeros = kernels.zero_table(*law[:2], self.likelihood.silent_effort, scales, masses)
        return summed + np.vdot(zeros, masses)

    def _masses(self, effects: Floats) -> Floats | None:
        return None if self.likelihood.complete else self.likelihood.masses(effects)

    def moved(self, state: State, shared: Floats, effects: Floats, felt: Felt) -> State | None:
        """The state at new values, or None outside the bounds."""
        likelihood, measure, fresh = self.likelihood, self.model.measure, felt == "all"
        _, _, scaled, masses, terms, of_events, of_lengths, _, of_nodes = state
        if (of_shared := self.prior.log_density(shared)) == -math.inf:
            return None
        if fresh or effects is not state.effects:
            if not np.abs(effects + likelihood.shift).max() < kernels.REACH:
                return None
            masses = self._masses(effects)
        if fresh or effects is not state.effects or felt == "none":
            of_nodes = self._of_nodes(shared, effects)
        if fresh or shared[self.linear].tolist() != state.shared[self.linear].tolist():
            scaled = likelihood.scaled(shared[self.linear])
        if felt in ("all", "lengths") and isinstance(measure, CountedBouts):
            total, bouts, times = self._lengths
            of_lengths = float(measure.log_lengths(self.prior.named(shared), total, bouts) @ times)
        if felt in ("all", "events"):
            law = self._law(shared)
            terms = kernels.pair_terms(*law, scaled[0], likelihood.ends, np.exp(effects))
            of_events = self._of_events(law, terms, scaled[1], masses)
        parts = of_events, of_lengths, of_shared, of_nodes
        return State(shared, effects, scaled, masses, terms, *parts)

    def swept(self, state: State, steps: Floats, rng: np.random.Generator) -> tuple[State, Floats]:
        """Try `steps` on each node's effect in turn. Also returns 1 for each that was taken."""
        likelihood, effects, terms = self.likelihood, state.effects.copy(), state.terms.copy()
        proposed, law, (table, scales) = effects + steps, self._law(state.shared), state.scaled
        needed = (proposed**2 - effects**2) / (2 * self.variances(state.shared))
        needed -= rng.standard_exponential(len(effects))
        zeros = kernels.zero_table(*law[:2], likelihood.silent_effort, scales, self._everywhere)
        grid = zeros, likelihood.shift, likelihood.kinds, likelihood.cell_of
        taken = kernels.sweep(
            law, (table, terms, *self._neighbours), grid, effects, proposed, needed
        )
        masses = self._masses(effects)
        return state._replace(
            effects=effects,
            terms=terms,
            masses=masses,
            of_events=self._of_events(law, terms, scales, masses),
            of_nodes=self._of_nodes(state.shared, effects),
        ), taken
