"""Test that likelynet and R's sna::bbnam agree on Krackhardt's managers under the same priors.

    python benchmarks/agreement.py

It needs R with sna (Debian's r-cran-sna), and exits with 1 if they disagree.
"""

import sys
from itertools import permutations

import bbnam
import likelynet
import numpy as np
from inputs import example_file
from likelynet.core.arrays import Floats
from likelynet.posterior.estimators import summarise

PRIORS = bbnam.Priors(rho=0.15, miss=(3, 5), false=(1, 11))
MOST_ERRORS = 4
MOST_DIFFERENCE = 0.03


def mean_and_error(draws: Floats) -> tuple[Floats, Floats]:
    found = summarise(draws)
    return found["mean"], found["sd"] / np.sqrt(found["ess_bulk"])


def main() -> int:
    path = example_file("managers")
    # Read apart from likelynet, so that a misreading would show too.
    said = np.array(path.read_text().rpartition("DATA:")[2].split(), float).reshape(21, 21, 21)
    theirs = bbnam.run(said, directed=True, priors=PRIORS, burn=500, draws=20_000)

    ours = likelynet.fit(
        likelynet.read(path),
        data="reporter",
        directed=True,
        fixed={"rho": PRIORS.rho},
        priors={"alpha": f"beta{PRIORS.miss[::-1]}", "beta": f"beta{PRIORS.false}"},
        bounds={"alpha": [0, 1], "beta": [0, 1]},
        draws=5000,
    )
    rates = np.concatenate([ours.variables[name] for name in ("alpha", "beta")], axis=2)
    (mean, error), (their_mean, their_error) = map(mean_and_error, (rates, theirs.rates[None]))
    errors = np.abs(mean - their_mean) / np.hypot(error, their_error)
    ties = ours.edge_probabilities(permutations(ours.labels, 2))
    gaps = np.abs(ties - theirs.ties[~np.eye(21, dtype=bool)])

    print(f"Mean rates: differ by at most {np.abs(mean - their_mean).max():.4f}")
    print(f"  in Monte Carlo errors: at most {errors.max():.1f}, of {MOST_ERRORS} allowed")
    print(f"Edge probabilities: differ by at most {gaps.max():.4f}, of {MOST_DIFFERENCE} allowed")
    print(f"Expected ties: {ties.sum():.2f} here, {theirs.ties.sum():.2f} by bbnam")
    agree = errors.max() < MOST_ERRORS and gaps.max() < MOST_DIFFERENCE
    return int(not (agree and ours.diagnostics["converged"]))


if __name__ == "__main__":
    sys.exit(main())
