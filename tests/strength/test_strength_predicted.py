"""`Posterior.predicted` under the models of yes-or-no ties, against a dense calculation."""

import numpy as np
import pytest
from likelynet import inference
from models.designs import case
from models.parameter_values import random_values
from models.reference import Dense
from numpy.testing import assert_allclose
from posterior.made_up import PATHS, posterior_of


@pytest.mark.parametrize(("pairing", "design"), PATHS)
def test_it_is_the_expected_measurement_over_the_effort(pairing, design):
    data, settings = case(pairing, design)
    model, dense = inference.build(data, settings), Dense(data, settings)
    rng = np.random.default_rng(1)
    thetas = [random_values(model, rng, 0.2, noise=0.04) for _ in range(3)]
    labels = [(data.labels[i], data.labels[j]) for i, j in dense.pairs]
    found = posterior_of(model, thetas).predicted(labels)
    expected = dense.by_pair(np.mean([dense.predicted(theta) for theta in thetas], 0))
    assert_allclose(found * dense.by_pair(dense.effort), expected, atol=1e-9)
    assert ((found > 0) == dense.possible).all()
    if dense.kind in ("poisson", "binomial"):
        unobserved = [dense.rates(theta)[:, 0] @ dense.q(theta) for theta in thetas]
        assert_allclose(found, np.mean(unobserved, 0) * dense.possible, atol=1e-9)
