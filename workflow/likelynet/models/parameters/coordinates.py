"""Ways to sample a parameter whose posterior is hard to explore on Stan's own scale."""

from dataclasses import dataclass
from statistics import NormalDist
from typing import Protocol

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.models.parameters.priors import number


class Coordinates(Protocol):
    """A smooth map from the real line onto (0, 1). It changes the speed, not the posterior."""

    def stan(self, raw: str, size: int) -> tuple[str, str, str]:
        """Declarations, the expression for the image of `raw`, and its log Jacobian."""

    def inverse(self, share: Floats) -> Floats: ...


class Probit:
    """Makes a nearly uniform posterior nearly normal."""

    def stan(self, raw: str, size: int) -> tuple[str, str, str]:
        return "", f"Phi({raw})", f"std_normal_lpdf({raw})"

    def inverse(self, share: Floats) -> Floats:
        return np.array(list(map(NormalDist().inv_cdf, share)))


@dataclass(frozen=True)
class Softplus:
    """Linear above 1 / `scale` and logarithmic below.

    A rare event's rate has a gamma posterior. Its logarithm has a cliff on the right, which
    forces short steps; this has none.
    """

    scale: float

    def stan(self, raw: str, size: int) -> tuple[str, str, str]:
        soft, scale = f"{raw}_soft", number(self.scale)
        return (
            f"vector[{size}] {soft} = log1p_exp({raw});",
            f"-expm1({soft} / -{scale})",
            f"sum({raw}) - (1 + inv({scale})) * sum({soft}) - {size} * log({scale})",
        )

    def inverse(self, share: Floats) -> Floats:
        soft = -self.scale * np.log1p(-share)
        return soft + np.log(-np.expm1(-soft))


@dataclass(frozen=True)
class Uncliffed:
    """As `Softplus`, for one positive number, or for one that is the logarithm of such."""

    scale: float
    is_logarithm: bool = False

    def stan(self, raw: str) -> tuple[str, str]:
        """The expression for the image of `raw`, and its log Jacobian."""
        soft, scale = f"log1p_exp({raw})", number(self.scale)
        if self.is_logarithm:
            return f"log({soft} / {scale})", f"log_inv_logit({raw}) - log({soft})"
        return f"{soft} / {scale}", f"log_inv_logit({raw}) - log({scale})"

    def inverse(self, value: float) -> float:
        soft = self.scale * (np.exp(value) if self.is_logarithm else value)
        return float(soft + np.log(-np.expm1(-soft)))
