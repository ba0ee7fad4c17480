"""A model's parameters, and the user's priors, bounds and fixed values laid over them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from likelynet.core.errors import UserError, nearest
from likelynet.core.settings import Settings
from likelynet.models.parameters.coordinates import Coordinates, Uncliffed
from likelynet.models.parameters.priors import Prior, parse_dirichlet, parse_prior

#: One draw: each parameter's value, a number or an array.
Theta = Mapping[str, Any]

# A value fixed at 0 or 1 stands this far inside, which keeps every logarithm finite.
_ALMOST_ZERO, _ALMOST_ONE = 1e-100, 1 - 1e-15


@dataclass(frozen=True)
class Parameter:
    name: str
    #: The names of a vector's elements, and of their axis. None for a single number.
    labels: tuple[str, ...] | None = None
    axis: str | None = None
    #: The values that have a meaning, and the default bounds if they are narrower.
    domain: tuple[float, float] = (-math.inf, math.inf)
    bounds: tuple[float, float] | None = None
    #: None is uniform.
    prior: str | tuple[str, ...] | None = None
    #: Elements marked so increase, from one to the next and from one parameter to the next.
    ordered: bool = False
    simplex: bool = False
    #: For a vector with two bounds, a better way to sample it than Stan's.
    coordinates: Coordinates | None = None
    scalar_coordinates: Uncliffed | None = None
    #: The nodes (or observers) to which the elements belong.
    owners: tuple[int, ...] | None = None
    #: Declared by the model's own Stan file, with its prior: computed from others, or a user's.
    in_file: bool = False
    #: False for a helper variable that is left out of the results.
    reported: bool = True
    #: False for a quantity that is stored with the draws, but is no parameter to diagnose.
    checked: bool = True

    @property
    def names(self) -> list[str]:
        if self.labels is None:
            return [self.name]
        return [f"{self.name}[{label}]" for label in self.labels]

    def element_names(self, shape: tuple[int, ...]) -> list[str]:
        """`names`, or for an array in a user's file its indices, which Stan counts from 1."""
        if self.labels is not None or not shape:
            return self.names
        return [f"{self.name}[{','.join(str(i + 1) for i in at)}]" for at in np.ndindex(shape)]


@dataclass(frozen=True)
class Constraint:
    """What is known of one element before the data."""

    lower: float
    upper: float
    prior: Prior | None
    fixed: float | None = None


@dataclass(frozen=True)
class SimplexConstraint:
    weights: tuple[float, ...]
    fixed: tuple[float, ...] | None


class Overrides:
    """The `priors`, `bounds` and `fixed` settings, checked against a model's parameters."""

    def __init__(self, settings: Settings, parameters: Sequence[Parameter]) -> None:
        self.priors, self.bounds, self.fixed = (
            settings.get(key, {}) for key in ("priors", "bounds", "fixed")
        )
        for key in "priors", "bounds", "fixed":
            for name in settings.get(key, {}):
                self._check_name(f"{key}.{name}", name, parameters)

    @staticmethod
    def _check_name(key: str, name: str, parameters: Sequence[Parameter]) -> None:
        base = name.partition("[")[0]
        settable = [p.name for p in parameters if not p.in_file]
        parameter = next((p for p in parameters if p.name == base), None)
        if parameter is None:
            raise UserError(f"{key}: the model has no such parameter. {nearest(base, settable)}")
        if parameter.in_file:
            raise UserError(
                f"{key}: `{base}` is defined by the model's Stan file, and is not set here. "
                f"What can be set: {', '.join(settable) or 'nothing'}."
            )
        if name != base and name not in parameter.names:
            raise UserError(f"{key}: there is no such element. {nearest(name, parameter.names)}")
        if parameter.simplex and (name != base or key.startswith("bounds")):
            raise UserError(
                f"{key}: the elements of `{base}` sum to 1. Give them a dirichlet prior, or fix "
                "them all with a list."
            )

    def simplex(self, parameter: Parameter) -> SimplexConstraint:
        name, size = parameter.name, len(parameter.names)
        weights = parse_dirichlet(self.priors.get(name, "dirichlet(1)"), size, f"priors.{name}")
        if name not in self.fixed:
            return SimplexConstraint(weights, None)
        shares = np.atleast_1d(np.asarray(self.fixed[name], float))
        if len(shares) != size or shares.min() < 0 or abs(shares.sum() - 1) > 1e-6:
            raise UserError(f"fixed.{name}: give {size} shares that sum to 1.")
        return SimplexConstraint(weights, tuple(np.maximum(shares / shares.sum(), _ALMOST_ZERO)))

    def rules(self, parameter: Parameter) -> list[Constraint]:
        """A rule for each element."""
        names, prior = parameter.names, parameter.prior
        fixed = self.fixed.get(parameter.name)
        if isinstance(fixed, list | tuple) and len(fixed) != len(names):
            raise UserError(f"fixed.{parameter.name}: give one number, or {len(names)}.")
        known: dict[tuple, Constraint] = {}
        rules = []
        for index, name in enumerate(names):
            named = name in self.priors or name in self.bounds or name in self.fixed
            case = (
                name if named else parameter.name,
                prior[index] if isinstance(prior, tuple) else prior,
                fixed[index] if isinstance(fixed, list | tuple) else fixed,
            )
            if case not in known:
                known[case] = self._rule(parameter, *case)
            rules.append(known[case])
        return rules

    def _rule(self, parameter: Parameter, name: str, default: str | None, fixed: Any) -> Constraint:
        least, most = parameter.domain
        if name != parameter.name:
            fixed = self.fixed.get(name, fixed)
        if fixed is not None:
            if isinstance(fixed, list | tuple) or not least <= fixed <= most:
                raise UserError(f"fixed.{name}: give a number from {least:g} to {most:g}.")
            value = max(fixed, _ALMOST_ZERO) if least == 0 else fixed
            value = min(value, _ALMOST_ONE) if most == 1 else value
            return Constraint(value, value, None, value)
        lower, upper = parameter.bounds or parameter.domain
        for key in parameter.name, name:
            low, high = self.bounds.get(key, (None, None))
            lower, upper = lower if low is None else low, upper if high is None else high
        if lower < least or upper > most:
            raise UserError(f"bounds.{name}: it can only lie from {least:g} to {most:g}.")
        text = self.priors.get(name, self.priors.get(parameter.name, default))
        prior = None if text is None else parse_prior(text, f"priors.{name}")
        if prior is not None:
            lower, upper = max(lower, prior.support[0]), min(upper, prior.support[1])
        if not lower < upper:
            raise UserError(
                f"`{name}` would have to lie above {lower:g} and below {upper:g}. Check its "
                "`bounds` and its prior."
            )
        return Constraint(lower, upper, None if prior and prior.family == "uniform" else prior)


def in_order(rules: Sequence[Constraint], names: Sequence[str]) -> Iterator[Constraint]:
    """The rules of elements that must increase, each narrowed by those before and after it."""
    for index, rule in enumerate(rules):
        lower = max(earlier.lower for earlier in rules[: index + 1])
        upper = min(later.upper for later in rules[index:])
        if lower > upper or (lower == upper and rule.fixed is None):
            raise UserError(
                f"The model needs {' < '.join(names)}, which `bounds` and `fixed` do not allow."
            )
        yield replace(rule, lower=lower, upper=upper)
