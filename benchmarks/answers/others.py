"""Communities, periods and the forecast of twice the effort, against planted truths.

PYTHONPATH=tests python benchmarks/answers/others.py [STUDIES [communities|periods|effort ...]]
"""

import sys
from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any

import igraph
import numpy as np
from likelynet.core.arrays import Floats
from likelynet.metrics import weighted
from likelynet.metrics.ties import NodeSet, TieList
from likelynet.posterior import Posterior
from likelynet.posterior.networks import Networks
from likelynet.questions.communities.finding import find
from likelynet.questions.effort.forecast import forecast
from questions import planted

SIZE = 36
ENDS = np.triu_indices(SIZE, 1)
CLANS = {"tie": 3.0, "strength": 1.5}


def sampled(posterior: Posterior, count: int) -> Networks:
    return Networks.gather(posterior.sample_networks(count), posterior.labels, False)


def communities(kind: str, studies: int) -> None:
    for effect in CLANS[kind], 0:
        evidence, agreement = Counter[str](), []
        for seed in range(studies):
            data, clan = planted.clans(kind, SIZE, effect, np.random.default_rng(seed))
            posterior = planted.quick_fit(data, seed, **planted.MODELS[kind])
            found = find(posterior.model.design, sampled(posterior, 100), seed)
            evidence[found.evidence] += 1
            agreement.append(
                igraph.compare_communities(found.community.tolist(), clan.tolist(), "nmi")
            )
        print(f"{kind}, clans of {effect}: {dict(evidence)}, NMI {np.mean(agreement):.2f}")


def periods(kind: str, studies: int) -> None:
    from likelynet.questions.periods.changes import changes
    from likelynet.questions.periods.comparison import compare

    for redrawn in 0, 0.3:
        rows = []
        for seed in range(studies):
            parts, true = planted.two_periods(kind, SIZE, redrawn, np.random.default_rng(seed))
            fit = partial(planted.quick_fit, seed=seed, **planted.MODELS[kind])
            fits, outputs = list(map(fit, parts)), {"metric_networks": 100}
            found = compare(fits[0], fits[1], fit, outputs)
            stable, plain = found["stability"], [] if redrawn else changes(fits, outputs)
            declared = [
                sum(not row["lower"] <= 0 <= row["upper"] for row in each) / max(len(each), 1)
                for each in (found["metrics"], plain)
            ]
            covered = stable["lower"] - 0.01 <= true <= stable["upper"] + 0.01
            rows.append(
                [*declared, true, stable["estimate"], stable["raw"], covered, len(found["changed"])]
            )
        names = "declared", "unmatched", "stability", "estimate", "raw", "covered", "changed pairs"
        print(
            f"{kind}, {redrawn} redrawn:",
            dict(zip(names, np.mean(rows, 0).round(3).tolist(), strict=True)),
        )


def widths(posterior: Posterior, networks: Networks) -> dict[str, Floats]:
    strengths = networks[0].weight is not None
    frame = NodeSet.of(posterior.model.design, strengths)
    ties = [TieList.of(frame, network) for network in networks]
    metrics: dict[str, Any] = {
        "edges": lambda each: len(each.source),
        "degree": lambda each: each.graph.degree(),
        "transitivity": lambda each: each.graph.transitivity_undirected(),
    }
    if strengths:
        metrics = {
            name: getattr(weighted, name) for name in ("mean_strength", "social_differentiation")
        }
        metrics |= {"degree": weighted.degrees, "pair": lambda each: each.weights}
    return {name: np.std(list(map(metric, ties)), axis=0).sum() for name, metric in metrics.items()}


def effort(kind: str, studies: int) -> None:
    rows = []
    for seed in range(studies):
        rng = np.random.default_rng(seed)
        own = rng.normal(0, 0.5, SIZE)
        true = planted.truth(kind, -1.2 + own[ENDS[0]] + own[ENDS[1]], rng)
        first, second = (planted.measured(kind, SIZE, ENDS, true, 5, rng) for _ in range(2))
        key = "trials" if kind == "tie" else "exposure"
        twice = replace(first, count=first.count + second.count, **{key: 2 * getattr(first, key)})
        fits = [planted.quick_fit(data, seed, **planted.MODELS[kind]) for data in (first, twice)]
        networks = [sampled(posterior, 400) for posterior in fits]
        expected, (before, after) = forecast(fits[0], networks[0]), map(widths, fits, networks)
        assert expected is not None
        rows.append([[expected["narrowing"][n], 1 - after[n] / before[n]] for n in before])
    for name, (expected_share, real) in zip(before, np.mean(rows, 0), strict=True):
        print(f"{kind}, {name}: forecast {expected_share:.0%}, refitted {real:.0%}")


if __name__ == "__main__":
    for question in sys.argv[2:] or ("communities", "periods", "effort"):
        for kind in planted.MODELS:
            globals()[question](kind, int(sys.argv[1]) if sys.argv[1:] else 20)
