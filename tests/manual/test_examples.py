"""Each ready config finds its data, and its models accept them."""

import json
import sys

import pytest
import yaml
from clean_room import ROOT, run
from likelynet.readers.files import sources

EXAMPLES = sorted(ROOT.glob("config/examples/*.yaml"))


@pytest.mark.slow
@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_the_first_model_of_an_example_converges(example, shared_file, tmp_path):
    config = yaml.safe_load(example.read_text())
    ((dataset, models),) = config["analyses"].items()
    data = shared_file(sources.file_name(config["datasets"][dataset])).parent
    verdict = f"results/{dataset}/{models[0]}/diagnostics.json"
    command = [sys.executable, "-m", "snakemake", verdict, "--snakefile", ROOT / "Snakefile"]
    command += ["--cores", 2, "--configfile", example, "--config", "offline=true"]
    run(*command, cwd=tmp_path, LIKELYNET_DATA=data)
    assert json.loads((tmp_path / verdict).read_text())["converged"]
