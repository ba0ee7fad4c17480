"""A prior that learns how much degrees, shared partners and groups matter to a tie."""

from typing import Any

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.data.pairs.batch import PairBatch
from likelynet.data.pairs.design import PairDesign
from likelynet.models.catalogue import is_file
from likelynet.models.components import NetworkModel, logit
from likelynet.models.guess import Guess
from likelynet.models.network.logistic import Logistic
from likelynet.models.parameters.parameter import Parameter, Theta

#: Statistics of each sampled network, on which the chains must agree as on parameters.
STATISTICS = ("network_ties", "network_triangles", "network_degree_sd")
#: The kind of each term but for covariates.
KINDS = {
    **dict.fromkeys(
        ("degree", "out_degree", "in_degree", "row_degree", "column_degree"), "degrees"
    ),
    **dict.fromkeys(("few_ties", "degree_gap"), "degrees"),
    **dict.fromkeys(("clustering", "triangles", "walks"), "shared partners"),
    **dict.fromkeys(("first_partner", "more_partners"), "shared partners"),
    "groups": "groups",
    "reciprocity": "reciprocity",
}
#: The standard deviation of each effect's default prior.
_SCALES = {"degree_gap": 0.5, "reciprocity": 3}


class Learned(NetworkModel):
    keys = ("covariates",)
    independent_pairs = False

    @classmethod
    def check(cls, settings: Settings) -> None:
        if is_file(settings["data"]):
            raise UserError(
                "`network: learned` has a sampler of its own, which cannot run your Stan file. "
                "Use a built-in data model, or another network model."
            )
        if settings["prior_only"]:
            raise UserError(
                "`network: learned` takes its groups and effects from the data, so it has no "
                "`prior_only` run. To see what the data model's priors imply, use `random_graph`."
            )
        if settings.get("covariates"):
            Logistic.check(settings)

    @classmethod
    def pair_columns(cls, settings: Settings) -> list[str]:
        return Logistic.pair_columns(settings)

    def __init__(self, design: PairDesign, settings: Settings, refinement: int = 0) -> None:
        super().__init__(design, settings)
        self.covariates = Logistic(design, settings)
        self.notes += self.covariates.notes
        closure = ["first_partner", "more_partners", "clustering", "triangles"]
        if design.data.rows is not None:
            degrees, closure = ["row_degree", "column_degree"], []
        else:
            degrees = ["out_degree", "in_degree"] if design.directed else ["degree"]
        #: The terms that depend on the other ties, then those that do not.
        self.dependent = [*degrees, "few_ties", "degree_gap", *closure]
        self.dependent += ["reciprocity"] * design.directed
        self.terms = (*self.dependent, "groups", "walks", *self.covariates.columns)
        learns = ["degrees", "shared partners", "groups", *["reciprocity"] * design.directed]
        *most, last = *learns, *self.covariates.columns
        self.description = (
            f"an exponential-family random graph that learns the effects of {', '.join(most)} "
            f"and {last}"
        )

    def parameters(self) -> list[Parameter]:
        scales = _SCALES | {term: 2.5 / scale for term, scale in self.covariates.scales.items()}
        priors = tuple(f"normal(0, {scales.get(term, 1):.3g})" for term in self.terms)
        return [
            Parameter("intercept", prior="normal(0, 10)"),
            Parameter("effect", self.terms, "term", prior=priors),
            *(Parameter(name, in_file=True) for name in STATISTICS),
        ]

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        return {"intercept": logit(guess.shares[1]), "effect": np.zeros(len(self.terms))}

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        raise UserError(
            "Under `network: learned` a tie depends on the other ties, so a pair has no "
            "probability from the parameters alone."
        )


MODEL = Learned
