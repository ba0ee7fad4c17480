import shutil
import tempfile
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from likelynet import inference
from likelynet.checks import arviz_bridge
from likelynet.checks.comparison import pointwise, ranking
from likelynet.core.storage import write_json
from likelynet.core.tables import read_table
from likelynet.study.stages import compare
from scipy import stats
from scipy.special import logsumexp

pytestmark = pytest.mark.filterwarnings(r"ignore:\s*ArviZ is undergoing")


@pytest.fixture
def compared(analysis, tmp_path):
    def run(*names, outputs=None, **folders):
        compare.run({name: analysis(name) for name in names} | folders, tmp_path / "c.csv", outputs)
        return read_table(tmp_path / "c.csv").set_index("model")

    return run


def plain_log_likelihood(posterior, counts):
    """[chains, draws, pairs] of a Poisson mixture, from SciPy."""
    rates, rho = posterior.variables["lambda"], posterior.variables["rho"]
    shares = rho if rho.ndim == 3 else np.stack([1 - rho, rho], axis=-1)
    return logsumexp(stats.poisson.logpmf(counts, rates[..., None]), axis=2, b=shares[..., None])


def every_count(posterior):
    data = posterior.model.measurements
    matrix = np.zeros((data.size, data.size), int)
    matrix[data.source, data.target] = data.count
    return (matrix + matrix.T)[np.triu_indices(data.size, 1)]


def in_arviz(folder):
    """ArviZ keeps the file open, so it gets a copy."""
    import arviz

    return arviz.from_netcdf(shutil.copy(folder / "posterior.nc", tempfile.mkdtemp(dir=folder)))


def arviz_loo(folder, log_likelihood):
    import arviz

    opened = in_arviz(folder)
    group = xr.Dataset({"x": (("chain", "draw", "pair"), log_likelihood)})
    if isinstance(opened, xr.DataTree):
        opened["log_likelihood"] = group
        result = arviz.loo(opened, pointwise=True)
        pairs = log_likelihood.shape[2]
        se = result.se * np.sqrt(1 - 1 / pairs)  # 1.x divides the variance by one pair fewer
        return result.elpd_i.values, se, result.p, result.pareto_k.values
    opened.add_groups(log_likelihood=group)
    result = arviz.loo(opened, pointwise=True)
    return result.loo_i.values, result.se, result.p_loo, result.pareto_k.values


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Estimated shape parameter")
def test_dolphins_prefer_three_types_as_arviz_loo_does(analysis, compared):
    table, scores = compared("two_types", "three_types"), {}
    assert list(table.index) == ["three_types", "two_types"]
    for name, row in table.iterrows():
        posterior = inference.load(analysis(name))
        matrix = plain_log_likelihood(posterior, every_count(posterior))
        assert matrix.shape[2] == row.pairs == 78
        scores[name], se, p_loo, _ = arviz_loo(analysis(name), matrix)
        expected = pytest.approx([scores[name].sum(), se, p_loo], abs=1e-4)
        assert [row.elpd_loo, row.se, row.p_loo] == expected
    difference, worse = scores["two_types"] - scores["three_types"], table.loc["two_types"]
    assert worse.elpd_diff == pytest.approx(difference.sum(), abs=1e-4)
    assert worse.diff_se == pytest.approx(np.sqrt(78 * difference.var()), abs=1e-4)
    assert worse.verdict.startswith("Predicts worse than three_types")


def test_psis_matches_exact_leave_one_out_of_a_normal_mean():
    rng = np.random.default_rng(1)
    x = rng.normal(size=20)
    draws = rng.normal(x.mean(), 20**-0.5, 20_000)
    elpd, _, pareto_k = arviz_bridge.psis_loo(stats.norm.logpdf(x[:, None], draws))
    exact = stats.norm.logpdf(x, (x.sum() - x) / 19, np.sqrt(1 + 1 / 19))
    np.testing.assert_allclose(elpd, exact, atol=0.02)
    assert (pareto_k < 0.5).all()


def test_pareto_k_is_the_tail_index_and_a_constant_has_none():
    heavy = -np.log(stats.pareto.ppf((np.arange(4000) + 0.5) / 4000, 1 / 0.9))
    elpd, p_loo, pareto_k = arviz_bridge.psis_loo(np.array([heavy, np.full(4000, -2.0)]))
    assert pareto_k[0] == pytest.approx(0.9, abs=0.05) and np.isnan(pareto_k[1])
    assert (elpd[1], p_loo[1]) == pytest.approx((-2, 0))


def test_posterior_opens_in_arviz(analysis):
    import arviz

    opened = in_arviz(analysis("three_types"))
    draws = inference.load(analysis("three_types")).variables["lambda"]
    np.testing.assert_array_equal(opened.posterior["lambda"].sel(edge_type="2"), draws[..., 2])
    assert opened.sample_stats["diverging"].dtype == bool
    assert "rho[2]" in arviz.summary(opened).index


@pytest.mark.slow
def test_pooled_classes_are_weighted_and_alike_silent_pairs_add_no_error(analysis, compared):
    table = compared("sparse", "sparse_three_types")
    for name, row in table.iterrows():
        posterior = inference.load(analysis(name))
        values, sizes = np.unique(every_count(posterior), return_counts=True)
        elpd = arviz_bridge.psis_loo(plain_log_likelihood(posterior, values)[0].T)[0].repeat(sizes)
        assert (row.pairs, row.pairs_sampled) == (len(elpd), 2000)
        expected = pytest.approx([elpd.sum(), np.sqrt(len(elpd) * elpd.var()), 0], abs=1e-4)
        assert [row.elpd_loo, row.se, row.subsampling_se] == expected
    assert table.verdict.iloc[1].startswith("Not clearly worse")


@pytest.mark.slow
def test_the_reported_subsampling_error_is_the_real_one(analysis, monkeypatch):
    fits = {name: inference.load(analysis(name)) for name in ("reporters", "pooled_reporters")}

    def unsmoothed(log_likelihood, efficiency):
        """Plain importance sampling, which is quick enough to run on every pair."""
        elpd = -np.log(np.exp(-log_likelihood).mean(axis=1))
        return elpd, np.zeros(len(elpd)), np.zeros(len(elpd))

    monkeypatch.setattr(arviz_bridge, "psis_loo", unsmoothed)
    monkeypatch.setattr(pointwise, "CELLS_AT_ONCE", 200_000)
    exact = ranking.compare(fits, [], 10**6)[1]
    assert (exact["pairs"], exact["pairs_sampled"], exact["subsampling_se"]) == (20_910, 0, 0)
    errors = []
    for seed in range(20):
        seeded = {name: replace(fit, sampling={"seed": seed}) for name, fit in fits.items()}
        row = ranking.compare(seeded, [], 200)[1]
        errors.append((row["elpd_diff"] - exact["elpd_diff"]) / row["diff_subsampling_se"])
        assert abs(row["elpd_loo"] - exact["elpd_loo"]) < 4 * row["subsampling_se"]
        assert row["diff_se"] == pytest.approx(exact["diff_se"], rel=0.05)
    low, high = stats.chi2.ppf([0.001, 0.999], len(errors))
    assert low < np.square(errors).sum() < high


def test_models_that_see_different_measurements_are_refused(compared):
    table = compared("two_types", "arcs", "prior_only")
    assert table.elpd_loo.isna().all() and table["rank"].isna().all()
    assert "no other model sees the same measurements" in table.verdict["two_types"]
    assert "each direction of a pair on its own" in table.verdict["arcs"]
    assert "prior_only" in table.verdict["prior_only"]


def test_ranks_are_within_groups_of_comparable_models(compared):
    table = compared("two_types", "arcs", "three_types", "arcs_three_types")
    assert list(table.group) == [1, 1, 2, 2] and list(table["rank"]) == [1, 2, 1, 2]
    assert list(table.pairs) == [78, 78, 72, 72]


def test_unobserved_and_impossible_pairs_do_not_count(analysis, compared):
    for name, pairs in ("hostile", 27), ("enclosures", 29):
        assert set(compared(name, twin=analysis(name)).pairs) == {pairs}


def test_an_unconverged_fit_is_flagged(analysis, compared, tmp_path):
    shutil.copytree(analysis("two_types"), tmp_path / "stuck")
    write_json(tmp_path / "stuck" / "diagnostics.json", {"converged": False})
    table = compared("three_types", stuck=tmp_path / "stuck")
    assert not table.converged["stuck"] and "did not converge" in table.warning["stuck"]
    assert table.verdict.str.contains("Do not rely on this: .*stuck").all()


def test_a_high_pareto_k_counts_every_pair_of_its_class(analysis, compared, monkeypatch):
    monkeypatch.setattr(arviz_bridge, "reliable_k", lambda draws: -10)
    table = compared("two_types", "three_types")
    assert list(table.high_k_pairs) == [78, 78]
    assert table.warning.str.contains("Pareto k is above -10 for 78 of 78 pairs").all()
