"""The report of each kind of model says what is particular to it, and works in a browser."""

import json

import numpy as np
import pytest
from likelynet.core.errors import UserError
from likelynet.data import simulated_survey
from likelynet.report.figures import paper
from likelynet.report.figures.histograms import probability_counts
from likelynet.report.figures.matrices import matrix_of
from likelynet.results.analysis import Analysis

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error::RuntimeWarning")]

WHOLE_PROGRAM = """
data { int n; array[n, n] int X; }
parameters { positive_ordered[2] rates; real<lower=0, upper=1> rho; }
model {
  rates ~ normal(0, 100);
  for (i in 1:n) for (j in (i + 1):n)
    target += log_mix(rho, poisson_lpmf(X[i, j] | rates[2]), poisson_lpmf(X[i, j] | rates[1]));
}
generated quantities {
  matrix[n, n] Q = rep_matrix(0, n, n);
  for (i in 1:n) for (j in (i + 1):n) {
    Q[i, j] = inv_logit(logit(rho) + poisson_lpmf(X[i, j] | rates[2])
                        - poisson_lpmf(X[i, j] | rates[1]));
    Q[j, i] = Q[i, j];
  }
}
"""


@pytest.fixture
def opened(analyse, browser, tmp_path):
    """Analyse some data and open the report, which must work and show no undefined value."""

    def run(data, model, **settings):
        analyse(data, tmp_path, model, **settings)
        browser.open(tmp_path / "report.html")
        assert browser.complaints() == []
        assert browser.ink() > 0
        words = set(browser.texts("main")[0].replace(",", " ").replace(".", " ").split())
        assert not words & {"nan", "NaN", "None", "inf"}
        return Analysis(tmp_path)

    return run


def counts(shape, seed):
    rng = np.random.default_rng(seed)
    return rng.poisson(np.where(rng.random(shape) < 0.25, 7, 0.5)).astype(float)


def test_an_unconverged_fit_says_so_first_with_the_advice(opened, browser, dolphins):
    analysis = opened(dolphins, {"edge_types": 3}, sampling={"draws": 20}, outputs={"metrics": []})
    first = browser.texts(".finding")[0]
    assert "Did not converge" in first
    assert analysis.diagnostics["problems"]
    assert all(problem.replace("`", "") in first for problem in analysis.diagnostics["problems"])
    assert "did not pass" in browser.texts(".methods")[0]
    assert "did not converge" in (analysis.folder / "figures" / "network.svg").read_text()
    assert "No metrics were computed" in browser.texts("#metrics")[0]
    # Dolphins 1 and 2 surely have a tie, but of which kind?
    assert browser.texts("#doubtful td")[:3] == ["1", "2", "12"]
    assert browser.texts("#doubtful th")[-2:] == ["Weak", "Strong"]


def test_multigraph(opened, browser, dolphins):
    opened(dolphins, {"network": "multigraph"})
    assert "1 edge" in browser.texts("#legend > span")
    assert "added by each edge" in browser.texts("#parameters")[0]


def test_directed_covariates_with_masked_pairs(opened, browser, from_matrix):
    matrix = counts((14, 14), seed=1)
    matrix[0, 1], matrix[1, 0], matrix[2, 3], matrix[3, 2] = 9, 0, np.nan, 1
    fields = {"attributes": {"pod": tuple("ab" * 7)}, "impossible": np.array([[4, 5]])}
    model = {"directed": True, "network": "logistic", "covariates": ["same(pod)"]}
    analysis = opened(from_matrix(matrix, ordered=True, **fields), model)

    assert "effect[same(pod)]" in browser.texts("#parameters td")
    assert "log odds" in browser.texts("#parameters .note")[0]
    assert browser.texts("#figure-effects")
    assumed = browser.texts("#assumed")[0]
    assert "unobserved" in assumed
    assert "impossible" in assumed
    matrix[4, 5] = matrix[5, 4] = np.nan
    np.fill_diagonal(matrix, np.nan)
    np.testing.assert_array_equal(matrix_of(analysis).values("observed"), matrix)
    probability = matrix_of(analysis).values("probability")
    assert probability[0, 1] > 0.9 > 0.1 > probability[1, 0]
    assert np.isnan(probability[4, 5])
    assert 0 < probability[2, 3] < 1
    assert probability_counts(analysis)[0].sum() == 14 * 13 - 2


def test_bipartite(opened, browser, from_matrix):
    visits, square = counts((19, 6), seed=2), np.zeros((25, 25))
    square[:19, 19:] = visits
    analysis = opened(from_matrix(square, rows=19), {})

    assert "bipartite network of 19 by 6 nodes" in browser.texts(".methods")[0]
    matrix = matrix_of(analysis)
    nodes = np.array([int(label[1:]) for label in matrix.labels])
    expected = visits[np.ix_(nodes[matrix.columns], nodes[matrix.rows] - 19)].T
    np.testing.assert_array_equal(matrix.values("observed"), expected)
    assert sum(json.loads(browser.texts("#explorer-data")[0])["squares"]) == 19


def test_prior_only(opened, browser, dolphins):
    opened(dolphins, {"prior_only": True})
    assert browser.texts(".finding h2")[1] == "Prior only"
    assert "priors alone" in browser.texts(".methods")[0]


def test_a_whole_stan_program(opened, browser, dolphins, tmp_path):
    (tmp_path / "mine.stan").write_text(WHOLE_PROGRAM)
    opened(dolphins, {"stan": str(tmp_path / "mine.stan")})
    assert "other form" in browser.texts(".finding")[1]
    assert not browser.texts("#figure-discrepancy")
    assert "rates[2]" in browser.texts("#parameters td")


def test_two_nodes(opened, browser, from_matrix):
    opened(from_matrix([[0, 5], [0, 0]]), {"fixed": {"lambda": [0.1, 5]}})
    assert "1 possible pair," in browser.texts("#verdict")[0]
    assert browser.texts("#shown") == ["0.50: 1 tie shown"]


def test_simulated_data_is_called_simulated_and_is_refused_for_the_paper(opened, browser):
    settings = {"nodes": 220, "alpha": 0.76, "precision": 0.5, "seed": 1}
    analysis = opened(
        simulated_survey.survey(settings), {"data": "reporter"}, outputs={"metrics": ["edges"]}
    )
    assert "simulated" in browser.texts("h1")[0]
    figures = list(analysis.folder.glob("figures/*.svg"))
    assert figures
    assert all("Simulated data" in figure.read_text() for figure in figures)
    assert not analysis.ties["edges_complete"]
    assert probability_counts(analysis)[0].sum() == 220 * 219 / 2
    for figure in paper.school_fit, paper.school_network:
        with pytest.raises(UserError, match="simulated"):
            figure(analysis)
