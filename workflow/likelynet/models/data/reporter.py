"""Reports, with a true-positive and a false-positive rate for whoever makes them."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, Ints, sum_by
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.data.pairs.design import PairDesign
from likelynet.models.attributes import rate_terms
from likelynet.models.components import NetworkModel, inverse_logit, logit
from likelynet.models.data.binomial import PROBABILITY, Binomial
from likelynet.models.guess import Guess
from likelynet.models.parameters.coordinates import Probit, Softplus, Uncliffed
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.stan.source import Source, beside

RATES = ("alpha", "beta")
_MANY_TRIALS = 5


def _reporters(design: PairDesign) -> Ints:
    """Those who were asked anything and answered."""
    data = design.data
    asked = np.zeros(design.entries.people, bool)
    if not design.silence_observed:
        asked[design.stated.reporter[design.stated.effort > 0]] = True
    elif data.asked == "everyone":
        asked[:] = True
    else:
        asked[: data.size if data.asked == "ends" or data.rows is None else data.rows] = True
    return np.flatnonzero(asked if data.respondents is None else asked & data.respondents)


def _pooled(settings: Settings) -> bool:
    # The paper's flat priors would fix the mean rates, which the learned prior can estimate.
    return settings["pooling"] == "partial" or settings["network"] == "learned"


def _states_mutuality(settings: Settings) -> bool:
    return any("mutuality" in settings.get(key, {}) for key in ("fixed", "priors", "bounds"))


class Reporter(Binomial):
    description = "reports with a true-positive and a false-positive rate for each reporter"
    keys = ("pooling", "rate_covariates")
    by_node = by_reporter = True

    @classmethod
    def check(cls, settings: Settings) -> None:
        if settings["edge_types"] > 2:
            raise UserError(
                "`data: reporter` has a rate on a tie and a rate off it, so `edge_types` must be 2."
            )
        if settings["network"] != "learned" and _states_mutuality(settings):
            raise UserError("`mutuality` needs `network: learned`.")
        if settings.get("rate_covariates") and not _pooled(settings):
            raise UserError("`rate_covariates` needs `pooling: partial`.")

    def __init__(self, design: PairDesign, settings: Settings, network: NetworkModel) -> None:
        data = design.data
        if not data.ordered and data.reporter is None and data.rows is None:
            raise UserError(
                "`data: reporter` needs to know who made each report, and these measurements are "
                "symmetric. Name the `reporter` column, or use `data: binomial`."
            )
        super().__init__(design, settings, network)
        self.reporters = _reporters(design)
        #: Each person's place among the reporters. The others have no effort, so any will do.
        self.place = np.zeros(design.entries.people, np.int64)
        self.place[self.reporters] = np.arange(len(self.reporters))
        self.partial = _pooled(settings)
        self.terms, self.features = rate_terms(
            data, settings.get("rate_covariates", []), self.reporters
        )
        if self.partial:
            self.description += ", partially pooled"
        self.reports = self._by_reporter(design.stated.count)
        #: Whether the chance that a name is returned, whatever the truth, is a parameter.
        self.mutuality = not network.independent_pairs and self._has_mutuality()
        if cap := data.cap:
            self._check_lists()
            self.description += f", on lists of at most {cap} names"
            self.description += f" for each {data.cap_by}" if data.cap_by else ""

    def _check_lists(self) -> None:
        data = self.design.data
        by_others = (
            data.reporter is not None and (data.reporter != data.source)[data.count > 0].any()
        )
        if by_others or self.design.stated.effort.max() > 1 or data.unlisted_trials > 1:
            raise UserError(
                "`cap` needs one list from each respondent, of their own ties. These data have "
                "more reports than that: keep one survey with `where`, or set `cap` to 0."
            )

    def _has_mutuality(self) -> bool:
        data, stated = self.design.data, _states_mutuality(self.settings)
        if not data.ordered or self.design.stated.effort.max() > 1 or data.unlisted_trials > 1:
            if stated:
                raise UserError("`mutuality` needs yes-or-no reports that have a direction.")
            return False
        if data.reporter is None and not stated:
            self.notes.append(
                "One survey cannot tell a name that is returned out of courtesy from a real tie, "
                "so returned names are taken as independent reports. If you know what share of "
                "names is returned whatever the truth, state it, as in `fixed: {mutuality: 0.1}`."
            )
        return stated or data.reporter is not None

    def _by_reporter(self, values: Floats) -> Floats:
        """The sum of values for the stated pairs' slots, for each reporter."""
        who = self.design.stated.reporter.ravel()
        return sum_by(who, values.ravel(), len(self.place))[self.reporters]

    @cached_property
    def _trials(self) -> float:
        """Roughly how many chances a reporter had to report a tie."""
        design = self.design
        silent = design.pairs(np.array([0]), np.array([design.size - 1]), silent=True)
        each = max(design.data.unlisted_trials, 1) * silent.effort.size * design.silence_observed
        trials = design.stated.effort.sum() + each * (design.possible_count - len(design.stated))
        return max(trials / len(self.reporters), 2)

    @cached_property
    def _well_measured(self) -> bool:
        """With many trials a pair, a false report is no longer told by its standing alone."""
        return not self.partial and bool(np.median(self.design.stated.effort) >= _MANY_TRIALS)

    @cached_property
    def _confirmed(self) -> Floats:
        """Each reporter's reports of pairs that have another report."""
        count = self.design.stated.count
        return self._by_reporter(count * (total(count) > 1)[:, None])

    def _each(self, name: str, **more: Any) -> Parameter:
        return self.per_node(name, self.reporters.tolist(), "reporter", **more)

    def parameters(self) -> list[Parameter]:
        if not self.partial:
            rare = Probit() if self.settings["prior_only"] else Softplus(round(self._trials / 2))
            return [
                self._each("alpha", domain=PROBABILITY, bounds=(0.5, 1), coordinates=Probit()),
                self._each("beta", domain=PROBABILITY, bounds=(0, 0.5), coordinates=rare),
            ]
        centre = round(-math.log(self.design.size), 2)
        priors = {"alpha": "normal(0, 1.5)", "beta": f"normal({centre}, 2)"}
        spreads = dict.fromkeys(RATES, "normal(0, 1)")
        if self.settings["network"] == "learned":
            # Flat in the rate itself below one false name each, or most of the prior would lie on
            # none at all. False reports are too few to show their spread, so it is held near 1.
            priors["beta"] = f"logistic({centre}, 1)"
            spreads = {"alpha": "gamma(4, 5)", "beta": "gamma(64, 64)"}
        means = {"beta": Uncliffed(10 * self.design.size, is_logarithm=True)}
        positive: dict[str, Any] = {"domain": (0, math.inf), "scalar_coordinates": Uncliffed(8)}
        parameters = []
        for rate in RATES:
            parameters += [
                Parameter(f"mu_{rate}", prior=priors[rate], scalar_coordinates=means.get(rate)),
                Parameter(f"sigma_{rate}", prior=spreads[rate], **positive),
                self._each(f"z_{rate}", prior="normal(0, 1)", reported=False),
            ]
            if self.terms:
                effects = Parameter(f"{rate}_effect", self.terms, "rate_term", prior="normal(0, 1)")
                parameters.append(effects)
        parameters += [Parameter("mutuality", domain=PROBABILITY)] * self.mutuality
        return parameters + [self._each(rate, in_file=True) for rate in RATES]

    def rates_stan(self) -> Source:
        """The code that ends with `alpha` and `beta` defined."""
        source = Source().add("data", "int R;  // reporters")
        if not self.partial:
            return source
        return source + beside(
            __file__, "reporter_covariates" if self.terms else "reporter_pooling"
        )

    def stan(self) -> Source:
        return self.rates_stan() + beside(
            __file__, "reporter_by_copy" if self.copies else "reporter"
        )

    def stan_data(self, pairs: PairBatch) -> dict[str, Any]:
        return {
            "R": len(self.reporters),
            "reporter": self.place[pairs.reporter.T.ravel()] + 1,
            "rate_terms": len(self.terms),
            "rate_features": self.features,
        }

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        size = len(self.reporters)
        doubtful = self.reports - self._confirmed
        beta = rng.gamma(0.8 * doubtful + 1) / (self._trials + 2)
        if self._well_measured:
            beta = guess.rates[0] * rng.lognormal(0, 0.1, size)
            return {"alpha": guess.rates[1] * rng.lognormal(0, 0.1, size), "beta": beta}
        if not self.partial:
            return {"alpha": rng.uniform(0.55, 0.95, size), "beta": beta}
        theta: dict[str, Any] = {
            "mu_alpha": rng.normal(0.3, 0.5),
            "mu_beta": logit(min(beta.mean(), 0.2)) + rng.normal(-0.5, 0.3),
        }
        for rate in RATES:
            theta[f"sigma_{rate}"] = rng.uniform(0.3, 1)
            theta[f"z_{rate}"] = rng.normal(size=size)
            theta[f"{rate}_effect"] = rng.normal(0, 0.1, len(self.terms))
        return theta | ({"mutuality": rng.uniform(0.05, 0.5)} if self.mutuality else {})

    def derive(self, theta: Theta) -> dict[str, Any]:
        def rates(rate: str) -> Floats:
            log_odds = theta[f"mu_{rate}"] + theta[f"sigma_{rate}"] * theta[f"z_{rate}"]
            if self.terms:
                log_odds = log_odds + self.features @ theta[f"{rate}_effect"]
            return inverse_logit(log_odds)

        return {rate: rates(rate) for rate in RATES} if self.partial else {}

    def spread(self) -> dict[str, Floats]:
        if self.partial:
            return {f"z_{rate}": np.full(len(self.reporters), 0.8) for rate in RATES}
        if self._well_measured:
            return {}
        # Close to the posteriors of school surveys. Warm-up improves on them.
        doubtful = self.reports - self._confirmed
        return {"alpha": 1 / (1 + self._confirmed / 12), "beta": 3.3 + 0.8 * doubtful}

    def by_slot(self, values: Floats, pairs: PairBatch) -> Floats:
        return values.take(self.place, axis=1).take(pairs.reporter, axis=1)

    def chances(
        self, theta: Theta, pairs: PairBatch, types: Ints, rng: np.random.Generator
    ) -> Floats:
        return -np.expm1(self.log_miss(theta))[types[:, None], self.place[pairs.reporter]]


MODEL = Reporter
