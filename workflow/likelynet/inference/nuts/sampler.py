"""The sampler of models whose pairs are independent: their edge types are summed out."""

import os
from typing import Any

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Floats
from likelynet.core.randomness import stream
from likelynet.core.settings import Settings
from likelynet.inference.chain import Chain, compact, progress
from likelynet.inference.nuts.program import program_of
from likelynet.inference.nuts.tuning import default_delta, default_thinning
from likelynet.inference.sampler import Method, Say
from likelynet.models.likelihood.base import TOLERANCE
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.models.model import Model
from likelynet.models.parameters.draws import Draws
from likelynet.posterior.diagnostics import SamplerFindings
from likelynet.stan import choose_engine
from likelynet.stan.interface import ChainRequest, EngineError

MAX_REFINEMENT = 4
DEEPEST_SHARE = 0.01


def check(model: Model) -> None:
    likelihood_of(model)
    if model.recipe["files"]:
        from likelynet.stan.stanli import check_syntax

        program = program_of(model)
        try:
            check_syntax(program.text)
        except EngineError as error:
            raise program.explain(error) from error


def method(model: Model) -> Method:
    return Method(likelihood_of(model).name, program_of(model).text)


def _reported(model: Model, variables: dict[str, Floats], draws: int) -> dict[str, NDArray]:
    """The parameters under their own names. Stan does not write those that are fixed."""
    fixed = model.space.fixed_values()
    return {
        p.name: np.repeat([fixed[p.name]], draws, 0)
        if p.name in fixed
        else compact(variables[p.name])
        for p in model.parameters
        if p.reported and (p.name in variables or p.name in fixed)
    }


def _thinned(statistics: dict[str, Floats], thin: int) -> dict[str, NDArray]:
    """Every `thin`-th draw's statistics. A divergence between saved draws still counts."""
    saved: dict[str, Any] = {name: values[thin - 1 :: thin] for name, values in statistics.items()}
    counts = {name: saved[name].astype(np.int64) for name in ("tree_depth", "n_steps")}
    saved["diverging"] = statistics["diverging"].reshape(-1, thin).any(1)
    return saved | counts


def _cpu_seconds() -> float:
    """Of this process and its finished children, such as CmdStan."""
    return sum(os.times()[:4])


def _attempt(model: Model, sampling: Settings, number: int, say: Say) -> Chain:
    from likelynet.inference.nuts.starts import choose_start

    name, engine = choose_engine(sampling["engine"])
    rng = stream(sampling["seed"], "chain", number)
    seed, program = int(rng.integers(1, 2**31)), program_of(model)
    thin = sampling.get("thin") or default_thinning(model)
    delta = sampling.get("adapt_delta") or default_delta(model)
    try:
        start = choose_start(model, program, number, rng)
        request = ChainRequest(
            program.text,
            program.data,
            seed,
            sampling["warmup"],
            sampling["draws"] * thin,
            delta,
            sampling["max_depth"],
            start.values,
            start.inverse_metric,
            wanted={p.name for p in model.parameters if p.reported},
        )
        before = _cpu_seconds()
        result = engine.sample(request, progress(say, sampling["warmup"]))
        sampler_seconds = _cpu_seconds() - before
    except EngineError as error:
        raise program.explain(error) from error
    saved = {name: values[thin - 1 :: thin] for name, values in result.variables.items()}
    variables = _reported(model, saved, sampling["draws"])
    thetas = Draws(variables)
    likelihood_of(model).verify(thetas)
    facts = {
        "seed": seed,
        "engine": name,
        "engine_version": engine.version(),
        "adapt_delta": delta,
        "thin": thin,
        "sampler_cpu_seconds": round(sampler_seconds, 2),
        "refinement": model.refinement,
        "approximation_error": likelihood_of(model).approximation_error(thetas),
    }
    return Chain(variables, _thinned(result.statistics, thin), facts)


def sample(model: Model, sampling: Settings, number: int, say: Say) -> Chain:
    while True:
        chain = _attempt(model, sampling, number, say)
        error = chain.facts["approximation_error"]
        if error <= TOLERANCE or model.refinement == MAX_REFINEMENT:
            return chain
        say(f"a truncated sum left out {error:.1e}; fitting again with more terms")
        model = model.refined()


def findings(
    statistics: dict[str, NDArray], chains: list[dict[str, Any]], sampling: Settings
) -> SamplerFindings:
    divergences = int(statistics["diverging"].sum())
    deepest = float((statistics["tree_depth"] >= sampling["max_depth"]).mean())
    error = float(np.max([chain["approximation_error"] for chain in chains]))
    problems = []
    if divergences:
        problems.append(
            f"{divergences} transitions diverged, so part of the posterior may be missed. "
            "Set `adapt_delta: 0.99` under `sampling`, narrow the `priors`, or simplify the model."
        )
    if deepest > DEEPEST_SHARE:
        problems.append(
            f"{deepest:.0%} of the transitions reached the largest tree depth. "
            "Raise `max_depth` under `sampling`, or narrow the `priors`."
        )
    if not error <= TOLERANCE:
        problems.append(
            f"A truncated sum leaves out {error:.1e} of the log likelihood, "
            f"where {TOLERANCE:g} is allowed. Limit the density with `bounds`."
        )
    figures = {"divergences": divergences, "max_depth_share": deepest, "approximation_error": error}
    return SamplerFindings(problems, figures)
