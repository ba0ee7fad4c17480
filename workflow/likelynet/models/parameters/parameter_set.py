"""The parameter space as Stan sees it: declarations, priors and points inside the bounds."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.models.parameters.parameter import (
    Constraint,
    Overrides,
    Parameter,
    SimplexConstraint,
    Theta,
    in_order,
)
from likelynet.models.parameters.priors import number
from likelynet.models.parameters.stan_variable import StanVariable
from likelynet.stan.source import Source


class ParameterSet:
    def __init__(self, parameters: Sequence[Parameter], settings: Settings) -> None:
        overrides = Overrides(settings, parameters)
        self.parameters = [p for p in parameters if not p.in_file]
        self.simplexes: dict[str, SimplexConstraint] = {
            p.name: overrides.simplex(p) for p in self.parameters if p.simplex
        }
        self.pieces = self._ordered_pieces([p for p in self.parameters if p.ordered], overrides)
        for parameter in self.parameters:
            if not parameter.simplex and not parameter.ordered:
                self.pieces += self._grouped_pieces(parameter, overrides.rules(parameter))

    @staticmethod
    def _ordered_pieces(parameters: list[Parameter], overrides: Overrides) -> list[StanVariable]:
        elements = [(p, index) for p in parameters for index in range(len(p.names))]
        rules = [rule for p in parameters for rule in overrides.rules(p)]
        names = [name for p in parameters for name in p.names]
        pieces: list[StanVariable] = []
        for (p, index), rule in zip(elements, in_order(rules, names), strict=True):
            variable = p.name if p.labels is None else f"{p.name}_{p.labels[index]}"
            pieces.append(StanVariable(variable, p, [index], rule, pieces[-1] if pieces else None))
        return pieces

    @staticmethod
    def _grouped_pieces(parameter: Parameter, rules: list[Constraint]) -> list[StanVariable]:
        groups: dict[Constraint, list[int]] = {}
        for index, rule in enumerate(rules):
            groups.setdefault(rule, []).append(index)
        name = parameter.name
        return [
            StanVariable(
                name if len(groups) == 1 else f"{name}_part{part}", parameter, elements, rule
            )
            for part, (rule, elements) in enumerate(groups.items(), 1)
        ]

    @property
    def anything_free(self) -> bool:
        rules: list[Constraint | SimplexConstraint] = [
            *(p.rule for p in self.pieces),
            *self.simplexes.values(),
        ]
        return any(rule.fixed is None for rule in rules)

    def stan(self) -> tuple[Source, dict[str, Any]]:
        """The declarations and priors, and the data that they need."""
        source = Source()
        data: dict[str, Any] = {}
        for name, simplex in self.simplexes.items():
            size = len(simplex.weights)
            if simplex.fixed is not None:
                source.add("data", f"vector[{size}] {name};")
                data[name] = np.array(simplex.fixed)
                continue
            source.add("parameters", f"simplex[{size}] {name};")
            if set(simplex.weights) != {1}:
                source.add("data", f"vector[{size}] {name}_prior;")
                source.add("model", f"target += dirichlet_lpdf({name} | {name}_prior);")
                data[f"{name}_prior"] = np.array(simplex.weights)
        for piece in self.pieces:
            fixed = piece.rule.fixed
            if fixed is None:
                piece.declare_free(source)
            else:
                source.add("data", piece.declaration(bounded=False))
                data[piece.variable] = fixed if piece.scalar else [fixed] * len(piece.elements)
            if piece.rule.prior is not None:
                source.add("model", piece.rule.prior.statement(piece.variable))
        for parameter in self.parameters:
            parts = [p for p in self.pieces if p.parameter is parameter and not p.whole]
            name = parameter.name
            if parts:
                source.add("transformed parameters", f"vector[{len(parameter.names)}] {name};")
            for part in parts:
                where = str(part.elements[0] + 1) if part.scalar else f"{part.variable}_at"
                source.add("transformed parameters", f"{name}[{where}] = {part.variable};")
                if not part.scalar:
                    source.add("data", f"array[{len(part.elements)}] int {where};")
                    data[where] = np.array(part.elements) + 1
        return source, data

    def inside(self, theta: Theta) -> dict[str, Any]:
        """`theta`, moved where it must be to obey the bounds, the order and the fixed values."""
        point = {p.name: np.array(theta[p.name], float, ndmin=1) for p in self.parameters}
        for name, simplex in self.simplexes.items():
            shares = np.maximum(point[name], 1e-14) if simplex.fixed is None else simplex.fixed
            point[name] = np.divide(shares, np.sum(shares))
        for piece in self.pieces:
            lower, upper = piece.rule.lower, piece.rule.upper
            if piece.above is not None:
                lower = max(lower, point[piece.above.parameter.name][piece.above.elements[0]])
            values = point[piece.parameter.name]
            if piece.rule.fixed is not None:
                values[piece.elements] = piece.rule.fixed
                continue
            given = values[piece.elements]
            for outside, end, inward in (given <= lower, lower, 0.1), (given >= upper, upper, -0.1):
                if outside.any():
                    given[outside] = end + inward * min(upper - lower, abs(end) or 1e-3)
            values[piece.elements] = given
        return self._shaped(point)

    def fixed_values(self) -> dict[str, Any]:
        """The parameters that are fixed as one variable, and so are data to Stan."""
        values: dict[str, Any] = {n: s.fixed for n, s in self.simplexes.items() if s.fixed}
        for piece in self.pieces:
            if piece.whole and (fixed := piece.rule.fixed) is not None:
                values[piece.variable] = fixed if piece.scalar else [fixed] * len(piece.elements)
        return values

    def _shaped(self, point: dict[str, Floats]) -> dict[str, Any]:
        return {p.name: point[p.name][0 if p.labels is None else ...] for p in self.parameters}

    def free_values(self, theta: Theta) -> dict[str, Any]:
        """`theta` under the names that the Stan program declares. Absent ones stay absent."""
        values = {n: theta[n] for n, s in self.simplexes.items() if s.fixed is None and n in theta}
        for piece in self.pieces:
            if piece.rule.fixed is None and piece.parameter.name in theta:
                elements = np.atleast_1d(theta[piece.parameter.name])[piece.elements]
                values[piece.sampled] = piece.sampled_values(elements)
        return values

    def free_variances(self, spread: Theta) -> dict[str, Floats]:
        """Variances by parameter, under the names that the Stan program declares."""
        pieces = [p for p in self.pieces if p.parameter.name in spread and not p.scalar]
        return {piece.sampled: spread[piece.parameter.name][piece.elements] for piece in pieces}

    def draw(self, rng: np.random.Generator) -> dict[str, Any]:
        """A draw from the prior."""
        point = {p.name: np.zeros(len(p.names)) for p in self.parameters}
        for name, simplex in self.simplexes.items():
            point[name][:] = simplex.fixed or rng.dirichlet(simplex.weights)
        for piece in self.pieces:
            point[piece.parameter.name][piece.elements] = _draw(
                piece.rule, len(piece.elements), rng
            )
        if ordered := [piece for piece in self.pieces if piece.parameter.ordered]:
            tries = np.array([_draw(piece.rule, 2000, rng) for piece in ordered])
            if len({piece.rule for piece in ordered}) == 1:
                tries.sort(axis=0)
            increasing = (np.diff(tries, axis=0) >= 0).all(0)
            if not increasing.any():
                raise UserError("The priors all but forbid the order that the model needs.")
            for piece, value in zip(ordered, tries[:, increasing.argmax()], strict=True):
                point[piece.parameter.name][piece.elements] = value
        return self._shaped(point)

    def described(self) -> dict[str, str]:
        """Each prior in words, by parameter or element."""
        words = {}
        for name, simplex in self.simplexes.items():
            weights = simplex.weights if len(set(simplex.weights)) > 1 else simplex.weights[:1]
            free = f"dirichlet({', '.join(map(number, weights))})"
            words[name] = free if simplex.fixed is None else "fixed"
        for piece in self.pieces:
            rule, parameter = piece.rule, piece.parameter
            name = parameter.names[piece.elements[0]] if piece.scalar else parameter.name
            text = str(rule.prior or "uniform")
            if math.isfinite(rule.lower) or math.isfinite(rule.upper):
                text += f" on ({rule.lower:g}, {rule.upper:g})"
            if piece.above is not None:
                text += f", above {piece.above.parameter.names[piece.above.elements[0]]}"
            if parameter.reported:
                key = name if name not in words else f"{parameter.names[piece.elements[0]]}, ..."
                words[key] = text if rule.fixed is None else f"fixed at {round(rule.fixed, 14):g}"
        return words


def _draw(rule: Constraint, count: int, rng: np.random.Generator) -> Floats:
    if rule.fixed is not None:
        return np.full(count, rule.fixed)
    if rule.prior is None:
        return rng.uniform(rule.lower, rule.upper, count)
    prior = rule.prior.in_scipy()
    return prior.ppf(rng.uniform(prior.cdf(rule.lower), prior.cdf(rule.upper), count))
