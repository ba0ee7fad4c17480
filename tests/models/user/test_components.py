"""A data model or a network model from the user's own Stan file."""

import json
from pathlib import Path

import likelynet
import numpy as np
import pytest
from likelynet import inference
from likelynet.core.errors import UserError
from likelynet.data.measurements import Measurements
from likelynet.inference import run_chain
from likelynet.inference.nuts.program import program_of
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.posterior.independent.simulation import simulate
from likelynet.stan.stanli import Density
from likelynet.study.stages import check, networks
from scipy import stats

ROOT = Path(__file__).parents[3]
EXAMPLE = ROOT / "examples" / "zero_inflated.stan"
QUICK = {"chains": 2, "warmup": 200, "draws": 400, "thin": 1, "engine": "stanli"}
pytestmark = pytest.mark.filterwarnings("ignore::likelynet.FitWarning")
THETA = {"lambda": np.array([3.0, 15.0]), "missed": 0.4, "rho": 0.3}
DECAY = """functions {
  real tie_lpmf(int k, int i, int j, vector place, real near, real decay) {
    return bernoulli_logit_lpmf(k - 1 | near - decay * abs(place[i] - place[j]));
  }
}
data {
  vector[n] place;
}
parameters {
  real near;
  real<lower=0> decay;
}
model {
  near ~ normal(0, 3);
  decay ~ normal(0, 1);
}
"""


@pytest.fixture(scope="module")
def dolphins():
    return likelynet.read(ROOT / "data" / "dolphins.csv")


def edited(tmp_path, old, new, text=None):
    text = text or EXAMPLE.read_text()
    assert old in text
    path = tmp_path / "my model.stan"
    path.write_text(text.replace(old, new, 1))
    return str(path)


def zero_inflated(counts, mean, missed):
    return missed * (counts == 0) + (1 - missed) * stats.poisson.pmf(counts, mean)


def joint(counts, theta):
    return np.array(
        [
            share * zero_inflated(counts, mean, theta["missed"])
            for share, mean in zip([1 - theta["rho"], theta["rho"]], theta["lambda"], strict=True)
        ]
    )


def test_probabilities_match_scipy(dolphins):
    model = inference.build(dolphins, {"data": str(EXAMPLE)})
    pairs = model.design.listed
    expected = joint(pairs.count[:, 0], THETA)
    assert np.allclose(model.type_probabilities(THETA, pairs), expected / expected.sum(0))
    assert np.allclose(model.log_likelihood(THETA, pairs), np.log(expected.sum(0)))


def test_the_composed_density_matches_scipy(dolphins):
    model = inference.build(dolphins, {"data": str(EXAMPLE)})
    program = program_of(model)
    density, counts = Density(program.text, program.data), model.design.listed.count[:, 0]

    def gap(theta):
        (low, high), missed, rho = theta["lambda"], theta["missed"], theta["rho"]
        jacobian = np.log(low * (high - low) * missed * (1 - missed) * rho * (1 - rho))
        plain = (
            np.log(joint(counts, theta).sum(0)).sum() + stats.norm.logpdf([low, high], 0, 100).sum()
        )
        return density.with_gradient(density.unconstrain(theta))[0] - plain - jacobian

    # The file's ~ statements drop constants, so the two agree up to one.
    other = {"lambda": np.array([0.2, 9.0]), "missed": 0.1, "rho": 0.6}
    assert gap(THETA) == pytest.approx(gap(other), abs=1e-8)


def test_silent_pairs_of_large_data_are_simulated_from_the_file():
    ends = np.arange(0, 400, 2)
    data = Measurements(
        tuple(map(str, range(400))), ends, ends + 1, ends % 5 + 1, np.ones(200, bool), False
    )
    model = inference.build(data, {"data": str(EXAMPLE)})
    theta = {"lambda": np.array([0.05, 3.0]), "missed": 0.3, "rho": 0.02}
    assert likelihood_of(model).split.remaining.sum() == 400 * 399 / 2 - 200
    counts = simulate(model, theta, np.random.default_rng(1))[0].count
    expected = 400 * 399 / 2 * joint(np.arange(1, 7), theta).sum(0)
    assert np.abs((np.bincount(counts)[1:7] - expected) / np.sqrt(expected)).max() < 4


@pytest.mark.slow
def test_the_example_gets_every_output(dolphins, tmp_path):
    posterior = likelynet.fit(dolphins, data=str(EXAMPLE), **QUICK)
    counts = posterior.model.design.listed.count[:, 0]
    # The three groups of counts are far apart, so their plain means are close to the posterior's.
    assert posterior.draws_of("missed").mean() == pytest.approx((counts == 0).mean(), abs=0.02)
    assert posterior.draws_of("lambda[2]").mean() == pytest.approx(
        counts[counts > 12].mean(), abs=1
    )
    posterior.save(tmp_path)
    networks.run(tmp_path, {"networks": 20})
    check.run(tmp_path, {"replicates": 200})
    checks = json.loads((tmp_path / "checks.json").read_text())
    assert checks["unavailable"] is None
    assert 0.05 < checks["p_value_marginal"] < 0.95


@pytest.mark.slow
def test_results_open_after_the_file_is_gone(dolphins, tmp_path):
    path = edited(tmp_path, "beta(1, 1)", "beta(2, 2)")
    posterior = likelynet.fit(dolphins, data=path, **QUICK)
    posterior.save(tmp_path / "out")
    Path(path).unlink()
    again = likelynet.load(tmp_path / "out")
    assert again.edge_probabilities([(1, 2)]) == posterior.edge_probabilities([(1, 2)])


def test_a_network_model_reads_node_attributes(tmp_path):
    rng, size = np.random.default_rng(0), 24
    place = rng.uniform(0, 10, size).round(2)
    source, target = np.triu_indices(size, 1)
    tie = rng.random(len(source)) < 1 / (1 + np.exp(0.8 * abs(place[source] - place[target]) - 2))
    data = Measurements(
        tuple(map(str, range(size))),
        source,
        target,
        rng.poisson(np.where(tie, 8, 0.3)),
        np.ones(len(tie), bool),
        False,
        attributes={"place": tuple(map(str, place))},
    )
    posterior = likelynet.fit(data, network=edited(tmp_path, "", "", DECAY), **QUICK)
    for name, truth in ("near", 2), ("decay", 0.8), ("lambda[1]", 8):
        draws = posterior.draws_of(name)
        assert abs(draws.mean() - truth) < 3.5 * draws.std()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("poisson_rng(exposure", "poison_rng(exposure", r"my model\.stan, line 11: .*poison_rng"),
        ("missed ~ beta(1, 1);", "missed ~ beta(1, 1)", r"my model\.stan, line 20"),
        ("lambda ~ normal", "lamda ~ normal", r"my model\.stan, line 19: .*lamda"),
        ("parameters {", "parameter {", r"my model\.stan, line 14: 'parameter' is not"),
        ("real measurement_mean", "real average", "must define `measurement_mean`"),
        ("real missed) {", "real mised) {", "`mised` of measurement_lpmf .* Did you mean 'missed'"),
        ("parameters {", "data { real scale; }\nparameters {", "declares the data `scale`"),
        ("parameters {", "parameters { real weight;", "`weight`, a name that likelynet supplies"),
        ("parameters {", "parameters { real rho;", r"my model\.stan.*`rho`"),
    ],
)
def test_a_mistake_names_the_users_file(dolphins, tmp_path, old, new, message):
    with pytest.raises(UserError, match=message):
        inference.build(dolphins, {"data": edited(tmp_path, old, new)})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("log1m(missed) + poisson", "poisson", "add up to"),
        ("(1 - missed) * exposure", "exposure", "measurement_mean gives"),
        ("bernoulli_rng(missed) ? 0 : ", "", "do not follow"),
    ],
)
def test_functions_that_contradict_each_other_are_refused(dolphins, tmp_path, old, new, message):
    model = inference.build(dolphins, {"data": edited(tmp_path, old, new)})
    with pytest.raises(UserError, match=message):
        run_chain(model, QUICK, 1)
