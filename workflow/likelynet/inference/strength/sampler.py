"""One chain of a model of strengths."""

import time
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Floats, evenly
from likelynet.core.randomness import stream
from likelynet.core.settings import Settings
from likelynet.inference.chain import Chain, autocorrelation_times, compact, progress
from likelynet.inference.sampler import Method, Say
from likelynet.inference.strength.luck import luck
from likelynet.inference.strength.walker import Walker
from likelynet.models.model import Model
from likelynet.models.strength.likelihood import likelihood_of
from likelynet.models.strength.model import StrengthModel
from likelynet.posterior.diagnostics import SamplerFindings

#: The shares of the warm-up after which the moves are aimed anew.
_WINDOWS = (0.03, 0.06, 0.12, 0.25, 0.5)
#: Unless `thin` is set, it is chosen so that about this many saved draws are worth one.
_AUTOCORRELATION, _MOST_THINNING = 2.5, 12
_WATCHED_NODES, _FEWEST_TO_JUDGE = 50, 10


def _strengths(model: Model) -> StrengthModel:
    assert isinstance(model, StrengthModel)
    return model


def check(model: Model) -> None:
    likelihood_of(_strengths(model))


def _warm_up(walker: Walker, sweeps: int, report: Callable[[int], None]) -> int:
    """Returns the thinning that the last part of the warm-up calls for."""
    ends, count = {max(round(share * sweeps), 5) for share in _WINDOWS}, len(walker.strides)
    watched = evenly(min(count, _WATCHED_NODES), count)
    recent: list[Floats] = []
    for done in range(1, sweeps + 1):
        walker.sweep(learning=(len(recent) + 4) ** -0.6)
        recent.append(np.r_[walker.state.shared, walker.state.effects[watched]])
        if done in ends and len(recent) > 3:
            walker.learn(np.array(recent)[len(recent) // 3 :, : -len(watched)])
            recent = []
        report(done)
    if len(recent) < _FEWEST_TO_JUDGE:
        return 1
    # A window opens with strong adaptation, whose wake in large data would pass for slow mixing.
    times = autocorrelation_times(recent[len(recent) // 3 :])
    slowest = max(times[: -len(watched)].max(), np.quantile(times[-len(watched) :], 0.9))
    return int(np.clip(np.ceil(slowest / _AUTOCORRELATION), 1, _MOST_THINNING))


def _variables(
    walker: Walker, shared: Floats, effects: NDArray, rng: np.random.Generator
) -> dict[str, NDArray]:
    density, variables = walker.density, {}
    if density.model.sightings is not None:
        seeds = rng.integers(2**48, size=len(shared)).astype(float)
        taken = luck(density, shared, effects, seeds, rng)
        variables = {"luck": taken, "weights_seed": seeds}
        shared[:, density.linear] -= taken[:, density.linear]
        effects -= taken[:, density.linear.stop :]
    names = density.model.effect_names
    variables |= zip(names, np.split(effects, len(names), axis=1), strict=True)
    return density.prior.named(shared) | variables


def sample(model: Model, sampling: Settings, number: int, say: Say) -> Chain:
    rng, began = stream(sampling["seed"], "chain", number), time.process_time()
    seed, warmup, draws = int(rng.integers(1, 2**31)), sampling["warmup"], sampling["draws"]
    report = progress(say, warmup)
    with np.errstate(all="ignore"):
        walker = Walker(_strengths(model), rng)
        walker.approach()
        needed = _warm_up(walker, warmup, lambda done: report(done, warmup + draws))
        thin = sampling.get("thin") or needed
        shared, density = np.empty((draws, len(walker.state.shared))), np.empty(draws)
        effects = np.empty((draws, len(walker.strides)), compact(walker.strides[None]).dtype)
        for draw in range(draws):
            for _ in range(thin):
                walker.sweep()
            state = walker.state
            shared[draw], effects[draw], density[draw] = (
                state.shared,
                state.effects,
                state.log_density,
            )
            report(warmup + draw + 1, warmup + draws)
    facts = {
        "seed": seed,
        "engine": "numba",
        "engine_version": numba.__version__,
        "thin": thin,
        "sampler_cpu_seconds": round(time.process_time() - began, 2),
    }
    return Chain(_variables(walker, shared, effects, rng), {"lp": density}, facts)


def findings(
    statistics: dict[str, NDArray], chains: list[dict[str, Any]], sampling: Settings
) -> SamplerFindings:
    return SamplerFindings()


def method(model: Model) -> Method:
    return Method(
        "pairs" if likelihood_of(_strengths(model)).complete else "grid",
        "// No Stan program was run: strengths have a sampler of their own.\n",
    )
