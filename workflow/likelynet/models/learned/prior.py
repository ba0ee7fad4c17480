"""The log odds of a tie under the learned prior, given the other ties."""

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.data.pairs.batch import PairBatch
from likelynet.models.learned import sweep
from likelynet.models.learned.groups import Groups, seen_graph
from likelynet.models.learned.walks import Walks
from likelynet.models.model import Model
from likelynet.models.network.learned import Learned
from likelynet.models.parameters.parameter import Theta

_COLUMNS = {
    "degree": [sweep.SENDER, sweep.RECEIVER],
    "out_degree": [sweep.SENDER],
    "row_degree": [sweep.SENDER],
    "in_degree": [sweep.RECEIVER],
    "column_degree": [sweep.RECEIVER],
    "few_ties": [sweep.FEW_TIES],
    "degree_gap": [sweep.DEGREE_GAP],
    "clustering": [sweep.CLUSTERING],
    "triangles": [sweep.TRIANGLES],
    "first_partner": [sweep.FIRST_PARTNER],
    "more_partners": [sweep.MORE_PARTNERS],
    "reciprocity": [sweep.RECIPROCITY],
}


class TiePrior:
    def __init__(self, model: Model) -> None:
        assert isinstance(model.network, Learned)
        self.design, self.network = model.design, model.network
        self.groups, self.walks = Groups(model.design), Walks(model.design)
        #: The data say nothing of degrees above their greatest, so the effects stop rising there.
        self.hub = float(np.diff(seen_graph(model.design)[0]).max())
        #: [the sweep's columns, the dependent terms]: which of them add up to each term.
        self.columns = np.zeros((sweep.COLUMNS, len(self.network.dependent)))
        for place, term in enumerate(self.network.dependent):
            self.columns[_COLUMNS[term], place] = 1

    def fixed_features(self, pairs: PairBatch) -> Floats:
        """[terms, pairs]: the intercept's ones, then the terms that do not depend on other ties."""
        groups = self.groups.score(pairs.source, pairs.target)
        walks = self.walks.score(pairs.source, pairs.target)
        return np.array(
            [np.ones(len(pairs)), groups, walks, *self.network.covariates.features(pairs)]
        )

    def fixed_weights(self, theta: Theta) -> Floats:
        return np.append(theta["intercept"], theta["effect"][len(self.network.dependent) :])

    def weights(self, theta: Theta) -> Floats:
        """Of the sweep's columns."""
        return self.columns @ theta["effect"][: len(self.network.dependent)]

    def sweep(
        self,
        theta: Theta,
        ties: Ints,
        keys: Ints,
        thresholds: Floats | None = None,
        **limits: float,
    ) -> sweep.Swept:
        design, weights = self.design, self.weights(theta)
        return sweep.sweep(
            design.size, design.directed, ties, keys, weights, thresholds, hub=self.hub, **limits
        )

    def log_odds(self, theta: Theta, ties: Ints, pairs: PairBatch) -> Floats:
        """For each pair, given the other `ties`. Minus infinity where it is impossible."""
        keys = self.design.keys(pairs.source, pairs.target)
        odds = self.fixed_weights(theta) @ self.fixed_features(pairs)
        odds[pairs.possible] += self.sweep(theta, ties, keys[pairs.possible]).log_odds
        return np.where(pairs.possible, odds, -np.inf)


def prior_of(model: Model) -> TiePrior:
    return model.once(TiePrior)
