"""`--sdm conda` with only Snakemake installed. Conda itself is stood in for."""

import hashlib
import json
import re
import shlex
import sys
from collections import Counter
from pathlib import Path

import pytest
from clean_room import ROOT, new_environment, run

pytestmark = pytest.mark.slow


def install_conda(folder):
    stand_in = shlex.join([sys.executable, str(Path(__file__).with_name("stand_in_conda.py"))])
    programs = folder / "bin"
    programs.mkdir(parents=True)
    (programs / "activate").write_text('PATH="$1/bin:$PATH"\n')
    (programs / "conda").write_text(f'#!/bin/sh\nexec {stand_in} "$@"\n')
    (programs / "conda").chmod(0o755)
    return programs


def study_that_uses_every_rule():
    dolphins = ROOT / "data" / "dolphins.csv"
    return {
        "datasets": {
            # The download rule finds this file through LIKELYNET_DATA.
            "dolphins": {
                "url": "http://127.0.0.1/dolphins.csv",
                "sha256": hashlib.sha256(dolphins.read_bytes()).hexdigest(),
                "format": "edgelist",
            },
            "many": {"glob": str(ROOT / "data" / "dolph*.csv"), "format": "edgelist"},
        },
        "models": {"two_types": {}, "degrees": {"network": "configuration"}},
        "analyses": {"dolphins": ["two_types", "degrees"], "many": ["two_types"]},
        "sampling": {"chains": 2, "warmup": 200, "draws": 100},
        "outputs": {"recovery_repeats": 1},
        "offline": True,
        "paper": True,
    }


def test_every_rule_runs_in_the_environment_that_it_names(tmp_path):
    host = new_environment(tmp_path / "host", "snakemake")
    assert "No module" in run(host / "python", "-c", "import numpy", check=False).stdout
    conda = install_conda(tmp_path / "conda")
    (tmp_path / "study.yaml").write_text(json.dumps(study_that_uses_every_rule()))

    log = run(
        *("snakemake", "all", "results/dolphins/two_types/recovery/recovery.html"),
        *("--snakefile", ROOT / "Snakefile", "--configfile", "study.yaml"),
        *("--cores", 2, "--sdm", "conda"),
        cwd=tmp_path,
        first_on_path=[conda, host],
        CONDA_ROOT=conda.parent,
        LIKELYNET_DATA=ROOT / "data",
    ).stdout

    rules = "".join(path.read_text() for path in ROOT.glob("workflow/rules/*.smk"))
    jobs = Counter(re.findall(r"^(?:local)?rule (\w+):", log, re.MULTILINE))
    del jobs["all"]
    assert jobs.keys() == set(re.findall(r"^rule (\w+):", rules, re.MULTILINE))
    assert log.count("Activating conda environment") == jobs.total()
    assert log.count("Creating conda environment") == len(list(ROOT.glob("envs/*.yaml")))
