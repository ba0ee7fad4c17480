"""Simulation-based calibration of every built-in data model and network model.

    python benchmarks/calibration.py [--repeats N] [--seed N] [CASE ...]

It prints a Markdown table, and exits with 1 if a model fails or the wrong model passes.
"""

import argparse
import sys
import time
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from likelynet import inference
from likelynet.checks.recovery.ranks import least_uniform, ranks
from likelynet.checks.recovery.repeats import refit
from likelynet.core.errors import UserError
from likelynet.core.randomness import stream
from likelynet.core.settings import with_defaults
from likelynet.data.measurements import Measurements

SAMPLING = {"chains": 1, "warmup": 200, "draws": 400, "thin": 1}
RANKED_DRAWS = 50
FAILS_BELOW = 0.01


def design(
    nodes: int, ordered: bool = False, rows: int | None = None, effort: str = "", **more: Any
) -> Measurements:
    """Nodes in two groups. With `effort`, pairs have 4 to 12 trials or an exposure, or none.

    Its counts only let a model be built: every fit is to simulated ones.
    """
    rng = np.random.default_rng(0)
    source, target = (
        np.nonzero(~np.eye(nodes, dtype=bool)) if ordered else np.triu_indices(nodes, 1)
    )
    keep = np.ones(len(source), bool) if rows is None else (source < rows) & (target >= rows)
    keep &= rng.random(len(source)) < (0.9 if effort else 3 / nodes)
    size = int(keep.sum())
    if effort:
        amounts = rng.integers(4, 13, size) if effort == "trials" else rng.uniform(0.5, 2, size)
        more |= {effort: amounts, "unlisted_observed": False}
    return Measurements(
        labels=tuple(map(str, range(nodes))),
        source=source[keep],
        target=target[keep],
        count=np.ones(size, np.int64),
        observed=np.ones(size, bool),
        ordered=ordered,
        rows=rows,
        attributes={
            "group": tuple("ab"[node % 2] for node in range(nodes)),
            "age": tuple(str(node % 3) for node in range(nodes)),
        },
        **more,
    )


@dataclass(frozen=True)
class Case:
    data: Measurements
    model: dict[str, Any]
    priors: dict[str, str] = field(default_factory=dict)
    #: Priors from which the truth is drawn instead, so that the case must fail.
    wrong_priors: dict[str, str] = field(default_factory=dict)


COUNTS = {"lambda[0]": "gamma(4, 4)", "lambda[1]": "gamma(20, 4)"}
CHANCES = {"beta": "beta(2, 12)", "alpha": "beta(8, 5)"}
# A mean count is lambda times two shares of about 1/8, or of 1/4 and 1/6.
PROPENSITIES = {
    "lambda[0]": "gamma(4, 0.06)",
    "lambda[1]": "gamma(20, 0.04)",
    "eta": "dirichlet(5)",
}
TWO_SIDES = {"lambda[0]": "gamma(4, 0.16)", "lambda[1]": "gamma(20, 0.1)"}
TWO_SIDES |= {"eta_row": "dirichlet(5)", "eta_column": "dirichlet(5)"}
DISPERSION = {"dispersion": "gamma(3, 20)"}

CASES = {
    "poisson": Case(design(12, effort="exposure"), {}, COUNTS),
    "three_types": Case(design(12), {"edge_types": 3}, COUNTS | {"lambda[2]": "gamma(45, 3)"}),
    "binomial": Case(design(12, effort="trials"), {"data": "binomial"}),
    "reporter": Case(design(8, ordered=True), {"data": "reporter"}),
    # Large and sparse enough for the power sums.
    "reporter_sparse": Case(
        design(44, ordered=True, respondents=np.arange(44) > 3),
        {"data": "reporter", "network": "blocks", "groups": "group"},
        {"beta": "beta(1, 100)", "omega": "beta(3, 100)"},
    ),
    "reporter_pooled": Case(design(8, ordered=True), {"data": "reporter", "pooling": "partial"}),
    "propensity": Case(design(8), {"data": "propensity"}, PROPENSITIES),
    "propensity_bipartite": Case(design(10, rows=4), {"data": "propensity"}, TWO_SIDES),
    "overdispersed_propensity": Case(
        design(8), {"data": "overdispersed_propensity"}, PROPENSITIES | DISPERSION
    ),
    "negative_binomial": Case(design(12), {"data": "negative_binomial"}, COUNTS | DISPERSION),
    "beta_binomial": Case(
        design(10, effort="trials"), {"data": "beta_binomial"}, CHANCES | DISPERSION
    ),
    "configuration": Case(design(8), {"network": "configuration"}, COUNTS),
    "blocks": Case(
        design(10, ordered=True), {"network": "blocks", "groups": "group", "directed": True}, COUNTS
    ),
    "multigraph": Case(
        design(12),
        {"network": "multigraph"},
        {"lambda_0": "gamma(4, 8)", "lambda": "gamma(20, 4)", "omega": "gamma(4, 8)"},
    ),
    "logistic": Case(
        design(12),
        {"network": "logistic", "covariates": ["same(group)", "difference(age)"]},
        COUNTS | {"intercept": "normal(-1, 1)", "effect": "normal(0, 1)"},
    ),
    "wrong_prior": Case(design(12), {}, COUNTS, {"lambda[1]": "gamma(20, 3.2)"}),
}


def calibrate(name: str, repeats: int, seed: int) -> bool:
    """Print the case's row, and say whether it came out as it should."""
    case, began = CASES[name], time.process_time()
    model = inference.build(case.data, case.model | {"priors": case.priors})
    source = inference.build(case.data, case.model | {"priors": case.priors | case.wrong_priors})
    sampling, found, refusals = with_defaults("sampling", SAMPLING), [], []
    for number in range(repeats):
        rng = stream(seed, name, number)
        theta = source.draw_prior(rng)
        try:
            posterior, truth = refit(model, theta, sampling, rng)
        except UserError as error:
            # Leaving out datasets for what they hold, such as all zeros, keeps ranks uniform.
            refusals.append(str(error))
        else:
            found.append(ranks(posterior, theta, truth, RANKED_DRAWS, rng))
    for reason in sorted(set(refusals)):
        print(f"{name}: {refusals.count(reason)} refused: {reason}", file=sys.stderr)
    worst, p_value = least_uniform(found)
    inside = np.mean([abs(place - 0.5) < 0.45 for one in found for place in one.values()])
    passed = p_value >= FAILS_BELOW
    cells = (f"`{name}`", len(found), f"{inside:.1%}", worst, f"{p_value:.2g}")
    verdict = "passes" if passed else "fails"
    seconds = round(time.process_time() - began)
    print("|", " | ".join(map(str, (*cells, verdict, seconds))), "|", flush=True)
    return passed != bool(case.wrong_priors)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of {', '.join(CASES)}")
    parser.add_argument("--repeats", type=int, default=120)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if unknown := set(arguments.cases) - set(CASES):
        parser.error(f"there is no case {', '.join(sorted(unknown))}")
    print("| Case | Fits | Truth in 90% | Least uniform | Corrected p | Verdict | CPU seconds |")
    print("| --- " * 7 + "|")
    names = arguments.cases or CASES
    return int(not all([calibrate(name, arguments.repeats, arguments.seed) for name in names]))


if __name__ == "__main__":
    sys.exit(main())
