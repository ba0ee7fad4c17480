"""A whole Stan program that takes `n` and `X`, and generates the edge probabilities `Q`."""

from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.batch import PairBatch
from likelynet.data.pairs.design import PairDesign
from likelynet.data.symmetry import asymmetry
from likelynet.models.components import DataModel, NetworkModel
from likelynet.models.guess import Guess
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.models.user.declarations import (
    declared_data,
    declared_parameters,
    refuse_unused_data,
    user_source,
)
from likelynet.stan.source import Source

MAX_NODES = 250
NO_DATA_MODEL = (
    "A whole Stan program does not say how to simulate measurements. Predictive checks need the "
    "other form: a data model and a network model, built in or in your own Stan files."
)


class GeneratedTies(NetworkModel):
    """The program's Q stands in for the network model, and nothing is left for the data to add."""

    by_node = many_types = True

    def __init__(self, design: PairDesign, settings: Settings, refinement: int = 0) -> None:
        super().__init__(design, settings)
        self.path, self.source = settings["stan"], user_source(settings, "stan")
        self.description = f"The model is the Stan program {self.path}."
        given = settings.get("stan_data", {})
        refuse_unused_data(given, [self.source])
        if supplied := {"n", "X"} & set(given):
            raise UserError(f"stan_data.{supplied.pop()}: this comes from the dataset.")
        self.data = declared_data(self, self.source, self.path, supplied=("n", "X", "T"))
        declared = self.source.variables("transformed parameters", "generated quantities")
        sizes = next((variable.sizes for variable in declared if variable.name == "Q"), ())
        inputs = {variable.name for variable in self.source.variables("data")}
        if sizes[:2] != ("n", "n") or len(sizes) > 3 or not {"n", "X"} <= inputs:
            raise UserError(
                f"{self.path} must take `int n` and `array[n, n] int X`, and generate `Q` as "
                "[n, n] or [n, n, T]."
            )
        last = sizes[2] if sizes[2:] else "2"
        self.types = int(last if last.isdigit() else given.get(last, self.types))
        self.X = self._matrix()

    def _matrix(self) -> Ints:
        design = self.design
        if design.size > MAX_NODES:
            raise UserError(
                f"{self.path} saves Q for every pair and draw, which for {design.size:,} nodes "
                f"takes {design.size**2 * 4000 * 8 / 1e9:,.1f} GB at 4000 draws. The limit is "
                f"{MAX_NODES} nodes: give a data model and a network model instead."
            )
        pairs = design.pairs(*design.ends_within(np.zeros(design.size, np.int64)))
        if (
            design.data.rows is not None
            or design.data.reporter is not None
            or not pairs.effort.all()
        ):
            raise UserError(
                f"{self.path} takes one square matrix X, which cannot hold this dataset: it has "
                "unobserved or impossible pairs, two sides, or several reporters. Give a data "
                "model and a network model instead."
            )
        if design.data.trials is not None or design.data.exposure is not None:
            self.notes.append(f"{self.path} is given the counts, and no trials or exposure.")
        matrix = np.zeros((design.size, design.size), np.int64)
        if not design.directed:
            matrix[pairs.target, pairs.source] = pairs.count[:, -1]
        matrix[pairs.source, pairs.target] = pairs.count[:, 0]
        if not design.directed and (matrix != matrix.T).any():
            self.notes.append(
                f"X is not symmetric, and {self.path} must read both of its triangles. If it "
                "reads one, set the dataset's `combine`."
            )
        return matrix

    def parameters(self) -> list[Parameter]:
        return [
            *declared_parameters(self, self.source),
            Parameter("Q", in_file=True, checked=False),
        ]

    def stan(self) -> Source:
        return self.source

    def stan_data(self, pairs: PairBatch) -> dict[str, Any]:
        return self.data | {"X": self.X}

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        return {}

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        values = theta["Q"][pairs.source, pairs.target]
        if not self.design.directed:
            # A program may fill one triangle, and leave the other undefined or zero.
            values = np.fmax(values, theta["Q"][pairs.target, pairs.source])
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.log([1 - values, values] if values.ndim == 1 else values.T)

    def verify(self, theta: Theta, pairs: PairBatch) -> None:
        probabilities = np.exp(self.log_probability(theta, pairs))
        if len(probabilities) != self.types:
            raise UserError(
                f"{self.path} has {len(probabilities)} types: set `edge_types` to that."
            )
        ahead, back = theta["Q"][pairs.source, pairs.target], theta["Q"][pairs.target, pairs.source]
        if not self.design.directed and (np.minimum(ahead, back) * abs(ahead - back) > 1e-5).any():
            raise UserError(f"{self.path} generates a Q that is not symmetric. Set `directed`.")
        if not (sound := np.isclose(probabilities.sum(0), 1, atol=1e-4)).all():
            ends = self.design.names(pairs.source[sound.argmin()], pairs.target[sound.argmin()])
            raise UserError(f"{self.path}: the Q of {ends} is undefined, or is no probability.")


class NoDataModel(DataModel):
    @classmethod
    def arrange(cls, data: Measurements, settings: Settings, columns: Sequence[str]) -> PairDesign:
        as_they_are = data.combine is None and asymmetry(data) is not None
        return PairDesign(data, settings["directed"], "exposure", as_they_are)

    def parameters(self) -> list[Parameter]:
        return []

    def stan(self) -> Source:
        return Source()

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        return {}

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        return np.zeros((self.types, *pairs.count.shape))

    def mean(self, theta: Theta, pairs: PairBatch) -> Floats:
        return np.full((self.types, *pairs.count.shape), np.nan)

    def simulate(
        self, theta: Theta, pairs: PairBatch, types: Ints, rng: np.random.Generator
    ) -> NoReturn:
        raise UserError(NO_DATA_MODEL)
