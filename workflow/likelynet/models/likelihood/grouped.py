"""The likelihood as a weighted sum over classes of pairs that the model cannot tell apart."""

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.data.pairs.batch import total
from likelynet.models.likelihood.base import PairLikelihood, Rates
from likelynet.models.parameters.draws import Draws
from likelynet.models.parameters.parameter import Theta

#: A Poisson process of this rate misses less often than a double can tell from never.
CERTAIN = 40.0


def hazard(probability: Floats) -> Floats:
    """The rate of a Poisson process that hits at least once with this probability."""
    with np.errstate(divide="ignore"):
        return np.minimum(-np.log1p(-np.minimum(probability, 1)), CERTAIN)


class GroupedLikelihood(PairLikelihood):
    """The silent pairs of a cell are all alike. With no cells, this is the sum over all pairs."""

    name = "pairs"

    def silent_measurements(self) -> float:
        return float(self.split.remaining @ total(self.split.cells.examples.effort > 0))

    def _tie_probability(self, theta: Theta) -> Floats:
        return self.model.type_probabilities(theta, self.split.cells.examples)[1:].sum(0)

    def tie_rates(self, theta: Theta) -> Rates:
        return hazard(self._tie_probability(theta)), None, None

    def false_report_rates(self, theta: Theta) -> list[Rates]:
        log_zero = total(self.model.data.log_probability(theta, self.split.cells.examples)[0])
        return [(np.clip(-log_zero, 0, CERTAIN), None, None)]

    def expected_ties(self, thetas: Draws) -> tuple[Floats, Floats, Floats]:
        split = self.split
        per_draw, summed = [], np.zeros(len(split.cells))
        for theta in thetas:
            probability = self._tie_probability(theta) if len(summed) else summed
            per_draw.append(split.remaining @ probability)
            summed += probability
        none = np.zeros(len(split.explicit))
        return np.array(per_draw), *split.node_totals(none, summed / len(per_draw))

    def candidates(self, thetas: Draws, least: float, limit: int) -> Ints | None:
        mean = sum(map(self._tie_probability, thetas)) / len(thetas)
        cells = self.split.cells.take((mean > least) & (self.split.remaining > 0))
        return cells.keys() if cells.size.sum() <= limit else None
