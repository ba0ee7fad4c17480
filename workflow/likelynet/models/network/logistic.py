"""The log odds of a tie are linear in covariates of the pair."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.data.pairs.batch import PairBatch
from likelynet.data.pairs.design import PairDesign
from likelynet.models.attributes import UNKNOWN, levels, numbers
from likelynet.models.components import NetworkModel, logit, two_types
from likelynet.models.guess import Guess
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.stan.source import Source, beside


def _terms(settings: Settings) -> list[tuple[str, str]]:
    terms = []
    for text in settings.get("covariates", []):
        match = re.fullmatch(r"\s*(same|difference|pair)\s*\(\s*(.+?)\s*\)\s*", text)
        if not match:
            raise UserError(
                f"covariates: '{text}' must be same(ATTRIBUTE), difference(ATTRIBUTE) or "
                "pair(COLUMN)."
            )
        terms.append((match[1], match[2]))
    return list(dict.fromkeys(terms))


class Logistic(NetworkModel):
    keys = ("covariates",)

    @classmethod
    def check(cls, settings: Settings) -> None:
        if not _terms(settings):
            raise UserError("`network: logistic` needs `covariates`, such as [same(grade)].")

    @classmethod
    def pair_columns(cls, settings: Settings) -> list[str]:
        return [name for form, name in _terms(settings) if form == "pair"]

    def __init__(self, design: PairDesign, settings: Settings, refinement: int = 0) -> None:
        super().__init__(design, settings)
        self.columns: dict[str, Callable[[PairBatch], np.ndarray]] = {}
        #: The spread of each column, which scales the default prior of its effect.
        self.scales: dict[str, float] = {}
        self._traits: list[np.ndarray] = []
        for form, name in _terms(settings):
            if form == "pair":
                self._add_pair_column(name)
            else:
                self._add_attribute(form, name)
        self.description = f"a logistic regression on {', '.join(self.columns)}"

    def _add(self, term: str, column: Callable[[PairBatch], np.ndarray], scale: float = 1) -> None:
        self.columns[term], self.scales[term] = column, scale

    def _add_pair_column(self, name: str) -> None:
        design, index = self.design, self.pair_columns(self.settings).index(name)
        stated = design.stated.take(design.stated.possible)
        values = stated.covariates[:, index]
        weights = np.ones(len(values))
        lacking = int(np.isnan(values).sum())
        if len(stated) < design.possible_count:
            default = design.data.pair_default
            lacking += design.possible_count - len(stated) if default is None else 0
            values = np.append(values, default or 0)
            weights = np.append(weights, design.possible_count - len(stated))
        if lacking:
            raise UserError(
                f"covariates: {lacking} possible pairs have no '{name}'. Give each a value, set "
                "the dataset's `pair_default`, or mark them as impossible."
            )
        if not values.std():
            raise UserError(f"covariates: '{name}' is the same for every pair.")
        spread = float(np.sqrt(np.cov(values, aweights=weights, ddof=0)))
        scale = 1 if set(np.unique(values)) <= {0, 1} else spread
        self._add(f"pair({name})", lambda pairs: np.nan_to_num(pairs.covariates[:, index]), scale)

    def _add_attribute(self, form: str, name: str) -> None:
        data = self.design.data
        names, codes = levels(data.attribute(name))
        known = np.array([bool(value) for value in names])[codes]
        if len([value for value in names if value]) < 2:
            raise UserError(f"covariates: '{name}' is the same for every node.")
        self._traits.append(codes)

        def both_known(pairs: PairBatch) -> np.ndarray:
            return known[pairs.source] & known[pairs.target]

        if form == "same":
            self._add(
                f"same({name})", lambda p: both_known(p) & (codes[p.source] == codes[p.target])
            )
        else:
            values = np.nan_to_num(numbers(data, name))
            self._add(
                f"difference({name})",
                lambda p: both_known(p) * np.abs(values[p.source] - values[p.target]),
                values[known].std(),
            )
        if not known.all() and f"{UNKNOWN}({name})" not in self.columns:
            self._add(f"{UNKNOWN}({name})", lambda pairs: ~both_known(pairs))
            self.notes.append(
                f"{(~known).sum()} nodes have no '{name}'. Their pairs have an effect of their "
                f"own, {UNKNOWN}({name})."
            )

    def parameters(self) -> list[Parameter]:
        priors = tuple(f"normal(0, {2.5 / scale:.3g})" for scale in self.scales.values())
        return [
            Parameter("intercept", prior="normal(0, 10)"),
            Parameter("effect", tuple(self.columns), "term", prior=priors),
        ]

    def traits(self) -> list[np.ndarray]:
        return self._traits

    def features(self, pairs: PairBatch) -> list[np.ndarray]:
        return [column(pairs) for column in self.columns.values()]

    def stan(self) -> Source:
        return beside(__file__, "logistic")

    def stan_data(self, pairs: PairBatch) -> dict[str, Any]:
        features = np.array(self.features(pairs), float).T
        return {"tie_terms": len(self.columns), "tie_features": features}

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        effect = rng.normal(0, 0.2, len(self.scales)) / list(self.scales.values())
        typical = np.average(self.features(guess.pairs), axis=1, weights=guess.weight)
        return {"intercept": logit(guess.shares[1]) - effect @ typical, "effect": effect}

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        return two_types(
            theta["intercept"] + theta["effect"] @ np.array(self.features(pairs), float)
        )


MODEL = Logistic
