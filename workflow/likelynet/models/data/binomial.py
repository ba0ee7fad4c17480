"""Successes in trials, with a rate for each edge type."""

from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.data.pairs.design import PairDesign
from likelynet.data.pairs.entries import Effort
from likelynet.models.components import DataModel, NetworkModel
from likelynet.models.guess import Guess
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.stan.source import Source, beside

PROBABILITY = (0, 1)


class Binomial(DataModel):
    description = "binomial successes in trials, with a rate for each edge type"
    effort: Effort = "trials"
    stan_file = "binomial"

    def __init__(self, design: PairDesign, settings: Settings, network: NetworkModel) -> None:
        super().__init__(design, settings, network)
        stated = design.stated
        if (too_many := (stated.count > stated.effort).any(1)).any():
            row = too_many.argmax()
            raise UserError(
                f"`data: {settings['data']}` counts successes in trials, but "
                f"{design.names(stated.source[row], stated.target[row])} have a count of "
                f"{stated.count[row].max():.0f} from {stated.effort[row].max():.0f} trial(s). Give "
                "the dataset `trials` (a column or a number), or `binarize` it."
            )
        if design.data.exposure is not None:
            self.notes.append("This model counts trials, and does not use the dataset's exposure.")
        self._check_repetition(total(stated.effort).max(initial=0))

    def _check_repetition(self, most_trials: float) -> None:
        informed = any(self.settings.get(k) for k in ("priors", "bounds", "fixed", "prior_only"))
        if most_trials == 1 and not informed:
            raise UserError(
                f"`data: {self.settings['data']}` has one yes-or-no measurement of each pair, "
                "which cannot tell an error from a tie. It needs repeated `trials`, reports from "
                "both ends, or error rates known from elsewhere (`priors` or `fixed`)."
            )
        if most_trials <= 2 and not self.by_reporter:
            self.notes.append(
                "No pair has more than two trials. That is too few to settle both error rates and "
                "the density, so the results lean on the priors."
            )

    def parameters(self) -> list[Parameter]:
        labels = None if self.copies or self.types == 2 else tuple(map(str, range(1, self.types)))
        return [
            Parameter("beta", domain=PROBABILITY, ordered=not self.copies),
            Parameter("alpha", labels, "tie_type", PROBABILITY, ordered=not self.copies),
        ]

    def stan(self) -> Source:
        if self.copies:
            return beside(__file__, "chance_by_copy", self.stan_file)
        chances = "[beta, alpha]'" if self.types == 2 else "append_row(beta, alpha)"
        source = Source().add("model", f"vector[T] type_chance = {chances};")
        return source + beside(__file__, "chance_by_type", self.stan_file)

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        one_rate = self.copies or self.types == 2
        return {"beta": guess.rates[0], "alpha": guess.rates[1] if one_rate else guess.rates[1:]}

    def log_miss(self, theta: Theta) -> Floats:
        """The log probability that one trial fails: [types], or [types, reporters]."""
        off, on = np.log1p(-theta["beta"]), np.log1p(-theta["alpha"])
        if self.copies:
            return off + np.multiply.outer(np.arange(self.types), on)
        return np.stack([off, on]) if self.types == 2 else np.r_[off, on]

    def by_slot(self, values: Floats, pairs: PairBatch) -> Floats:
        """Values shaped as `log_miss`, spread to fit [types, pairs, slots]."""
        return values[:, None, None]

    def log_constant(self, pairs: PairBatch) -> Floats:
        return pairs.log_choose

    def mean(self, theta: Theta, pairs: PairBatch) -> Floats:
        return self.by_slot(-np.expm1(self.log_miss(theta)), pairs) * pairs.effort

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        miss = self.log_miss(theta)
        log_odds = np.log(-np.expm1(miss)) - miss
        result = pairs.count * self.by_slot(log_odds, pairs)
        result += pairs.effort * self.by_slot(miss, pairs)
        result += pairs.log_choose
        return result

    def chances(
        self, theta: Theta, pairs: PairBatch, types: Ints, rng: np.random.Generator
    ) -> Floats:
        """The chance of success in each slot of pairs of the given types."""
        return -np.expm1(self.log_miss(theta))[types, None]

    def simulate(
        self, theta: Theta, pairs: PairBatch, types: Ints, rng: np.random.Generator
    ) -> Ints:
        chances = self.chances(theta, pairs, types, rng)
        if pairs.effort.max(initial=0) <= 1:  # many times faster than NumPy's binomial
            return (rng.random(pairs.effort.shape) < chances * pairs.effort).astype(np.int64)
        return rng.binomial(pairs.effort.astype(np.int64), chances)


MODEL = Binomial
