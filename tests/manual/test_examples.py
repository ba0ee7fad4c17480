"""Each ready config finds its data, and its models accept them."""

import sys

import pytest
import yaml
from clean_room import ROOT, run
from likelynet.readers.files import sources

EXAMPLES = sorted(ROOT.glob("config/examples/*.yaml"))
EXAMPLES.append(ROOT / "config/config.yaml")


@pytest.mark.slow
@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_every_model_of_an_example_samples(example, shared_file, tmp_path):
    config = yaml.safe_load(example.read_text())
    dataset, models = [each for each in config["analyses"].items() if "simul" not in each[0]][-1]
    data = shared_file(sources.file_name(config["datasets"][dataset])).parent
    config |= {"datasets": {dataset: config["datasets"][dataset]}, "analyses": {dataset: models}}
    config |= {
        "paper": False,
        "offline": True,
        "sampling": {"chains": 1, "warmup": 30, "draws": 20, "thin": 1},
    }
    (tmp_path / "brief.yaml").write_text(yaml.safe_dump(config))
    draws = [f"results/{dataset}/{model}/posterior.nc" for model in models]
    command = [sys.executable, "-m", "snakemake", *draws, "--snakefile", ROOT / "Snakefile"]
    run(*command, "--cores", 2, "--configfile", "brief.yaml", cwd=tmp_path, LIKELYNET_DATA=data)
    assert all((tmp_path / each).is_file() for each in draws)
