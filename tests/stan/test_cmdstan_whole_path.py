"""Compiling and fitting with a full CmdStan. No package registry has one, so CI skips these too."""

import likelynet
import numpy as np
import pytest
from clean_room import ROOT
from likelynet.data.simulated_survey import survey
from likelynet.stan import cmdstan, stanli
from likelynet.stan.interface import ChainRequest

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not cmdstan.available(), reason="CmdStan is not installed"),
]

SHAPES = """
data { array[2] matrix[3, 4] pattern; array[0, 2] int nothing; }
parameters { real x; vector[1] one; }
model { x ~ std_normal(); one ~ std_normal(); }
generated quantities { array[2] matrix[3, 4] copy = pattern; }
"""


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("LIKELYNET_CACHE", str(tmp_path / "a cache"))


def dolphins():
    return likelynet.read(ROOT / "data/dolphins.csv")


def school():
    return survey({"nodes": 60, "alpha": 0.75, "precision": 0.8, "seed": 1})


def mean_and_error(draws, batches=40):
    """By batch means, of draws laid out as [chain, draw, ...]."""
    means = draws.reshape(batches, -1, *draws.shape[2:]).mean(axis=1)
    return means.mean(axis=0), means.std(axis=0, ddof=1) / np.sqrt(batches)


@pytest.mark.parametrize("engine", [cmdstan, stanli])
def test_variables_come_in_their_declared_shape(engine):
    data = {"pattern": np.arange(24.0).reshape(2, 3, 4), "nothing": np.zeros((0, 2), int)}
    drawn = engine.sample(ChainRequest(SHAPES, data, 1, 50, 10, 0.8, 5), lambda *_: None).variables
    assert (drawn["x"].shape, drawn["one"].shape) == ((10,), (10, 1))
    np.testing.assert_array_equal(drawn["copy"], [data["pattern"]] * 10)


@pytest.mark.parametrize(
    ("measurements", "model"),
    [(dolphins, {}), (dolphins, {"edge_types": 3}), (school, {"data": "reporter"})],
)
def test_the_engines_agree_within_monte_carlo_error(measurements, model):
    compiled = likelynet.fit(measurements(), **model, seed=1)
    interpreted = likelynet.fit(measurements(), **model, seed=2, engine="stanli")
    assert compiled.chains[0]["engine"] == "cmdstan"
    assert compiled.diagnostics["converged"]
    assert compiled.variables.keys() == interpreted.variables.keys()
    assert compiled.statistics.keys() == interpreted.statistics.keys()
    for name in compiled.variables:
        ours, our_error = mean_and_error(compiled.variables[name])
        theirs, their_error = mean_and_error(interpreted.variables[name])
        np.testing.assert_array_less(abs(ours - theirs), 5 * np.hypot(our_error, their_error))
