"""A fitted model."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from likelynet.core.arrays import Floats
from likelynet.core.errors import UserError, nearest
from likelynet.core.storage import StrPath
from likelynet.data.pairs.batch import PairBatch
from likelynet.models.model import Model
from likelynet.models.parameters.draws import Draws
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.posterior.cautions import pressed_limits
from likelynet.posterior.diagnostics import SamplerFindings, diagnose, parameter_table
from likelynet.posterior.networks import Network
from likelynet.posterior.stored import Fit, write_fit
from likelynet.posterior.ties import TiePosterior

LabelPairs = Iterable[tuple[Any, Any]]


def _ties_class(model: Model) -> type[TiePosterior]:
    if model.settings.get("ties") == "strength":
        from likelynet.posterior.strength.ties import StrengthTies

        return StrengthTies
    if model.settings.get("network") == "learned":
        from likelynet.posterior.learned.ties import LearnedTies

        return LearnedTies
    from likelynet.posterior.independent.ties import IndependentTies

    return IndependentTies


@dataclass(frozen=True, eq=False, repr=False)
class Posterior:
    model: Model
    #: Each parameter as [chains, draws, ...], and each sampler statistic as [chains, draws].
    variables: dict[str, NDArray]
    statistics: dict[str, NDArray]
    sampling: dict[str, Any]
    #: How each chain was run.
    chains: list[dict[str, Any]]
    #: What each chain kept about the ties, where the parameters alone do not give them.
    latent: list[dict[str, NDArray]] = field(default_factory=list)
    #: After `analyse`: the null test, each candidate's score, and why this model was chosen.
    choice: dict[str, Any] | None = None
    sampler_findings: SamplerFindings = field(default_factory=SamplerFindings)

    def __repr__(self) -> str:
        return f"<Posterior of {self.size} draws on {self.model.design.size} nodes>"

    @property
    def labels(self) -> tuple[str, ...]:
        return self.model.measurements.labels

    @property
    def parameters(self) -> list[Parameter]:
        return [p for p in self.model.parameters if p.name in self.variables]

    @cached_property
    def thetas(self) -> Draws:
        """Every draw, chain after chain."""
        return Draws({n: v.reshape(-1, *v.shape[2:]) for n, v in self.variables.items()})

    @property
    def size(self) -> int:
        return len(self.thetas)

    def theta(self, index: int) -> dict[str, Any]:
        return self.thetas[index]

    def draws_of(self, name: str) -> Floats:
        """[chains, draws] of one number, named as in parameters.csv."""
        for parameter in self.parameters:
            draws = self.variables[parameter.name]
            if name in (names := parameter.element_names(draws.shape[2:])):
                return draws.reshape(*draws.shape[:2], -1)[:, :, names.index(name)].astype(float)
        known = self.parameter_table["parameter"]
        raise UserError(f"There is no parameter '{name}'. {nearest(name, known)}")

    @cached_property
    def parameter_table(self) -> dict[str, Any]:
        return parameter_table(self.model, self.variables)

    @cached_property
    def diagnostics(self) -> dict[str, Any]:
        """`converged`, the figures behind it, and `problems` and `cautions` in words."""
        found = diagnose(self.parameter_table, self.draws_of, self.sampler_findings)
        if self.model.prior_only:
            return found | {"cautions": []}
        limits = pressed_limits(self.model, self.draws_of)
        return found | {"cautions": [*limits, *self.ties.cautions()]}

    @cached_property
    def ties(self) -> TiePosterior:
        return _ties_class(self.model)(self.model, self.thetas, self.latent, self.sampling["seed"])

    def _pairs(self, pairs: LabelPairs) -> PairBatch:
        index = {label: node for node, label in enumerate(self.labels)}
        ends = [(str(source), str(target)) for source, target in pairs]
        for label in (label for pair in ends for label in pair if label not in index):
            raise UserError(f"There is no node '{label}'. {nearest(label, index)}")
        nodes = np.array([[index[a], index[b]] for a, b in ends], np.int64).reshape(-1, 2)
        return self.model.design.pairs(*nodes.T)

    def type_probabilities(self, pairs: LabelPairs) -> Floats:
        """[pairs, types]: the posterior probability of each edge type, the first being no tie."""
        return self.ties.type_probabilities(self._pairs(pairs)).T

    def edge_probabilities(self, pairs: LabelPairs) -> Floats:
        """The posterior probability of a tie, for any pairs of node labels."""
        return self.type_probabilities(pairs)[:, 1:].sum(1)

    def predicted(self, pairs: LabelPairs) -> Floats:
        """The expected measurement for a unit of effort, for any pairs of node labels."""
        return self.ties.predicted(self._pairs(pairs))

    def sample_networks(self, count: int = 1000) -> Iterator[Network]:
        """Networks from the posterior, each from one of `count` draws spread over the chains."""
        return self.ties.sample_networks(count)

    def evaluate(self, function: Callable[[Network, Theta], Any], count: int = 1000) -> NDArray:
        """The posterior of function(network, theta): its value on each of `count` samples."""
        return np.array([function(a, self.theta(a.draw)) for a in self.sample_networks(count)])

    def product_average(self, pairs: LabelPairs, factors: ArrayLike) -> float:
        """The posterior mean of a product over distinct `pairs`, with no networks drawn.

        A pair of type k contributes factors[k], or factors[pair, k].
        """
        chosen, model = self._pairs(pairs), self.model
        if len(set(model.design.keys(chosen.source, chosen.target).tolist())) < len(chosen):
            raise UserError("A pair appears twice in the product. Multiply its factors together.")
        weights = np.asarray(factors, float)
        if weights.shape not in ((model.types,), (len(chosen), model.types)):
            raise UserError(
                f"Give {model.types} factors, one for each edge type, or that many a pair."
            )
        return self.ties.product_average(chosen, weights)

    @property
    def stored(self) -> Fit:
        parts = self.variables, self.statistics, self.sampling, self.chains, self.latent
        return Fit(self.model, *parts, self.choice)

    def save(self, folder: StrPath) -> None:
        """Write posterior.nc, and the measurements unless the folder or its parent has them.

        The results of another fit in that folder are removed.
        """
        write_fit(self.stored, folder)
