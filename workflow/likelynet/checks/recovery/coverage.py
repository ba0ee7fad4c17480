"""How often credible intervals hold the truth."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from likelynet.core.arrays import Floats

COVERAGE_COLUMNS = (
    *("parameter", "intervals", "coverage_95", "coverage_50"),
    *("truth", "bias", "rmse", "width_95"),
)
TIES = "number of ties"

#: A column for each element of a parameter. The rows: its true value, its posterior mean, the
#: ends of its 95% interval, and the ends of its 50% interval.
Estimates = Floats


def estimates(draws: NDArray, truth: ArrayLike) -> Estimates:
    draws = draws.reshape(len(draws), -1)
    ends = np.quantile(draws, [0.025, 0.975, 0.25, 0.75], axis=0)
    return np.vstack([np.ravel(truth), draws.mean(0, dtype=float), ends])


def coverage(repeats: Sequence[Mapping[str, Estimates]]) -> list[dict[str, Any]]:
    """A row of COVERAGE_COLUMNS for each parameter, over the repeats and over its elements."""
    rows = []
    for name in repeats[0]:
        columns = np.hstack([repeat[name] for repeat in repeats])
        # A fixed value is always inside its interval, and says nothing.
        free = (columns[2] < columns[3]) | ~np.isclose(columns[0], columns[2], atol=0)
        if name != TIES:
            columns = columns[:, free]
        if not columns.size:
            continue
        truth, mean, lower, upper, low, high = columns
        rows.append(
            {
                "parameter": name,
                "intervals": len(truth),
                "coverage_95": np.mean((lower <= truth) & (truth <= upper)),
                "coverage_50": np.mean((low <= truth) & (truth <= high)),
                "truth": truth.mean(),
                "bias": np.mean(mean - truth),
                "rmse": np.sqrt(np.mean((mean - truth) ** 2)),
                "width_95": np.mean(upper - lower),
            }
        )
    return rows
