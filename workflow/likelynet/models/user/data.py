"""A data model from the user's Stan file."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.batch import PairBatch
from likelynet.data.pairs.design import PairDesign
from likelynet.models.components import DataModel, NetworkModel
from likelynet.models.guess import Guess
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.models.user.declarations import user_source
from likelynet.models.user.functions import UserFunctions, for_each_type, signature
from likelynet.stan.source import Source

PROBABILITY, MEAN, SIMULATE = FUNCTIONS = [
    "measurement_lpmf",
    "measurement_mean",
    "measurement_rng",
]
#: Each argument that differs by measurement: its Stan type, and its array in the program.
VARYING = {
    "x": ("int", "own_x"),
    "trials": ("int", "own_trials"),
    "exposure": ("real", "effort"),
    "i": ("int", "own_i"),
    "j": ("int", "own_j"),
    "reporter": ("int", "own_reporter"),
}
_LARGEST_COUNT_VERIFIED = 20_000


class UserData(DataModel):
    @classmethod
    def arrange(cls, data: Measurements, settings: Settings, columns: Sequence[str]) -> PairDesign:
        arguments = signature(user_source(settings, "data"), PROBABILITY, settings["data"])
        names = [name for _, name in arguments]
        if names[:1] != ["x"] or {"trials", "exposure"} <= set(names):
            raise UserError(
                f"{settings['data']}: {PROBABILITY} takes `int x` first, and one of `trials` and "
                "`exposure` at most."
            )
        effort: Any = "trials" if "trials" in names else "exposure"
        return PairDesign(data, settings["directed"], effort, "reporter" in names, columns)

    def __init__(self, design: PairDesign, settings: Settings, network: NetworkModel) -> None:
        super().__init__(design, settings, network)
        kinds = {"k": "int"} | {name: kind for name, (kind, _) in VARYING.items()}
        self.file = UserFunctions(self, "data", FUNCTIONS, kinds)
        self.file.constants["T"] = self.types
        self.description = f"described in {self.file.path}"
        self.by_node = self.file.takes("i", "j", "reporter")
        declared = self.file.source.variables("parameters", "transformed parameters")
        if self.copies and any("T" in variable.sizes for variable in declared):
            raise UserError(
                f"{self.file.path} has a parameter for each edge type, and `network: multigraph` "
                "has no last type. Write the model in terms of k - 1, the number of parallel edges."
            )
        effort = design.data.trials if design.data.exposure is None else design.data.exposure
        self.ignores_effort = not self.file.takes(design.entries.kind)
        if effort is not None and self.ignores_effort:
            self.notes.append(f"{self.file.path} does not use the dataset's trials or exposure.")

    def parameters(self) -> list[Parameter]:
        return self.file.parameters

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        return {}

    def stan(self) -> Source:
        source = Source()
        for name, (kind, array) in VARYING.items():
            if self.file.takes(name) and array != "effort":
                source.add("data", f"array[M] {kind} {array};")
        call = self.file.call(PROBABILITY, {n: f"{array}[m]" for n, (_, array) in VARYING.items()})
        loop = for_each_type("M", f"log_mu[k, m] = effort[m] > 0 ? {call} : 0;")
        return source + self.file.source + Source().add("model", loop)

    @staticmethod
    def _columns(pairs: PairBatch) -> dict[str, np.ndarray]:
        """Each varying argument as [pairs, slots]."""
        shape = pairs.count.shape
        return {
            "x": pairs.count,
            "trials": pairs.effort,
            "exposure": pairs.effort,
            "i": np.broadcast_to(pairs.source[:, None] + 1, shape),
            "j": np.broadcast_to(pairs.target[:, None] + 1, shape),
            "reporter": pairs.reporter + 1,
        }

    def stan_data(self, pairs: PairBatch) -> dict[str, Any]:
        columns = self._columns(pairs).items()
        return self.file.data | {f"own_{name}": v.T.ravel().astype(int) for name, v in columns}

    def _for_each_type(self, function: str, theta: Theta, pairs: PairBatch) -> Floats:
        made = pairs.effort > 0
        columns = {name: np.tile(v[made], self.types) for name, v in self._columns(pairs).items()}
        columns["k"] = np.repeat(np.arange(self.types) + 1, made.sum())
        result = np.zeros((self.types, *made.shape))
        result[:, made] = self.file.evaluate(function, theta, columns).reshape(self.types, -1)
        return result

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        return self._for_each_type(PROBABILITY, theta, pairs)

    def mean(self, theta: Theta, pairs: PairBatch) -> Floats:
        return self._for_each_type(MEAN, theta, pairs)

    def simulate(
        self, theta: Theta, pairs: PairBatch, types: Ints, rng: np.random.Generator
    ) -> Ints:
        made = pairs.effort > 0
        columns = self._columns(pairs) | {"k": np.broadcast_to(types[:, None] + 1, made.shape)}
        counts = np.zeros(made.shape, np.int64)
        counts[made] = self.file.draw(
            SIMULATE, theta, {n: v[made] for n, v in columns.items()}, rng
        )
        return counts

    def verify(self, theta: Theta, pairs: PairBatch) -> None:
        """Hold the three functions against each other, on the measurement with the most effort."""
        slot = np.unravel_index(pairs.effort.argmax(), pairs.effort.shape)
        one = {name: values[slot] for name, values in self._columns(pairs).items()}
        for k in range(1, min(self.types, 3) + 1) if pairs.effort.any() else ():
            if (fault := self._contradiction(theta, one | {"k": k})) is not None:
                raise UserError(f"{self.file.path}: for k = {k}, {fault}.")

    def _contradiction(self, theta: Theta, one: dict[str, Any]) -> str | None:
        def repeated(times: int) -> dict[str, np.ndarray]:
            return {name: np.full(times, value) for name, value in one.items()}

        mean = self.file.evaluate(MEAN, theta, repeated(1))[0]
        # By Markov's inequality, 20 means hold 95% of any distribution.
        last = one["trials"] if self.file.takes("trials") else 20 * abs(mean) + 200
        if not last <= _LARGEST_COUNT_VERIFIED:
            return None
        counts = np.arange(int(last) + 1)
        mass = np.exp(self.file.evaluate(PROBABILITY, theta, repeated(len(counts)) | {"x": counts}))
        if not 0.94 < mass.sum() < 1.001:
            return f"the probabilities of {PROBABILITY} add up to {mass.sum():.4g}, not 1"
        if mass.sum() > 1 - 1e-9 and abs(mass @ counts - mean) > 0.01 * mean + 1e-5:
            return f"{MEAN} gives {mean:.4g}, but the mean of {PROBABILITY} is {mass @ counts:.4g}"
        drawn = np.sort(self.file.draw(SIMULATE, theta, repeated(2000), np.random.default_rng(0)))
        # A true sampler strays this far once in ten million times.
        if np.abs(np.searchsorted(drawn, counts, "right") / 2000 - mass.cumsum()).max() > 0.065:
            return f"the draws of {SIMULATE} do not follow {PROBABILITY}"
        return None


MODEL = UserData
