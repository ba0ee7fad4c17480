"""Regressions and periods, in the workflow and on a finished folder."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from likelynet.core.tables import read_table
from workspaces import TINY

pytestmark = pytest.mark.slow
ONE, OTHER = np.triu_indices(16, 1)


def test_a_study_answers_its_questions_and_a_new_formula_samples_nothing(workspace):
    rng, sex = np.random.default_rng(0), np.arange(16) % 2
    rate = np.where(sex[ONE] == sex[OTHER], 1, 0.2)
    seasons = [
        pd.DataFrame({"a": ONE, "b": OTHER, "season": name, "count": rng.poisson(rate * rise * 6)})
        for name, rise in (("wave10", 2), ("wave9", 1))
    ]
    workspace.write("data/log.csv", pd.concat(seasons).assign(exposure=6).to_csv(index=False))
    nodes = pd.DataFrame({"id": range(16), "sex": np.array(["F", "M"])[sex]})
    workspace.write("data/nodes.csv", nodes.to_csv(index=False))
    dataset = {"path": "data/log.csv", "nodes": "data/nodes.csv", "period": "season"}
    outputs = TINY["outputs"] | {"metrics": ["mean_strength"], "replicates": 100}
    study = {"datasets": {"pod": dataset}, "models": {"two": {"ties": "strength"}}}
    workspace.configure(**study, outputs=outputs | {"regressions": ["strength ~ same(sex)"]})
    workspace.run()
    folder = workspace / "results/pod/two"
    (change,) = read_table(folder / "changes.csv").to_dict("records")
    assert (change["from"], change["to"]) == ("wave9", "wave10")
    assert change["lower"] < rate.mean() < change["upper"]
    assert (folder / "periods/wave9/edges.csv").is_file()
    effect = read_table(folder / "regressions.csv").iloc[1]
    assert effect["lower"] < np.log(5) < effect["upper"]
    communities = read_table(folder / "communities.csv")
    assert list(communities) == ["node", "community", "certainty"]
    assert communities.groupby(sex)["community"].unique().map(tuple).tolist() in (
        [(1,), (2,)],
        [(2,), (1,)],
    )

    command = [sys.executable, "-m", "likelynet", "regress", folder]
    subprocess.run([*command, "degree ~ sex", "strength~same(sex)"], check=True)
    assert list(read_table(folder / "regressions.csv")["term"]) == [
        *("intercept", "same(sex)", "intercept", "sex[M]")
    ]
    workspace.configure(**study, outputs=outputs | {"regressions": ["degree ~ sex"]})
    planned = workspace.plan()
    assert "pod/two/regress" in planned
    assert not planned & {"pod/two/chain1", "pod/two/merge"}
