"""A regression's estimates, as a table and as sentences."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from scipy.special import stdtrit

from likelynet.core.arrays import Floats
from likelynet.core.wording import counted, fixed, number
from likelynet.questions.regression.columns import Column

Scale = Literal["linear", "log", "log odds"]
COLUMNS = ("formula", "term", "mean", "lower", "upper")


class Effect(NamedTuple):
    term: str
    mean: float
    lower: float
    upper: float
    #: Empty for the intercept.
    sentence: str


@dataclass(frozen=True)
class Regression:
    formula: str
    scale: Scale
    effects: list[Effect]
    #: `pair` or `node`; how many were used; and how many were dropped for a missing value.
    unit: str
    rows: int
    dropped: int
    notes: list[str]

    @property
    def table(self) -> dict[str, Any]:
        """The columns of regressions.csv."""
        rows = [(self.formula, *effect[:4]) for effect in self.effects]
        return dict(zip(COLUMNS, map(list, zip(*rows, strict=True)), strict=True))

    @property
    def sentences(self) -> list[str]:
        dropped = f", after dropping {fixed(self.dropped)} for missing values" * bool(self.dropped)
        found = [effect.sentence for effect in self.effects if effect.sentence]
        return [*found, f"This rests on {counted(self.rows, self.unit)}{dropped}.", *self.notes]

    def __str__(self) -> str:
        return "\n  ".join([self.formula, *self.sentences])


def _sentence(column: Column, ends: Floats, scale: Scale, outcome: str) -> str:
    values = ends * column.step
    mean, lower, upper = map(number, values if scale == "linear" else np.exp(values.clip(-50, 50)))
    size = f"a change of {mean} in {outcome}" if scale == "linear" else f"{mean} times {outcome}"
    doubt = ", which may be no effect" * bool(ends[1] <= 0 <= ends[2])
    return f"{column.subject} goes with {size} (95% interval {lower} to {upper}){doubt}."


def pooled(
    columns: Sequence[Column],
    means: Floats,
    variances: Floats,
    freedom: int,
    scale: Scale,
    outcome: str,
) -> list[Effect]:
    """By Rubin's rules, from [fits, the intercept and then the columns]."""
    count = len(means)
    between = means.var(0, ddof=count > 1) * (1 + 1 / count)
    variance = variances.mean(0) + between
    freedoms = 1 / (
        1 / max(freedom, 2) + (between / variance.clip(1e-300)) ** 2 / max(count - 1, 1)
    )
    reach = stdtrit(freedoms, 0.975) * np.sqrt(variance)
    first, *ends = means.mean(0)[:, None] + reach[:, None] * [0, -1, 1]
    return [Effect._make(["intercept", *first.tolist(), ""])] + [
        Effect._make([column.name, *found.tolist(), _sentence(column, found, scale, outcome)])
        for column, found in zip(columns, ends, strict=False)
    ]
