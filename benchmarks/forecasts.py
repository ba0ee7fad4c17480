"""How well `analyse` forecasts the rest of a real study from its first part, beside the raw counts.

    LIKELYNET_DATA=FOLDER python benchmarks/forecasts.py [STUDY ... | aside]

The score is the share of the later counts' Poisson deviance that is explained, over the nodes that
both parts saw, after scaling to the later total. It is computed here, apart from the package.
"""

import sys
import tempfile
import time
import warnings
from itertools import combinations
from pathlib import Path

import likelynet
import numpy as np
import pandas as pd
from likelynet.core.arrays import Floats
from scipy.special import xlogy
from split_studies import KEPT_ASIDE, STUDIES, Split

#: A forecast is a posterior mean, which one short chain gives.
SAMPLING = {"chains": 1, "warmup": 300, "draws": 300, "thin": 1}


def explained(later: Floats, forecast: Floats, effort: Floats) -> float:
    def deviance(expected: Floats) -> float:
        return float(xlogy(later, later / (expected * later.sum() / expected.sum())).sum())

    return 1 - deviance(forecast * effort) / deviance(effort)


def over_chance(happened: Floats, forecast: Floats) -> float:
    """Average precision over its value for a random order."""
    hits = happened[np.argsort(-forecast, kind="stable")] > 0
    if not hits.any():
        return np.nan
    precision = np.cumsum(hits) / np.arange(1, len(hits) + 1)
    return float(precision[hits].mean() / hits.mean())


def _nodes(part: pd.DataFrame) -> set[str]:
    return {node for pair in part.index[part["count"] > 0] for node in pair}


def measured(split: Split) -> dict[str, object]:
    with tempfile.TemporaryDirectory() as folder:
        split.first.to_csv(path := Path(folder, "first.csv"), index=False)
        data = likelynet.read(path, **split.options)
    with warnings.catch_warnings(action="ignore", category=likelynet.FitWarning):
        posterior = likelynet.analyse(data, **SAMPLING)
    pairs = list(combinations(sorted(_nodes(split.before) & _nodes(split.after)), 2))
    before, after = (part.reindex(pairs, fill_value=0) for part in (split.before, split.after))
    forecast, count = posterior.predicted(pairs), before["count"].to_numpy(float)
    raw, later = count + count.mean() / 2, after["count"].to_numpy(float)
    effort = np.ones(len(pairs))
    if "effort" in after:
        raw /= before["effort"].to_numpy() + before["effort"].mean() / 2
        effort = after["effort"].to_numpy(float)
    watched, unseen = effort > 0, (count == 0) & (effort > 0)
    ours, baseline = (
        explained(later[watched], f[watched], effort[watched]) for f in (forecast, raw)
    )
    assert posterior.choice is not None
    return {
        "evidence": posterior.choice["null"]["evidence"],
        "chosen": posterior.choice["chosen"],
        "raw counts": baseline,
        "analyse": ours,
        "gain": ours - baseline,
        "unseen pairs over chance": over_chance(later[unseen], forecast[unseen]),
    }


def main() -> None:
    rows = {}
    for name in KEPT_ASIDE if sys.argv[1:] == ["aside"] else sys.argv[1:] or STUDIES:
        rows[name] = measured((STUDIES | KEPT_ASIDE)[name]())
        print(name, rows[name], f"{time.process_time():.0f} s", file=sys.stderr, flush=True)
    table = pd.DataFrame.from_dict(rows, orient="index")
    print(table.to_string(float_format="{:.3f}".format))
    print(f"Gain: mean {table['gain'].mean():+.3f}, least {table['gain'].min():+.3f}")


if __name__ == "__main__":
    main()
