"""When Snakemake plans to compile. clusters/test_conda.py has the real compilations."""

import pytest
from likelynet.core import settings
from likelynet.study.planning import workload


def test_only_the_jobs_that_may_compile_ask_for_the_compilers_memory():
    def asked(stage, engine, attempt=1):
        sampling, model = (
            settings.resolve("sampling", {"engine": engine}),
            settings.resolve("model", {}),
        )
        size, outputs = workload.Size(13, 30), settings.resolve("outputs", {})
        return workload.of_dataset(stage, size, [model], sampling, outputs).memory_at(attempt)

    assert asked("chain", "cmdstan") == asked("chain", "auto") < 1000
    assert asked("chain", "auto", attempt=2) < 2000 < asked("chain", "cmdstan", attempt=2)
    assert asked("recovery", "auto") < 2000 < asked("recovery", "cmdstan")
    assert asked("compile", "cmdstan") > 2000


@pytest.mark.slow
def test_cmdstan_alone_adds_a_job(workspace):
    usual = workspace.plan()
    workspace.configure(sampling={"chains": 2, "engine": "cmdstan"})
    assert workspace.plan() == usual | {"pod/two/compile"}
    assert "pod/two/compile" not in usual
