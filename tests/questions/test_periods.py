"""What changed between periods, and what twice the effort would tell."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from likelynet.posterior.networks import Networks
from likelynet.questions.effort.forecast import forecast
from likelynet.questions.periods.changes import changes
from likelynet.questions.periods.comparison import compare
from likelynet.study.stages.periods import folder_names
from questions import planted

pytestmark = pytest.mark.slow
SIZE = 36
ENDS = np.triu_indices(SIZE, 1)
OUTPUTS = {
    "tie": {"metrics": ["edges", "density", "transitivity"], "metric_networks": 200},
    "strength": {"metrics": ["mean_strength", "social_differentiation"], "metric_networks": 200},
}


def compared(kind, parts):
    fit = partial(planted.quick_fit, **planted.MODELS[kind])
    fits = list(map(fit, parts))
    return compare(*fits, fit, OUTPUTS[kind]), fits


def declared(rows):
    return [row["metric"] for row in rows if not row["lower"] <= 0 <= row["upper"]]


@pytest.mark.parametrize("kind", planted.MODELS)
def test_more_effort_and_fewer_nodes_are_no_change(kind):
    parts, _ = planted.two_periods(kind, SIZE, 0, np.random.default_rng(0))
    found, fits = compared(kind, parts)
    assert declared(changes(fits, OUTPUTS[kind])), "the periods as they are should differ"
    assert not declared(found["metrics"])
    assert found["stability"]["raw"] < 0.9 < found["stability"]["upper"]
    assert len(found["changed"]) < 3


@pytest.mark.parametrize("kind", planted.MODELS)
def test_the_stability_of_a_network_that_changed_is_corrected_for_noise(kind):
    parts, true = planted.two_periods(kind, SIZE, 0.4, np.random.default_rng(0))
    found = compared(kind, parts)[0]
    assert found["stability"]["lower"] < true < found["stability"]["upper"] < 0.95
    assert found["changed"]


def test_a_real_rise_has_its_sign_and_size():
    rng = np.random.default_rng(0)
    true = planted.truth("strength", np.full(len(ENDS[0]), -1.0), rng)
    parts = [planted.measured("strength", SIZE, ENDS, true * n, 9 / n**2, rng) for n in (1, 2)]
    rise = compared("strength", parts)[0]["metrics"][0]
    assert 0 < rise["lower"] < true.mean() < rise["upper"]


def test_a_periods_name_stays_in_its_folder():
    names = folder_names(["../up", "A", "a", ".", "a/b"])
    assert len({name.casefold() for name in names.values()}) == 5
    assert not any("/" in name or name.startswith(".") for name in names.values())


def test_the_forecast_of_twice_the_effort_is_what_a_refit_gives():
    rng = np.random.default_rng(0)
    true = planted.truth("strength", np.full(len(ENDS[0]), -1.0), rng)
    effort = np.where(ENDS[0] == 0, 0.5, 5)
    data = planted.measured("strength", SIZE, ENDS, true, effort, rng)

    def fitted(data):
        fit = planted.quick_fit(data, ties="strength")
        networks = Networks.gather(fit.sample_networks(200), data.labels, False)
        return fit, networks, np.std([each.weight for each in networks], axis=0).sum()

    fit, networks, before = fitted(data)
    # The forecast is a mean over the truths that the first data allow.
    more = [rng.poisson(effort * networks[index].weight) for index in range(0, 200, 40)]
    after = [fitted(replace(data, count=data.count + x, exposure=2 * effort))[2] for x in more]
    found = forecast(fit, networks)
    assert found["narrowing"]["pair"] == pytest.approx(1 - np.mean(after) / before, abs=0.05)
    assert found["nodes"][0]["node"] == "n0"
