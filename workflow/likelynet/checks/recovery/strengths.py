"""Score recovered strengths, and the raw index, against strengths that are known."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from likelynet.checks.recovery.coverage import Estimates, estimates
from likelynet.core.arrays import Floats, evenly, sum_by
from likelynet.models.strength.model import StrengthModel
from likelynet.posterior import Posterior
from likelynet.posterior.networks import Network
from likelynet.posterior.strength.pairs import drawer
from likelynet.posterior.strength.simulation import LONG_RUN

SCORE_COLUMNS = ("method", "correlation", "rmse")
CALIBRATION_COLUMNS = ("low", "high", "pairs", "strength", "truth")
_DRAWS, _MOST_PAIRS, _BINS = 400, 50_000, 12


@dataclass(frozen=True)
class StrengthOutcomes:
    """Arrays over the observed pairs."""

    truth: Floats
    estimate: Floats
    raw: Floats


def recovered(
    posterior: Posterior, truth: Network, rng: np.random.Generator
) -> tuple[dict[str, Estimates], StrengthOutcomes]:
    model = posterior.model
    assert isinstance(model, StrengthModel)
    assert truth.weight is not None
    design, rows = model.design, evenly(min(len(truth.weight), _MOST_PAIRS), len(truth.weight))
    dyads = model.dyads(design.pairs(truth.source[rows], truth.target[rows]))
    draw, true = drawer(model, dyads), truth.weight[rows]
    thetas = map(posterior.theta, evenly(_DRAWS, posterior.size))
    drawn = np.array([draw(theta, rng)[0] for theta in thetas], np.float32)
    found = {"strength": estimates(drawn.clip(true.min(initial=1e-30)), true)}
    if model.sightings is not None:
        # The long run cannot tell a strength from 0 if it would show less than once.
        unresolved = (true < 1e-30) & (found["strength"][[2, 4]] * LONG_RUN * dyads.effort < 1)
        found["strength"][[2, 4]] *= ~unresolved
    if len(dyads) == design.possible_count:
        ends = np.concatenate(model.ends(dyads))
        degrees = np.array([sum_by(ends, np.tile(each, 2)) for each in (true, *drawn)])
        found["degree"] = estimates(degrees[1:], degrees[0])
        found["mean strength"] = estimates(drawn.mean(1), true.mean())
        found["social differentiation"] = estimates(
            drawn.std(1) / drawn.mean(1), true.std() / true.mean()
        )
    seen = dyads.effort > 0
    raw = dyads.total[seen] / dyads.effort[seen]
    return found, StrengthOutcomes(true[seen], found["strength"][1][seen], raw)


def scores(repeats: Sequence[StrengthOutcomes]) -> list[dict[str, Any]]:
    """A row of SCORE_COLUMNS for the model and for the raw index, as means over the repeats."""
    rows = []
    for method, name in ("the model", "estimate"), ("the raw index", "raw"):
        pairs = [(getattr(one, name), one.truth) for one in repeats]
        correlation = np.mean([np.corrcoef(*pair)[0, 1] for pair in pairs])
        error = np.sqrt(np.mean([np.mean(np.subtract(*pair) ** 2) for pair in pairs]))
        rows.append({"method": method, "correlation": correlation, "rmse": error})
    return rows


def calibration(repeats: Sequence[StrengthOutcomes]) -> list[dict[str, Any]]:
    """A row of CALIBRATION_COLUMNS for each range of estimates. The ranges hold equal strength."""
    estimate, truth = np.hstack([(one.estimate, one.truth) for one in repeats])
    order = np.argsort(estimate)
    place = (_BINS * estimate[order].cumsum() / estimate.sum()).astype(int).clip(0, _BINS - 1)
    rows = []
    for own in (order[place == index] for index in np.unique(place)):
        cells = estimate[own[0]], estimate[own[-1]], len(own), estimate[own].mean()
        rows.append(dict(zip(CALIBRATION_COLUMNS, (*cells, truth[own].mean()), strict=True)))
    return rows
