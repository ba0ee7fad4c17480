"""From the trials to a row for each candidate, and the order in which to prefer them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from likelynet.checks.choice import candidates
from likelynet.checks.choice.folds import Folds
from likelynet.checks.choice.plan import BASELINE, CANDIDATES
from likelynet.checks.choice.trial import Trial
from likelynet.core.arrays import Floats

Trials = Mapping[tuple[str, int], Trial]
Status = Literal["chosen", "close", "worse", "set aside", "unsuited", "baseline"]

#: Two scores are close within the standard error of their difference, or within the first of these.
#: Simplicity is worth no more than the second.
NEGLIGIBLE, MOST_FORGONE = 0.002, 0.01


@dataclass
class Row:
    name: str
    status: Status
    reason: str = ""
    #: Each node's part of the deviance, over that of one rate for all pairs.
    losses: Floats | None = None

    @property
    def score(self) -> float | None:
        return None if self.losses is None else float(1 - self.losses.sum())

    def behind(self, other: "Row") -> tuple[float, float]:
        """How much less it scores, and the standard error. A pair's loss is split between two."""
        assert self.losses is not None
        assert other.losses is not None
        difference = self.losses - other.losses
        return float(difference.sum()), float(np.sqrt(2 * len(difference) * difference.var()))

    def near(self, other: "Row") -> bool:
        gap, error = self.behind(other)
        return gap <= max(error, NEGLIGIBLE)


def rows_of(folds: Folds, trials: Trials) -> list[Row]:
    """The candidates from the simplest on, then the baseline."""
    unexplained, baseline = 0.0, np.zeros(folds.data.size)
    for fold in range(folds.count):
        target = folds.cut(fold)[1]
        unexplained += target.unexplained
        baseline += target.deviance(target.baseline)
    scale, rows = max(unexplained, 1e-9), []
    tried = {name: [trials[name, fold + 1] for fold in range(folds.count)] for name in CANDIDATES}
    scored = {name for name, own in tried.items() if all(len(each.deviance) for each in own)}
    faults = {name: next((t.failure for t in tried[name] if t.failure), None) for name in tried}
    # A full fit may yet converge where short ones did not.
    if all(faults[name] for name in scored):
        faults |= dict.fromkeys(scored)
    for name, own in tried.items():
        if reason := candidates.objection(folds.design, name):
            rows.append(Row(name, "unsuited", reason))
        elif reason := faults[name]:
            rows.append(Row(name, "set aside", reason))
        else:
            losses = np.sum([trial.deviance for trial in own], axis=0) / scale
            rows.append(Row(name, "worse", losses=losses))
    return [*rows, Row(BASELINE, "baseline", losses=baseline / scale)]


def running(rows: list[Row]) -> list[Row]:
    return [row for row in rows if row.status == "worse"]


def best(rows: list[Row]) -> Row:
    return max(running(rows), key=lambda row: row.score or 0)


def preferred(rows: list[Row]) -> Row:
    """The simplest that all but ties with the best."""
    top = best(rows)
    return next(r for r in running(rows) if r.near(top) and r.behind(top)[0] <= MOST_FORGONE)
