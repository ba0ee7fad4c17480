"""The stanli engine: Stan, interpreted, with no compiler. No other module imports stanli."""

import io
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from functools import lru_cache
from typing import Any

import numpy as np
import stanli

from likelynet.core.arrays import Floats
from likelynet.stan.interface import (
    SAMPLER_STATISTICS,
    ChainDraws,
    ChainRequest,
    EngineError,
    Progress,
)


@contextmanager
def _stan_errors() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # These say which of the interpreter's paths runs a program, not that it is wrong.
            warnings.simplefilter("ignore", RuntimeWarning)
            yield
    except (RuntimeError, ValueError, OverflowError) as error:
        raise EngineError(str(error)) from error


class _ProgressLines(io.StringIO):
    """stanli reports progress only by printing it."""

    def __init__(self, progress: Progress) -> None:
        super().__init__()
        self.progress = progress

    def write(self, text: str) -> int:
        if match := re.search(r"Iteration:\s*(\d+) / (\d+)", text):
            self.progress(int(match[1]), int(match[2]))
        return len(text)


@lru_cache(maxsize=16)
def _compiled(program: str) -> str:
    return stanli.stan_to_mir(program)


def _model(program: str, data: Mapping[str, Any]) -> Any:
    return stanli.Model(mir=_compiled(program), data=dict(data))


def _variables(fit: Any) -> dict[str, Floats]:
    return {name: fit.draws(name)[0] for name in fit.variables}


def version() -> str:
    return stanli.__version__


def sample(request: ChainRequest, progress: Progress) -> ChainDraws:
    with _stan_errors(), redirect_stdout(_ProgressLines(progress)):
        model = _model(request.program, request.data)
        fit = model.sample(
            chains=1,
            seed=request.seed,
            warmup=request.warmup,
            samples=request.draws,
            delta=request.adapt_delta,
            max_depth=request.max_depth,
            inits=None if request.start is None else model.unconstrain(dict(request.start)),
            inv_metric=request.inverse_metric,
            refresh=10,
        )
    statistics = {name: fit[column] for column, name in SAMPLER_STATISTICS.items()}
    return ChainDraws(_variables(fit), statistics)


def check_syntax(program: str) -> None:
    with _stan_errors():
        _compiled(program)


def compile_function(program: str, name: str) -> Callable[[Mapping[str, Any]], Floats]:
    """A function of the program's functions block, to be called from Python."""
    with _stan_errors():
        function = stanli.Function(name, mir=_compiled(program))

    def call(arguments: Mapping[str, Any]) -> Floats:
        with _stan_errors():
            return function(arguments)

    return call


def _stand_still(model: Any, point: Floats, draws: int = 1, seed: int = 1) -> dict[str, Floats]:
    """Every variable at `point`. stanli writes them only as draws, so take steps of no length."""
    still = {"warmup": 0, "max_depth": 1, "step_size": 1e-200, "adapt_engaged": False}
    return _variables(
        model.sample(chains=1, seed=seed, samples=draws, inits=point, refresh=0, **still)
    )


def generate(program: str, data: Mapping[str, Any], name: str, draws: int, seed: int) -> Floats:
    """Draws of a generated quantity, from a program that has no parameters."""
    idle = "parameters { real unused; }\nmodel { unused ~ std_normal(); }\ngenerated quantities {"
    with _stan_errors():
        model = _model(program.replace("generated quantities {", idle), data)
        values = _stand_still(model, np.zeros(1), draws, seed)[name]
    if np.isnan(values).any():
        raise EngineError("a random draw was given an argument outside its range")
    return values


class Density:
    """A program's log density over its unconstrained parameters."""

    def __init__(self, program: str, data: Mapping[str, Any]) -> None:
        with _stan_errors():
            self._model = _model(program, data)
        self.size: int = self._model.n_unconstrained
        self.names = list(dict.fromkeys(n.partition("[")[0] for n in self._model.constrained_names))

    def with_gradient(self, point: Floats) -> tuple[float, Floats]:
        try:
            return self._model.log_prob_grad(point)
        except RuntimeError as error:
            raise EngineError(str(error)) from error

    def unconstrain(self, values: Mapping[str, Any]) -> Floats:
        with _stan_errors():
            return self._model.unconstrain({name: values[name] for name in self.names})

    def constrain(self, point: Floats) -> dict[str, Any]:
        with _stan_errors():
            return {name: draws[0] for name, draws in _stand_still(self._model, point).items()}

    def climb(self, point: Floats) -> tuple[float, Floats]:
        """The height and place of a mode near `point`."""
        with _stan_errors():
            mode = self._model.optimize(init=point, iter=500)
        return mode.lp, mode.unconstrained
