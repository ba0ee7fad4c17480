"""Simulation-based calibration of `ties: strength`, for each kind of data.

    python benchmarks/strengths/ranks.py [--repeats N] [--seed N] [CASE ...]

It exits with 1 if a case fails, or if the one with a wrong prior passes.
"""

import argparse
import sys
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from likelynet.checks.recovery.ranks import least_uniform
from likelynet.core.arrays import Floats
from likelynet.core.randomness import stream
from likelynet.data.measurements import Measurements
from studies import KINDS, every_pair, fit, heading, measured, row

RANKED_DRAWS = 25
FAILS_BELOW = 0.01


class Case(NamedTuple):
    kind: str
    nodes: int = 12
    directed: bool = False
    rows: int | None = None
    #: Equal effort and few events, so that the silent pairs are summed on the grid.
    sparse: bool = False
    #: How far the truth's log preference_cv is from where the prior puts it.
    wrong_by: float = 0


CASES = {kind: Case(kind) for kind in KINDS} | {
    "directed": Case("counts", 10, directed=True),
    "bipartite": Case("counts", 16, rows=6),
    "sparse": Case("counts", 60, sparse=True),
    "wrong prior": Case("counts", wrong_by=0.4),
}


def _priors(case: Case) -> dict[str, tuple[str, float, float]]:
    priors = {
        "intercept": ("normal", -5 if case.sparse else -2, 0.5),
        "effect": ("normal", 0, 0.5),
        "gregariousness_sd": ("lognormal", -0.8, 0.4),
        "preference_cv": ("lognormal", -0.1, 0.4),
    }
    if case.kind not in ("counts", "trials"):
        priors["bout_length"] = "lognormal", -1.5, 0.4
    if "counted" in case.kind:
        priors |= {
            "bout_cv": ("lognormal", 0, 0.3),
            "bout_cv_between_pairs": ("lognormal", -1, 0.4),
        }
    return priors


def _simulated(case: Case, rng: np.random.Generator) -> tuple[dict[str, Any], Measurements, Floats]:
    nodes, (source, target) = case.nodes, every_pair(case.nodes, case.directed, case.rows)
    role = np.arange(nodes * (1 + case.directed)) >= (case.rows or nodes)
    sizes = {"effect": 1, "gregariousness_sd": 2 if role.any() else None}
    theta = {n: getattr(rng, f)(m, sd, sizes.get(n)) for n, (f, m, sd) in _priors(case).items()}
    theta["preference_cv"] *= np.exp(case.wrong_by)
    effects = rng.normal(0, np.atleast_1d(theta["gregariousness_sd"])[role.astype(int)])
    names = ["giver_effect", "receiver_effect"] if case.directed else ["node_effect"]
    theta |= zip(names, np.split(effects, len(names)), strict=True)
    log = theta["intercept"] + theta["effect"] * (source % 2 == target % 2)
    expected = np.exp(log + effects[source] + effects[target + nodes * case.directed])
    shape = theta["preference_cv"] ** -2
    trials = case.kind == "trials"
    rate = rng.beta(shape, shape / expected) if trials else rng.gamma(shape, expected / shape)
    more: dict[str, Any] = {"length": theta.get("bout_length", 1)}
    if "counted" in case.kind:
        between = 2 + theta["bout_cv_between_pairs"] ** -2
        more["length"] *= (between - 1) / rng.gamma(between, size=len(rate))
        more["bout_shape"] = theta["bout_cv"] ** -2
    more |= {"ordered": case.directed, "rows": case.rows}
    more["attributes"] = {"group": tuple("ab"[node % 2] for node in range(nodes))}
    effort = (
        np.full(len(rate), 10.0) if case.sparse else rng.integers(5, 30, len(rate)).astype(float)
    )
    data, truth = measured(case.kind, nodes, (source, target), rate, effort, rng, **more)
    if case.sparse:
        data, truth = replace(data, exposure=None, unlisted_observed=True), truth * 10
        theta["intercept"] += np.log(10)
    return theta, data, truth


def _ranks(case: Case, rng: np.random.Generator) -> dict[str, float]:
    theta, data, truth = _simulated(case, rng)
    priors = _priors(case) | ({"intercept": ("normal", np.log(10) - 5, 0.5)} if case.sparse else {})
    settings = {"directed": case.directed, "covariates": ["same(group)"]}
    settings["priors"] = {name: "{}({}, {})".format(*prior) for name, prior in priors.items()}
    posterior = fit(
        data, settings, warmup=60, draws=RANKED_DRAWS, thin=6, seed=int(rng.integers(2**31))
    )
    model = posterior.model
    pairs, top = model.design.listed, data.count.argmax()

    def quantities(draw: dict[str, Any], strengths: Any) -> dict[str, float]:
        return {name: np.ravel(draw[name])[-1] for name in theta} | {
            "log likelihood": model.log_likelihood(draw, pairs).sum(),
            "sum of strengths": strengths.sum(),
            "strength of the largest count": strengths[top],
            "strength of the zeros": strengths[data.count == 0].sum(),
        }

    networks = posterior.sample_networks(RANKED_DRAWS)
    drawn = [quantities(posterior.theta(network.draw), network.weight) for network in networks]
    found = {}
    for name, value in quantities(theta, truth).items():
        others = np.array([each[name] for each in drawn])
        rank = (others < value).sum() + rng.random() * ((others == value).sum() + 1)
        found[name] = rank / (RANKED_DRAWS + 1)
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of {', '.join(CASES)}")
    parser.add_argument("--repeats", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    arguments, wrong = parser.parse_args(), False
    heading("Case", "Truth in 90%", "Least uniform", "Corrected p", "Verdict")
    for name in arguments.cases or CASES:
        repeats = range(arguments.repeats)
        found = [_ranks(CASES[name], stream(arguments.seed, name, number)) for number in repeats]
        worst, p_value = least_uniform(found)
        inside = np.mean([abs(place - 0.5) < 0.45 for one in found for place in one.values()])
        passed = p_value >= FAILS_BELOW
        row(name, f"{inside:.1%}", worst, f"{p_value:.2g}", "passes" if passed else "fails")
        wrong |= passed == bool(CASES[name].wrong_by)
    return int(wrong)


if __name__ == "__main__":
    sys.exit(main())
