"""What a sampler must do. Each is a module, named in `models.recipe.sampler_module`."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from numpy.typing import NDArray

from likelynet.core.settings import Settings
from likelynet.inference.chain import Chain
from likelynet.models.model import Model
from likelynet.posterior.diagnostics import SamplerFindings

#: Tells the user how a chain is getting on.
Say = Callable[[str], None]


class Method(NamedTuple):
    #: The form of the likelihood, as summary.json names it.
    likelihood: str
    #: The text of model.stan. Where no Stan program is run, a comment that says so.
    program: str


class Sampler(Protocol):
    def check(self, model: Model) -> None:
        """Refuse now, with a UserError, what every chain would refuse."""

    def sample(self, model: Model, sampling: Settings, number: int, say: Say) -> Chain:
        """Chain `number`, counted from 1. Its draws depend on the seed and that number alone.

        Its facts need `seed`, `engine` and `engine_version`, and its statistics `lp`.
        """

    def findings(
        self, statistics: dict[str, NDArray], chains: list[dict[str, Any]], sampling: Settings
    ) -> SamplerFindings:
        """What only this sampler can see in its chains. R-hat and ESS are judged for all."""

    def method(self, model: Model) -> Method: ...
