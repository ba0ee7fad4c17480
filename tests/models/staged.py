"""One analysis through the stages, as far as checks.json."""

import numpy as np
from likelynet import inference
from likelynet.core.settings import with_defaults
from likelynet.core.storage import read_json
from likelynet.core.tables import read_table
from likelynet.study.stages import chain, check, merge, networks

QUICK = {"chains": 1, "warmup": 100, "draws": 100, "thin": 1, "adapt_delta": 0.8}


def analyse(folder, data, settings, **sampling):
    settings, sampling = (
        with_defaults("model", settings),
        with_defaults("sampling", QUICK | sampling),
    )
    data.save(path := folder / "measurements.npz")
    chains = [folder / f"chain{number + 1}.npz" for number in range(sampling["chains"])]
    for number, out in enumerate(chains, 1):
        chain.run(path, settings, sampling, number, out)
    merge.run(path, settings, sampling, chains, folder)
    networks.run(folder, {"networks": 10})
    check.run(folder, {"replicates": 10})
    return inference.load(folder)


def assert_nothing_undefined(folder):
    """Every number that has a meaning is finite, and every probability is one."""
    edges = read_table(folder / "edges.csv")
    chances = edges.filter(regex=r"^probability_\d+$")
    assert edges["probability"].between(0, 1).all() and (chances >= 0).all(axis=None)
    np.testing.assert_allclose(chances.sum(axis=1), 1, atol=1e-6)
    tables = [
        edges.loc[edges["status"] == "observed", ["observed", "predicted", "residual"]],
        read_table(folder / "parameters.csv")[["mean", "sd", "lower", "upper"]],
        read_table(folder / "nodes.csv")[["expected_degree"]],
        read_table(folder / "discrepancy.csv")[["observed", "replicated", "replicated_marginal"]],
    ]
    for table in tables:
        assert np.isfinite(table.to_numpy(float)).all(), table
    checks, ties = read_json(folder / "checks.json"), read_json(folder / "ties.json")
    assert 0 <= checks["p_value"] <= 1 and 0 <= checks["p_value_marginal"] <= 1
    assert 0 <= ties["expected_edges"] <= ties["possible_pairs"] + 1e-9
    assert None not in (ties["expected_edges_sd"], *ties["node_means"].values())
