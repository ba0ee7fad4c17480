"""What an engine is given, and what it gives back."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from likelynet.core.arrays import Floats

#: Stan's sampler columns under the names that ArviZ gives them.
SAMPLER_STATISTICS = {
    "lp__": "lp",
    "accept_stat__": "acceptance_rate",
    "stepsize__": "step_size",
    "treedepth__": "tree_depth",
    "n_leapfrog__": "n_steps",
    "divergent__": "diverging",
    "energy__": "energy",
}


class EngineError(RuntimeError):
    """Stan refused or failed. The text is Stan's own, with the line of the program."""


@dataclass(frozen=True)
class ChainRequest:
    program: str
    data: Mapping[str, Any]
    seed: int
    warmup: int
    draws: int
    adapt_delta: float
    max_depth: int
    #: Every parameter's starting value, as declared. None: Stan's random start.
    start: Mapping[str, Any] | None = None
    #: The diagonal from which adaptation starts, over the unconstrained parameters.
    inverse_metric: Floats | None = None
    #: An engine may leave other variables out of its answer. None: all are wanted.
    wanted: Collection[str] | None = None


@dataclass(frozen=True)
class ChainDraws:
    #: Each variable as [draws, *its declared shape].
    variables: dict[str, Floats]
    #: The values of SAMPLER_STATISTICS, each as [draws].
    statistics: dict[str, Floats]


#: Called now and then with the iterations done and their total, warm-up included.
Progress = Callable[[int, int], None]


class Engine(Protocol):
    """A module of this package that turns a request into one chain."""

    def version(self) -> str: ...

    def sample(self, request: ChainRequest, progress: Progress) -> ChainDraws: ...
