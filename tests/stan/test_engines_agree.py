"""CmdStan against stanli. study/clusters/test_conda.py has the dolphins and a user's model."""

import subprocess

import likelynet
import pytest
from likelynet import inference
from likelynet.data.simulated_survey import survey
from likelynet.inference.nuts.program import program_of
from models.catalogue import programs
from stan.agreement import assert_agree

pytestmark = pytest.mark.slow


def test_stanc_accepts_every_built_in_program(installation, tmp_path):
    for name, (measurements, settings) in programs().items():
        (tmp_path / "model.stan").write_text(
            program_of(inference.build(measurements, settings)).text
        )
        done = subprocess.run(
            [installation.stanc, "--O1", "model.stan"], cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, (name, done.stderr)


def test_the_engines_agree_on_a_survey(cache):
    school = survey({"nodes": 60, "alpha": 0.75, "precision": 0.8, "seed": 1})
    compiled = likelynet.fit(school, data="reporter", seed=1, engine="cmdstan")
    assert compiled.diagnostics["converged"]
    assert_agree(compiled, likelynet.fit(school, data="reporter", seed=2))
