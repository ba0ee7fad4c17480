"""The numbers that belong to no node, as one vector, with their priors."""

import math
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.models.parameters.parameter import Overrides
from likelynet.models.strength.model import StrengthModel

#: No logarithm passes this, which keeps every exponential finite.
_LARGEST = 100.0


class SharedPrior:
    def __init__(self, model: StrengthModel) -> None:
        self.parameters = model.space.parameters
        overrides = Overrides(model.recipe, self.parameters)
        self.rules = [rule for p in self.parameters for rule in overrides.rules(p)]
        owners = [p for p in self.parameters for _ in p.names]
        self.places = {p.name: [i for i, o in enumerate(owners) if o is p] for p in self.parameters}
        self.logged = np.array([p.domain[0] >= 0 for p in owners])
        self.free = np.array([rule.fixed is None for rule in self.rules])
        self._each = list(zip(self.logged.tolist(), self.rules, strict=True))

    def named(self, shared: Floats) -> dict[str, Any]:
        """Each parameter, from one vector or from [draws, numbers]."""
        values = np.where(self.logged, np.exp(np.minimum(shared, _LARGEST)), shared)
        return {
            p.name: values[..., self.places[p.name][0 if p.labels is None else slice(None)]]
            for p in self.parameters
        }

    def vector(self, theta: dict[str, Any]) -> Floats:
        values = np.concatenate([np.atleast_1d(theta[p.name]) for p in self.parameters])
        values[self.logged] = np.log(values[self.logged])
        return values

    def log_density(self, shared: Floats) -> float:
        summed = 0.0
        for value, (logged, rule) in zip(shared.tolist(), self._each, strict=True):
            if rule.fixed is not None:
                continue
            if logged and abs(value) > _LARGEST:
                return -math.inf
            natural = math.exp(value) if logged else value
            if not rule.lower < natural < rule.upper:
                return -math.inf
            summed += value * logged + (rule.prior.log_density(natural) if rule.prior else 0)
        return summed

    def precisions(self) -> Floats:
        """Roughly, of each number's prior."""
        normal = [r.prior if r.prior and r.prior.family == "normal" else None for r in self.rules]
        return np.array([prior.arguments[1] ** -2 if prior else 0.1 for prior in normal])
