import json
import shutil
from dataclasses import replace

import numpy as np
import pytest
from likelynet.core.tables import read_table
from likelynet.report.figures import selection
from likelynet.study.stages import index, paper, report

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error:Glyph")]

ODD_LABELS = (
    "</script><b>",
    "=SUM(A1)",
    "$x^$",
    'say "hi", Kim',
    "海豚",
    "Дельфин",
    "<!--<script>",
    "<img src=x onerror=console.error(1)>",
    "{{ 7 * 7 }}",
    "007",
    "NA",
    "__proto__",
    "_a\\b",
)
ODD_DATASET = "pod #1; <i>50%"


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return tmp_path_factory.mktemp("results")


@pytest.fixture(scope="module")
def odd(analyse, dolphins, results):
    """The dolphins under awkward names."""
    pods = {"<u>pod": ("</script>",) * 8 + ("1e3",) * 5}
    data = replace(dolphins, labels=ODD_LABELS, attributes=pods, notes=("A <b>note</b>.",))
    sampling = {"chains": 4, "warmup": 500, "draws": 1000, "thin": 5}
    return analyse(data, results / ODD_DATASET / "two types", sampling=sampling, in_study=True)


def test_the_report_needs_no_other_file(odd, browser, tmp_path):
    page = tmp_path / "mailed.html"
    shutil.copy(odd / "report.html", page)
    browser.open(page)
    assert browser.complaints() == []
    assert browser.requests() == [page.as_uri()]
    widths = browser.driver.execute_script("return [...document.images].map((i) => i.naturalWidth)")
    assert len(widths) == len(list(odd.glob("figures/*.png"))) > 4
    assert all(widths)


def test_the_browser_would_notice_an_error_and_a_request(browser, tmp_path):
    (tmp_path / "broken.html").write_text('<img src="other.png"><script>missing()</script>')
    browser.open(tmp_path / "broken.html")
    assert any("missing" in complaint for complaint in browser.complaints())
    assert (tmp_path / "other.png").as_uri() in browser.requests()


def test_the_slider_changes_the_edges_shown(odd, browser):
    probability = read_table(odd / "edges.csv")["probability"]
    browser.open(odd / "report.html")
    ink = {}
    for least in 0.99, 0.02, 0.5:
        browser.enter("threshold", least)
        assert f": {(probability >= least).sum()} ties" in browser.texts("#shown")[0]
        ink[least] = browser.ink()
    assert ink[0.99] < ink[0.5] < ink[0.02]


def test_labels_stay_text(odd, browser):
    browser.open(odd / "report.html")
    for label in ODD_LABELS:
        browser.enter("search", label)
        assert browser.texts("#details h4") == [label]
    assert {"<u>pod", "1e3"} <= set(browser.texts("#details td"))
    assert {"</script><b>", "=SUM(A1)"} <= set(browser.texts("#doubtful td"))
    assert "A <b>note</b>." in browser.texts("#assumed li")
    assert ODD_DATASET in browser.texts("h1")[0]
    assert browser.texts("b, i, u, img[src=x]") == []
    assert browser.complaints() == []


def test_the_report_opens_with_the_verdict_and_its_numbers_are_the_summarys(odd, browser):
    summary = json.loads((odd / "summary.json").read_text())
    browser.open(odd / "report.html")
    converged, fit, ties = browser.texts("h2")[:3]
    assert "Converged" in converged
    assert "Fits" in fit
    assert (
        ties
        == f"About {summary['expected_edges']:.0f} ties, {summary['doubtful_pairs']} pairs in doubt"
    )
    methods = browser.texts(".methods")[0]
    assert f"{summary['expected_edges']:.1f}" in methods
    assert "4 chains of 1,000 draws (one iteration in 5)" in methods


def test_the_index_links_an_awkward_name_and_says_what_was_not_run(odd, results, browser):
    not_run = {"addhealth": "Put <edgelist38.dat> in data/raw/."}
    paper.comparison(results, [], not_run)
    index.run(
        results,
        [(ODD_DATASET, odd.name), ("addhealth", "reporters"), ("lost", "m")],
        ["paper/comparison.csv"],
        not_run,
    )

    school = read_table(results / "paper" / "comparison.csv").query("dataset == 'addhealth'")
    assert set(school["status"]) == {"not run"}
    assert set(school["note"]) == set(not_run.values())
    assert school["computed"].isna().all()
    browser.open(results / "index.html")
    assert browser.texts(".not-run h3") == ["Not run: addhealth", "Not run: lost: m"]
    assert not_run["addhealth"] in browser.texts(".not-run p")
    browser.driver.find_element("link text", odd.name).click()
    assert ODD_DATASET in browser.texts("h1")[0]


def test_a_network_too_large_to_draw_is_cut_and_says_so(odd, browser, tmp_path, monkeypatch):
    folder = shutil.copytree(odd.parent, tmp_path / "copy") / odd.name
    monkeypatch.setattr(selection, "MOST_NODES", 8)
    monkeypatch.setattr(selection, "MOST_TIES", 10)
    report.run(folder, {})
    browser.open(folder / "report.html")
    for part in "#explorer", "#figure-network":
        assert "Only 8 of the 13 nodes" in browser.texts(part)[0]
        assert "Only the 10 most probable of 28" in browser.texts(part)[0]
    shown = json.loads(browser.texts("#explorer-data")[0])
    assert shown["labels"] == list(ODD_LABELS[:8])
    assert np.min(shown["ties"]["probability"]) > 0.9


def test_results_that_the_config_no_longer_asks_for_are_not_shown(odd, tmp_path):
    shutil.copytree(odd.parent, tmp_path / "dolphins")
    shutil.copytree(odd, tmp_path / "dolphins" / "two_types")
    for analyses, status in ([("dolphins", "two_types")], True), ([], False):
        paper.comparison(tmp_path, analyses, {})
        assert read_table(tmp_path / "paper/comparison.csv")["computed"].notna().any() == status
    for across in ["paper/comparison.csv"], []:
        index.run(tmp_path, [("dolphins", "two_types")], across, {})
        assert ("Monte Carlo error" in (tmp_path / "index.html").read_text()) == bool(across)
