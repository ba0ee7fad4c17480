"""A model in which every pair has a strength."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.data.pairs.design import PairDesign
from likelynet.models.model import Model
from likelynet.models.network.logistic import Logistic
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.models.parameters.parameter_set import ParameterSet
from likelynet.models.strength import durations, measures, settings
from likelynet.models.strength.dyads import Dyads
from likelynet.models.strength.sightings import Sightings
from likelynet.models.strength.terms import Terms

#: By name: the measure, and the measure where bouts were counted.
_MEASURES = {
    "poisson": (measures.Counts, measures.Counts),
    "binomial": (measures.Trials, measures.Trials),
    "duration": (durations.Durations, durations.CountedBouts),
    "proportion": (durations.Proportions, durations.CountedProportions),
}


class StrengthModel(Model):
    """log(expected) = intercept + the two nodes' effects + offset + terms . effect

    A directed network has 2n effects, the givers' and then the receivers'. A `role` is a set of
    effects with one spread: all of them, givers or receivers, or one side of a bipartite network.
    """

    def __init__(self, measurements: Measurements, recipe: Settings, refinement: int = 0) -> None:
        settings.check(recipe)
        self.measurements, self.recipe, self.refinement = measurements, recipe, refinement
        self.settings = {key: value for key, value in recipe.items() if key != "files"}
        self.directed, self.prior_only, self.whole_program = recipe["directed"], False, False
        self.types = 2
        name, why = settings.measure_name(measurements, recipe)
        self.measure = _MEASURES[name][measurements.bouts is not None]()
        self.design = self._arranged(measurements)
        self.counts_bouts, self._bouts = isinstance(self.measure, durations.CountedBouts), None
        if self.counts_bouts and measurements.bouts is not None:
            self._bouts = self._arranged(replace(measurements, count=measurements.bouts))
        self._check_signal()
        self.sightings = None
        occasions = measurements.occasions
        if name == "binomial" and occasions is not None and occasions.kind == "groups":
            self.sightings = Sightings(*occasions.memberships, measurements.size)
            self.measure, why = measures.Associations(), ""
        self.terms = Terms(self.design, recipe)
        self._assign_roles()
        self.parameters = self._parameters()
        self.space = ParameterSet(self.parameters, recipe)
        self.notes = self.design.notes + self.terms.notes + [why] * bool(why)

    def _arranged(self, data: Measurements) -> PairDesign:
        columns = Logistic.pair_columns(self.recipe)
        return PairDesign(data, self.directed, self.measure.effort, False, columns, durations=True)

    def _assign_roles(self) -> None:
        size = self.design.size
        self.role: Ints = self.design.side.astype(np.int64)
        self.role_names = ("row", "column") if self.role.any() else None
        self.effect_names = ["node_effect"]
        if self.directed:
            self.role, self.role_names = np.repeat([0, 1], size), ("giver", "receiver")
            self.effect_names = ["giver_effect", "receiver_effect"]

    def _parameters(self) -> list[Parameter]:
        labels, terms, positive = self.measurements.labels, self.terms, (0.001, np.inf)
        priors = tuple(f"normal(0, {2.5 / scale:.3g})" for scale in terms.scales)
        effect = Parameter("effect", tuple(terms.names), "term", prior=priors)
        owners = tuple(range(len(labels)))
        hidden = [Parameter(n, in_file=True, checked=False) for n in ("luck", "weights_seed")]
        return [
            Parameter("intercept", prior="normal(0, 10)"),
            *[effect] * bool(terms.names),
            Parameter("gregariousness_sd", self.role_names, "role", positive, prior="normal(0, 1)"),
            Parameter("preference_cv", domain=positive, prior="cauchy(0, 1)"),
            *self.measure.parameters(self.seen),
            *(Parameter(n, labels, "node", owners=owners, in_file=True) for n in self.effect_names),
            *hidden * (self.sightings is not None),
        ]

    @property
    def independent_pairs(self) -> bool:
        return False

    @property
    def description(self) -> str:
        shape = "bipartite" if self.design.data.rows is not None else "undirected"
        explained = f", explained in part by {', '.join(self.terms.words)}" * bool(self.terms.words)
        return (
            f"The measurements are modelled as {self.measure.description}, and each strength of "
            f"the {'directed' if self.directed else shape} network as the two nodes' "
            f"gregariousness times the pair's preference{explained}."
        )

    @cached_property
    def seen(self) -> Dyads:
        """The pairs with a measurement above zero."""
        stated = self.design.stated
        return self.dyads(stated.take(stated.nonzero))

    def dyads(self, pairs: PairBatch, silent: bool = False) -> Dyads:
        source, target = pairs.source, pairs.target
        events = summed = total(pairs.count)
        if self._bouts is not None and not silent:
            events = np.maximum(total(self._bouts.pairs(source, target).count), 1) * (summed > 0)
        offset = np.zeros(len(pairs))
        if self.sightings is not None:
            offset = self.sightings.offset(self.sightings.seen[source], self.sightings.seen[target])
        features = self.terms.features(pairs, silent)
        effort = total(pairs.effort)
        return Dyads(source, target, summed, effort, events, pairs.possible, offset, features)

    def worth(self, dyads: Dyads) -> Floats:
        """What each of a pair's trials counts for in a chain: for groups, a quasi-likelihood."""
        if self.sightings is None:
            return np.ones(len(dyads))
        return 1 / self.sightings.dispersion(dyads.source, dyads.target)

    def ends(self, dyads: Dyads) -> tuple[Ints, Ints]:
        """Which two effects each pair has."""
        return dyads.source, dyads.target + self.design.size * self.directed

    def effects(self, theta: Theta) -> Floats:
        return np.concatenate([theta[name] for name in self.effect_names])

    def linear(self, theta: Theta) -> Floats:
        """The intercept, then the terms' effects."""
        return np.append(theta["intercept"], theta.get("effect", []))

    def expected(self, theta: Theta, dyads: Dyads) -> Floats:
        (first, second), effects = self.ends(dyads), self.effects(theta)
        log = theta["intercept"] + effects[first] + effects[second] + dyads.offset
        return np.exp(log + dyads.features @ theta["effect"] if self.terms.names else log)

    def in_long_run(self, theta: Theta, dyads: Dyads) -> Dyads:
        """For groups, the pairs with the offsets of the sightings that their nodes are due."""
        if self.sightings is None:
            return dyads
        due = self.sightings.long_run(theta["weights_seed"])
        return replace(dyads, offset=self.sightings.offset(due[dyads.source], due[dyads.target]))

    def mean(self, theta: Theta, dyads: Dyads) -> Floats:
        """Each pair's mean strength, given this draw and its own measurement."""
        mean = self.measure.mean(theta, dyads, self.expected(theta, dyads))
        if self.sightings is None:
            return mean
        return measures.shifted(mean, self.in_long_run(theta, dyads).offset - dyads.offset)

    def with_values(self, theta: Theta, linear: Floats, effects: Floats) -> dict[str, Any]:
        parts = np.split(effects, len(self.effect_names))
        changed = dict(zip(self.effect_names, parts, strict=True)) | {"intercept": linear[0]}
        return {**theta, **changed} | ({"effect": linear[1:]} if self.terms.names else {})

    def as_sampled(self, theta: Theta) -> Theta:
        """For groups, the draw with this sample's luck put back: the one that fits the counts."""
        if self.sightings is None:
            return theta
        values = np.r_[self.linear(theta), self.effects(theta)] + theta["luck"]
        return self.with_values(theta, *np.split(values, [1 + len(self.terms.names)]))

    def law(self, theta: Theta) -> tuple[int, float, float]:
        """What the kernels need to know of a draw, besides what is expected of each pair."""
        return self.measure.kernel, measures.shape_of(theta), float(theta.get("bout_length", 1))

    def classes(self, pairs: PairBatch) -> tuple[Ints, Ints]:
        return np.arange(len(pairs)), np.arange(len(pairs))

    def log_likelihood(self, theta: Theta, pairs: PairBatch | Dyads) -> Floats:
        """log P(each pair's total), with its strength integrated out and every constant kept."""
        from likelynet.models.strength import kernels

        dyads = pairs if isinstance(pairs, Dyads) else self.dyads(pairs)
        table, ends = np.zeros((len(dyads), kernels.COLUMNS)), np.zeros((len(dyads), 2), np.int64)
        table[:, kernels.VALUE] = dyads.events
        table[:, kernels.EFFORT] = self.measure.at_risk(dyads)
        table[:, kernels.SCALE] = self.expected(self.as_sampled(theta), dyads)
        terms = kernels.pair_terms(*self.law(theta), table, ends, np.ones(1))
        return terms + self.measure.log_rest(theta, dyads)

    def draw_prior(self, rng: np.random.Generator) -> dict[str, Any]:
        if self.sightings is not None:
            raise UserError("A model of strengths does not say how groups form.")
        theta = self.space.draw(rng)
        effects = rng.normal(0, np.atleast_1d(theta["gregariousness_sd"])[self.role])
        return self.with_values(theta, self.linear(theta), effects)
