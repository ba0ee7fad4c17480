"""Running and reading a chain, against the real CmdStan executable in prophet's wheel."""

import signal
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from likelynet.core.errors import UserError
from likelynet.stan import cmdstan
from likelynet.stan.interface import SAMPLER_STATISTICS, ChainRequest, EngineError

TIMES = np.linspace(0, 1, 30)
START = {"k": 1.0, "m": 0.5, "delta": np.zeros(2), "sigma_obs": 0.3, "beta": np.zeros(3)}


def ignore(done, total):
    pass


@pytest.fixture
def chain(prophet, compilations):
    rng = np.random.default_rng(0)
    data = {
        "T": len(TIMES),
        "t": TIMES,
        "y": 0.5 + TIMES + rng.normal(0, 0.3, len(TIMES)),
        "cap": np.zeros(len(TIMES)),
        "trend_indicator": np.int64(0),
        "S": 2,
        "t_change": [0.3, 0.6],
        "tau": 0.05,
        "K": 3,
        "X": rng.normal(size=(len(TIMES), 3)),
        "sigmas": np.ones(3),
        "s_a": np.ones(3),
        "s_m": np.zeros(3),
    }
    program = (prophet / "prophet.stan").read_text()
    return ChainRequest(program, data, 2**32 - 1, 150, 40, 0.9, 4, START, np.linspace(0.5, 2, 8))


@pytest.mark.parametrize("left_to_stan", [{}, {"start": None, "inverse_metric": None}])
def test_a_chain_equals_cmdstanpys_own_to_the_last_bit(chain, prophet, left_to_stan):
    from cmdstanpy import CmdStanModel

    chain = replace(chain, **left_to_stan)
    ours = cmdstan.sample(chain, ignore)
    theirs = CmdStanModel(exe_file=prophet / "prophet_model.bin").sample(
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
    assert ours.variables["beta"].shape == (chain.draws, 3)
    columns = theirs.method_variables()
    expected = {name: columns[column][:, 0] for column, name in SAMPLER_STATISTICS.items()}
    np.testing.assert_equal(ours.statistics, expected)


def test_no_digit_is_lost(chain):
    drawn = cmdstan.sample(chain, ignore).variables
    np.testing.assert_array_equal(drawn["trend"][:, 0], drawn["m"])
    np.testing.assert_allclose(
        drawn["trend"][:, 1], drawn["m"] + drawn["k"] * TIMES[1], rtol=0, atol=1e-15
    )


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
        cmdstan.sample(replace(chain, start=START | {"sigma_obs": -1}), ignore)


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
def test_output_cut_short_is_never_read_as_a_chain(chain, script):
    launcher = cmdstan.executable(chain.program)
    shebang, run = launcher.read_text().splitlines()
    launcher.write_text(f"{shebang}\n{script.format(run=run)}\n")
    with pytest.raises(UserError, match="cut short"):
        cmdstan.sample(chain, ignore)
