import json
import os
import shutil

import numpy as np
import pytest
from likelynet import readers
from likelynet.core.resources import WORKFLOW
from likelynet.core.settings import with_defaults
from likelynet.data.measurements import Measurements
from likelynet.study.stages import chain, check, merge, metrics, networks, prepare, report, summary
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

CHROMIUM_FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--window-size=1200,1000",
]


@pytest.fixture(scope="session")
def dolphins():
    settings = with_defaults("dataset", {"format": "edgelist"})
    return readers.read(WORKFLOW.parent / "data" / "dolphins.csv", settings)


@pytest.fixture(scope="session")
def from_matrix():
    """Measurements of a matrix in which NaN is unobserved. Unordered ones use its upper half."""

    def build(matrix, labels=None, ordered=False, **fields):
        matrix = np.array(matrix, float)
        source, target = np.nonzero(matrix if ordered else np.triu(matrix))
        source, target = source[source != target], target[source != target]
        values = matrix[source, target]
        labels = tuple(labels or (f"n{node}" for node in range(len(matrix))))
        counts = np.nan_to_num(values).astype(np.int64)
        return Measurements(labels, source, target, counts, ~np.isnan(values), ordered, **fields)

    return build


@pytest.fixture(scope="session")
def analyse():
    """Run the real stages, on short chains, in `folder`. A study keeps its data one level up."""

    def run(data, folder, model=(), sampling=(), outputs=(), in_study=False):
        model = with_defaults("model", dict(model))
        sampling = with_defaults(
            "sampling", {"chains": 2, "warmup": 150, "draws": 100, "thin": 1, **dict(sampling)}
        )
        outputs = with_defaults("outputs", {"networks": 40, "replicates": 100, **dict(outputs)})
        path = (folder.parent if in_study else folder) / "measurements.npz"
        prepare.save(data, path.parent)
        chains = [folder / f"chain{number + 1}.npz" for number in range(sampling["chains"])]
        for number, out in enumerate(chains, 1):
            chain.run(path, model, sampling, number, out)
        merge.run(path, model, sampling, chains, folder)
        for stage in networks, check, metrics, summary, report:
            stage.run(folder, outputs)
        return folder

    return run


class Browser:
    """Headless Chromium, with a record of what a page complained of and asked for."""

    def __init__(self, driver):
        self.driver = driver

    def open(self, path):
        self.driver.get("about:blank")
        self.complaints(), self.requests()
        self.driver.get(path.as_uri())
        self.settle()

    def settle(self):
        self.driver.execute_async_script(
            "const done = arguments[0], frame = requestAnimationFrame;"
            "setTimeout(() => frame(() => frame(() => frame(done))));"
        )

    def complaints(self):
        return [entry["message"] for entry in self.driver.get_log("browser")]

    def requests(self):
        events = [json.loads(e["message"])["message"] for e in self.driver.get_log("performance")]
        sent = [e["params"] for e in events if e["method"] == "Network.requestWillBeSent"]
        urls = [request["request"]["url"] for request in sent]
        return [url for url in urls if not url.startswith(("data:", "about:", "chrome"))]

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return self.driver.execute_script(script, selector)

    def enter(self, field, value):
        self.driver.execute_script(
            "const field = document.getElementById(arguments[0]); field.value = arguments[1];"
            "for (const kind of ['input', 'change']) field.dispatchEvent(new Event(kind));",
            field,
            value,
        )
        self.settle()

    def ink(self):
        """How many pixels of the network's canvas are painted."""
        return self.driver.execute_script(
            "const canvas = document.querySelector('#canvas canvas');"
            "const image = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);"
            "return image.data.filter((value, k) => k % 4 === 3 && value).length;"
        )


@pytest.fixture(scope="session")
def browser(require, tmp_path_factory):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    chromedriver = shutil.which("chromedriver")
    require(chromium and chromedriver, "chromium and chromedriver are not both on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in *CHROMIUM_FLAGS, f"--user-data-dir={tmp_path_factory.mktemp('profile')}":
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium does not start as root without it
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE", "performance": "ALL"})
    driver = webdriver.Chrome(options, Service(chromedriver))
    yield Browser(driver)
    driver.quit()
