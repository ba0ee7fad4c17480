"""A data model and a network model, joined on one dataset."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Self, TypeVar

import numpy as np

from likelynet.core.arrays import Floats, Ints, classify
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.models.pairing import components
from likelynet.models.parameters.parameter import Theta
from likelynet.models.parameters.parameter_set import ParameterSet
from likelynet.models.recipe import digest_of

_T = TypeVar("_T")


class Model:
    """Methods that take `theta` work on one draw, and put the edge type on the first axis.

    `recipe` is the model's settings, with the lines of the user's Stan files under `files`.
    `refinement` counts how often a truncated sum was found too short, and lengthened.
    """

    def __init__(self, measurements: Measurements, recipe: Settings, refinement: int = 0) -> None:
        self.measurements, self.recipe, self.refinement = measurements, recipe, refinement
        self.settings = {key: value for key, value in recipe.items() if key != "files"}
        self.directed: bool = recipe["directed"]
        self.prior_only: bool = recipe["prior_only"]
        self.whole_program = "stan" in recipe
        data, network = components(self.settings)
        self.design = data.arrange(measurements, recipe, network.pair_columns(recipe))
        self._check_signal()
        self.network = network(self.design, recipe, refinement)
        self.data = data(self.design, recipe, self.network)
        self.types = self.network.types
        self.parameters = self.data.parameters() + self.network.parameters()
        names = [parameter.name for parameter in self.parameters]
        for name in (name for name in names if names.count(name) > 1):
            raise UserError(
                f"{recipe['data']} and {recipe['network']} both have a parameter `{name}`. Rename "
                "it in your file."
            )
        self.space = ParameterSet(self.parameters, recipe)
        if not self.space.anything_free and not recipe["files"]:
            raise UserError("`fixed` leaves no parameter to fit. Give one a narrow prior instead.")
        self.notes = self.design.notes + self.data.notes + self.network.notes

    def _check_signal(self) -> None:
        if self.design.possible_count < 1:
            raise UserError("The dataset has no possible pair of nodes.")
        if not self.prior_only and not self.design.stated.nonzero.any():
            raise UserError(
                "Every measurement is zero or masked. Such data cannot tell an empty network from "
                "a method that detects nothing, so there is nothing to fit."
            )

    @property
    def independent_pairs(self) -> bool:
        """Whether each pair has one of a few types, independently given the parameters."""
        return self.network.independent_pairs

    def once(self, make: Callable[[Self], _T]) -> _T:
        """`make(self)`, kept for as long as the model lives."""
        made = self.__dict__.setdefault("_made", {})
        if make not in made:
            made[make] = make(self)
        return made[make]

    @property
    def description(self) -> str:
        if self.whole_program:
            return self.network.description
        shape = "bipartite" if self.design.data.rows is not None else "undirected"
        kinds = "" if self.network.copies or self.types == 2 else f" with {self.types} edge types"
        return (
            f"The measurements are modelled as {self.data.description}, and the "
            f"{'directed' if self.directed else shape} network as "
            f"{self.network.description}{kinds}."
        )

    @cached_property
    def digest(self) -> str:
        return digest_of(self.recipe)

    def priors(self) -> dict[str, str]:
        return self.space.described()

    def refined(self) -> "Model":
        return Model(self.measurements, self.recipe, self.refinement + 1)

    def classes(self, pairs: PairBatch) -> tuple[Ints, Ints]:
        """Group the pairs that look alike: each class's first row, and each row's class."""
        if self.data.by_node or self.network.by_node:
            return np.arange(len(pairs)), np.arange(len(pairs))
        columns = [*pairs.count.T, *pairs.effort.T, pairs.possible, *self.network.features(pairs)]
        return classify(len(pairs), columns)

    def _log_joint(self, theta: Theta, pairs: PairBatch, measured: bool) -> Floats:
        log_nu = self.network.log_probability(theta, pairs)
        if measured:
            joint = total(self.data.log_probability(theta, pairs)) + log_nu
        else:
            joint = np.zeros(len(pairs)) + log_nu
        if not pairs.possible.all():
            joint[0, ~pairs.possible], joint[1:, ~pairs.possible] = 0, -np.inf
        return joint

    def log_likelihood(self, theta: Theta, pairs: PairBatch) -> Floats:
        """log P(each pair's measurements), with its type summed out and every constant kept."""
        joint = self._log_joint(theta, pairs, measured=True)
        return np.logaddexp.reduce(joint, axis=0) * pairs.observed

    def type_probabilities(self, theta: Theta, pairs: PairBatch, prior: bool = False) -> Floats:
        """Q, or with `prior` nu, as [types, pairs]."""
        joint = self._log_joint(theta, pairs, measured=not (prior or self.prior_only))
        joint -= joint.max(0)
        np.exp(joint, out=joint)
        joint /= joint.sum(0)
        return joint

    def completed(self, theta: dict[str, Any]) -> dict[str, Any]:
        """`theta`, with the parameters that follow from the others."""
        return theta | self.data.derive(theta) | self.network.derive(theta)

    def draw_prior(self, rng: np.random.Generator) -> dict[str, Any]:
        if self.recipe["files"]:
            raise UserError("To draw from the priors in your own Stan file, use `prior_only`.")
        return self.completed(self.space.draw(rng))
