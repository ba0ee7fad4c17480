"""One variable of the Stan program, and how it is declared."""

import math
from dataclasses import dataclass
from typing import Any

from likelynet.core.arrays import Floats
from likelynet.models.parameters.coordinates import Coordinates, Uncliffed
from likelynet.models.parameters.parameter import Constraint, Parameter
from likelynet.models.parameters.priors import number
from likelynet.stan.source import Source


@dataclass(frozen=True)
class StanVariable:
    """One Stan variable: the elements of a parameter that share a rule."""

    variable: str
    parameter: Parameter
    elements: list[int]
    rule: Constraint
    #: The piece that this one must exceed.
    above: "StanVariable | None" = None

    @property
    def whole(self) -> bool:
        return self.variable == self.parameter.name

    @property
    def scalar(self) -> bool:
        return self.parameter.labels is None or (not self.whole and len(self.elements) == 1)

    @property
    def coordinates(self) -> Coordinates | None:
        usable = not self.scalar and self.rule.fixed is None
        return self.parameter.coordinates if usable else None

    @property
    def scalar_coordinates(self) -> Uncliffed | None:
        unbounded = (self.rule.lower, self.rule.upper) == self.parameter.domain
        return self.parameter.scalar_coordinates if unbounded and self.rule.fixed is None else None

    @property
    def sampled(self) -> str:
        """The variable of Stan's parameters block."""
        mapped = self.coordinates or self.scalar_coordinates
        return f"{self.variable}_raw" if mapped else self.variable

    def sampled_values(self, values: Floats) -> Any:
        if self.scalar_coordinates:
            return self.scalar_coordinates.inverse(values[0])
        if self.coordinates:
            width = self.rule.upper - self.rule.lower
            return self.coordinates.inverse((values - self.rule.lower) / width)
        return float(values[0]) if self.scalar else values

    def declare_free(self, source: Source) -> None:
        if self.scalar_coordinates:
            value, jacobian = self.scalar_coordinates.stan(self.sampled)
            source.add("parameters", f"real {self.sampled};")
            source.add("transformed parameters", f"real {self.variable} = {value};")
            source.add("model", f"target += {jacobian};  // the Jacobian")
            return
        if not self.coordinates:
            source.add("parameters", self.declaration())
            return
        size, lower, width = len(self.elements), self.rule.lower, self.rule.upper - self.rule.lower
        helpers, share, jacobian = self.coordinates.stan(self.sampled, size)
        value = f"{number(lower)} + " * bool(lower) + f"{number(width)} * {share}"
        source.add("parameters", f"vector[{size}] {self.sampled};")
        source.add("transformed parameters", helpers)
        source.add("transformed parameters", f"vector[{size}] {self.variable} = {value};")
        source.add("model", f"// The Jacobian from {self.sampled} to {self.variable}.")
        source.add("model", f"target += {jacobian} + {size} * log({number(width)});")

    def declaration(self, bounded: bool = True) -> str:
        lower = number(self.rule.lower) if math.isfinite(self.rule.lower) else None
        if self.above is not None and self.above.rule.fixed is None:
            below = self.above.variable
            lower = below if self.rule.lower == self.above.rule.lower else f"fmax({below}, {lower})"
        upper = number(self.rule.upper) if math.isfinite(self.rule.upper) else None
        ends = [f"{end}={at}" for end, at in (("lower", lower), ("upper", upper)) if at and bounded]
        bounds = f"<{', '.join(ends)}>" if ends else ""
        kind = f"real{bounds}" if self.scalar else f"vector{bounds}[{len(self.elements)}]"
        return f"{kind} {self.variable};"
