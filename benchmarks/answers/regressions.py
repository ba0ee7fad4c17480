"""How often regressions cover a planted effect, and declare a null one, beside the raw index.

    PYTHONPATH=tests python benchmarks/answers/regressions.py [STUDIES [KIND ...]]

Each study has 40 nodes. Males are watched 2.5 times as long, and pairs at one site half as long
again. Age makes a node sociable and each sex prefers its own; sex and site do nothing else.
In `groups`, males are noticed more often, and nobody prefers anybody.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
from likelynet import inference
from likelynet.core.arrays import Floats
from likelynet.data.pairs.design import PairDesign
from likelynet.metrics import catalogue
from likelynet.metrics.ties import NodeSet, TieList
from likelynet.posterior import Posterior
from likelynet.questions.regression import linear
from likelynet.questions.regression.running import regress
from questions import planted
from scipy.special import expit

SIZE = 40
ENDS = ONE, OTHER = np.triu_indices(SIZE, 1)
MALE = np.arange(SIZE) % 2
SAME_SEX = MALE[ONE] == MALE[OTHER]
SEX = tuple("FM"[male] for male in MALE)
HOMOPHILY = 0.8


def metric(name: str, values: Floats, weighted: bool, design: PairDesign) -> Floats:
    tied = np.flatnonzero(values)
    frame = NodeSet.of(design, weighted)
    ties = TieList(frame, ONE[tied], OTHER[tied], tied * 0 + 1, values[tied] if weighted else None)
    return np.array(catalogue.choose(frame, {"metrics": [name]})[0].compute(ties), float)


def network(kind: str, age: Floats, rng: np.random.Generator) -> Floats:
    own = 0.4 * age + rng.normal(0, 0.5, SIZE)
    return planted.truth(kind, -1.8 + own[ONE] + own[OTHER] + HOMOPHILY * SAME_SEX, rng)


def degrees(values: Floats) -> Any:
    return np.bincount(np.r_[ONE, OTHER], np.tile(values, 2))


def ordinary(outcome: Floats, columns: list, place: int, scale: Any = "linear") -> Floats:
    means, variances = linear.fit(outcome[None], np.column_stack(columns)[None], scale)
    return means[0, place] + 2 * np.sqrt(variances[0, place]) * np.array([0, -1, 1])


def ours(posterior: Posterior, formula: str) -> dict[str, Any]:
    return {effect.term: effect[1:4] for effect in regress(posterior, formula).effects}


def study(kind: str, seed: int) -> Iterator[tuple]:
    """Rows of (kind of regression, true effect, our estimate and ends, the raw index's)."""
    rng, weighted = np.random.default_rng(seed), kind == "strength"
    age, site = rng.normal(size=SIZE), rng.integers(3, size=SIZE)
    true, together = network(kind, age, rng), site[ONE] == site[OTHER]
    watched = rng.uniform(0.6, 1.4, SIZE) * (1 + 1.5 * MALE)
    effort = (watched[ONE] + watched[OTHER]) * (1 + 0.5 * together)
    data = planted.measured(kind, SIZE, ENDS, true, effort, rng)
    design = inference.build(data, planted.MODELS[kind]).design
    raw = data.count / effort if weighted else 1.0 * (data.count > 0)
    draws: dict[str, Any] = {
        "continuous": ("degree", "linear", 0.7, lambda mean: rng.normal(mean)),
        "counted": ("degree", "log", 0.3, lambda mean: rng.poisson(np.exp(mean))),
        "yes or no": ("eigenvector", "log odds", 1.0, lambda mean: rng.binomial(1, expit(mean))),
    }
    outcomes: list[tuple] = []
    attributes: dict[str, Any] = {"age": age, "site": site, "sex": SEX}
    for name, (position, scale, size, draw) in draws.items():
        values = metric(position, true, weighted, design)
        # The null outcome goes with sex, and so with effort, but not with position.
        for slope, by_sex in (size / values.std(), 0), (0, size):
            column = f"outcome{len(outcomes)}"
            attributes[column] = draw(slope * (values - values.mean()) + by_sex * (MALE - 0.5))
            outcomes.append((f"{name} outcome", column, position, scale, slope))
    data.attributes.update({name: tuple(map(str, v)) for name, v in attributes.items()})
    posterior = planted.quick_fit(data, seed, **planted.MODELS[kind])

    found, scale = (
        ours(posterior, f"{kind} ~ same(sex) + same(site)"),
        ("log odds", "log")[weighted],
    )
    yield "pairs", HOMOPHILY, found["same(sex)"], ordinary(raw, [SAME_SEX, together], 1, scale)
    yield "pairs", 0, found["same(site)"], ordinary(raw, [SAME_SEX, together], 2, scale)
    found = ours(posterior, "degree ~ sex + age")
    expected = np.mean([degrees(network(kind, age, rng)) for _ in range(200)], axis=0)
    slope = ordinary(expected, [MALE, age], 2)[0]
    yield "degree", slope, found["age"], ordinary(degrees(raw), [MALE, age], 2)
    yield "degree", 0, found["sex[M]"], ordinary(degrees(raw), [MALE, age], 1)
    name = ("eigenvector", "betweenness", "clustering")[seed % 3]
    found = ours(posterior, f"{name} ~ sex + age")["sex[M]"]
    yield "other metrics", 0, found, ordinary(metric(name, raw, weighted, design), [MALE, age], 1)
    for name, column, position, scale, slope in outcomes:
        response = f"count({column})" if scale == "log" else column
        at_face_value = [metric(position, raw, weighted, design)]
        found = ours(posterior, f"{response} ~ {position}")[position]
        yield name, slope, found, ordinary(1.0 * attributes[column], at_face_value, 1, scale)


def groups(_: str, seed: int) -> Iterator[tuple]:
    rng = np.random.default_rng(seed)
    seen = rng.uniform(0.2, 0.7, SIZE) + 0.3 * MALE
    data = planted.flocks(np.full((SIZE, SIZE), 0.15), seen, 150, rng, attributes={"sex": SEX})
    posterior = planted.quick_fit(data, seed, ties="strength")
    pairs = posterior.model.design.pairs(*ENDS)
    raw = pairs.count[:, 0] / pairs.effort[:, 0].clip(1)
    found = ours(posterior, "strength ~ same(sex)")["same(sex)"]
    yield "pairs", 0, found, ordinary(raw, [SAME_SEX], 1, "log")
    yield "degree", 0, ours(posterior, "degree ~ sex")["sex[M]"], ordinary(degrees(raw), [MALE], 1)


def main(studies: str = "200", *kinds: str) -> None:
    print("| Ties | Regression | Measure | Ours | Raw index | Estimate over truth |")
    for kind in kinds or (*planted.MODELS, "groups"):
        rows = defaultdict(list)
        for seed in range(int(studies)):
            for name, true, *both in (groups if kind == "groups" else study)(kind, seed):
                covered = [lower <= true <= upper for _, lower, upper in both]
                rows[name, bool(true)].append([*covered, both[0][0] / (true or np.nan)])
        for (name, real), found in rows.items():
            *covered, ratio = np.mean(found, axis=0)
            shares = " | ".join(f"{share if real else 1 - share:.1%}" for share in covered)
            measure = "covers" if real else "declares a null"
            print(f"| {kind} | {name} | {measure} | {shares} | {ratio:.2f} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
