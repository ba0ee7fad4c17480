"""A pytest plugin that runs the default workflow once, for all the tests that read it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def default_run(tmp_path_factory):
    """The results folder, to be read only. LIKELYNET_DEFAULT_RUN can name a finished one.

    Nothing is downloaded: Add Health is among the results only if LIKELYNET_DATA holds it.
    Its learned analysis takes longer than all the rest, and test_examples.py runs that briefly.
    """
    if finished := os.environ.get("LIKELYNET_DEFAULT_RUN"):
        folder = Path(finished).resolve()
        return folder / "results" if (folder / "results").is_dir() else folder

    folder = tmp_path_factory.mktemp("default_run")
    shutil.copytree(ROOT / "config", folder / "config")
    config = yaml.safe_load((folder / "config/config.yaml").read_text())
    del config["analyses"]["addhealth_capped"], config["datasets"]["addhealth_capped"]
    (folder / "config/config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    shutil.copytree(ROOT / "data", folder / "data")
    (folder / "results").mkdir()
    shutil.copy(ROOT / "results/README.md", folder / "results")
    environment = dict(os.environ)
    if shared := environment.get("LIKELYNET_DATA"):
        environment["LIKELYNET_DATA"] = str(Path(shared).resolve())
    snakemake = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile"]
    done = subprocess.run(
        [*snakemake, "--cores", "all", "--config", "offline=true"],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr[-5000:]
    return folder / "results"
