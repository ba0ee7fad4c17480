"""A whole Stan program that takes n and X, and generates Q."""

import json
from dataclasses import replace
from pathlib import Path

import likelynet
import numpy as np
import pytest
from likelynet import inference
from likelynet.core.errors import UserError
from likelynet.core.tables import read_table
from likelynet.study.stages import check, networks

QUICK = {"warmup": 200, "draws": 300, "engine": "stanli"}
MIXTURE = """functions {
  vector log_joint(int x, vector mean_count, vector share) {
    return log(share) + x * log(mean_count) - mean_count;
  }
}
data {
  int n;
  array[n, n] int X;
  int T;
  real scale;
}
parameters {
  positive_ordered[T] mean_count;
  simplex[T] share;
}
model {
  mean_count ~ normal(0, scale);
  for (i in 2:n) for (j in 1:(i - 1)) target += log_sum_exp(log_joint(X[i, j], mean_count, share));
}
generated quantities {
  GENERATED
}
"""
BY_TYPE = """array[n, n, T] real Q = rep_array(0.0, n, n, T);
  for (i in 1:n) for (j in 1:n) if (i != j) {
    Q[i, j] = to_array_1d(softmax(log_joint(X[i, j], mean_count, share)));
  }"""
LOWER_TRIANGLE = """array[n, n] real Q = rep_array(0.0, n, n);
  for (i in 2:n) for (j in 1:(i - 1))
    Q[i, j] = softmax(log_joint(X[i, j], mean_count, share))[2];"""


@pytest.fixture(scope="module")
def dolphins():
    return likelynet.read(Path(__file__).parents[3] / "data" / "dolphins.csv")


def program(tmp_path, generated):
    path = tmp_path / "mixture.stan"
    path.write_text(MIXTURE.replace("GENERATED", generated))
    return str(path)


@pytest.mark.slow
def test_three_types_give_the_reference_values(dolphins, tmp_path):
    path = program(tmp_path, BY_TYPE)
    posterior = likelynet.fit(dolphins, stan=path, stan_data={"T": 3, "scale": 100}, **QUICK)
    assert posterior.diagnostics["converged"] and not posterior.diagnostics["cautions"]
    assert not any(name.startswith("Q") for name in posterior.parameter_table["parameter"])
    assert posterior.draws_of("mean_count[3]").mean() == pytest.approx(22.0, abs=0.2)
    posterior.save(tmp_path)
    networks.run(tmp_path, {"networks": 50})
    check.run(tmp_path, {})
    first = read_table(tmp_path / "edges.csv").iloc[0]
    assert (first.source, first.target) == ("1", "2")
    assert [first.probability_1, first.probability_2] == pytest.approx([0.514, 0.486], abs=0.03)
    checks = json.loads((tmp_path / "checks.json").read_text())
    assert checks["p_value"] is None
    assert "other form" in checks["unavailable"]


@pytest.mark.slow
def test_q_may_fill_either_triangle(dolphins, tmp_path):
    path = program(tmp_path, LOWER_TRIANGLE)
    posterior = likelynet.fit(
        dolphins, stan=path, stan_data={"scale": 100}, **QUICK | {"draws": 1000}
    )
    assert posterior.edge_probabilities([(1, 6), (5, 7)]) == pytest.approx([0.239, 0.635], abs=0.03)


def test_an_undefined_q_is_refused(dolphins, tmp_path):
    path = program(tmp_path, "array[n, n] real Q;")
    with pytest.raises(UserError, match="Q of '1' and '2' is undefined"):
        likelynet.fit(dolphins, stan=path, stan_data={"scale": 100}, **QUICK)


@pytest.mark.parametrize(
    ("generated", "settings", "message"),
    [
        (BY_TYPE, {}, "declares the data `scale`"),
        (BY_TYPE, {"stan_data": {"scale": 1, "scal": 1}}, "stan_data.scal"),
        (BY_TYPE, {"stan_data": {"scale": 1}, "priors": {"rho": "beta(1, 2)"}}, "no effect"),
        ("real Q = 1;", {"stan_data": {"scale": 1}}, "generate `Q` as"),
        (BY_TYPE + "\noops", {"stan_data": {"scale": 1}}, r"mixture\.stan, line 2[56]"),
    ],
)
def test_mistakes_are_named(dolphins, tmp_path, generated, settings, message):
    with pytest.raises(UserError, match=message):
        inference.build(dolphins, {"stan": program(tmp_path, generated), **settings})


def test_an_unobserved_pair_is_never_passed_as_a_zero(dolphins, tmp_path):
    observed = np.arange(len(dolphins.count)) > 0
    masked = replace(dolphins, observed=observed, count=dolphins.count * observed)
    with pytest.raises(UserError, match="unobserved"):
        inference.build(masked, {"stan": program(tmp_path, BY_TYPE), "stan_data": {"scale": 1}})


def test_the_old_array_syntax_is_named(dolphins, tmp_path):
    (tmp_path / "old.stan").write_text(
        "data {\n  int n;\n  int<lower=0> X[n, n];\n}\ngenerated quantities { real Q[n, n]; }\n"
    )
    advice = r"line 3: .* old syntax .* `array\[n, n\] int<lower=0> X`"
    with pytest.raises(likelynet.UserError, match=advice):
        likelynet.fit(dolphins, stan=str(tmp_path / "old.stan"))
