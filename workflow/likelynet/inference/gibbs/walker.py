"""The state of one chain, and one iteration of it."""

from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, Ints, distinct
from likelynet.inference.gibbs.hamiltonian import HOPELESS, Hamiltonian, climb
from likelynet.inference.gibbs.propensities import draw_propensities
from likelynet.inference.gibbs.pseudo import PseudoPosterior, Sample
from likelynet.inference.gibbs.reporters import ReporterSteps
from likelynet.inference.gibbs.shared import SharedParameters
from likelynet.models.components import logit
from likelynet.models.guess import guess
from likelynet.models.learned.prior import prior_of
from likelynet.models.learned.reports import ReportEvidence, evidence_of
from likelynet.models.learned.sweep import RECIPROCITY
from likelynet.models.learned.visits import TunedVisits, redraw
from likelynet.models.model import Model

#: Warm-up opens with Newton steps: first on the network's parameters alone, then on all.
_NETWORK_ONLY, _CLIMBING = 6, 11
_PATIENCE = 3
#: A sweep may end this many Poisson standard deviations above the ties that were expected.
_SURGE, _MOST_UNDONE = 3.0, 4
#: For chains 1, 2, ...: the share of the first guess's ties that is kept, and that is added.
_STARTS = ((1.0, 0.0), (0.5, 0.0), (1.0, 0.6), (0.7, 0.3))


class Walker:
    def __init__(self, model: Model, number: int, warmup: int, rng: np.random.Generator) -> None:
        self.model, self.warmup, self.rng = model, warmup, rng
        self.prior, self.evidence = prior_of(model), evidence_of(model)
        self.shared, self.hamiltonian = SharedParameters(model), Hamiltonian()
        self.visits = TunedVisits(self.evidence.split, self.prior)
        reports = self.evidence if isinstance(self.evidence, ReportEvidence) else None
        self.reporters = ReporterSteps(reports) if reports else None
        self.theta, self.ties = self._start(*_STARTS[(number - 1) % len(_STARTS)])
        self.iteration = self._refusals = self._undone = 0
        self._sample: Sample | None = None
        #: How often, after warm-up, a Newton step had to bring the parameters back.
        self.rescues = 0
        #: How many sweeps were undone after warm-up.
        self.surges = 0
        #: Of the latest iteration.
        self.log_density = self.acceptance = 0.0
        self._expected = np.inf
        self.degree: Ints = np.zeros(0, np.int64)
        self.triangles: Floats = np.zeros(0)

    def _start(self, kept: float, added: float) -> tuple[dict[str, Any], Ints]:
        model, split, rng = self.model, self.evidence.split, self.rng
        pairs = split.explicit.joined(split.cells.examples)
        weight = np.r_[np.ones(len(split.explicit)), split.remaining]
        used = pairs.observed & (weight > 0)
        rough = guess(pairs.take(used), weight[used], 2, rng)
        theta = model.space.inside(model.data.start(rough, rng) | model.network.start(rough, rng))
        theta = model.completed(theta) | self.evidence.unstated()
        rows = np.flatnonzero(used)[rough.type > 0]
        if self.reporters:
            rows = np.flatnonzero(split.explicit.nonzero)
        ties = split.keys[rows[rng.random(len(rows)) < kept]]
        others = model.design.pairs(
            *rng.integers(model.design.size, size=(2, int(added * len(rows))))
        )
        others = others.take(others.possible)
        ties = distinct(np.r_[ties, model.design.keys(others.source, others.target)])
        if "intercept" in self.shared.places:
            density = np.clip(len(rows) / weight[used].sum(), 1e-9, 0.9)
            theta |= {
                "intercept": model.space.inside(theta | {"intercept": logit(density)})["intercept"]
            }
        return theta, ties

    def step(self) -> None:
        """Draw the shared parameters, the ties, and then the reporters' own.

        The first step sums each tie out, so the ties must be drawn before anything reads them.
        """
        done, before = self.iteration, self.theta
        with np.errstate(all="ignore"):
            if self._sample is not None:
                self._draw_parameters(self._sample)
            # At iterations 0, 1, 2, 4, 8, ...
            if done < 0.8 * self.warmup and not done & (done - 1):
                self.visits.tune(self.theta, self.ties, 1 if done < 16 else 0.4)
            if not self._draw_ties(move=done >= 3):
                self.theta = before
                self.surges += done >= self.warmup
        self.iteration += 1

    def _draw_parameters(self, sample: Sample) -> None:
        density = PseudoPosterior(self.model, self.shared, self.theta, sample)
        if self.model.data.by_node and not self.reporters:
            odds = density.log_odds(self.theta)
            self.theta = draw_propensities(self.model, self.theta, sample.pairs, odds, self.rng)
            density.theta = self.theta
        if self.shared.size:
            self._draw_shared(density)

    def _draw_ties(self, move: bool) -> bool:
        """False if the sweep was undone, as the ties bred more ties than the parameters expect."""
        theta, prior, evidence, rng = self.theta, self.prior, self.evidence, self.rng
        visit = self.visits.draw(self.ties, rng)
        fixed = prior.fixed_features(visit.pairs)
        terms = evidence.terms(theta, visit.pairs, visit.explicit_rows)
        base, seen = (
            prior.fixed_weights(theta) @ fixed,
            terms.evidence(evidence.table(theta).entries),
        )
        if move:
            swept = redraw(prior, theta, self.ties, visit, base + seen, rng, **evidence.limits)
        else:
            swept = prior.sweep(theta, self.ties, visit.keys)
        most = max(len(self.ties), self._expected) + _SURGE * np.sqrt(self._expected)
        surged = self.iteration > _CLIMBING and swept.tied.sum() > most
        # If it happens whatever the parameters, the network is on its way and must be let through.
        self._undone = (self._undone + 1) * (surged and self._undone < _MOST_UNDONE)
        if self._undone:
            return False
        self.ties, self.degree, self.triangles = (
            visit.keys[swept.tied],
            swept.degree,
            swept.triangles,
        )
        if self.reporters:
            self.theta = self.reporters.draw(theta, self.ties, terms, swept.tied, rng)
            if self.reporters.data.mutuality:
                terms = evidence.terms(self.theta, visit.pairs, visit.explicit_rows)
        # Given the other ties, a pair is visited as a tie, for the opposite arc, or by chance.
        chance = np.maximum(visit.chance, swept.changes[:, RECIPROCITY])
        tie: Floats = 1 / (1 + np.exp(-base - seen - swept.log_odds))
        weight = 1 / (tie + (1 - tie) * chance)
        self._sample = Sample(visit.pairs, fixed, swept.changes, terms, weight)
        return True

    def _draw_shared(self, density: PseudoPosterior) -> None:
        done, places = self.iteration, self.shared.places
        here = density(self.shared.point(self.theta))
        if done < _CLIMBING:
            names = ("intercept", "effect") if done < _NETWORK_ONLY else places
            if axes := [axis for name in names if name in places for axis in places[name][1]]:
                here = climb(density, here, np.array(axes))
        else:
            tuning = done < self.warmup
            if tuning and (done - _CLIMBING) % (5 if done < 50 else 20) == 0:
                self.hamiltonian.measure(density, here)
            here, self.acceptance = self.hamiltonian.step(density, here, self.rng)
            if tuning:
                self.hamiltonian.adapt(self.acceptance)
            # Parameters that lag behind a growing network would let it fill up.
            self._refusals = (self._refusals + 1) * (self.acceptance < HOPELESS)
            if self._refusals >= _PATIENCE:
                here = climb(density, here, np.arange(self.shared.size))
                self.rescues += not tuning
        self.theta, self.log_density, self._expected = here.theta, here.value, here.ties
