"""The trials that a choice can need. The Snakefile lists its jobs from this, so no NumPy."""

from typing import Any

from likelynet.core.settings import Settings, with_defaults

#: In `analyses`, this name asks for a model to be chosen.
AUTO = "auto"

#: Each with its settings beyond those that the study's design gives. The simpler come first:
#: strengths include the case of no network, where yes-or-no ties claim two kinds of pair.
CANDIDATES: dict[str, dict[str, Any]] = {
    "strengths": {"ties": "strength"},
    "ties": {},
    "strengths_learned": {"ties": "strength", "network": "learned"},
    "ties_learned": {"network": "learned"},
}
BASELINE = "raw_counts"
MOST_FOLDS = 4
TRIALS = [(name, fold) for name in CANDIDATES for fold in range(1, MOST_FOLDS + 1)]

DESCRIPTIONS = {
    "ties": "yes-or-no ties on a random graph",
    "strengths": "strengths from gregariousness and preference",
    "ties_learned": "yes-or-no ties with a prior that learns structure",
    "strengths_learned": "strengths that also draw on each pair's surroundings",
    BASELINE: "the raw counts, smoothed",
}


def automatic() -> dict[str, Any]:
    """The settings that stand for a model yet to be chosen."""
    return with_defaults("model", {}) | {AUTO: True}


def is_automatic(model: Settings) -> bool:
    return AUTO in model
