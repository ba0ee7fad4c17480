"""Prior distributions, written as in Stan."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from likelynet.core.errors import UserError, nearest


@dataclass(frozen=True)
class Family:
    arguments: tuple[str, ...]
    #: The same distribution in scipy.stats, given that module and Stan's arguments.
    scipy: Callable[..., Any]
    lower: float = -math.inf
    upper: float = math.inf


_LOCATED = ("location", "scale")
_SIGNED = {"location", "lower", "upper"}
FAMILIES = {
    "normal": Family(_LOCATED, lambda s, m, sd: s.norm(m, sd)),
    "cauchy": Family(_LOCATED, lambda s, m, sd: s.cauchy(m, sd)),
    "logistic": Family(_LOCATED, lambda s, m, sd: s.logistic(m, sd)),
    "double_exponential": Family(_LOCATED, lambda s, m, sd: s.laplace(m, sd)),
    "student_t": Family(("degrees", *_LOCATED), lambda s, nu, m, sd: s.t(nu, m, sd)),
    "uniform": Family(("lower", "upper"), lambda s, a, b: s.uniform(a, b - a)),
    "lognormal": Family(_LOCATED, lambda s, m, sd: s.lognorm(sd, scale=math.exp(m)), 0),
    "exponential": Family(("rate",), lambda s, rate: s.expon(scale=1 / rate), 0),
    "gamma": Family(("shape", "rate"), lambda s, a, rate: s.gamma(a, scale=1 / rate), 0),
    "inv_gamma": Family(("shape", "scale"), lambda s, a, scale: s.invgamma(a, scale=scale), 0),
    "weibull": Family(("shape", "scale"), lambda s, a, scale: s.weibull_min(a, scale=scale), 0),
    "beta": Family(("a", "b"), lambda s, a, b: s.beta(a, b), 0, 1),
}

#: Each family's log density, less its constant, for samplers that do without Stan and SciPy.
LOG_DENSITIES: dict[str, Callable[..., Any]] = {
    "normal": lambda x, m, sd: -0.5 * ((x - m) / sd) ** 2,
    "cauchy": lambda x, m, sd: -np.log1p(((x - m) / sd) ** 2),
    "logistic": lambda x, m, sd: -2 * np.logaddexp((x - m) / (2 * sd), (m - x) / (2 * sd)),
    "double_exponential": lambda x, m, sd: -np.abs(x - m) / sd,
    "student_t": lambda x, nu, m, sd: -(nu + 1) / 2 * np.log1p(((x - m) / sd) ** 2 / nu),
    "lognormal": lambda x, m, sd: -np.log(x) - 0.5 * ((np.log(x) - m) / sd) ** 2,
    "exponential": lambda x, rate: -rate * x,
    "gamma": lambda x, a, rate: (a - 1) * np.log(x) - rate * x,
    "inv_gamma": lambda x, a, scale: -(a + 1) * np.log(x) - scale / x,
    "weibull": lambda x, a, scale: (a - 1) * np.log(x) - (x / scale) ** a,
    "beta": lambda x, a, b: (a - 1) * np.log(x) + (b - 1) * np.log1p(-x),
}


def number(value: float) -> str:
    """A finite number as a Stan literal, short and exact."""
    return str(int(value)) if value == int(value) and abs(value) < 1e9 else repr(float(value))


@dataclass(frozen=True)
class Prior:
    family: str
    arguments: tuple[float, ...]

    def __str__(self) -> str:
        return f"{self.family}({', '.join(map(number, self.arguments))})"

    @property
    def support(self) -> tuple[float, float]:
        if self.family == "uniform":
            return self.arguments[0], self.arguments[1]
        return FAMILIES[self.family].lower, FAMILIES[self.family].upper

    def statement(self, variable: str) -> str:
        return (
            f"target += {self.family}_lpdf({variable} | {', '.join(map(number, self.arguments))});"
        )

    def log_density(self, values: Any) -> Any:
        return LOG_DENSITIES[self.family](values, *self.arguments)

    def in_scipy(self) -> Any:
        from scipy import stats

        return FAMILIES[self.family].scipy(stats, *self.arguments)


def _call(text: str, key: str) -> tuple[str, tuple[float, ...]]:
    match = re.fullmatch(r"\s*(\w+)\s*\((.*)\)\s*", text)
    try:
        arguments = tuple(map(float, match[2].split(","))) if match else ()
    except ValueError:
        arguments = ()
    if not match or not arguments or not all(map(math.isfinite, arguments)):
        raise UserError(
            f"{key}: '{text}' is not a distribution with numbers for arguments, such as "
            "normal(0, 10). Between { } in YAML it needs quotes, for the comma's sake."
        )
    return match[1], arguments


def parse_prior(text: str, key: str) -> Prior:
    name, arguments = _call(text, key)
    if name not in FAMILIES:
        raise UserError(f"{key}: there is no prior '{name}'. {nearest(name, FAMILIES)}")
    wanted = FAMILIES[name].arguments
    if len(arguments) != len(wanted):
        raise UserError(f"{key}: write it as {name}({', '.join(wanted)}).")
    for role, value in zip(wanted, arguments, strict=True):
        if role not in _SIGNED and value <= 0:
            raise UserError(f"{key}: the {role} of {text.strip()} must be positive.")
    return Prior(name, arguments)


def parse_dirichlet(text: str, size: int, key: str) -> tuple[float, ...]:
    name, weights = _call(text, key)
    if name != "dirichlet" or len(weights) not in (1, size) or min(weights) <= 0:
        raise UserError(
            f"{key}: these {size} shares sum to 1, so their prior is dirichlet(a), with one "
            f"positive number or {size}."
        )
    return weights * (size // len(weights))
