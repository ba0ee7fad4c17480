"""The permutation test behind `network_evidence`.

The data are shuffled once, and every replicate starts again from that shuffle. The data are then
exchangeable with the replicates, however slowly the swaps mix (Besag and Clifford, 1989).
"""

import math
from typing import Any

import numpy as np

from likelynet.checks.null.events import Events, events_of
from likelynet.checks.null.swaps import shuffled
from likelynet.checks.study_design import StudyDesign
from likelynet.core.errors import UserError
from likelynet.core.randomness import stream
from likelynet.data.measurements import Measurements

CLEAR, WEAK = 0.01, 0.05
_SWEEPS = 4
_FEWEST, _MOST, _SWAP_BUDGET = 199, 999, 8_000_000
#: Large data stop after so many replicates, if they lie this many deviations above them.
_EARLY, _FAR = 20, 10
_LEAST_MOVED = 0.1


def _untested(reason: str) -> dict[str, Any]:
    return {"evidence": None, "reason": reason}


def _replicates(events: Events, rng: np.random.Generator) -> tuple[float, np.ndarray, float]:
    """The data's statistic, the replicates', and the share of the events that a shuffle moves."""

    def shuffle(first: np.ndarray, second: np.ndarray, sweeps: int = _SWEEPS) -> Any:
        return shuffled(events.room, events.stratum, first, second, sweeps, rng.integers(2**32))

    observed = events.statistic(*shuffle(events.first, events.second, 0))
    first, second, _ = shuffle(events.first, events.second)
    affordable = _SWAP_BUDGET // (_SWEEPS * len(first))
    values: list[float] = []
    while len(values) < np.clip(affordable, _FEWEST, _MOST):
        values.append(events.statistic(*shuffle(first, second)))
        far = len(values) == _EARLY and observed - np.mean(values) > _FAR * np.std(values) > 0
        if far and affordable < _FEWEST:
            break
    moved = (first != events.first) | (second != events.second)
    return observed, np.array(values), float(moved.mean())


def network_evidence(data: Measurements, seed: int) -> dict[str, Any]:
    """`evidence` and the figures behind it, or None and the `reason`."""
    rng = stream(seed, "null")
    try:
        design = StudyDesign.of(data)
        design.require_repetition()
        events = events_of(design, rng)
    except UserError as error:
        return _untested(str(error).partition(". ")[0].rstrip(".") + ".")
    if events is None:
        return _untested("A total time does not show its events. Give each bout a row of its own.")
    observed, values, moved = _replicates(events, rng)
    spread = values.std(ddof=1)
    deviations = (observed - values.mean()) / spread if spread > 1e-9 else math.nan
    p_value = (1 + (values >= observed - 1e-9 * abs(observed)).sum()) / (1 + len(values))
    if len(values) == _EARLY:
        p_value = 1 / (1 + deviations**2)  # Cantelli's bound, for any shape of distribution
    if p_value >= WEAK and moved < _LEAST_MOVED:
        return _untested("The design leaves too little room to shuffle the data.")
    return {
        "evidence": "clear" if p_value < CLEAR else "weak" if p_value < WEAK else "none",
        "p_value": float(p_value),
        "permutations": len(values),
        "deviations": None if math.isnan(deviations) else float(deviations),
        "shuffle": events.words,
    }
