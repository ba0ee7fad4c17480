"""A model evaluated over the pairs of its dataset, which are independent given the parameters."""

from abc import ABC, abstractmethod
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, Ints, sum_by
from likelynet.core.errors import UserError
from likelynet.data.pairs.batch import PairBatch
from likelynet.data.pairs.blocks import PairPartition
from likelynet.models.guess import guess
from likelynet.models.model import Model
from likelynet.models.parameters.draws import Draws
from likelynet.models.parameters.parameter import Theta

#: The most that a truncated sum may leave out of the log likelihood, on any saved draw.
TOLERANCE = 1e-6

#: Rates of hits on pairs, as `PairBlocks.propose` takes them: by cell, by source and by target.
Rates = tuple[Floats, Floats | None, Floats | None]


class PairLikelihood(ABC):
    """`split` has the pairs that are taken one by one. A subclass takes the silent rest in bulk."""

    #: As summary.json names it.
    name: str

    def __init__(self, model: Model, split: PairPartition) -> None:
        self.model, self.split = model, split
        self._check_contrast()

    @abstractmethod
    def silent_measurements(self) -> float: ...

    @abstractmethod
    def tie_rates(self, theta: Theta) -> Rates:
        """Rates of hits that are at least as likely as a tie, for each silent pair."""

    @abstractmethod
    def false_report_rates(self, theta: Theta) -> list[Rates]:
        """Rates whose sum makes a hit at least as likely as a non-zero count on a non-tie."""

    @abstractmethod
    def expected_ties(self, thetas: Draws) -> tuple[Floats, Floats, Floats]:
        """Among the silent pairs: ties for each draw, and each node's mean as source and target."""

    @abstractmethod
    def candidates(self, thetas: Draws, least: float, limit: int) -> Ints | None:
        """Keys that include every silent pair likelier than `least`, or None if over `limit`."""

    def error(self, theta: Theta) -> float:
        """A bound on what the sum over the silent pairs leaves out."""
        return 0.0

    def _check_contrast(self) -> None:
        model, split = self.model, self.split
        if model.prior_only or model.whole_program or model.recipe.get("fixed"):
            return
        if split.remaining[split.cells.examples.observed].any():
            return
        made = split.explicit.effort > 0
        if np.ptp(split.explicit.count[made] / split.explicit.effort[made]) == 0:
            raise UserError(
                "Every observed pair has the same measurement, so nothing tells a tie from a "
                "non-tie: the network could as well be empty as complete. If a rate is known from "
                "elsewhere, give it under `fixed`."
            )

    def verify(self, thetas: Draws) -> None:
        """Refuse a user's Stan code that contradicts itself, or leaves a draw's Q undefined."""
        model = self.model
        model.data.verify(thetas[0], self.split.explicit)
        for theta in thetas if model.whole_program else [thetas[0]]:
            model.network.verify(theta, self.split.explicit)

    def approximation_error(self, thetas: Draws) -> float:
        """The most that a truncated sum leaves out of the log likelihood, over the draws."""
        model = self.model
        if not model.network.copies:
            return max(map(self.error, thetas))
        longer = copy(model)
        longer.network = type(model.network)(model.design, model.recipe, model.refinement + 1)
        longer.data = type(model.data)(model.design, model.recipe, longer.network)
        pairs, weight = self.all_classes
        beyond = (longer.type_probabilities(theta, pairs)[model.types :].sum(0) for theta in thetas)
        return max(float(weight @ mass) for mass in beyond)

    @cached_property
    def explicit_classes(self) -> tuple[PairBatch, Ints]:
        """A pair from each class of explicit pairs, and the class of each explicit pair."""
        first, member_of = self.model.classes(self.split.explicit)
        return self.split.explicit.take(first), member_of

    @cached_property
    def all_classes(self) -> tuple[PairBatch, Floats]:
        """A pair from each class, and the size of the class. A cell counts as one class."""
        explicit, member_of = self.explicit_classes
        pairs = explicit.joined(self.split.cells.examples)
        weight = np.r_[np.bincount(member_of, minlength=len(explicit)), self.split.remaining]
        pairs, weight = pairs.take(weight > 0), weight[weight > 0]
        first, member_of = self.model.classes(pairs)
        return pairs.take(first), sum_by(member_of, weight)

    @cached_property
    def observed_classes(self) -> tuple[PairBatch, Floats]:
        pairs, weight = self.all_classes
        return pairs.take(pairs.observed), weight[pairs.observed]

    def rough_values(self, rng: np.random.Generator) -> dict[str, Any]:
        """Random values of the built-in parameters, from a rough reading of the data."""
        model = self.model
        if model.prior_only:
            return model.completed(model.space.draw(rng))
        rough = guess(*self.observed_classes, 2 if model.network.copies else model.types, rng)
        values = model.data.start(rough, rng) | model.network.start(rough, rng)
        return model.completed(model.space.inside(values))
