"""Data that the reference simulates from known parameters give those parameters back."""

import numpy as np
import pytest
from likelynet import inference
from likelynet.core.storage import read_json
from likelynet.core.tables import read_table
from models.catalogue import NETWORK_MODELS, PAIRINGS, usual_design
from models.parameter_values import random_values
from models.reference import Dense
from models.staged import analyse, assert_nothing_undefined
from models.surveys import survey

ARCS = {"shape": "arcs", "directed": True}
#: Half of the pairings, like one colour of a chessboard. test_densities.py has them all.
HALF = [pairing for n, pairing in enumerate(PAIRINGS) if (n + n // len(NETWORK_MODELS)) % 2 == 0]
CASES = [(pairing, {}) for pairing in HALF] + [
    ("poisson-configuration", ARCS),
    ("poisson-blocks", {"exposure": "by pair", "compartments": 2}),
    ("propensity-random_graph", {"shape": "bipartite"}),
    ("binomial-random_graph", {"trials": "by node"}),
    ("reporter-random_graph", ARCS | {"asked": "ends", "absent": 2}),
    ("reporter-random_graph", {"shape": "pairs", "asked": "everyone", "trials": 1, "size": 10}),
    ("reporter-random_graph", {"size": 60, "trials": 1, "ties": 0.04, "absent": 6}),
]


def clear_signal(theta, scale):
    """Rates far enough apart that a small network tells its edge types apart."""
    rates = {"lambda[0]": 0.3, "lambda[1]": 8, "lambda[2]": 35, "lambda_0": 0.3, "lambda": 10}
    clear = {name: scale * rate for name, rate in rates.items()}
    clear |= {"alpha[1]": 0.45, "alpha[2]": 0.9, "beta": 0.04, "alpha": 0.55, "dispersion": 0.05}
    return theta | {name: value for name, value in clear.items() if name in theta}


def simulated(pairing, changes, rng):
    settings = PAIRINGS[pairing]
    trials = {"reporter": 4, "binomial": 25, "beta_binomial": 25}.get(settings["data"])
    # Propensities and dispersion can each mimic ties. On 16 nodes the exact posterior, under the
    # wide default priors, rightly doubts that there are any.
    mimics = settings["data"] not in ("poisson", "binomial", "reporter")
    design = usual_design(settings) | {"size": 36 if mimics else 16, "trials": trials} | changes
    settings = settings | {"directed": design.pop("directed", False)}
    ties = design.pop("ties", 0.3)
    template = survey(**design)
    theta = random_values(inference.build(template, settings), rng, ties, noise=ties / 6)
    pairs = template.rows * (template.size - template.rows) if template.rows else template.size**2
    theta = clear_signal(theta, pairs if settings["data"].endswith("propensity") else 1)
    return settings, theta, *Dense(template, settings).simulate(theta, rng)


@pytest.mark.slow
@pytest.mark.parametrize(("pairing", "changes"), CASES, ids=lambda value: str(value or "plain"))
def test_known_parameters_are_recovered(pairing, changes, tmp_path):
    settings, theta, data, types = simulated(pairing, changes, np.random.default_rng(1))
    # A node may be seen much and have weak ties, or little and have strong ones. A chain keeps to
    # one such mode.
    chains = 4 if pairing == "propensity-three_types" else 1
    analyse(tmp_path, data, settings, chains=chains, warmup=200, draws=200)
    assert_nothing_undefined(tmp_path)
    assert read_json(tmp_path / "checks.json")["r2"] is not None

    found = read_table(tmp_path / "parameters.csv").set_index("parameter")
    truth = np.array([theta[name] for name in found.index])
    errors = (found["mean"] - truth) / found["sd"]
    assert errors.abs().max() < 5, errors[errors.abs() >= 5]
    missed = ((truth < found["lower"]) | (truth > found["upper"])).sum()
    assert missed <= 2 + 0.15 * len(found)

    # Wide intervals would pass the above, so the ties must be about as well placed as the true
    # parameters place them.
    dense, edges = Dense(data, settings), read_table(tmp_path / "edges.csv")
    best = np.mean((1 - dense.q(theta)[0] - (types > 0)) ** 2)
    assert np.mean((edges["probability"] - (types > 0)) ** 2) < best + 0.03
