"""Running and reading a chain, with a real CmdStan."""

import shlex
import signal
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from likelynet.core.errors import UserError
from likelynet.stan import cmdstan, stanli
from likelynet.stan.cmdstan_build import executable, hand_over, take_over
from likelynet.stan.interface import SAMPLER_STATISTICS, ChainRequest, EngineError

pytestmark = pytest.mark.slow

PROGRAM = """
data {
  int N;
  vector[N] y;
  real<lower=0> tau;
  array[2] matrix[3, 4] pattern;
  array[0, 2] int nothing;
}
parameters {
  real m;
  vector[1] one;
  real<lower=0> sigma;
}
model {
  one ~ normal(0, tau);
  y ~ normal(m, sigma);
}
generated quantities {
  array[2] matrix[3, 4] copy = pattern;
}
"""
START = {"m": 0.5, "one": np.zeros(1), "sigma": 0.3}
#: Doubles that need all their digits, from the smallest to the largest.
PATTERN = np.append(np.pi * np.logspace(-300, 300, 22), [0.1 + 0.2, -1 / 3]).reshape(2, 3, 4)


def ignore(done, total):
    pass


@pytest.fixture(scope="module")
def compiled_together(cache):
    """What each of three processes said, that wanted the program at the same time."""
    code = (
        "from likelynet.stan.cmdstan_build import executable;"
        f"path = executable({PROGRAM!r}); print(path, path.stat().st_size)"
    )
    piped = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    jobs = [subprocess.Popen([sys.executable, "-c", code], **piped) for _ in range(3)]
    return [job.communicate() for job in jobs]


@pytest.fixture
def chain(compiled_together):
    y = np.random.default_rng(0).normal(0.5, 0.3, 30)
    data = {"N": len(y), "y": y, "tau": 2, "pattern": PATTERN, "nothing": np.zeros((0, 2), int)}
    return ChainRequest(PROGRAM, data, 2**32 - 1, 150, 40, 0.9, 4, START, np.linspace(0.5, 2, 3))


def test_chains_that_start_together_compile_once_and_see_a_whole_file(compiled_together):
    path = executable(PROGRAM)
    assert {printed for printed, _ in compiled_together} == {f"{path} {path.stat().st_size}\n"}
    assert sum(said.count("Compiling") for _, said in compiled_together) == 1


def test_a_machine_with_another_cache_takes_over_only_the_same_program(
    chain, tmp_path, monkeypatch
):
    hand_over(PROGRAM, tmp_path)
    monkeypatch.setenv("LIKELYNET_CACHE", str(tmp_path / "elsewhere"))
    monkeypatch.setenv("MAKE", "false")
    take_over(PROGRAM, tmp_path)
    assert len(cmdstan.sample(chain, ignore).variables["m"]) == chain.draws
    edited = PROGRAM.replace("0, tau", "1, tau")
    take_over(edited, tmp_path)
    with pytest.raises(EngineError, match="failed to compile"):
        executable(edited)


@pytest.mark.parametrize("left_to_stan", [{}, {"start": None, "inverse_metric": None}])
def test_a_chain_equals_cmdstanpys_own_to_the_last_bit(chain, left_to_stan):
    from cmdstanpy import CmdStanModel

    chain = replace(chain, **left_to_stan)
    ours = cmdstan.sample(chain, ignore)
    theirs = CmdStanModel(exe_file=executable(PROGRAM)).sample(
        chain.data,
        chains=1,
        seed=chain.seed,
        inits=chain.start,
        inv_metric=chain.inverse_metric,
        iter_warmup=chain.warmup,
        iter_sampling=chain.draws,
        adapt_delta=chain.adapt_delta,
        max_treedepth=chain.max_depth,
        sig_figs=18,
        show_progress=False,
    )
    np.testing.assert_equal(ours.variables, theirs.stan_variables())
    columns = theirs.method_variables()
    expected = {name: columns[column][:, 0] for column, name in SAMPLER_STATISTICS.items()}
    np.testing.assert_equal(ours.statistics, expected)


@pytest.mark.parametrize("engine", [cmdstan, stanli])
def test_variables_come_in_their_declared_shape_with_every_digit(chain, engine):
    drawn = engine.sample(replace(chain, seed=1), ignore).variables
    assert (drawn["m"].shape, drawn["one"].shape) == ((chain.draws,), (chain.draws, 1))
    np.testing.assert_array_equal(drawn["copy"], [PATTERN] * chain.draws)


def test_only_what_is_wanted_is_read(chain):
    whole, part = (cmdstan.sample(replace(chain, wanted=x), ignore) for x in (None, {"m", "copy"}))
    np.testing.assert_equal(part.variables, {key: whole.variables[key] for key in ("m", "copy")})
    np.testing.assert_equal(part.statistics, whole.statistics)


def test_progress_rises_through_warm_up_and_sampling(chain):
    calls = []
    cmdstan.sample(chain, lambda *call: calls.append(call))
    total = chain.warmup + chain.draws
    assert calls == sorted(calls)
    assert calls[0] == (1, total)
    assert calls[-1] == (total, total)


def test_bad_data_come_in_stans_words(chain):
    with pytest.raises(EngineError, match=r"^Exception: .*tau is -1.* line \d+"):
        cmdstan.sample(replace(chain, data=chain.data | {"tau": -1}), ignore)


def test_an_impossible_start_comes_in_stans_words(chain):
    with pytest.raises(EngineError, match=r"(?s)Lower bounded variable is -1"):
        cmdstan.sample(replace(chain, start=START | {"sigma": -1}), ignore)


def test_an_interrupted_chain_leaves_no_process(chain, monkeypatch):
    started = []

    class Recorded(subprocess.Popen):
        def __enter__(self):
            started.append(self)
            return self

    def interrupt(done, total):
        raise KeyboardInterrupt

    monkeypatch.setattr(subprocess, "Popen", Recorded)
    with pytest.raises(KeyboardInterrupt):
        cmdstan.sample(replace(chain, warmup=10**6), interrupt)
    assert started[-1].wait() == -signal.SIGKILL


@pytest.mark.parametrize(
    "script",
    [
        # With the signal ignored, writes past the limit fail as they do on a full disk.
        "trap '' XFSZ; ulimit -f 20; {run}",
        "({run}); head -c 9000 draws.csv >part; mv part draws.csv",
    ],
)
def test_output_cut_short_is_never_read_as_a_chain(chain, script, tmp_path, monkeypatch):
    run = f'exec {shlex.quote(str(executable(PROGRAM)))} "$@"'
    launcher = tmp_path / "launcher"
    launcher.write_text(f"#!/bin/sh\n{script.format(run=run)}\n")
    launcher.chmod(0o755)
    monkeypatch.setattr(cmdstan, "executable", lambda _: launcher)
    with pytest.raises(UserError, match="cut short"):
        cmdstan.sample(chain, ignore)
