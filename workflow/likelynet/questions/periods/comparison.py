"""One period against the next."""

from collections.abc import Callable
from typing import Any

from likelynet.core.randomness import stream
from likelynet.core.settings import Settings
from likelynet.data.measurements import Measurements
from likelynet.posterior import Posterior
from likelynet.questions.pairs import bout_length, effort_kind
from likelynet.questions.periods.changes import changes
from likelynet.questions.periods.matching import matched
from likelynet.questions.periods.stability import stability


def compare(
    one: Posterior, other: Posterior, fit: Callable[[Measurements], Posterior], outputs: Settings
) -> dict[str, Any]:
    """`fit` fits their model to other measurements."""
    rng = stream(one.sampling["seed"], "matching")
    measurements = one.model.measurements, other.model.measurements
    length = (bout_length(one) + bout_length(other)) / 2
    equal = matched(*measurements, effort_kind(one), length, rng)
    fits = [
        whole if data.digest == whole.model.measurements.digest else fit(data)
        for whole, data in zip((one, other), equal.both, strict=True)
    ]
    rows = changes(fits, outputs)
    summary, changed = stability(one, other)
    return {
        "nodes": equal.both[0].size,
        "matched_by": equal.by,
        "kept": equal.kept,
        "converged": all(each.diagnostics["converged"] for each in (one, other, *fits)),
        # Equal totals leave no change in the mean to be found.
        "metrics": [r for r in rows if equal.by != "totals" or r["metric"] != "mean_strength"],
        "stability": summary,
        "changed": changed,
    }
