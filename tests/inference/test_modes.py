"""Chains are shared among the modes that hold the posterior's mass."""

import numpy as np
import pytest
from inference.test_recovery import simulated
from likelynet import inference
from likelynet.inference.nuts.modes import rival_modes
from likelynet.stan.stanli import Density
from models.surveys import from_counts

TWO_BUMPS = """
data { real narrow_share; }
parameters { real x; }
model { target += log_mix(narrow_share, normal_lpdf(x | -5, 1e-4), normal_lpdf(x | 20, 3)); }
"""


@pytest.mark.parametrize(
    ("narrow_share", "expected"), [(0.002, [20]), (0.2, [20, -5]), (0.8, [-5, 20]), (0.998, [-5])]
)
def test_modes_are_weighed_by_mass_and_not_by_height(narrow_share, expected):
    any_model = inference.build(from_counts({(0, 1): 3}, 3, False), {})
    density = Density(TWO_BUMPS, {"narrow_share": narrow_share})
    found = rival_modes(any_model, density, [np.array([-5.0001]), np.array([15.0])])
    assert np.ravel(found) == pytest.approx(expected, abs=0.01)


@pytest.mark.slow
def test_a_node_with_two_readings_is_reported_as_two_modes():
    settings, _, data, _ = simulated("propensity-three_types", {}, np.random.default_rng(1))
    model, sampling = inference.build(data, settings), {"warmup": 150, "draws": 150}
    chains = [inference.run_chain(model, sampling, number) for number in (1, 2, 3, 4)]
    found = inference.merge(model, chains).diagnostics
    assert not found["converged"] and "different modes" in found["problems"][0]
