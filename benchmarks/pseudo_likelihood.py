"""The error of the learned prior's approximate step, on networks small enough to be listed.

    PYTHONPATH=tests python benchmarks/pseudo_likelihood.py

The exact posterior averages each network's normalised prior over draws of the default priors.
"""

import warnings

import likelynet
import numpy as np
from learned.reference import COLUMN_OF, every_network
from likelynet.core.arrays import Floats
from likelynet.models.learned.prior import prior_of
from likelynet.models.learned.reports import evidence_of
from likelynet.models.model import Model
from models.surveys import from_counts
from scipy.special import softmax
from scipy.stats import binom

NODES, TRIALS, RATES = 6, 3, {"alpha": 0.45, "beta": 0.05}
ENDS, TIED, _ = every_network(NODES, False)


def exact(model: Model, counts: np.ndarray, rng: np.random.Generator) -> Floats:
    terms, limits = model.network.dependent, evidence_of(model).limits  # type: ignore[attr-defined]
    statistics = every_network(NODES, False, prior_of(model).hub)[2]
    table = np.c_[TIED.sum(1), statistics[:, [COLUMN_OF[term] for term in terms]]].round(9)
    kinds, kind, many = np.unique(table, axis=0, return_inverse=True, return_counts=True)
    allowed = (kinds[:, 0] >= limits["floor"]) & (kinds[:, 0] <= limits["ceiling"])
    scales = [10, *(0.5 if term == "degree_gap" else 1 for term in terms)]
    log = rng.normal(0, scales, (200_000, len(scales))) @ kinds.T + np.log(many)
    prior = softmax(np.where(allowed, log, -np.inf), axis=1).mean(0) / many
    chances = np.where(TIED, RATES["alpha"], RATES["beta"])
    posterior = prior[kind] * binom.pmf(counts, TRIALS, chances).prod(1)
    return posterior @ TIED / posterior.sum()


def main() -> None:
    errors = []
    for seed in range(6):
        rng = np.random.default_rng(seed)
        counts = rng.binomial(TRIALS, np.where(rng.random(len(ENDS[0])) < 0.4, *RATES.values()))
        listed = dict(zip(zip(*ENDS, strict=True), counts, strict=True))
        data = from_counts(
            listed, NODES, trials=np.full(len(counts), TRIALS), unlisted_trials=TRIALS
        )
        fixed = RATES | {"effect[groups]": 0, "effect[walks]": 0}
        model = {"data": "binomial", "network": "learned", "fixed": fixed}
        with warnings.catch_warnings(action="ignore"):
            posterior = likelynet.fit(data, **model, chains=1, warmup=200, draws=2000, thin=1)
        found = posterior.edge_probabilities((f"n{i}", f"n{j}") for i, j in listed)
        errors.append(np.abs(found - exact(posterior.model, counts, rng)))
    print(f"Error of a tie's probability: mean {np.mean(errors):.3f}, most {np.max(errors):.3f}")


if __name__ == "__main__":
    main()
