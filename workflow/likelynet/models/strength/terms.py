"""What may explain preferences: known groups, covariates and a pair's surroundings."""

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.core.settings import Settings
from likelynet.data.pairs.batch import PairBatch
from likelynet.data.pairs.design import PairDesign
from likelynet.models.network.blocks import Blocks
from likelynet.models.network.logistic import Logistic


class Terms:
    def __init__(self, design: PairDesign, settings: Settings) -> None:
        self.names: list[str] = []
        #: The spread of each term, which scales the default prior of its effect.
        self.scales: list[float] = []
        #: Nodes that agree in all of these have the same terms in their silent pairs.
        self.traits: list[np.ndarray] = []
        self.notes: list[str] = []
        #: The keys of the pairs that have terms of their own, whatever the data state of them.
        self.keys: Ints = np.zeros(0, np.int64)
        self.words: list[str] = []
        self._covariates = Logistic(design, settings) if settings.get("covariates") else None
        self._blocks = Blocks(design, settings) if "groups" in settings else None
        self._surroundings = None
        if covariates := self._covariates:
            self._add(covariates, list(covariates.columns), list(covariates.scales.values()))
            self.words += covariates.columns
        if blocks := self._blocks:
            names = blocks.parameters()[0].labels or ()
            self._add(blocks, [f"{settings['groups']}={name}" for name in names], [1] * len(names))
            self.words.append(f"the two nodes' {settings['groups']}")
        if settings["network"] == "learned":
            from likelynet.models.strength.surroundings import Surroundings

            self._surroundings = Surroundings(design)
            self.keys = self._surroundings.keys
            self.names += self._surroundings.names
            self.scales += [1] * len(self._surroundings.names)
            self.notes += self._surroundings.notes
            self.words.append("each pair's surroundings")

    def _add(self, model: Logistic | Blocks, names: list[str], scales: list[float]) -> None:
        self.names += names
        self.scales += scales
        self.traits += model.traits()
        self.notes += model.notes

    def features(self, pairs: PairBatch, silent: bool) -> Floats:
        """[pairs, terms]. `silent`: as if the pairs had no terms of their own."""
        columns = self._covariates.features(pairs) if self._covariates else []
        if blocks := self._blocks:
            block = blocks.features(pairs)[0]
            columns += [block == index for index in range(len(blocks.codes))]
        if self._surroundings:
            columns += list(self._surroundings.features(pairs).T * (not silent))
        return np.array(columns, float).reshape(len(columns), len(pairs)).T.copy()
