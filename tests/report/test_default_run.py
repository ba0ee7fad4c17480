"""The default run against values from quadrature, long NUTS runs and a separate Gibbs sampler."""

import json
import math
from urllib.parse import unquote

import nbformat
import pytest
from likelynet.core.tables import read_table
from matplotlib.image import imread

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("default_run")]

# Each reference as printed, since its last digit is part of the tolerance.
REFERENCES = {
    ("dolphins", "two_types"): {
        "lambda[0]": "0.612",
        "lambda[0], standard deviation": "0.220",
        "lambda[1]": "14.25",
        "lambda[1], standard deviation": "1.48",
        "rho": "0.285",
        "rho, standard deviation": "0.063",
        "edge probability at count 2": "0.019",
        "edge probability at count 3": "0.083",
        "edge probability at count 4": "0.239",
        "edge probability at count 5": "0.635",
        "edge probability at count 7": "0.996",
        "p_value": "0.144",
        "p_value_marginal": "0.020",
        "r2": "0.57",
    },
    ("dolphins", "three_types"): {
        "lambda[0]": "0.023",
        "lambda[1]": "5.13",
        "lambda[2]": "22.00",
        "rho[0]": "0.578",
        "rho[1]": "0.280",
        "rho[2]": "0.142",
        "pair 1-2 weak": "0.514",
        "pair 1-2 strong": "0.486",
        "p_value": "0.681",
        "p_value_marginal": "0.541",
        "r2": "0.85",
    },
    ("addhealth", "reporters"): {
        "mean alpha": "0.760",
        "mean beta": "0.00682",
        "rho": "0.00476",
        "rho, standard deviation": "0.00024",
        "expected edges": "644",
        "number of edges, standard deviation": "21",
        "mean probability of silent pairs": "0.00028",
        "mean probability of one-way pairs": "0.131",
        "mean probability of mutual pairs": "0.985",
        "least precision": "0.16",
        "median precision": "0.41",
        "most precision": "0.73",
        "p_value": "1.00",
        "p_value_marginal": "1.00",
    },
}
# The variance of a reference's own error, over ours from 4000 draws. The dolphins' references have
# 100,000 draws, and the school's 6000 Gibbs sweeps, which are taken to be worth 1000.
REFERENCE_VARIANCE = {"dolphins": 4000 / 100_000, "addhealth": 4000 / 1000}


@pytest.fixture(scope="module")
def comparison(default_run):
    table = read_table(default_run / "paper" / "comparison.csv", ["paper", "note"])
    return table.set_index(["dataset", "model", "quantity"]).sort_index()


@pytest.mark.parametrize(
    ("dataset", "model", "quantity"),
    [(*analysis, quantity) for analysis, values in REFERENCES.items() for quantity in values],
)
def test_reference_value(comparison, require, dataset, model, quantity):
    row, printed = comparison.loc[dataset, model, quantity], REFERENCES[dataset, model][quantity]
    require(dataset == "dolphins" or row["status"] != "not run", row["note"])
    rounding = 0.5 * 10 ** -len(printed.partition(".")[2])
    error = row["monte_carlo_error"] * math.sqrt(1 + REFERENCE_VARIANCE[dataset])
    assert row["status"] == "computed"
    assert row["computed"] == pytest.approx(float(printed), abs=4 * error + rounding)
    # An inflated error would let anything pass.
    assert row["monte_carlo_error"] < 0.15 * float(printed)


@pytest.mark.parametrize("model", ["two_types", "three_types"])
def test_the_comparison_states_the_numbers_of_the_output_files(default_run, comparison, model):
    folder, rows = default_run / "dolphins" / model, comparison.loc["dolphins", model]
    summary = json.loads((folder / "summary.json").read_text())
    for name in "p_value", "p_value_marginal", "r2":
        assert rows.loc[name, "computed"] == pytest.approx(summary[name])
    for parameter in read_table(folder / "parameters.csv").itertuples():
        ours = rows.loc[parameter.parameter]
        assert ours["computed"] == pytest.approx(parameter.mean)
        # Batch means and the autocorrelation give the same error by different routes.
        by_ess = parameter.sd / math.sqrt(parameter.ess_bulk)
        assert ours["monte_carlo_error"] == pytest.approx(by_ess, rel=0.5)


@pytest.mark.parametrize("number", range(1, 8))
def test_figure_is_fit_to_print(default_run, comparison, require, number):
    school = comparison.loc["addhealth", "reporters", "students"]
    require(number < 6 or school["status"] != "not run", school["note"])
    stem = default_run / "paper" / f"figure{number}"
    picture = imread(stem.with_suffix(".png"))
    assert picture.shape[1] >= 3.4 * 300
    assert (picture[..., :3].min(axis=-1) < 0.9).mean() > 0.01
    pdf = stem.with_suffix(".pdf").read_bytes()
    assert pdf.startswith(b"%PDF")
    assert b"/Type3" not in pdf
    cells = nbformat.read(stem.with_suffix(".ipynb"), 4).cells
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not [output for output in outputs if output.output_type in ("error", "stream")]


def test_every_page_opens_cleanly_and_the_index_links_lead_somewhere(default_run, browser):
    reports = sorted(default_run.glob("*/*/report.html"))
    for page in *reports, default_run / "index.html":
        browser.open(page)
        assert browser.complaints() == []
        assert not {"nan", "None"} & set(" ".join(browser.texts("td, p, li")).split())
        assert browser.requests() == [page.as_uri()]
    script = "return [...document.links].map((link) => link.getAttribute('href'))"
    targets = {default_run / unquote(link) for link in browser.driver.execute_script(script)}
    assert len(reports) >= 3
    assert targets >= set(reports)
    assert all(target.exists() for target in targets)


def test_the_index_gives_the_verdicts_and_calls_simulated_data_simulated(default_run, browser):
    browser.open(default_run / "index.html")
    rows = browser.texts("#analyses tbody tr:has(a)")
    assert all("Converged" in row for row in rows)
    assert "Fits poorly" in next(row for row in rows if "two_types" in row)
    assert "simulated data" in next(row for row in rows if "simulated_school" in row)
    browser.open(default_run / "simulated_school" / "reporters" / "report.html")
    for part in "h1", ".banner", ".methods":
        assert "simulated" in browser.texts(part)[0]
